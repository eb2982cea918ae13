"""Dimensionless results, with the caller's symbols put back."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

import sympy

from symlimit.algebra.convert import quotient, to_sympy
from symlimit.algebra.homogeneous import Homogeneous, homogeneous, involves_ratio
from symlimit.algebra.number import has_closed_form
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.collapse.answer import Answer
from symlimit.model.geometry import Point
from symlimit.model.structure import Amount, Structure


class Symbolic:
    def __init__(self, structure: Structure) -> None:
        self.problem, scale = structure.problem, structure.scale
        self.has_ratios = bool(structure.ratios)
        own = self.own = self.problem.own_symbols
        self.length, self.moment, self.unit = (
            unit.xreplace(own) for unit in (scale.length, scale.moment, scale.unknown)
        )
        self.unknown = self.problem.callers.get(self.problem.find, symbol(self.problem.find))
        self.force = quotient(self.moment, self.length)
        self.theta = self.fresh("theta")
        self._at_one: dict[sympy.Expr, float] = {}

    def fresh(self, name: str) -> sympy.Symbol:
        while name in self.problem.names:
            name += "_0"
        return symbol(name)

    def __call__(self, x: Real, unit: sympy.Expr) -> sympy.Expr:
        if self.has_ratios and involves_ratio(x) and has_closed_form(x):
            return self.in_ratios(homogeneous(x), unit)
        return self.scaled(to_sympy(x), unit)

    def in_ratios(self, x: Homogeneous, unit: sympy.Expr) -> sympy.Expr:
        return quotient(x.as_sympy().xreplace(self.own), unit, -1)

    @staticmethod
    def scaled(number: sympy.Expr, unit: sympy.Expr) -> sympy.Expr:
        return number * unit if number.is_Rational else sympy.factor_terms(number * unit)

    def point(self, point: Point, times: sympy.Expr = sympy.S.One) -> tuple[sympy.Expr, sympy.Expr]:
        return self(point[0], self.length * times), self(point[1], self.length * times)

    def amount(self, amount: Amount, unit: sympy.Expr) -> sympy.Expr:
        return self(amount.fixed, unit) + self(amount.growing, unit * self.unknown / self.unit)

    @cached_property
    def _one_is_allowed(self) -> bool:
        bounds = (ends for name, ends in self.problem.between.items() if name != self.problem.find)
        return all(_at_one(low) <= 1 <= _at_one(high) for low, high in bounds)

    def number(self, x: Real, unit: sympy.Expr) -> float | None:
        """With each symbol taken as 1; None if that is outside a symbol's bounds."""
        if unit not in self._at_one:
            self._at_one[unit] = _at_one(unit)
        return float(x) * self._at_one[unit] + 0.0 if self._one_is_allowed else None

    def spelt(self, value: sympy.Expr) -> str:
        return spelt(value, self.problem.spellings)

    def spelt_answer(self, answer: Answer) -> str:
        return self.spelt(self.scaled(answer.closed, self.unit))


def spelt(value: sympy.Expr, spellings: Mapping[str, str]) -> str:
    """In the syntax of values, with symbols as the file spells them."""
    text = str(value).replace("**", "^")
    return re.sub(r"[A-Za-z]\w*", lambda name: spellings.get(name[0], name[0]), text)


def _at_one(value: sympy.Expr) -> float:
    return float(value.xreplace(dict.fromkeys(value.free_symbols, sympy.S.One)))
