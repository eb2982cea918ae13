"""Frames whose members have sections."""

import pytest
from sympy import Rational, simplify, symbols

from symlimit import Frame, InputError, Member, PointLoad, Section, load, solve
from tests.sections.support import UNITS, assert_sound, beam_text, frame_of
from tests.support.programs import case, run

BAR = '[sections.bar]\nshape = "rectangle"\nb = "40 mm"\nd = "100 mm"\nfy = "355 MPa"\n'


def propped(given, length="L"):
    nodes = {"A": (0, 0), "B": (f"{length}/2", 0), "C": (length, 0)}
    supports, loads = {"A": "fixed", "C": "roller"}, [PointLoad("B", down="P")]
    return Frame(nodes, [Member("ABC", section=given)], supports, loads, find="P")


def test_a_section_gives_the_strength_and_the_stiffness():
    frame = frame_of(beam_text('section = "bar"', span=4, rest=f'{UNITS}{BAR}E = "210 GPa"'))
    assert solve(frame).exact == Rational("35.5")
    assert frame.graph.edges["A", "B"]["EI"] == 700
    assert solve(frame).sections["bar"].shape_factor == Rational(3, 2)


def test_a_symbolic_section_gives_a_symbolic_load():
    b, d, t, w, fy = symbols("b d t w f_y")
    solution = solve(propped(Section("I", d=d, bf=b, tf=t, tw=w, fy=fy)))
    modulus = b * t * (d - t) + w * (d - 2 * t) ** 2 / 4
    assert simplify(solution.exact - 6 * fy * modulus / solution.frame.symbols["L"]) == 0
    assert "P = 6 M_p/L" in solution.text()
    assert_sound(solution)


def test_the_section_is_the_first_step():
    solution = solve(load(case("portal-sections")))
    assert "1. The cross-sections" in solution.text()
    assert {"section", "section-2"} <= set(solution.figures())
    found = run("solve", case("portal-sections"), "--json").json
    assert found["sections"]["column"]["W_pl"]["value"] == pytest.approx(670752e-9)
    assert_sound(solution)


@pytest.mark.parametrize(("force", "warned"), [(200, False), (220, True)])
def test_a_large_axial_force_is_warned_of(force, warned):
    """The bar's squash load is 1420 kN."""
    text = beam_text('section = "bar"', ends=("pinned", "roller"), rest=UNITS + BAR)
    solution = solve(frame_of(f'{text}[[loads]]\nat = "B"\nleft = {force}'))
    assert ("15% in AB" in " ".join(solution.as_dict()["warnings"])) == warned
    assert ("squash load" in " ".join(solution.text().split())) == warned


@pytest.mark.parametrize(
    ("member", "message"),
    [
        ('section = "bat"', r'\[\[members\]\] 1: section: unknown section "bat"; did you mean'),
        ('section = "bar"\nMp = 3', "either Mp or a section"),
        ("", "Mp is missing"),
    ],
)
def test_a_member_has_one_strength(member, message):
    with pytest.raises(InputError, match=message):
        frame_of(beam_text(member, rest=UNITS + BAR))


def test_open_proportions_that_change_the_formula_are_refused():
    with pytest.raises(InputError, match="--set"):
        propped(Section("T", d="d", bf="b", tf="t", tw="t", fy="f"))
