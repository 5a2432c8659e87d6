import csv
import io

import pytest

from grader.course.batch.class_files import fill_gradebook
from grader.course.batch.sheets import grades_csv
from grader.course.gradebook.formats import read_gradebook
from grader.course.roster.downloads import Student
from grader.course.term.grade import ClassGrades, Outcome, Rules
from grader.errors import UsageError
from grader.result import AssignmentResult, Item, Result

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Multilist (812),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,20.00,(read only)
"Ng, Zoë",101,007,zng@uni.example,A,4.50,{},90.00
"=""=Ray"", Bob",102,008,bray,A,,{},
"Oh, Cy",103,009,coh,A,3.00,{},60.00
"""
MOODLE = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",Notes
"Participant 31","Zoë Ng",zng@uni.example,Submitted,{},10.00,Yes,"two
lines, ""quoted""\"
"Participant 32","Bob Ray",bray@uni.example,"No submission",{},10.00,Yes,
"""
GERMAN = """\
ID;Vollständiger Name;Status;Bewertung;Bestwertung;Bewertung kann geändert werden
Teilnehmer/in31;Zoë Ng;Abgegeben, spät;{};1000,00;Ja
Teilnehmer/in32;Bob Ray;Keine Abgabe;;1000,00;Ja
"""
ZOE = Student("ngzoë", (), "Canvas", "101")
BOB = Student("raybob", (), "Canvas", "102")
MOODLE_ZOE = Student("Zoë Ng", (), "Moodle", "31")


def scored(points, *assignments):
    items = [Item("delete_node", "failed", points, 90)]
    graded = [AssignmentResult(a, 0, points, 90, [], items) for a in assignments or ["multilist"]]
    return Outcome("graded", result=Result.of("", graded))


def grades_of(outcomes, gradebook=None):
    return ClassGrades(outcomes, Rules([], list(outcomes), gradebook, []), 0)


@pytest.fixture
def fill(tmp_path):
    def fill(sheet, outcomes, column=None):
        path = tmp_path / "export.csv"
        path.write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
        return fill_gradebook(grades_of(outcomes, read_gradebook(path, column)))

    return fill


def redelimited(text, delimiter, **how):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, **how).writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


SAVED = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "cp1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "other code page": lambda text: text.replace("Notes", "Ťy").encode("cp1250"),
    "utf-16 tabs": lambda text: redelimited(text, "\t").encode("utf-16"),
    "big-endian": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "decimal comma": lambda text: redelimited(text, ";").replace(".", ",").encode(),
    "all quoted": lambda text: redelimited(text, ",", quoting=csv.QUOTE_ALL).encode(),
    "title and blanks": lambda text: f"sep=,\nWeek 3,,\n\n{text},,,\n".encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_only_the_grades_change_however_the_sheet_was_saved(fill, save):
    canvas = fill(save(CANVAS.format("", "1.00", "2.00")), {ZOE: scored(60), BOB: scored(0)})
    assert canvas.content == save(CANVAS.format("13.33", "0.00", "2.00"))
    moodle = fill(save(MOODLE.format("", "")), {MOODLE_ZOE: scored(60)})
    assert moodle.content == save(MOODLE.format("6.67", ""))


def test_a_translated_worksheet_is_read_by_its_shape(fill):
    copy = fill(GERMAN.format(""), {MOODLE_ZOE: scored(45)})
    assert (copy.column, copy.content.decode()) == ("Bewertung", GERMAN.format("500,00"))


@pytest.mark.parametrize(
    "line", ["\tp = a | b; q = NULL; r = NULL;\n", "x" * 9999], ids=["C", "long"]
)
def test_a_program_pasted_into_a_cell_is_only_a_cell(fill, line):
    sheet = redelimited(MOODLE, ",").replace("two", line * 20)
    copy = fill(sheet.format("", ""), {MOODLE_ZOE: scored(90)})
    assert copy.content.decode() == sheet.format("10.00", "")


@pytest.mark.parametrize(
    ("name", "codec"), [("Иван Петров", "cp1251"), ("王伟", "gbk"), ("Jiří Dvořák", "ascii")]
)
def test_a_name_that_a_code_page_garbled_leaves_the_id_to_match_by(fill, name, codec):
    sheet = MOODLE.replace("Zoë Ng", name)
    student = Student(name, (), "Moodle", "31")
    copy = fill(sheet.format("", "").encode(codec, "replace"), {student: scored(90)})
    assert copy.content == sheet.format("10.00", "").encode(codec, "replace")


def test_without_a_maximum_the_points_go_in_as_they_are(fill):
    sheet = "LastName,FirstName,ID,Section,Graphs (1)\nNg,Zoë,101,A"
    assert fill(sheet, {ZOE: scored(60)}).content.decode() == f"{sheet},60"


def test_everyone_without_a_grade_is_listed_and_left_as_they_were(fill):
    sheet = CANVAS.format("EX", "", "")
    stranger = Student("who", (), "Canvas", "999")
    copy = fill(sheet, {ZOE: scored(1), BOB: Outcome("grader fault"), stranger: scored(1)})
    assert copy.content.decode() == sheet
    assert list(filter(None, copy.notices.values())) == [
        ["who (999)"],
        ["Oh, Cy (103)"],
        ["raybob (102)"],
        ["ngzoë (101)"],
    ]


@pytest.mark.parametrize(
    "names", [("Zoe_Ng", "coh"), ("zng", "103"), ("week-3-zng", "week-3-coh"), ("007", "oh-cy")]
)
def test_folders_match_by_name_login_or_id(fill, names):
    copy = fill(CANVAS.format("", "", ""), {Student(name, ()): scored(90) for name in names})
    assert copy.content.decode() == CANVAS.format("20.00", "", "20.00")


def test_a_stray_entry_does_not_hide_the_prefix_of_the_repositories(fill):
    outcomes = {Student(name, ()): scored(90) for name in ("hw-3-zng", "hw-3-coh", "clone.sh")}
    assert fill(CANVAS.format("", "", ""), outcomes).filled == 2


def test_a_doubtful_match_fills_nothing(fill):
    twice = {Student("zng", ()): scored(1), Student("Zoë Ng", ()): scored(2)}
    group = {Student("Team 4", (), "Moodle", "32"): scored(1)}
    other_platform = {Student("x", (), "Canvas", "32"): scored(1)}
    foreign_group = {Student("Команда Альфа", (), "Moodle", "31"): scored(1)}
    for outcomes in (twice, group, foreign_group, other_platform):
        assert fill(MOODLE.format("", ""), outcomes).filled == 0


@pytest.mark.parametrize("column", ["Quiz (7)", "quiz", "7"])
def test_a_column_can_be_named(fill, column):
    copy = fill(CANVAS.format("", "", ""), {ZOE: scored(90)}, column)
    assert copy.content.decode() == CANVAS.format("", "", "").replace("4.50", "5.00")


@pytest.mark.parametrize(
    ("sheet", "column", "words"),
    [
        (CANVAS.replace("Multilist", "Graphs"), None, r"--column with one of 'Quiz \(7\)' and"),
        (CANVAS, "Graphs", "no column called 'Graphs'"),
        (CANVAS, "Final Score", "not a number"),
        (CANVAS.replace("20.00", "1.000"), None, "two decimals"),
        (MOODLE.replace("10.00", '"Pass\nFail"'), None, "on a scale"),
        (MOODLE.replace("10.00", "n/a", 1), None, "several maximum grades"),
        (MOODLE.replace("10.00", "ten"), None, "not a number"),
        ("name,id,grade\nada,1,\n", None, "neither a Canvas gradebook"),
        ("", None, "neither a Canvas gradebook"),
        (b"PK\x03\x04", None, "Save the sheet as CSV"),
    ],
)
def test_an_unusable_sheet_says_why(fill, sheet, column, words):
    with pytest.raises(UsageError, match=words):
        fill(sheet, {ZOE: scored(1)}, column)


def test_grades_of_different_assignments_never_share_a_column(fill):
    with pytest.raises(UsageError, match="Run again with --assignment"):
        fill(CANVAS, {ZOE: scored(1), BOB: scored(1, "adjacency_list")})


def test_a_total_of_two_assignments_does_not_go_into_the_column_of_one(fill):
    both = scored(1, "multilist", "adjacency_list")
    with pytest.raises(UsageError, match="no one column for the total"):
        fill(CANVAS, {ZOE: both})


def test_names_stay_text_in_grades_csv():
    guarded = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "007", "1e3", "3-4", "may12", "True"]
    plain = ['Zoë, "Z"', "2024001", "a-b", "mark12", "May"]
    outcomes = {Student(name, ()): scored(5) for name in [*guarded, *plain, "a;=1"]}
    rows = csv.DictReader(io.StringIO(grades_csv(grades_of(outcomes)).decode("utf-8-sig")))
    assert {row["student"] for row in rows} == {*(f"'{name}" for name in guarded), *plain, "a;'=1"}


@pytest.mark.parametrize("order", [reversed, lambda row: [*row[5:], *row[:5]]])
def test_columns_may_come_in_any_order(fill, order):
    def reordered(text):
        out = io.StringIO()
        csv.writer(out).writerows(list(order(row)) for row in csv.reader(io.StringIO(text)))
        return out.getvalue()

    canvas = fill(reordered(CANVAS.format("", "", "")), {ZOE: scored(45)})
    assert canvas.content.decode() == reordered(CANVAS.format("10.00", "", ""))
    moodle = fill(reordered(MOODLE.format("", "")), {MOODLE_ZOE: scored(45)})
    assert moodle.content.decode() == reordered(MOODLE.format("5.00", ""))


def test_numbers_may_have_an_exponent_but_a_rounded_id_matches_nobody(fill):
    sheet = CANVAS.replace("20.00", "5.000E+01").replace("101", "1.010E+02").replace("102", "1E+02")
    outcomes = {ZOE: scored(45), Student("x", (), "Canvas", "100"): scored(9)}
    assert fill(sheet.format("", "", ""), outcomes).content.decode() == sheet.format(
        "25.00", "", ""
    )
