"""Grading on GitHub Actions, Classroom 50 and Gradescope.

An entry point in `grader.classroom` has the standard library alone, and so do `launch` and `hosts`.
It installs the grader, runs `marking` with that, and says "no grade" if either fails.
"""
