import codecs
import os

import pytest

from grader.contract.calls import Call
from grader.documents.document import MAX_BYTES, MAX_FILES

pytestmark = pytest.mark.usefixtures("each_parser")

TEXT = "representation: multilist\nname: Café – 1\nrubric:\n  memory: 5\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(c) for c in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", end) for end in ("\r\n", "\r", "  \n\n")),
        f"---\n{TEXT}---\n",
        f"{TEXT}\x1a",
        TEXT.replace("é", "e\u0301"),
    ],
    ids=lambda data: repr(data[:3] + data[-3:]),
)
def test_a_file_reads_the_same_however_it_was_saved(loaded, data, caplog):
    assert loaded(data) == loaded(TEXT)
    assert not caplog.text


def test_a_no_break_space_after_the_first_key_is_found(refusal):
    message = refusal(TEXT.replace(": ", ":\xa0", 1))
    assert message.startswith("a.yaml:1: ")
    assert "Replace each '\\xa0'" in message


def test_a_guessed_code_page_is_mentioned(loaded, caplog):
    assert loaded(TEXT.encode("cp1252")).name == "Café – 1"
    assert "a.yaml is not UTF-8, and was read as Windows-1252" in caplog.text


@pytest.mark.parametrize("word", ["no", "on", "1e3", "010", "1.10", "null", "2024-01-31"])
def test_a_name_is_read_as_it_is_spelled(loaded, word):
    assignment = loaded(
        f"representation: adjacency_list\nname: {word}\nrubric: {{{word}: 1}}\n"
        f"traces:\n- name: {word}\n  item: {word}\n  steps:\n"
        f"  - {{insert_vertex: x, as: {word}}}\n"
        f"  - {{degree: {word}, expect: {{degree: {{{word}: 0}}}}}}\n"
    )
    (trace,) = assignment.traces
    assert [assignment.name, *assignment.rubric, trace.name, trace.item] == [word] * 4
    assert trace.calls[-1] == Call("degree", (1,))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("name: again", 5, "Duplicate key 'name': it is also on line 2"),
        ("  'memory': 6", 5, "Duplicate key 'memory': it is also on line 4"),
        ("seed: 1\n\tmodule: g.py", 6, "Replace each '\\t'"),
        ("\xa0\xa0sequences: 1", 5, "indented with '\\xa0'"),
        ("imports: [a, b\nseed: 1\n", 5, "each bracket and quote"),
        ("module: 'g.py\nseed: 1\n", 5, "each bracket and quote"),
        ("seed 1\nmodule: g.py\n", 5, "not valid YAML"),
        (" sequences: 1", 5, "Check the indentation"),
        ("  sequences:\n    hint: Think: why?", 6, "in quotes"),
        ('extends: "..\\course"', 5, "single quotes"),
        ("---\nseed: 1", 6, "one YAML document"),
        ("seed: !!python/object/apply:os.getpid []", 5, "tags are not read"),
        ("seed: *nowhere", 5, "marked &nowhere"),
        ("traces: &loop [*loop]", 5, "that ends before it"),
        ("[a]: 1", 5, "Expected a key"),
        ("<<: {seed: 1}", 5, "Unknown key '<<'"),
        ("# \x1b[2J", 5, "the character '\\x1b'"),
        ("module: \ufffd.py", 5, "damaged character"),
        ('module: "\\ud800.py"', 5, ""),
        ('module: "\\UFFFFFFFF"', 5, "not valid YAML"),
        ('module: "\\e[2J.py"', 5, "one line of text"),
    ],
)
def test_damaged_yaml_gets_its_line_and_fix(refusal, text, line, words):
    message = refusal(TEXT + text)
    assert message.startswith(f"a.yaml:{line}: ")
    assert words in message
    assert message.isprintable()


def stacked_aliases(levels, width):
    rows = (f"k{n}: &k{n} [{f'*k{n - 1}, ' * width}]" for n in range(1, levels))
    return "\n".join(["k0: &k0 [x]", *rows])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param("[" * 200_000, "Flatten it", id="brackets"),
        pytest.param("- " * 200_000, "nested more than 20 deep", id="dashes"),
        pytest.param(stacked_aliases(2_000, 1), "nested more than 20 deep", id="alias chain"),
        pytest.param(stacked_aliases(10, 10), "more than 200,000 values", id="billion laughs"),
        pytest.param("#" * (MAX_BYTES + 1), "larger than 1,000,000 bytes", id="size"),
        pytest.param(f"{TEXT}seed: {'9' * 5_000}", "longer than 200 characters", id="digits"),
    ],
)
def test_what_is_past_a_limit_is_refused(refusal, text, words):
    assert words in refusal(text)


def test_files_share_one_allowance_of_values(refusal):
    half = f"- {{{stacked_aliases(6, 8).replace(chr(10), ', ')}}}"
    assert "200,000 values" in refusal(TEXT, {f"traces/{n}.yaml": half for n in range(3)})


def test_too_many_files_are_refused(refusal):
    assert "at most 500 files" in refusal(TEXT, {f"traces/{n}.yaml": "" for n in range(MAX_FILES)})


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_among_the_traces_is_not_waited_for(refusal, tmp_path):
    (tmp_path / "traces").mkdir()
    os.mkfifo(tmp_path / "traces/t.yaml")
    assert refusal(TEXT).startswith("traces/t.yaml:1: This is not a regular file")
