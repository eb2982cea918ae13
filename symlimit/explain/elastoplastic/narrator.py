"""The symbols, numbers and table cells of an elastic-plastic solution."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from symlimit.algebra.poly import HALF, ZERO, Real
from symlimit.document.formula import Chain, Formula, Sym, added, equal
from symlimit.document.tree import Block, Heading, Text
from symlimit.elastoplastic.elastic import Elastic
from symlimit.elastoplastic.gauge import Gauge
from symlimit.explain.context import Context
from symlimit.explain.dimensions import DEFLECTION, LENGTH, MOMENT, PURE, TURN, Dimension
from symlimit.kinematics.sliding import Ruler
from symlimit.model.critical import Hinge, Sections
from symlimit.model.structure import Amount

BENDING = "elastic-perfectly plastic bending of members that do not stretch,"
MOST_ROWS = 40
_LONGEST_BITS = 20  # of a fraction that is still stated exactly
_LARGEST_DENOMINATOR = 200  # of one that is worked with
_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Narrator(Context):
    sections: Sections
    gauge: Gauge

    @property
    def elastic(self) -> Elastic:
        return self.gauge.elastic

    def at(self, p: Real) -> Narrator:
        """With the unknown standing for this value."""
        return replace(self, write=self.write.assuming(p))

    def section(self, k: int) -> str:
        return self.names.section(self.sections.all[k])

    def indexed(self, base: str, k: int, x: Real, dimension: Dimension) -> Formula:
        """The symbol of a quantity at a critical section."""
        name = self.names.subscript(self.sections.all[k])
        return self.write.notation.indexed(base, name, self.write.precise(x, dimension))

    def letter(self, base: str, sub: str = "") -> Sym:
        return self.write.notation.fresh(Sym(base, sub, upright_sub=len(sub) > 1))

    @property
    def theta(self) -> str:
        return self.write.notation.theta.base

    @property
    def delta(self) -> Sym:
        return self.letter("delta")

    @property
    def movement(self) -> Dimension:
        return TURN if self.gauge.is_rotation else DEFLECTION

    @property
    def lever(self) -> Dimension:
        """That of the moment from a unit load at the point."""
        return PURE if self.gauge.is_rotation else LENGTH

    @property
    def watched(self) -> str:
        way, name = self.gauge.direction, self.gauge.point.name
        return (
            f"{way} rotation of {name}"
            if self.gauge.is_rotation
            else f"{way}ward displacement of {name}"
        )

    def number(self, x: Real, dimension: Dimension, is_exact: bool = True) -> Formula:
        """With its symbols or its unit."""
        write = self.write
        return (
            write.labelled(x, dimension)
            if is_exact
            else write.measured(write.approximate(x, dimension), dimension)
        )

    def _is_simple(self, x: Real) -> bool:
        """Whether arithmetic is easier with its exact form than with a decimal."""
        numerals = self.write.numerals
        if type(x) is not fmpq or not numerals.is_short(x):
            return False
        return x.q <= (1 if numerals.prefers_decimals else _LARGEST_DENOMINATOR) or bool(
            numerals.decimal(x)
        )

    def factor(self, x: Real, dimension: Dimension, may_be_exact: bool = True) -> Formula:
        """For arithmetic: with no unit, and a digit to spare."""
        if may_be_exact and self._is_simple(x):
            return self.write.exact(x, dimension)
        return self.write.approximate(x, dimension, extra=1)

    def stated(
        self, symbol: Formula, x: Real, dimension: Dimension, is_exact: bool = True
    ) -> Chain:
        """symbol = exact ≈ decimal, with the exact form wherever it can be read at all."""
        write, symbol = self.write, self.write.standing_for(symbol, x, dimension)
        if is_exact and write.numerals.is_short(x):
            return write.result(symbol, x, dimension, extra=1)
        near = write.measured(write.approximate(x, dimension, extra=1), dimension)
        readable = type(x) is fmpq and x.height_bits() <= _LONGEST_BITS
        if is_exact and readable and not write.numerals.prefers_decimals:
            return equal(symbol, write.measured(write.exact(x, dimension), dimension), near)
        return equal(symbol, near) if is_exact else Chain((symbol, near), ("≈",))

    def heading(self, symbol: Formula, dimension: Dimension) -> Text:
        """Of a column of bare numbers, or of an axis."""
        unit = self.write.dimensions.unit(dimension)
        return [symbol, f" ({unit})"] if unit else [self.write.per(symbol, dimension)]

    def cells(self, values: Iterable[Real | None], is_exact: bool = True) -> list[Text]:
        """A column of bare numbers: in fractions only if all of them can be."""
        column = tidied(list(values))
        simple = is_exact and all(x is None or self._is_simple(x) for x in column)
        return [[] if x is None else [self.factor(x, PURE, simple)] for x in column]

    def amounts(self, amounts: Sequence[Amount]) -> list[Text]:
        """A column of moments in terms of the unknown."""
        column = tidied_amounts(amounts)
        simple = all(self._is_simple(x) for amount in column for x in amount)
        return [[self.linear(amount, MOMENT, simple)] for amount in column]

    def linear(
        self, amount: Amount, dimension: Dimension = MOMENT, may_be_exact: bool = True
    ) -> Formula:
        simple = may_be_exact and all(map(self._is_simple, amount))
        parts = zip(amount, (dimension, dimension._replace(per_unknown=1)), strict=True)
        return added(self.factor(x, of, simple) for x, of in parts if x)

    def whereabouts(self, hinge: Hinge, is_exact: bool = True) -> Text:
        """How far along its element a hinge stands."""
        element = self.structure.elements[hinge.element]
        ruler = Ruler.along(element)
        origin = self.names.node(element.nodes[ruler.origin])
        way = "above" if ruler.axis else "to the right of"
        return [self.number(ruler.distance(hinge.t), LENGTH, is_exact), f" {way} {origin}"]

    def located(self, hinge: Hinge, is_exact: bool = True) -> Text:
        """A place that may have no name."""
        member = self.names.element(hinge.element)
        if hinge.end is not None:
            return [self.names.place(hinge)]
        if hinge.t == HALF:
            return [f"the middle of {member}"]
        return [f"the point of {member} that is ", *self.whereabouts(hinge, is_exact)]

    def row_name(self, k: int, named: Iterable[int] = ()) -> str:
        """A section inside an element goes by its letter only if it is `named` elsewhere."""
        section = self.sections.all[k]
        if section.node is not None or k in named:
            return self.section(k)
        member = self.names.element(section.element)
        return (
            f"Middle of {member}" if section.t == HALF else f"{float(section.t):.2g} along {member}"
        )


def tidied(values: list[Real | None]) -> list[Real | None]:
    """Without what is only rounding beside the others."""
    least = _NOISE * max((abs(float(x)) for x in values if x is not None), default=0)
    return [ZERO if x is not None and abs(float(x)) <= least else x for x in values]


def tidied_amounts(amounts: Sequence[Amount]) -> list[Amount]:
    return list(map(Amount, *(tidied([a[part] for a in amounts]) for part in (0, 1))))


def rows_of(*columns: Sequence[Text]) -> list[list[Text]]:
    return [list(row) for row in zip(*columns, strict=True)]


def numbered(steps: Iterable[tuple[str, Iterable[Block]]]) -> Iterator[Block]:
    """Steps with nothing in them are left out."""
    filled = [(heading, blocks) for heading, step in steps if (blocks := list(step))]
    for number, (heading, blocks) in enumerate(filled, 1):
        yield Heading(f"{number}. {heading}")
        yield from blocks
