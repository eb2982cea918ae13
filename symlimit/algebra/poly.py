"""Polynomials in one variable over exact numbers: tuples of coefficients, constant first.

The zero polynomial is the empty tuple, and the last coefficient is never zero.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

# A rational (`flint.fmpq`) or a `number.Number`. They mix freely in arithmetic.
Real: TypeAlias = Any
Poly: TypeAlias = tuple[Real, ...]

MINUS_ONE, ZERO, HALF, ONE = fmpq(-1), fmpq(0), fmpq(1, 2), fmpq(1)


def negated(x: Real) -> Real:
    """−x. The two units stay the objects that they are, which sparse sums know at a glance."""
    return MINUS_ONE if x is ONE else ONE if x is MINUS_ONE else -x


def make(coefficients: Iterable[Real]) -> Poly:
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def add(p: Poly, q: Poly) -> Poly:
    return make([a + b for a, b in zip_longest(p, q, fillvalue=ZERO)] if p and q else p or q)


def subtract(p: Poly, q: Poly) -> Poly:
    return make([a - b for a, b in zip_longest(p, q, fillvalue=ZERO)])


def scale(p: Poly, factor: Real) -> Poly:
    return tuple([a * factor for a in p]) if factor else ()


def multiply(p: Poly, q: Poly) -> Poly:
    if not p or not q:
        return ()
    if len(p) > 2 < len(q) and is_rational(p + q):
        return tuple((fmpq_poly(list(p)) * fmpq_poly(list(q))).coeffs())
    product = [ZERO] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(q):
            product[i + j] += a * b
    return tuple(product)


def value(p: Poly, t: Real) -> Real:
    if len(p) < 2:
        return p[0] if p else ZERO
    total = p[-1]
    for a in p[-2::-1]:
        total = total * t + a
    return total


def coefficient(p: Poly, power: int) -> Real:
    return p[power] if power < len(p) else ZERO


def derivative(p: Poly) -> Poly:
    return tuple([a * k for k, a in enumerate(p) if k])


def integral(p: Poly) -> Poly:
    """The antiderivative that is zero at zero."""
    return make([ZERO, *[a / (k + 1) if k else a for k, a in enumerate(p)]]) if p else ()


def shifted(p: Poly, start: Real, span: Real) -> Poly:
    """p(start + span·t): the stretch from `start` to `start + span`, mapped onto [0, 1]."""
    total: Poly = ()
    for a in reversed(p):
        total = add(multiply(total, make((start, span))), (a,))
    return total


def divide(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    """Quotient and remainder."""
    rest, inverse = list(p), 1 / q[-1]
    quotient = [ZERO] * max(len(p) - len(q) + 1, 0)
    for k in reversed(range(len(quotient))):
        quotient[k] = factor = rest.pop() * inverse
        for j, b in enumerate(q[:-1]):
            rest[k + j] -= factor * b
    return tuple(quotient), make(rest)


def monic(p: Poly) -> Poly:
    return (*scale(p[:-1], 1 / p[-1]), ONE) if p else ()


def gcd(p: Poly, q: Poly) -> Poly:
    if len(p) > 2 < len(q) and is_rational(p + q):
        return tuple(fmpq_poly(list(p)).gcd(fmpq_poly(list(q))).coeffs())
    while len(q) > 1:
        q = monic(q)  # or else the coefficients double in length at each step
        p, q = q, divide(p, q)[1]
    return (ONE,) if q else monic(p)


def inverse_modulo(p: Poly, modulus: Poly) -> Poly:
    """The u with u·p = 1 modulo `modulus`, after removing from it any factor shared with p."""
    (a, u), (b, v) = (modulus, make(())), (p, make((ONE,)))
    while len(b) > 1:
        quotient, rest = divide(a, b)
        (a, u), (b, v) = (b, v), (rest, subtract(u, multiply(quotient, v)))
    return scale(v, 1 / b[0]) if b else inverse_modulo(p, divide(modulus, a)[0])


def squarefree(p: Poly) -> Poly:
    return divide(p, gcd(p, derivative(p)))[0]


def resultant(p: Poly, q: Poly) -> Real:
    """Up to its sign. It is zero where p and q share a root."""
    total = ONE
    while len(q) > 1:
        rest = divide(p, q)[1]
        total *= q[-1] ** (len(p) - max(len(rest), 1))
        p, q = q, rest
    return total * q[0] ** (len(p) - 1) if q else ZERO


def discriminant(p: Poly) -> Real:
    """Up to its sign. It is zero where p has a double root. Low degrees need no division."""
    if len(p) == 3:
        return p[1] * p[1] - 4 * p[0] * p[2]
    if len(p) == 4:
        d, c, b, a = p
        return (b * b - 3 * a * c) * (c * c - 3 * b * d) * 4 - (b * c - 9 * a * d) ** 2
    return resultant(p, derivative(p)) if len(p) > 4 else ONE


def is_rational(p: Poly) -> bool:
    return all(type(a) is fmpq for a in p)
