"""How far from its sample a proof stays a proof.

Its equations are identities in the ratio, so only its inequalities can fail: a hinge turns the
other way or leaves its member, or a moment passes the plastic moment. Each can change only at a
root of a polynomial, so one exact test between neighbouring roots settles that whole stretch.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from symlimit.algebra import poly
from symlimit.algebra.number import Generator, Number, is_open, sign
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.ratio import Elsewhere, breaks, may_vanish_at, positive_roots
from symlimit.algebra.roots import nonnegative
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.regimes.stretch import Stretch
from symlimit.statics.field import Field


@dataclass(frozen=True)
class Condition:
    critical: list[Real]  # it stays true or false as long as none of these is zero
    holds: Callable[[Elsewhere], bool]


def keeps_its_sign(x: Real) -> Condition:
    return Condition([x], lambda there: sign(there(x)) == sign(x))


def stays_nonnegative(curve: Poly) -> Condition:
    """On [0, 1]. A root can enter there only through an end, or as one of a new pair."""
    simple = curve if poly.discriminant(curve) else poly.squarefree(curve)
    ends = [poly.value(simple, end) for end in (ZERO, ONE)]
    critical = [x for x in (*ends, poly.discriminant(simple), curve[-1]) if x]
    return Condition(critical, lambda there: nonnegative(there.polynomial(curve)))


def reach(
    ratio: Number, within: Stretch, numbers: Iterable[Real], conditions: Iterable[Condition] = ()
) -> Stretch:
    """The stretch around the sample on which the numbers are continuous and the conditions hold."""
    tests, seen = [c for c in conditions if any(map(is_open, c.critical))], set[Generator]()
    every = (*numbers, *(x for condition in tests for x in condition.critical))
    stretch = within.around(ratio, positive_roots([p for x in every for p in breaks(x, seen)]))
    for condition in tests:
        roots = [r for r in may_vanish_at(condition.critical) if stretch.holds(r)]
        stretch = _while_true(ratio, stretch, roots, condition)
    return stretch


def _while_true(
    ratio: Number, stretch: Stretch, roots: list[Real], condition: Condition
) -> Stretch:
    ends = [stretch.low, *roots, stretch.high]
    first = last = sum(root < ratio for root in roots)

    def holds_on(k: int) -> bool:
        return condition.holds(Elsewhere({ratio.generator: Stretch(*ends[k : k + 2]).typical}))

    while first > 0 and holds_on(first - 1):
        first -= 1
    while last < len(roots) and holds_on(last + 1):
        last += 1
    return Stretch(ends[first], ends[last + 1])


def mechanism_reach(ratio: Number, within: Stretch, mechanism: Mechanism) -> Stretch:
    """Where the mechanism's work equation, as written at the sample, gives a positive bound."""
    signed = [*mechanism.quotient]
    for hinge in mechanism.hinges:
        signed += [hinge.rotation, hinge.t, 1 - hinge.t]
    return reach(ratio, within, mechanism.motion.nodes.values(), map(keeps_its_sign, signed))


def field_reach(ratio: Number, within: Stretch, field: Field) -> Stretch:
    """Where the moment field stays admissible."""
    return reach(ratio, within, field.x.values(), map(stays_nonnegative, _reserves(field)))


def _reserves(field: Field) -> Iterator[Poly]:
    for index, element in enumerate(field.equilibrium.structure.elements):
        for sense in (SAGGING, HOGGING) if element.strength else ():
            if reserve := field.equilibrium.reserve(index, sense).under(field.x):
                yield reserve
