"""The schema and the manual stay in step with the loader."""

import json
import re

import pytest
import yaml
from jsonschema import Draft7Validator

from grader.assignment import BUILT_IN, RANGES, alias_targets
from grader.assignment.layer import KEYS
from grader.assignment.rubric import ITEM_KEYS
from grader.contract.specification import PROTECTIONS, Budget, Limits
from grader.documents.keys import STEP_KEYS, TRACE_KEYS
from grader.kinds.declared import calls, declaration, parsing
from grader.kinds.declared.forms import FORMS
from grader.kinds.registry import built_in
from tests.command import ROOT, edited

MANUAL = (ROOT / "docs/assignments.md").read_text(encoding="utf-8")
ON_BUILT_INS = MANUAL.partition("## A course's own assignment")[0]
EXAMPLES = re.findall(r"```yaml\n(.*?)```", ON_BUILT_INS, re.DOTALL)
SCHEMA = json.loads((ROOT / "docs/assignment.schema.json").read_bytes())
KINDS = built_in().values()
OPERATIONS = [op for kind in KINDS for op in kind.operations.values() if op.name in kind.items]


def faults(text):
    return [error.message for error in Draft7Validator(SCHEMA).iter_errors(yaml.safe_load(text))]


def part(path):
    """The part of the schema at these keys. `*` stands for any key."""
    first, *keys = path.split()
    found = SCHEMA["definitions"][first]
    for key in keys:
        found = found["additionalProperties"] if key == "*" else found["properties"][key]
    return found


def choices(found):
    own = {*found.get("enum", ()), *found.get("properties", ())}
    return own.union(*map(choices, found.get("anyOf", ())))


LOADERS_CHOICES = {
    "item": ITEM_KEYS,
    "trace": TRACE_KEYS,
    "step": [*STEP_KEYS, *(op.name for op in OPERATIONS)],
    "step expect": [fact for kind in KINDS for fact in kind.rehearsal.facts],
    "assignment": KEYS,
    "assignment representation": built_in(),
    "assignment rubric": [item for kind in KINDS for item in kind.items],
    "assignment require": PROTECTIONS,
    "assignment graph": FORMS,
    "assignment empty_answers": declaration.EMPTY_ANSWERS,
    "assignment constructor": parsing.CONSTRUCTOR_KEYS,
    "constructor_argument": calls.VALUE_KINDS,
    "assignment vertices": parsing.VERTICES_KEYS,
    "assignment vertices are": declaration.VERTICES_ARE,
    "assignment vertices like": declaration.LABELS_LIKE,
    "assignment edges": parsing.EDGES_KEYS,
    "assignment fields *": [*declaration.COMPARISONS, None],
    "assignment operations *": parsing.OPERATION_KEYS,
    "argument": calls.KINDS,
    "assignment operations * returns": declaration.RESULTS,
    "assignment operations * when": declaration.PRECONDITIONS,
    "assignment operations * check": declaration.CHECKS,
}


def test_the_schema_offers_what_the_loader_takes():
    Draft7Validator.check_schema(SCHEMA)
    for path, known in LOADERS_CHOICES.items():
        assert choices(part(path)) == set(known), f"{path}, in docs/assignment.schema.json"
    aliases = part("assignment")["then"]["properties"]["aliases"]["propertyNames"]
    assert choices(aliases) == {name for kind in KINDS for name in alias_targets(kind)}


def test_the_schema_has_the_loaders_numbers():
    for key, defaults in (("limits", Limits()), ("random", Budget())):
        for name, bounds in RANGES[key].items():
            found = part(f"assignment {key} {name}")
            assert (found["minimum"], found["maximum"]) == bounds
            assert found["default"] == getattr(defaults, name)
    assert part("assignment vertices at_most")["maximum"] == declaration.MOST_VERTICES
    for op in OPERATIONS:
        trace = {"name": "t", "item": "t", "steps": [{op.name: [1] * len(op.params)}]}
        assert not faults(json.dumps([trace]))


def test_the_manual_knows_every_key_of_the_loader():
    assert [key for key in (*KEYS, *TRACE_KEYS, *STEP_KEYS) if f"| `{key}` |" not in MANUAL] == []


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
