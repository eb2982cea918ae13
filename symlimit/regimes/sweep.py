"""Covering a ratio's range with cells, outwards from one value at which the frame has an answer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import fmpq

from symlimit.algebra import budget
from symlimit.algebra.number import approximate, is_open, signs_asked
from symlimit.algebra.poly import ZERO
from symlimit.algebra.ratio import may_vanish_at
from symlimit.errors import InputError
from symlimit.model.problem import Problem
from symlimit.model.ratios import stated_bounds
from symlimit.model.scale import Ratio
from symlimit.regimes.cells import Cell, cell_in, sampled, widened
from symlimit.regimes.drawing import Misdrawn, drawn
from symlimit.regimes.stretch import Stretch

_MOST_STARTS = 40
_NEARER = (fmpq(1, 30), fmpq(1, 3000), fmpq(1, 10**7))


@dataclass(frozen=True)
class Sweep:
    cells: list[Cell]  # in rising order, with no gap or overlap
    stated: Stretch  # what [symbols] allows
    # Below and above: why the range ends before the stated bound, if it does.
    refusals: tuple[InputError | None, InputError | None]

    @property
    def stretch(self) -> Stretch:
        return self.cells[0].stretch | self.cells[-1].stretch


def stated_stretch(problem: Problem, ratio: Ratio) -> Stretch:
    stretch, x = Stretch(), sampled(ratio, Stretch())
    for gap in stated_bounds(problem, {ratio: x}):
        if is_open(gap) and (len(line := gap.top), len(gap.bottom)) == (2, 1):
            end = max(-line[0] / line[1], ZERO)
            stretch &= Stretch(end) if line[1] > 0 else Stretch(ZERO, end)
    if not stretch:
        raise InputError(f"[symbols]: the bounds leave {ratio.symbol} no range; use --set")
    return stretch


def sweep(problem: Problem, ratio: Ratio) -> Sweep:
    stated = stated_stretch(problem, ratio)
    first = _first_cell(problem, ratio, stated)
    first = replace(first, stretch=first.stretch & stated)
    below, low = _Walk(problem, ratio, upward=False).over(Stretch(stated.low, first.stretch.low))
    above, high = list[Cell](), None
    if first.stretch.high is not None:
        above, high = _Walk(problem, ratio, True).over(Stretch(first.stretch.high, stated.high))
    return Sweep([*reversed(below), first, *above], stated, (low, high))


def starts(problem: Problem, ratio: Ratio, stated: Stretch) -> Iterator[Stretch]:
    """Gaps to look in: between the values at which the drawing changes, then ever further out."""
    with signs_asked() as asked, suppress(Misdrawn):
        drawn(problem, {ratio: sampled(ratio, stated)})
    cuts = [r for r in may_vanish_at(asked) if stated.holds(r)]
    gaps = [Stretch(a, b) for a, b in pairwise([stated.low, *cuts, stated.high])]
    yield from gaps
    for k in range(1, _MOST_STARTS // 2):
        for gap in gaps:
            yield _beside(gap, fmpq(1, 5**k), upward=True)
            yield _beside(gap, fmpq(1, 5**k), upward=False)


def _beside(gap: Stretch, share: fmpq, upward: bool) -> Stretch:
    """The first part of a gap, as one enters it going that way."""
    if upward:
        return Stretch(gap.low, approximate(gap.low, 200) + gap.width * share)
    if gap.high is None:
        return Stretch(gap.typical / share)
    return Stretch(approximate(gap.high, 200) - gap.width * share, gap.high)


def _first_cell(problem: Problem, ratio: Ratio, stated: Stretch) -> Cell:
    refusals = []
    for gap in starts(problem, ratio, stated):
        try:
            return cell_in(problem, ratio, gap)
        except InputError as error:
            refusals.append(error)
    raise min(refusals, key=lambda error: isinstance(error, Misdrawn))


@dataclass(frozen=True)
class _Walk:
    problem: Problem
    ratio: Ratio
    upward: bool

    def over(self, rest: Stretch) -> tuple[list[Cell], InputError | None]:
        """Cells in the order met, and the refusal that ended the walk early, if any."""
        done, ahead = list[Cell](), list[Cell]()
        while rest:
            budget.check()
            gap = self._before(rest, ahead[-1].stretch) if ahead else rest
            if gap:
                try:
                    ahead = self._another(gap, ahead)
                except InputError as error:
                    return done, error
            elif stretch := (cell := ahead.pop()).stretch & rest:
                done.append(replace(cell, stretch=stretch))
                if self.upward and stretch.high is None:
                    break
                rest = self._after(rest, stretch)
        return done, None

    def _before(self, rest: Stretch, cell: Stretch) -> Stretch:
        if self.upward:
            return rest & Stretch(ZERO, cell.low)
        return Stretch(ZERO, ZERO) if cell.high is None else rest & Stretch(cell.high)

    def _after(self, rest: Stretch, cell: Stretch) -> Stretch:
        return Stretch(cell.high, rest.high) if self.upward else Stretch(rest.low, cell.low)

    def _another(self, gap: Stretch, ahead: list[Cell]) -> list[Cell]:
        """One more cell to walk to. What lies beyond a refusal is dropped."""
        try:
            return [*ahead, widened(cell_in(self.problem, self.ratio, gap))]
        except InputError as error:
            refusal = error
        for share in _NEARER:
            try:
                return [
                    widened(cell_in(self.problem, self.ratio, _beside(gap, share, self.upward)))
                ]
            except InputError:
                continue
        raise refusal
