import pytest

from grader.course.roster.downloads import download_students
from grader.course.roster.roster import HandIns, read_roster
from grader.errors import Unloadable, UsageError
from tests.batch.classes import RIGHT
from tests.command import KINDS, hand_in
from tests.submission.samples import OTHER, assignment, zipped

MODULES = ["multilist.py", "roads.py"]
WITH_RECORDS = f"{RIGHT}import records\n"


@pytest.fixture(params=["folder", "zip", "zipped folder"])
def read(request, tmp_path):
    """Gives each student of a class, by folder, with their submission."""

    def read(files):
        if request.param == "folder":
            path = hand_in(tmp_path / "class", files)
        else:
            top = "class/" if request.param == "zipped folder" else ""
            data = zipped({top + name: text for name, text in files.items()} | {"__MACOSX/x": ""})
            path = hand_in(tmp_path, {"class.zip": data}) / "class.zip"
        hand_ins = HandIns(path, MODULES)
        students, _ = read_roster(hand_ins, tmp_path / "out")
        return {student.folder: (student, hand_ins.submission(student)) for student in students}

    return read


def source(entry):
    return entry[1].source(assignment("multilist"), KINDS)


def test_every_folder_zip_and_file_is_a_student(read):
    found = read(
        {
            "ada/multilist.py": RIGHT,
            "bob.zip": zipped({"multilist.py": RIGHT}),
            "cy.py": f"{RIGHT}import ada\n",
            "dan.pdf": "",
            "eve.java": "",
            "README.md": "",
        }
    )
    assert list(found) == ["ada", "bob", "cy", "dan.pdf", "eve"]
    assert [list(source(found[name]).files) for name in ("ada", "bob", "cy")] == [
        ["multilist.py"],
        ["multilist.py"],
        ["cy.py"],
    ]


def test_a_canvas_download_is_grouped_by_student(read):
    found = read(
        {
            "lovelaceada_LATE_101_9001_multilist.py": OTHER,
            "lovelaceada_LATE_101_9005_multilist-1.py": WITH_RECORDS,
            "lovelaceada_LATE_101_9006_records-2.py": "",
            "lovelaceada_102_9002_hw_3_4_final.zip": zipped({"multilist.py": RIGHT}),
            "o_neil_103_text.html": "",
            "LATE_anon_a1B2c_9003_multilist.py": RIGHT,
        }
    )
    assert {folder: student.late for folder, (student, _) in found.items()} == {
        "student_anon_a1B2c": True,
        "lovelaceada_101": True,
        "lovelaceada_102": False,
        "o_neil_103": False,
    }
    again = source(found["lovelaceada_101"])
    assert again.files == {"multilist.py": WITH_RECORDS, "records.py": ""}
    assert "left out multilist.py, an earlier upload of multilist.py" in again.warnings
    assert source(found["lovelaceada_102"]).files == {"multilist.py": RIGHT}
    with pytest.raises(Unloadable, match=r"found text\.html"):
        source(found["o_neil_103"])


@pytest.mark.parametrize(
    "names",
    [
        ["cs_101_2024_ada.py", "cs_101_2024_bob.py"],
        ["hw_3_1001_ada.py", "hw_3_1002_bob.zip", "hw_3_1003_cy/multilist.py"],
        [f"IF2110_{section}_1352{n}_multilist.py" for section in "12" for n in range(4)],
    ],
)
def test_names_that_only_look_like_canvas_stay_apart(read, names):
    assert len(read(dict.fromkeys(names, ""))) == len(names)


@pytest.mark.parametrize(
    "names", [["hw.zip", "essay.pdf"], ["multilist.c", "multilist.h", "boolean.h", "main.c"]]
)
def test_a_canvas_download_may_hold_one_student(read, names):
    assert list(read({f"ada_101_{n}_{name}": "" for n, name in enumerate(names)})) == ["ada_101"]


def test_a_moodle_download_is_grouped_by_student(read):
    found = read(
        {
            "Zoë Ng_31_assignsubmission_file_/multilist.py": RIGHT,
            "Zoë Ng_31_assignsubmission_onlinetext_/onlinetext.html": "",
            "Bob Ray_32_assignsubmission_file/hw.zip": zipped({"multilist.py": RIGHT}),
            "Cy Oh_33_assignsubmission_file_multilist.py": WITH_RECORDS,
            "Cy Oh_33_assignsubmission_file_records.py": "",
        }
    )
    assert {folder: list(source(entry).files) for folder, entry in found.items()} == {
        "Bob Ray_32": ["hw.zip/multilist.py"],
        "Cy Oh_33": ["multilist.py", "records.py"],
        "Zoë Ng_31": ["multilist.py"],
    }


def test_folders_are_safe_and_distinct_on_any_system(tmp_path):
    names = ["ada", "Ada", "é", "e\u0301", "a:b", "a*b", "CON", "x.", "index.html", "n" * 250, "\n"]
    files = {f"{name}/multilist.py": "" for name in names} | {"ada.zip": ""}
    path = hand_in(tmp_path, {"class.zip": zipped(files)}) / "class.zip"
    students, _skipped = read_roster(HandIns(path, MODULES), tmp_path / "out", taken=["index.html"])
    folders = [student.folder for student in students]
    assert len({folder.casefold() for folder in folders}) == len(files)
    assert not {"CON", "x.", "index.html", "é"} & set(folders)
    assert all(len(folder) < 140 and not set(folder) & set(":*\\\n") for folder in folders)


def test_a_path_that_leaves_the_download_spoils_only_its_student(tmp_path):
    files = {"ada/multilist.py": RIGHT, "eve/../ada/multilist.py": OTHER, "../up.py": ""}
    path = hand_in(tmp_path, {"class.zip": zipped(files)}) / "class.zip"
    students, skipped = read_roster(HandIns(path, MODULES), tmp_path / "out")
    ada, eve = ((s, HandIns(path, MODULES).submission(s)) for s in students)
    assert (source(ada).files, skipped) == ({"multilist.py": RIGHT}, [".."])
    with pytest.raises(Unloadable, match="leaves the archive"):
        source(eve)


def test_the_instructors_own_files_are_no_students(tmp_path):
    files = ["ada/multilist.py", "out/week1/grades.csv", "week/assignment.yaml", "export.csv"]
    hand_in(tmp_path, dict.fromkeys(files, ""))
    students, skipped = read_roster(
        HandIns(tmp_path, MODULES), tmp_path / "out/week2", [tmp_path / "week/assignment.yaml"]
    )
    assert ([s.name for s in students], skipped) == (["ada"], ["export.csv", "week"])


def test_a_student_whose_repository_holds_the_assignment_is_graded(tmp_path):
    hand_in(tmp_path, {"ada/multilist.py": RIGHT, "ada/.github/assignment.yaml": ""})
    students, _skipped = read_roster(
        HandIns(tmp_path, MODULES), tmp_path / "out", [tmp_path / "ada/.github/assignment.yaml"]
    )
    assert [student.name for student in students] == ["ada"]


@pytest.mark.parametrize(
    ("path", "out", "words"),
    [
        ("class", "class", "is the class itself"),
        ("class", "class/ada/out", "inside the submission ada"),
        ("absent", "out", "no such folder or zip"),
        ("broken.zip", "out", "is damaged"),
        ("class/ada/multilist.py", "out", "not a folder or a zip"),
        ("empty", "out", "nothing to grade"),
    ],
)
def test_a_wrong_place_is_named(tmp_path, path, out, words):
    hand_in(tmp_path, {"class/ada/multilist.py": "", "broken.zip": "PK", "empty/.DS_Store": ""})
    with pytest.raises(UsageError, match=words):
        read_roster(HandIns(tmp_path / path, MODULES), tmp_path / out)


@pytest.mark.parametrize(
    "expected",
    [
        {"team_1_102_9003_multilist.py": "team_1 (102)"},
        {"team_1_LATE_102_9003_multilist.py": "team_1 (102)"},
        {"team_1_102_9003_a.py": "team_1 (102)", "team_2_105_text.html": "team_2 (105)"},
        {"lab_2026_7_9003_a.py": "lab_2026 (7)", "lab_2026_7_9004_b.py": "lab_2026 (7)"},
        {"lab_204_102_9003_a.py": "lab_204 (102)", "ada_101_9001_a.py": "ada (101)"},
        {"4_102_9003_a.py": "4 (102)", "4_red_103_9004_a.py": "4_red (103)"},
        {"ada_101_9001_2024001_a.py": "ada (101)", "bob_102_9002_2024002_a.py": "bob (102)"},
        {"ada_7_9001_13520_a.py": "ada (7)", "bob_9_9002_a.py": "bob (9)"},
        {"ada_7_9001_1_a.py": "ada (7)", "ada_7_9002_2_b.py": "ada (7)"},
    ],
    ids=lambda expected: next(iter(expected)),
)
def test_a_number_may_end_a_groups_name_or_start_a_files(expected):
    students, _ = download_students(list(expected), MODULES)
    assert {part.top: s.label for s in students for part in s.parts} == expected


def test_a_ninth_upload_gets_its_name_back(read):
    uuid = "3f2b8c1e-9d4a-4e7b-8a61-123456789012"
    files = {f"ada_101_{n}_{name}-{uuid}.py": RIGHT for n, name in enumerate(["multilist", "a-b"])}
    found = read(files | {f"bob_102_7_records-{uuid}.h": "", f"bob_102_8_hw-{uuid}.tar.gz": ""})
    assert [part.inside for part in found["ada_101"][0].parts] == ["a-b.py", "multilist.py"]
    assert [part.inside for part in found["bob_102"][0].parts] == ["hw.tar.gz", "records.h"]


def test_the_module_of_a_courses_own_assignment_tells_a_student_from_a_class(tmp_path):
    hand_in(tmp_path, {"one.zip": zipped({"ada/roads.py": "", "ada/heap.py": ""})})
    students, _ = read_roster(HandIns(tmp_path / "one.zip", MODULES), tmp_path)
    assert [student.name for student in students] == ["ada"]
    folder = hand_in(tmp_path / "class", dict.fromkeys(["ada/roads.py", "week/roads.py"], ""))
    students, skipped = read_roster(
        HandIns(folder, MODULES), tmp_path / "out", [folder / "week/roads.py"]
    )
    assert ([s.name for s in students], skipped) == (["ada"], ["week"])
    with pytest.raises(UsageError, match="inside the submission ada"):
        read_roster(HandIns(folder, MODULES), folder / "ada/out")
