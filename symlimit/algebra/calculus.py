"""Numbers as functions of their variables, such as the place of a free hinge."""

from __future__ import annotations

from symlimit.algebra import poly
from symlimit.algebra.number import Generator, Number, is_variable
from symlimit.algebra.poly import ONE, ZERO, Poly, Real


def substitute(x: Real, values: dict[Generator, Real]) -> Real:
    """x with its variables given values."""
    if not is_variable(x):
        return x
    at = values.get(x.generator, x.generator.number)
    top, bottom = (tuple(substitute(a, values) for a in p) for p in (x.top, x.bottom))
    return poly.value(top, at) / poly.value(bottom, at)


def differentiate(x: Real, by: Number) -> Real:
    if not is_variable(x):
        return ZERO
    at = x.generator.number
    bottom = poly.value(x.bottom, at)
    rise, fall = (
        poly.value(poly.derivative(p), at)
        if x.generator is by.generator
        else poly.value(tuple(differentiate(a, by) for a in p), at)
        for p in (x.top, x.bottom)
    )
    return (rise - fall * x) / bottom


def in_variable(x: Real, of: Number) -> tuple[Poly, Poly]:
    """Numerator and denominator of x as polynomials in `of`, which is its topmost variable."""
    if type(x) is Number and x.generator is of.generator:
        return x.top, x.bottom
    return poly.make((x,)), (ONE,)
