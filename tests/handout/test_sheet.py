"""Reading a sheet and its class list."""

from random import Random

import pytest

from symlimit.errors import InputError
from symlimit.handout.scheme import shared_out
from symlimit.handout.sheet import read_sheet
from symlimit.handout.students import Student, read_students
from tests.handout.sheets import BEAM, ON_BEAM, handout, sheet_in

QUESTION = '[[questions]]\nproblem = "beam.toml"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('title = "Empty"', "it has no [[questions]]"),
        (BEAM, "this is a problem, not a sheet"),
        ("varients = 3\n" + QUESTION, 'did you mean "variants"'),
        (QUESTION + "seed = 3", "seed belongs at the top"),
        ("variants = 0\n" + QUESTION, "variants: it must be a whole number from 1 to 5000"),
        ("variants = 1000000000\n" + QUESTION, "from 1 to 5000"),
        ("variants = true\n" + QUESTION, "variants: it must be a number"),
        ("title = [1]\n" + QUESTION, "title: it must be text"),
        ('kind = "quiz"\n' + QUESTION, 'kind: unknown word "quiz"'),
        ("tolerance = 2\n" + QUESTION, "tolerance: it must lie between 0 and 1"),
        ("style = { digits = 1 }\n" + QUESTION, "style: digits must be"),
        ('students = "none.csv"\n' + QUESTION, "students: none.csv: cannot read it"),
        (QUESTION * 51, "at most 50 questions"),
        ("[[questions]]\nmarks = 2", "[[questions]] 1: problem is missing"),
        ('[[questions]]\nproblem = "lost.toml"', "[[questions]] 1: lost.toml: cannot read it"),
        (QUESTION + "marks = -1", "marks: they must be whole or half marks"),
        (QUESTION + "choose = { L = [] }", "choose: L: give it from 1"),
        (QUESTION + "choose = { L = [3,5, 4,5] }", "5 is there twice"),
        (QUESTION + "choose = { L = [[3]] }", "each value must be a number"),
        (QUESTION + "choose = { L = { from = 1, to = 1e9 } }", "at most 10000 values"),
        (QUESTION + "choose = { L = { from = 3, to = 1 } }", "a range must rise"),
        (QUESTION + "choose = { Q = [1] }", 'unknown symbol "Q"'),
        (QUESTION + "choose = { P = [1] }", "P is the unknown"),
        (QUESTION + "choose = { M_p = [0] }", "beam.toml with M_p=0: "),
        (QUESTION + 'parts = ["colapse"]', 'did you mean "collapse"'),
        (QUESTION + 'parts = ["collapse", "collapse"]', "an earlier part asks for collapse"),
        (QUESTION + 'marks = 5\nparts = [{ ask = "collapse", marks = 4 }]', "4 marks, not 5"),
        (QUESTION + 'marks = 0.5\nparts = ["collapse", "moments"]', "too few"),
        (QUESTION + "require = { marjin = 0.1 }", 'did you mean "margin"'),
        (QUESTION + 'text = "A span of {l}."', 'text: {l}: unknown symbol "l"'),
        (QUESTION + 'text = "A span of {L."', "write {{ to print one"),
        ('[[questions]]\nproblem = "portal.toml"', "give h a value under choose"),
    ],
)
def test_a_bad_sheet_is_refused_by_place_and_cause(tmp_path, text, message):
    done = handout(sheet_in(tmp_path, text))
    assert done.status == 2
    assert "sheet.toml: " in done.err
    assert message in done.err
    assert not (tmp_path / "out").exists()


def test_a_sheet_is_read_as_people_type_it(tmp_path):
    text = (
        "Title = “Test”\r\nDate = 2031-01-12\r\nVariants = 4\r\n[[Question]]\r\n"
        'Problem = ".\\\\beam.toml"\r\nChoose = { L = { From = 2, To = 3, Step = 0.5 } }\r\n'
        'Parts = ["Collapse load", { Ask = "Moment-diagram", Mark = 2.5 }]\r\nMarks = 10\r\n'
    )
    (path := sheet_in(tmp_path, "")).write_bytes(text.encode("utf-16"))
    [question] = (sheet := read_sheet(path)).questions
    assert (sheet.title, sheet.date, sheet.variants) == ("Test", "2031-01-12", 4)
    assert question.choices.options == (("L", ("2", "2.5", "3")),)
    assert [(p.ask, p.marks) for p in question.parts] == [("collapse", 7.5), ("moments", 2.5)]


def test_shares_add_up_and_none_is_empty_while_the_marks_last():
    rng = Random(1)
    for _ in range(300):
        weights = [rng.randint(1, 12) for _ in range(rng.randint(1, 7))]
        total = rng.randint(1, 60) / 2
        shares = shared_out(total, weights)
        assert sum(shares) == total
        assert all(shares) or total < len(weights) / 2
    assert shared_out(20, [3, 11, 6]) == [3, 11, 6]


@pytest.mark.parametrize(
    "text",
    [
        "name,id\nStudent Ä1,001\nStudent 02,002\n",
        "sep=;\r\nFull Name;Student ID;Group\r\nStudent Ä1;001;1,5\r\n;;\r\nStudent 02;002;2\r\n",
        'Class of June,,\n\n"First name",Surname,ID number\n Student ,Ä1,001\nStudent,02,002,\n',
        "ID\tSurname\tName\r001\tA\u03081\tStudent\r002\t02\tStudent\xa0",
    ],
)
def test_a_class_list_is_read_as_spreadsheets_save_it(text):
    assert read_students(text) == (Student("Student Ä1", "001"), Student("Student 02", "002"))


def test_a_comma_in_a_lone_column_stays_in_the_name():
    assert read_students('name\n01, Student\n"02, Student"') == (
        Student("01, Student"),
        Student("02, Student"),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Student 01\nStudent 02", "no row of headings"),
        ("name,id", "no students"),
        ("name,id\n01, Student,7", "line 2: it has more cells"),
        ("name,id\nStudent 01,7\nStudent 02,7", "line 3: the id 7 is on line 2 too"),
        ("name,id,group\n,,3", "line 2: it has no name and no id"),
        ("name,variant\nStudent 01,B", "the variant must be a whole number"),
        ("name,full name\nStudent 01,Student 02", "mean the same"),
        ('name\n"Student 01\nStudent 02\n', "a quote is left open"),
    ],
)
def test_an_unclear_class_list_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_students(text)


@pytest.mark.parametrize(("variants", "seats"), [("", [1, 2, 3]), ("variants = 2\n", [1, 2, 2])])
def test_students_take_the_variants_in_turn(tmp_path, variants, seats):
    listing = "name,variant\nStudent 01,\nStudent 02,2\nStudent 03,\n"
    path = sheet_in(tmp_path, f'{variants}students = "a.csv"\n{ON_BEAM}', a_csv=listing)
    assert [student.variant for student in read_sheet(path).students] == seats
