"""Square roots, kept as simple as they can be written."""

from __future__ import annotations

from functools import cache

from flint import arb, fmpq, fmpz

from symlimit.algebra import poly
from symlimit.algebra.number import PRIME, Generator, Number, ball, fingerprint, sign
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.terms import content

# Factors are looked for up to this size. A square factor that is missed costs neatness only.
_FACTOR_BITS = 24
_roots: dict[object, Generator] = {}


def sqrt(x: Real) -> Real:
    """The non-negative square root of x ≥ 0."""
    if not x:
        return ZERO
    if sign(x) < 0:
        raise ValueError("square root of a negative number")
    found = denested(x)
    if found is not None:
        return found
    outside = _repeated_factors(x)
    inside = x / outside**2
    square, _ = _square_part(content(inside))
    root = sqrt(inside) if type(inside) is fmpq else _adjoined(inside / square**2) * square
    return root * outside


def _repeated_factors(x: Number) -> Real:
    """For a fraction of polynomials in π or a tangent, what can come out from under the root."""
    if x.generator.modulus:
        return ONE
    at, inside = x.generator.number, poly.multiply(x.top, x.bottom)
    outside = 1 / poly.value(x.bottom, at)
    while len(common := poly.gcd(inside, poly.derivative(inside))) > 1:
        factor = poly.squarefree(common)
        inside = poly.divide(inside, poly.multiply(factor, factor))[0]
        outside *= poly.value(factor, at)
    return abs(outside)


def denested(x: Real) -> Real | None:
    """The square root of x > 0 if it needs no new root but of rationals, else None."""
    if type(x) is not Number:
        square, rest = _square_part(x)
        for factor in rest:
            square *= _prime_root(factor) if factor.is_prime() else _adjoined(fmpq(factor))
        return square
    root = x.generator
    if root.radicand is None:
        return None
    # (p + q√d)² = a + b√d has the norm (p² − q²d)², which gives p² and then q.
    a, b = x.top
    norm = a * a - b * b * root.radicand
    gap = denested(norm) if sign(norm) > 0 < sign(a) else None
    if gap is None or (type(gap) is Number and gap.generator.rank >= root.rank):
        return None
    p = denested((a + gap) / 2) or denested((a - gap) / 2)
    return None if p is None else abs(p + b / (2 * p) * root.number)


def _square_part(x: fmpq) -> tuple[fmpq, list[fmpz]]:
    """(s, factors) with x = s²·∏factors."""
    square, rest = fmpq(1, x.q), []
    for factor, power in (x.p * x.q).factor_smooth(_FACTOR_BITS):
        while factor.is_square():
            factor, power = factor.isqrt(), 2 * power
        square *= factor ** (power // 2)
        if power % 2:
            rest.append(factor)
    return square, rest


@cache
def _prime_root(prime: fmpz) -> Number:
    modulus = (fmpq(-prime), ZERO, ONE)
    return Generator(lambda: arb(prime).sqrt(), modulus, fmpq(prime), rank=(PRIME, prime)).number


def _adjoined(x: Real) -> Number:
    key = fingerprint(x)
    if key not in _roots:
        _roots[key] = square_root_generator(x)
    return _roots[key].number


def square_root_generator(x: Real, label: object = None) -> Generator:
    return Generator(lambda: ball(x).sqrt(), (-x, ZERO, ONE), x, label)
