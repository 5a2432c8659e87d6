from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from grader.course.platforms import markdown
from grader.course.platforms.feedback import Fault, Feedback, Row

PIECES = ["`", "```", "~~~", "\n", "\r", " ", "|", "# a", "<b>", "</pre>", "[a](b)", "*", "\\"]
texts = st.lists(st.sampled_from(PIECES), min_size=1).map(lambda pieces: "a" + "".join(pieces))


def structure(text):
    row, fault = Row(text, False, 0, 5, text), Fault(text, text, "", 0)
    page = markdown.graded(Feedback(text, 0, 5, text, [text], [row], [fault]))
    tokens = MarkdownIt().enable("table").parse(page + "\n" + markdown.no_grade(text))
    return [(token.type, [child.type for child in token.children or []]) for token in tokens]


@given(texts)
def test_no_text_changes_the_structure_of_the_page(text):
    assert structure(text) == structure("plain")


def test_a_rubric_of_long_faults_fits_a_release_body():
    faults = [Fault(f"item {n}", "x" * 50_000, "", 0) for n in range(35)]
    page = markdown.graded(Feedback("multilist", 0, 100, "", [], [], faults))
    assert len(page) < 125_000
    assert page.count("the rest is in the log") == 35
