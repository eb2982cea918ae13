"""Marking a student's working against their variant."""

import pytest

import symlimit
from tests.handout.sheets import ON_BEAM, PORTAL, planned, rows, sheet_in
from tests.support.programs import run

# h = 3, k = 1/2 and M_p = 91: the beam gives 182, sway 121.3, and the two combined 104.
ON_PORTAL = """[[questions]]\nproblem = "portal.toml"
choose = { h = 3, k = "1/2", M_p = 91 }\n"""
RIGHT = {
    "hinges": ["C", "D"],
    "rotations": {"C": "2 theta", "D": "2 theta"},
    "external": "3.5 P theta",
    "internal": "364 theta",
    "answer": 104,
}
CLASS = "name,id\nStudent 01,7\nStudent 02,8\nStudent 02,9\n"


def lost(folder, parts, work, **files):
    """The outcome of each line of the scheme that is not simply right, and the marks lost."""
    marks = symlimit.mark(sheet_in(folder, f"{ON_PORTAL}parts = {parts}", **files), work)
    [scheme] = (question["scheme"] for question in marks.as_dict()["questions"])
    outcomes = {line["key"]: line["outcome"] for line in scheme if line["outcome"] != "right"}
    return outcomes, marks.out_of - marks.total


@pytest.mark.parametrize(
    ("changes", "outcomes", "marks"),
    [
        ({}, {}, 0),
        ({"external": "2 P theta", "answer": 182}, {"external": "wrong", "answer": "carried"}, 2),
        (
            {"rotations": {"C": "2 theta", "D": "theta"}, "internal": "273 theta", "answer": 78},
            {"rotations": "partly right", "internal": "carried", "answer": "carried"},
            1,
        ),
        ({"answer": 105}, {"answer": "wrong"}, 2),
        ({"rotations": {}}, {"rotations": "implied"}, 0),
        (
            {"hinges": ["C"]},
            dict.fromkeys(("hinges", "rotations", "external", "internal"), "wrong"),
            9,
        ),
    ],
)
def test_a_mistake_costs_its_own_line_alone(tmp_path, changes, outcomes, marks):
    assert lost(tmp_path, '["collapse"]', RIGHT | changes) == (outcomes, marks)


def test_a_bare_answer_earns_only_its_own_marks(tmp_path):
    assert lost(tmp_path, '["collapse"]', {"answer": 104})[1] == 9


def test_right_working_of_the_wrong_mechanism_loses_the_mechanism(tmp_path):
    sway = {"hinges": ["B", "D"], "rotations": {"B": "theta", "D": "theta"}, "answer": 121.3}
    works = {"external": "1.5 P theta", "internal": "182 theta"}
    outcomes, marks = lost(tmp_path, '["collapse"]', sway | works)
    assert (outcomes.pop("hinges"), set(outcomes.values()), marks) == ("wrong", {"carried"}, 3)


@pytest.mark.parametrize(
    ("values", "marks"), [([182, 121.3], 0), ([104, 182], 0), ([182, 182], 3), ([182, 1, 2], 4)]
)
def test_any_two_mechanisms_will_do_and_guesses_cost(tmp_path, values, marks):
    assert lost(tmp_path, '["mechanisms"]', {"mechanisms": values})[1] == marks


def test_a_wrong_upper_bound_is_carried_into_the_lower(tmp_path):
    """In sway the moment at C is 121.3, which is 4/3 of the plastic moment."""
    part = '[{ ask = "bounds", hinges = ["B", "D"] }]'
    assert lost(tmp_path, part, {"upper": 121.3, "lower": 91}) == ({}, 0)
    outcomes, _ = lost(tmp_path, part, {"upper": 200, "lower": 150})
    assert outcomes == {"upper": "wrong", "lower": "carried"}


@pytest.mark.parametrize(("lower", "marks"), [(1, 0), (0.8, 2), (0.1, 4), (1.2, 4)])
def test_a_poorer_bound_from_a_partial_mechanism_earns_half(tmp_path, lower, marks):
    problem = PORTAL.replace('"pinned"', '"fixed"').replace("k*P", "3*k*P")
    part = '[{ ask = "bounds", hinges = ["B", "C", "D"] }]'
    frame = symlimit.load(sheet_in(tmp_path, "", portal_toml=problem).with_name("portal.toml"))
    best = symlimit.check(frame.subs({"h": 3, "k": "1/2", "M_p": 91}), {"hinges": list("BCD")})
    work = {"upper": 182, "lower": f"{float(best.lower) * lower:.4g}"}
    assert lost(tmp_path, part, work, portal_toml=problem)[1] == marks


@pytest.mark.parametrize(
    ("sections", "outcomes"),
    [
        (3, {"independent": "wrong"}),
        (["d", "B", "C"], {"independent": "wrong"}),
        (["A", "B", "C", "D", "E"], {"sections": "partly right", "independent": "carried"}),
    ],
)
def test_critical_sections_are_counted_or_listed(tmp_path, sections, outcomes):
    work = {"sections": sections, "redundancy": 1, "independent": 4}
    assert lost(tmp_path, '["redundancy"]', work)[0] == outcomes


def test_a_wrong_modulus_is_carried_through_the_frame(tmp_path):
    section = 'sections.bar = { shape = "rectangle", b = "M_p", d = 2, fy = 1 }'
    problem = PORTAL.replace('Mp = "M_p"', 'section = "bar"') + section
    work = RIGHT | {"Wpl": 70, "Mp": 70, "internal": "280 theta", "answer": 80}
    outcomes, _ = lost(tmp_path, '["section", "collapse"]', work, portal_toml=problem)
    assert outcomes == {"Wpl": "wrong"} | dict.fromkeys(("Mp", "internal", "answer"), "carried")


@pytest.mark.parametrize(("order", "outcomes"), [("DC", {}), ("CD", {"order": "wrong"})])
def test_the_order_of_the_hinges_counts(tmp_path, order, outcomes):
    frame = symlimit.load(sheet_in(tmp_path, "").with_name("portal.toml"))
    events = symlimit.history(frame.subs({"h": 3, "k": "1/2", "M_p": 91})).events
    work = {"order": list(order), "events": [f"{float(event.load):.4g}" for event in events]}
    assert lost(tmp_path, '["history"]', work)[0] == outcomes


@pytest.fixture
def exam(tmp_path):
    """A sheet for three students, and the answer of each."""
    text = f'students = "a.csv"\n{ON_BEAM}marks = 1\nparts = ["collapse"]'
    sheet = sheet_in(tmp_path, text.replace("marks = 1", "marks = 11"), a_csv=CLASS)
    return sheet, [4 * int(v["M_p"]) / int(v["L"]) for [v] in planned(sheet)[1]]


@pytest.mark.parametrize(
    ("name", "head", "flags", "variant"),
    [
        ("work", "", ["--variant", "2"], 2),
        ("work", "Variant = 3", [], 3),
        ("work", 'student = "student 01"', [], 1),
        ("work", 'name = "Student 02"\nid = 9', [], 3),
        ("8", "", [], 2),
        ("paper-01-Student-01", "", [], 1),
    ],
)
def test_the_variant_is_the_students_own(exam, name, head, flags, variant):
    sheet, answers = exam
    (work := sheet.with_name(f"{name}.toml")).write_text(f"{head}\nanswer = {answers[variant - 1]}")
    done = run("check", sheet, work, "--json", *flags)
    assert (done.status, done.json["variant"], done.json["marks"]) == (1, variant, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("answer = 1", "its variant is not known"),
        ("variant = 4\nanswer = 1", "variant: it must be a whole number from 1 to 3"),
        ('student = "Student 02"\nanswer = 1', "2 students are called"),
        ('student = "Student 1"\nanswer = 1', 'did you mean "Student 01"'),
        ("id = 7\nvariant = 2\nanswer = 1", "the class list gives Student 01 variant 1"),
        ("id = 7\nanser = 1", 'did you mean "answer"'),
        ("id = 7\nupper = 1", "no part of question 1 asks for it"),
        ("id = 7\n[[questions]]\nquestion = 2", "question: it must be a whole number from 1 to 1"),
    ],
)
def test_unclear_working_is_refused(exam, text, message):
    (work := exam[0].with_name("work.toml")).write_text(text)
    done = run("check", exam[0], work)
    assert done.status == 2
    assert message in done.err


def test_a_class_gives_one_table_and_a_bad_file_costs_its_own_row(exam):
    sheet, answers = exam
    (folder := sheet.parent / "scripts").mkdir()
    (folder / "7.toml").write_text(f'hinges = ["B"]\nanswer = {answers[0]}')
    (folder / "8.toml").write_text("answer = ")
    assert run("check", sheet, folder, "-o", folder / "marks.csv").status == 1
    good, bad = rows(folder / "marks.csv")
    assert (good["name"], good["q1"], good["out_of"], good["error"]) == (
        "Student 01",
        "5",
        "11",
        "",
    )
    assert "line 1" in bad["error"] or "TOML" in bad["error"]
