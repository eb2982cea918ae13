"""Quantities with their symbols put back: the multiplier first, then M_p/L, and θ last."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy
from flint import fmpq

from symlimit.algebra import parse
from symlimit.algebra.homogeneous import Homogeneous, homogeneous, involves_ratio
from symlimit.algebra.number import Generator, has_closed_form, is_open, is_variable
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.terms import size
from symlimit.document.formula import (
    NOUGHT,
    UNITY,
    Call,
    Chain,
    Formula,
    Measured,
    Sum,
    Sym,
    added,
    divided,
    equal,
    integer,
    multiplied,
    walk,
)
from symlimit.explain.dimensions import ANGLE, PURE, UNKNOWN, Dimension, Dimensions
from symlimit.explain.notation import Notation, valued
from symlimit.explain.numerals import Numerals, rounded
from symlimit.explain.open_formulas import OpenFormulas
from symlimit.explain.style import Style
from symlimit.model.scale import Ratio
from symlimit.model.structure import Amount, Structure

_CHECKING_DIGITS = 30
_MOST_OPEN_TERMS = 40


@dataclass(frozen=True, eq=False)
class Writer:
    structure: Structure
    style: Style
    notation: Notation
    dimensions: Dimensions
    numerals: Numerals
    unknown: Sym  # with the value that it has in the passage being written
    rounds_surds: bool = False
    known_digits: int = _CHECKING_DIGITS  # of what symbols stand for; few in an enclosure

    @classmethod
    def of(cls, structure: Structure, style: Style) -> Writer:
        problem, scale = structure.problem, structure.scale
        notation = Notation(problem.names, style)
        dimensions = Dimensions(structure, notation)
        in_numbers = scale.length == 1 and bool(problem.units or problem.decimals)
        numerals = Numerals(style.digits, problem.decimals, problem.fractions, in_numbers)
        if in_numbers and any(type(d) is not fmpq for e in structure.elements for d in e.step):
            numerals = replace(numerals, rounds_roots=not structure.ratios)
        write = cls(structure, style, notation, dimensions, numerals, notation.own(problem.find))
        for ratio, value in structure.ratios.items():
            write.bind(ratio, value)
        return write

    def bind(self, ratio: Ratio, value: Real) -> None:
        """Let an open ratio's symbol stand for its value, so that equalities can be checked."""
        above, below = self.dimensions.letters(ratio.powers)
        top = multiplied([rounded(value, _CHECKING_DIGITS), *above])
        self.notation.bind(ratio.symbol.name, divided(top, multiplied(below)))

    def assuming(self, p: Real) -> Writer:
        return replace(self, unknown=replace(self.unknown, value=self.precise(p, UNKNOWN)))

    def naming(self, letters: Mapping[Generator, Formula]) -> Writer:
        return replace(self, numerals=self.numerals.naming(letters))

    def in_decimals(self) -> Writer:
        """For arithmetic that is easier to follow with surds rounded."""
        return replace(self, rounds_surds=True)

    def _symbols(self, dimension: Dimension) -> tuple[list[Formula], list[Formula]]:
        """The factors above and below the line."""
        above, below = self.dimensions.symbols(dimension)
        first, last = (
            [self.unknown] * dimension.per_unknown,
            [self.notation.theta] * dimension.theta,
        )
        return [*first, *above, *last], below

    def times(self, number: Formula, dimension: Dimension) -> Formula:
        above, below = self._symbols(dimension)
        if below and not above:
            return divided(number, multiplied(below))
        return multiplied([number, divided(multiplied(above), multiplied(below))])

    def exact(self, x: Real, dimension: Dimension = PURE) -> Formula:
        """One fraction, as 16M_p/(3L), unless the multiplier is a decimal or is bulky."""
        if not x:
            return NOUGHT
        if self.structure.ratios and involves_ratio(x):
            return self.in_ratios(homogeneous(x), dimension)
        whole = self.numerals.factored(x)
        decimal = self._as_decimal(x, whole.coefficient)
        p, q = (integer(int(part)) for part in (whole.coefficient.p, whole.coefficient.q))
        top = multiplied([decimal or p, *whole.tops])
        bottom = multiplied([UNITY if decimal else q, *whole.bottoms])
        above, below = self._symbols(dimension)
        bulky = any(isinstance(part, Sum | Call) for part in walk(top))
        if (bulky and bottom != UNITY) or (below and (bulky or decimal or whole.bottoms)):
            return self.times(divided(top, bottom), dimension)
        return divided(multiplied([top, *above]), multiplied([bottom, *below]))

    @property
    def open(self) -> OpenFormulas:
        return OpenFormulas(self.numerals, self.dimensions.letters)

    def in_ratios(self, x: Homogeneous, dimension: Dimension = PURE) -> Formula:
        """Its symbols join those of the dimension, so that (h/L)·L is h."""
        powers = Counter[sympy.Expr](self.dimensions.powers(dimension))
        powers.update(x.symbols)
        powers[parse.symbol(self.structure.problem.find)] += dimension.per_unknown
        above, below = self.dimensions.letters(powers)
        above = [self.unknown if letter == self.unknown else letter for letter in above]
        return self.open.whole(x, above, below, [self.notation.theta] * dimension.theta)

    def can_print(self, x: Real) -> bool:
        """Any number can be rounded, but for an open one there is only its formula."""
        return not is_open(x) or (has_closed_form(x) and size(x) <= _MOST_OPEN_TERMS)

    def _as_decimal(self, x: Real, coefficient: fmpq) -> Formula | None:
        if is_variable(x) and not self.numerals.is_short(coefficient):
            return rounded(coefficient, self.numerals.digits + 2)
        return self.numerals.decimal(coefficient) if type(x) is fmpq or is_variable(x) else None

    def approximate(self, x: Real, dimension: Dimension = PURE, extra: int = 0) -> Formula:
        if is_open(x):
            return self.exact(x, dimension)
        return self.times(rounded(x, self.style.digits + extra), dimension) if x else NOUGHT

    def __call__(self, x: Real, dimension: Dimension = PURE) -> Formula:
        """Exact if that is short, and else rounded."""
        is_surd = type(x) is not fmpq and not is_variable(x)
        rounds = self.rounds_surds or self.numerals.rounds_roots
        if (is_surd and rounds) or not self.numerals.is_short(x):
            return self.approximate(x, dimension)
        return self.exact(x, dimension)

    def simple(self, x: Real, dimension: Dimension = PURE) -> Formula:
        """Exact only for a short rational."""
        plain = type(x) is fmpq or is_variable(x)
        return self(x, dimension) if plain else self.approximate(x, dimension)

    def precise(self, x: Real, dimension: Dimension = PURE) -> Formula:
        """What a symbol stands for: never printed."""
        if is_variable(x):
            return replace(self, numerals=replace(self.numerals, digits=_CHECKING_DIGITS)).exact(
                x, dimension
            )
        return self.times(rounded(x, self.known_digits), dimension)

    def standing_for(self, symbol: Formula, x: Real, dimension: Dimension) -> Formula:
        return valued(symbol, self.precise(x, dimension))

    def amount(self, amount: Amount, dimension: Dimension) -> Formula:
        parts = zip(amount, (dimension, dimension._replace(per_unknown=1)), strict=True)
        return added(self(x, of) for x, of in parts if x)

    def measured(self, formula: Formula, dimension: Dimension) -> Formula:
        """With its unit, if it is a plain number that has one."""
        unit = self.dimensions.unit(dimension)
        if not unit or formula == NOUGHT or any(isinstance(part, Sym) for part in walk(formula)):
            return formula
        return Measured(formula, unit)

    def labelled(self, x: Real, dimension: Dimension) -> Formula:
        """For a table: with its unit, and as a fraction only if that is how it reads best."""
        decimal = self.numerals.prefers_decimals or (type(x) is fmpq and x.q % 5 == 0 == 100 % x.q)
        if decimal and not (type(x) is fmpq and self.numerals.decimal(x)):
            return self.measured(self.approximate(x, dimension), dimension)
        return self.measured(self.simple(x, dimension), dimension)

    def brief(self, x: Real, dimension: Dimension) -> Formula:
        """For a figure, where a long fraction is in the way."""
        if type(x) is fmpq and x.q > 12 and not self.numerals.decimal(x):
            return self.measured(self.approximate(x, dimension), dimension)
        return self.labelled(x, dimension)

    def unit_of(self, dimension: Dimension) -> list[Formula | str]:
        """What a bare number stands for, if anything."""
        one = self.measured(self.times(UNITY, dimension), dimension)
        return [one.unit] if isinstance(one, Measured) else [] if one == UNITY else [one]

    def result(self, symbol: Formula, x: Real, dimension: Dimension, extra: int = 0) -> Chain:
        """symbol = exact ≈ decimal."""
        forms = [self.exact(x, dimension)] if self.numerals.is_short(x) else []
        settled = type(x) is fmpq and forms and (x.q == 1 or self.numerals.decimal(x))
        if not settled and not is_variable(x):
            forms.append(self.approximate(x, dimension, extra))
        return equal(symbol, *(self.measured(form, dimension) for form in forms))

    def bare_unknown(self) -> Formula:
        """The unknown over its unit, as PL/M_p."""
        above, below = self._symbols(Dimension(per_unknown=1))
        return divided(multiplied(above), multiplied(below))

    def per(self, symbol: Formula, dimension: Dimension) -> Formula:
        """A column's heading: a symbol over its unit."""
        above, below = self._symbols(dimension)
        return divided(multiplied([symbol, *below]), multiplied(above))

    @property
    def theta(self) -> Formula:
        return self(ONE, ANGLE)
