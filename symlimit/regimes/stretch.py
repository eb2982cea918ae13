"""Stretches of a ratio's range, and simple values inside them."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.rationals import simplest


@dataclass(frozen=True)
class Stretch:
    low: Real = ZERO
    high: Real = None  # None stands for infinity

    def __and__(self, other: Stretch) -> Stretch:
        highs = [high for high in (self.high, other.high) if high is not None]
        return Stretch(max(self.low, other.low), min(highs, default=None))

    def __or__(self, other: Stretch) -> Stretch:
        unbounded = self.high is None or other.high is None
        return Stretch(min(self.low, other.low), None if unbounded else max(self.high, other.high))

    def __bool__(self) -> bool:
        return self.high is None or bool(self.low < self.high)

    @property
    def ends(self) -> tuple[Real, Real]:
        return self.low, self.high

    def holds(self, x: Real) -> bool:
        """Whether x lies strictly inside."""
        return bool(self.low < x and (self.high is None or x < self.high))

    def around(self, x: Real, cuts: list[Real]) -> Stretch:
        """The piece that holds x, when the stretch is cut at these places."""
        below, above = [c for c in cuts if c < x], [c for c in cuts if c > x]
        return self & Stretch(max(below, default=ZERO), min(above, default=None))

    @property
    def width(self) -> fmpq:
        """About how wide it is; for an endless one, how wide its first part is."""
        return approximate((self.low or ONE) if self.high is None else self.high - self.low, 20)

    @property
    def typical(self) -> fmpq:
        """A simple fraction well inside."""
        low, width = approximate(self.low, 200), self.width
        if self.high is None:
            return simplest(low + width * fmpq(3, 4), low + 2 * width)
        return simplest(low + width / 3, low + width * fmpq(2, 3))
