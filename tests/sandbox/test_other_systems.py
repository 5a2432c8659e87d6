"""What Windows and macOS do otherwise, as far as any system can show it."""

import signal
import subprocess
import sys
from itertools import cycle, islice
from types import SimpleNamespace

import pytest

from grader.sandbox import clock
from grader.sandbox.clock import TICK, Lap, SleepDetector
from grader.sandbox.process import crash_of

WINDOWS_STEP = 1 / 64  # Windows counts processor time in these.


def charged(laps, seconds=10):
    """The share of the time on the wall that counts as the child's own."""
    detector = SleepDetector()
    return sum(map(detector.own_time, islice(cycle(laps), round(seconds / TICK)))) / seconds


@pytest.mark.parametrize("ran", [0, TICK / 500], ids=["blocked", "polling"])
def test_a_sleeper_runs_out_on_an_idle_and_on_a_busy_machine(ran):
    assert charged([Lap(TICK, ran, 4 * TICK)], seconds=0.2) == pytest.approx(1)
    assert charged([Lap(TICK, ran, 0)]) > 0.9


@pytest.mark.parametrize("rivals", [1, 7, 20])
def test_waiting_for_a_processor_is_not_charged(rivals):
    laps = [Lap(TICK, WINDOWS_STEP, 0), *[Lap(TICK, 0, 0)] * rivals]
    assert charged(laps) == pytest.approx(WINDOWS_STEP / TICK / len(laps), rel=0.05)


def test_a_real_sleeper_is_charged_though_its_status_tells_nothing(monkeypatch):
    now = iter(range(1000))
    monkeypatch.setattr(clock, "_STATUS_TELLS", False)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: next(now) * TICK))
    command = [sys.executable, "-S", "-c", "print(flush=True); input()"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as sleeper:
        sleeper.stdout.readline()
        own = clock.OwnTime(sleeper.pid)
        assert sum(own.lap() for _ in range(150)) > 75 * TICK
        sleeper.communicate(b"\n")


@pytest.mark.parametrize(
    ("status", "cause"),
    [
        (0, ""),
        (1, ""),
        (255, ""),
        (0xFFFFFFFF, ""),
        (0xC0000005, "Access violation"),
        (0xC00000FD, "Stack overflow"),
        (0x80000003, "Windows exception 0x80000003"),
        (-signal.SIGSEGV, signal.strsignal(signal.SIGSEGV)),
    ],
)
def test_a_crash_is_told_from_an_exit(status, cause):
    assert crash_of(status) == cause
