"""Published workings and bounds, and the two published solutions that are wrong."""

import pytest
import sympy

import symlimit
from tests.checking.support import causes, checked, statuses
from tests.support.programs import EXAMPLES, case

M_p, L = sympy.symbols("M_p L", positive=True)


def example(problem, work):
    return symlimit.check(symlimit.load(case(problem)), EXAMPLES / "work" / f"{work}.toml")


def test_the_gables_misprinted_rotation_is_the_only_mistake():
    result = example("gable", "gable")
    assert causes(result) == {"rotations.C": "one side only"}
    assert [line.expected for line in result.lines if line.status != "right"] == ["θ"]


@pytest.mark.parametrize("external", [{}, {"external": "100*4θ + 2*3Pθ"}])
def test_the_two_bay_frame_counts_hinges_that_cancel(external):
    result = checked(
        "two-bay-dead-load", hinges=list("ACDEFGH"), internal="14Mpθ", answer=213.3, **external
    )
    assert causes(result) == {"internal": "cancelled hinge"}
    assert statuses(result)["answer"] == "carried"
    assert result.upper == result.lower == sympy.Rational(460, 3)


def test_its_published_answer_is_only_an_upper_bound():
    result = checked("two-bay-dead-load", hinges=["B", "C", "D"], answer="160 kN")
    assert (result.verdict, result.upper) == ("upper bound", 160)
    assert 140 < result.lower < sympy.Rational(460, 3)
    assert "drop the hinge at B. That gives P = 460/3 kN" in " ".join(result.text().split())


def test_a_hinge_guessed_at_midspan():
    result = example("portal-udl", "portal-udl-midspan")
    assert (result.verdict, result.wrong) == ("upper bound", ())
    assert (result.lower, result.upper) == (900 * M_p / (293 * L), 60 * M_p / (19 * L))
    text = " ".join(result.text().split())
    assert "1.028 M_p" in text
    assert "move the hinge E along BC to 0.867L from B" in text
    assert "900/293 ≤ PL/M_p ≤ 60/19" in text


def test_the_model_solution_is_right_in_every_line():
    result = example("portal-udl", "portal-udl-full")
    assert result.verdict == "correct"
    assert list(statuses(result).values()) == ["right"] * 17


@pytest.mark.parametrize(("hinges", "lower", "upper"), [("ABDE", 2, 4), ("BCD", 2, 3)])
def test_the_portal_with_a_strong_beam(hinges, lower, upper):
    result = checked("portal-strong-beam", hinges=list(hinges), answer=upper)
    assert (result.verdict, result.lower, result.upper) == ("upper bound", lower, upper)


def test_a_poor_choice_of_the_open_redundant_proves_less():
    result = checked("portal-strong-beam", hinges=list("BCD"), redundants={"A": "-M_L"})
    assert "proves less: λ = 3/2" in " ".join(result.text().split())
    assert result.lower == 2


@pytest.mark.parametrize(
    ("hinges", "value"),
    [("BCD", 4), ("DFG", 2), ("ABDEGH", 3)],
)
def test_a_joint_named_alone_takes_its_weakest_reading(hinges, value):
    result = checked("two-bay", hinges=list(hinges))
    assert result.as_dict()["upper"] == pytest.approx(value)
