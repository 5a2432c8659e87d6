"""What setup.sh and run_autograder run."""

import sys

from grader.course.platforms.gradescope import main

if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
