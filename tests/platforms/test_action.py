import json
import shutil
from pathlib import Path

import pytest
from junitparser import JUnitXml

from grader.classroom import action
from grader.course.platforms import launch, marking
from grader.result import Failure, Item
from tests.command import ROOT, hand_in
from tests.platforms.hosts import SHADOWS, Runner, commands, in_bash, reported
from tests.platforms.submissions import FAULT_LINE, FAULTY, RIGHT, RIGHT_IN_C
from tests.report.samples import failed, result_of

needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")


@pytest.fixture
def runner(tmp_path):
    return Runner(tmp_path)


@pytest.fixture
def run(runner, preinstalled, monkeypatch, capfd):
    """The action with its variables from action.yml, less the slow install."""

    def in_process(step, folder, variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return action.main(), "".join(capfd.readouterr())

    return lambda files, **inputs: runner.run(
        files, {name.replace("_", "-"): value for name, value in inputs.items()}, in_process
    )


def stored(done):
    return json.loads(Path(done.outputs["reports"], "result.json").read_bytes())


def assert_no_grade(done, cause):
    assert done.status == 3
    assert [name for name, value in done.outputs.items() if value] == ["result"]
    result = reported(done.outputs["result"])[0]
    assert (result["status"], result["max_score"]) == ("error", 0)
    assert "No grade" in done.summary
    ((_, _, message),) = commands(done.log)
    assert cause in message


@pytest.mark.install
@pytest.mark.skipif(not shutil.which("bash"), reason="the action's step runs in bash")
@pytest.mark.slow
def test_the_real_steps_grade_whatever_else_the_student_commits(runner, tmp_path):
    hand_in(tmp_path, {"precious": "kept"})
    (runner.workspace / "report.html").symlink_to(tmp_path / "precious")
    files = {
        **SHADOWS,
        "multilist.py": FAULTY,
        "result.json": '{"score": 100}',
        "multilist/assignment.yaml": "version: 1\nrepresentation: multilist\nrubric: {memory: 1}",
    }
    before = sorted(hand_in(runner.workspace, files).rglob("*"))

    done = runner.run({}, {"assignment": "multilist"}, in_bash)

    assert done.status == 0, done.log
    score = stored(done)["score"]
    assert 0 < score < 100
    assert (done.outputs["score"], done.outputs["max-score"]) == (str(score), "100")
    assert reported(done.outputs["result"])[1:] == (score, score)
    assert f"{score}/100" in done.summary
    assert JUnitXml.fromfile(f"{done.outputs['reports']}/junit.xml").tests > 0
    assert "delete_node" in Path(done.outputs["reports"], "report.html").read_text("utf-8")
    assert sorted(runner.workspace.rglob("*")) == before
    assert (tmp_path / "precious").read_text() == "kept"


def test_a_fault_is_annotated_on_its_line_and_the_students_text_stays_text(run, course):
    files = {"week 1, ::x/multilist.py": FAULTY}
    done = run(files, path="week 1, ::x", assignment=str(course), fail_under="100")
    assert done.status == 1
    assert int(done.outputs["score"]) == stored(done)["score"] < 100
    found = commands(done.log)
    assert [name for name, _, _ in found] == ["error", "error"]
    assert found[0][1] == {"title": f"week-11: {stored(done)['score']}/107"}
    assert "under 100" in found[0][2]
    _, where, message = found[1]
    assert where["title"].startswith("delete_node 0/")
    assert (where["file"], where["line"]) == ("week 1, ::x/multilist.py", str(FAULT_LINE))
    assert "::notice::100" in message
    assert "\n# Heading" not in done.summary


@needs_cc
def test_full_marks_in_c_pass_with_only_the_score_annotated(run, course):
    done = run(RIGHT_IN_C, assignment=str(course), fail_under="107", seed="0")
    assert (done.status, done.outputs["score"]) == (0, "107")
    score = ("notice", {"title": "week-11: 107/107"}, "The score is 107 of 107.")
    assert commands(done.log) == [score]
    assert reported(done.outputs["result"])[0]["status"] == "pass"


@pytest.mark.parametrize(("faults", "warnings", "more"), [(8, 1, 0), (9, 1, 1), (30, 4, 25)])
def test_at_most_ten_annotations_with_the_score_first(tmp_path, capfd, faults, warnings, more):
    items = [failed(name=f"op{n}") for n in range(faults)]
    marking.annotate(result_of(*items, warnings=["guessed"] * warnings), tmp_path, tmp_path, 0)
    (level, about, text), *rest = commands(capfd.readouterr().out)
    assert (level, about["title"], len(rest)) == ("notice", f"multilist: 0/{20 * faults}", 9)
    assert [about["title"] for _, about, _ in rest[:8]] == [f"op{n} 0/20" for n in range(8)]
    assert (f"has {more} more" in text) == bool(more)


def test_a_fault_in_a_notebook_is_annotated_on_the_file_and_names_its_cell():
    failure = Failure("wrong", ["f()"], file="a.ipynb", line=2, cell=5)
    (fault,) = marking.faults(result_of(Item("degree", "failed", 0, 2, failure)))
    assert (fault.file, fault.line) == ("a.ipynb", 0)
    assert "a.ipynb, cell 5, line 2" in fault.text


def test_missing_operations_are_annotated_once_with_their_hints():
    hints = {"degree": "Did you mean degre?", "size": "Write it."}
    items = [Item(n, "missing", 0, 2, Failure("not written", hint=h)) for n, h in hints.items()]
    (fault,) = marking.faults(result_of(*items))
    assert all(name in fault.text and hint in fault.text for name, hint in hints.items())


def test_an_assignment_from_outside_keeps_its_hidden_traces_hidden(run, course):
    picky = RIGHT + "\n_delete = delete_node\ndef delete_node(g, x):\n"
    picky += "    assert x != 424242, x\n    _delete(g, x)\n"
    done = run({"multilist.py": picky}, assignment=str(course))
    assert (done.outputs["score"], done.outputs["max-score"]) == ("100", "107")
    reports = [path.read_text("utf-8") for path in Path(done.outputs["reports"]).iterdir()]
    assert len(reports) == 3
    assert not any("424242" in text for text in [done.log, done.summary, *reports])


@pytest.mark.parametrize("files", [{}, {"multilist.py": "\nclass (:\n"}])
def test_a_missing_or_unloadable_module_scores_zero_with_every_output(run, files):
    done = run(files, assignment="multilist")
    assert (done.status, done.outputs["score"], done.outputs["max-score"]) == (0, "0", "100")
    assert stored(done)["score"] == 0
    _, (_, where, message), *_ = commands(done.log)
    assert "multilist" in message
    assert where.get("line") == ("2" if files else None)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"assignment": "multilst"}, "Did you mean 'multilist'?"),
        ({"assignment": "needs.yaml"}, "`packages` input"),
        ({"seed": "$(id)"}, "`seed` must be a whole number"),
        ({"require": "files, netwrk"}, "Did you mean 'network'?"),
    ],
)
def test_an_instructors_slip_is_no_grade(run, inputs, cause):
    needs = "version: 1\nextends: multilist\nimports: [no_such_thing]\n"
    assert_no_grade(run({"multilist.py": RIGHT, "needs.yaml": needs}, **inputs), cause)


@pytest.mark.parametrize("path", ["src", "src/multilist.py"])
def test_a_link_to_the_reference_earns_nothing(run, runner, path):
    (runner.workspace / "src").symlink_to(ROOT / "reference")
    assert_no_grade(run({}, path=path, assignment="multilist"), "src is a symbolic link")


def test_a_runner_without_a_compiler_gives_no_grade(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert_no_grade(run(RIGHT_IN_C, assignment="multilist"), "compiler")


def test_a_crash_of_the_grader_is_no_grade(run, monkeypatch, tmp_path):
    crashing = hand_in(tmp_path, {"python": "#!/bin/sh\necho '::notice::a ##[b]'\nkill -9 $$\n"})
    (crashing / "python").chmod(0o755)
    monkeypatch.setattr(launch, "python_in", lambda home: str(crashing / "python"))
    assert_no_grade(run({"multilist.py": RIGHT}), "exit status -9")
