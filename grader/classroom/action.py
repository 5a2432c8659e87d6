"""What action.yml runs."""

import os
import sys
import tempfile
from pathlib import Path

from grader.course.platforms import hosts, launch


def main() -> int:
    try:
        # A new folder outside the checkout: nothing that a student committed can lie in it.
        home = Path(tempfile.mkdtemp(prefix="graph-grader-", dir=os.environ["RUNNER_TEMP"]))
        launch.install(home, [str(launch.ROOT), *hosts.action_input("packages").split()])
        workspace = Path(os.environ["GITHUB_WORKSPACE"])
        launch.adopt_plans(
            home, workspace / launch.PLANS_FOLDER, hosts.action_input("plans").split()
        )
        return 1 if launch.mark(home, "action", workspace) == launch.UNDER else 0
    except Exception as error:
        reason = launch.explain(error)
        # With a maximum of 0, Classroom's reporter records no points.
        test = hosts.reporter_test("grading", False, 0) | {
            "status": "error",
            "message": hosts.NO_GRADE,
        }
        result = hosts.reporter_result("error", 0, [test])
        hosts.write_for_action({"result": result}, hosts.no_grade_page(reason))
        hosts.log_no_grade(reason)
        return 3


if __name__ == "__main__":
    sys.exit(main())
