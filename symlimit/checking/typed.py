"""A typed formula, with each rounded number in it standing for all that rounds to it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import sympy
from flint import arb, fmpq

from symlimit.algebra.parse import parse, symbol
from symlimit.algebra.tokens import Token
from symlimit.checking.quantity import Quantity, Sample, evaluate
from symlimit.checking.spelling import UNITY
from symlimit.errors import InputError

# However its rounded numbers add up or cancel, a formula is held to this share of its value.
_LOOSEST = 0.05


@dataclass(frozen=True)
class Numeral:
    text: str
    radius: Fraction  # half a unit of its last digit; 0 if it is meant exactly

    @property
    def value(self) -> Fraction:
        return Fraction(self.text)

    @property
    def digits(self) -> int:
        return len(Decimal(self.text).as_tuple().digits)

    def ball(self, width: float) -> arb:
        return arb(fmpq(*self.value.as_integer_ratio())) + arb(0, width * float(self.radius))


@dataclass(frozen=True, eq=False)
class Typed:
    text: str
    formula: sympy.Expr  # with a symbol in place of each numeral
    numerals: Mapping[sympy.Symbol, Numeral]
    unit: sympy.Expr = sympy.S.One  # what it is divided by to leave a pure number
    is_compound: bool = False

    @classmethod
    def of(cls, text: str, words: list[Token], given: Collection[Fraction]) -> Typed:
        """`given` are the decimals of the problem itself."""
        numerals = _numerals(words, set(given))
        names = {k: f"numeral_{k:04}" for k in numerals}
        try:
            for numeral in numerals.values():
                parse(numeral.text)  # refuses one that is too long
            formula = parse(" ".join(names.get(k, word.text) for k, word in enumerate(words)))
        except InputError as error:  # which quotes the text as it was rewritten
            raise InputError(str(error).partition('": ')[2]) from None
        formula = formula.xreplace({symbol(UNITY): sympy.S.One})
        return cls(
            text,
            formula,
            {symbol(names[k]): n for k, n in numerals.items()},
            is_compound=_is_compound(words),
        )

    def rewritten(self, formula: sympy.Expr) -> Typed:
        return replace(self, formula=formula)

    @cached_property
    def literal(self) -> sympy.Expr:
        """With each numeral taken at its word."""
        return self.formula.xreplace({s: sympy.Rational(n.value) for s, n in self.numerals.items()})

    def quantity(self, width: float = 1) -> Quantity:
        """With a `width` of 0, the numerals are exact."""
        numerals = {s: numeral.ball(width) for s, numeral in self.numerals.items()}

        def at(sample: Sample) -> arb:
            symbols = {**sample.symbols, **numerals}
            value = evaluate(self.formula, symbols) / evaluate(self.unit, symbols)
            if self.is_compound and value.rad() > _LOOSEST * abs(value.mid()):
                return value.mid() * arb(1, _LOOSEST)
            return value

        return Quantity(at)


def _numbers(words: list[Token]) -> dict[int, str]:
    return {k: w.text for k, w in enumerate(words) if w.kind == "number" and not _raised(words, k)}


def _is_compound(words: list[Token]) -> bool:
    return len(_numbers(words)) > 1 or any(word.text in "+-" for word in words[1:])


def _numerals(words: list[Token], given: set[Fraction]) -> dict[int, Numeral]:
    """By their place among the words: the decimals, and a whole number that may be rounded."""
    is_compound, found = _is_compound(words), {}
    for k, text in _numbers(words).items():
        value = Fraction(parse(text))
        if not text.isdigit():
            # Among other terms, a half and a length copied from the problem are not rounded.
            is_exact = is_compound and (value in given or text.lstrip("0") == ".5")
            given.discard(value)
            last = Fraction(10) ** int(Decimal(text).as_tuple().exponent)
            found[k] = Numeral(text, last / 2 * (not is_exact and bool(value)))
        elif not is_compound and value >= (10 if len(words) == 1 else 100):
            zeros = min(len(text) - len(text.rstrip("0")), max(len(text) - 3, 0))
            found[k] = Numeral(text, Fraction(10**zeros, 2))
    return found


def _raised(words: list[Token], k: int) -> bool:
    """Whether a number is in an exponent."""
    before = "".join(
        "n" if word.kind == "number" else word.text for word in words[max(k - 5, 0) : k]
    )
    return bool(re.search(r"\^(-?|\(-?(n/)?)$", before))
