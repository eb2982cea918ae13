"""Input that is valid, but probably not what was meant, gets a note or a question."""

import pytest
from sympy import Rational

import symlimit
from symlimit import Frame, InputError, LineLoad, Member, Section, solve
from tests.support.equalities import check

UNITS = {"length": "m", "force": "kN"}


def lintel(span=6, **section):
    member = Member("AB", section=Section("rectangle", **section))
    nodes, supports = {"A": (0, 0), "B": (span, 0)}, dict.fromkeys("AB", "fixed")
    return Frame(nodes, [member], supports, [LineLoad("AB", down=1)], units=UNITS)


def test_degrees():
    def roof(angle):
        return solve(symlimit.gable(2, 1, f"tan({angle})", 1, point=1))

    assert (roof("45°").exact, roof("45°").warnings) == (6, ())
    assert "for degrees write tan(45°)" in roof("45").warnings[0]


def test_a_frame_in_numbers_with_an_irrational_pitch_is_worked_in_decimals():
    nodes = {"A": (0, 0), "B": (0, 6), "C": (12, "6 + 12 tan(6°)"), "D": (24, 6), "E": (24, 0)}
    loads = [LineLoad(over, down=10) for over in ("BC", "CD")]
    frame = Frame(
        nodes, [Member("ABCDE", "M")], dict.fromkeys("AE", "pinned"), loads, find="M", units=UNITS
    )
    solution = solve(frame)
    assert "√" not in solution.text()
    assert "sqrt" in solution.as_dict()["exact"]
    assert check(solution._document())[1] == []


def test_millimetres_without_their_unit():
    deep, weak = solve(lintel(b=100, d=300, fy=275)).warnings
    assert "300 m deep" in deep
    assert "275 kN/m²" in weak
    assert solve(lintel(b="100 mm", d="300 mm", fy="275 MPa")).warnings == ()


def test_metres_without_a_space_are_unclear():
    with pytest.raises(InputError, match='write "6 m" for metres'):
        lintel("6m", b=0.1, d=0.3, fy=275_000)


def test_two_spellings_of_one_symbol():
    solution = solve(symlimit.portal(2, 1, "M_p", beam_Mp="Mp", point="P", find="P"))
    assert "are two symbols" in solution.warnings[0]


def test_the_api_says_what_it_takes():
    with pytest.raises(InputError, match="lists of widths and heights"):
        symlimit.building(2, 3, 1, side=1)
    with pytest.raises(InputError, match=r"solve\(load\(path\)\)"):
        solve("portal.toml")
    assert solve(symlimit.beam(3, 1, ends="fixed", point=1)).exact == Rational(8, 3)
