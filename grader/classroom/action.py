"""What action.yml runs."""

import sys

from grader.course.platforms.action import main

if __name__ == "__main__":
    sys.exit(main())
