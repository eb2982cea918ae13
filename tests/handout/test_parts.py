"""What parts ask and how keys answer them, for frames of every kind."""

import re
from xml.etree import ElementTree

import pytest

from symlimit.document.tree import Document, Figure, Paragraph
from symlimit.handout.latex import paper_body
from symlimit.handout.pages import Pages
from symlimit.handout.sheet import read_sheet
from symlimit.render.text import text_of
from tests.handout.sheets import BEAM, handout, posed_in, printed_blocks, rows, sheet_in, written
from tests.support.equalities import check
from tests.support.programs import run

EVERY = '["redundancy", "mechanisms", "collapse", "reactions", "moments"]'
SIZED = BEAM.replace('find = "P"', 'find = "d"').replace('Mp = "M_p"', 'section = "bar"')
SIZED += 'sections.bar = { shape = "rectangle", b = 2, d = "d", fy = 3 }\n'


def asking(folder, name, parts, more=""):
    text = f'[[questions]]\nproblem = "{name}.toml"\nmarks = 31\nparts = {parts}\n{more}'
    return sheet_in(folder, text, *[name] * (name not in ("beam", "sized")), sized_toml=SIZED)


def numbers(path):
    [posed] = posed_in(path)
    return {q.name: q.number for worked in posed.worked for q in worked.quantities}


@pytest.mark.parametrize(
    "name",
    ["beam", "gable", "two-bay-dead-load", "two-span-udl", "cantilever-couple", "tapered-beam"],
)
@pytest.mark.parametrize("parts", [EVERY, '["moments", "collapse", "redundancy"]'])
def test_a_key_is_true_and_whole_and_its_marks_add_up(tmp_path, name, parts):
    path = asking(tmp_path, name, parts)
    [posed] = posed_in(path)
    blocks = list(printed_blocks(posed))
    assert check(Document("", blocks))[1] == []
    figures = [block.name for block in blocks if isinstance(block, Figure)]
    assert figures.count("collapse") == figures.count("moments") == 1
    key = paper_body(Pages(read_sheet(path), 1, [posed]).key())
    schemes = re.findall(r"(?s)Marking scheme.*?\\end", key)
    shares = [re.findall(r"& ([\d.]+) \\\\", scheme) for scheme in schemes]
    assert [sum(map(float, one)) for one in shares] == [p.marks for p in posed.question.parts]
    assert posed.question.marks == 31


def test_the_bounds_are_the_published_ones(tmp_path):
    hinges = '["A", { between = ["B", "C"], distance = "L" }, "C", "D"]'
    path = asking(tmp_path, "portal-udl", f'[{{ ask = "bounds", hinges = {hinges} }}]')
    assert numbers(path) == pytest.approx({"upper": 60 / 19, "lower": 900 / 293})
    assert "A, the point of BC at L from B, C and D" in text_of(posed_in(path)[0].wordings[0])


def test_the_shakedown_limit_is_the_published_one(tmp_path):
    found = numbers(asking(tmp_path, "portal-shakedown", '["history", "shakedown"]'))
    assert found["shakedown"] == pytest.approx(20 / 7)
    assert found["events.1"] == pytest.approx(80 / 33)


def test_a_paper_states_the_sign_convention_that_it_is_marked_by(tmp_path):
    [posed] = posed_in(asking(tmp_path, "portal-udl", '[{ ask = "moments", text = "Draw it." }]'))
    assert text_of(posed.wordings[0]).endswith("someone walking along ABCD. Draw it.")


def test_a_size_is_the_answer_as_it_is_for_solve(tmp_path):
    """PL/4 = 54 = 3·2d²/4."""
    path = asking(tmp_path, "sized", '["design"]', "choose = { L = 4, P = 54 }")
    assert numbers(path) == {"answer": 54, "size": 6}
    [row] = rows(written(path) / "answers.csv")
    solved = run("solve", tmp_path / "sized.toml", "--set", "L=4", "--set", "P=54", "--json")
    assert row["exact"] == solved.json["exact"] == "6"


def test_a_paper_does_not_say_which_combination_governs(tmp_path):
    [posed] = posed_in(asking(tmp_path, "portal-design", '["design"]'))
    words = " ".join(text_of(b.text) for b in posed.statement if isinstance(b, Paragraph))
    assert "gravity (1.35 G + 1.5 Q) and sway (1.35 G + 1.05 Q + 1.5 W)" in words
    assert "Under" not in words
    loads = [
        {text_of(label.text) for label in figure.drawing.labels if "kN" in text_of(label.text)}
        for figure in posed.statement
        if isinstance(figure, Figure)
    ]
    assert loads == [{"12 kN/m"}, {"10 kN/m"}, {"25 kN"}]


def test_wrong_answers_reach_the_key_and_the_quiz_with_their_causes(tmp_path):
    out = written(asking(tmp_path, "portal-udl", '["collapse"]'), "--moodle")
    feedback = {
        round(float(answer.findtext("text").replace("*", "0")), 3): answer.findtext("feedback/text")
        for answer in ElementTree.parse(out / "moodle.xml").iter("answer")
    }
    assert "hinges at A, B, C and D" in feedback[4.444]
    assert "taken at its middle" in (out / "key-01.tex").read_text()
    assert "taken at its middle" in feedback[3.158]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ('["section"]', "no member of the problem has a section"),
        ('["design"]', "the unknown of the problem is a load"),
        ('["shakedown"]', "no load of the problem varies"),
        ('["bounds"]', "hinges is missing"),
        ('[{ ask = "bounds", hinges = ["A", "B"] }]', "they do not give a mechanism"),
        ('[{ ask = "moments", hinges = ["A"] }]', "hinges does not go with moments"),
    ],
)
def test_a_part_that_does_not_fit_its_problem_is_refused(tmp_path, parts, message):
    done = handout(asking(tmp_path, "portal-udl", parts))
    assert done.status == 2
    assert message in done.err
