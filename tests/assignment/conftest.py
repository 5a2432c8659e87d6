import pytest
import yaml

from grader.assignment import load
from grader.documents import document
from grader.errors import UsageError
from tests.command import hand_in


@pytest.fixture(params=["CBaseLoader", "BaseLoader"])
def each_parser(request, monkeypatch):
    if not hasattr(yaml, request.param):
        pytest.skip("PyYAML was built without libyaml")
    monkeypatch.setattr(document, "PARSER", getattr(yaml, request.param))


@pytest.fixture
def loaded(tmp_path, monkeypatch):
    """Load a.yaml from the working directory, with any other files beside it."""
    monkeypatch.chdir(tmp_path)

    def write_and_load(text, others=None):
        hand_in(tmp_path, {"a.yaml": text, **(others or {})})
        return load("a.yaml")

    return write_and_load


@pytest.fixture
def refusal(loaded):
    def message(text, others=None):
        with pytest.raises(UsageError) as caught:
            loaded(text, others)
        return str(caught.value)

    return message
