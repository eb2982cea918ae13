"""Exact numbers laid out flat, as sums of products of generators, for printing."""

from __future__ import annotations

from functools import reduce
from typing import TypeAlias

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import Generator, Number
from symlimit.algebra.poly import ONE, ZERO, Real

Powers: TypeAlias = tuple[tuple[Generator, int], ...]


def over_common_denominator(x: Real) -> tuple[Real, Real]:
    """Numerator and denominator, neither of which divides by a generator."""
    if type(x) is not Number:
        return x, ONE
    parts, split = [*x.top, *x.bottom], len(x.top)
    for index in range(len(parts)):
        top, bottom = over_common_denominator(parts[index])
        if type(bottom) is Number:
            parts = [top if k == index else a * bottom for k, a in enumerate(parts)]
    at = x.generator.number
    return poly.value(tuple(parts[:split]), at), poly.value(tuple(parts[split:]), at)


def shortest_fraction(x: Real) -> tuple[Real, Real]:
    """The same, but a root may stay below the line: 1/(1 + cos φ), not (1 − cos φ)/sin²φ."""
    top, bottom = over_common_denominator(x)
    if type(bottom) is not Number or x.generator.radicand is None:
        return top, bottom
    return min((top, bottom), over_common_denominator(1 / x)[::-1], key=lambda f: sum(map(size, f)))


def terms(x: Real) -> list[tuple[fmpq, Powers]]:
    """The terms of a number that divides by no generator, lowest powers first."""
    if type(x) is not Number:
        return [(x, ())] if x else []
    return [
        (factor, (*powers, (x.generator, k)) if k else powers)
        for k, a in enumerate(x.top)
        for factor, powers in terms(a)
    ]


def content(x: Real) -> fmpq:
    """The positive rational that leaves whole, coprime coefficients when x is divided by it."""
    top, bottom = (
        reduce(fmpq.gcd, (factor for factor, _ in terms(part)), ZERO)
        for part in over_common_denominator(x)
    )
    return top / bottom


def size(x: Real) -> int:
    """How many rational coefficients x holds."""
    if type(x) is not Number:
        return 1 if x else 0
    return sum(map(size, x.top + x.bottom[:-1]))
