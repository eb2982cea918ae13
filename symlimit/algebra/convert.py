"""Between SymPy expressions without symbols and exact numbers."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from math import lcm, prod

import sympy
from flint import arb, fmpq, fmpz_poly

from symlimit.algebra import poly
from symlimit.algebra.number import (
    Generator,
    Number,
    approximate,
    ball,
    generators,
    has_closed_form,
    is_open,
    sign,
)
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.recognise import minimal_polynomial
from symlimit.algebra.roots import is_algebraic, real_roots
from symlimit.algebra.surds import sqrt, square_root_generator
from symlimit.algebra.terms import content, shortest_fraction, terms
from symlimit.errors import InputError

_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan)
_HIGHEST_DEGREE = 32  # of a field in which roots are given with their polynomials
_FINEST_DIVISION = 360  # of π, for angles that are related to one another exactly


class StandIn(sympy.Dummy):  # type: ignore[misc]
    """Carries a positive exact number through SymPy, which takes it for a constant."""

    number: Real

    @classmethod
    def of(cls, number: Real) -> sympy.Expr:
        if type(number) is not Number:
            return to_sympy(number)
        atom = cls(positive=True)
        atom.number = number
        return atom

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        return set()


class Converter:
    """Converts the values of one frame, whose angles it looks at together.

    A lone angle stays as it was typed, so the answer reads in its sine or tangent. Several
    fractions of π obey identities, which hold only if all are written in one cosine.
    """

    def __init__(self, values: Iterable[sympy.Expr] = ()) -> None:
        calls = {call for value in set(values) for call in value.atoms(*_TRIGONOMETRIC)}
        self._sines = {call.args[0] for call in calls if not isinstance(call, sympy.tan)}
        turns = {call.args[0] / sympy.pi for call in calls}
        self._division = 0
        if len(turns) > 1 and all(turn.is_Rational for turn in turns):
            division = lcm(2, *(turn.q for turn in turns))
            self._division = division if division <= _FINEST_DIVISION else 0

    def __call__(self, value: sympy.Expr) -> Real:
        if value.is_Rational:
            return fmpq(int(value.p), int(value.q))
        if value.is_Add:
            return sum(map(self, value.args), ZERO)
        if value.is_Mul:
            return prod(map(self, value.args), start=ONE)
        if value.is_Pow and value.exp.is_Rational:
            return self._power(self(value.base), value.exp)
        if isinstance(value, StandIn):
            return value.number
        if value is sympy.pi:
            return _PI.number
        if isinstance(value, sympy.Abs):
            return abs(self(value.args[0]))
        if isinstance(value, sympy.cot):
            return 1 / self._trigonometric(sympy.tan, value.args[0])
        if isinstance(value, _TRIGONOMETRIC):
            return self._trigonometric(type(value), value.args[0])
        raise InputError(f"{value} is not arithmetic on real numbers, sqrt, sin, cos, tan and pi")

    def _power(self, base: Real, exponent: sympy.Rational) -> Real:
        if not base and exponent < 0:
            raise InputError("it divides by zero")
        if exponent.q > 1 and sign(base) < 0:
            raise InputError("it takes the root of a negative number")
        index = int(exponent.q)
        while index % 2 == 0:
            base, index = sqrt(base), index // 2
        if index > 1 and base:
            base = _higher_root(to_sympy(base), index, self).number
        return base ** int(exponent.p)

    def _trigonometric(self, function: type, angle: sympy.Expr) -> Real:
        if self._division:
            steps = int(angle / sympy.pi * self._division)
            cosine, sine = (
                _cosine(k, self._division) for k in (steps, self._division // 2 - steps)
            )
        elif function is sympy.tan and angle not in self._sines:
            return _transcendental(sympy.tan(angle, evaluate=False)).number
        else:
            sine = _transcendental(sympy.sin(angle, evaluate=False)).number
            cosine = _cosine_from_sine(angle)
        return sine / cosine if function is sympy.tan else sine if function is sympy.sin else cosine


_PI = Generator(arb.pi, label=sympy.pi)


@cache
def _higher_root(base: sympy.Expr, index: int, convert: Converter) -> Generator:
    number = convert(base)
    modulus = (-number, *[ZERO] * (index - 1), ONE)
    label = base ** sympy.Rational(1, index)
    return Generator(lambda: ball(number).root(index), modulus, label=label)


@cache
def _transcendental(call: sympy.Expr) -> Generator:
    angle = Converter()(call.args[0])
    function = arb.tan if isinstance(call, sympy.tan) else arb.sin
    return Generator(lambda: function(ball(angle)), label=call)


@cache
def _cosine_from_sine(angle: sympy.Expr) -> Real:
    sine = _transcendental(sympy.sin(angle, evaluate=False)).number
    side = 1 if sympy.cos(angle).evalf(50) > 0 else -1
    return side * square_root_generator(1 - sine * sine, side * sympy.cos(angle)).number


@cache
def _smallest_cosine(division: int) -> Real:
    twice = tuple(map(fmpq, fmpz_poly.cos_minpoly(2 * division).coeffs()))
    modulus = poly.monic(poly.shifted(twice, ZERO, fmpq(2)))
    label = sympy.cos(sympy.pi / division, evaluate=False)
    return Generator(lambda: arb.cos_pi_fmpq(fmpq(1, division)), modulus, label=label).number


def _cosine(steps: int, division: int) -> Real:
    chebyshev = fmpz_poly.chebyshev_t(abs(steps) % (2 * division))
    return poly.value(tuple(map(fmpq, chebyshev.coeffs())), _smallest_cosine(division))


def quotient(top: sympy.Expr, bottom: sympy.Expr, power: int = 1) -> sympy.Expr:
    """top / bottom^power.

    When SymPy adds the exponents itself, it imports its tensor package, which takes longer than
    solving a portal frame.
    """
    powers: dict[sympy.Expr, sympy.Expr] = {}
    for value, times in ((top, 1), (bottom, -power)):
        for factor in sympy.Mul.make_args(value):
            base, exponent = (factor, sympy.S.One) if factor.is_Rational else factor.as_base_exp()
            powers[base] = powers.get(base, 0) + times * exponent
    return sympy.Mul(*(base**exponent for base, exponent in powers.items()))


def to_sympy(x: Real) -> sympy.Expr:
    """x as an expression. A polynomial's root comes back as a `CRootOf`, or else a `Float`."""
    if type(x) is not Number:
        return sympy.Rational(int(x.p), int(x.q))
    if not has_closed_form(x):
        return _as_root(x)
    top, bottom = shortest_fraction(x)
    return to_sympy(content(top) / content(bottom)) * _primitive(top) / _primitive(bottom)


def _primitive(x: Real) -> sympy.Expr:
    common = content(x)
    return sympy.Add(
        *(
            sympy.Mul(to_sympy(factor / common), *(_written(g) ** k for g, k in powers))
            for factor, powers in terms(x)
        )
    )


def _written(generator: Generator) -> sympy.Expr:
    if isinstance(generator.label, str):
        return sympy.Symbol(generator.label, positive=True)
    return sympy.sqrt(to_sympy(generator.radicand)) if generator.label is None else generator.label


def _as_root(x: Number) -> sympy.Expr:
    if is_open(x):
        raise InputError("this has no closed form in the open ratio; give that a value with --set")
    is_root = x.top == (ZERO, ONE) and poly.is_rational(x.generator.modulus)
    degree = 1 if is_root else prod(len(g.modulus) - 1 for g in generators(x))
    # SymPy has no root of a polynomial with π in its coefficients, and a high degree takes hours.
    if not is_algebraic(x) or degree > _HIGHEST_DEGREE:
        return sympy.Float(to_sympy(approximate(x, 120)), 30)
    p = minimal_polynomial(x)
    near, roots = approximate(x, 120), real_roots(p)
    index = min(range(len(roots)), key=lambda k: abs(approximate(roots[k], 120) - near))
    return sympy.CRootOf(sympy.Poly([int(a.p) for a in reversed(p)], sympy.Dummy("x")), index)
