"""The schema and the manual stay in step with the loader."""

import json
import re

import pytest
import yaml
from jsonschema import Draft7Validator

from grader.assignment import BUILT_IN
from grader.assignment.layer import KEYS
from grader.assignment.rubric import ITEM_KEYS
from grader.assignment.schema import schema
from grader.documents.traces import STEP_KEYS, TRACE_KEYS
from tests.command import ROOT, edited

MANUAL = (ROOT / "docs/assignment-file.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)


def faults(text):
    return [error.message for error in Draft7Validator(schema()).iter_errors(yaml.safe_load(text))]


def test_the_published_schema_is_the_generated_one():
    Draft7Validator.check_schema(schema())
    published = json.loads((ROOT / "docs/assignment.schema.json").read_bytes())
    assert published == schema(), "python -m grader.assignment.schema > docs/assignment.schema.json"


def test_the_schema_and_the_manual_know_every_key_of_the_loader():
    definitions = schema()["definitions"]
    assert tuple(definitions["assignment"]["properties"]) == KEYS
    assert tuple(definitions["item"]["anyOf"][1]["properties"]) == ITEM_KEYS
    assert tuple(definitions["trace"]["properties"]) == TRACE_KEYS
    assert tuple(definitions["step"]["properties"])[-len(STEP_KEYS) :] == STEP_KEYS
    manuals = MANUAL + (ROOT / "docs/own-assignment.md").read_text(encoding="utf-8")
    assert [key for key in (*KEYS, *TRACE_KEYS, *STEP_KEYS) if f"| `{key}` |" not in manuals] == []


def test_the_builtins_fit_the_schema():
    paths = [*BUILT_IN.glob("*/assignment.yaml"), *BUILT_IN.glob("*/traces/*.yaml")]
    assert len(paths) > 3
    assert [fault for path in paths for fault in faults(path.read_bytes())] == []


def test_the_manuals_examples_load_and_fit_the_schema(loaded, refusal):
    assert [loaded(example).max_score for example in EXAMPLES] == [111, 105]
    assert [faults(example) for example in EXAMPLES] == [[], []]
    message = refusal(edited(EXAMPLES[0], ("returns: 1", "returns: 2")))
    assert message.replace("a.yaml", "week-11.yaml") in MANUAL


@pytest.mark.parametrize(
    "edit",
    [
        ("version: 1", "version: 2"),
        ("extends: adjacency_list", ""),
        ("seed:", "sead:"),
        ("graph.py", "graph"),
        ("points: 20", "points: -1"),
        ("    item: remove_vertex\n", ""),
        ("out_degree", "outdegree"),
        ("[a, b, 1343]", "[a, b]"),
        ("incident:", "incidence:"),
    ],
)
def test_the_schema_refuses_what_the_loader_refuses(refusal, edit):
    text = edited(EXAMPLES[0], edit)
    assert refusal(text) and faults(text)
