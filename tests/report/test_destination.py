import pytest

from grader.errors import UsageError
from grader.report.destination import Destinations
from grader.result import Result
from tests.report.samples import dangling_arc


def test_a_place_lost_during_grading_does_not_stop_the_other_reports(tmp_path):
    destinations = Destinations({"junit": tmp_path / "out" / "r.xml", "json": tmp_path / "r.json"})
    destinations.check(submission=tmp_path)
    (tmp_path / "out").write_text("now a file")
    with pytest.raises(UsageError, match=r"--junit .*r\.xml: cannot be written"):
        destinations.write(dangling_arc())
    assert Result.from_json((tmp_path / "r.json").read_bytes()) == dangling_arc()


def test_a_link_to_the_students_code_is_not_followed(tmp_path):
    code, report = tmp_path / "multilist.py", tmp_path / "r.json"
    code.write_text("mine")
    report.symlink_to(code)
    Destinations({"json": report}).write(dangling_arc())
    assert code.read_text() == "mine"
    assert Result.from_json(report.read_bytes()).score == 23
