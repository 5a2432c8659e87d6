"""What a student is handed: a module of stubs, a handout and a test file."""

from grader.course.starter.assignment_file import assignment_yaml
from grader.course.starter.contents import LANGUAGES, starter_files
from grader.course.starter.writing import write_new

__all__ = ["LANGUAGES", "assignment_yaml", "starter_files", "write_new"]
