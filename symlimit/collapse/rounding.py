"""Loads with many different square roots, as the self-weight of a polygonal arch has.

Dividing by a sum of n square roots takes 2ⁿ terms. So such a frame is solved with its loads
rounded, and both bounds are then verified under the true loads, which needs no division. The
answer is an enclosure.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from symlimit.algebra.number import approximate, enclosure, is_open, sign
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.sparse import Elimination, combine
from symlimit.algebra.terms import terms
from symlimit.collapse import verify
from symlimit.collapse.proof import Proof, is_admissible, unproved
from symlimit.kinematics.mechanism import balance
from symlimit.model.structure import Amount, Profile, SpanLoad, Strip, Structure
from symlimit.optimise.program import CONSTANT
from symlimit.optimise.search import safe_point
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field

MOST_ROOTS = 4
_BITS, _SLACK = 110, fmpq(1, 2**60)


def _load_values(structure: Structure) -> Iterator[Real]:
    yield from (part for load in structure.nodal_loads for part in load.size)
    for load in structure.span_loads:
        yield from (part for size in load.sizes for part in size)
        yield from (part for strip in load.strips for part in strip.force)


def has_many_roots(structure: Structure) -> bool:
    values = [x for x in _load_values(structure) if type(x) is not fmpq]
    roots = {powers for x in values for _, powers in terms(x) if any(g.modulus for g, _ in powers)}
    return len(roots) > MOST_ROOTS and not any(map(is_open, values))


def with_rounded_loads(structure: Structure) -> Structure:
    def near(x: Real) -> fmpq:
        return approximate(x, _BITS)

    def strip(old: Strip) -> Strip:
        intensity = Profile(*(tuple(map(near, part)) for part in old.intensity))
        return replace(old, intensity=intensity, force=(near(old.force[0]), near(old.force[1])))

    def span(old: SpanLoad) -> SpanLoad:
        first, last = (Amount(*map(near, size)) for size in old.sizes)
        return replace(old, sizes=(first, last), strips=tuple(map(strip, old.strips)))

    nodal = (load._replace(size=Amount(*map(near, load.size))) for load in structure.nodal_loads)
    spans = map(span, structure.span_loads)
    return replace(structure, nodal_loads=tuple(nodal), span_loads=tuple(spans))


def widened(proof: Proof, true: Structure) -> Proof:
    """The proof for rounded loads, with bounds that have been verified under the true ones."""
    mechanism, field = proof.mechanism, _with_slack(proof)
    works = verify.work_equation(true, mechanism.hinges, mechanism.motion.nodes)
    if works is None or not _carries(true, field):
        raise unproved()
    tops, bottoms = (enclosure(part, _BITS) for part in balance(*works))
    if any(sign(bottom) != true.sense for bottom in bottoms):
        raise unproved()
    bounds = [top / bottom for top in tops for bottom in bottoms]
    return replace(proof, field=field, unsafe=min(bounds) if true.design else max(bounds))


def _with_slack(proof: Proof) -> Field:
    """The field, moved just inside every limit."""
    field = proof.field
    safe = safe_point(proof.formulation.program, field.p)
    if safe is None:
        raise unproved()
    return Field(field.equilibrium, combine((1 - _SLACK, field.x), (_SLACK, safe)))


def _carries(true: Structure, field: Field) -> bool:
    """Whether the same redundants give an admissible field under the true loads."""
    equilibrium = Equilibrium(true)
    system = Elimination(equilibrium.equations, range(equilibrium.unknown))
    given = {i: approximate(field.x[i], _BITS) for i in system.free if i in field.x}
    p = enclosure(field.p, _BITS)[true.sense > 0]  # no nearer to safety than is claimed
    x = system.solve(given=given | {equilibrium.unknown: p, CONSTANT: ONE})
    return x is not None and is_admissible(Field(equilibrium, x))
