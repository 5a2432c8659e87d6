import pytest

from grader.api import grade
from tests.command import hand_in


@pytest.fixture(scope="session")
def short(tmp_path_factory):
    """An assignment that takes little more than loading the module."""
    text = "representation: multilist\nrubric: {insert_edge: 100}\nrandom: {sequences: 1}\n"
    return hand_in(tmp_path_factory.mktemp("short"), {"assignment.yaml": text})


@pytest.fixture
def result_of(short, tmp_path):
    return lambda files: grade(hand_in(tmp_path, files), short).assignments[0]
