"""What autograder.py calls on Classroom 50, where it runs in the student's checkout."""

import tempfile
from pathlib import Path

from grader.course.platforms import hosts, launch


def main() -> int:
    """A status other than 0 is how Classroom 50 learns that this was no grade."""
    try:
        # This stands if the run is killed, and not whatever the student committed.
        hosts.write_for_classroom50(Path.cwd(), [], hosts.no_grade_page("The grader was stopped."))
        with tempfile.TemporaryDirectory(prefix="graph-grader-") as home:
            launch.install_bundle(Path(home))
            return launch.mark(Path(home), "classroom50", Path.cwd())
    except Exception as error:
        reason = launch.explain(error)
        hosts.write_for_classroom50(Path.cwd(), [], hosts.no_grade_page(reason))
        hosts.log_no_grade(reason)
        return 3
