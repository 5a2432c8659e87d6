import pytest

from tests.declared.courses import course

TRACES = """\
rubric: {route: 30}
traces:
  - name: a detour is shorter
    item: distance
    steps:
      - add_town: Oslo
      - add_town: Bergen
      - add_town: Voss
      - add_road: [Oslo, Bergen, 30]
      - {distance: [Oslo, Voss], returns: .inf}
      - add_road: [Oslo, Voss, 3]
      - add_road: [Voss, Bergen, 3]
      - {route: [Oslo, Bergen], returns: [Oslo, Voss, Bergen]}
      - {add_road: [Oslo, Oslo], raises: ValueError}
      - expect: {towns: [Voss, Oslo, Bergen], neighbours: {Voss: {Oslo: 3, Bergen: 3}}}
  - name: a secret
    item: close_town
    hidden: true
    steps: [add_town: Atlantis, close_town: Atlantis]
"""


@pytest.fixture(scope="session")
def roads(tmp_path_factory):
    return course(tmp_path_factory.mktemp("roads"), [("random:", f"{TRACES}random:")])
