"""Each kind of bug is cured early in the order. The code is no graph: the search knows of none."""

import os
import subprocess
import sys

import pytest

from grader.contract.repair import Clues
from grader.languages.python.repair.ranking import patches
from tests.command import graded, hand_in, reference_text

BANK = """\
from collections import deque
class Account:
    def __init__(self, owner):
        self.owner = owner
        self.balance = 0
        self.sent = []
        self.received = []
class Bank:
    def __init__(self):
        self.accounts = {}
    def open(self, owner):
        account = Account(owner)
        self.accounts[owner] = account
        return account
    def pay(self, payer, payee, amount):
        if amount < 1:
            return
        payer.balance -= amount
        payee.balance += amount
        payer.sent.append(payee)
        payee.received.append(payer)
    def forget(self, payer, payee):
        payer.sent.remove(payee)
        payee.received.remove(payer)
    def close(self, account):
        for payee in list(account.sent):
            self.forget(account, payee)
        del self.accounts[account.owner]
    def reach(self, account):
        found = []
        queue = deque([account])
        while queue:
            current = queue.popleft()
            found.append(current.owner)
            queue.extend(current.sent)
        return found
"""
CHECK = """
bank = Bank()
a, b, c = map(bank.open, "abc")
assert bank.accounts == {"a": a, "b": b, "c": c}
bank.pay(a, b, 1), bank.pay(a, c, 5), bank.pay(b, c, 0)
assert [(x.balance, x.sent, x.received) for x in (a, b, c)] == [
    (-6, [b, c], []), (1, [], [a]), (5, [], [a])]
assert bank.reach(a) == ["a", "b", "c"]
bank.close(a)
assert (list(bank.accounts), a.sent, b.received, c.received) == (["b", "c"], [], [], [])
"""


def everywhere(source):
    return Clues(tuple(("m.py", number) for number in range(1, source.count("\n") + 1)))


@pytest.mark.parametrize(
    ("line", "slip"),
    [
        (5, "self.balanse = 0"),
        (5, "self.balance = 1"),
        (5, "balance = 0"),
        (14, "account"),
        (16, "if amount <= 1:"),
        (19, "payee.balance -= amount"),
        (19, "payee.balance += amount + 1"),
        (20, "payer.received.append(payee)"),
        (21, "payer.received.append(payer)"),
        (26, "for payee in account.sent:"),
        (27, "self.forget(payee, account)"),
        (27, "self.forget(payee)"),
        (27, "forget(account, payee)"),
        (31, "queue = deque(account)"),
        (32, "if queue:"),
        (33, "current = queue.pop()"),
        (33, "current = queue.popleft"),
        (34, "found.append(current)"),
        (35, "queue.extnd(current.sent)"),
        (36, "    return found"),
    ],
)
def test_a_wrong_line_is_put_right(cure, line, slip):
    lines = BANK.split("\n")
    right = lines[line - 1]
    lines[line - 1] = right.replace(right.strip(), slip)
    patch = cure("\n".join(lines), CHECK)
    assert (patch.line, patch.old, patch.missing) == (line, slip.strip(), False)
    assert patch.new.partition("  #")[0] == right.strip()
    assert patch.function.holds("m.py", line)


@pytest.mark.parametrize(
    ("source", "check", "new"),
    [
        ("def f(a, b):\n    return a is b", "f([1], [1]) and not f(1, 2)", "return a == b"),
        ("def f(n):\n    return [*range(n)]", "f(1) == [0, 1]", "return [*range(n + 1)]"),
        ("def f(i):\n    return i < 3", "f(0) and not f(-1)", "return 0 <= i and i < 3"),
        (
            "def f(x):\n    return 1 if x else 0",
            "f(0) and f(2) and not f(None)",
            "return 1 if x is not None else 0",
        ),
        ("def f(a, s):\n    a += s\n    return a", "f([], 'ab') == ['ab']", "a += [s]"),
        ("BIG = 9999\ndef f(n):\n    return min(n, BIG)", "f(1e9) == 1e9", "BIG = float('inf')"),
        ("def f(a):\n    return heapq.nsmallest(1, a)", "f([2, 1]) == [1]", "import heapq"),
        ("def f(a):\n    return deque(a)", "f([1])", "from collections import deque"),
        (
            "def f(a):\n    n = 0\n    for x in a:\n        n += x\n    n *= 2\n    return n",
            "f([1, 1]) == 6 and f([1]) == 2 and f([0, 3]) == 6",
            "n *= 2  # indented more",
        ),
        (
            "def f(x, a=[], *, b=set()):\n    a.append(x)\n    b.add(x)\n    return len([*a, *b])",
            "f(1) == f(2) == 2",
            "def f(x, a=None, *, b=None):\nif a is None: a = []\nif b is None: b = set()",
        ),
    ],
)
def test_a_common_bug_gets_a_teachers_fix(cure, source, check, new):
    assert cure(source, f"assert {check}").new == new


@pytest.mark.parametrize("constructor", ["", "    def __init__(self):\n        self.size = 0\n"])
def test_collections_on_the_class_are_given_to_each_object(cure, constructor):
    source = (
        f"class Bag:\n    items = []\n    seen = set()\n{constructor}"
        "    def put(self, x):\n        self.items.append(x)\n        self.seen.add(x)\n"
    )
    check = "a, b = Bag(), Bag()\na.put(1)\nassert a.items and a.seen and not (b.items or b.seen)"
    patch = cure(source, check)
    assert patch.function == ("Bag.items", "m.py", 2, 2)
    assert patch.new == "self.items = []; self.seen = set()  # in __init__"


def test_a_slip_that_was_copied_into_the_next_line_is_one_patch(cure):
    patch = cure(BANK.replace("= amount\n", "= amount + 1\n"), CHECK)
    assert (patch.line, patch.new) == (18, "payer.balance -= amount  # and the next line alike")


@pytest.mark.parametrize(
    ("decorators", "use", "line"),
    [
        ("@cache", "size()", 5),
        ("@property\n    @lru_cache(maxsize=None)", "size", 6),
        ("@cached_property", "size", 5),
    ],
)
def test_a_cache_is_taken_off_a_query(cure, decorators, use, line):
    source = (
        "from functools import *\nclass Bag:\n    def __init__(self):\n        self.items = []\n"
        f"    {decorators}\n    def size(self):\n        return len(self.items)\n"
    )
    patch = cure(source, f"b = Bag()\nb.{use}\nb.items.append(1)\nassert b.{use} == 1")
    assert (patch.line, patch.old) == (line, decorators.split()[-1])
    assert patch.function.holds("m.py", line)


def test_a_lost_import_lies_in_no_function(cure):
    patch = cure("def f():\n    return math.inf\n", "assert f()")
    assert patch.missing and not patch.function.holds("m.py", 1)


def test_a_step_that_never_ran_is_moved_out_of_its_branch(cure):
    source = (
        "def place(items, wanted):\n    at = 0\n    while at < len(items):\n"
        "        if items[at] == wanted:\n            return at\n            at += 1\n"
    )
    patch = cure(source, "assert (place('abc', 'c'), place('abc', 'x')) == (2, None)")
    assert (patch.line, patch.new) == (6, "at += 1  # indented less")


def test_the_line_is_the_slips_own_in_a_long_statement(cure):
    source = "def evens(a):\n    return [\n        x for x in a\n        if x % 2 != 0\n    ]\n"
    assert cure(source, "assert evens([1, 2, 4, 7]) == [2, 4]").line == 4


def test_work_is_not_handed_to_another_function():
    source = (
        "def deep(g, v):\n    return _deep(g, v)\n"
        "def _deep(g, v):\n    return [v] + [x for w in g[v] for x in _deep(g, w)]\n"
        "def wide(g, v):\n    return [v]\n"
    )
    found = list(patches({"m.py": source}, everywhere(source), (), ["deep", "wide"]))
    assert found and not [patch.new for patch in found if "wide(" in patch.new and patch.line < 5]


def test_a_statement_is_patched_only_once():
    files, clues = {"m.py": BANK}, everywhere(BANK)
    first = next(patches(files, clues))
    assert first.line not in {patch.line for patch in patches(files, clues, [first])}


def test_the_order_does_not_depend_on_hashes():
    program = (
        "import sys; from grader.contract.repair import Clues\n"
        "from grader.languages.python.repair.ranking import patches\n"
        "clues = Clues(tuple(('m.py', n) for n in range(40)), fields=('sent', 'owner'))\n"
        "print([patch.change for patch in patches({'m.py': sys.argv[1]}, clues)])"
    )
    orders = [
        subprocess.check_output(
            [sys.executable, "-c", program, BANK], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert orders[0] == orders[1]


@pytest.mark.parametrize("name", ["multilist.py.txt", "MULTILIST.PY"])
def test_a_file_with_another_ending_is_patched_too(tmp_path, name):
    wrong = reference_text("multilist").replace("+= 1", "+= 2")
    items = {item["name"]: item for item in graded(hand_in(tmp_path, {name: wrong}))["items"]}
    failure = items["insert_edge"]["failure"]
    assert (failure["file"], failure["certainty"]) == (name, "mended")
    assert "+= 2" in failure["source"]


def test_a_typo_in_the_search_is_a_fault_of_the_grader(tmp_path):
    wrong = reference_text("multilist").replace("+= 1", "+= 2")
    hand_in(tmp_path, {"multilist.py": wrong})
    program = (
        "from grader.languages.python.repair import weights; del weights.IN_FAILING_CALL\n"
        "import runpy; runpy.run_module('grader', run_name='__main__')"
    )
    done = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True)
    assert done.returncode == 3
    assert "IN_FAILING_CALL" in done.stderr
