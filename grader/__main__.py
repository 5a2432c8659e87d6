import os
import sys

if __name__ == "__main__":
    # `python -m` looks in the working folder first, where a student's json.py may lie.
    if sys.path[:1] == [os.getcwd()] and not sys.flags.isolated:
        sys.path.append(os.path.dirname(os.path.dirname(__file__)))
        del sys.path[0]

    from grader.cli import main

    main()
