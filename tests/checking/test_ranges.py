"""Working with a ratio of symbols left open, and the range over which it is right."""

import pytest

import symlimit
from tests.checking.support import causes, checked, prose


@pytest.mark.parametrize(
    ("problem", "work", "when"),
    [
        ("portal-beta", {"answer": "8Mp/(L(1+β))"}, ["beta <= 1"]),
        ("portal-beta", {"hinges": "B,D", "external": "βPLθ/2", "internal": "2Mpθ"}, ["beta >= 1"]),
        ("portal-two-loads", {"answer": "12Mp/(L(H+V))"}, ["H >= V/2 and H <= 2*V"]),
    ],
)
def test_a_formula_that_governs_in_part_of_the_range(problem, work, when):
    result = checked(problem, **work)
    assert (result.verdict, result.as_dict()["right_when"]) == ("upper bound", when)


def test_the_report_says_what_governs_elsewhere_unless_it_only_hints():
    told, hinted = (checked("portal-beta", hints, answer="8Mp/(L(1+β))") for hints in (False, True))
    assert "It is right for β ≤ 1, but not elsewhere" in prose(told)
    assert "4 M_p/(βL)" in prose(told)
    assert "≤" not in prose(hinted)
    assert hinted.as_dict()["right_when"] is None


def test_a_formula_that_is_right_everywhere():
    rotations = {"B": "Lθ", "C": "aθ"}
    result = checked(
        "propped-moving-load", hinges="B,C", rotations=rotations, answer="Mp(L+a)/(a(L-a))"
    )
    assert result.verdict == "correct"


@pytest.mark.parametrize("answer", ["5.33Mp/L", "5.3Mp/L", "2.0Mp/L"])
def test_a_number_that_fits_at_one_value_is_no_formula(answer):
    assert checked("portal-beta", answer=answer).wrong == ("answer",)


def test_a_mistake_is_diagnosed_in_symbols():
    result = checked("portal-beta", hinges="C,D", external="PLθ/2", internal="4Mpθ", answer="8Mp/L")
    assert causes(result) == {"external": "load left out"}
    assert result.lines[0].expected == "(1 + β)PLθ/2"
    assert [result.as_dict()[side] for side in ("lower", "upper")] == [4, 4]


def test_a_free_hinge_as_a_function_of_the_ratio():
    frame = symlimit.portal("2L", "L", "M_p", side="beta*P", udl="P/L", find="P")
    work = {"hinges": "A,B-D,D,E", "load": "2(4-α)Mp/((2-α)(β+α)L)", "alpha": "4 - √(8 + 2β)"}
    when, beta = symlimit.check(frame, work).right_when, frame.symbols["beta"]
    assert [bool(when.subs(beta, x)) for x in (0.4, 0.5, 4, 4.1)] == [False, True, True, False]
