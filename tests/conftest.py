import os
import tempfile
from pathlib import Path

from hypothesis import settings
from hypothesis.configuration import set_hypothesis_home_dir

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # One plan cache for the whole run, workers included, and never the user's own.
    if not hasattr(config, "workerinput"):
        cache = tempfile.TemporaryDirectory(prefix="graph-grader-tests-")
        config.add_cleanup(cache.cleanup)
        os.environ["GRAPH_GRADER_CACHE"] = cache.name
    # The tests already keep all cores busy. tests/sandbox/test_scout.py has a second child.
    os.environ.setdefault("GRAPH_GRADER_CHILDREN", "1")
    set_hypothesis_home_dir(Path(os.environ["GRAPH_GRADER_CACHE"], "hypothesis"))
