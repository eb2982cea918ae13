"""Seeded random frames, against what does not depend on the code."""

from fractions import Fraction

import pytest
import sympy

import symlimit
from symlimit.collapse import verify
from symlimit.collapse.proof import is_admissible
from symlimit.kinematics.mechanism import balance
from symlimit.statics.field import Field
from tests.support import frames
from tests.support.equalities import check
from tests.support.oracle import collapse_value


def value_of(table):
    try:
        return symlimit.solve(frames.build(table)).value
    except symlimit.InputError:
        return None


@pytest.mark.parametrize("seed", range(60))
def test_a_plain_linear_program_finds_the_same_load(seed):
    table = frames.random_table(seed)
    expected = collapse_value(table)
    assert value_of(table) == (expected and pytest.approx(expected, rel=1e-4))


@pytest.mark.parametrize("seed", range(100, 124))
def test_the_load_does_not_depend_on_how_the_frame_is_described(seed):
    table = frames.random_table(seed)
    value = value_of(table)
    changed = [
        frames.mirrored(table),
        frames.scaled(table),
        frames.scaled(table, "1000", "7"),
        frames.relabelled(table, seed),
        frames.split(table, seed),
    ]
    assert list(map(value_of, changed)) == [value and pytest.approx(value, rel=1e-9)] * 5


@pytest.mark.parametrize("seed", frames.solvable(200, 30))
def test_the_upper_bound_equals_the_lower_bound(seed):
    collapse = frames.solved(seed)._collapse
    assert is_admissible(collapse.field)
    for mechanism in collapse.tied:
        works = verify.work_equation(collapse.structure, mechanism.hinges, mechanism.motion.nodes)
        top, bottom = balance(*works)
        if collapse.proof.is_exact:
            assert top == bottom * collapse.field.p
        else:
            assert float(top) / float(bottom) == pytest.approx(float(collapse.p), rel=1e-7)


@pytest.mark.parametrize("seed", frames.solvable(200, 30))
def test_no_listed_mechanism_beats_the_answer(seed):
    solution = frames.solved(seed)
    bounds = [m["value"] for m in solution.as_dict()["mechanisms"] if m["value"] is not None]
    best = max(bounds) if solution.find.name == "M" else min(bounds)
    assert best == pytest.approx(solution.value, rel=1e-7)
    assert len(solution.independent) == len(solution.critical_sections) - solution.redundants


@pytest.mark.parametrize("seed", frames.solvable(200, 30))
def test_every_printed_equality_holds(seed):
    checked, false = check(frames.solved(seed)._document(symlimit.Style(method="both")))
    assert checked > 3
    assert not false


@pytest.mark.parametrize("seed", frames.solvable(200, 8))
def test_the_verifier_refuses_what_has_been_tampered_with(seed):
    proof = frames.solved(seed)._collapse.proof
    field, mechanism = proof.field, proof.mechanism
    structure = field.equilibrium.structure
    beyond = field.p * (1000 + structure.sense) / 1000
    assert not is_admissible(
        Field(field.equilibrium, field.x | {field.equilibrium.unknown: beyond})
    )
    assert verify.work_equation(structure, mechanism.hinges[1:], mechanism.motion.nodes) is None


@pytest.mark.parametrize("power", [9, 12, 30])
def test_mechanisms_that_floats_cannot_tell_apart(power):
    stronger = 1 + sympy.Rational(1, 10**power)
    spans = 14  # enough for the search to start in floats
    nodes = {f"N{k}": (k, 0) for k in range(2 * spans + 1)}
    loads = [
        symlimit.PointLoad(f"N{2 * k + 1}", down=stronger if k == 7 else 1) for k in range(spans)
    ]
    supports = dict.fromkeys(list(nodes)[::2], "roller") | {"N0": "fixed", "N28": "fixed"}
    frame = symlimit.Frame(nodes, [symlimit.Member(list(nodes), 1)], supports, loads)
    solution = symlimit.solve(frame)
    assert solution.exact == 4 / stronger
    assert [hinge.name for hinge in solution.hinges] == ["N14", "N15", "N16"]


def test_strengths_a_billion_apart():
    frame = symlimit.building([2] * 3, [1] * 4, 1, beam_Mp=10**9, side=1, point=1)
    assert symlimit.solve(frame).exact == 2  # eight column hinges under four loads


def test_a_gable_that_is_nearly_straight():
    rise = sympy.Rational(1, 10**12)
    frame = symlimit.gable(2, 1, rise, 1, point=1)
    assert symlimit.solve(frame).exact == 4 + 2 * rise


@pytest.mark.parametrize("find", ["P", "M"])
def test_the_self_weight_of_an_arch_with_many_different_lengths(find):
    heights = [0, 30, 52, 69, 81, 87, 88, 83, 72, 54, 31, 0]
    nodes = {f"N{k}": [2 * k, Fraction(y, 10)] for k, y in enumerate(heights)}
    loads = [{"over": [f"N{k}", f"N{k + 1}"], "down": "P" if find == "P" else 1} for k in range(11)]
    table = {
        "find": find,
        "nodes": nodes,
        "supports": {"N0": "fixed", "N11": "pinned"},
        "members": [{"nodes": list(nodes), "Mp": "M" if find == "M" else 10}],
        "loads": [*loads, {"at": "N3", "right": 1}],
    }
    solution = symlimit.solve(frames.build(table))
    low, high = solution.enclosure
    assert solution.form == "enclosure"
    assert 0 < high - low < 1e-7 * high
    assert solution.value == pytest.approx(collapse_value(table), rel=1e-4)
    assert check(solution._document())[1] == []
