"""The safe region of two independent loads.

It is convex and holds the origin, so each ray meets its edge once: the edge is the collapse load
with the ratio of the two loads left open, and its sides are the regimes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from symlimit.algebra.convert import quotient
from symlimit.algebra.factors import factorised, summed
from symlimit.algebra.number import Number, is_open
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.ratio import Elsewhere, ratio_near
from symlimit.algebra.terms import content
from symlimit.collapse.analysis import Collapse
from symlimit.errors import InputError, listed, unknown
from symlimit.model.problem import Problem
from symlimit.model.ratios import open_ratios, replaced
from symlimit.model.reduction import reduce_problem
from symlimit.model.scale import Numbers, Ratio
from symlimit.regimes.regime import Regime, Regimes, value_at
from symlimit.regimes.solving import within_reach

Corner: TypeAlias = tuple[Real, Real] | None  # None where a side runs on without end
_CLOCKWISE = ((1, 1), (1, -1), (-1, -1), (-1, 1))


@dataclass(frozen=True, eq=False)
class Arc:
    """The part of a side that lies in one quadrant."""

    signs: tuple[int, int]
    regimes: Regimes
    regime: Regime
    ends: tuple[Corner, Corner]  # clockwise

    def point(self, ratio: Real, p: Real) -> tuple[Real, Real]:
        return self.signs[0] * ratio * p, self.signs[1] * p


@dataclass(frozen=True, eq=False)
class Side:
    arcs: tuple[Arc, ...]
    equation: Real | None  # a polynomial in the two loads that is zero along it, if one was found

    @property
    def ends(self) -> tuple[Corner, Corner]:
        return self.arcs[0].ends[0], self.arcs[-1].ends[1]

    @property
    def is_curved(self) -> bool:
        inverse = 1 / self.arcs[0].regime.cell.collapse.p
        if not is_open(inverse):
            return False
        return bool(inverse.generator.modulus) or (len(inverse.top), len(inverse.bottom)) != (2, 1)


@dataclass(frozen=True, eq=False)
class Region:
    problem: Problem  # with the second load as its unknown
    ratio: Ratio  # of the first load to the second
    all_quadrants: bool

    @classmethod
    def of(cls, problem: Problem, first: str, second: str, all_quadrants: bool) -> Region:
        in_loads = {s.name for load in problem.loads for x in load.sizes for s in x.free_symbols}
        for name in (first, second):
            if name not in in_loads:
                raise (
                    unknown("load", name, sorted(in_loads))
                    if in_loads
                    else InputError(
                        f'no load contains {name}; write one as a symbol, as down = "{name}"'
                    )
                )
        if first == second:
            raise InputError("name two different loads")
        h, v = symbol(first), symbol(second)
        problem = replace(problem, find=second, is_factor=False, between={})
        Numbers(replace(problem, find=first)).scale()  # each must enter as a plain multiple
        ratios = open_ratios(replaced(problem, {h: h * v}), first=h)
        if others := [str(ratio.symbol) for ratio in ratios if ratio.symbol != h]:
            raise InputError(f"the region depends on {listed(others)} too; set a value with --set")
        if not ratios:
            raise InputError(f"{first} and {second} must be loads that act apart from each other")
        region = cls(problem, Ratio(h, ratios[0].unit * v), all_quadrants)
        with within_reach([region.ratio], "solve for one load, with a value for the other"):
            _ = region.sides
        return region

    @cached_property
    def loads(self) -> tuple[Number, Number]:
        """The two loads over their units, as the letters that equations are written in."""
        unit = self._arcs[0].regime.cell.collapse.structure.scale.unknown
        second = quotient(symbol(self.problem.find), unit)
        first = quotient(self.ratio.label, second, -1)
        return ratio_near(first, ONE, ONE, 3), ratio_near(second, ONE, ONE, 5)

    @cached_property
    def _arcs(self) -> list[Arc]:
        quadrants = _CLOCKWISE if self.all_quadrants else _CLOCKWISE[:1]
        return [arc for signs in quadrants for arc in self._quadrant(signs)]

    def _quadrant(self, signs: tuple[int, int]) -> Iterator[Arc]:
        h, v = self.ratio.symbol, symbol(self.problem.find)
        problem = replaced(self.problem, {h: signs[0] * h, v: signs[1] * v})
        regimes, way = Regimes.of(problem, self.ratio), signs[0] * signs[1]
        if refusal := next(filter(None, regimes.sweep.refusals), None):
            raise refusal
        for regime in regimes.all[::way]:
            arc, (low, high) = Arc(signs, regimes, regime, (None, None)), regime.stretch.ends
            p = value_at(regime.cells[0], low)
            start = None if p is None else arc.point(low, p)
            if high is None:
                alone = _alone(replace(replaced(problem, {v: 0 * v}), find=h.name))
                end = None if alone is None else (signs[0] * alone, ZERO)
            else:
                p = value_at(regime.cells[-1], high)
                end = None if p is None else arc.point(high, p)
            yield replace(arc, ends=(start, end) if way > 0 else (end, start))

    @cached_property
    def sides(self) -> list[Side]:
        """Clockwise from the second load's axis. A side may cross an axis."""
        sides: list[Side] = []
        for arc in self._arcs:
            side = Side((arc,), self._equation(arc))
            if sides and _continues(sides[-1], side):
                side = replace(side, arcs=sides.pop().arcs + side.arcs)
            sides.append(side)
        if self.all_quadrants and sides[1:] and _continues(sides[-1], sides[0]):
            sides[0] = replace(sides[0], arcs=sides.pop().arcs + sides[0].arcs)
        return sides

    @property
    def corners(self) -> list[tuple[Real, Real]]:
        ends = [side.ends[0] for side in self.sides]
        ends += [] if self.all_quadrants else [self.sides[-1].ends[1]]
        return [end for end in ends if end is not None]

    def _equation(self, arc: Arc) -> Real | None:
        """v = p(h/v), squared to clear its root, and without the factors that this brings in."""
        cell = arc.regime.cell
        h, v = (sign * load for sign, load in zip(arc.signs, self.loads, strict=True))
        p, there = cell.collapse.p, Elsewhere({cell.ratio.generator: h / v})
        parts = [*p.top, p.generator.radicand] if is_open(p) and p.generator.modulus else [p]
        if any(x is None or (is_open(x) and x.generator.modulus) for x in parts):
            return None
        a, *root = map(there, parts)
        whole = (v - a) ** 2 - root[0] ** 2 * root[1] if root else v - a
        pairs = zip(self.loads, arc.point(cell.ratio, p), strict=True)
        on_it = Elsewhere({load.generator: value for load, value in pairs})
        factors = (summed(terms) for terms, power in factorised(whole)[1] if power > 0)
        found = next(factor for factor in factors if not on_it(factor))
        return found / content(found)


def _continues(side: Side, following: Side) -> bool:
    joined = side.ends[1] is not None and side.arcs[-1].signs != following.arcs[0].signs
    if not joined or side.equation is None or following.equation is None:
        return False
    return not is_open(side.equation / following.equation)


def _alone(problem: Problem) -> Real | None:
    """None if this load alone cannot collapse the frame, as along a column."""
    try:
        return Collapse.of(reduce_problem(problem)).p
    except InputError:
        return None
