"""Whether hinges give a mechanism, and which."""

import pytest
import sympy

import symlimit
from tests.checking.support import checked, prose, statuses
from tests.support.programs import case


def test_too_few_hinges_leave_the_frame_rigid():
    result = checked("portal-pinned", hinges=["C"], answer="16Mp/3L")
    assert (result.verdict, result.upper, result.lower) == ("not a mechanism", None, None)
    assert statuses(result) == {"answer": "unchecked"}
    assert "the parts ABC and CDE still hold each other" in prose(result)
    assert "One more hinge, at B or at D, would give a mechanism" in prose(result)


@pytest.mark.parametrize("hinges", [[], ["D"], ["C", "D"]])
def test_a_joint_that_could_spin_is_no_mechanism(hinges):
    result = checked("two-bay", hinges=hinges)
    assert result.verdict == "not a mechanism"
    assert "rigid" in prose(result)


def test_nor_does_it_give_a_bound():
    with pytest.raises(symlimit.InputError, match="still rigid"):
        symlimit.bound(symlimit.load(case("portal-udl")), "AB")


def test_a_motion_that_the_loads_do_not_drive():
    frame = symlimit.portal(2, 1, 1, point="P", find="P")
    result = symlimit.check(frame, {"hinges": list("ABDE")})
    assert result.verdict == "not a mechanism"
    assert "the loads do no work" in prose(result)


def test_too_many_hinges_give_their_best_motion():
    result = checked("portal-strong-beam", hinges=list("ABCDE"), answer="8/3")
    assert result.verdict == "correct"
    assert result.notes == ("The hinge at B does not turn in this motion.",)


@pytest.mark.parametrize(
    ("rotations", "value"),
    [
        ({"B": 1, "C": 4, "D": 3}, 6.4),
        ({"B": 1, "C": 2, "D": 1}, 8),
        ({"B": 1, "C": 2}, 6),
        ({"B": 1, "C": 0}, 8),
    ],
)
def test_rotations_choose_among_the_motions(rotations, value):
    result = checked("portal-pinned", hinges=list("BCD"), rotations=rotations)
    assert (result.verdict, result.as_dict()["upper"]) == ("upper bound", pytest.approx(value))


def test_a_wrong_rotation_shows_against_the_works_of_a_sum_of_motions():
    # The beam mechanism and twice the sway: B, C and D turn through θ, 2θ and 3θ.
    work = {"hinges": "B,C,D", "external": "PLθ", "internal": "6Mpθ", "answer": "6Mp/L"}
    result = checked("portal-pinned", rotations={"B": "θ", "C": "2θ", "D": "4θ"}, **work)
    assert result.wrong == ("rotations.D",)


def test_a_motion_that_is_chosen_has_its_own_moments():
    rotations = dict.fromkeys("ABDE", "θ")
    result = checked("portal-strong-beam", hinges=list("ABCDE"), rotations=rotations)
    assert (result.lower, result.upper) == (2, 4)


def test_right_working_in_which_every_hinge_turns_is_not_held_to_a_weaker_reading():
    assert checked("two-bay", hinges=list("ACDEFGH")).verdict == "correct"
    result = checked(
        "two-bay", hinges=list("ACDEFGH"), external="5PLθ", internal="11Mpθ", answer="11Mp/5L"
    )
    assert (result.verdict, result.notes) == ("upper bound", ())


def test_a_mistake_is_found_in_a_motion_that_the_rotations_choose():
    rotations = {"A": "θ", "B": "θ", "D": "θ", "E": "θ", "C": 0}
    result = checked(
        "portal-strong-beam",
        hinges=list("ABCDE"),
        rotations=rotations,
        internal="5M_Lθ",
        answer=5,
    )
    assert (result.wrong, result.upper) == (("internal",), 4)


@pytest.mark.parametrize(
    "work",
    [
        {"hinges": "B,C"},
        {"hinges": "C,D"},
        {"hinges": "B,C,D", "external": "PLθ", "internal": "6Mpθ"},
        {"hinges": "B,C,D", "rotations": {"B": 2, "C": 3, "D": 4}},
        {"hinges": "B,C,D", "rotations": {"C": 1, "D": 2}},
    ],
)
def test_mechanisms_that_tie_are_each_correct(work):
    assert checked("two-span-beam", answer="6Mp/L", **work).verdict == "correct"


def test_a_hinge_on_a_real_pin_is_noted_and_does_no_work():
    work = {"hinges": list("ACDE"), "rotations": {"A": "θ", "C": "2θ"}}
    result = checked("portal-pinned", internal="4Mpθ", **work)
    assert result.verdict == "correct"
    assert [note[:15] for note in result.notes] == ["A is a real pin", "E is a real pin"]
    assert checked("portal-pinned", internal="6Mpθ", **work).lines[-1].cause == "pin counted"


def test_one_member_end_is_taken_as_it_is_named():
    stronger = {"at": "D", "towards": "C"}
    result = checked("portal-strong-beam", hinges=["A", "C", stronger, "E"])
    assert (result.verdict, result.upper) == ("upper bound", sympy.Rational(10, 3))
    assert "move the hinge at D from CD into DE" in prose(result)


@pytest.mark.parametrize(
    ("distance", "verdict"),
    [
        ("0.87L", "correct"),
        ("(4 - 7√5/5)L", "correct"),
        (None, "correct"),
        ("0.88L", "upper bound"),
        ("0.9L", "upper bound"),
    ],
)
def test_a_distance_may_be_rounded_or_left_free(distance, verdict):
    hinge = symlimit.Between("B", "C", distance)
    assert (
        checked("portal-udl", hinges=["A", hinge, "C", "D"], answer="3.13Mp/L").verdict == verdict
    )


def test_a_rounded_distance_may_mean_a_node():
    frame = symlimit.Frame(
        {"A": (0, 0), "B": ("4/3", 0), "C": (4, 0)},
        [symlimit.Member("ABC", 1)],
        {"A": "pinned", "C": "roller"},
        [symlimit.PointLoad("B", down=1)],
    )
    assert symlimit.check(frame, {"hinges": "A-C@1.33", "answer": "9/8"}).verdict == "correct"


def test_in_design_the_bounds_swap_sides():
    frame = symlimit.portal(2, 1, "M", beam_Mp="2M", side=3, point=12, find="M")
    result = symlimit.check(frame, {"hinges": list("ABDE"), "answer": 0.75})
    assert (result.verdict, result.lower) == ("upper bound", sympy.Rational(3, 4))
    assert result.upper == 3
    assert result.lower < symlimit.solve(frame).exact < result.upper
