"""The names by which workflows and exported scripts start the grader. They never change.

The work is done in `grader.course.platforms`.
"""
