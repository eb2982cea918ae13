"""Values that are compared at sample values of the symbols, each as wide as its rounding.

Two formulas that agree at unrelated samples are the same formula, however they are written. One
with the wrong dimension differs from sample to sample once it is divided by its unit.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import prod
from typing import Literal

import sympy
from flint import arb, fmpq

from symlimit.algebra.calculus import substitute
from symlimit.algebra.number import Generator, approximate, is_open, is_variable
from symlimit.algebra.poly import Real
from symlimit.algebra.ratio import Elsewhere
from symlimit.algebra.rationals import simplest

CLOSE = 1e-11  # the share of a value within which two exact forms count as equal
_NAN = arb("nan")


@dataclass(frozen=True, eq=False)
class Sample:
    symbols: Mapping[sympy.Symbol, arb]
    places: Mapping[Generator, fmpq] = field(default_factory=dict)  # of free hinges
    # What an earlier line stands for: its digits, the true value if it is right, or else anything
    # that rounds to it.
    earlier: Literal["digits", "true", "rounded"] = "digits"
    moved: Elsewhere | None = None  # to other values of the open ratios

    def near(self, x: Real) -> fmpq:
        """Raises `ArithmeticError` where x is infinite or not real."""
        x = substitute(x, dict(self.places))
        return approximate(self.moved(x) if self.moved else x, 100)

    def ball(self, x: Real) -> arb:
        try:
            return arb(self.near(x))
        except ArithmeticError:
            return _NAN

    def agree(self, a: Quantity, b: Quantity) -> bool:
        """A formula in a ratio need not be real at every value of it."""
        x, y = a.at(self), b.at(self)
        return agree(x, y) or bool(self.moved and not x.is_finite() and not y.is_finite())


class Quantity:
    """A dimensionless value at each sample, and the keys of the mistakes that it rests on."""

    def __init__(self, at: Callable[[Sample], arb], faults: frozenset[str] = frozenset()) -> None:
        self.at, self.faults = cache(at), faults

    @classmethod
    def exact(cls, x: Real) -> Quantity:
        if is_variable(x) or is_open(x):
            return cls(lambda sample: sample.ball(x))
        return cls.constant(arb(approximate(x, 64)))

    @classmethod
    def constant(cls, value: arb, faults: frozenset[str] = frozenset()) -> Quantity:
        return cls(lambda _: value, faults)

    def _with(self, other: Quantity, operation: Callable[[arb, arb], arb]) -> Quantity:
        return Quantity(lambda s: operation(self.at(s), other.at(s)), self.faults | other.faults)

    def __add__(self, other: Quantity) -> Quantity:
        return self._with(other, operator.add)

    def __sub__(self, other: Quantity) -> Quantity:
        return self._with(other, operator.sub)

    def __mul__(self, other: Quantity) -> Quantity:
        return self._with(other, operator.mul)

    def __truediv__(self, other: Quantity) -> Quantity:
        return self._with(other, operator.truediv)

    def times(self, x: Real) -> Quantity:
        return self * Quantity.exact(x)


def summed(quantities: Iterable[Quantity]) -> Quantity:
    parts = list(quantities)
    faults = frozenset[str]().union(*(part.faults for part in parts))
    return Quantity(lambda sample: sum((part.at(sample) for part in parts), arb(0)), faults)


def agree(a: arb, b: arb) -> bool:
    if not (a.is_finite() and b.is_finite()):
        return False
    return bool((a + arb(0, CLOSE) * abs(a.mid())).overlaps(b))


def evaluate(value: sympy.Expr, symbols: Mapping[sympy.Symbol, arb]) -> arb:
    """Not a number, where the value is infinite or not real."""
    if value.is_Symbol:
        return symbols[value]
    if value.is_Rational:
        return arb(fmpq(int(value.p), int(value.q)))
    if value is sympy.pi:
        return arb.pi()
    parts = [evaluate(part, symbols) for part in value.args]
    if value.is_Add:
        return sum(parts)
    if value.is_Mul:
        return prod(parts)
    if value.is_Pow:
        return parts[0] ** (int(value.exp) if value.exp.is_Integer else parts[1])
    if isinstance(value, sympy.Abs):
        return abs(parts[0])
    if isinstance(value, sympy.sin | sympy.cos | sympy.tan | sympy.cot):
        return getattr(parts[0], type(value).__name__)()
    return _NAN


def ends(x: arb) -> tuple[Fraction, Fraction]:
    """Of a finite value, with the slack that `agree` allows."""
    middle, radius = Fraction(float(x.mid())), Fraction(float(x.rad()))
    radius += abs(middle) * Fraction(CLOSE) / 4
    return middle - radius, middle + radius


def is_tame(x: arb) -> bool:
    """Whether it is of a size that floats can hold."""
    return bool(x.is_finite() and abs(x) < 1e100)


def rational(x: arb) -> fmpq:
    """The fraction that the middle of a value stands for."""
    return simplest(*ends(x.mid()))
