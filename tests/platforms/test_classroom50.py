import json
import re
import subprocess

from grader.classroom import classroom50
from grader.course.platforms import launch
from grader.errors import GraderError
from tests.command import hand_in, run_grade
from tests.platforms.hosts import SHADOWS, clean_environment, commands
from tests.platforms.submissions import FAULTY

VARIABLES = {
    "CLASSROOM": "algorithms",
    "ASSIGNMENT": "week-11",
    "ASSIGNMENT_TYPE": "individual",
    "OWNER": "ada",
    "SUBMISSION_TAG": "submit/1",
    "COMMIT_URL": "https://example.org/commit",
    "RELEASE_URL": "https://example.org/release",
    "REVIEW_URL": "",
}


def valid_result(checkout):
    result = json.loads((checkout / "result.json").read_bytes())
    tests = result["tests"]
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", result.pop("datetime"))
    assert result == {
        "schema": "classroom50/result/v1",
        "classroom": "algorithms",
        "assignment": "week-11",
        "assignment_type": "individual",
        "owner": "ada",
        "submission": "submit/1",
        "commit": "https://example.org/commit",
        "release": "https://example.org/release",
        "review": "https://example.org/commit",
        "score": sum(test["score"] for test in tests),
        "max-score": sum(test["max-score"] for test in tests),
        "tests": tests,
    }
    for test in tests:
        types = {name: type(value) for name, value in test.items()}
        assert types == {"test-name": str, "passed": bool, "score": int, "max-score": int}
    return result


def test_the_folder_grades_from_its_own_entry_point(tmp_path, course, python3):
    assert run_grade("export", "classroom50", course, tmp_path / "bundle").returncode == 0
    checkout = hand_in(tmp_path / "checkout", {**SHADOWS, "multilist.py": FAULTY})

    done = subprocess.run(
        ["python3", tmp_path / "bundle" / "autograder.py"],
        cwd=checkout,
        env=clean_environment(python3, **VARIABLES),
        capture_output=True,
        encoding="utf-8",
    )

    assert done.returncode == 0, done.stdout + done.stderr
    result = valid_result(checkout)
    assert 0 < result["score"] < result["max-score"] == 107
    body = (checkout / "release-body.md").read_text("utf-8")
    assert f"{result['score']}/107" in body
    assert "::notice::100" in done.stdout
    assert commands(done.stdout + done.stderr) == []
    assert "424242" not in body + done.stdout + (checkout / "grade-report.html").read_text("utf-8")


def test_a_failed_install_replaces_the_students_files_with_no_grade(tmp_path, monkeypatch):
    def fail(home):
        seen_by_a_kill.append(valid_result(checkout)["max-score"])
        raise GraderError("The package index is down.")

    seen_by_a_kill = []
    checkout = hand_in(tmp_path / "checkout", {"result.json/a": "", "grade-report.html": "100"})
    (checkout / "release-body.md").symlink_to(tmp_path / "elsewhere")
    monkeypatch.chdir(checkout)
    monkeypatch.setattr(launch, "install_bundle", fail)
    for name, value in VARIABLES.items():
        monkeypatch.setenv(name, value)

    assert classroom50.main() == 3

    assert [*seen_by_a_kill, valid_result(checkout)["max-score"]] == [0, 0]
    body = (checkout / "release-body.md").read_text("utf-8")
    assert "No grade" in body
    assert "The package index is down." in body
    assert not (tmp_path / "elsewhere").exists()
    assert not (checkout / "grade-report.html").exists()
