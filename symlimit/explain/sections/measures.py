"""A section's quantities as they are printed: in its working units, with their names."""

from __future__ import annotations

from collections.abc import Sequence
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
from symlimit.explain.conclusion import fits
from symlimit.explain.notation import Notation
from symlimit.explain.numerals import from_sympy, raised, rounded
from symlimit.explain.style import Style
from symlimit.model.units import MOMENT, NUMBER, Kind, unit_name
from symlimit.model.values import DISTANCE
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

    def precise(self, value: Expr, kind: Kind) -> Formula:
        """What a symbol stands for: never printed."""
        return self._written(value / self.units.size(*kind), _CHECKING_DIGITS)

    def _written(self, value: Expr, digits: int) -> Formula:
        if not value.free_symbols:
            short = _rounded(value, max(digits, _MOST_EXACT_DIGITS))
            return _rounded(value, digits) if is_rounded(short) or _has_exponent(short) else short
        letter, *others = value.free_symbols
        if not others and self.units.length and value.is_polynomial(letter):
            return self.polynomial(value, self.notation.own(letter.name), digits)
        if value.has(sympy.CRootOf, sympy.Float):
            number, rest = value.as_independent(*value.free_symbols, as_Add=False)
            return multiplied([self._written(number, digits), from_sympy(rest)])
        return from_sympy(_plainest(value))

    def polynomial(self, value: Expr, letter: Sym, digits: int = 0) -> Formula:
        """In one symbol, with decimals for coefficients. A positive term leads."""
        terms = sympy.Poly(value, *value.free_symbols).terms()[::-1]
        terms = terms[::-1] if terms[0][1] < 0 else terms
        digits = digits or self.style.digits + 1
        return added(
            multiplied([self._written(a, digits), *[raised(letter, k)] * bool(k)])
            for (k,), a in terms
        )

    def near(self, value: Expr, kind: Kind) -> Formula:
        """With its unit, and if it is a number, with no more digits than an answer has."""
        if not value.is_number:
            return self.labelled(value, kind)
        shown = _rounded(value / self.units.size(*kind), self.style.digits + 1)
        return Measured(shown, unit) if (unit := self.unit(kind)) else shown

    def labelled(self, value: Expr, kind: Kind) -> Formula:
        """With its unit, unless symbols stand for that."""
        shown, unit = self(value, kind), self.unit(kind)
        return Measured(shown, unit) if unit and value.free_symbols <= {DISTANCE} else shown

    def named(self, base: str, sub: str, value: Expr, kind: Kind) -> Sym:
        """A symbol that stands for this value. One that the author has used is primed."""
        meaning = self.precise(value, kind)
        symbol = Sym(base, sub, meaning, upright_sub=len(sub) > 1)
        return meaning if meaning == symbol else self.notation.fresh(symbol)

    def plastic_moment(self, value: Expr, kind: Kind) -> Sym:
        meaning = self.precise(value, kind)
        return replace(self.notation.plastic_moment, value=meaning)

    def result(self, *working: Formula, value: Expr, kind: Kind) -> Chain:
        """The working, and then the value: exactly too, where that is short and has no unit."""
        working = tuple(filter(fits, working))
        if is_bulky(value) and working[1:]:
            return equal(*working)
        last = self.labelled(value, kind)
        if (kind == NUMBER or not self.unit(kind)) and is_rounded(last) and _is_short(value):
            return equal(*working, from_sympy(value), last)
        if isinstance(last, Measured) and working[-1:] == (last.inner,):
            working = working[:-1]
        if kind == MOMENT and isinstance(last, Measured) and value.is_number:
            return equal(*working, last, self.near(value, kind))
        return equal(*working, last)

    def conditions(self, positives: Sequence[Expr]) -> list[Formula]:
        """Of several bounds on one symbol, only the tightest."""
        bounds: dict[tuple[sympy.Symbol, bool], list[Expr]] = {}
        others = []
        for positive in positives:
            letter = min(positive.free_symbols, key=str)
            if (slope := positive.diff(letter)).is_number and len(positive.free_symbols) == 1:
                end = (letter - positive / slope).expand()
                bounds.setdefault((letter, bool(slope > 0)), []).append(end)
            else:
                others.append(self._condition(positive))
        return others + [
            ordered(
                self.notation.own(letter.name),
                self((max if above else min)(ends), NUMBER),
                relation=">" if above else "<",
            )
            for (letter, above), ends in bounds.items()
        ]

    def _condition(self, positive: Expr) -> Formula:
        """As d > 2t."""
        terms = sympy.Add.make_args(positive.expand())
        gains = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))
        sides = (self._written(side, self.style.digits + 1) for side in (gains, gains - positive))
        return ordered(*sides, relation=">")


def _rounded(value: Expr, digits: int) -> Formula:
    if value.has(sympy.CRootOf, sympy.Float):
        value = sympy.Rational(str(value.evalf(_CHECKING_DIGITS + 10)))
    return rounded(Converter([value])(value), digits)


def is_bulky(value: Expr) -> bool:
    return not value.is_number and sympy.count_ops(_plainest(value)) > _BULKY


def _is_short(value: Expr) -> bool:
    small = all(max(abs(r.p), r.q) < 1000 for r in value.atoms(sympy.Rational))
    return value.is_number and small and not value.has(sympy.CRootOf) and sympy.count_ops(value) < 8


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
