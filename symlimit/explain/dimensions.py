"""The symbols and units that a dimensionless number is multiplied by."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import sympy

from symlimit.algebra.parse import symbol
from symlimit.document.formula import (
    Formula,
    Power,
    divided,
    integer,
)
from symlimit.explain.notation import Notation
from symlimit.explain.numerals import from_sympy
from symlimit.model.problem import lever
from symlimit.model.structure import Structure
from symlimit.model.units import NUMBER, unit_name


class Dimension(NamedTuple):
    """Powers of the structure's units. `per_unknown` multiplies by the unknown over its unit."""

    length: int = 0
    moment: int = 0
    theta: int = 0
    unknown: int = 0
    per_unknown: int = 0
    stiffness: int = 0


PURE, LENGTH, ANGLE, SHIFT = Dimension(), Dimension(1), Dimension(theta=1), Dimension(1, theta=1)
MOMENT, FORCE, LINE = (Dimension(-k, 1) for k in range(3))
WORK, UNKNOWN = Dimension(0, 1, 1), Dimension(unknown=1)
WEIGHT = Dimension(1, 1)  # length × plastic moment
# Elastic quantities: M·L/EI, M·L²/EI, M²·L/EI, and the moment per unit rotation EI/L.
TURN, DEFLECTION = Dimension(1, 1, stiffness=-1), Dimension(2, 1, stiffness=-1)
ENERGY, SPRING = Dimension(1, 2, stiffness=-1), Dimension(-1, stiffness=1)


class Dimensions:
    def __init__(self, structure: Structure, notation: Notation) -> None:
        self.structure, self.notation = structure, notation
        self._known: dict[Dimension, tuple[list[Formula], list[Formula]]] = {}

    def symbols(self, dimension: Dimension) -> tuple[list[Formula], list[Formula]]:
        """The author's symbols above and below the line, with lengths last."""
        if dimension not in self._known:
            self._known[dimension] = self.letters(self.powers(dimension))
        return self._known[dimension]

    def letters(
        self, powers: Mapping[sympy.Expr, Fraction | int]
    ) -> tuple[list[Formula], list[Formula]]:
        bases = sorted(powers, key=self._place)
        return (
            [self._raised(base, powers[base]) for base in bases if powers[base] > 0],
            [self._raised(base, -powers[base]) for base in bases if powers[base] < 0],
        )

    def _place(self, base: sympy.Expr) -> tuple[int, str]:
        """Multipliers such as β come first, and lengths last."""
        length = self.structure.scale.length
        ratio = next((ratio for ratio in self.structure.ratios if ratio.symbol == base), None)
        if ratio is None:
            return 2 if length.has(base) else 1, str(base)
        return 0 if ratio.unit == 1 else 2 if ratio.unit == length else 1, str(base)

    def powers(self, dimension: Dimension) -> dict[sympy.Expr, Fraction]:
        scale, powers = self.structure.scale, dict[sympy.Expr, Fraction]()
        for unit, exponent in (
            (scale.moment, dimension.moment),
            (scale.unknown, dimension.unknown - dimension.per_unknown),
            (scale.length, dimension.length),
            (scale.stiffness, dimension.stiffness),
        ):
            for base, power in unit.as_powers_dict().items() if unit != 1 else ():
                powers[base] = powers.get(base, 0) + exponent * Fraction(str(power))
        return powers

    def _raised(self, base: sympy.Expr, power: Fraction | int) -> Formula:
        letter = self.notation.own(base.name) if base.is_Symbol else from_sympy(base)
        exponent = divided(integer(power.numerator), integer(power.denominator))
        return letter if power == 1 else Power(letter, exponent)

    def unit(self, dimension: Dimension) -> str | None:
        """The name of its unit, where the file names units and no symbol stands in their place."""
        units = self.structure.problem.units
        force, length = units.get("force"), units.get("length")
        named = {FORCE: force, LENGTH: length, DEFLECTION: length, TURN: "rad" if units else None}
        if force and length:
            named |= {MOMENT: f"{force} {length}", LINE: f"{force}/{length}"}
            named |= {WEIGHT: f"{force} {length}²"}
            named |= {ENERGY: f"{force} {length}", SPRING: f"{force} {length}/rad"}
        if any(self.symbols(dimension)):
            return None
        problem = self.structure.problem
        kind = problem.kinds.get(problem.find)
        if dimension == UNKNOWN and self.structure.design and problem.sections:
            return unit_name(length or "", force or "", kind or NUMBER) or None
        if dimension == UNKNOWN and problem.kinds.get(problem.find) == NUMBER:
            return None  # it stands in a value that has a unit of its own
        return named.get(self._of_unknown if dimension == UNKNOWN else dimension)

    @cached_property
    def _of_unknown(self) -> Dimension:
        """That of the loads which the unknown stands in, unless it is a factor on them."""
        problem = self.structure.problem
        if problem.is_pure_factor:
            return PURE
        if self.structure.design:
            return MOMENT
        find = symbol(problem.find)
        levers = {lever(load) for load in problem.loads if any(s.has(find) for s in load.sizes)}
        return (MOMENT, FORCE, LINE)[min(levers)] if len(levers) == 1 else PURE
