import contextlib
import os
import stat
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.errors import Unloadable, UsageError
from grader.submission import limits, open_submission
from tests.command import KINDS, hand_in
from tests.submission.samples import OTHER, RIGHT, source_of, zipped

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and FIFOs")
SMALL_ZIP = zipped({"hw/multilist.py": "def search_node(g, x): return g.first", "hw/a.py": ""})


def refusal(path):
    with pytest.raises(Unloadable) as caught:
        source_of(path)
    return str(caught.value)


def zip_refusal(folder, data):
    return refusal(hand_in(folder, {"hw.zip": data}) / "hw.zip")


def test_a_module_that_is_too_large_is_refused(tmp_path):
    files = {"multilist.py": "#" * (limits.FILE_BYTES + 1)}
    expected = "multilist.py is over the limit of 1 MB for one file"
    assert refusal(hand_in(tmp_path / "a", files)) == expected
    assert zip_refusal(tmp_path, zipped(files)) == expected


def test_other_unreadable_files_cost_only_a_warning(tmp_path):
    files = {"multilist.py": RIGHT, "data.py": "#" * 2 * limits.MB, "old.zip": "PK"}
    assert source_of(hand_in(tmp_path, files)).warnings == [
        "data.py was left out: it is over the limit of 1 MB for one file",
        "old.zip was left out: it is damaged, or is not a zip",
    ]


@pytest.mark.parametrize("path", ["../evil.py", "/tmp/evil.py", "a/../../b", "C:\\evil.py"])
def test_a_path_that_leaves_the_archive_refuses_it(tmp_path, path):
    assert "leaves the archive" in zip_refusal(tmp_path, zipped({"multilist.py": RIGHT, path: ""}))


def test_an_archive_that_is_too_large_is_not_opened(tmp_path):
    with (tmp_path / "hw.zip").open("wb") as sparse:
        sparse.truncate(limits.ARCHIVE_BYTES + 1)
    assert "over the limit of 100 MB" in refusal(tmp_path / "hw.zip")
    assert "over the limit of 100 MB" in refusal(tmp_path)


def test_a_huge_index_is_not_parsed(tmp_path):
    files = {f"{n}{'x' * 60_000}": "" for n in range(150)}
    assert "too many entries" in zip_refusal(tmp_path, zipped(files))


@pytest.mark.parametrize(
    ("limit", "words"),
    [("ENTRIES", "5 entries"), ("CODE_FILES", "5 code files"), ("CODE_BYTES", "MB of code")],
)
def test_too_much_of_anything_is_refused(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 5)
    files = {"multilist.py": RIGHT} | {f"{n}.py": "" for n in range(5)}
    assert words in refusal(hand_in(tmp_path / "a", files))
    assert words in zip_refusal(tmp_path, zipped(files))
    with pytest.raises(UsageError, match=words):
        open_submission(tmp_path / "a").assignments(KINDS)


def test_zips_in_zips_end(tmp_path):
    data = zipped({"multilist.py": RIGHT})
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        data = zipped({"in.zip": data})
    assert "3 archives inside one another" in zip_refusal(tmp_path, data)


def test_members_that_cannot_be_read_safely_are_named(tmp_path):
    link = zipfile.ZipInfo("multilist.py")
    link.external_attr = stat.S_IFLNK << 16
    assert "is a link" in zip_refusal(tmp_path, zipped({link: "other.py"}))
    assert "Deflate" in zip_refusal(tmp_path, zipped({"multilist.py": RIGHT}, zipfile.ZIP_BZIP2))
    locked = bytearray(zipped({"multilist.py": RIGHT}))
    locked[locked.index(b"PK\1\2") + 8] |= 1
    assert "password" in zip_refusal(tmp_path, bytes(locked))
    stored = zipped({"multilist.py": RIGHT}, zipfile.ZIP_STORED)
    assert "damaged" in zip_refusal(tmp_path, stored.replace(b"def", b"fed"))


@posix
def test_links_never_lead_outside(tmp_path):
    hand_in(tmp_path, {"bob/multilist.py": OTHER, "ada/work.txt": RIGHT})
    (tmp_path / "ada/bob").symlink_to("../bob")
    (tmp_path / "ada/loop.py").symlink_to("loop.py")
    (module := tmp_path / "ada/multilist.py").symlink_to("bob/multilist.py")
    assert refusal(tmp_path / "ada") == "multilist.py is a link that leads outside the submission"
    module.unlink()
    module.symlink_to("work.txt")
    assert source_of(tmp_path / "ada").files == {"multilist.py": RIGHT}


@posix
@pytest.mark.parametrize("name", ["multilist.py", "hw.zip"])
def test_a_fifo_is_never_opened(tmp_path, name):
    os.mkfifo(tmp_path / name)
    assert "is not a regular file" in refusal(tmp_path)
    assert "is not a regular file" in refusal(tmp_path / name)


@pytest.mark.parametrize("piece", ["(", '"""\\', "def f(", "def f():\n", " ", "a ", "f(){", "/*"])
def test_hostile_text_of_full_size_is_only_text(tmp_path, piece):
    text = piece * (limits.FILE_BYTES // len(piece) // 4)
    hand_in(tmp_path, {"multilist.py": RIGHT, "x.py": text, "x.c": text})
    assert source_of(tmp_path).main == "multilist.py"


@given(st.dictionaries(st.integers(0, len(SMALL_ZIP) - 1), st.integers(0, 255), max_size=6))
def test_a_damaged_zip_is_read_or_refused_and_never_crashes(tmp_path_factory, damage):
    path = tmp_path_factory.getbasetemp() / "damaged.zip"
    path.write_bytes(bytes(damage.get(at, byte) for at, byte in enumerate(SMALL_ZIP)))
    assert len(open_submission(path).digest()) == 64
    with contextlib.suppress(Unloadable):
        assert "search_node" in "".join(source_of(path).files.values())
