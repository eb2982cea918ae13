"""Comparing dimensions that hold symbols.

A section is worked out at one set of values, the witness. Each comparison that the symbols do not
settle is decided as it is there, and recorded. The result then holds wherever the record does.
"""

from __future__ import annotations

from collections.abc import Mapping

import sympy

from symlimit.algebra.convert import Converter, to_sympy
from symlimit.algebra.number import sign
from symlimit.errors import InputError

Point = Mapping[sympy.Symbol, sympy.Expr]
_MOST_OPERATIONS = 400


class TooLong(InputError):
    def __init__(self) -> None:
        super().__init__("its formulas in symbols grow too long; give them values with --set")


def sign_of(number: sympy.Expr) -> int:
    if number.is_Rational:
        return (number.p > 0) - (number.p < 0)
    if not number.is_finite:
        raise InputError("it divides by zero")
    return sign(Converter([number])(number))


def tidy(value: sympy.Expr) -> sympy.Expr:
    if value.is_Rational:
        return value
    if not value.free_symbols:
        return to_sympy(Converter([value])(value))
    if sympy.count_ops(value) > _MOST_OPERATIONS:
        raise TooLong
    return sympy.factor(value)


def is_nought(value: sympy.Expr) -> bool:
    return not (sympy.cancel(value) if value.free_symbols else sign_of(value))


class Witness:
    def __init__(self, point: Point) -> None:
        self.point = point
        self.conditions: list[sympy.Expr] = []  # each is taken to be positive
        self._changes: list[dict[sympy.Symbol, sympy.Expr]] = []

    def sign(self, value: sympy.Expr) -> int:
        if not value.free_symbols:
            return sign_of(value)
        total = 1
        for factor in sympy.Mul.make_args(tidy(value)):
            base, exponent = factor.as_base_exp()
            found = self._sign_of_factor(base) if base.free_symbols else sign_of(base)
            if found < 0 and not exponent.is_Integer:
                raise InputError("it takes the root of a negative number")
            total *= found if exponent.p % 2 else abs(found)
        return total

    def require(self, value: sympy.Expr, otherwise: str, or_zero: bool = False) -> None:
        if self.sign(value) < (0 if or_zero else 1):
            raise InputError(otherwise)

    def _sign_of_factor(self, factor: sympy.Expr) -> int:
        changed = factor
        for change in self._changes:
            changed = changed.xreplace(change)
        changed = sympy.expand(changed)
        if changed.is_positive or changed.is_negative:
            return 1 if changed.is_positive else -1
        found = sign_of(factor.xreplace(self.point))
        if (condition := -factor if found < 0 else factor) not in self.conditions:
            self.conditions.append(condition)
            self._remember(changed * found)
        return found

    def _remember(self, positive: sympy.Expr) -> None:
        """Given d − 2t > 0, write d as 2t plus something positive: d − t > 0 is then plain."""
        gains = [term for term in sympy.Add.make_args(positive) if not term.is_negative]
        if len(gains) == 1:
            factor, letter = gains[0].as_coeff_Mul()
            rest = gains[0] - positive
            if letter.is_Symbol and not rest.has(letter):
                self._changes.append({letter: rest / factor + sympy.Dummy(positive=True)})
