import contextlib
import io
import os
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from grader.report import plain, terminal
from grader.result import Failure, Item, Result, TraceVerdict
from tests.report.samples import dangling_arc, failed, result_of, saying


def shown(result, encoding="utf-8", **environment):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n")
    variables = {"COLUMNS": "80", **environment}
    with mock.patch.dict(os.environ, variables, clear=True), contextlib.redirect_stdout(stream):
        terminal.show(result)
    return stream.buffer.getvalue().decode(encoding)


def missing(name, hint):
    return Item(name, "missing", 0, 2, Failure(f"{name} is not written yet", hint=hint))


def test_passing_items_take_a_line_and_a_failure_a_glance():
    assert shown(dangling_arc()).splitlines() == [
        "multilist  ·  ada  ·  23/45",
        "",
        "✓ create_graph  insert_edge",
        "",
        "✗ delete_node  0/20   node 1 still has an arc to deleted node 2",
        "  │ g = create_graph(1)",
        "  │ insert_edge(g, 1, 2)",
        "  │ delete_node(g, 2)",
        "  │",
        "  │ expected   1 (nPred 0) → ∅",
        "  │ yours      1 (nPred 0) → 2 (deleted)",
        "  │ at         multilist.py:71",
        "  │ hint       Which trails did you visit?",
        "",
        "~ memory  3/5   see delete_node",
        "",
        "· checked    21,450 steps, seed 0",
        "· protected  files and network",
    ]


def test_plain_text_says_the_same():
    result = dangling_arc()
    passed, _, lost, _ = result.assignments[0].items
    assert plain.result_text(result) + "\n" == shown(result)
    assert plain.failure_text(lost).splitlines() == shown(result).splitlines()[4:13]
    assert plain.failure_text(passed) == ""


def test_a_terminal_gets_colour_unless_it_asks_for_none():
    assert "\x1b[31m" in shown(dangling_arc(), FORCE_COLOR="1")
    assert "31m" not in shown(dangling_arc(), FORCE_COLOR="1", NO_COLOR="1")


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_a_legacy_code_page_gets_stand_ins_and_escapes(encoding):
    text = shown(dangling_arc(), encoding) + shown(result_of(failed("é 图")), encoding)
    for part in (
        "+ create_graph",
        "x delete_node",
        "-> NIL",
        "at         multilist.py:71",
        r"\u56fe",
    ):
        assert part in text
    assert (r"\xe9" if encoding == "ascii" else "é") in text


def test_markup_and_escape_codes_stay_text():
    assert r"[/b] [red]x :smile: \x1b[2J" in shown(result_of(failed("[/b] [red]x :smile: \x1b[2J")))


PIECES = ["::notice::x", "##[error]", " ", "   ", "\n", "\r", "\x85", "图", "w" * 37, "→", "\ud800"]


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(PIECES), max_size=20).map("".join),
    st.sampled_from([40, 80]),
    st.sampled_from(["utf-8", "ascii"]),
)
def test_no_line_is_too_long_or_a_command_for_a_ci_log(text, width, encoding):
    wrapped = shown(saying(text), encoding, COLUMNS=str(width)).splitlines()
    assert max(map(cell_len, wrapped)) <= width
    for line in [*wrapped, *plain.result_text(saying(text)).splitlines()]:
        assert not line.lstrip().startswith("::")
        assert "##[" not in line


def test_a_long_step_is_continued_and_loses_nothing():
    text = shown(result_of(failed(steps=[f"f('{'7' * 200}')"])))
    assert text.count("7") == 200
    assert text.count("  │   … ") == 2


@pytest.mark.parametrize(("count", "kept"), [(25, 25), (26, 24), (100, 24)])
def test_a_long_sequence_keeps_its_ends_and_says_what_is_left_out(count, kept):
    text = shown(result_of(failed(steps=[f"call({n})" for n in range(count)])))
    assert text.count("call(") == kept
    assert "call(0)" in text and f"call({count - 1})" in text
    assert (f"{count - kept} steps left out" in text) == (count > kept)


def test_items_missing_for_one_reason_share_an_entry():
    names = [f"operation_{n}" for n in range(41)]
    text = shown(result_of(*(missing(name, f"Write {name}(v).") for name in names)))
    assert "- 41 items missing  0/82" in text
    assert set(names) <= set(text.split())
    assert text.count("Write") == 1
    assert len(text.splitlines()) < 20


def test_a_group_keeps_the_hints_that_differ():
    text = shown(result_of(missing("degree", "Did you mean degre?"), missing("size", "Write it.")))
    assert "Did you mean degre?" in text and "Write it." in text


def test_items_blocked_by_different_faults_stay_apart():
    items = [
        Item(name, "blocked", 0, 1, Failure(f"needs {cause}"), [cause])
        for name, cause in [("size", "insert_edge"), ("edges", "insert_edge"), ("origin", "degree")]
    ]
    text = shown(result_of(*items))
    assert "? 2 items blocked  0/2   needs insert_edge" in text
    assert "? origin  0/1   needs degree" in text


def test_causes_are_named_briefly_and_in_the_students_spelling():
    causes = [Item(f"op_{n}", "missing", 0, 1, spelling=f"op{n}") for n in range(30)]
    blocked = Item("cost", "blocked", 0, 1, Failure("too few pass"), [i.name for i in causes])
    assert "mend first op0, op1, op2 and 27 more" in shown(result_of(*causes, blocked))


def test_warnings_notes_and_hidden_verdicts_are_shown():
    traces = [TraceVerdict("a hub", "passed", hidden=True), TraceVerdict("open", "passed")]
    item = Item("in_degree", "passed", 1, 1, note="lazy", spelling="inDegree", traces=traces)
    text = shown(result_of(item, warnings=["guessed the file"]))
    for part in ("! guessed the file", "inDegree: lazy", "hidden     passed: a hub"):
        assert part in text
    assert "open" not in text


def test_a_module_that_does_not_load_gives_its_reason_once():
    error = Failure("SyntaxError: expected ':'", file="multilist.py", line=4)
    items = [Item(name, "missing", 0, 5, error) for name in ("insert_node", "insert_edge")]
    text = shown(result_of(*items, error=error))
    assert text.count("SyntaxError") == 1
    assert "multilist.py:4" in text


def test_several_assignments_end_with_their_total():
    result = Result.of("ada", dangling_arc().assignments * 2)
    assert shown(result).endswith("\ntotal  ·  ada  ·  46/90\n")
