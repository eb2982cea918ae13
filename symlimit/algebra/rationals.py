"""Simple fractions."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq


def simplest(low: Fraction | fmpq, high: Fraction | fmpq) -> fmpq:
    """The fraction with the least denominator in [low, high], by continued fractions."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest(-high, -low)
    whole = low.numerator // low.denominator
    if whole == low or whole + 1 <= high:
        return fmpq(whole + int(whole != low))
    return whole + 1 / simplest(1 / (high - whole), 1 / (low - whole))
