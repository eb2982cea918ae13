"""How far a load can grow before some reserve of strength runs out, anywhere along a member."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import nonnegative, real_roots
from symlimit.model.structure import Profile


class Reach(NamedTuple):
    amount: Real
    reserve: int  # the one that runs out; -1 for none
    t: Real


def reach(reserves: Sequence[Profile], most: Real | None = None) -> Reach | None:
    """The greatest amount up to `most` at which all are still ≥ 0, as they are at nought."""
    found = [Reach(most, -1, ZERO)] if most is not None else []
    for k, reserve in enumerate(reserves):
        ends = ((t, reserve.where(t)) for t in (ZERO, ONE))
        found += (Reach(-end.fixed / end.growing, k, t) for t, end in ends if end.growing < 0)
    best = min(found, key=_amount, default=None)
    for k, reserve in enumerate(reserves):
        if reserve.degree < 2 or nonnegative(reserve.at(best.amount) if best else reserve.growing):
            continue
        best = min(
            (Reach(amount, k, t) for amount, t in _touches(reserve)), key=_amount, default=None
        )
        if best is None or not nonnegative(reserve.at(best.amount)):
            return Reach(ZERO, k, ZERO)  # it is spent already, at a place that is about to move
    return best


def _amount(found: Reach) -> Real:
    return found.amount


def _touches(reserve: Profile) -> Iterator[tuple[Real, Real]]:
    """The amount that uses the reserve up, at each place where that amount may be least."""
    # At a hinge, reserve and rate are both nil, and their ratio is its limit.
    common = poly.gcd(*reserve)
    top, bottom = (poly.divide(part, common)[0] for part in reserve)
    slope = poly.subtract(
        poly.multiply(poly.derivative(top), bottom), poly.multiply(top, poly.derivative(bottom))
    )
    level = real_roots(slope) if len(slope) > 1 else []
    for t in (*(t for t in level if 0 < t < 1), ZERO, ONE):
        if (rate := poly.value(bottom, t)) and (amount := -poly.value(top, t) / rate) > 0:
            yield amount, t
