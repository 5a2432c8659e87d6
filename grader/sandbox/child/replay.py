"""Answering one request: make the calls, and read the result and the state after each."""

import _thread
import errno
import json
import os
import sys
import time
from collections.abc import MutableSequence
from functools import partial
from typing import Any

from grader.contract.names import Problem
from grader.sandbox import wire
from grader.sandbox.child.errors import raise_if_ours
from grader.sandbox.child.subject import Encoder, Subject
from grader.sandbox.child.unchanged import Snapshot, reachable
from grader.sandbox.child.values import Endless, dumps, plain

# A snapshot costs about two readings of the state, so it pays only over a run of queries.
_RUN_OF_QUERIES = 4
_WIDEST_SNAPSHOT = 1000  # It also covers a matrix's spare cells, which a reading skips.

_FILE_LIMITS = (errno.EFBIG, errno.EMFILE)
_decode = json.JSONDecoder(
    object_hook=lambda value: tuple(value[wire.TUPLE]) if wire.TUPLE in value else value
).raw_decode


class Replay:
    """With `alone`, a thread that a call leaves running ends the process."""

    def __init__(
        self,
        subject: Subject,
        operations: dict[str, wire.Signature],
        progress: MutableSequence[int],
        alone: bool = False,
    ) -> None:
        self._subject, self._reader, self._progress = subject, subject.reader, progress
        encoders: dict[str, Encoder] = {
            **dict.fromkeys(("nothing", "graph"), lambda graph, value, args: None),
            **self._reader.encoders(),
        }
        self._encoders, self._operations = encoders, operations
        self._table = self._bound()
        self._queries = {name for name, op in operations.items() if op["role"] == "query"}
        self._graphs: dict[int, Any] = {}
        self._last: tuple[str, list[Any], str] = ("", [], "")
        self._threads = _thread._count() if alone else sys.maxsize
        self._counting = False
        # The reference is replayed in the grader's own process, where Ctrl-C is the user's.
        self._not_the_subjects = (MemoryError,) if alone else (MemoryError, KeyboardInterrupt)
        self._alone = alone

    def remedy(self, remedies: dict[str, Any]) -> None:
        self._subject.remedy(**remedies)
        self._table, self._last = self._bound(), ("", [], "")

    def _bound(self) -> dict[str, tuple[Any, int, str, Encoder | None]]:
        calls, encoders = self._subject.calls, self._encoders
        return {
            name: (calls.get(name), op["handles"], op["makes"], encoders.get(op["returns"]))
            for name, op in self._operations.items()
        }

    def answer(self, request: str) -> str:
        mode, set_up, steps = request.split("\t")
        mode, _, most_lines = mode.partition(wire.BOUNDED)
        self._reader.forget()
        self._reader.blind, self._reader.watched = wire.BLIND in mode, wire.WATCH in mode
        self._graphs, self._counting = {}, wire.LEDGER in mode
        self._subject.begin(mode)
        parts: list[str] = []
        seen: list[dict[str, Any]] = []
        try:
            if most_lines:
                self._subject.limit_lines(int(most_lines))
            state = self._set_up(mode, set_up)
            parts.append(state)
            self._steps(mode, _decode(steps)[0], state, parts, seen)
        except self._not_the_subjects:
            raise
        except BaseException as error:
            raise_if_ours(error)
            if self._alone and isinstance(error, OSError) and error.errno in _FILE_LIMITS:
                os._exit(wire.OUT_OF_FILES)
            stop_if_threads(self._threads, self._progress)
            del parts[len(parts) - (len(parts) % 2 == 0) :]
            parts.append(dumps({"!": self._subject.accident(error)}))
        if most_lines:
            self._subject.limit_lines(0)
        if wire.WATCH in mode:
            parts.append(dumps({"seen": seen, "outline": self._subject.outline()}))
        return "\t".join(parts)

    def _set_up(self, mode: str, text: str) -> str:
        """Make the calls and return the state, which is read once for cases that share them."""
        name = f"{mode}\t{text}"
        known = name == self._last[0]
        calls = self._last[1] if known else _decode(text)[0]
        progress = self._progress
        for index, step in enumerate(calls):
            progress[wire.CALL] = index
            if step[5]:
                self._refusal(step, step[5])
            else:
                self._call(step)
        if self._counting:
            self._memory_faults()
        if not known:
            self._last = (name, calls, self._state())
        return self._last[2]

    def _steps(
        self, mode: str, steps: list[Any], state: str, parts: list[str], seen: list[dict[str, Any]]
    ) -> None:
        progress, first = self._progress, len(self._last[1])
        watched, threads = wire.WATCH in mode, self._threads
        runs = self._runs(steps) if len(steps) > _RUN_OF_QUERIES and not watched else {}
        snapshot, until, results = None, 0, self._reader.results
        results.clear()
        for index, step in enumerate(steps):
            progress[wire.CALL] = first + index
            if results and step[0] not in self._queries:
                results.clear()
            if index in runs:
                objects = reachable(self._graphs.values(), _WIDEST_SNAPSHOT)
                snapshot, until = Snapshot(objects) if objects else None, runs[index]
            if watched:
                seen.append({})
                self._reader.notes = {}
                call = partial(self._result, step)
                parts.append(self._subject.watching(step[0], call, seen[-1]))
            else:
                parts.append(self._result(step))
            if _thread._count() > threads:
                stop_if_threads(threads, progress)
            if index < until and snapshot and snapshot.holds():
                parts.append("")
                continue
            before, state, snapshot = state, self._state(), None
            parts.append("" if state == before else state)
            if watched:
                seen[-1].update(self._reader.notes)

    def _runs(self, steps: list[Any]) -> dict[int, int]:
        """Return the first and last index of each run of queries. The last is read in full."""
        runs, start = {}, 0
        for index, step in enumerate([*steps, [""]]):
            if step[0] not in self._queries:
                if index - start >= _RUN_OF_QUERIES:
                    runs[start] = index - 1
                start = index + 1
        return runs

    def _call(self, step: list[Any]) -> Any:
        op, args, out, on, _, _ = step
        function, handles, makes, _ = self._table[op]
        if makes == "graph":
            self._graphs[on] = self._subject.create(function, args)
            return None
        graph, held = self._graphs[on], self._reader.held
        if not handles:
            value = function(graph, *args)
        elif len(args) == 1:
            value = function(graph, held[args[0]])
        elif len(args) == 2:
            value = function(graph, held[args[0]], held[args[1]] if handles == 2 else args[1])
        else:
            value = function(graph, held[args[0]], held[args[1]], args[2])
        if makes and out >= 0:
            self._reader.adopt(graph, value, out, makes)
        return value

    def _result(self, step: list[Any]) -> str:
        op, args, _, on, fail, raises = step
        if raises:
            return self._refusal(step, raises)
        value = self._subject.failing(fail, partial(self._call, step)) if fail else self._call(step)
        encode = self._table[op][3]
        try:
            value = encode(self._graphs[on], value, args) if encode else plain(value)
        except Problem as problem:
            value = {"?": f"a record, but {problem}"}
        except Exception as error:
            raise_if_ours(error, is_encoding=True)
            raise
        if self._counting and (faults := self._memory_faults()):
            value = {"memory": faults}
        if value is None:
            return "null"
        if type(value) is bool:
            return "true" if value else "false"
        return str(value) if type(value) is int and -9999 < value < 9999 else dumps(value)

    def _refusal(self, step: list[Any], raises: str) -> str:
        try:
            self._call(step)
        except Exception as error:
            # By name, since a course's own exception class is defined anew by each student.
            if all(kind.__name__ != raises for kind in type(error).__mro__):
                raise
            return '"raised"'
        return '{"?":"without raising"}' if self._subject.has_exceptions else '"raised"'

    def _memory_faults(self) -> list[list[str]]:
        try:
            return self._subject.memory_faults(list(self._graphs.values()))
        except Problem:
            return []  # The state will show it.

    def _state(self) -> str:
        if self._reader.blind:
            return "[]"
        try:
            return dumps([self._reader.state(graph) for graph in self._graphs.values()])
        except Problem as problem:
            return dumps(problem.state)
        except Endless:
            return dumps({"problem": "a collection in the graph never ends"})
        except MemoryError:
            raise
        except Exception as error:
            raise_if_ours(error)
            accident = self._subject.accident(error)
            return dumps({"problem": f"reading the fields raised {accident['text']}"})


def stop_if_threads(allowed: int, progress: MutableSequence[int]) -> None:
    """End the process if a thread is left. One that was joined may need a moment more."""
    for _ in range(20):
        if _thread._count() <= allowed:
            return
        progress[wire.BEAT] += 1  # This wait is no hang.
        time.sleep(0.005)
    os._exit(wire.THREAD_LEFT)
