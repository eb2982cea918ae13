"""Functions on [0, 1] that are not polynomials, bounded rigorously by their Taylor series."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

import sympy
from flint import arb, arb_mat, arb_poly, arb_series, ctx, fmpq

from symlimit.algebra import poly
from symlimit.algebra.convert import Converter
from symlimit.algebra.number import ball, exactly
from symlimit.algebra.poly import ONE, ZERO, Poly

_BITS, _ORDER = 160, 9
_DEEPEST, _MOST_PIECES = 14, 2000
_DEGREES = (4, 6, 8, 10, 12, 15, 18, 22, 26, 32)
_WANTED = 1e-10
WORST = 1e-6  # the greatest share by which a polynomial may fall short of its function


class Below(NamedTuple):
    """polynomial ≤ function ≤ (1 + slack)·polynomial."""

    polynomial: Poly
    slack: fmpq


class Function:
    def __init__(self, formula: sympy.Expr, variable: sympy.Symbol) -> None:
        self.formula, self.variable, self._convert = formula, variable, Converter([formula])
        self._constants: dict[sympy.Expr, arb] = {}

    def _series(self, part: sympy.Expr, t: arb_series) -> arb_series:
        if part == self.variable:
            return t
        if not part.has(self.variable):
            if part not in self._constants:
                self._constants[part] = ball(self._convert(part))
            return arb_series([self._constants[part]], prec=t.prec)
        if part.is_Pow:
            base, exponent = self._series(part.base, t), part.exp
            if exponent.is_Integer and exponent > 0:
                return prod([base] * (exponent.p - 1), start=base)
            if not base[0] > 0 and not (exponent.is_Integer and base[0] < 0):
                raise ArithmeticError
            side = 1 if base[0] > 0 else -1
            power = ((base * side).log() * arb(fmpq(exponent.p, exponent.q))).exp()
            return power * side ** abs(exponent.p)
        first, *others = (self._series(argument, t) for argument in part.args)
        if part.is_Add or part.is_Mul:
            return sum(others, first) if part.is_Add else prod(others, start=first)
        if isinstance(part, sympy.sin | sympy.cos | sympy.tan):
            return getattr(first, type(part).__name__)()
        raise ArithmeticError

    def _terms(self, at: arb, less: Poly, count: int) -> list[arb]:
        """The Taylor coefficients of the function less a polynomial; not finite if it has none."""
        try:
            series = self._series(self.formula, arb_series([at, 1], prec=count))
        except ArithmeticError:
            return [arb("nan")] * count
        shifted = arb_poly(list(map(ball, less)))(arb_poly([at, 1]))
        return [series[k] - shifted[k] for k in range(count)]

    def _range(self, low: fmpq, high: fmpq, less: Poly = ()) -> arb:
        step = arb(0, 1) * arb((high - low) / 2)
        middle = arb((low + high) / 2)
        remainder = self._terms(middle + step, less, _ORDER + 1)[-1]
        return poly.value((*self._terms(middle, less, _ORDER), remainder), step)

    def is_positive(self) -> bool:
        """Whether it is proved to be finite and positive throughout."""
        waiting = [(ZERO, ONE)]
        with ctx.workprec(_BITS):
            for _ in range(_MOST_PIECES):
                if not waiting:
                    return True
                low, high = waiting.pop()
                if not self._range(low, high) > 0:
                    if (high - low) * 2**_DEEPEST <= 1:
                        return False
                    waiting += [(low, (low + high) / 2), ((low + high) / 2, high)]
        return False

    def from_below(self) -> Below | None:
        """For a positive function: a polynomial just below it, or None if none comes close."""
        with ctx.workprec(_BITS):
            for degree in _DEGREES:
                p = self._interpolated(degree)
                if (guess := self._sampled_error(p)) < _WANTED:
                    break
            error = self._proved_error(p, max(4 * guess, _WANTED)) if guess < WORST / 8 else None
        # |f − p| ≤ error·f gives p/(1 + error) ≤ f ≤ p/(1 − error).
        return error and Below(poly.scale(p, 1 - error), 1 / (1 - error) ** 2 - 1)

    def _value(self, t: arb) -> arb:
        return self._terms(t, (), 2)[0]

    def _interpolated(self, degree: int) -> Poly:
        """Through Chebyshev's points, which come close to the best that the degree allows."""
        places = [(1 - arb.cos_pi_fmpq(fmpq(k, degree))) / 2 for k in range(degree + 1)]
        values = [self._value(t) for t in places]
        powers = arb_mat([[t**k for k in range(degree + 1)] for t in places])
        found = powers.solve(arb_mat([[value] for value in values]), algorithm="approx")
        grain = fmpq(2) ** (int(min(values).log_base(2).mid().floor().unique_fmpz()) - 48)
        return poly.make((exactly(a.mid()) / grain).round() * grain for a in found.entries())

    def _sampled_error(self, p: Poly) -> float:
        places = (fmpq(2 * k + 1, 202) for k in range(101))
        return max(abs(float(arb(poly.value(p, t)) / self._value(arb(t)) - 1)) for t in places)

    def _proved_error(self, p: Poly, hoped: float) -> fmpq | None:
        """A power of two, at least `hoped`, that bounds |f − p|/f throughout."""
        error = ONE
        while float(error) / 2 >= hoped:
            error /= 2
        waiting = [(ZERO, ONE)]
        for _ in range(_MOST_PIECES):
            if not waiting:
                return error
            low, high = waiting.pop()
            if not abs(self._range(low, high, p)) < self._range(low, high) * arb(error):
                waiting += [(low, (low + high) / 2), ((low + high) / 2, high)]
        return None
