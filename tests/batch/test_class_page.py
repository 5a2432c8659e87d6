import pytest

from tests.batch.staged import ASSIGNMENT, work

ODD = "<img src=x onerror=alert(1)>'\""
CLASS = {
    "class/ada/multilist.py": work(delete_node=[1, 12]),
    "class/bob/multilist.py": work(delete_node=[1, 34], insert_edge=[2, 7]),
    "class/Zoë/multilist.py": work(delete_node=[1, 56]),
    "class/dan/multilist.py": work(),
    "a.csv": "student,set,reason\nada,9,</script><script>alert(1)</script>\n",
    "g.csv": f"group,student\nred,dan\nred,{ODD}\n",
}


def names(page):
    cells = page.locator("#students tbody tr:visible td:first-child").all_inner_texts()
    return [cell.removesuffix(" red") for cell in cells]


def test_an_instructor_sorts_filters_and_follows_a_mistake_to_its_line(run, browser, tmp_path):
    run(CLASS, adjustments="a.csv", groups="g.csv")
    run({"graphs.yaml": ASSIGNMENT.replace("60", "50").replace("40", "50")})
    page, troubles = browser.new_page(), []
    for event in ("dialog", "pageerror", "console"):
        page.on(event, lambda trouble: troubles.append(trouble))
    page.goto((tmp_path / "out/index.html").as_uri())
    students = page.locator("#students")
    assert names(page) == [ODD, "ada", "bob", "dan", "Zoë"]

    students.get_by_role("button", name="Score").click()
    assert names(page) == ["bob", "ada", "Zoë", ODD, "dan"]
    page.keyboard.press("Enter")
    assert names(page) == [ODD, "dan", "Zoë", "ada", "bob"]

    page.get_by_label("Search").fill("zoe")
    assert (names(page), page.inner_text("#shown")) == (["Zoë"], "1 of 5 shown")
    page.get_by_label("Search").fill("")
    page.select_option("#kind", "dropped")
    assert names(page) == ["Zoë", "ada"]
    page.locator(".items").get_by_role("link", name="insert_edge").click()
    assert names(page) == ["bob"]

    bob = page.locator("#mistakes article", has_text="3 students").locator("tr", has_text="bob")
    assert "multilist.py:34\tp = p.next # <34>" in bob.inner_text()
    bob.get_by_role("link").click()
    assert "multilist.py:34" in page.locator("article:has(:target)").inner_text()
    assert troubles == []


@pytest.mark.parametrize(
    ("arguments", "flagged"),
    [
        ([1, 1, 1, 2, None], True),
        ([1, 1, 1, None, None, None], False),
        ([1, 2, 3], False),
        ([1, 1], False),
    ],
)
def test_an_item_that_most_fail_in_one_way_is_flagged(run, tmp_path, arguments, flagged):
    works = [work(delete_node=[argument, 1]) if argument else work() for argument in arguments]
    printed = run({f"class/s{n}/multilist.py": text for n, text in enumerate(works)})
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert ("delete_node, 3 of 5: 1 goes wrong" in printed) == flagged
    assert ("stricter than" in printed) == ("stricter than" in page) == flagged
