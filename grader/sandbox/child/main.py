"""The child's life: read the settings, give up its rights, load the submission, answer."""

import gc
import importlib
import json
import mmap
import os
import sys
import warnings
from contextlib import suppress
from time import monotonic
from typing import Any

from grader.sandbox import wire
from grader.sandbox.child.confine import confine
from grader.sandbox.child.errors import describe_bug
from grader.sandbox.child.replay import Replay
from grader.sandbox.child.subject import NotLoaded, subject_class
from grader.sandbox.child.values import dumps

_BUFFER_BYTES = 1 << 16
_SLOW_CASE = (
    0.01  # Seconds. Its answer is sent at once, so that it need not be redone after a death.
)
_GARBAGE = 20_000  # Each case leaves a few cycles, which are not worth collecting one by one.
_DEPTH = 4000  # A right solution may recurse once for each leader of the longest list.


def main() -> None:
    requests = open(os.dup(0), encoding="utf-8", newline="\n")  # noqa: SIM115
    replies = open(os.dup(1), "w", _BUFFER_BYTES, "ascii", newline="\n")  # noqa: SIM115
    settings = json.loads(requests.readline() or sys.exit())
    load = subject_class(settings["subject"])  # Once confined, it cannot read the grader's files.
    with open(settings["progress"], "r+b") as file:
        progress: Any = memoryview(mmap.mmap(file.fileno(), 0)).cast("I")
    token = settings["token"]

    def reply(text: str) -> None:
        replies.write(f"\n{token}{text}\n")
        replies.flush()

    meter: Any = load.meter(settings, progress) if settings["metered"] else None
    runtime = load.virtual_machine(settings)
    _import_allowed(settings)
    needs = {"runtime": runtime, "socket_pairs": bool(runtime)}
    reply(dumps([] if settings["plain"] else confine(settings, **needs)))
    _silence()
    sys.setrecursionlimit(_DEPTH)
    gc.set_threshold(_GARBAGE)
    gc.freeze()  # The collector, and the search for the student's classes, skip the grader's own.
    try:
        try:
            subject = load(settings, progress)
        except NotLoaded as reason:
            reply(dumps({"unloadable": reason.args}))
            return
        reply(dumps(subject.outline()))
        replay = Replay(subject, settings["operations"], progress, alone=True)
        serial = 0
        remedies: dict[str, Any] = {"patches": [], "stand_ins": []}
        for request in requests:
            if request[0] == wire.REMEDIES:
                remedies = json.loads(request[1:])
                replay.remedy(remedies)
                continue
            if request == "\n":
                replies.flush()
                continue
            serial, started = serial + 1, monotonic()
            progress[wire.LINE], progress[wire.SERIAL] = 0, serial
            if request[0] == wire.AS_LOADED:
                subject.begin("")
                text = dumps(subject.is_as_loaded())
            elif meter and request[0] == wire.METER:
                text = meter(request[1:], remedies)
            else:
                text = replay.answer(request)
            # This raises if the case has closed the pipe, which the buffer would hide till later.
            os.get_inheritable(replies.fileno())
            progress[wire.CALL] = 0
            replies.write(f"\n{token}{text}\n")
            if monotonic() - started > _SLOW_CASE:
                replies.flush()
    except MemoryError:
        os._exit(wire.OUT_OF_MEMORY)
    except OSError:
        os._exit(wire.PIPE_CLOSED)
    except Exception as error:
        reply(wire.BUG + describe_bug(error))
    finally:
        os._exit(0)  # Neither the student's threads nor exit handlers get a say.


def _import_allowed(settings: dict[str, Any]) -> None:
    """Import them before the limits, so that their size and start-up cost the student nothing."""
    sys.path[-1:] = settings["site"]
    for name in settings["imports"]:
        if any(name in text for text in settings["files"].values()):
            with suppress(ImportError):
                importlib.import_module(name)
    for name in [name for name in sys.modules if name.partition(".")[0] == "grader"]:
        del sys.modules[name]
    sys.modules.update(dict.fromkeys(("grader", "reference")))  # type: ignore[arg-type]


def _silence() -> None:
    warnings.simplefilter("ignore")
    sys.dont_write_bytecode = True
    if sys.platform == "win32":
        import msvcrt

        # Else a crash opens a dialog, and the child waits for a click.
        msvcrt.SetErrorMode(msvcrt.SEM_FAILCRITICALERRORS | msvcrt.SEM_NOGPFAULTERRORBOX)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.stdout = sys.stderr = open(nowhere, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    # Text is dropped before it is encoded, so a loop that prints is as quick to stop as another.
    vars(sys.stdout)["write"] = str.__len__
