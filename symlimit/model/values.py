"""Values as callers give them, turned into exact SymPy expressions in positive symbols."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from math import isfinite, prod
from numbers import Integral

import sympy

from symlimit.algebra.parse import parse, symbol
from symlimit.algebra.tokens import greek_names, spelt
from symlimit.errors import InputError, place
from symlimit.model.parts import Value
from symlimit.model.units import NUMBER, Kind, kind_of, size_in, split_unit

DISTANCE = symbol("s")  # along a member
HIGHEST_DEGREE = 256  # eight square roots
_DECIMAL = re.compile(r"(?<![A-Za-z_0-9])[0-9]*\.[0-9]+(?![0-9eE])")


def name_of(given: object) -> str:
    return spelt(str(given).strip())


class Reader:
    """Reads the values of one frame, and remembers how they were written."""

    def __init__(
        self, settings: Mapping[str, sympy.Expr], units: Mapping[str, str] | None = None
    ) -> None:
        self.settings = {symbol(name): value for name, value in settings.items()}
        self.units = units or {}
        self.own_units: dict[str, str] = {}  # of the settings that came with one
        self.kinds: dict[str, Kind] = {}  # of the symbols whose place shows what they measure
        self.expected: set[str] = set()  # symbols that a unit must not be mistaken for
        self.names: set[str] = set()  # every symbol met, set or not
        self.callers: dict[str, sympy.Symbol] = {}  # the caller's own symbols, by name
        self.decimals: set[Fraction] = set()
        self.fractions: set[Fraction] = set()
        self.spellings: dict[str, str] = {}  # of names typed with a Greek letter
        self._typed: dict[tuple[str, Kind | None], sympy.Expr] = {}

    def __call__(self, value: Value, kind: Kind | None = None) -> sympy.Expr:
        """In the problem's units. A unit of its own must be one of `kind`, if that is given."""
        if type(value) is int:  # most values of a large frame
            return self._expression(value)
        if not isinstance(value, str):
            return self._settled(self._measuring(self._expression(value), kind))
        if (value, kind) not in self._typed:
            self._typed[value, kind] = self._settled(self._converted(value, kind))
        return self._typed[value, kind]

    def unit_of(self, value: Value) -> str:
        """The unit that a value came with, itself or through a setting; empty if it has none."""
        if not isinstance(value, str):
            return ""
        return self._split(value)[1] or self.own_units.get(name_of(value), "")

    def _split(self, text: str) -> tuple[str, str]:
        return split_unit(text, bool(self.units), self.expected)

    def _converted(self, text: str, kind: Kind | None) -> sympy.Expr:
        number, unit = self._split(text)
        value = self._text(number)
        if not unit:
            return self._measuring(value, kind)
        with place(f'"{text.strip()}"'):
            size = size_in(self.units, unit, kind)
            if str(value) in self.own_units:
                raise InputError(f"{value} already has the unit {self.own_units[str(value)]}")
        if size == 1:
            return self._measuring(value, kind)
        self.kinds.update((letter.name, NUMBER) for letter in value.free_symbols)
        return value * size

    def _measuring(self, value: sympy.Expr, kind: Kind | None) -> sympy.Expr:
        if kind is not None and (letter := value.as_coeff_Mul()[1]).is_Symbol:
            self.kinds.setdefault(letter.name, kind)
            if value == letter and letter.name in self.own_units:
                with place(f"the value set for {letter.name}"):
                    kind_of(self.own_units[letter.name], kind)
        return value

    def _settled(self, value: sympy.Expr) -> sympy.Expr:
        self.names.update(s.name for s in value.free_symbols)
        value = value.xreplace(self.settings) if self.settings else value
        if value.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise InputError("it divides by zero or is infinite")
        if value.has(sympy.I):
            raise InputError("it takes the root of a negative number")
        indices = (power.exp.q for power in value.atoms(sympy.Pow) if power.exp.is_Rational)
        if prod(indices) > HIGHEST_DEGREE:
            raise InputError(f"the indices of its roots may multiply to at most {HIGHEST_DEGREE}")
        return value

    def _text(self, text: str) -> sympy.Expr:
        self.note_writing(text)
        return parse(text)

    def note_writing(self, text: str) -> None:
        value = parse(text)
        self.spellings.update((spelt(name), name) for name in greek_names(text))
        if decimals := _DECIMAL.findall(text):
            self.decimals.update(map(Fraction, decimals))
        elif (factor := abs(value.as_coeff_Mul()[0])).is_Rational and not factor.is_Integer:
            self.fractions.add(Fraction(factor.p, factor.q))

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
