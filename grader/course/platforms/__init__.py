"""Grading on GitHub Actions, Classroom 50 and Gradescope.

A platform's entry point (`action`, `classroom50`, `gradescope`) starts under whatever Python is
there, with nothing installed, and must leave a result even if installing or grading fails. So it
uses the standard library alone: `launch` makes a virtual environment and runs `marking` in it,
and `feedback` is what passes between the two. `export` writes what an instructor uploads.
"""
