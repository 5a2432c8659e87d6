import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from grader.course.platforms import launch
from tests.command import hand_in
from tests.platforms.hosts import BASE_PYTHON

COURSE = """\
version: 1
name: week-11
representation: multilist
random: {sequences: 0}
rubric:
  insert_edge: 60
  delete_node: 40
  long_ids: 7
traces:
  - name: a secret case
    item: long_ids
    hidden: true
    steps:
      - create_graph: 1
      - insert_edge: [1, 424242]
      - delete_node: 424242
"""


@pytest.fixture
def course(tmp_path):
    """An instructor's assignment of 107 points, whose hidden trace uses the id 424242."""
    return hand_in(tmp_path / "course", {"assignment.yaml": COURSE})


@pytest.fixture
def preinstalled(monkeypatch):
    """Grade with the Python that runs the tests, in place of a new environment."""
    monkeypatch.setattr(launch, "install", lambda home, requirements: None)
    monkeypatch.setattr(launch, "install_bundle", lambda home: None)
    monkeypatch.setattr(launch, "python_in", lambda home: sys.executable)


@pytest.fixture(scope="session")
def sharing_python(tmp_path_factory):
    """A bare Python whose new environments share the tests' packages, and so take no time."""
    home = tmp_path_factory.mktemp("sharing")
    venv.create(home, symlinks=True)
    site = Path(sysconfig.get_path("purelib", vars={"base": str(home)}))
    tools = str(Path(__file__).with_name("sharing"))
    shared = [path for path in sys.path if path.endswith(("site-packages", "dist-packages"))]
    (site / "tools.pth").write_text(f"import sys; sys.path.insert(0, {tools!r})\n")
    (home / "shared.pth").write_text("".join(f"{path}\n" for path in [tools, *shared]))
    return home / "bin" / "python3"


@pytest.fixture(
    params=["sharing", pytest.param("installing", marks=[pytest.mark.install, pytest.mark.slow])]
)
def python3(request, sharing_python):
    return sharing_python if request.param == "sharing" else BASE_PYTHON
