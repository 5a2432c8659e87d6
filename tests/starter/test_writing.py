import pytest

from grader.cli import starter
from grader.errors import UsageError
from tests.command import hand_in, run_grade


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def test_it_names_each_file_that_it_writes_and_keeps_the_others(tmp_path):
    hand_in(tmp_path, {"notes.txt": "mine"})
    done = run_grade("starter", "multilist", ".", "--language", "python", cwd=tmp_path)
    written = done.stdout.replace("\\", "/").replace("wrote ", "").split()
    assert written == ["multilist.py", "README.md", "tests/test_multilist.py"]
    assert contents(tmp_path).keys() == {*written, "tests", "notes.txt"}


def test_files_in_the_way_are_named_and_nothing_is_written(tmp_path):
    before = contents(hand_in(tmp_path, {"README.md": "mine", "tests/test_multilist.py": "too"}))
    done = run_grade("starter", "multilist", tmp_path)
    assert done.returncode == 2
    assert "README.md and tests/test_multilist.py" in done.stderr
    assert contents(tmp_path) == before


def test_a_dangling_link_is_not_written_through(tmp_path):
    (tmp_path / "multilist.py").symlink_to(tmp_path / "elsewhere.py")
    with pytest.raises(UsageError, match="already holds"):
        starter.command("multilist", tmp_path)
    assert list(contents(tmp_path)) == ["multilist.py"]


@pytest.mark.parametrize("in_the_way", ["work", "work/tests"])
def test_a_file_where_a_folder_must_go_leaves_no_half_starter(tmp_path, in_the_way):
    before = contents(hand_in(tmp_path, {in_the_way: "a file"}))
    with pytest.raises(UsageError, match="Cannot write"):
        starter.command("multilist", tmp_path / "work")
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "language", "cause"),
    [
        ("multilst", "python", "Did you mean 'multilist'"),
        ("multilist", "pyton", "Did you mean 'python'"),
        ("adjacency_list", "C", "Only the multilist is graded in C"),
    ],
)
def test_a_wrong_call_names_its_cause_and_writes_nothing(tmp_path, name, language, cause):
    with pytest.raises(UsageError, match=cause):
        starter.command(name, tmp_path / "work", language)
    assert contents(tmp_path) == {}
