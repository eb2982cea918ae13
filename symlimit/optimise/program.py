"""A linear program in which some limits must hold along a whole interval."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import nonnegative
from symlimit.algebra.sparse import Vector, dot

# The key of a form's constant term. A point x always has x[CONSTANT] = 1.
CONSTANT = -1
Form: TypeAlias = Vector


class Infeasible(Exception):
    """No point meets the conditions."""


class Unbounded(Exception):
    """The objective improves without end."""


@dataclass(frozen=True)
class Curve:
    """Σ xᵢ·termsᵢ(t) ≥ 0 for every t in [0, 1]. The ends are also among the plain limits."""

    terms: Mapping[int, Poly]

    @property
    def degree(self) -> int:
        return max(map(len, self.terms.values()), default=1) - 1

    def at(self, t: Real) -> Form:
        return {i: entry for i, p in self.terms.items() if (entry := poly.value(p, t))}

    def slope(self) -> Curve:
        return Curve({i: poly.derivative(p) for i, p in self.terms.items()})

    def under(self, x: Mapping[int, Real]) -> Poly:
        total = [ZERO] * (self.degree + 1)
        for i, p in self.terms.items():
            if factor := x.get(i):
                for k, a in enumerate(p):
                    if a:
                        total[k] = total[k] + a * factor
        return poly.make(total)


@dataclass(frozen=True)
class Program:
    """Make sense·x[objective] greatest, with every equation = 0 and every limit ≥ 0."""

    size: int
    objective: int
    sense: int
    equations: tuple[Form, ...]
    limits: tuple[Form, ...]
    curves: tuple[Curve, ...] = ()
    magnitudes: Mapping[int, float] = field(default_factory=dict)  # typical sizes, for floats

    def admits(self, x: Vector) -> bool:
        """Whether x meets the limits. It is taken to meet the equations."""
        return all(sign(dot(limit, x)) >= 0 for limit in self.limits) and all(
            nonnegative(curve.under(x)) for curve in self.curves
        )

    def given(self, known: Vector) -> Program:
        """This program with some variables fixed, less the conditions that then always hold."""
        values = {**known, CONSTANT: ONE}

        def form(original: Form) -> Form:
            rest = {i: entry for i, entry in original.items() if i not in values}
            return {**rest, CONSTANT: dot(original, values)}

        def curve(original: Curve) -> Curve:
            rest = {i: p for i, p in original.terms.items() if i not in values}
            return Curve({**rest, CONSTANT: original.under(values)})

        fixings = ({i: ONE, CONSTANT: -value} for i, value in known.items() if i != CONSTANT)
        equations = (f for f in map(form, self.equations) if len(f) > 1 or f[CONSTANT])
        limits = (f for f in map(form, self.limits) if len(f) > 1 or sign(f[CONSTANT]) < 0)
        curves = (
            c
            for c in map(curve, self.curves)
            if len(c.terms) > 1 or not nonnegative(c.terms[CONSTANT])
        )
        return replace(
            self, equations=(*equations, *fixings), limits=tuple(limits), curves=tuple(curves)
        )


class Vertex(NamedTuple):
    """An optimal point, and the multipliers of the inequalities that hold it."""

    x: Vector
    weights: Vector


@dataclass(frozen=True)
class Touch:
    """A place inside a curve where it is at its limit."""

    curve: int
    t: Real
    weight: Real


@dataclass(frozen=True)
class Contact:
    """The limits and curves that decide the optimum."""

    limits: tuple[int, ...]
    touches: tuple[Touch, ...] = ()
