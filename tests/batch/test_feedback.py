import io
import json
import tarfile

import py7zr
import pytest

from grader.course.batch.feedback import as_attachment
from grader.result import Change, Result
from tests.batch.classes import KEEPS_ARCS, canvas_reads, in_process, unzipped
from tests.batch.staged import work
from tests.command import hand_in

RESULT = Result.of("ada", []).with_changes([Change("adjustment", "", 0, 0, "Why */ é \\")])
HIDDEN = """\
version: 1
representation: multilist
rubric: {secret: 5}
random: {sequences: 0}
traces:
  - name: kept back
    item: secret
    hidden: true
    steps: [create_graph: 77701, insert_edge: [77702, 77701], delete_node: 77701]
"""


def test_canvas_finds_the_student_and_one_of_their_uploads_in_every_name(run, tmp_path):
    names = [
        "ada_LATE_101_9001_multilist.py",
        "ada_LATE_101_9002_linked.pdf",
        "4_102_9003_multilist-2.py",
        "LATE_anon_a1B2c_9004_multilist.py",
        "anon_105_9005_multilist.py",
        "eve_106_text.html",
    ]
    printed = run({f"class/{name}": work() for name in names})
    files = unzipped((tmp_path / "out/feedback.zip").read_bytes())
    assert set(map(canvas_reads, files)) == {
        ("101", "9001"),
        ("102", "9003"),
        ("a1B2c", "9004"),
        ("105", "9005"),
    }
    assert "Not in feedback.zip (1):\n  - eve (106)" in printed


def _tar(data):
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        return archive.extractfile("feedback.html").read().decode()


def _python(data):
    assert compile(data, "feedback", "exec").co_names == ()
    return data.decode()


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("a.py", _python),
        ("a.zip", lambda data: unzipped(data)["feedback.html"].decode()),
        ("a.tar.gz", _tar),
        ("a.tbz2", _tar),
        ("a.txz", _tar),
        ("a.ipynb", lambda data: json.loads(data)["cells"][0]["source"]),
        ("a.txt", bytes.decode),
    ],
)
def test_an_attachment_opens_as_the_type_that_canvas_will_call_it(name, read):
    assert "Why */ é" in read(as_attachment(name, RESULT))


def test_a_7z_attachment_holds_the_page():
    with py7zr.SevenZipFile(io.BytesIO(as_attachment("a.7z", RESULT))) as archive:
        assert archive.getnames() == ["feedback.html"]


def test_what_the_instructor_is_shown_does_not_reach_the_student(tmp_path):
    files = {"class/Ada_1_assignsubmission_file/multilist.py": KEEPS_ARCS, "a.yaml": HIDDEN}
    out, sent = hand_in(tmp_path, files) / "out", []
    for show_hidden in (True, False):
        options = {"assignment": str(tmp_path / "a.yaml"), "show_hidden": show_hidden}
        in_process(tmp_path / "class", out, **options)
        sent.append(((out / "Ada_1/report.html").read_bytes(), (out / "feedback.zip").read_bytes()))
    (shown, first_zip), (plain, second_zip) = sent
    assert shown != plain and first_zip == second_zip
    assert list(unzipped(first_zip).values()) == [plain]
