"""What autograder.py does on Classroom 50, where it runs in the student's checkout."""

import json
import os
import shutil
import tempfile
import time
from pathlib import Path

from grader.course.platforms import launch, markdown, runner
from grader.course.platforms.feedback import HTML_FILE, Job, Row
from grader.system.files import write_whole

_REPORT_FILE = "grade-report.html"


def main() -> int:
    """A status other than 0 is how Classroom 50 learns that this was no grade."""
    job = Job(str(launch.ROOT), launch.ASSIGNMENT_FILE, str(Path.cwd()))
    try:
        # This stands if the run is killed, and not whatever the student committed.
        _publish([], markdown.no_grade("The grader was stopped."))
        _clear(Path(_REPORT_FILE))
        with tempfile.TemporaryDirectory(prefix="graph-grader-") as folder:
            home = Path(folder)
            launch.install_bundle(home)
            feedback = launch.grade(home, job, home / "reports")
            _replace(_REPORT_FILE, (home / "reports" / HTML_FILE).read_bytes())
    except Exception as error:
        reason = launch.explain(error)
        _publish([], markdown.no_grade(reason))
        runner.report_no_grade(reason)
        return 3
    _publish(feedback.rows, markdown.graded(feedback))
    runner.log(feedback.log)
    return 0


def _publish(rows: list[Row], body: str) -> None:
    variable = os.environ.get
    result = {
        "schema": "classroom50/result/v1",
        "classroom": variable("CLASSROOM", ""),
        "assignment": variable("ASSIGNMENT", ""),
        "assignment_type": variable("ASSIGNMENT_TYPE") or "individual",
        "owner": variable("OWNER") or variable("USERNAME", ""),
        "submission": variable("SUBMISSION_TAG", ""),
        "commit": variable("COMMIT_URL", ""),
        "release": variable("RELEASE_URL", ""),
        "review": variable("REVIEW_URL") or variable("COMMIT_URL", ""),
        "datetime": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime()),
        "score": sum(row.score for row in rows),
        "max-score": sum(row.max_score for row in rows),
        "tests": [
            {"test-name": r.name, "passed": r.passed, "score": r.score, "max-score": r.max_score}
            for r in rows
        ],
    }
    _replace("result.json", json.dumps(result, indent=1).encode())
    _replace("release-body.md", body.encode())


def _replace(name: str, content: bytes) -> None:
    _clear(Path(name))
    write_whole(Path(name), content)


def _clear(path: Path) -> None:
    """The student may have committed a report, a link or a folder under this name."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
