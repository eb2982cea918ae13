"""Cutting planes: hold each curve at a few points, and add its worst point until none is broken."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import log2
from typing import TYPE_CHECKING

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import approximate, is_open, sign
from symlimit.algebra.poly import HALF, ZERO, Poly, Real
from symlimit.algebra.roots import nonnegative, turning_points
from symlimit.algebra.sparse import Vector
from symlimit.optimise.program import Contact, Curve, Program, Touch, Vertex
from symlimit.optimise.simplex import Simplex

if TYPE_CHECKING:
    from symlimit.optimise.highs import Floats

# Below this many variables the exact simplex is done before HiGHS has been imported.
SMALL = 36
FLOAT_TOLERANCE = 1e-9
_MOST_ROUNDS = 120


@dataclass(frozen=True)
class Round:
    """One solved relaxation, and by what share of its size each curve is broken."""

    vertex: Vertex
    breaches: dict[int, float]

    def worst(self, curves: Iterator[int] | None = None) -> float:
        chosen = self.breaches if curves is None else curves
        return max((self.breaches.get(curve, 0.0) for curve in chosen), default=0.0)


class Relaxation:
    """The program with its curves replaced by the cuts made so far."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.cuts = [
            (index, fmpq(k, max(curve.degree, 2)))
            for index, curve in enumerate(program.curves)
            for k in range(1, max(curve.degree, 2))
        ]
        self._rows = [*program.limits, *(program.curves[c].at(t) for c, t in self.cuts)]
        self._floats: Floats | None = None
        self._simplex: Simplex | None = None
        if program.size > SMALL or not _has_rational_matrix(program) or _is_open(program):
            from symlimit.optimise.highs import Floats

            self._floats = Floats(program, self._rows)

    @property
    def in_floats(self) -> bool:
        return self._floats is not None

    def exact_vertex(self) -> Vertex:
        """Solve exactly, from where the floats have got to. There is no going back to them."""
        if self._simplex is None:
            start = self._floats.working_set() if self._floats and self._floats.run() else None
            self._simplex, self._floats = Simplex(self.program, self._rows, start), None
        return self._simplex.solve()

    def rounds(self, tolerance: float) -> Iterator[Round]:
        """Solve and cut, until no curve is broken by more than `tolerance`."""
        for _ in range(_MOST_ROUNDS):
            floats = self._floats
            vertex = floats.vertex() if floats and floats.run() else self.exact_vertex()
            dips = [
                (index, t, depth)
                for index, curve in enumerate(self.program.curves)
                for t, depth in _dips(_nearly(curve, vertex.x))
            ]
            yield Round(vertex, {index: depth for index, _, depth in sorted(dips, key=_depth)})
            least = max(tolerance, FLOAT_TOLERANCE) if self.in_floats else tolerance
            fresh = [(index, _rounded(t, depth)) for index, t, depth in dips if depth > least]
            if not fresh:
                return
            self._cut(fresh)

    def _cut(self, cuts: list[tuple[int, fmpq]]) -> None:
        rows = [self.program.curves[index].at(t) for index, t in cuts]
        self.cuts += cuts
        self._rows += rows
        if self._floats:
            self._floats.add(rows)
        elif self._simplex:
            for row in rows:
                self._simplex.add(row)

    def contact(self, vertex: Vertex) -> Contact:
        """What holds the vertex. Cuts on either side of one dip count as one, at their mean."""
        plain = len(self.program.limits)
        groups: dict[tuple[int, fmpq], list[tuple[Real, Real]]] = defaultdict(list)
        for number, weight in vertex.weights.items():
            if number >= plain:
                index, t = self.cuts[number - plain]
                lows = _low_points(_nearly(self.program.curves[index], vertex.x))
                groups[index, min(lows, key=lambda low: abs(low - t), default=ZERO)] += [
                    (t, weight)
                ]
        touches = []
        for (index, _), cuts in groups.items():
            total = sum(weight for _, weight in cuts)
            mean = sum(t * weight for t, weight in cuts) / total if cuts[1:] else cuts[0][0]
            touches.append(Touch(index, mean, total))
        return Contact(tuple(k for k in vertex.weights if k < plain), tuple(touches))


def _has_rational_matrix(program: Program) -> bool:
    """Whether pivoting stays in the rationals, but for the objective's column and the constants."""
    return all(
        type(entry) is fmpq or i < 0 or i == program.objective
        for form in program.equations
        for i, entry in form.items()
    )


def _is_open(program: Program) -> bool:
    """Rounds of cuts are slow in the rational functions of an open ratio."""
    forms = (*program.equations, *program.limits, *(curve.at(HALF) for curve in program.curves))
    return bool(program.curves) and any(is_open(a) for form in forms for a in form.values())


def _nearly(curve: Curve, x: Vector) -> Poly:
    near = {i: approximate(x.get(i, ZERO), 160) for i in curve.terms}
    return poly.make([approximate(a, 160) for a in curve.under(near)])


def _low_points(p: Poly) -> list[fmpq]:
    bend = poly.derivative(poly.derivative(p))
    return [t for t in turning_points(p, 100) if sign(poly.value(bend, t)) >= 0]


def _dips(p: Poly) -> list[tuple[fmpq, float]]:
    if len(p) == 3 and nonnegative(p):
        return []
    lows = [(t, low) for t in _low_points(p) if sign(low := poly.value(p, t)) < 0]
    return [(t, float(-low / max(map(abs, p)))) for t, low in lows]


def _depth(dip: tuple[int, fmpq, float]) -> float:
    return dip[2]


def _rounded(t: fmpq, depth: float) -> fmpq:
    """No more digits than the next round can use: short cuts keep exact pivots cheap."""
    steps = 2 ** (8 + int(-log2(min(depth, 0.5))))
    rounded = fmpq((t * steps + HALF).floor(), steps)
    return rounded if 0 < rounded < 1 else t
