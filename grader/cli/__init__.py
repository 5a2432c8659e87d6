"""The `grade` command. Each subcommand is a module with a `command`, imported only if called."""

import atexit
import gc
import importlib
import sys
import traceback

import typer

from grader.errors import NO_GRADE, GraderError, UsageError
from grader.system.lifetime import stoppable

SUBCOMMANDS = ("init", "batch", "starter", "audit", "export", "list")
# Imports and plans make many objects and no garbage. Searching them takes a tenth of a short run.
_OBJECTS_PER_COLLECTION = 50_000


def main() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
    arguments = sys.argv[1:]
    name = arguments.pop(0) if arguments and arguments[0] in SUBCOMMANDS else ""
    try:
        with stoppable():
            app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
            app.command()(importlib.import_module(f"grader.cli.{name or 'grade'}").command)
            app(arguments, prog_name=f"grade {name}".strip())
    except UsageError as error:
        _stop(2, str(error))
    except GraderError as error:
        _stop(3, f"{error}\n{NO_GRADE}")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception:
        _stop(3, f"{traceback.format_exc()}{NO_GRADE}")


def _stop(status: int, message: str) -> None:
    print(f"grade: {message}", file=sys.stderr)
    sys.exit(status)
