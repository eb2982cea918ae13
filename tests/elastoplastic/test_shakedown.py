"""Shakedown limits against published and hand-worked answers."""

from dataclasses import replace

import pytest
import sympy
from flint import fmpq
from sympy import Rational, sqrt

import symlimit
from symlimit import Frame, InputError, LineLoad, Member, PointLoad, Section, shakedown
from symlimit.elastoplastic.verify import NotElastic, Verifier
from symlimit.model.critical import Hinge
from tests.elastoplastic.frames import single_span
from tests.support.programs import case

L, M_p, w = sympy.symbols("L M_p w", positive=True)


def found(name, **options):
    return shakedown(symlimit.load(case(name)), **options)


def same(a, b):
    return sympy.expand(sympy.radsimp(a - b)) == 0


def test_the_aluminium_beam():
    beam = found("two-span-shakedown")
    assert (beam.exact, beam.collapse) == (Rational(4986, 2375), Rational(2493, 1000))
    assert beam.value == pytest.approx(2.0994, abs=5e-5)
    assert beam.certified
    assert beam.envelope["B"][1] / beam.exact == Rational(325, 2)
    assert [round(-float(z)) for z in beam.influence["C"].values()] == [836, 1672, 836]
    assert round(-float(beam.influence["B"]["D"])) == 418
    assert list(beam.residual_rotations) == ["B"]
    assert float(beam.residual_rotations["B"]) == pytest.approx(0.02093, abs=5e-6)
    assert 9.24 < beam.dissipation_bound <= 9.25
    assert float(beam.displacement_bound) == pytest.approx(4.52e-3, abs=5e-6)
    assert 0 < beam.tighter_displacement_bound < beam.displacement_bound
    assert "at most 9.25 N m is dissipated" in " ".join(beam.text().split())


def test_the_portal():
    portal = found("portal-shakedown")
    assert (portal.exact, portal.collapse) == (20 * M_p / (7 * L), 3 * M_p / L)
    assert portal.governs == "incremental collapse"
    assert [hinge.name for hinge in portal.hinges] == list("ACDE")


def test_residual_moments_are_those_of_the_rotations_and_keep_the_envelope_in():
    portal = found("portal-shakedown")
    for name, residual in portal.residual_moments.items():
        row, turns = portal.influence[name], portal.residual_rotations
        assert sum(row[at] * turn for at, turn in turns.items()) == residual
        assert all(abs((end + residual) / M_p) <= 1 for end in portal.envelope[name])


def test_a_line_load_on_either_span():
    """With ρ = wL²/8 − M_p at the middle support, one loaded span ends in wL²/16 − M_p there."""
    beam = found("two-span-live-load")
    reaction = w * L / 2 + (w * L**2 / 16 - M_p) / L
    assert sympy.simplify((reaction**2 / (2 * w) - M_p).subs(w, beam.exact)) == 0
    assert same(beam.exact, 16 * (25 + 4 * sqrt(34)) * M_p / (81 * L**2))
    assert (beam.first_yield, beam.first_hinge) == (160 * M_p / (23 * L**2), 8 * M_p / L**2)


def test_equal_loads_in_line_still_vary_apart():
    nodes, supports = {"A": (0, 0), "B": (1, 0), "C": (2, 0)}, {"A": "fixed", "C": "fixed"}
    halves = [LineLoad(over, down="w", vary=(-1, 0)) for over in ("AB", "BC")]
    halves[1] = replace(halves[1], vary=(0, 1))
    beam = shakedown(Frame(nodes, [Member("ABC", 1)], supports, halves, find="w"))
    # A loaded half gives the fixing moments 11/48 and 5/48.
    assert [end / beam.exact for end in beam.envelope["A"]] == [Rational(-5, 48), Rational(11, 48)]


def test_the_components_of_one_load_vary_together():
    portal = symlimit.portal(2, 1, 1, side="P", find="P")
    one = [PointLoad("C", right="P", down="P", vary=(0, 1))]
    two = [PointLoad("C", right="P", vary=(0, 1)), PointLoad("C", down="P", vary=(0, 1))]
    assert shakedown(replace(portal, loads=one)).exact == 3
    assert shakedown(replace(portal, loads=two)).exact == Rational(20, 7)


@pytest.mark.parametrize(
    ("member", "limit"),
    [
        (Member("AB", "M_p"), 12),
        (Member("AB", "M_p", shape_factor="3/2"), 8),
        (Member("AB", {"sagging": "M_p", "hogging": "2*M_p"}, shape_factor=2), 9),
    ],
)
def test_the_elastic_range_limits_a_load_that_reverses(member, limit):
    beam = shakedown(replace(single_span("fixed", down="w", vary=(-1, 1)), members=[member]))
    assert (beam.exact, beam.governs) == (limit * M_p / L**2, "alternating plasticity")


def test_a_section_gives_the_elastic_range():
    b, d, f_y = sympy.symbols("b d f_y", positive=True)
    member = Member("AB", section=Section("rectangle", b=b, d=d, fy=f_y, E="E"))
    beam = shakedown(replace(single_span("roller", down="w", vary=(-1, 1)), members=[member]))
    assert beam.exact == 8 * (f_y * b * d**2 / 6) / L**2


def test_two_members_that_yield_in_turn_at_one_node():
    nodes, supports = {"A": (0, 0), "B": (1, 0), "C": (2, 0)}, {"A": "fixed", "C": "fixed"}
    members = [
        Member("AB", {"sagging": 1, "hogging": 9}),
        Member("BC", {"sagging": 9, "hogging": 1}),
    ]
    frame = Frame(nodes, members, supports, [PointLoad("B", down="P", vary=(-1, 1))], find="P")
    beam = shakedown(frame)
    assert (beam.exact, beam.governs) == (4, "alternating plasticity")  # PL/8 each way
    assert "AB and BC yield in opposite senses" in " ".join(beam.text().split())


@pytest.mark.parametrize("name", ["portal-udl", "gable", "tapered-beam", "two-bay-dead-load"])
def test_with_nothing_varying_it_is_the_collapse_load(name):
    assert same(found(name).exact, symlimit.solve(symlimit.load(case(name))).exact)


def test_the_worst_combination_may_not_be_the_one_written():
    beam = shakedown(single_span("fixed", down="w", vary=(-2, "1/2")))
    assert (beam.collapse, beam.worst_collapse) == (16 * M_p / L**2, 8 * M_p / L**2)


def test_loads_that_cancel_as_written():
    frame = single_span("fixed", down="w", vary=(0, 1))
    beam = shakedown(replace(frame, loads=[*frame.loads, LineLoad("AB", up="w", vary=(0, 1))]))
    assert (beam.exact, beam.collapse) == (12 * M_p / L**2, None)


def test_a_load_whose_sense_depends_on_the_unknown():
    """It is 4 − P downward, so at the limit it acts upward, against a dead load of 1."""
    loads = [PointLoad("B", down="4 - P", vary=(0, 1)), PointLoad("B", down=1)]
    frame = Frame({"A": (0, 0), "B": (1, 0)}, [Member("AB", 10)], {"A": "fixed"}, loads, find="P")
    assert shakedown(frame).exact == 15


def test_design_gives_the_least_plastic_moment():
    frame = replace(symlimit.load(case("portal-shakedown")), find="M_p")
    W = sympy.Symbol("W", positive=True)
    portal = shakedown(frame)
    assert (portal.exact, portal.collapse) == (7 * W * L / 20, W * L / 3)
    assert portal.first_yield == 33 * W * L / 80


@pytest.mark.parametrize(("stiffness", "certified"), [("(2 - s)^3", True), ("1/(1 + s)", False)])
def test_a_stiffness_that_varies_is_enclosed_if_it_is_a_polynomial(stiffness, certified):
    loads = [LineLoad("AB", down="w", vary=(-1, 1))]
    member, supports = Member("AB", 1, EI=stiffness), {"A": "fixed", "B": "roller"}
    beam = shakedown(Frame({"A": (0, 0), "B": (1, 0)}, [member], supports, loads, find="w"))
    s = sympy.Symbol("s")
    bent = {"(2 - s)^3": (2 - s) ** -3, "1/(1 + s)": 1 + s}[stiffness] * (1 - s)
    own, load = (sympy.Integral(m * bent, (s, 0, 1)).n() for m in (1 - s, s * (1 - s) / 2))
    assert (beam.exact, beam.certified) == (None, certified)
    low, high = beam.as_dict()["enclosure"]
    assert beam.value == pytest.approx(float(own / load), rel=1e-8)
    assert not certified or low <= own / load <= high


def test_a_strength_that_is_not_a_polynomial():
    frame = replace(
        single_span("roller", down="w", vary=(0, 1)), members=[Member("AB", "M_p*sqrt(2 - s/L)")]
    )
    beam = shakedown(frame)
    assert beam.certified
    assert beam.value == pytest.approx(symlimit.solve(frame).value, rel=1e-7)


def test_dead_load_that_does_not_shake_down():
    frame = single_span("fixed", down="w")
    loads = [*frame.loads, LineLoad("AB", down="13*M_p/L^2", vary=(-1, 1))]
    with pytest.raises(InputError, match="does not shake down even under the loads without w"):
        shakedown(replace(frame, loads=loads))


def test_loads_that_balance_only_together():
    frame = symlimit.beam(2, 1, ends=("roller", "roller"), point="P", find="P")
    pushes = [PointLoad("A", right="P", vary=(0, 1)), PointLoad("C", left="P", vary=(0, 1))]
    with pytest.raises(InputError, match="move the frame freely"):
        shakedown(replace(frame, loads=[*frame.loads, *pushes]))


def test_the_verifier_refuses_what_is_false():
    shaking = found("two-span-live-load")._shaking
    verifier, p, x = shaking.limits.verifier, shaking.p, shaking.proof.field.x
    assert verifier.shakes_down(p, x)
    assert not verifier.shakes_down(p + fmpq(1, 10**20), x)
    assert not verifier.shakes_down(p / 2, {1: fmpq(1, 10)})  # out of balance at the support
    assert verifier.incremental_bound(shaking.mechanism.hinges, p) == p
    assert verifier.incremental_bound([Hinge(0, fmpq(1, 2), fmpq(1))], p) is None

    first, *others = shaking.envelope.cases
    fixed, growing = first.fields
    unbalanced = replace(first, fields=(fixed, replace(growing, x=growing.x | {1: fmpq(0)})))
    with pytest.raises(NotElastic):
        _ = Verifier(replace(shaking.envelope, cases=(unbalanced, *others))).error
    released = shaking.elastic.free_field(growing.equilibrium.structure)
    incompatible = replace(first, fields=(fixed, released))
    error = Verifier(replace(shaking.envelope, cases=(incompatible, *others))).error
    assert error.growing >= fmpq(1, 32)  # half the swing of the support moment that it lacks
