"""JUnit XML: a suite with one case for each rubric item, since only suites have properties."""

import re
from xml.etree import ElementTree

from junit_xml import TestCase, TestSuite, to_xml_report_string

from grader.report.outline import by_hand_text, change_text, failure_of, place
from grader.report.plain import failure_text
from grader.report.rows import inert
from grader.result import AssignmentResult, Item, Result, Score

# junit-xml drops these without a word.
_NONCHARACTERS = re.compile(
    "[\ufdd0-\ufdef"
    + "".join(chr(p << 16 | 0xFFFE) + chr(p << 16 | 0xFFFF) for p in range(17))
    + "]"
)


def render(result: Result) -> str:
    suites = [_suite(item, a, result) for a in result.assignments for item in a.items]
    root = ElementTree.fromstring(to_xml_report_string(suites, prettyprint=False))
    # junit-xml cannot name the root, and leaves out a time of 0, which some readers need.
    root.set("name", _clean(f"{result.submission}: {result.score}/{result.max_score} points"))
    for case in root.iter("testcase"):
        case.set("time", "0")
    for element in root.iter():
        element.attrib.pop("disabled", None)  # Strict schemas refuse it.
    ElementTree.indent(root)
    document = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{document}\n'


def _suite(item: Item, assignment: AssignmentResult, result: Result) -> TestSuite:
    properties: dict[str, str | Score] = {
        "status": item.status,
        "score": item.score,
        "max_score": item.max_score,
        "assignment_score": assignment.score,
        "assignment_max_score": assignment.max_score,
        "total_score": result.score,
        "total_max_score": result.max_score,
        "seed": assignment.seed,
    }
    if result.adjusted:
        properties["computed_score"] = result.adjusted.computed_score
        for number, change in enumerate(result.adjusted.changes, 1):
            properties[f"change_{number}"] = _clean(change_text(change))
    name = _clean(f"{assignment.name}.{item.name}")
    # Strict schemas allow a file on a suite alone, and a line nowhere. A reader that annotates
    # code takes the last "file:line" in the failure's text instead.
    file = _clean(failure_of(item).file or assignment.file)
    return TestSuite(name, [_case(item, assignment)], properties=properties, file=file)


def _case(item: Item, assignment: AssignmentResult) -> TestCase:
    points = f"{item.score}/{item.max_score} points"
    case = TestCase(_clean(item.name), classname=_clean(assignment.name))
    remarks = [points, *([f"note: {item.note}"] if item.note else [])]
    if item is assignment.items[0]:
        remarks += [f"warning: {warning}" for warning in assignment.warnings]
    case.stdout = "\n".join(map(_clean, remarks))
    if item.status == "pending":
        case.add_skipped_info(_clean(by_hand_text(item)))
    elif item.status != "passed":
        # Never "skipped": a reader would show a submission that lost points as green.
        failure = failure_of(item)
        details = _escaped(failure_text(item))
        if failure.line:
            details += f"\nat {_clean(place(failure))}"
        case.add_failure_info(_clean(f"{points}: {failure.message}"), details, item.status)
    return case


def _clean(text: str) -> str:
    return _escaped(inert(text))


def _escaped(text: str) -> str:
    return _NONCHARACTERS.sub(lambda found: ascii(found[0])[1:-1], text)
