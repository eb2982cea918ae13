"""Values for the variables that the optimum leaves open, exactly within every limit."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import nonnegative, touching_points
from symlimit.algebra.sparse import Vector
from symlimit.optimise.cutting import Relaxation
from symlimit.optimise.program import CONSTANT, Curve, Form, Infeasible, Program, Vertex
from symlimit.optimise.tangency import locate

_MOST_TIES = 24
_TOLERANCE = 1e-14


def complete(
    program: Program, known: Vector, roomy: bool = False, best: bool = False
) -> Vector | None:
    """An admissible point with the `known` values, or None if none is found.

    The curves are kept as far from their limits as they can be (with `roomy`, the plain limits
    too), so that a few cuts are enough. Where that distance is nil, other curves tie with the
    known ones: they are located exactly and become known as well. With `best`, they are located
    in any case, so that the point owes nothing to where the cuts fell.
    """
    for _ in range(_MOST_TIES):
        known = known | _forced(program.given(known))
        rest = program.given(known)
        relaxation = Relaxation(_with_margin(rest, roomy))
        try:
            vertex = _widest(relaxation, rest)
        except Infeasible:
            return None
        margin = program.size
        if sign(vertex.x.get(margin, ZERO)) < 0:
            return None
        admitted = rest.admits(vertex.x)
        if best or not admitted:
            tie = locate(relaxation.program, relaxation.contact(vertex), vertex.x)
        if admitted and not (best and tie and tie.contact.touches):
            return {i: value for i, value in vertex.x.items() if i != margin}
        if tie is None or not tie.contact.touches or (tie.values[margin] and not best):
            return None
        known = known | {i: value for i, value in tie.values.items() if i != margin}
    return None


def _widest(relaxation: Relaxation, rest: Program) -> Vertex:
    margin = relaxation.program.objective
    if relaxation.in_floats:
        for latest in relaxation.rounds(0):
            if latest.worst() < float(latest.vertex.x.get(margin, ZERO)) * 1e-4:
                break
        relaxation.exact_vertex()
    for latest in relaxation.rounds(_TOLERANCE):
        if sign(latest.vertex.x.get(margin, ZERO)) < 0 or rest.admits(latest.vertex.x):
            break
    return latest.vertex


def _size(value: Real) -> fmpq:
    """A short rational of about this size."""
    return fmpq(*Fraction(f"{abs(float(value)) or 1:.2g}").as_integer_ratio())


def _with_margin(program: Program, roomy: bool) -> Program:
    margin = program.size

    def curve(original: Curve) -> Curve:
        # The margin is nil at the ends, where a plain limit may well be reached.
        size = _size(max(map(abs, map(float, original.terms[CONSTANT])), default=1))
        return Curve({**original.terms, margin: (ZERO, -size, size)})

    def limit(original: Form) -> Form:
        return {**original, margin: -_size(original[CONSTANT])} if roomy else original

    return replace(
        program,
        size=margin + 1,
        objective=margin,
        sense=1,
        limits=(*map(limit, program.limits), {margin: -ONE, CONSTANT: ONE}),
        curves=tuple(map(curve, program.curves)),
    )


def _forced(program: Program) -> Vector:
    """Variables of curves that touch zero even with each of them at its most helpful bound.

    This settles at once a row of equal spans that all fail together.
    """
    bounds: dict[tuple[int, int], Real] = {}
    for limit in program.limits:
        if len(limit) == 2:
            i = max(limit)
            side, at = -sign(limit[i]), -limit[CONSTANT] / limit[i]
            if (i, side) not in bounds or sign(bounds[i, side] - at) == side:
                bounds[i, side] = at
    forced: Vector = {}
    for curve in program.curves:
        best = {i: bounds.get((i, _side(p))) for i, p in curve.terms.items() if i != CONSTANT}
        if all(value is not None for value in best.values()):
            highest = curve.under({**best, CONSTANT: ONE})
            if nonnegative(highest) and touching_points(highest):
                forced |= best
    return forced


def _side(p: poly.Poly) -> int:
    return 1 if nonnegative(p) else -1 if nonnegative(poly.scale(p, -ONE)) else 0
