"""The builder's life: give up its rights, say which, read the submission, answer once.

It is confined since a compiler reads the student's text. None of the student's code runs here.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

from grader.sandbox.child.confine import confine
from grader.sandbox.child.subject import NotLoaded


class BrokenToolchain(Exception):
    """The compiler fails on the grader's own code."""


def serve(build: Callable[[Any], dict[str, Any]], socket_pairs: bool = False) -> None:
    """Answer one job by `build`, which raises NotLoaded for a fault of the student's."""
    limits = json.loads(sys.stdin.readline())
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (limits["seconds"], limits["seconds"] + 1))
    held = [] if limits["plain"] else confine(limits, processes=True, socket_pairs=socket_pairs)
    print(json.dumps(held), flush=True)
    answer: dict[str, Any]
    try:
        answer = {"build": build(json.loads(sys.stdin.readline()))}
    except NotLoaded as reason:
        answer = {"unloadable": reason.args}
    except (BrokenToolchain, OSError) as error:
        answer = {"broken": str(error)}
    print(json.dumps(answer), flush=True)
