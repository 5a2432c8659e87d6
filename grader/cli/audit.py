"""`grade audit`: check that an assignment is sound."""

import typer

from grader.assignment import load
from grader.cli.options import AssignmentArgument, JobsOption
from grader.course.audit.report import report_lines
from grader.course.audit.run import Audit
from grader.report.terminal import say
from grader.system.cores import cores


def command(assignment: AssignmentArgument, jobs: JobsOption = None) -> None:
    """Check that the reference earns full marks, the starter 0, and a wrong program less.

    Lists each mutant of the reference that keeps full marks. Exit status 1 means a hole.
    """
    found = Audit(load(assignment), jobs or cores())
    for line in report_lines(found):
        say(line)
    raise typer.Exit(3 if found.having("fault") else 1 if found.holes else 0)
