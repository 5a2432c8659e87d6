import ast
import random
import re
from pathlib import Path

import pytest

from grader.languages.python.syntax.salvage import salvage
from grader.submission import open_submission
from tests.command import KINDS, hand_in, reference_text

SOLUTIONS = sorted((Path(__file__).parents[1] / "solutions").rglob("*.py"))
RIGHT = '''\
"""A chain."""
LIMIT = 3


class Chain:
    def __init__(self):
        self.first = None

    @property
    def count(self):
        """How many."""
        total, node = 0, self.first
        while node is not None and total != -1:
            total += 1
            node = node.next
        return total


def find(chain, x):
    """The node."""
    node = chain.first
    while node:
        if node.id == x:
            print("found", x)
            return node
        elif not node.next:
            break
        node = node.next
    return None


def last(chain):
    """The end."""
    return max([find(chain, 1), None])


if __name__ == "__main__":
    print(find(Chain(), 1))
'''


def salvaged(old, new, text=RIGHT, **options):
    assert old in text
    fixed, slips = salvage("chain.py", text.replace(old, new, 1), **options)
    assert fixed.count("\n") == text.replace(old, new, 1).count("\n")
    return fixed, slips


def meaning(text):
    return ast.dump(ast.parse(text))


@pytest.mark.parametrize(
    ("old", "new", "function", "message"),
    [
        (
            "    node = chain",
            "\tnode = chain",
            "find",
            "line 21 is indented with a tab, the lines around it with spaces",
        ),
        ("        return total", "\treturn total", "Chain.count", "line 16 is indented with a tab"),
        ("            total +=", "\ttotal +=", "Chain.count", "line 14 is indented with a tab"),
        ("    def __init__", "\tdef __init__", "Chain.__init__", "line 6 is indented with a tab"),
        ("def last", "\tdef last", "last", "line 32 is indented with a tab"),
        ("    def count", "     def count", "Chain.count", "line 10 is indented too far"),
        ("    def __init__", "   def __init__", "Chain.__init__", "line 6 is indented too little"),
        ("    def __init__", "def __init__", "Chain.__init__", "line 6 is indented too little"),
        ("    node = chain", "     node = chain", "find", "line 21 is indented too far"),
        ("    node = chain", "node = chain", "find", "line 21 is indented too little"),
        ("    return None", "return None", "find", "line 29 is indented too little"),
        ("            print(", "           print(", "find", "line 24 is indented too little"),
        (
            "    node = chain",
            "\xa0\xa0\xa0\xa0node = chain",
            "find",
            "line 21 has a no-break space (U+00A0) in column 1",
        ),
        ("chain.first", "chain.\u200bfirst", "find", "line 21 has a zero-width space"),
        ("chain.first", "chain.\0first", "find", "line 21 has a control character (U+0000)"),
        ('"found"', "\u201cfound\u201d", "find", "line 24 has a curly quote"),
        ("-1", "\u20131", "Chain.count", "line 13 has a dash"),
        ("while node:", "while node\uff1a", "find", "line 22 has a full-width colon"),
        ("while node:", "while node", "find", "line 22 lacks the colon"),
        ("def find(chain, x):", "def find(chain, x)", "find", "line 19 lacks the colon"),
        ("def find(chain, x):", "def find(chain, x:", "find", "line 19 has a bracket without"),
        ("def find(chain, x):", "def find(chain x):", "find", "line 19 lacks a comma"),
        ("def find(", "Def find(", "find", "line 19 misspells `def`"),
        ("def last(chain):", "def last chain:", "last", "line 32 lacks the brackets"),
        ('"found", x)', '"found", x', "find", "line 24 has a bracket without"),
        ("None])", "None)", "last", "line 34 has a bracket without"),
        ("None])", "None]))", "last", "line 34 has a bracket without"),
        ("None])", "None]]", "last", "line 34 has a bracket without"),
        ('"""The node."""', '"""The node.', "find", "line 20 never closes a string"),
        ("== x", "= x", "find", "line 23 has `=` in a condition"),
        ("elif", "else if", "find", "line 26 has `else if`"),
        ("None and", "None &&", "Chain.count", "line 13 has `&&`"),
        ("not node.next", "!node.next", "find", "line 26 has `!`"),
        ("total += 1", "total++", "Chain.count", "line 14 has `++`"),
        ('print("found", x)', 'print "found", x', "find", "line 24 has `print`"),
    ],
)
def test_a_small_slip_is_named_and_undone(old, new, function, message):
    text, [slip] = salvaged(old, new)
    assert slip.function.name == function
    assert slip.message.startswith(message)
    assert slip.function.first <= slip.line <= slip.function.last
    assert slip.source == RIGHT.replace(old, new, 1).split("\n")[slip.line - 1]
    assert meaning(text) == meaning(RIGHT)


def test_spaces_among_tabs_are_named():
    tabbed = RIGHT.replace("    ", "\t")
    text, [slip] = salvaged("\tnode = chain", "    node = chain", tabbed)
    assert slip.message == "line 21 is indented with spaces, the lines around it with tabs"
    assert text == tabbed


def test_a_body_of_comments_alone_gets_a_statement():
    text, [slip] = salvaged("self.first = None", "# later")
    assert (slip.function.name, slip.line) == ("Chain.__init__", 6)
    assert "    def __init__(self): pass" in text
    compile(text, "", "exec")


@pytest.mark.parametrize(
    ("old", "new"),
    [("node = chain.first", "start at ) the ( first ?"), ("(chain, x):", "<chain ? x>")],
)
def test_a_function_past_repair_raises_and_the_others_work(old, new):
    text, [slip] = salvaged(old, new)
    assert (slip.function.name, slip.function.first, slip.function.last) == ("find", 19, 29)
    space = {"__name__": "chain"}
    exec(text, space)
    assert space["Chain"]().count == 0
    with pytest.raises(SyntaxError):
        space["find"](space["Chain"](), 1)


def test_several_errors_in_a_file_and_in_a_function_are_all_repaired():
    broken = RIGHT.replace("total += 1", "total++").replace("while node:", "while node")
    text, slips = salvaged("elif", "else if", broken.replace("None])", "None]"))
    assert [slip.line for slip in slips] == [14, 22, 26, 34]
    assert meaning(text) == meaning(RIGHT)


def test_a_function_inside_a_string_is_no_function():
    old = "'''\ndef old(:\n    pass\n'''\nLIMIT"
    _, [slip] = salvaged("== x", "= x", RIGHT.replace("LIMIT", old))
    assert slip.function.name == "find"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("LIMIT = 3", "LIMIT =\xa03", "line 2 has a no-break space"),
        ("class Chain:", "class Chain", "line 5 lacks the colon"),
        ("class Chain:", "class Chain extends List {?", "line 5 is not valid Python"),
        ("\n\n    @", "\n\u200b\n    @", "line 8 has a zero-width space"),
        ("\n\n    @", "\n    Part 2: counting the nodes\n    @", "line 8 is not valid Python"),
        ("\n\n    @", "\nNow count the nodes:\n    @", "line 8 is not valid Python"),
        ("\n\n    @", "\n\nCounting\n    @", "line 9 is not indented"),
        ("\n\n    @", "\n\n'''\nCounting\n'''\n    @", "line 9 is not indented"),
        ("\n\n    @", "\n\n// Counting\n    @", "line 9 has `//`"),
        ("\n\ndef find", "\n=======\ndef find", "line 18 is not valid Python"),
    ],
)
def test_an_error_outside_any_function_is_undone_and_is_in_none(old, new, message):
    text, [slip] = salvaged(old, new)
    assert (slip.function, slip.harmless) == (None, False)
    assert slip.message.startswith(message)
    assert meaning(text) == meaning(RIGHT)


def test_many_errors_outside_functions_count_once():
    text, [slip] = salvage("chain.py", RIGHT.replace("\n\n", "\n\u200b\n", 4))
    assert (slip.function, slip.line, text) == (None, 3, RIGHT)


@pytest.mark.parametrize(
    "demo",
    [
        'if __name__ == "__main__"\n    print(1)',
        "print(last(1)\nprint(2)",
        "print(1)\n  print(2)",
        "$ ls",
    ],
)
def test_an_error_in_a_demo_is_harmless(demo):
    graded = RIGHT[: RIGHT.index("if __name__")]
    text, [slip] = salvaged(RIGHT[len(graded) :], demo + "\n")
    assert (slip.function, slip.harmless) == (None, True)
    assert text.startswith(graded)
    compile(text, "", "exec")


def test_a_demo_may_stand_before_functions_that_are_not_graded():
    _, [slip] = salvaged("def last", "print 1\n\ndef last", graded=["find"])
    assert slip.harmless


def test_right_code_and_huge_code_are_left_alone():
    for text in (RIGHT, "def f(:\n" + "x = 1\n" * 50_000, ""):
        assert salvage("a.py", text) == (text, [])


@pytest.mark.parametrize(
    "line", ["(" * 5000, "1" + "+1" * 40_000 + "+", '"""\\' * 9000, "-" * 90_000], ids=len
)
def test_monstrous_lines_end_in_a_slip(line):
    _, slips = salvaged("node = chain.first", line)
    assert slips[0].function.name == "find"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('."""', "."),
        ("    return", "\treturn"),
        ("):", ":"),
        ("    ", "\xa0" * 4),
        ('"""', "\u201c"),
    ],
)
def test_a_file_that_does_not_parse_is_still_found_by_its_contents(tmp_path, old, new):
    text = reference_text("multilist")
    cut = text.index("def search_node")
    hand_in(tmp_path, {"homework.py": text[:cut] + text[cut:].replace(old, new, 1)})
    assert open_submission(tmp_path).assignments(KINDS) == ["multilist"]


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize("each", [2, pytest.param(40, marks=pytest.mark.slow)])
def test_a_sign_lost_in_any_function_of_a_solution_costs_that_function_alone(each):
    chance, tried = random.Random(0), 0
    for path in SOLUTIONS:
        text = path.read_text(encoding="utf-8")
        lines = text.split("\n")
        functions = [n for n in ast.walk(ast.parse(text)) if isinstance(n, ast.FunctionDef)]
        for function in chance.choices(functions, k=each) if functions else ():
            index = chance.randrange(function.lineno, function.end_lineno + 1) - 1
            signs = list(re.finditer(r"[][():,=\"']|^ ", lines[index]))
            if not signs:
                continue
            column = chance.choice(signs).start()
            line = lines[index][:column] + lines[index][column + 1 :]
            fixed, slips = salvage("a.py", "\n".join([*lines[:index], line, *lines[index + 1 :]]))
            compile(fixed, f"{path}: {line}", "exec")
            tried += bool(slips)
            for slip in slips:
                assert slip.function.first <= index + 1 <= slip.function.last, (path, line, slip)
    assert tried > 10 * each
