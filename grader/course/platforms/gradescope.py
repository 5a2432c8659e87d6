"""What setup.sh and run_autograder do on Gradescope, from /autograder/source."""

import json
import sys
import tempfile
from pathlib import Path

from grader.course.platforms import launch
from grader.course.platforms.feedback import NO_GRADE, Feedback, Job
from grader.system.files import write_whole


def setup(autograder: Path) -> None:
    home = autograder / "graph-grader"
    launch.install_bundle(home)
    launch.prepare(home, Job(str(launch.ROOT), launch.ASSIGNMENT_FILE))


def run(autograder: Path) -> None:
    """run_autograder has put `no_grade()` in place already, and it stays unless this finishes."""
    job = Job(str(launch.ROOT), launch.ASSIGNMENT_FILE, str(autograder / "submission"))
    with tempfile.TemporaryDirectory(prefix="graph-grader-") as reports:
        feedback = launch.grade(autograder / "graph-grader", job, Path(reports))
    write_whole(autograder / "results" / "results.json", graded(feedback))


def graded(feedback: Feedback) -> str:
    tests: list[object] = [
        {
            "name": row.name,
            "score": row.score,
            "max_score": row.max_score,
            "status": "passed" if row.passed else "failed",
            "output": row.text,
            "output_format": "text",
            "visibility": "visible",
        }
        for row in feedback.rows
    ]
    return _results(feedback.score, feedback.log, tests)


def no_grade() -> str:
    """The format demands a score, so the text and `extra_data` say that this 0 is none."""
    return _results(0, NO_GRADE, [])


def _results(score: int, output: str, tests: list[object]) -> str:
    results = {
        "score": score,
        "output": output,
        "output_format": "text",
        "extra_data": {"graded": bool(tests)},
        "tests": tests,
    }
    return json.dumps(results, indent=1) + "\n"


def main(stage: str) -> int:
    try:
        {"setup": setup, "run": run}[stage](launch.ROOT.parent)
    except Exception as error:
        # Gradescope shows this to the instructor alone.
        print(launch.explain(error), file=sys.stderr)
        return 3
    return 0
