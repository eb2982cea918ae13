"""The simple figures that a cross-section is cut into. Heights are measured upwards.

Each has an `area`, its first `moment` about height zero, and the second moment `inertia` about
its own centroid.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import sympy
from sympy import Expr, pi

from symlimit.sections.signs import is_nought, tidy


@dataclass(frozen=True)
class Strip:
    """All the material between two heights, if its total width varies linearly between them."""

    name: str
    bottom: Expr
    height: Expr
    lower: Expr  # the width at the bottom
    upper: Expr

    @property
    def is_rectangle(self) -> bool:
        return is_nought(self.upper - self.lower)

    @property
    def area(self) -> Expr:
        return (self.lower + self.upper) * self.height / 2

    @property
    def moment(self) -> Expr:
        return self.area * self.bottom + self.height**2 * (self.lower + 2 * self.upper) / 6

    @property
    def inertia(self) -> Expr:
        a, b = self.lower, self.upper
        return self.height**3 * (a**2 + 4 * a * b + b**2) / (36 * (a + b))

    def rise_for(self, area: Expr) -> Expr:
        """How much of its height holds this area."""
        if self.is_rectangle:
            return tidy(area / self.lower)
        spread = (self.upper - self.lower) / self.height
        return tidy((sympy.sqrt(tidy(self.lower**2 + 2 * spread * area)) - self.lower) / spread)

    def cut(self, rise: Expr) -> tuple[Strip, Strip]:
        """The parts below and above a level."""
        width = tidy(self.lower + (self.upper - self.lower) * rise / self.height)
        above = Strip(self.name, self.bottom + rise, tidy(self.height - rise), width, self.upper)
        return replace(self, height=rise, upper=width), above


@dataclass(frozen=True)
class Disc:
    """A circle, or with `half` its upper (1) or lower (−1) half. A bore has `solid` −1."""

    name: str
    level: Expr  # of its centre
    diameter: Expr
    solid: int = 1
    half: int = 0

    @property
    def area(self) -> Expr:
        return self.solid * pi * self.diameter**2 / (8 if self.half else 4)

    @property
    def moment(self) -> Expr:
        return self.area * self.level + self.solid * self.half * self.diameter**3 / 12

    @property
    def inertia(self) -> Expr:
        """Of the whole circle: the halves serve only as stress blocks."""
        return self.solid * pi * self.diameter**4 / 64


@dataclass(frozen=True)
class Fillets:
    """The root fillets on one face of a flange: above it (`way` 1) or below it (−1)."""

    name: str
    face: Expr
    way: int
    radius: Expr
    count: int

    @property
    def area(self) -> Expr:
        return self.count * (1 - pi / 4) * self.radius**2

    @property
    def moment(self) -> Expr:
        return self.area * self.face + self.way * self._about_face

    @property
    def inertia(self) -> Expr:
        return self.count * (1 - 5 * pi / 16) * self.radius**4 - self._about_face**2 / self.area

    @property
    def _about_face(self) -> Expr:
        return self.count * (10 - 3 * pi) / 12 * self.radius**3


Piece: TypeAlias = Strip | Disc | Fillets
Corner: TypeAlias = tuple[Expr, Expr]
Ring: TypeAlias = tuple[Corner, ...]


def centre(piece: Piece) -> Expr:
    return tidy(piece.moment / piece.area)


@dataclass(frozen=True)
class Shape:
    """A section standing on height zero."""

    depth: Expr
    pieces: tuple[Piece, ...]  # from the bottom up
    outlines: tuple[Ring, ...] = ()  # of its straight-sided material, for drawing
    holes: tuple[Ring, ...] = ()

    @property
    def is_symmetric(self) -> bool:
        """About its middle height. Discs and fillets only ever stand so."""
        strips = [piece for piece in self.pieces if isinstance(piece, Strip)]
        return all(
            is_nought(gap)
            for a, b in zip(strips, reversed(strips), strict=True)
            for gap in (a.bottom + b.bottom + b.height - self.depth, a.lower - b.upper)
        )
