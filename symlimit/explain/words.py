"""English that agrees with a count."""

from __future__ import annotations

from collections.abc import Sized


def agreeing(how_many: int | Sized, one: str, several: str | None = None) -> str:
    count = how_many if isinstance(how_many, int) else len(how_many)
    return one if count == 1 else f"{one}s" if several is None else several


def counted(number: int, noun: str) -> str:
    return f"{number} {agreeing(number, noun)}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
