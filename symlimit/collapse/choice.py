"""One admissible choice for the moments that a partial collapse leaves open.

The search's own field stands at the plastic moment wherever it may, which a reader would take
for hinges. This one keeps clear of it, with round numbers where they will do.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import floor, log10

from flint import fmpq

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector, dot
from symlimit.collapse.proof import Proof, is_admissible
from symlimit.model.structure import Structure
from symlimit.optimise.completion import complete
from symlimit.optimise.program import CONSTANT, Program
from symlimit.statics.field import Field, Openness

_MOST_ELEMENTS = 40


def pleasant_field(proof: Proof, openness: Openness) -> Field:
    field, program = proof.field, proof.formulation.program
    structure, open_variables = field.equilibrium.structure, openness.variables
    if not open_variables or len(structure.elements) > _MOST_ELEMENTS:
        return field
    known = {i: field.x.get(i, ZERO) for i in range(program.size) if i not in open_variables}
    roomy = complete(program, known, roomy=True) if openness.is_partial else field.x
    if roomy is None:
        return field
    redundants = set(openness.redundants(supports_first(structure)))
    system = Elimination(program.equations, open_variables - redundants)
    for given in _round_values(roomy, redundants, _smallest_strength(field)):
        x = system.solve(given={**known, **given, CONSTANT: ONE})
        if x is None or _limits_reached(program, x) > _limits_reached(program, roomy):
            continue
        if is_admissible(rounded := Field(field.equilibrium, x)):
            return rounded
    chosen = Field(field.equilibrium, roomy)
    return chosen if is_admissible(chosen) else field


def _limits_reached(program: Program, x: Vector) -> int:
    return sum(not dot(limit, x) for limit in program.limits)


def supports_first(structure: Structure) -> list[int]:
    """The end moments, in the order in which people pick redundants: supports, then joints."""

    def rank(node: int) -> tuple[bool, bool, bool]:
        holds, loaded = (
            structure.nodes[node].holds,
            any((node, a) in structure.forces for a in (0, 1)),
        )
        return not holds.rotation, not any(holds), loaded

    nodes = sorted(range(len(structure.nodes)), key=rank)
    return [3 * e + end for node in nodes for e, end in structure.ends[node]]


def _smallest_strength(field: Field) -> Real:
    elements = field.equilibrium.structure.elements
    return min(e.strength[0].where(ZERO).at(field.p) for e in elements if e.strength)


def _round_values(x: Vector, redundants: set[int], strength: Real) -> Iterator[Vector]:
    """Ever finer roundings of the moments, with no tension that is not needed."""
    decade = fmpq(10) ** floor(log10(float(strength)))
    for parts in (2, 10, 100):
        step = decade / parts
        yield {
            i: (approximate(x.get(i, ZERO), 60) / step).round() * step
            for i in redundants
            if i % 3 < 2
        }
