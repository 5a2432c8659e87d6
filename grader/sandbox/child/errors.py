"""Telling a bug of the grader from an exception that the student's code or data causes."""

from types import FrameType, ModuleType

from grader.contract.names import MAY_FAIL


class GraderBug(Exception):
    """Every handler of a student's errors passes it on, and it becomes exit status 3."""


def raise_if_ours(error: BaseException, is_encoding: bool = False) -> None:
    """Raise GraderBug if the grader's own code raised the error, and no input explains it.

    A call or a reading of fields may fail on what the student stored. An encoder of results must
    cope with any value, so there more kinds of error are ours.
    """
    if isinstance(error, GraderBug):
        raise error
    frame = _innermost(error)
    if not (frame and _is_ours(frame.f_globals.get("__name__"))):
        return
    is_ours = isinstance(error, NameError)
    if isinstance(error, AttributeError):
        owner = error.obj if isinstance(error.obj, (ModuleType, type)) else type(error.obj)
        is_ours = _is_ours(getattr(owner, "__module__", owner.__name__))
    if is_encoding and frame.f_code not in MAY_FAIL:
        is_ours = is_ours or type(error) in (AttributeError, TypeError, KeyError, IndexError)
    if is_ours:
        raise GraderBug from error


def describe_bug(error: BaseException) -> str:
    """Return one line with the error and its place. A confined child cannot read the source."""
    cause = error.__cause__ if isinstance(error, GraderBug) and error.__cause__ else error
    frame = _innermost(cause)
    place = f"{frame.f_code.co_filename}, line {frame.f_lineno}" if frame else "an unknown place"
    return ascii(f"{type(cause).__name__}: {cause}, at {place}")[1:-1]


def _innermost(error: BaseException) -> FrameType | None:
    link = error.__traceback__
    while link and link.tb_next:
        link = link.tb_next
    return link.tb_frame if link else None


def _is_ours(module: object) -> bool:
    return str(module).startswith(("grader.", "stand-in"))
