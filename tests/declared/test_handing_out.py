"""What students get holds recorded answers, and no solution."""

import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from grader.assignment import load
from grader.course.platforms import export
from grader.course.starter import starter_files
from grader.errors import UsageError
from tests.command import edited, hand_in
from tests.declared.courses import OTHERWISE, SOLUTION, course, failures, marked, statuses

SECRETS = (b"Only the instructor", b"heappop", b"def connected")
DIRECT = (
    "return self._search(a, b)[1]",
    "return [a, b] if b in self.neighbours[a] else self._search(a, b)[1]",
)
STORED = Path(__file__).with_name("recorded_v1")


def contents(files):
    for name, data in files.items():
        data = data.encode() if isinstance(data, str) else data
        yield gzip.decompress(data) if name.endswith(".answers") else data


@pytest.fixture(scope="module")
def starter(roads, tmp_path_factory):
    files = starter_files(load(roads))
    return files, hand_in(tmp_path_factory.mktemp("starter"), files) / "tests"


def test_the_starter_holds_neither_the_solution_nor_a_hidden_trace(starter):
    for data in contents(starter[0]):
        assert not [secret for secret in (*SECRETS, b"Atlantis") if secret in data]


def test_the_untouched_starter_earns_nothing(starter, tmp_path):
    files, tests = starter
    assert "def add_road(self, a, b, length=1):" in files["roads.py"]
    assert "class NoSuchTown(KeyError):" in files["roads.py"]
    result = marked(hand_in(tmp_path, files), files["roads.py"], tests)
    assert (result.score, result.max_score, result.warnings) == (0, 100, [])


def test_recorded_answers_judge_other_routes_as_the_solution_does(starter, tmp_path):
    assert marked(tmp_path, OTHERWISE, starter[1]).score == 100
    result = marked(tmp_path, edited(SOLUTION, DIRECT), starter[1])
    assert result.score == 70
    failure = failures(result)["route"]
    assert failure.message.endswith("a shorter route exists") and len(failure.steps) < 16


def test_answers_of_the_first_version_are_still_read(tmp_path):
    assert marked(tmp_path, OTHERWISE, STORED).score == 100


def test_another_seed_needs_the_solution(starter, tmp_path):
    with pytest.raises(UsageError, match="Leave out --seed"):
        marked(tmp_path, SOLUTION, starter[1], seed=5)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is damaged"),
        (gzip.compress(b"[1"), "is damaged"),
        (gzip.compress(b'{"version": 2}'), "newer grader"),
    ],
)
def test_answers_that_cannot_be_read_are_refused(tmp_path, data, words):
    hand_in(tmp_path, {"assignment.yaml": "module: a.py\nanswers: x.gz\n", "x.gz": data})
    with pytest.raises(UsageError, match=rf"assignment.yaml:2: .*{words}"):
        load(tmp_path)


@pytest.mark.slow
def test_pytest_runs_in_the_starter(starter):
    folder = hand_in(starter[1].parent, {"roads.py": edited(SOLUTION, DIRECT)})
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=folder, capture_output=True)
    assert b"1 failed, 7 passed" in done.stdout and b"g.route(" in done.stdout


@pytest.mark.slow
def test_only_gradescope_gets_the_solution_and_all_grade_alike(roads, tmp_path):
    assignment, text = load(roads), edited(SOLUTION, DIRECT, ("length=1", "length=2"))
    github = export.github_template(assignment, "python", export.PLACEHOLDER, reporter=False)
    classroom = export.classroom50_folder(assignment)
    own = {n: data for n, data in classroom.items() if not n.startswith(("grader/", "reference/"))}
    for data in contents(github | own):
        assert not [secret for secret in SECRETS if secret in data]
    zipfile.ZipFile(io.BytesIO(export.gradescope_zip(assignment))).extractall(tmp_path / "private")
    assert load(tmp_path / "private").contract.solution == SOLUTION
    copies = [hand_in(tmp_path / "a", github) / ".github", hand_in(tmp_path / "b", own)]
    results = [
        marked(tmp_path / "in", text, where) for where in (roads, *copies, tmp_path / "private")
    ]
    assert {result.score for result in results} == {results[0].score}
    assert statuses(results[0]) == {"add_road": "failed", "route": "failed"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ("    from solution import RoadMap\n", "needs the solution's code"),
        ("    assert graph.walks(answer)\n", "cannot be run without the solution"),
    ],
)
def test_a_check_that_cannot_be_recorded_is_refused(tmp_path, edit, words):
    walks = "    def walks(self, path):\n        return set(path) <= set(self.neighbours)\n\n"
    folder = course(
        tmp_path,
        solution=[("    def towns", f"{walks}    def towns")],
        checks=[("    length =", f"{edit}    length =")],
    )
    with pytest.raises(UsageError, match=rf"assignment.yaml:16: .*{words}"):
        starter_files(load(folder))
