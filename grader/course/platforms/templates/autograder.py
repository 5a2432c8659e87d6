"""Classroom 50's entry point. The grader and the assignment lie beside this file."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    from grader.classroom.classroom50 import main

    sys.exit(main())
