"""The most dangerous value of an open ratio."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.number import is_open
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import derivative, may_vanish_at
from symlimit.regimes.cells import Cell
from symlimit.regimes.regime import Regime, Regimes, value_at, value_beside

_NEAR = fmpq(1, 10**24)


@dataclass(frozen=True)
class Worst:
    """The least collapse load; in design, the greatest plastic moment."""

    regime: Regime
    cell: Cell
    kind: str  # "turning", "end", "level" (all through the regime), or "limit" (never reached)
    at: Real  # None for a limit at infinity

    @property
    def p(self) -> Real:
        return value_at(self.cell, self.at)


def worst(regimes: Regimes) -> Worst:
    sense = regimes.all[0].cell.collapse.structure.sense
    found = [(sense * _size(one), one) for regime in regimes.all for one in _candidates(regime)]
    least = min(size for size, _ in found)
    tied = (one for size, one in found if size <= least + 1e-13 * abs(least))
    return min(tied, key=lambda one: ("level", "end", "turning", "limit").index(one.kind))


def _candidates(regime: Regime) -> Iterator[Worst]:
    if not is_open(regime.cell.collapse.p):
        yield Worst(regime, regime.cell, "level", regime.cell.sample)
        return
    ends = (regime.cells[0], regime.stretch.low), (regime.cells[-1], regime.stretch.high)
    for included, (cell, x) in zip(regime.includes, ends, strict=True):
        yield Worst(regime, cell, "end" if included else "limit", x)
    for cell in regime.cells:
        level = [x for x in may_vanish_at([derivative(cell.collapse.p)]) if cell.stretch.holds(x)]
        joints = [cell.stretch.low] * (cell is not regime.cells[0])
        yield from (Worst(regime, cell, "turning", x) for x in (*level, *joints))


def _size(one: Worst) -> float:
    if one.kind == "level":
        return float(one.cell.collapse.p)
    if one.at is None:
        return value_beside(one.cell, one.cell.stretch.typical / _NEAR, _NEAR**2)
    return value_beside(one.cell, one.at, _NEAR)
