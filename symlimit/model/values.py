"""Values as callers give them, turned into exact SymPy expressions in positive symbols."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Integral

import sympy

from symlimit.algebra.parse import parse, symbol
from symlimit.algebra.tokens import greek_names, spelt
from symlimit.errors import InputError
from symlimit.model.parts import Value

_DECIMAL = re.compile(r"(?<![A-Za-z_0-9])[0-9]*\.[0-9]+(?![0-9eE])")
_UNIT = re.compile(
    r"[0-9)]\s+((?:[kMG]?(?:N|Pa)m?|[mck]?m|ft|in|kips?|lbf?|[kp]si|[kp]lf)(?:[\s*/·^²³].*)?)$"
)


def name_of(given: object) -> str:
    return spelt(str(given).strip())


class Reader:
    """Reads the values of one frame, and remembers how they were written."""

    def __init__(self, settings: Mapping[str, sympy.Expr], has_units: bool = False) -> None:
        self.settings = {symbol(name): value for name, value in settings.items()}
        self.has_units = has_units
        self.names: set[str] = set()  # every symbol met, set or not
        self.callers: dict[str, sympy.Symbol] = {}  # the caller's own symbols, by name
        self.decimals: set[Fraction] = set()
        self.fractions: set[Fraction] = set()
        self.spellings: dict[str, str] = {}  # of names typed with a Greek letter
        self._typed: dict[str, sympy.Expr] = {}

    def __call__(self, value: Value) -> sympy.Expr:
        if not isinstance(value, str):
            return self._settled(self._expression(value))
        if value not in self._typed:
            self._typed[value] = self._settled(self._text(value))
        return self._typed[value]

    def _settled(self, value: sympy.Expr) -> sympy.Expr:
        self.names.update(s.name for s in value.free_symbols)
        value = value.xreplace(self.settings) if self.settings else value
        if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise InputError("it divides by zero or is infinite")
        if value.has(sympy.I):
            raise InputError("it takes the root of a negative number")
        return value

    def _text(self, text: str) -> sympy.Expr:
        if self.has_units and (unit := _UNIT.search(text.strip())):
            raise InputError(
                f'"{text}" has a unit of its own ({unit[1]}), which cannot be converted; give '
                "a bare number in the units under [units], or write * before a symbol"
            )
        value = parse(text)
        self.spellings.update((spelt(name), name) for name in greek_names(text))
        if decimals := _DECIMAL.findall(text):
            self.decimals.update(map(Fraction, decimals))
        elif (factor := abs(value.as_coeff_Mul()[0])).is_Rational and not factor.is_Integer:
            self.fractions.add(Fraction(factor.p, factor.q))
        return value

    def _expression(self, value: Value) -> sympy.Expr:
        if isinstance(value, sympy.Expr):
            return value.xreplace(self._replacements(value))
        if isinstance(value, Integral) and not isinstance(value, bool):
            return parse(str(value))
        if isinstance(value, Fraction):
            return sympy.Rational(value.numerator, value.denominator)
        if isinstance(value, float | Decimal):
            if isinstance(value, Decimal) and not value.is_finite():
                raise InputError(f"{value} is not a finite number")
            if isinstance(value, float) and not isfinite(value):
                raise InputError(f"{value} is not a finite number")
            return self._text(str(value))
        kind = {bool: "true or false", list: "a list", dict: "a table"}.get(type(value))
        raise InputError(f"expected a number or a formula in quotes, not {kind or repr(value)}")

    def _replacements(self, value: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
        replacements = {f: self._text(f"{float(f):.15g}") for f in value.atoms(sympy.Float)}
        for own in value.free_symbols:
            replacements[own] = self.symbol(own)
        return replacements

    def symbol(self, own: sympy.Symbol) -> sympy.Symbol:
        name = name_of(own.name)
        if own.is_positive is False:
            raise InputError(f"every symbol stands for a positive number, and {name} cannot")
        # The symbol that a string stands for gives way to any other of the same name.
        if own != symbol(name) and self.callers.setdefault(name, own) != own:
            raise InputError(f"two different SymPy symbols are both named {name}")
        return symbol(name)
