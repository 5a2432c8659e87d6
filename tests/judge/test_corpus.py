"""Each one-fault submission is blamed on its item, with a script and steps that show it."""

import subprocess
import sys

import pytest

from grader.api import grade
from tests.command import ACROSS, hand_in
from tests.corpus.faults import FAULTS
from tests.judge.shortest import droppable_calls, recording_evidence


def run_script(folder, name, module, script):
    hand_in(folder, {f"{name}.py": module, "check.py": script})
    return subprocess.run([sys.executable, "-SB", "check.py"], cwd=folder, capture_output=True)


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: f"{fault.representation}-{fault.name}")
@pytest.mark.sampled(37)
def test_one_fault_is_charged_once_and_shown(fault, tmp_path, monkeypatch):
    name = fault.representation
    shown = recording_evidence(monkeypatch)
    (result,) = grade(hand_in(tmp_path, {f"{name}.py": fault.text})).assignments

    (item,) = [item for item in result.items if item.failure and item.failure.steps]
    assert item.name == fault.item
    assert item.score < item.max_score
    assert item.failure.hint
    for other in result.items:
        if other is not item and other.name not in ACROSS and other.status != "passed":
            assert (other.status, other.caused_by) == ("blocked", [fault.item])

    assert run_script(tmp_path, name, fault.text, item.failure.script).returncode != 0
    mended = run_script(tmp_path, name, fault.right_text, item.failure.script)
    assert mended.returncode == 0, mended.stderr.decode()
    if fault.item not in ("cost", "representation"):
        assert droppable_calls(name, fault.text, shown[0]) == []


def test_the_corpus_covers_every_kind_of_item():
    assert len(FAULTS) >= 60
    assert {fault.item for fault in FAULTS} >= set(ACROSS)
