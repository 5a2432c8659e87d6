"""The code here is no graph, as the search knows of none."""

import os
import subprocess
import sys
from itertools import islice, permutations
from textwrap import indent

import pytest

from grader.languages.python.mending import Clues, Edits, refinements, rivals, suspect
from grader.languages.python.mending.borrowing import variants
from grader.languages.python.mending.ranking import Ranking
from grader.languages.python.mending.study import Study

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
ODD = """\
import math
async def first(größe, /, *rest, key=lambda x: -x, **named) -> "int":
    global count
    async with größe as (a, b):
        await a
    match rest:
        case [x, *_] if x > 1:
            y: int
            yield f"{x!r:>{b}}é" "{0}"
        case _:
            del named["k"], größe.b
    try:
        assert (n := len(rest)) < math.inf, b"\\0"
    except (KeyError, ValueError) as error:
        raise ValueError from error
    else:
        while n: n -= 1; continue
        else: ...
class Empty: "only words"
def outer(cells):
    class Inner(dict):
        size = [[0] * 2] * 2
    def inner(): nonlocal cells; cells = cells[1::2, ...]
    return {k: v for k, *v in cells if not k}, inner, math.inf
"""


def everywhere(source, **more):
    lines = tuple(("m.py", number) for number in range(1, source.count("\n") + 1))
    return Clues(lines, (), {}, 0, **more)


@pytest.mark.parametrize(
    ("line", "slip"),
    [
        (5, "self.balanse = 0"),
        (5, "self.balance = 1"),
        (14, "account"),
        (16, "if amount <= 1:"),
        (19, "payee.balance -= amount"),
        (20, "payer.received.append(payee)"),
        (21, "payer.received.append(payer)"),
        (26, "for payee in account.sent:"),
        (27, "self.forget(payee, account)"),
        (27, "forget(account, payee)"),
        (31, "queue = deque(account)"),
        (32, "if queue:"),
        (33, "current = queue.pop()"),
        (34, "found.append(current)"),
        (36, "    return found"),
    ],
)
def test_a_wrong_line_is_put_right(mended, line, slip):
    lines = BANK.split("\n")
    right = lines[line - 1]
    lines[line - 1] = right.replace(right.strip(), slip)
    edit = mended("\n".join(lines), CHECK)
    assert (edit.line, edit.missing) == (line, False)
    assert edit.new.startswith(right.strip())
    assert edit.first_line <= line <= edit.last_line


@pytest.mark.parametrize("line", [5, 7, 12, 13, 14, 18, 19, 21, 23, 30, 33])
def test_a_missing_statement_is_made_up(mended, line):
    lines = BANK.split("\n")
    lost = lines.pop(line - 1).strip()
    edit = mended("\n".join(lines), CHECK)
    assert (edit.new, edit.old, edit.missing) == (lost, "", True)
    assert edit.first_line <= line - 1 <= edit.last_line


@pytest.mark.parametrize("nested", [False, True])
def test_a_record_that_nothing_makes_is_made_from_the_parameters(mended, nested):
    record = (
        "class Loan:\n    def __init__(self, lender, debtor, amount):\n"
        "        self.lender, self.debtor, self.amount = lender, debtor, amount\n"
        "    def size(self):\n        return self.amount\n"
    )
    book = (
        "    def __init__(self):\n        self.given, self.taken = {}, {}\n"
        "    def lend(self, a, b, n):\n"
        "        self.given[a] = x\n        self.taken[b] = x\n        return x\n"
        "    def by_size(self):\n        return sorted(self.given.values(), key=Loan.size)\n"
    )
    head = "class Book:\n" + indent(record, "    ") if nested else record + "class Book:\n"
    check = "x = Book().lend('a', 'b', 3)\nassert (x.lender, x.debtor, x.amount) == ('a', 'b', 3)"
    assert mended(head + book, check).new == f"x = {'self.' * nested}Loan(a, b, n)"


@pytest.mark.parametrize(
    "slip", ["names += name", "names.extend(name)", "names[:0] = name", "names = list(name)"]
)
def test_a_text_that_is_taken_apart_gets_its_brackets(mended, slip):
    source = f"def listed(name):\n    names = []\n    {slip}\n    return names\n"
    assert mended(source, "assert listed('ab') == ['ab']").line == 3


@pytest.mark.parametrize("slip", ["{}.balance {}= amount + 1", "{}.balance {}= -amount"])
def test_a_slip_that_was_copied_into_the_next_line_is_one_edit(mended, slip):
    source = BANK.replace("payer.balance -= amount", slip.format("payer", "-"))
    source = source.replace("payee.balance += amount", slip.format("payee", "+"))
    edit = mended(source, CHECK)
    assert (edit.line, edit.missing) == (18, False)
    assert edit.new.endswith("  # and the next line alike")


def test_a_statement_that_half_cures_a_caller_is_next_tried_in_its_helper():
    source = BANK.replace("        payee.received.remove(payer)\n", "").replace(
        "for payee in list(account.sent):\n            self.forget(account, payee)",
        "payer = account\n        for payee in list(account.sent):\n"
        "            self.forget(payer, payee)",
    )
    known = {"m.py": source}, everywhere(source), []
    lost = "payee.received.remove(payer)"
    near = next(e for e in Edits(*known) if (e.new, e.function) == (lost, "Bank.close"))
    assert (lost, "Bank.forget") in [(e.new, e.function) for e in refinements(*known, near)]


def test_a_function_of_any_number_of_arguments_can_replace_another(mended):
    source = (
        "def least(*all):\n    return min(all)\n"
        "def total(one, other):\n    return one + other\n"
        "def fee(a, b):\n    return total(a, b)\n"
    )
    check = "assert (fee(2, 5), fee(7, 3), total(1, 2)) == (2, 3, 3)"
    wanted = "return least(a, b)"
    assert wanted in [edit.new for edit in islice(Edits({"m.py": source}, everywhere(source)), 300)]
    assert mended(source, check).line == 6


@pytest.mark.parametrize(
    "test",
    ["i < self.size", "self.size > i", "not i >= self.size", "i >= 0", "0 <= i", "not i < 0"],
)
def test_half_a_test_of_range_gets_the_other(mended, test):
    source = (
        "class Shelf:\n    def __init__(self):\n        self.size = 3\n"
        f"    def fits(self, i):\n        return {test}\n"
    )
    edit = mended(source, "assert [i for i in range(-4, 5) if Shelf().fits(i)] == [0, 1, 2]")
    assert (edit.line, edit.missing) == (5, False)


@pytest.mark.parametrize("found", ["return at", "found = at"])
def test_a_step_that_never_ran_is_moved_out_of_its_branch(mended, found):
    source = (
        "def place(items, wanted):\n    at, found = 0, None\n    while at < len(items):\n"
        f"        if items[at] == wanted:\n            {found}\n            at += 1\n"
        "    return found\n"
    )
    edit = mended(source, "assert (place('abc', 'c'), place('abc', 'x')) == (2, None)")
    assert (edit.line, edit.new) == (6, "at += 1  # indented less")


@pytest.mark.parametrize("slip", ["self.balanse = 0", "self.accounts = 0"])
def test_a_field_that_several_lines_read_is_mended_where_it_is_set(mended, slip):
    readers = "def owes(a):\n    return a.balance < 0\ndef has(a):\n    return a.balance > 0\n"
    edit = mended(BANK.replace("self.balance = 0", slip) + readers, "assert not owes(Account(1))")
    assert edit.new == "self.balance = 0"


@pytest.mark.parametrize("flag", ["apart", "apart=False"])
def test_a_flag_may_decide_whether_two_fields_share_a_collection(mended, flag):
    source = f"class Tray:\n    def __init__(self, {flag}):\n        self.sent = []\n"
    check = "a, b = Tray(True), Tray(False)\nassert a.got is not a.sent and b.got is b.sent"
    assert mended(source, check).new == "self.got = [] if apart else self.sent"


def test_a_field_that_only_one_branch_sets_is_set_for_the_other():
    source = (
        "class Tray:\n    def __init__(self, apart=False):\n        self.sent = []\n"
        "        if apart:\n            self.got = []\n"
    )
    clues = everywhere(source, error="AttributeError: 'Tray' object has no attribute 'got'")
    likeliest = islice(Edits({"m.py": source}, clues), 40)
    assert "self.got = [] if apart else self.sent" in [e.new for e in likeliest if e.missing]


@pytest.mark.parametrize("pair", list(permutations(["put({0}, None)", "put({0}, {0})"])))
def test_a_call_that_clears_a_place_is_taken_back_by_one_that_fills_it(pair):
    study = Study({"m.py": BANK}, [], everywhere(BANK))
    assert pair[1] in [text for _, text in variants(study, pair[0])]


def test_a_built_in_method_gets_its_lost_brackets(mended):
    source = "def total(prices):\n    return sum(prices.values)\n"
    edit = mended(source, "assert total({'a': 1, 'b': 2}) == 3")
    assert edit.new == "return sum(prices.values())"


@pytest.mark.parametrize("pair", [("f(a, -1)", "f(a, 1)"), ("f(1, a)", "f(-1, a)")])
def test_a_call_is_taken_back_by_the_sign_of_any_argument(pair):
    study = Study({"m.py": BANK}, [], everywhere(BANK))
    assert pair[1] in [text for _, text in variants(study, pair[0])]


def test_a_lost_import_is_made_up(mended):
    edit = mended(BANK.replace("from collections import deque\n", ""), CHECK)
    assert edit.new == "from collections import deque"


def test_the_line_is_the_slips_own_in_a_long_statement(mended):
    source = (
        "def evens(items):\n    return [\n        x for x in items\n        if x % 2 != 0\n    ]\n"
    )
    assert mended(source, "assert evens([1, 2, 4, 7]) == [2, 4]").line == 4


def test_a_later_search_sees_the_earlier_edits():
    source = "def f(a, b):\n    return a - b > 0\n"
    files, clues = {"m.py": source}, everywhere(source)
    first = next(e for e in Edits(files, clues) if e.new == "return a + b > 0")
    assert "return a + b >= 0" in [e.new for e in islice(Edits(files, clues, [first]), 20)]


def test_the_rivals_of_an_added_statement_are_replacements_beside_it():
    files, clues = {"m.py": BANK}, everywhere(BANK)
    added = next(edit for edit in Edits(files, clues) if edit.missing)
    found = {(edit.function, edit.missing) for edit in rivals(files, clues, [], added)}
    assert found == {(added.function, False)}


def test_a_query_is_not_given_an_updates_work():
    def changes_a_field(**more):
        clues = Clues(
            tuple(("m.py", n) for n in range(30, 37)), (), {}, 0, fields=("balance",), **more
        )
        found = islice(Edits({"m.py": BANK}, clues), 150)
        return any(edit.missing and ".balance += " in edit.new for edit in found)

    assert changes_a_field()
    assert not changes_a_field(queries=("reach",))


def test_a_query_is_given_back_a_lost_variable():
    source = BANK.replace("            current = queue.popleft()\n", "")
    error = "NameError: name 'current' is not defined"
    ran = tuple(("m.py", line) for line in range(30, 34))
    clues = Clues(ran, (), {}, 0, error, ran[-1], queries=("reach",))
    assert "current = queue.popleft()" in [
        e.new for e in islice(Edits({"m.py": source}, clues), 60)
    ]


def test_a_field_is_added_in_the_students_spelling():
    source = BANK.replace("        self.balance = 0\n", "").replace("balance", "theBalance")
    clues = Clues((("m.py", 4),), (), {}, 0, fields=("the_balance",))
    added = next(edit for edit in Edits({"m.py": source}, clues) if edit.missing)
    assert added.new.startswith("self.theBalance = ")


def test_odd_code_trips_nothing_and_no_module_is_changed():
    found = list(islice(Ranking(Study({"m.py": ODD}, [], everywhere(ODD))).edits(), 1500))
    assert len({edit.patch for edit in found}) == 1500
    assert not [edit.new for edit in found if edit.new.startswith("math.inf =")]


@pytest.mark.parametrize("source", ["", "def f(:\n", "x = \0\n", "x = " + "-" * 3000 + "1\n"])
def test_a_file_that_cannot_be_read_gives_no_edit(source):
    assert list(Edits({"m.py": source}, everywhere(source))) == []
    assert suspect({"m.py": source}, everywhere(source)) is None


def test_the_suspect_is_the_line_that_writes_the_wrong_field():
    ran = tuple(("m.py", line) for line in (16, 18, 19, 20, 21))
    assert suspect({"m.py": BANK}, Clues(ran, (), {}, 0, fields=("sent",))) == ("m.py", 20)


@pytest.mark.parametrize(("wrong_result", "line"), [(False, 6), (True, 8)])
def test_the_suspect_is_no_empty_function_or_getter(wrong_result, line):
    source = (
        "def free(item):\n    pass\ndef name(item):\n    return item.name\n"
        "def drop(items, item):\n    free(items.pop())\n\n    return name(item)\n"
    )
    ran = tuple(("m.py", number) for number in (6, 2, 8, 4))
    clues = Clues(ran, (), {}, 0, wrong_result=wrong_result)
    assert suspect({"m.py": source}, clues) == ("m.py", line)


def test_the_order_does_not_depend_on_hashes():
    program = (
        "import sys, itertools; from grader.languages.python.mending import *\n"
        "clues = Clues(tuple(('m.py', n) for n in range(40)), (), {}, 0, fields=('sent',))\n"
        "print([e.patch for e in itertools.islice(Edits({'m.py': sys.argv[1]}, clues), 500)])"
    )
    orders = [
        subprocess.check_output(
            [sys.executable, "-c", program, BANK], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert orders[0] == orders[1]
