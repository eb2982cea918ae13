"""Values and files as people type them, and what is refused."""

import pytest
import sympy

import symlimit
from tests.checking.support import checked
from tests.support.programs import case, run


@pytest.mark.parametrize(
    "answer",
    [
        "16Mp/3L",
        "16/3 Mp/L",
        "Mp*16/3L",
        "16 M_{p}/(3 L)",
        "5⅓ Mp/L",
        "5.33 mp/l",
        "5.3Mp/L",
        "P_c = 5.333Mp/L",
        "P = 16Mp/3L ≈ 5.33Mp/L",
        "PL/Mp = 16/3",
        "Mp = 3PL/16",
        sympy.Rational(16, 3) * sympy.Symbol("M_p") / sympy.Symbol("L"),
    ],
)
def test_right_answers(answer):
    assert checked("portal-pinned", answer=answer).verdict == "correct"


@pytest.mark.parametrize(
    "answer",
    [
        "5Mp/L",
        "5.34Mp/L",
        "5.30Mp/L",
        "16/3",
        "16MpL/3",
        "16Mpθ/3L",
        "-16Mp/3L",
        "0",
        "P",
        "(9.1-9.0)*30Mp/L",
    ],
)
def test_wrong_answers(answer):
    assert checked("portal-pinned", answer=answer).wrong == ("answer",)


@pytest.mark.parametrize(
    ("answer", "right"),
    [
        (153, True),
        (153.3, True),
        ("0.1533 MN", True),
        ("460/3 kN", True),
        (150, False),
        (154, False),
    ],
)
def test_numbers_with_and_without_units(answer, right):
    assert (checked("two-bay-dead-load", answer=answer).verdict == "correct") == right


@pytest.mark.parametrize("text", ["3PLθ/4", "3/4 PLtheta", "3PL/4θ", r"3*P*L*\theta/4", "3LPphi/4"])
def test_it_shows_how_a_line_was_read(text):
    assert checked("portal-pinned", hinges="c,d", external=text).lines[0].read == "3PLθ/4"


def test_symbols_that_were_given_values_may_still_be_used():
    frame = symlimit.load(case("portal-pinned"), {"L": 4, "M_p": 90})
    assert {symlimit.check(frame, {"answer": a}).verdict for a in ("16Mp/3L", 120)} == {"correct"}


def test_a_factor_on_all_loads_may_be_left_out_of_their_work():
    frame = symlimit.beam("L", "M_p", ends=("fixed", "fixed"), point="W")
    work = {"hinges": "A,B,C", "external": "WLθ/2", "internal": "4Mpθ", "answer": "8Mp/WL"}
    assert symlimit.check(frame, work).verdict == "correct"


def test_bounds_come_back_in_the_callers_symbols():
    L, M, P = sympy.symbols("L M P")
    frame = symlimit.beam(L, M, ends=("fixed", "fixed"), point=P, find=P)
    assert symlimit.check(frame, {"hinges": "A,B,C"}).upper == 8 * M / L


@pytest.mark.parametrize(
    ("work", "message"),
    [
        ({}, "nothing to check"),
        ({"answr": 1}, 'did you mean "answer"'),
        ({"answer": "16Mp/3X"}, 'answer: cannot read "16Mp/3X": unknown symbol "X"'),
        ({"answer": "1/(0.1 - 0.1)"}, "divides by zero"),
        ({"answer": "1.2.3"}, "out of place"),
        ({"answer": "5,33"}, "decimals with a point"),
        ({"answer": "9^9^9"}, "exponent"),
        ({"answer": "__import__('os')"}, "cannot read"),
        ({"answer": True}, "answer: expected a number"),
        ({"answer": float("inf")}, "not a finite number"),
        ({"hinges": ["Z"]}, 'hinge Z: unknown node "Z"'),
        ({"hinges": 3}, "hinges: expected a list"),
        ({"hinges": [{"towards": "B"}]}, "give either between"),
        ({"hinges": "B-D@2L"}, "does not lie between B and D"),
        ({"hinges": "B-D@0.3"}, "must be a length"),
        ({"hinges": "A-C@L/4"}, "no straight stretch"),
        ({"hinges": "C", "rotations": {"Z": 1}}, 'rotations.Z: unknown point "Z"'),
        ({"hinges": "C,D", "rotations": {"Z": 1}}, 'rotations.Z: unknown point "Z"'),
        ({"hinges": "C,D", "rotations": {"answer": 1}}, "belongs at the top"),
        ({"hinges": "C,D", "reactions": {"B": 1}}, 'unknown support "B"'),
        ({"hinges": "C,D", "moments": {"B": {"up": 1}}}, 'unknown key "up"'),
        ({"hinges": "C,D", "centres": {"CD": "Q"}}, "give a centre as"),
        ({"hinges": "C", "centres": {"Q": "A"}}, "name a part"),
        ({"hinges": "C,D", "alpha": 1}, "no hinge is free"),
    ],
)
def test_refusals_name_the_place_and_the_cause(work, message):
    with pytest.raises(symlimit.InputError) as refusal:
        checked("portal-pinned", **work)
    assert message in str(refusal.value)


def test_a_displacement_that_is_named_stands_in_the_work():
    result = checked(
        "two-span-beam",
        hinges=["B", "C"],
        displacements={"B": "δ = Lθ/2"},
        external="Pδ",
        internal="3Mpθ",
    )
    assert result.verdict == "correct"


@pytest.mark.parametrize("external", ["P x L/2 x θ", "P.L/2.θ"])
def test_products_as_they_are_written_by_hand(external):
    assert (
        checked("two-span-beam", hinges="B C", external=external, internal="3Mpθ").verdict
        == "correct"
    )


def test_a_negative_formula_is_no_flag():
    flags = ["--hinges", "B,C", "--external", "PLθ/2", "--internal", "-3Mpθ"]
    assert run("check", case("two-span-beam"), *flags).status == 0


def test_the_longest_answer_that_solve_gives_can_be_read_back():
    exact = run("solve", case("building-3x2-udl"), "--json").json["exact"]
    assert run("check", case("building-3x2-udl"), "--answer", exact).status == 0
