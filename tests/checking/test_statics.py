"""Reactions, moments and redundants, with a mechanism and without one."""

import pytest

import symlimit
from tests.checking.support import causes, checked, prose, statuses

COLLAPSE = {"hinges": "C,D", "answer": "16Mp/3L"}


def test_published_reactions_pass_in_any_form():
    reactions = {
        "A": {"left": "2/3 Mp/L", "up": "1.33Mp/L"},
        "E": {"right": "-2Mp/L", "up": "3P/4"},
    }
    moments = {"B": "Mp/3", "D": {"hogging": "Mp"}, "A": 0}
    result = checked("portal-pinned", reactions=reactions, moments=moments, **COLLAPSE)
    assert result.verdict == "correct"


def test_a_wrong_reaction_is_carried_through_the_free_bodies():
    reactions = {"E": {"left": "Mp/L"}, "A": {"left": "5/3 Mp/L"}}
    result = checked("portal-pinned", reactions=reactions, moments={"B": "5Mp/6"}, **COLLAPSE)
    assert result.wrong == ("reactions.E.left",)
    assert [line.status for line in result.lines[-2:]] == ["carried", "carried"]


def test_a_wrong_answer_is_carried_into_the_reactions():
    result = checked("portal-pinned", hinges="C,D", answer="6Mp/L", reactions={"E": "4.5Mp/L"})
    assert statuses(result) == {"answer": "mistake", "reactions.E": "carried"}


def test_a_moment_with_the_other_sign():
    assert causes(checked("portal-pinned", moments={"B": "-Mp/3"}, **COLLAPSE)) == {
        "moments.B": "sign"
    }


@pytest.mark.parametrize(
    ("moment", "wrong"), [("0", {}), ("0.5", {}), ("1.5", {"moments.A": "capacity"})]
)
def test_an_open_moment_may_be_anything_within_capacity(moment, wrong):
    frame = symlimit.portal(2, 1, 1, point="P", find="P")
    result = symlimit.check(frame, {"hinges": "B,C,D", "moments": {"A": moment}})
    assert causes(result) == wrong


@pytest.mark.parametrize(
    ("answer", "hogging", "verdict", "lower"),
    [(4, "1", "lower bound", 4), (4, "4/5", "lower bound", 5), (8, "1", "mistake", 4)],
)
def test_a_redundant_proves_a_lower_bound(answer, hogging, verdict, lower):
    # M_C = 3PL/8 − M_D, and M_B = PL/4 − M_D.
    redundants = {"D": {"hogging": f"{hogging} Mp"}}
    result = checked("portal-pinned", answer=f"{answer}Mp/L", redundants=redundants)
    assert (result.verdict, result.as_dict()["lower"], result.upper) == (verdict, lower, None)
    assert "in equilibrium with the loads" in prose(result)


def test_moments_that_are_not_in_equilibrium():
    result = checked("portal-pinned", answer="4Mp/L", moments={"D": "-Mp", "C": "Mp"})
    assert result.wrong == ("moments.C",)
    assert result.lines[1].expected == "M_p/2"
    assert "not in equilibrium" in prose(result)


def test_the_statical_method_at_collapse_is_correct():
    result = checked("portal-pinned", answer="5.33Mp/L", moments={"D": "-Mp", "C": "Mp"})
    assert result.verdict == "correct"


def test_in_design_safe_moments_give_an_upper_bound():
    frame = symlimit.beam(4, "M", ends=("fixed", "fixed"), udl=12, find="M")
    result = symlimit.check(frame, {"answer": 16, "moments": {"A": -16, "B": -16}})
    assert (result.verdict, result.lower, result.upper) == ("lower bound", None, 16)
