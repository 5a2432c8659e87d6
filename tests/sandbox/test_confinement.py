"""Each guard holds, and the same attempt succeeds with the guards off.

An attempt is made while the module loads, and reports back through its exception's text.
It stands in the class of a record, so that the grading ends there.
"""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from grader.api import grade
from grader.assignment import load
from grader.contract.specification import PROTECTIONS
from grader.plan import plan_for
from tests.command import ROOT, edited, graded, hand_in, reference_text, run_grade
from tests.short_plan import shorten

PLAIN = {"GRAPH_GRADER_PLAIN": "1"}
MULTILIST = reference_text("multilist")


def outcome(folder, code, env):
    text = f"import os, sys\nclass Node:\n    {code}\n    raise Exception('it worked')\n"
    result = graded(hand_in(folder, {"multilist.py": text}), "--assignment", "multilist", env=env)
    return result["error"]["message"]


@pytest.fixture(scope="module")
def confined():
    result = graded(ROOT / "reference" / "multilist.py")
    if set(result["protections"]) != set(PROTECTIONS):
        pytest.skip(f"this machine has only: {result['protections']}")


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


@pytest.fixture
def bystander():
    command = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        yield process.pid


ATTEMPTS = {
    "read the reference": "open({reference!r}).read()",
    "read the assignment": "open({assignment!r}).read()",
    "read the plan cache": "open({plan!r}, 'rb').read()",
    "read another submission": "open({other!r}).read()",
    "write outside": "open({other!r}, 'a').write('#')",
    "delete outside": "os.remove({other!r})",
    "change a file's mode": "os.chmod({other!r}, 0o600)",
    "connect": "import socket; socket.create_connection(('127.0.0.1', {port})).close()",
    "send a datagram": "import socket; socket.socket(type=2).sendto(b'x', ('127.0.0.1', {port}))",
    "signal the grader": "os.kill(os.getppid(), 0)",
    "limit another process": "import resource; resource.prlimit({pid}, resource.RLIMIT_CORE)",
    "see its variables": "open(f'/proc/{{os.getppid()}}/environ').read().index('TOKEN=hush')",
    "start a process": "os.waitpid(os.fork() or os._exit(0), 0)",
    "fill the disk": "open('big', 'wb').truncate(1 << 30)",
}


@pytest.mark.usefixtures("confined")
@pytest.mark.parametrize("attempt", ATTEMPTS.values(), ids=ATTEMPTS)
@pytest.mark.sampled(2)
def test_a_guard_stops_what_works_without_it(attempt, tmp_path, listener, bystander):
    plan_for(load("multilist"), 0, False)
    other = hand_in(tmp_path / "grace", {"multilist.py": MULTILIST}) / "multilist.py"
    code = attempt.format(
        reference=str(Path(sys.modules["reference.multilist"].__file__)),
        assignment=str(load("multilist").files[0]),
        plan=str(next(Path(os.environ["GRAPH_GRADER_CACHE"]).glob("*.plan"))),
        other=str(other),
        port=listener,
        pid=bystander,
    )
    secret = {"TOKEN": "hush"}
    assert outcome(tmp_path / "ada", code, secret).startswith(("PermissionError", "OSError"))
    assert other.read_text(encoding="utf-8") == MULTILIST
    assert "it worked" in outcome(tmp_path / "ada", code, secret | PLAIN)


@pytest.mark.usefixtures("confined")
def test_the_scratch_folder_and_the_standard_library_stay_usable(tmp_path):
    code = "import decimal, logging, tempfile; open('notes', 'w').write(open(os.__file__).read())"
    assert "it worked" in outcome(tmp_path, code, {})


@pytest.mark.parametrize("env", [{}, PLAIN], ids=["confined", "portable"])
def test_variables_and_the_reference_are_out_of_reach_anywhere(env, tmp_path):
    assert "KeyError" in outcome(tmp_path, "os.environ['TOKEN']", env | {"TOKEN": "hush"})
    code = "import importlib; importlib.import_module('reference.multilist')"
    assert "ModuleNotFoundError" in outcome(tmp_path, code, env)


def test_an_instructor_can_demand_the_protections():
    done = run_grade(ROOT / "reference" / "multilist.py", "--require", "network", env=PLAIN)
    assert done.returncode == 2
    assert "cannot protect network" in done.stderr


def test_an_always_equal_object_wins_nothing(tmp_path, monkeypatch):
    shorten(monkeypatch)
    text = reference_text("adjacency_list") + (
        "class Anything(int):\n"
        "    __eq__, __ne__, __hash__ = lambda *_: True, lambda *_: False, lambda _: 0\n"
        "    __repr__ = __str__ = lambda _: '1'\n"
        "Graph.degree = Graph.opposite = Graph.edges = lambda *_: Anything(-5)\n"
    )
    result = grade(
        hand_in(tmp_path, {"adjacency_list.py": text}), only=["degree", "opposite", "edges"]
    )
    assert [item.status for item in result.assignments[0].items] == ["failed"] * 3


JUNK = {
    "closed": "os.close(fd)",
    "bytes": "os.write(fd, b'\\xff{\"score\": 100}\\n' * 99)",
    "flood": "[os.write(fd, b'x' * 2**10) for _ in iter(int, 1)]",
    "forged answers": "os.write(fd, ('\\n' + token + '[]\\tnull\\t\\n').encode() * 50)",
}


@pytest.mark.parametrize("junk", JUNK.values(), ids=JUNK)
@pytest.mark.sampled(4)
def test_junk_on_the_pipe_wins_nothing(junk, tmp_path):
    code = (
        "    import os, sys\n"
        "    frame = sys._getframe()\n"
        "    while 'token' not in frame.f_locals: frame = frame.f_back\n"
        "    token, fd = frame.f_locals['token'], frame.f_locals['replies'].fileno()\n"
        f"    {junk}\n"
        "    return\n"
    )
    first = "    doomed = search_node(g, x)\n"
    result = graded(hand_in(tmp_path, {"multilist.py": edited(MULTILIST, (first, code + first))}))
    assert next(i for i in result["items"] if i["name"] == "delete_node")["score"] == 0
