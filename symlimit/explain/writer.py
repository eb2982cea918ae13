"""Quantities with their symbols put back: the multiplier first, then M_p/L, and θ last."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import sympy
from flint import fmpq

from symlimit.algebra.number import Generator, is_variable
from symlimit.algebra.poly import ONE, Real
from symlimit.document.formula import (
    NOUGHT,
    UNITY,
    Call,
    Chain,
    Formula,
    Measured,
    Power,
    Sum,
    Sym,
    added,
    divided,
    equal,
    integer,
    multiplied,
    walk,
)
from symlimit.explain.notation import Notation, valued
from symlimit.explain.numerals import Numerals, from_sympy, rounded
from symlimit.explain.style import Style
from symlimit.model.scale import lever
from symlimit.model.structure import Amount, Structure

_CHECKING_DIGITS = 30
_FACTORS = {"lambda", "mu", "gamma", "nu", "k", "n", "LF"}


class Dimension(NamedTuple):
    """Powers of the structure's units. `per_unknown` multiplies by the unknown over its unit."""

    length: int = 0
    moment: int = 0
    theta: int = 0
    unknown: int = 0
    per_unknown: int = 0


PURE, LENGTH, ANGLE, SHIFT = Dimension(), Dimension(1), Dimension(theta=1), Dimension(1, theta=1)
MOMENT, FORCE, LINE = (Dimension(-k, 1) for k in range(3))
WORK, UNKNOWN = Dimension(0, 1, 1), Dimension(unknown=1)


@dataclass(frozen=True, eq=False)
class Writer:
    structure: Structure
    style: Style
    notation: Notation
    numerals: Numerals
    unknown: Sym  # with the value that it has in the passage being written
    rounds_surds: bool = False
    known_digits: int = _CHECKING_DIGITS  # of what symbols stand for; few in an enclosure
    _powers: dict[Dimension, list[tuple[sympy.Expr, Fraction]]] = field(default_factory=dict)

    @classmethod
    def of(cls, structure: Structure, style: Style) -> Writer:
        problem, scale = structure.problem, structure.scale
        notation = Notation(problem.names, style)
        in_numbers = scale.length == 1 and bool(problem.units or problem.decimals)
        numerals = Numerals(style.digits, problem.decimals, problem.fractions, in_numbers)
        return cls(structure, style, notation, numerals, notation.own(problem.find))

    def assuming(self, p: Real) -> Writer:
        return replace(self, unknown=replace(self.unknown, value=self.precise(p, UNKNOWN)))

    def naming(self, letters: Mapping[Generator, Formula]) -> Writer:
        return replace(self, numerals=self.numerals.naming(letters))

    def in_decimals(self) -> Writer:
        """For arithmetic that is easier to follow with surds rounded."""
        return replace(self, rounds_surds=True)

    def _symbols(self, dimension: Dimension) -> tuple[list[Formula], list[Formula]]:
        """The factors above and below the line."""
        scale = self.structure.scale
        if dimension not in self._powers:
            total: dict[sympy.Expr, Fraction] = {}
            exponents = (
                dimension.moment,
                dimension.unknown - dimension.per_unknown,
                dimension.length,
            )
            for unit, exponent in zip(
                (scale.moment, scale.unknown, scale.length), exponents, strict=True
            ):
                for base, power in unit.as_powers_dict().items() if unit != 1 else ():
                    total[base] = total.get(base, 0) + exponent * Fraction(str(power))
            self._powers[dimension] = sorted(
                total.items(), key=lambda t: (scale.length.has(t[0]), str(t[0]))
            )
        above: list[Formula] = [self.unknown] * dimension.per_unknown
        below: list[Formula] = []
        for base, power in self._powers[dimension]:
            if power:
                letter = self.notation.own(base.name) if base.is_Symbol else from_sympy(base)
                exponent = divided(integer(abs(power.numerator)), integer(power.denominator))
                (above if power > 0 else below).append(
                    letter if exponent == UNITY else Power(letter, exponent)
                )
        return above + [self.notation.theta] * dimension.theta, below

    def times(self, number: Formula, dimension: Dimension) -> Formula:
        above, below = self._symbols(dimension)
        if below and not above:
            return divided(number, multiplied(below))
        return multiplied([number, divided(multiplied(above), multiplied(below))])

    def exact(self, x: Real, dimension: Dimension = PURE) -> Formula:
        if not x:
            return NOUGHT
        whole = self.numerals.factored(x)
        coefficient, short = (
            whole.coefficient,
            not is_variable(x) or self.numerals.is_short(whole.coefficient),
        )
        decimal = (
            self.numerals.decimal(coefficient)
            if short
            else rounded(coefficient, self.style.digits + 2)
        )
        if decimal and (is_variable(x) or type(x) is fmpq):
            top, bottom = [decimal, *whole.tops], list(whole.bottoms)
        else:
            decimal = None
            top = [integer(int(coefficient.p)), *whole.tops]
            bottom = [integer(int(coefficient.q)), *whole.bottoms]
        above, below = self._symbols(dimension)
        bulky = any(isinstance(part, Sum | Call) for factor in top for part in walk(factor))
        if (bulky and (below or multiplied(bottom) != UNITY)) or (
            below and (decimal or whole.bottoms)
        ):
            return self.times(divided(multiplied(top), multiplied(bottom)), dimension)
        return divided(multiplied(top + above), multiplied(bottom + below))

    def approximate(self, x: Real, dimension: Dimension = PURE, extra: int = 0) -> Formula:
        return self.times(rounded(x, self.style.digits + extra), dimension) if x else NOUGHT

    def __call__(self, x: Real, dimension: Dimension = PURE) -> Formula:
        """Exact if that is short, and else rounded."""
        is_surd = type(x) is not fmpq and not is_variable(x)
        if (is_surd and self.rounds_surds) or not self.numerals.is_short(x):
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
        """With its unit, in a problem that is all numbers and names its units."""
        units = self.structure.problem.units
        above, below = self._symbols(dimension._replace(per_unknown=0))
        dimension = self._unknown_dimension if dimension == UNKNOWN else dimension
        if (
            above
            or below
            or formula == NOUGHT
            or dimension == PURE
            or any(isinstance(f, Sym) for f in walk(formula))
        ):
            return formula
        force, length = units.get("force"), units.get("length")
        if dimension == LENGTH:
            return Measured(formula, length) if length else formula
        if not force or (dimension != FORCE and not length):
            return formula
        return Measured(
            formula,
            {MOMENT: f"{force} {length}", FORCE: force, LINE: f"{force}/{length}"}[dimension],
        )

    @cached_property
    def _unknown_dimension(self) -> Dimension:
        """That of the loads which the unknown stands in, unless it is a factor on them."""
        problem = self.structure.problem
        if problem.is_factor or problem.find in _FACTORS:
            return PURE
        if self.structure.design:
            return MOMENT
        levers = {
            lever(load)
            for load in problem.loads
            if any(s.name == problem.find for size in load.sizes for s in size.free_symbols)
        }
        return (MOMENT, FORCE, LINE)[min(levers)] if len(levers) == 1 else PURE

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
