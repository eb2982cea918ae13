"""Problems with known answers, and the steps that their sources print."""

import re

import pytest
import sympy
from sympy import Rational, sqrt

import symlimit
from symlimit import Between
from symlimit.algebra.parse import parse
from tests.support.programs import CASES, EXAMPLES, case, run

L, M_p, P = sympy.symbols("L M_p P", positive=True)
KNOWN = [
    p for p in (*EXAMPLES.glob("*.toml"), *CASES.glob("*.toml")) if "# value:" in p.read_text()
]


def solved(name):
    return symlimit.solve(symlimit.load(case(name)))


def values(mechanisms):
    return [m.value and pytest.approx(m.value) for m in mechanisms]


def hinge_names(mechanism):
    return "".join(sorted(hinge.name for hinge in mechanism.hinges))


@pytest.mark.parametrize("path", sorted(KNOWN), ids=lambda path: path.stem)
def test_the_answer_at_the_head_of_the_file(path):
    stated = dict(re.findall(r"^# (exact|value): (.*)", path.read_text(), re.MULTILINE))
    found = run("solve", path, "--json").json
    assert found["certified"] is True
    assert found["value"] == pytest.approx(float(stated["value"]), rel=1e-7)
    if "exact" in stated:
        assert sympy.expand(sympy.radsimp(parse(found["exact"]) - parse(stated["exact"]))) == 0


def test_pinned_portal():
    solution = solved("portal-pinned")
    assert (len(solution.critical_sections), solution.redundants) == (3, 1)
    assert [(m.name, m.value) for m in solution.independent] == [("Beam", 8), ("Sway", 8)]
    assert solution.mechanism.cancelled == ("B",)
    unit = M_p / L
    assert solution.reactions == {
        "A": (-2 * unit / 3, 4 * unit / 3, 0),
        "E": (-2 * unit, 4 * unit, 0),
    }


def test_portal_with_unequal_legs():
    solution = solved("portal-unequal-legs")
    assert values(solution.combinations()) == [8, 4, 4.5]
    forces = sorted((float(r.right), float(r.up)) for r in solution.reactions.values())
    assert forces == [(-3, 1.5), (-1, 6.5)]


def test_two_spans_that_fail_together():
    assert [m.value for m in solved("two-span-beam").tied] == [6, 6]


def test_two_unequal_spans():
    solution = solved("two-span-unequal")
    assert (len(solution.critical_sections), solution.redundants) == (4, 2)
    assert values(solution.independent) == [8, 6]
    assert next(h for h in solution.hinges if h.name == "C").plastic_moment == M_p


def test_the_gable_turns_about_its_instantaneous_centre():
    mechanism = solved("gable").mechanism
    theta, parts = mechanism.theta, mechanism.parts
    assert {h.name: h.rotation for h in mechanism.hinges} == {"C": theta, "F": 5 * theta / 4}
    assert [abs(part.rotation) for part in parts] == [3 * theta / 4, theta / 4, theta]
    assert parts[1].centre == (4 * L, 5 * L)


def test_the_free_hinge_of_the_uniformly_loaded_portal():
    solution = solved("portal-udl")
    assert values(solution.independent) == [4, 40 / 9]
    general = solution.mechanism.general
    [(alpha, best)] = general.free_hinges.items()
    assert sympy.expand(best - (4 - 7 * sqrt(5) / 5)) == 0
    by_hand = 2 * (4 - alpha) / ((2 - alpha) * (Rational(9, 10) + alpha)) * M_p / L
    assert sympy.cancel(general.load - by_hand) == 0
    guess = symlimit.bound(solution.frame, ["A", Between("B", "C", "L"), "C", "D"])
    assert guess.load == 60 * M_p / (19 * L)


def test_the_fifteen_combinations_of_two_bays():
    solution = solved("two-bay")
    assert (len(solution.critical_sections), solution.redundants) == (10, 6)
    found = {"".join(re.findall(r"\d", m.name)): m.load for m in solution.combinations()}
    published = (
        "1:4 2:2 3:3 12:8/3 13:8/3 14:5 23:5/2 24:5/2 34:7/2 123:12/5 124:3 134:3 234:9/4 1234:11/5"
    )
    rows = (row.split(":") for row in published.split())
    assert found == {"4": None} | {key: Rational(load) * M_p / L for key, load in rows}


@pytest.mark.parametrize(
    ("name", "bounds"),
    [
        ("propped-unequal-loads", {3 / 4, 5 / 8, 3 / 2}),
        ("stepped-beam", {40 / 3, 45 / 4}),
        ("portal-udl-square", {4, 3}),
        ("portal-strong-beam", {4, 3, 8 / 3}),
        ("cranked-frame", {90, 120, 240}),
    ],
)
def test_the_published_rivals_are_listed(name, bounds):
    listed = {m["value"] for m in run("solve", case(name), "--json").json["mechanisms"]}
    assert bounds <= listed


@pytest.mark.parametrize(
    ("name", "x"),
    [("fixed-triangular", 5 * sqrt(3) / 3), ("tapered-beam", 2 * L / 3)],
)
def test_the_place_of_a_hinge_in_the_span(name, x):
    assert sympy.expand(solved(name).hinges[1].position[0] - x) == 0


def test_hinges_in_the_wrong_place_give_a_higher_load():
    solution = solved("propped-two-loads")
    assert hinge_names(solution.mechanism) == "AC"
    assert symlimit.bound(solution.frame, "AB").value > solution.value


def test_a_member_that_is_plastic_throughout_is_named():
    assert "The whole of CD is at the plastic moment" in solved("cranked-frame").text(width=1000)


def test_a_partial_collapse_leaves_reactions_open():
    solution = symlimit.solve(symlimit.portal("L", "L", "M_p", side="P/10", point="P", find="P"))
    assert (solution.exact, solution.partial) == (8 * M_p / L, True)
    assert solution.reactions["A"].right is None
    assert solution.reactions["A"].up == 4 * M_p / L
    assert "The collapse is partial" in solution.text()
