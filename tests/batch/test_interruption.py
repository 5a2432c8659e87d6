import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.batch.classes import QUICK, RIGHT, batch, full_marks, grades
from tests.command import hand_in

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

# Bob's demo code keeps a worker and its child busy while the test acts.
CLASS = {"ada/essay.pdf": "", "bob/multilist.py": f"{RIGHT}while True: pass\n"}


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def running(tmp_path):
    """A batch that has finished ada and is running bob's code."""
    folder, out = hand_in(tmp_path / "class", CLASS), tmp_path / "out"
    (tmp_path / "scratch").mkdir()
    parent = psutil.Popen(
        [sys.executable, "-m", "grader", "batch", folder, "--out", out, "--jobs", "1", *QUICK],
        env={**os.environ, "TMPDIR": str(tmp_path / "scratch")},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    with parent:
        eventually((out / "ada/stamp.json").exists)
        eventually(lambda: len(parent.children(recursive=True)) > 1)
        yield parent
        if parent.poll() is None:
            parent.kill()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_stopped_batch_leaves_nothing_behind_and_a_second_run_finishes(tmp_path, running, name):
    family = running.children(recursive=True)
    os.killpg(running.pid, getattr(signal, name))
    assert b"Traceback" not in running.communicate()[1]
    assert running.returncode == (-9 if name == "SIGKILL" else 130)
    eventually(lambda: not any(map(is_running, family)))
    assert not list((tmp_path / "scratch").iterdir())
    if name == "SIGKILL":
        assert "1 graded, 1 unchanged" in batch(tmp_path / "class", tmp_path / "out", *QUICK)
        assert full_marks(tmp_path / "out") == {"ada": False, "bob": True}


def test_a_student_whose_worker_dies_is_graded_by_another(tmp_path, running):
    worker, *children = running.children(recursive=True)
    worker.kill()
    running.communicate()
    assert running.returncode == 0
    assert full_marks(tmp_path / "out") == {"ada": False, "bob": True}
    eventually(lambda: not any(map(is_running, children)))


def test_a_student_whose_workers_keep_dying_has_no_grade(tmp_path, running):
    (first,) = running.children()
    first.kill()
    (second,) = eventually(lambda: [child for child in running.children() if child != first])
    second.kill()
    running.communicate()
    bob = grades(tmp_path / "out")["bob"]
    assert (running.returncode, bob["score"]) == (3, "")
    assert "killed by signal 9" in bob["note"]
