import pytest

from grader.api import grade
from grader.report import html
from grader.result import Failure, Frame, Picture
from tests.command import edited, hand_in, reference_text
from tests.report.samples import dangling_arc, failed, multilist, result_of, saying

SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def one_frame(expected, actual):
    return html.render(result_of(failed(steps=["f()"], frames=[Frame(0, expected, actual)])))


def luminance(colour):
    parts = [int(part) / 255 for part in colour.removeprefix("rgb(").removesuffix(")").split(",")]
    linear = [((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_the_page_opens_on_the_failing_step_with_both_sides_abreast(opened):
    page = opened(html.render(dangling_arc()), java_script_enabled=False)
    assert page.title() == "ada: 23/45"
    assert page.locator(".frame:visible").get_attribute("aria-label") == "After step 3"
    expected, yours = (side.bounding_box() for side in page.locator(".drawn:visible").all())
    assert expected["y"] == yours["y"] and expected["x"] + expected["width"] < yours["x"]
    assert page.locator(".trailer.differs:visible").inner_text().startswith("2 (deleted)")


def test_the_keyboard_walks_through_the_steps_and_opens_the_script(opened):
    page = opened(html.render(dangling_arc()))
    for key in ("Tab", "Enter", "Tab", "ArrowUp"):
        page.keyboard.press(key)
    assert page.locator(".frame:visible").get_attribute("aria-label") == "After step 2"
    assert page.locator(".differs:visible").count() == 0
    assert (
        page.locator(":focus + label").evaluate("e => getComputedStyle(e).outlineStyle") != "none"
    )
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    assert page.locator(".script pre").is_visible()


def test_a_difference_is_marked_by_more_than_colour(opened):
    page = opened(html.render(dangling_arc()))
    arc, trailer = page.locator(".link.differs path"), page.locator(".trailer.differs")
    assert arc.evaluate("e => getComputedStyle(e).strokeDasharray") != "none"
    assert "≠" in trailer.evaluate("e => getComputedStyle(e, '::after').content")


def test_an_item_with_two_faults_is_listed_once():
    item = failed("the first fault")
    item.further, item.note = [Failure("the second fault")], "a remark"
    page = html.render(result_of(item))
    assert "the first fault" in page and "the second fault" in page
    for once in ('<li class="failed">', 'id="multilist.delete_node"', "a remark"):
        assert page.count(once) == 1, once


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_both_colour_schemes_are_readable(opened, scheme):
    page = opened(html.render(dangling_arc()), color_scheme=scheme)
    colours = page.locator("body, .badge, .mark, .hint, pre, span.differs").evaluate_all(
        "all => all.map(e => getComputedStyle(e)).map(s => [s.color, s.backgroundColor])"
    )
    assert (luminance(colours[0][1]) < 0.1) == (scheme == "dark")
    for pair in colours:
        darker, lighter = sorted(map(luminance, pair))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair


@pytest.mark.parametrize("representation", ["multilist", "adjacency_matrix"])
def test_a_students_text_stays_text_and_fits_a_phone(opened, representation):
    text = '"></title></style></script></svg><img src=x onerror=alert(1)>{{7*7}}' + "w" * 80
    page = opened(html.render(saying(text + "\ud800\x00", representation)), width=360)
    assert page.locator("img, script, [onerror]").count() == 0
    assert page.locator("h1").inner_text() == text + r"\ud800\x00"
    assert page.evaluate(SIDEWAYS) == 0


def test_forty_vertices_fit_a_phone(opened):
    hub = multilist({str(n): [] if n else list(map(str, range(40))) for n in range(40)})
    page = opened(one_frame([hub], [hub]), width=360)
    assert page.locator(".dot").count() == 80
    assert page.evaluate(SIDEWAYS) == 0


@pytest.mark.parametrize(
    ("actual", "reason"),
    [([], "the call did not return"), ([Picture("g", problem="a cycle")], "a cycle")],
)
def test_a_side_that_cannot_be_drawn_says_why(actual, reason):
    text = one_frame([multilist({"1": []})], actual)
    assert reason in text
    assert text.count("<svg") == 1


def test_a_long_sequence_keeps_every_step():
    text = html.render(result_of(failed(steps=[f"call({n})" for n in range(60)])))
    assert text.count("call(") == 60
    assert "The first 48 steps" in text


@pytest.mark.parametrize(
    ("name", "item", "edit", "marked"),
    [
        (
            "adjacency_list",
            "reverse_direction",
            ("e.vertex2, e.vertex1\n", "e.vertex1, e.vertex2\n"),
            ".records td.differs",
        ),
        (
            "adjacency_matrix",
            "remove_vertex",
            ("            row[i] = row[last]\n", ""),
            ".matrix td.differs",
        ),
    ],
)
@pytest.mark.slow
def test_a_real_fault_is_marked_on_both_sides_within_a_phone(
    opened, tmp_path, name, item, edit, marked
):
    folder = hand_in(tmp_path / "ada", {f"{name}.py": edited(reference_text(name), edit)})
    page = opened(html.render(grade(folder, only=[item])), width=360)
    for side in (".stored.passed", ".stored.failed"):
        boxes = [cell.bounding_box() for cell in page.locator(f"{side} {marked}:visible").all()]
        assert boxes
        assert max(box["x"] + box["width"] for box in boxes) <= 360
