from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from grader.course.platforms import hosts, marking
from tests.report.samples import failed, result_of

PIECES = ["`", "```", "~~~", "\n", "\r", " ", "|", "# a", "<b>", "</pre>", "[a](b)", "*", "\\"]
texts = st.lists(st.sampled_from(PIECES), min_size=1).map(lambda pieces: "a" + "".join(pieces))


def structure(text):
    page = marking.markdown(result_of(failed(text, name=text), name=text, warnings=[text]))
    tokens = MarkdownIt().enable("table").parse(page + "\n" + hosts.no_grade_page(text))
    return [(token.type, [child.type for child in token.children or []]) for token in tokens]


@given(texts)
def test_no_text_changes_the_structure_of_the_page(text):
    assert structure(text) == structure("plain")


def test_a_rubric_of_long_faults_fits_a_release_body():
    items = [failed(name=f"item_{n}", steps=["x" * 2000] * 25) for n in range(35)]
    page = marking.markdown(result_of(*items))
    assert len(page) < 125_000
    assert page.count("the rest is in the log") == 35
