"""What an edit that cures only one program tells, and where no edit is worth a try."""

from itertools import islice

import pytest

from grader.languages.python.mending import BEFORE_LEADS, Clues, Edits, suspect

SHOP = """\
class Shop:
    def __init__(self):
        self.stock = {}
        self.sales = 0
        self.is_open = False
    def _check(self, order):
        if order.item not in self.stock:
            raise KeyError(order.item)
    def _count(self, order):
        return self.stock[order.item]
    def _note(self, order):
        self.sales += 1
        order.buyer.debt += order.price
        order.seller.debt -= order.price
    def partner(self, order, person):
        self._check(order)
        return order.seller
    def left(self, order):
        return self._count(order) + 1
    def settle(self, order):
        self._note(order)
        order.buyer.orders.append(order)
        order.seller.orders.append(order)
        self.is_open = True
"""
FILES = {"m.py": SHOP}


def ran(*lines, **more):
    places = tuple(("m.py", line) for line in lines)
    return Clues(places, (), {}, 0, operations=("partner", "left", "settle"), **more)


def after_following(clues, is_near):
    """The edits that come once the likeliest have had their turn."""
    near = next(filter(is_near, Edits(FILES, clues)))
    edits = Edits(FILES, clues)
    edits.follow(near)
    return list(islice(edits, BEFORE_LEADS, BEFORE_LEADS + 120))


def test_a_lead_does_not_displace_the_likeliest_edits():
    clues = ran(16, 7, 17, wrong_result=True)
    plain, led = Edits(FILES, clues), Edits(FILES, clues)
    led.follow(next(edit for edit in Edits(FILES, clues) if edit.line == 17))
    assert list(islice(led, BEFORE_LEADS)) == list(islice(plain, BEFORE_LEADS))


def test_a_statement_that_is_right_for_one_case_becomes_a_branch():
    found = after_following(
        ran(16, 7, 17, wrong_result=True), lambda edit: edit.new == "return order.buyer"
    )
    wanted = "if order.seller == person: return order.buyer\nelse: return order.seller"
    assert wanted in [edit.new for edit in found]


def test_no_edit_is_given_twice():
    clues = ran(21, 12, 13, 14, 22, 23, 24, fields=("debt",))
    edits = Edits(FILES, clues)
    first = list(islice(edits, 40))
    for near in first:
        edits.follow(near)
    patches = [edit.patch for edit in (*first, *islice(edits, 700))]
    assert len(set(patches)) == len(patches) == 740


@pytest.mark.parametrize(("error", "is_tried"), [("", False), ("KeyError: 1", True)])
def test_a_function_that_only_raises_is_suspected_only_of_that(error, is_tried):
    clues = ran(16, 7, 17, wrong_result=not error, error=error)
    assert (
        "Shop._check" in [edit.function for edit in islice(Edits(FILES, clues), 12)]
    ) == is_tried


def test_a_helper_whose_result_nobody_takes_is_given_none():
    found = islice(Edits(FILES, ran(21, 12, 13, 14, 22, 23, 24, wrong_result=True)), 1500)
    giving = {e.function for e in found if e.missing and e.new.startswith(("return ", "yield "))}
    assert giving == {"Shop.settle"}


def test_a_querys_helper_is_not_given_an_updates_work():
    def changes_a_field(**more):
        found = islice(Edits(FILES, ran(19, 10, wrong_result=True, **more)), 1500)
        return any(e.function == "Shop._count" and e.new == "self.sales += 1" for e in found)

    assert changes_a_field()
    assert not changes_a_field(queries=("left",))


def test_two_lost_variables_are_bound_to_twins_in_their_own_function():
    source = SHOP.replace("        self.sales += 1\n", "        self.pairs[a, b] = order\n")
    error = "NameError: name 'a' is not defined"
    clues = ran(21, 12, error=error, error_at=("m.py", 12))
    found = list(islice(Edits({"m.py": source}, clues), 400))
    assert {edit.function for edit in found[:30]} == {"Shop._note"}
    assert {"a, b = order.buyer, order.seller", "b, a = order.buyer, order.seller"} & {
        edit.new for edit in found
    }


def test_the_suspect_is_where_most_edits_cure_the_program():
    clues = ran(21, 12, 13, 14, 22, 23, 24, fields=("debt",))
    leads = [("m.py", line) for line in (4, 4, 4, 12, 22, 22)]
    assert suspect(FILES, clues)[1] in (13, 14)
    assert suspect(FILES, clues, leads) == ("m.py", 22)


@pytest.mark.parametrize("body", ["pass", '"""A hook."""; pass', "..."])
def test_a_lead_in_an_empty_helper_gives_way_to_one_in_its_caller(body):
    source = SHOP.replace("return self.stock[order.item]", body)
    leads = [("m.py", line) for line in (10, 10, 10, 19)]
    assert suspect({"m.py": source}, ran(19, 10, wrong_result=True), leads) == ("m.py", 19)
