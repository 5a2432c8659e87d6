"""What autograder.py imports."""

from grader.course.platforms.classroom50 import main

__all__ = ["main"]
