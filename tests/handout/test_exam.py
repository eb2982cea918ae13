"""The example exam: its papers and keys compile, and every answer in them is found again."""

import shlex

import pytest

import symlimit
from symlimit.collapse.analysis import Collapse
from symlimit.document.tree import Document
from symlimit.elastoplastic.elastic import Elastic
from symlimit.handout.latex import paper_body
from symlimit.handout.pages import Pages
from symlimit.handout.posed import Posed
from symlimit.handout.run import write_handout
from symlimit.handout.sheet import read_sheet
from symlimit.handout.variants import plan_of
from symlimit.handout.workers import silently
from tests.handout.sheets import posed_in, printed_blocks, rows
from tests.support.equalities import check
from tests.support.programs import EXAMPLES, run, tex_faults

SHEET = EXAMPLES / "exam" / "exam.toml"
VARIANTS = range(1, 5)
pytestmark = pytest.mark.xdist_group("exam")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exam")
    assert write_handout(SHEET, folder).variants == len(VARIANTS)
    return folder


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_paper_and_key_compiles(out, variant):
    [paper] = out.glob(f"paper-{variant:02}-*.tex")
    assert tex_faults(paper) == tex_faults(out / f"key-{variant:02}.tex") == []


def by_hand(question, v):
    """The answers to each question, from textbook formulas."""
    span = v["L"]
    if question == 1:
        flange, web = 20 * v["b"], 10 * (v["d"] - 20)
        top = (flange + web) / 2 / v["b"]  # in compression, if that is within the flange
        moments = flange * 10 + web * (v["d"] + 20) / 2  # about the top face
        half = (web - flange) / 20  # of the web in compression, if it is not
        above = v["b"] * top**2 / 2 if top <= 20 else flange * 10 + 10 * half * (20 + half / 2)
        strength = 275e-6 * (modulus := moments - 2 * above)
        shear = 3 * strength / span
        reactions = {"A.up": shear, "C.up": shear, "A.anticlockwise": strength}
        found = {f"reactions.{name}": value for name, value in reactions.items()}
        return found | {"Wpl": modulus, "Mp": strength, "answer": 2 * shear}
    if question == 2:
        strength, height = v["M"], v["h"]
        load, sway = 7 * strength / (height + span), 4 * strength / height
        found = {"sections": 5, "redundancy": 3, "independent": 2, "answer": load, "upper": sway}
        lower = sway * 1.5 * strength / (sway * span / 2)
        return found | {"lower": lower, "moments.B": abs(load * height - 3 * strength)}
    if question == 3:
        load = max(1.35 * v["g"] + 1.05 * v["q"], 1.15 * v["g"] + 1.5 * v["q"])
        strength = load * span**2 / (6 + 4 * 2**0.5)
        return {"answer": strength, "Wpl": strength * 1e6 / 275}
    unit = v["M"] / span
    events = {"events.1": 128 / 23 * unit, "events.2": 6 * unit}
    return events | {"first_hinge": 64 / 13 * unit, "shakedown": 192 / 35 * unit}


def test_every_answer_is_the_one_found_by_hand_and_by_solve(out):
    questions, parts = read_sheet(SHEET).questions, rows(out / "parts.csv")
    answers = rows(out / "answers.csv")
    assert len(answers) == len(VARIANTS) * len(questions)
    for row in answers:
        settings, number = shlex.split(row["values"]), int(row["question"])
        flags = [word for setting in settings for word in ("--set", setting)]
        solved = run("solve", SHEET.parent / questions[number - 1].file, "--json", *flags).json
        assert (row["exact"], float(row["value"])) == (solved["exact"], solved["value"])
        values = {name: float(value) for name, value in (s.split("=") for s in settings)}
        own = (p for p in parts if (p["variant"], p["question"]) == (row["variant"], str(number)))
        found = {part["quantity"]: float(part["value"]) for part in own}
        assert found == pytest.approx(by_hand(number, values))


def test_every_equality_in_a_key_holds():
    blocks = [block for posed in posed_in(SHEET, 3) for block in printed_blocks(posed)]
    checked, false = check(Document("", blocks))
    assert (false, checked > 150) == ([], True)


def test_a_paper_is_made_with_no_result_to_give_away(out, monkeypatch):
    sheet = read_sheet(SHEET)
    values = plan_of(sheet, 1, 1, silently).values(1)
    monkeypatch.delattr(Collapse, "of")
    monkeypatch.delattr(Elastic, "__init__")
    posed = [Posed(q, v, sheet.style) for q, v in zip(sheet.questions, values, strict=True)]
    body = paper_body(Pages(sheet, 1, posed).paper(sheet.students[0]))
    assert body in (out / "paper-01-Student-01.tex").read_text()
    assert not any(word in body for word in ("317400", "87.2", "centroid", "neutral", "IPE 2"))


def test_the_scripts_earn_their_marks():
    pytest.importorskip("structuralcodes")
    marks = [symlimit.mark(SHEET, path) for path in sorted(SHEET.parent.glob("scripts/*.toml"))]
    assert [list(one.by_question.values()) for one in marks] == [[20, 30, 20, 30], [17, 16, 0, 0]]
