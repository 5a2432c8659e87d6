"""What setup.sh and run_autograder run. The latter has put a result of no grade in place."""

import sys

from grader.course.platforms import launch

if __name__ == "__main__":
    autograder, is_set_up = launch.ROOT.parent, sys.argv[1] == "setup"
    try:
        if is_set_up:
            launch.install_bundle(autograder / "graph-grader")
        launch.mark(
            autograder / "graph-grader", "prepare" if is_set_up else "gradescope", autograder
        )
    except Exception as error:
        # Gradescope shows this to the instructor alone.
        print(launch.explain(error), file=sys.stderr)
        sys.exit(3)
