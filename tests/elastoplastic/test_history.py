"""Histories against published and hand-worked answers."""

from dataclasses import replace

import pytest
import sympy
from sympy import Rational, sqrt

import symlimit
from symlimit import Frame, InputError, LineLoad, Member, PointLoad, history
from tests.elastoplastic.frames import single_span
from tests.support.frames import build, random_table
from tests.support.programs import case

L, M_p, EI, w = sympy.symbols("L M_p EI w", positive=True)
TURN, SHIFT = M_p * L / EI, M_p * L**2 / EI


def followed(name, **options):
    return history(symlimit.load(case(name)), **options)


def order(found, unit=1):
    return [(event.name, sympy.expand(event.load / unit)) for event in found.events]


def fractions(*pairs):
    return [(name, Rational(value)) for name, value in pairs]


def test_published_orders():
    assert order(followed("portal-pinned"), M_p / L) == fractions(("D", "32/7"), ("C", "16/3"))
    assert order(followed("portal-strong-beam")) == fractions(
        ("D", "42/23"), ("E", "50/23"), ("C", "18/7"), ("A", "8/3")
    )
    triangular = followed("fixed-triangular")
    assert order(triangular) == [("B", 80), ("A", Rational(720, 7)), ("C", 72 * sqrt(3))]
    assert triangular.events[-1].position == (5 * sqrt(3) / 3, 0)


def test_a_propped_cantilever_by_hand():
    """Until the wall yields the sag is wL⁴/192EI; after that the span is simply supported."""
    first, last = history(single_span("roller", down="w")).events
    further = last.load - first.load
    assert (first.load, first.displacement) == (8 * M_p / L**2, SHIFT / 24)
    assert first.rotations == {}
    assert sympy.expand(last.displacement - SHIFT / 24 - 5 * further * L**4 / (384 * EI)) == 0
    assert sympy.expand(last.rotations["A"] + further * L**3 / (24 * EI)) == 0
    assert sympy.expand(last.position[0] - (2 - sqrt(2)) * L) == 0
    assert last.moments == {"A": -M_p, "C": M_p}


def test_hinges_that_form_together_have_an_event_each():
    found = history(single_span("fixed", down="w"))
    assert order(found, M_p / L**2) == [("A", 12), ("B", 12), ("C", 16)]
    assert found.events[-1].displacement == SHIFT / 12


def test_a_symmetric_frame_does_not_sway_though_its_hinges_would_let_it():
    frame = symlimit.portal("2*L", "L", "M_p", beam_Mp="3*M_p", bases="pinned", point="P", find="P")
    last = history(frame, point="B", direction="right").events[-1]
    assert last.displacement == 0
    assert last.rotations["B"] == last.rotations["D"] != 0


def test_dead_load_goes_on_first_and_its_hinge_unloads():
    frame = single_span("roller", up="w")
    frame = replace(frame, loads=[*frame.loads, LineLoad("AB", down="10*M_p/L^2")])
    first, second, _ = history(frame).events
    assert (first.load, first.dead_load, first.sense) == (0, Rational(4, 5), "hogging")
    assert (second.load, second.sense, second.unloaded) == (16 * M_p / L**2, "sagging", ("A",))
    assert second.rotations == {"A": -TURN / 12}  # the last fifth of the dead load turned it


def test_a_hinge_that_travels_is_marked_from_there_on():
    found = followed("portal-travelling-hinge")
    assert [(e.name, e.is_exact) for e in found.events] == [("E", True), ("C", False), ("B", False)]
    exact = [event["exact"] for event in found.as_dict()["events"]]
    assert exact[0] is not None
    assert exact[1:] == [None, "5/2"]


def test_the_track_of_a_travelling_hinge_against_its_closed_form():
    """With the hinge at a from the prop, w = 2M_p/a², and the wall's moment is M_p(1 − (L/a − 1)²).

    The wall does not turn: ∫a·dθ + wL⁴/24EI + M·L²/3EI = 0.
    """
    beam = Member("AB", {"sagging": 1, "hogging": 8}, EI=1)
    frame = Frame(
        {"A": (0, 0), "B": (1, 0)},
        [beam],
        {"A": "pinned", "B": "fixed"},
        [LineLoad("AB", down="w")],
        find="w",
    )
    first, last = history(frame).events
    a = sympy.Symbol("a", positive=True)
    gap = 2 / a**2 / 24 + (1 - (1 / a - 1) ** 2) / 3
    turned = sympy.integrate(-gap.diff(a) / a, (a, Rational(3, 8), Rational(1, 4)))
    assert (first.position[0], last.load) == (Rational(3, 8), 32)
    assert float(last.rotations["C"]) == pytest.approx(float(turned), rel=1e-8)


def test_a_mechanism_that_a_travelling_hinge_completes():
    frame = build(random_table(132))
    *_, before, last = history(frame).events
    assert last.name == before.name
    assert last.load == symlimit.solve(frame).exact
    assert last.displacement is last.rotations is None
    with pytest.raises(InputError, match="without limit"):
        history(frame, unload="collapse")


def test_stiffness_changes_where_nothing_else_does():
    """Released at the wall, m = 1 − x/2 and M = x(2 − x)/2, with the first half twice as stiff."""
    x = sympy.Symbol("x")
    unit, free = 1 - x / 2, x * (2 - x) / 2

    def work(f):
        return sympy.integrate(f * unit / 2, (x, 0, 1)) + sympy.integrate(f * unit, (x, 1, 2))

    members = [Member("AB", 1, EI="2*EI"), Member("BC", 1)]
    nodes, supports = {"A": (0, 0), "B": (1, 0), "C": (2, 0)}, {"A": "fixed", "C": "roller"}
    frame = Frame(nodes, members, supports, [LineLoad("AC", down="w")], find="w")
    assert history(frame).events[0].load == work(unit) / work(free)


def test_a_stiffness_that_varies_along_the_member():
    """With EI = (2 − s)³, the integrals of M·m/EI bring in log 2."""
    member = Member("AB", 1, EI="(2 - s)^3")
    frame = Frame(
        {"A": (0, 0), "B": (1, 0)},
        [member],
        {"A": "fixed", "B": "roller"},
        [LineLoad("AB", down="w")],
        find="w",
    )
    s = sympy.Symbol("s")
    own, load = (
        sympy.Integral(m * (1 - s) / (2 - s) ** 3, (s, 0, 1)).n() for m in (1 - s, s * (1 - s) / 2)
    )
    first = history(frame).events[0]
    assert not first.is_exact
    assert float(first.load) == pytest.approx(float(own / load), rel=1e-9)


def test_sloping_members_keep_their_surds():
    first = followed("gable").events[0]
    assert first.is_exact
    assert first.load.atoms(sympy.Pow) - {1 / L}


def test_a_rigid_member_with_no_stiffness_of_its_own_does_not_bend():
    """The beam stays straight, so the columns share the shear as their stiffnesses."""
    nodes = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}
    members = [Member("AB", 50, EI=1000), Member("BC", "rigid"), Member("CD", 50, EI=2000)]
    frame = Frame(
        nodes, members, dict.fromkeys("AD", "fixed"), [PointLoad("B", right="P")], find="P"
    )
    assert order(history(frame)) == fractions(("C", "75/2"), ("D", "75/2"), ("A", 50), ("B", 50))


def test_a_beam_that_is_free_to_slide():
    frame = symlimit.beam(["L", "L"], "M_p", ends=("roller", "roller"), udl="w", find="w")
    assert history(frame).events[0].load == 8 * M_p / L**2
    with pytest.raises(InputError, match="nothing stops B from moving right"):
        history(frame, point="B", direction="right")


def test_in_design_each_value_is_the_plastic_moment_at_which_the_hinge_just_forms():
    frame = replace(single_span("fixed", down="w"), find="M_p")
    assert order(history(frame), w * L**2) == fractions(("A", "1/12"), ("B", "1/12"), ("C", "1/16"))


def test_results_are_in_the_callers_symbols():
    span, strength, stiffness, load = sympy.symbols("l M B q")
    member, loads = Member("AB", strength, EI=stiffness), [PointLoad("B", down=load)]
    frame = Frame({"A": (0, 0), "B": (span, 0)}, [member], {"A": "fixed"}, loads, find=load)
    (event,) = history(frame).events
    assert event.displacement == strength * span**2 / (3 * stiffness)
    turned = history(frame, point="B", direction="clockwise").events[0].displacement
    assert turned == strength * span / (2 * stiffness)


def test_unloading_from_collapse_leaves_the_classic_residual_moment():
    left = history(single_span("fixed", down="w"), unload="collapse").unloading
    assert left.moments == {"A": M_p / 3, "B": M_p / 3}
    assert left.displacement == SHIFT / 24
    assert left.rotations == {"A": -TURN / 6, "B": -TURN / 6}


@pytest.mark.parametrize("level", [14, "14*M_p/L^2", "87.5%", 14 * M_p / L**2])
def test_the_ways_to_write_a_level(level):
    left = history(single_span("fixed", down="w"), unload=level).unloading
    assert (left.load, left.moments["A"]) == (14 * M_p / L**2, M_p / 6)


def test_a_level_with_a_unit_of_its_own():
    frame = symlimit.load(case("portal-unequal-legs"))
    assert history(frame, unload="3500 N").unloading.load == Rational(7, 2)


def test_each_outcome_of_a_programme():
    beam = single_span("fixed", down="w")
    assert history(beam, programme=[15, 0]).outcome == "shakedown"
    assert history(beam, programme=[17, 0]).outcome == "collapse"
    reversing = history(beam, programme=[13, -13], cycles=3)
    assert reversing.outcome == "alternating plasticity"
    # Each end turns (13 − 12)/24 to either side of straight, and so four times that in a cycle.
    assert reversing.cycles[-1].dissipated == 2 * M_p * TURN / 6


def test_a_ratchet_adds_a_mechanism_in_every_cycle():
    found = followed("portal-shakedown", cycle="2.9")
    before, last = found.cycles[-2:]
    gained = {name: turn - before.rotations[name] for name, turn in last.rotations.items()}
    step = gained["E"]
    assert found.outcome == "ratcheting"
    assert gained == {"A": -step, "C": 2 * step, "D": -2 * step, "E": step}
    assert last.displacement - before.displacement == step * L
    assert last.dissipated == 6 * M_p * step


def test_a_programme_with_a_value_for_each_load():
    levels = [["2.9", 0], ["2.9", "2.9"], [0, "2.9"], 0]
    same = followed("portal-shakedown", cycle="2.9")
    assert followed("portal-shakedown", programme=levels).cycles == same.cycles
