"""Values and ranges of an open ratio, written in its own symbol."""

from __future__ import annotations

from dataclasses import dataclass, replace

from flint import fmpq

from symlimit.algebra.poly import Real
from symlimit.document.formula import (
    NOUGHT,
    Chain,
    Formula,
    Sym,
    divided,
    equal,
    integer,
    multiplied,
)
from symlimit.explain.numerals import rounded
from symlimit.explain.writer import Writer
from symlimit.model.scale import Ratio
from symlimit.regimes.stretch import Stretch


@dataclass(frozen=True)
class Ranges:
    write: Writer
    ratio: Ratio

    @property
    def symbol(self) -> Sym:
        return self.write.notation.own(self.ratio.symbol.name)

    @property
    def _unit(self) -> tuple[list[Formula], list[Formula]]:
        return self.write.dimensions.letters(self.ratio.powers)

    @property
    def bare(self) -> Formula:
        """The ratio itself, as h/L."""
        above, below = self._unit
        return divided(multiplied([self.symbol, *below]), multiplied(above))

    def _times(self, number: Formula) -> Formula:
        above, below = self._unit
        return multiplied([number, divided(multiplied(above), multiplied(below))])

    def value(self, x: Real) -> Formula:
        """What the symbol is where the ratio is x: exact if that is short."""
        numerals, (above, below) = self.write.numerals, self._unit
        if not x:
            return NOUGHT
        if type(x) is fmpq and numerals.is_short(x) and not numerals.decimal(x):
            p, q = integer(int(x.p)), integer(int(x.q))
            return divided(multiplied([p, *above]), multiplied([q, *below]))
        return self._times(self.write(x))

    def at(self, x: Real) -> Chain:
        """symbol = value ≈ decimal."""
        decimal = [] if type(x) is fmpq else [self._times(self.write.approximate(x))]
        return equal(self.standing_at(x), self.value(x), *decimal)

    def standing_at(self, x: Real) -> Sym:
        return replace(self.symbol, value=self._times(rounded(x, 30)))

    def over(self, stretch: Stretch, includes: tuple[bool, bool], from_zero: bool = False) -> Chain:
        """That the symbol is positive goes without saying, unless `from_zero`."""
        if not stretch:
            return self.at(stretch.low)
        low, high = ("≤" if included else "<" for included in includes)
        symbol = self.standing_at(stretch.typical)
        if stretch.high is None:
            return Chain((symbol, self.value(stretch.low)), ("≥" if includes[0] else ">",))
        if not stretch.low and not from_zero:
            return Chain((symbol, self.value(stretch.high)), (high,))
        return Chain((self.value(stretch.low), symbol, self.value(stretch.high)), (low, high))
