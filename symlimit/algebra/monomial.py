"""A rational times powers of symbols: what most values are, and quick to read without SymPy."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from flint import fmpq

from symlimit.algebra.poly import ONE

Symbols: TypeAlias = tuple[tuple[str, int], ...]  # names in order, each with its power
_NUMBER, _NAME = r"[0-9]{1,20}(?:\.[0-9]{1,20})?", r"[A-Za-z][A-Za-z0-9_]*"
_FACTOR = rf"(?:({_NUMBER})|({_NAME})(?:\^([1-9]))?)"
# 2L is a product, but 2e3 is a number; and what binds first in P/2L is left to the parser.
_WHOLE = re.compile(rf"-?(?:{_NUMBER}(?=[A-DF-Za-df-z]))?{_FACTOR}(?: ?[*/] ?{_FACTOR}){{0,5}}")
_STEP = re.compile(rf"(/ ?)?{_FACTOR}")
_NOT_SYMBOLS = {"pi", "sqrt", "sin", "cos", "tan"}
_MOST_BITS, _LONGEST = 100, 200


@dataclass(frozen=True, eq=False, slots=True)
class Monomial:
    number: fmpq = ONE
    symbols: Symbols = ()

    def __str__(self) -> str:
        """As SymPy prints it, in the syntax of values."""
        top, bottom = (
            [name if abs(k) == 1 else f"{name}^{abs(k)}" for name, k in self.symbols if k * way > 0]
            for way in (1, -1)
        )
        if self.number == 1 and not top and len(bottom) == 1 and self.symbols[0][1] < -1:
            return "{}^({})".format(*self.symbols[0])
        above, below = abs(self.number.p), self.number.q
        top = top if top and above == 1 else [str(above), *top]
        bottom = bottom if below == 1 else [str(below), *bottom]
        text = "-" * (self.number < 0) + "*".join(top)
        return f"{text}/({'*'.join(bottom)})" if bottom[1:] else "/".join([text, *bottom])


def product(*factors: tuple[Iterable[tuple[str, int]], int]) -> Symbols:
    """Of groups of symbols, each group to a power."""
    powers: dict[str, int] = {}
    for symbols, times in factors:
        for name, k in symbols:
            powers[name] = powers.get(name, 0) + k * times
    return tuple(sorted(pair for pair in powers.items() if pair[1]))


def monomial(text: str) -> Monomial | None:
    """What `parse` makes of such a text as -3*L/2 or 0.5P; None for any that is less simple."""
    if len(text) > _LONGEST or not _WHOLE.fullmatch(text):
        return None
    number, symbols = -ONE if text[0] == "-" else ONE, []
    for slash, digits, name, power in _STEP.findall(text):
        if name:
            symbols.append((name, int(power or 1) * (-1 if slash else 1)))
        elif factor := fmpq(*Decimal(digits).as_integer_ratio()):
            number = number / factor if slash else number * factor
        elif slash:
            return None
        else:
            number = factor
    if number.height_bits() > _MOST_BITS or any(name in _NOT_SYMBOLS for name, _ in symbols):
        return None
    return Monomial(number, product((symbols, 1)) if number else ())
