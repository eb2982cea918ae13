"""Single values of a sheet, each checked for its kind."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from sympy import Expr

from symlimit.algebra.parse import parse
from symlimit.errors import InputError, place, unknown

_T = TypeVar("_T")
LONGEST_TEXT = 5000
MOST_MARKS = 1000


def read(table: Mapping[str, Any], key: str, reader: Callable[[Any], _T], default: _T) -> _T:
    with place(key):
        return reader(table[key]) if key in table else default


def read_each(table: Mapping[str, Any], readers: Mapping[str, Any]) -> dict[str, Any]:
    return {key: read(table, key, readers[key], None) for key in table}


def text(value: object) -> str:
    """A year or a date may stand without quotes."""
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal | date):
        raise InputError("it must be text in quotes")
    if len(str(value)) > LONGEST_TEXT:
        raise InputError(f"it may have at most {LONGEST_TEXT} characters")
    return str(value).strip()


def value_as_typed(value: object) -> str:
    """A number keeps its digits, which say how it was rounded."""
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | Expr):
        raise InputError("expected a number, or a formula in quotes")
    return text(str(value))


def word_among(*words: str) -> Callable[[object], str]:
    def reader(value: object) -> str:
        if (word := text(value).lower()) not in words:
            raise unknown("word", value, words)
        return word

    return reader


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError("it must be true or false")
    return value


def number(value: object) -> Fraction:
    """Exact. In quotes it may be a fraction or a percentage."""
    if isinstance(value, int | Decimal | str) and not isinstance(value, bool):
        typed = str(value).strip()
        exact = parse(typed.removesuffix("%"))
        if exact.is_Rational:
            return Fraction(exact.p, exact.q * (100 if typed.endswith("%") else 1))
    raise InputError("it must be a number")


def whole(least: int, most: int) -> Callable[[object], int]:
    def reader(value: object) -> int:
        if (found := number(value)).denominator != 1 or not least <= found <= most:
            raise InputError(f"it must be a whole number from {least} to {most}")
        return int(found)

    return reader


def share(value: object) -> float:
    if not 0 < (found := number(value)) < 1:
        raise InputError('it must lie between 0 and 1, or be a percentage in quotes, as "5%"')
    return float(found)


def marks(value: object) -> float:
    if (2 * (found := number(value))).denominator != 1 or not 0 < found <= MOST_MARKS:
        raise InputError(f"they must be whole or half marks, from 0.5 to {MOST_MARKS}")
    return float(found)
