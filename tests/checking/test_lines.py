"""Each line on its own, what it carries forward, and the cause of a mistake."""

import pytest

import symlimit
from symlimit.checking.pitfalls import wrong_answers
from tests.checking.support import causes, checked, prose, statuses
from tests.support.programs import case

MIDSPAN = "A,B-C@L,C,D"
FREE = "A,B-C,C,D"


@pytest.mark.parametrize(
    "work",
    [
        {"external": "5.7PLθ", "internal": "18Mpθ", "rotations": {"A": "3θ", "C": "6θ"}},
        {"external": "0.633PLθ", "internal": "2Mpθ", "rotations": {"A": "0.33θ", "C": "0.67θ"}},
        {"external": "1.9√2 PLφ", "internal": "6√2 Mpφ"},
        {"external": "1.9PL", "internal": "-6Mp", "rotations": {"A": -1, "E": 2}},
        {"external": "1.9Pδ", "internal": "6Mpδ/L", "displacements": {"E": "δ", "B": "0.9δ"}},
        {"external": "1.9P", "internal": "6Mp/L", "rotations": {"BC": "2/L"}},
        {"external": "W_E = P*0.9Lθ + P/L * 1/2 * 2L * Lθ = 1.9PLθ"},
    ],
)
def test_any_scale_and_any_form_pass(work):
    result = checked("portal-udl", hinges=MIDSPAN, answer="60Mp/19L", **work)
    assert (result.verdict, set(statuses(result).values())) == ("upper bound", {"right"})


def test_the_scale_may_depend_on_the_free_hinge():
    rotations = {"A": "(2-α)θ", "E": "2θ"}
    result = checked("portal-udl", hinges=FREE, rotations=rotations, internal="2(4-α)Mpθ")
    assert result.verdict == "correct"


@pytest.mark.parametrize(
    ("problem", "hinges", "work", "key", "cause"),
    [
        ("portal-udl", MIDSPAN, {"internal": "4Mpθ"}, "internal", "same rotation"),
        ("portal-udl", MIDSPAN, {"internal": "5Mpθ"}, "internal", "hinge left out"),
        ("portal-udl", MIDSPAN, {"internal": "8Mpθ"}, "internal", "cancelled hinge"),
        ("portal-udl", MIDSPAN, {"external": "PLθ"}, "external", "load left out"),
        ("portal-udl", MIDSPAN, {"external": "2.9PLθ"}, "external", "peak displacement"),
        ("portal-udl", MIDSPAN, {"external": "PLθ - 0.9PLθ"}, "external", "sign"),
        ("portal-udl", MIDSPAN, {"external": "1.9Pθ"}, "external", "dimension"),
        ("portal-udl", MIDSPAN, {"answer": "3.15Mp/L"}, "answer", "rounding"),
        ("portal-udl", MIDSPAN, {"answer": "3.13Mp/L"}, "answer", "other mechanism"),
        ("portal-udl", MIDSPAN, {"answer": "19L/60Mp"}, "answer", "factor divided"),
        ("portal-udl", MIDSPAN, {"answer": "2.069Mp/L"}, "answer", "peak displacement"),
        ("portal-udl", MIDSPAN, {"centres": {"AC": "A"}}, "centres.AC", "no such part"),
        (
            "portal-udl",
            MIDSPAN,
            {"displacements": {"B": {"left": "0.9Lθ"}}},
            "displacements.B.left",
            "sign",
        ),
        ("portal-strong-beam", "A,B,D,E", {"internal": "6M_Lθ"}, "internal", "stronger member"),
        ("portal-strong-beam", "A,B,D,E", {"external": "M_Lθ/λ"}, "external", "factor divided"),
        ("portal-strong-beam", "A,B,D,E", {"answer": "1/4"}, "answer", "factor divided"),
    ],
)
def test_the_cause_is_named(problem, hinges, work, key, cause):
    result = checked(problem, hinges=hinges, rotations={"A": "θ", "D": "θ"}, **work)
    assert causes(result) == {key: cause}


def test_a_load_factor_in_design_that_divides():
    frame = symlimit.beam(6, "M", udl="1.5*20", find="M")
    assert symlimit.check(frame, {"answer": 135}).verdict == "correct"
    assert causes(symlimit.check(frame, {"answer": 60})) == {"answer": "factor divided"}


def test_equal_rotations_are_carried_into_the_work_and_the_answer():
    result = checked(
        "portal-udl",
        hinges=MIDSPAN,
        rotations=dict.fromkeys("AECD", "θ"),
        external="1.9PLθ",
        internal="4Mpθ",
        answer="2.11Mp/L",
    )
    assert causes(result) == dict.fromkeys(["rotations.E", "rotations.C"], "same rotation")
    assert result.lines[-1].follows == ("rotations.C", "rotations.E")


def test_a_second_mistake_after_the_first_is_fresh():
    work = {"external": "1.9PLθ", "internal": "5Mpθ", "answer": "2.9Mp/L"}
    assert checked("portal-udl", hinges=MIDSPAN, **work).wrong == ("internal", "answer")


def test_a_cancelled_hinge_with_its_own_rotation():
    rotations = {"A": "θ", "B": "θ", "C": "2θ"}
    result = checked("portal-udl", hinges=MIDSPAN, rotations=rotations, internal="7Mpθ")
    assert causes(result) == {"rotations.B": "no such hinge"}
    assert statuses(result)["internal"] == "carried"


def test_a_wrong_centre_is_carried_through_the_rotations():
    result = checked(
        "gable",
        hinges="C,F",
        centres={"CF": ["4L", "4L"], "ABC": "A"},
        rotations={"C": "4θ/3", "F": "4θ/3"},
        internal="8/3 Mpθ",
    )
    assert list(statuses(result).values()) == ["mistake", "right", *["carried"] * 3]


def test_a_wrong_displacement_is_carried_into_the_work():
    shifts = {"E": "Lθ", "B": "1.8Lθ"}
    work = {"displacements": shifts, "external": "2.8PLθ", "internal": "6Mpθ"}
    result = checked("portal-udl", hinges=MIDSPAN, answer="2.14Mp/L", **work)
    assert list(statuses(result).values()) == ["right", "mistake", "carried", "right", "carried"]


def test_a_wrong_function_is_carried_to_its_own_minimum():
    # 2(4 − α)/((2 − α)(0.9 + 2α)) is least where α² − 8α + 7.1 = 0.
    result = checked(
        "portal-udl",
        hinges=["A", {"between": ["B", "C"], "distance": "x"}, "C", "D"],
        external="0.9PLθ + 2Pxθ",
        internal="2(4L - x)/(2L - x) * Mpθ",
        positions={"x": "1.017L"},
        answer="2.069Mp/L",
    )
    assert causes(result) == {"external": "peak displacement"}
    assert [line.status for line in result.lines[2:]] == ["carried", "carried"]


def test_a_wrong_position_is_carried_into_the_numbers():
    work = {"alpha": 1, "external": "1.9PLθ", "internal": "6Mpθ", "answer": "3.16Mp/L"}
    assert checked("portal-udl", hinges=FREE, **work).wrong == ("alpha",)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [("3.13Mp/L", None), ("3.16Mp/L", "hinge at midspan"), ("4Mp/L", "other mechanism")],
)
def test_an_answer_alone(answer, cause):
    result = checked("portal-udl", answer=answer)
    assert (result.verdict, result.upper) == ("mistake" if cause else "correct", None)
    assert result.lines[0].cause == cause


@pytest.mark.parametrize("name", ["portal-udl", "portal-strong-beam", "two-bay-dead-load"])
def test_each_wrong_answer_to_expect_is_diagnosed_as_such(name):
    frame = symlimit.load(case(name))
    solution = symlimit.solve(frame)
    expected = wrong_answers(solution._study)
    assert len({answer.cause.kind for answer in expected}) >= 5
    for answer in expected:
        typed = f"{float(answer.value):.8f} * {solution.as_dict()['scale']}"
        assert symlimit.check(frame, {"answer": typed}).lines[0].comment == answer.cause.text


def test_hints_point_at_the_line_and_give_nothing_away():
    work = {"external": "2.9PLθ", "internal": "6Mpθ", "answer": "2.07Mp/L"}
    result = checked("portal-udl", hints=True, hinges=MIDSPAN, **work)
    assert (result.wrong, result.upper, result.figures()) == (("external",), None, ())
    assert "Does every point of a line load move equally far?" in prose(result)
    for secret in ("1.9", "60", "3.1", "3.0", "0.8"):
        assert secret not in result.text() + result.latex(fragment=True) + str(result.as_dict())
