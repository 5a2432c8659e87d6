import pytest

from tests.command import graded, hand_in, reference_text, run_grade
from tests.submission.samples import OTHER, RIGHT, zipped

LIST = reference_text("adjacency_list")
MESSY = {"hw/Multilist.py": RIGHT, "__MACOSX/hw/._Multilist.py": "\0", "hw/venv/multilist.py": ""}


@pytest.mark.parametrize(
    "files",
    [
        {"hw 3.zip": zipped(MESSY)},
        {"Zoë été/multilist (1).py": RIGHT.replace("\n", "\r\n").encode("utf-16")},
        {
            "multilist.py.txt": f"# Zoë\n{RIGHT}".encode("cp1252", "replace"),
            ".git/multilist.py": OTHER,
        },
        {"graph.py": LIST.encode("utf-8-sig")},
        {"AdjacencyList-1.py": LIST},
    ],
    ids=lambda files: next(iter(files)),
)
@pytest.mark.sampled(5)
def test_files_as_students_hand_them_in_earn_full_marks(tmp_path, files):
    result = graded(hand_in(tmp_path, files), "--only", "insert_edge")
    assert result["score"] == result["max_score"] > 0
    assert next(iter(files)) in result["warnings"][0]


def test_two_candidates_score_nothing_and_are_named(tmp_path):
    result = graded(hand_in(tmp_path, {"multilist (2).py": RIGHT, "multilist-1.py": OTHER}))
    assert result["score"] == 0
    assert "multilist-1.py and multilist (2).py" in result["error"]["message"]


def test_a_refused_zip_is_a_zero_only_with_an_assignment(tmp_path):
    path = hand_in(tmp_path, {"hw.zip": zipped({"../multilist.py": RIGHT})}) / "hw.zip"
    unasked = run_grade(path)
    assert (unasked.returncode, "leaves the archive" in unasked.stderr) == (2, True)
    result = graded(path, "--assignment", "multilist")
    assert (result["score"], "leaves the archive" in result["error"]["message"]) == (0, True)
