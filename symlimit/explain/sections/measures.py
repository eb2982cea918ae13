"""A section's quantities as they are printed: in its working units, with their names."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy
from sympy import Expr

from symlimit.algebra.convert import Converter
from symlimit.document.formula import (
    Chain,
    Formula,
    Measured,
    Num,
    Sym,
    added,
    equal,
    is_rounded,
    multiplied,
    ordered,
    walk,
)
from symlimit.explain.notation import Notation
from symlimit.explain.numerals import from_sympy, raised, rounded
from symlimit.explain.style import Style
from symlimit.model.entries import DISTANCE
from symlimit.model.units import MOMENT, NUMBER, Kind, unit_name
from symlimit.sections.description import WorkingUnits
from symlimit.sections.signs import tidy

_MOST_EXACT_DIGITS, _CHECKING_DIGITS = 7, 30
_BULKY = 36  # operations, in a formula that is no help to a reader and may not fit a line


@dataclass(frozen=True)
class Measures:
    units: WorkingUnits
    notation: Notation
    style: Style

    def in_units(self, units: WorkingUnits) -> Measures:
        return replace(self, units=units)

    def unit(self, kind: Kind) -> str:
        return unit_name(self.units.length, self.units.force, kind)

    def __call__(self, value: Expr, kind: Kind) -> Formula:
        """A bare value: exact if that is short."""
        return self._written(value / self.units.size(*kind), self.style.digits + 1)

    def _written(self, value: Expr, digits: int) -> Formula:
        if not value.free_symbols:
            number = Converter([value])(value)
            short = rounded(number, max(digits, _MOST_EXACT_DIGITS))
            return rounded(number, digits) if is_rounded(short) or _has_exponent(short) else short
        if value.free_symbols == {DISTANCE} and value.is_polynomial(DISTANCE):
            return added(
                multiplied([self._written(a, digits), *[raised(Sym("s"), k)] * bool(k)])
                for (k,), a in reversed(sympy.Poly(value, DISTANCE).terms())
            )
        return from_sympy(_plainest(value))

    def labelled(self, value: Expr, kind: Kind) -> Formula:
        """With its unit, unless symbols stand for that."""
        shown, unit = self(value, kind), self.unit(kind)
        return Measured(shown, unit) if unit and value.free_symbols <= {DISTANCE} else shown

    def named(self, base: str, sub: str, value: Expr, kind: Kind) -> Sym:
        """A symbol that stands for this value. One that the author has used is primed."""
        meaning = self._written(value / self.units.size(*kind), _CHECKING_DIGITS)
        symbol = Sym(base, sub, meaning, upright_sub=len(sub) > 1)
        return meaning if meaning == symbol else self.notation.fresh(symbol)

    def plastic_moment(self, value: Expr, kind: Kind) -> Sym:
        meaning = self._written(value / self.units.size(*kind), _CHECKING_DIGITS)
        return replace(self.notation.plastic_moment, value=meaning)

    def result(self, *working: Formula, value: Expr, kind: Kind) -> Chain:
        """The working, and then the value: exactly too, where that is short and has no unit."""
        if is_bulky(value) and working[1:]:
            return equal(*working)
        last = self.labelled(value, kind)
        if (kind == NUMBER or not self.unit(kind)) and is_rounded(last) and _is_short(value):
            return equal(*working, from_sympy(value), last)
        if isinstance(last, Measured) and working[-1:] == (last.inner,):
            working = working[:-1]
        if kind == MOMENT and isinstance(last, Measured) and value.is_number:
            size = value / self.units.size(*kind)
            near = rounded(Converter([size])(size), self.style.digits + 1)
            return equal(*working, last, replace(last, inner=near))
        return equal(*working, last)

    def condition(self, positive: Expr) -> Formula:
        """As d > 2t."""
        terms = sympy.Add.make_args(positive.expand())
        gains = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))
        sides = (self._written(side, self.style.digits + 1) for side in (gains, gains - positive))
        return ordered(*sides, relation=">")


def is_bulky(value: Expr) -> bool:
    return not value.is_number and sympy.count_ops(_plainest(value)) > _BULKY


def _is_short(value: Expr) -> bool:
    small = all(max(abs(r.p), r.q) < 1000 for r in value.atoms(sympy.Rational))
    return value.is_number and small and sympy.count_ops(value) < 8


def _has_exponent(number: Formula) -> bool:
    return any(isinstance(part, Num) and part.exponent for part in walk(number))


def _plainest(value: Expr) -> Expr:
    """Factorised if that is shorter, and with a minus sign taken into a bracket."""
    value = min(tidy(value), value, key=sympy.count_ops)
    factors = list(sympy.Mul.make_args(value))
    sums = [k for k, factor in enumerate(factors) if factor.is_Add]
    if sums and factors[0].is_Rational and factors[0] < 0:
        factors[0], factors[sums[-1]] = -factors[0], -factors[sums[-1]]
        return sympy.Mul(*(factor for factor in factors if factor != 1), evaluate=False)
    return value
