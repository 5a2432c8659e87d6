"""Compiled Java as the subject of the replay, in a JVM inside this process."""

import binascii
import ctypes
import importlib
import json
import os
import sys
import time
from abc import abstractmethod
from collections.abc import Callable, MutableSequence
from functools import partial
from types import SimpleNamespace
from typing import Any

from grader.contract.names import Fields
from grader.languages.java.objects import Bridge, Thrown, exception_for
from grader.sandbox import wire
from grader.sandbox.child.subject import NotLoaded, Reader, Subject
from grader.sandbox.child.values import Endless

_LINES = 1_000_000
_OPTIONS = (
    "-Xss2m",
    "-Xms16m",
    "-XX:CompressedClassSpaceSize=64m",
    "-XX:ReservedCodeCacheSize=32m",
    "-XX:-UseDynamicNumberOfCompilerThreads",
    "-XX:-OmitStackTraceInFastThrow",  # Else an exception that is thrown often loses its line.
    "-Xrs",
    "-Djava.io.tmpdir=.",
    "-Djava.awt.headless=true",
    "-Duser.language=en",
    "-Duser.country=US",
    "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0",  # A parallel stream starts none.
    # For putting static fields back between tests.
    *(
        f"--add-opens=java.base/java.{package}=ALL-UNNAMED"
        for package in ("lang", "util", "util.concurrent", "util.concurrent.atomic")
    ),
)
_M_ARENA_MAX = -8
_THREAD_WAITS = 100  # Of 5 ms each. A thread that was told to end needs a moment more.
_KINDS = {
    "ConcurrentModificationException": "iterated",
    "NullPointerException": "none",
    "StackOverflowError": "recursion",
}


class JavaSubject(Subject):
    """The build is a `compiling.Program` as plain data. The kind adds its reader."""

    def __init__(self, settings: wire.Settings, progress: MutableSequence[int]) -> None:
        self.settings, self._progress = settings, progress
        self._program = program = settings["extra"]["build"]
        self._paths, self._errors = list(program["files"]), program["compiled"]["errors"]
        self.virtual_machine(settings)()
        self._bridge = Bridge(sys.modules["jpype"], self._await_threads)
        java, classes = self._bridge.java, program["compiled"]["classes"]
        jars = [f"given-{os.getpid()}-{number}.jar" for number in range(len(program["jars"]))]
        for name, content in zip(jars, program["jars"].values(), strict=True):
            with open(name, "wb") as jar:
                jar.write(binascii.a2b_base64(content))
        self._jars = jars
        self._load(classes)
        if java.hasThreads():
            raise NotLoaded("loading the classes leaves a thread running", self._paths[0], 0, "")
        targets = program["targets"]
        for number, target in enumerate(targets.values()):
            for method in target["methods"] if number else ():
                java.addOperation(method["first"], method["last"], number)
        graph = program["graph"] and self._bridge.python_class(java.classNumber(program["graph"]))
        calls = {op: self._function(t) for op, t in targets.items() if not t["bound"]["flaw"]}
        listings = {text: calls.pop(text) for text in calls.keys() - settings["operations"].keys()}
        self.binding = SimpleNamespace(calls=calls, graph_class=graph or None, listings=listings)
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
        program, unknown = self._program, "imports what is not there; your own javac needs it gone"
        warnings = [(place, f"does not compile: {message}") for place, message in self._errors]
        warnings += [(place, unknown) for place in program["compiled"]["imports"]]
        return {
            "operations": {op: target["bound"] for op, target in program["targets"].items()},
            "names": program["names"],
            "graph_class": program["graph_type"].partition("<")[0],
            "fields": self.fields.spelling,
            "warnings": [
                "{}:{} {}".format(*self._place(place), words)
                for place, words in warnings
                if self._place(place)[0]
            ],
        }

    def begin(self, mode: str) -> None:
        self._bridge.begin()

    def is_as_loaded(self) -> bool:
        return True

    def limit_lines(self, most: int) -> None:
        """What is counted are the entries into methods and the rounds of loops."""
        super().limit_lines(most)
        self._bridge.java.limit(most)

    def patch(self, patch: Any) -> Callable[[], None]:
        """It is other classes as JSON, or a place at which `==` is to act as `equals`."""
        if isinstance(patch, str):
            self._load(json.loads(patch))
            return partial(self._load, self._program["compiled"]["classes"])
        self._bridge.java.compareByEquals(patch, True)
        return partial(self._bridge.java.compareByEquals, patch, False)

    def watching(self, op: str, call: Callable[[], Any], seen: dict[str, Any]) -> Any:
        targets, graded = self._program["targets"], self.settings["operations"]
        self._bridge.java.watch()
        try:
            return call()
        finally:
            ops = [*targets, op]  # The number -1 stands for the operation that was called.
            ran = [(place, ops[at]) for place, at in json.loads(self._bridge.java.stopWatching())]
            if targets[op]["error"] is not None:
                ran.append((targets[op]["methods"][0]["place"], op))
            owners = {n: n if n in graded and graded[n]["graded"] else op for n in ops}
            lines = [(*self._place(place), owners[name]) for place, name in ran]
            callees = [name for name in dict.fromkeys(n for _, n in ran) if name != op]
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
            place, text = self._errors[thrown.error]
            places = [place]
        if kind == "recursion":  # Where the stack ends is chance. The cycle's first line is not.
            places = sorted(place for place in set(places) if places.count(place) > 2)
        file, line = next(filter(lambda at: at[0], map(self._own_place, places)), ("", 0))
        return {"kind": kind, "text": text, "file": file, "line": line, "error": name}

    def _load(self, classes: dict[str, str]) -> None:
        seed, graph = 7919 * int(os.environ.get("PYTHONHASHSEED", "0")), self._program["graph"]
        self._bridge.java.load(list(classes), list(classes.values()), self._jars, graph, seed)

    def _function(self, target: dict[str, Any]) -> Callable[..., Any]:
        bridge = self._bridge
        if target["error"] is not None:
            return partial(_throw, Thrown(["Stop"], "uncompiled", [], target["error"]))
        if target["owner"]:
            return partial(bridge.call, bridge.java.classNumber(target["owner"]), target["member"])
        return bridge.method(target["member"])

    def _await_threads(self) -> None:
        for _ in range(_THREAD_WAITS):
            self._progress[wire.BEAT] += 1  # This wait is no hang.
            time.sleep(0.005)
            if not self._bridge.java.hasThreads():
                return
        os._exit(wire.THREAD_LEFT)

    def _place(self, place: int) -> tuple[str, int]:
        file, line = divmod(place, _LINES)
        return (self._paths[file], line) if file < len(self._paths) else ("", 0)

    def _own_place(self, place: int) -> tuple[str, int]:
        file, line = self._place(place)
        return ("", 0) if file in self.settings["given"] else (file, line)


def _throw(thrown: Thrown, *_: object) -> None:
    raise exception_for(thrown)
