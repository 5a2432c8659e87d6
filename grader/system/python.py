"""Python processes for trusted work: an instructor's solution, Hypothesis, a batch's grading.

A student's code never runs in one. It runs in `grader.sandbox`, which inherits none of the pipes
here, so both ends of these are the grader and may use pickle.
"""

import _thread
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
import weakref
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any

from grader.system.lifetime import Owned, scratch_folder, started, stoppable

# The path is set before any import, or a student's random.py in the working folder would be found.
_SERVE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_SECONDS_TO_CLEAN_UP = 3
_SECONDS_TO_END = 5


def start_worker(
    folder: str | None, hash_seed: int = 0, stderr: IO[bytes] | int | None = None
) -> Owned[subprocess.Popen[bytes]]:
    """Start a process that runs `serve`, with pipes to its input and output.

    Given a `folder`, it is isolated: it lives there, and has neither this user's variables nor
    the working directory, which may be a student's. With None it inherits both.
    """
    path, flags, environment = sys.path, [], None
    if folder:
        path = [entry for entry in path if os.path.abspath(entry) != os.getcwd()]
        path.append(str(Path(__file__).parents[2]))
        flags = ["-s", "-X", "utf8"]
        kept = {k: v for k, v in os.environ.items() if k == "SYSTEMROOT" or "LIBRARY_PATH" in k}
        environment = kept | {"HOME": folder, "PYTHONHASHSEED": str(hash_seed)}
    return started(
        [sys.executable, *flags, "-c", _SERVE, *path],
        cwd=folder,
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
    )


class Died(Exception):
    """A worker ended without an answer. `log` is the standard error of an isolated one."""

    def __init__(self, status: int, log: str) -> None:
        super().__init__(f"killed by signal {-status}" if status < 0 else f"exit status {status}")
        self.status, self.log = status, log


class Worker:
    """Calls one function in a process of its own, which ends when this one does.

    The process starts at the first call, and again at the first after a death. `function` is
    pickled for it once, so a callable object keeps its state between calls. One thread at a time
    may call, and another may `dismiss` meanwhile.
    """

    def __init__(self, function: Callable[..., Any], isolated: bool, hash_seed: int = 0) -> None:
        self._function, self._isolated, self._hash_seed = function, isolated, hash_seed
        self._process: subprocess.Popen[bytes] | None = None
        self._log: Path | None = None
        self.dismissed = False
        self._lock = threading.Lock()
        self._owned = ExitStack()
        weakref.finalize(self, self._owned.close)

    def call(self, *arguments: object) -> Any:
        """Return the function's result, or raise `Died`."""
        with self._lock:
            if self.dismissed:
                raise Died(0, "")
            orders = [arguments] if self._process else [self._function, arguments]
            process = self._process = self._process or self._start()
            assert process.stdin and process.stdout
            with suppress(OSError):  # It has died, which reading its answer shows.
                process.stdin.write(b"".join(map(pickle.dumps, orders)))
                process.stdin.flush()
        try:
            return pickle.load(process.stdout)
        except (EOFError, pickle.UnpicklingError):
            _await_end(process)
        log = self._log.read_text(errors="replace") if self._log else ""
        self.close()
        raise Died(process.returncode, log)

    def dismiss(self) -> None:
        """Ask the process to unwind, and start no other."""
        with self._lock:
            self.dismissed = True
            self._close_input()

    def close(self) -> None:
        """End the process and whatever it left running."""
        with self._lock:
            self._close_input()
            process, self._process = self._process, None
        if process and not self._isolated:  # An isolated one has nothing outside its folder.
            _await_end(process)
        self._owned.close()

    def _start(self) -> subprocess.Popen[bytes]:
        if not self._isolated:
            return self._owned.enter_context(start_worker(None))
        folder = self._owned.enter_context(scratch_folder())
        self._log = Path(folder, "errors")
        with self._log.open("wb") as log:
            return self._owned.enter_context(start_worker(folder, self._hash_seed, log))

    def _close_input(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()


def _await_end(process: subprocess.Popen[bytes]) -> None:
    with suppress(subprocess.TimeoutExpired):
        process.wait(_SECONDS_TO_END)


def serve() -> None:
    """Be a worker's process: read the function, then answer calls until the input closes."""
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    calls: queue.SimpleQueue[tuple[Any, ...] | None] = queue.SimpleQueue()
    try:
        with suppress(KeyboardInterrupt, EOFError, BrokenPipeError), stoppable(), answers:
            function = pickle.load(orders)
            threading.Thread(target=_listen, args=(orders, calls), daemon=True).start()
            while (arguments := calls.get()) is not None:
                answers.write(pickle.dumps(function(*arguments)))
                answers.flush()
    except Exception:
        traceback.print_exc(file=sys.__stderr__)  # The function may have replaced sys.stderr.
        sys.exit(1)


def _listen(orders: IO[bytes], calls: queue.SimpleQueue[tuple[Any, ...] | None]) -> None:
    """Pass on the calls. The input closes however the parent ends, and the work then unwinds."""
    try:
        while True:
            calls.put(pickle.load(orders))
    except (EOFError, OSError, pickle.UnpicklingError):
        pass
    except Exception:
        traceback.print_exc(file=sys.__stderr__)
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
    else:
        _thread.interrupt_main(signal.SIGTERM)
    calls.put(None)
    time.sleep(_SECONDS_TO_CLEAN_UP)
    os._exit(1)
