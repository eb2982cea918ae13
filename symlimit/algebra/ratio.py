"""Numbers that depend on an open ratio.

The ratio is a generator like π. It stands at a transcendental sample, which decides signs, but
it obeys no equation, so whatever is found equal at the sample is equal for every value. This
module finds how far from the sample a number keeps its sign, and what it becomes elsewhere.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce

from flint import arb, fmpq, fmpq_mpoly

from symlimit.algebra import budget, poly
from symlimit.algebra.factors import Letters
from symlimit.algebra.number import OPEN, Generator, Number, is_open, open_ratio
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import real_roots
from symlimit.algebra.surds import sqrt


def ratio_near(label: object, value: fmpq, step: fmpq, prime: int = 2) -> Number:
    """An open ratio whose sample is value + step·ln(prime). Several take different primes."""
    return open_ratio(label, lambda: arb(value) + arb(step) * arb(prime).log())


class Elsewhere:
    """Numbers with their ratios given other values. Raises `ZeroDivisionError` at a pole.

    Each root keeps its place among the real roots of its polynomial, which is right as long as
    the way from the sample passes none of that number's `breaks`.
    """

    def __init__(self, values: Mapping[Generator, Real]) -> None:
        self._values = dict(values)

    def __call__(self, x: Real) -> Real:
        if not is_open(x):
            return x
        at = self._value_of(x.generator)
        return poly.value(self.polynomial(x.top), at) / poly.value(self.polynomial(x.bottom), at)

    def polynomial(self, p: Poly) -> Poly:
        return poly.make(map(self, p))

    def _value_of(self, generator: Generator) -> Real:
        if generator not in self._values:
            self._values[generator] = self._root(generator)
        return self._values[generator]

    def _root(self, generator: Generator) -> Real:
        if generator.radicand is not None:
            if (radicand := self(generator.radicand)) < 0:
                raise ArithmeticError("the root is not real there")
            return sqrt(radicand)
        here, there = real_roots(generator.modulus), real_roots(self.polynomial(generator.modulus))
        if len(here) != len(there):
            raise ArithmeticError("roots have met on the way")
        gaps = [abs(float(root) - float(generator.number)) for root in here]
        return there[gaps.index(min(gaps))]


def derivative(x: Real) -> Real:
    """By the one open ratio."""
    if not is_open(x):
        return ZERO
    g, at = x.generator, x.generator.number

    def directly(p: Poly) -> Real:
        return poly.value(poly.make(map(derivative, p)), at)

    rate = -directly(g.modulus) / poly.value(poly.derivative(g.modulus), at) if g.modulus else ONE
    rise, fall = (
        directly(p) + poly.value(poly.derivative(p), at) * rate for p in (x.top, x.bottom)
    )
    return (rise - fall * x) / poly.value(x.bottom, at)


def zeros(x: Real) -> list[Poly]:
    """Polynomials in the one ratio, one of which vanishes wherever x does, away from `breaks`."""
    if not is_open(x):
        return []
    letters = Letters([x])
    try:
        return list(_eliminated(letters, letters.fraction(x)[0]))
    except _Vanished:
        return zeros(_norm(x)) if x.generator.modulus else [x.top]


class _Vanished(Exception):
    """A conjugate of the number is zero, because its generators are not independent."""


def _eliminated(letters: Letters, f: fmpq_mpoly) -> Iterator[Poly]:
    """The roots go one by one, by resultants. Constant ones may stay in a short polynomial."""
    if f.is_zero():
        raise _Vanished
    for factor, _ in f.factor()[1]:
        budget.check()
        used = letters.used(factor)
        roots, top = [g for g in used if g.modulus], used[-1]
        if top.rank[0] != OPEN:
            continue
        if not roots or (not top.modulus and factor.degrees()[letters.generators.index(top)] <= 2):
            if is_open(x := letters.number(factor)):
                yield x.top
            elif not x:
                raise _Vanished
        else:
            modulus = letters.polynomial(roots[-1].modulus, roots[-1])[0]
            yield from _eliminated(
                letters, factor.resultant(modulus, letters.generators.index(roots[-1]))
            )


def _norm(x: Number) -> Real:
    """The product of those of x's conjugates that are not zero."""
    modulus = x.generator.modulus
    return poly.resultant(poly.divide(modulus, poly.gcd(modulus, x.top))[0], x.top)


def breaks(x: Real, seen: set[Generator]) -> Iterator[Poly]:
    """Polynomials in the one ratio, between whose roots x is continuous.

    `seen` are the generators whose own breaks have been given already.
    """
    if not is_open(x):
        return
    g = x.generator
    if not g.modulus:
        yield x.bottom
        return
    inner = list(x.top)
    if g not in seen:
        seen.add(g)
        inner += g.modulus
        yield from zeros(poly.discriminant(g.modulus))
    for coefficient in inner:
        yield from breaks(coefficient, seen)


def may_vanish_at(numbers: Iterable[Real]) -> list[Real]:
    return positive_roots([p for x in numbers for p in zeros(x)])


def positive_roots(polynomials: list[Poly]) -> list[Real]:
    """In rising order, each once."""
    rational = {poly.monic(p) for p in polynomials if len(p) > 1 and poly.is_rational(p)}
    others = [p for p in polynomials if not poly.is_rational(p)]
    # By Descartes' rule, a polynomial whose coefficients have one sign has no positive root.
    mixed = (p for p in (*rational, *others) if min(p) < 0 < max(p))
    roots = sorted(root for p in mixed for root in real_roots(p) if root > 0)
    return reduce(lambda kept, root: kept if kept[-1:] == [root] else [*kept, root], roots, [])
