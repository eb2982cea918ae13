"""Numbers as polynomials in their generators, each taken as a letter, for FLINT to work on."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symlimit.algebra import poly
from symlimit.algebra.calculus import in_variable
from symlimit.algebra.number import Generator, Number, generators, variable
from symlimit.algebra.poly import ZERO, Poly, Real
from symlimit.algebra.terms import Powers

Terms: TypeAlias = list[tuple[fmpq, Powers]]


class Letters:
    """The ring of polynomials in the generators of some numbers."""

    def __init__(self, numbers: Iterable[Real]) -> None:
        self.generators = sorted(set().union(*map(generators, numbers)), key=lambda g: g.rank)
        self.ring = fmpq_mpoly_ctx.get(("g", max(len(self.generators), 1)))

    def fraction(self, x: Real) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if type(x) is not Number:
            return self.ring.constant(x), self.ring.constant(1)
        (a, b), (c, d) = (self.polynomial(p, x.generator) for p in (x.top, x.bottom))
        common = (a * d).gcd(b * c)
        return a * d / common, b * c / common

    def polynomial(self, p: Poly, of: Generator) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """p(of) as a numerator and a denominator."""
        letter = self.ring.gen(self.generators.index(of))
        top, bottom = self.ring.constant(0), self.ring.constant(1)
        for a, b in map(self.fraction, reversed(p)):
            common = bottom.gcd(b)
            top, bottom = top * letter * (b / common) + a * (bottom / common), bottom * (b / common)
        return top, bottom

    def used(self, f: fmpq_mpoly) -> list[Generator]:
        return [g for g, degree in zip(self.generators, f.degrees(), strict=False) if degree > 0]

    def terms(self, f: fmpq_mpoly) -> Terms:
        return [
            (c, tuple((g, int(k)) for g, k in zip(self.generators, ks, strict=False) if k))
            for ks, c in f.terms()
        ]

    def number(self, f: fmpq_mpoly) -> Real:
        return summed(self.terms(f))


def factorised(x: Real) -> tuple[fmpq, list[tuple[Terms, int]]]:
    """x as a rational times powers of factors, the short ones first. Divisors have powers < 0."""
    letters = Letters([x])
    (a, tops), (b, bottoms) = (part.factor() for part in letters.fraction(x))
    found = [*tops, *((f, -power) for f, power in bottoms)]
    found.sort(key=lambda pair: (len(pair[0]), pair[0].total_degree()))
    return a / b, [(letters.terms(f), int(power)) for f, power in found]


def summed(parts: Terms) -> Real:
    return sum((prod((g.number**k for g, k in powers), start=c) for c, powers in parts), ZERO)


def irreducible_factors(p: Poly) -> list[Poly]:
    """The distinct factors that need no new root in their coefficients."""
    t = variable("t")
    _, found = factorised(poly.value(p, t))
    return [f for parts, _ in found if len(f := in_variable(summed(parts), t)[0]) > 1]
