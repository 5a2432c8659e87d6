"""Compiled Java as the subject of the replay, in a JVM inside this process."""

import base64
import ctypes
import importlib
import json
import os
import sys
import time
from abc import abstractmethod
from collections.abc import Callable, MutableSequence
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from grader.contract.names import Fields
from grader.languages.java.objects import Bridge, Thrown, exception_for
from grader.languages.java.text import located
from grader.sandbox import wire
from grader.sandbox.child.subject import NotLoaded, Reader, Subject
from grader.sandbox.child.values import Endless

# These are opened for putting static fields back between tests.
_OPENED = ("lang", "util", "util.concurrent", "util.concurrent.atomic")
_OPTIONS = (
    *("-Xss2m", "-Xms16m", "-Xrs", "-XX:-UseDynamicNumberOfCompilerThreads"),
    *("-Djava.io.tmpdir=.", "-Djava.awt.headless=true", "-Duser.language=en", "-Duser.country=US"),
    *(f"--add-opens=java.base/java.{package}=ALL-UNNAMED" for package in _OPENED),
    "-XX:-OmitStackTraceInFastThrow",  # Else an exception that is thrown often loses its line.
    "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0",  # A parallel stream starts none.
)
_M_ARENA_MAX = -8
_THREAD_WAITS = 100  # Of 5 ms each. A thread that was told to end needs a moment more.
_KINDS = {
    "ConcurrentModificationException": "iterated",
    "NullPointerException": "none",
    "StackOverflowError": "recursion",
}


class JavaSubject(Subject):
    """The build is a `program.Program` as plain data. The kind adds its reader."""

    def __init__(self, settings: wire.Settings, progress: MutableSequence[int]) -> None:
        self.settings, self._progress = settings, progress
        self._program = program = settings["extra"]["build"]
        self._targets, self._errors = program["targets"], program["compiled"]["errors"]
        self._place = partial(located, program["files"])
        self._operation_at = cache(self._find_operation)
        self.virtual_machine(settings)()
        jpype: Any = sys.modules["jpype"]
        self._bridge = Bridge(jpype, self._await_threads)
        self._probe, java = jpype.JClass("graphgrader.Probe"), self._bridge.java
        jars = {
            f"given-{os.getpid()}-{n}.jar": jar for n, jar in enumerate(program["jars"].values())
        }
        for name, content in jars.items():
            Path(name).write_bytes(base64.b64decode(content))
        self._load = partial(self._bridge.load, list(jars), program["graph"])
        self._load(program["compiled"]["classes"])
        if java.hasThreads():
            raise NotLoaded("loading the classes leaves a thread running", settings["main"], 0, "")
        graph = self._bridge.proxy_class(java.graphClass) if program["graph"] else None
        calls = {op: self._function(t) for op, t in self._targets.items() if not t["bound"]["flaw"]}
        listings = {text: calls.pop(text) for text in calls.keys() - settings["operations"].keys()}
        self.binding = SimpleNamespace(calls=calls, graph_class=graph, listings=listings)
        self.fields = Fields(settings["records"], settings["aliases"])
        self.reader = self.make_reader()

    @classmethod
    def virtual_machine(cls, settings: wire.Settings) -> Callable[[], int]:
        jvm, heap = settings["extra"]["build"]["jvm"], settings["memory_mb"] // 2
        if "jpype" not in sys.modules:
            # JPype would take a tenth of a second to import NumPy.
            hidden = {} if "numpy" in sys.modules else {"numpy": None}
            sys.modules.update(hidden)  # type: ignore[arg-type]
            sys.path.append(jvm["packages"])
            importlib.import_module("jpype")
            sys.path.pop()
            for name in hidden:
                del sys.modules[name]
        jpype: Any = sys.modules["jpype"]

        def start() -> int:
            if not jpype.isJVMStarted():
                if sys.platform == "linux":  # Each arena counts against the memory limit.
                    getattr(ctypes.CDLL(None), "mallopt", max)(_M_ARENA_MAX, 1)
                options = [*jvm["options"], *_OPTIONS, f"-Xmx{heap}m"]
                place = {"jvmpath": jvm["library"], "classpath": [jvm["tools"]]}
                jpype.startJVM(*options, **place, convertStrings=True, interrupt=False)
            return heap

        return start

    @abstractmethod
    def make_reader(self) -> Reader: ...

    def outline(self) -> dict[str, Any]:
        errors = [(*self._place(place), message) for place, message, _ in self._errors]
        return {
            "operations": {op: target["bound"] for op, target in self._targets.items()},
            "names": self._program["names"],
            "graph_class": self._program["graph_type"].partition("<")[0],
            "fields": self.fields.spelling,
            "warnings": [f"{file}:{n} does not compile: {why}" for file, n, why in errors if file],
        }

    def begin(self, mode: str) -> None:
        self._bridge.begin()

    def is_as_loaded(self) -> bool:
        return True

    def limit_lines(self, most: int) -> None:
        """What is counted are the entries into methods and the rounds of loops."""
        super().limit_lines(most)
        self._probe.limit = most

    def patch(self, patch: str | int) -> Callable[[], None]:
        """It is other classes as JSON, or a value for `Probe.lenient`."""
        if isinstance(patch, str):
            self._load(json.loads(patch))
            return partial(self._load, self._program["compiled"]["classes"])
        self._probe.lenient = patch
        return partial(setattr, self._probe, "lenient", 0)

    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        self._bridge.java.watch(True)
        try:
            return call()
        finally:
            stacks = json.loads(self._bridge.java.watch(False))
            if self._targets[op]["error"] is not None:
                stacks.append([self._errors[self._targets[op]["error"]][0]])
            ran = [(s[0], next(filter(None, map(self._operation_at, s)), op)) for s in stacks]
            graded = {name for name, each in self.settings["operations"].items() if each["graded"]}
            lines = [(*self._place(at), name if name in graded else op) for at, name in ran]
            callees = [name for name in dict.fromkeys(name for _, name in ran) if name != op]
            lines = [line for line in lines if line[0]]
            seen.update(callees=callees, lines=lines, line_count=len(lines))

    def accident(self, error: BaseException) -> dict[str, Any]:
        thrown: Thrown | None = getattr(error, "thrown", None)
        if not thrown:
            kind = "endless" if isinstance(error, Endless) else "raised"
            return {"kind": kind, "text": f"{type(error).__name__}: {error}"}
        name, places = thrown.names[0], thrown.places
        kind, text = _KINDS.get(name, "raised"), f"{name}: {thrown.message}".removesuffix(": ")
        if name == "Stop":
            kind, text, name = thrown.message, "", ""
        if thrown.error >= 0:
            place, text, _ = self._errors[thrown.error]
            places = [place]
        if kind == "recursion":  # Where the stack ends is chance. The cycle's first line is not.
            places = sorted(place for place in set(places) if places.count(place) > 2)
        own = (at for at in map(self._place, places) if at[0] not in ("", *self.settings["given"]))
        file, line = next(own, ("", 0))
        return {"kind": kind, "text": text, "file": file, "line": line, "error": name}

    def _function(self, target: dict[str, Any]) -> Callable[..., Any]:
        bridge = self._bridge
        if target["error"] is not None:
            return partial(_throw, Thrown(["Stop"], "uncompiled", [], target["error"]))
        if target["owner"]:
            owner = bridge.proxy_class(bridge.java.loader.loadClass(target["owner"]))
            return partial(bridge.call, target["member"], owner)
        return partial(bridge.call, target["member"])

    def _find_operation(self, place: int) -> str:
        """Return the one whose methods hold the place. The constructor counts as none."""
        for op, target in list(self._targets.items())[1:]:
            if any(first <= place <= last for *_, first, _, last in target["methods"]):
                return str(op)
        return ""

    def _await_threads(self) -> None:
        for _ in range(_THREAD_WAITS):
            self._progress[wire.BEAT] += 1  # This wait is no hang.
            time.sleep(0.005)
            if not self._bridge.java.hasThreads():
                return
        os._exit(wire.THREAD_LEFT)


def _throw(thrown: Thrown, *_: object) -> None:
    raise exception_for(thrown)
