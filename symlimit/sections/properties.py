"""The elastic and plastic properties of a cross-section, bent about the horizontal axis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cached_property
from math import prod

import sympy
from sympy import Expr

from symlimit.sections.description import Description
from symlimit.sections.pieces import Disc, Fillets, Piece, Shape, Strip
from symlimit.sections.shapes import build
from symlimit.sections.signs import Point, Witness, tidy

TABULATED_DIGITS = 4
_Pieces = tuple[Piece, ...]


@dataclass(frozen=True, eq=False)
class Geometry:
    """What follows from the shape alone. Heights are from the bottom of the section."""

    shape: Shape
    area: Expr
    centroid: Expr
    reach: Expr  # from the centroid to the farther face
    neutral_axis: Expr
    below: _Pieces  # the stress blocks on either side of the plastic neutral axis
    above: _Pieces
    cut: Strip | None  # the strip that the axis passes through, in a shape with no symmetry

    @classmethod
    def of(cls, shape: Shape, witness: Witness) -> Geometry:
        area, middle = tidy(sum(piece.area for piece in shape.pieces)), shape.depth / 2
        if shape.is_symmetric:
            return cls(shape, area, middle, middle, middle, *_halves(shape.pieces), None)
        centroid = tidy(sum(piece.moment for piece in shape.pieces) / area)
        reach = centroid if witness.sign(centroid - middle) > 0 else tidy(shape.depth - centroid)
        strips = [piece for piece in shape.pieces if isinstance(piece, Strip)]
        return cls(shape, area, centroid, reach, *_equal_areas(strips, area, witness))

    @cached_property
    def inertia(self) -> Expr:
        about_base = sum(p.inertia + p.moment**2 / p.area for p in self.shape.pieces)
        return tidy(about_base - self.area * self.centroid**2)

    @cached_property
    def plastic_modulus(self) -> Expr:
        plates = [p for p in self.above if isinstance(p, Strip) and p.is_rectangle]
        if self.cut is None and len(plates) == len(self.above) and len(self.area.free_symbols) > 2:
            # Plate by plate, as books print it: width × height × the distance to its twin.
            sizes = (
                (p.lower, p.height, 2 * p.bottom + p.height - self.shape.depth) for p in plates
            )
            return sum(prod(sympy.factor_terms(x.expand()) for x in three) for three in sizes)
        # The two areas are equal, so their moments may be taken about any level.
        return tidy(sum(p.moment for p in self.above) - sum(p.moment for p in self.below))


def _halves(pieces: _Pieces) -> tuple[_Pieces, _Pieces]:
    if discs := [piece for piece in pieces if isinstance(piece, Disc)]:
        return tuple(replace(d, half=-1) for d in discs), tuple(replace(d, half=1) for d in discs)
    half, odd = divmod(len(pieces), 2)
    if not odd:
        return pieces[:half], pieces[half:]
    middle = pieces[half]
    assert not isinstance(middle, Disc | Fillets)
    lower, upper = middle.cut(middle.height / 2)
    return (*pieces[:half], lower), (upper, *pieces[half + 1 :])


def _equal_areas(
    strips: Sequence[Strip], area: Expr, witness: Witness
) -> tuple[Expr, _Pieces, _Pieces, Strip]:
    k, wanted = 0, area / 2
    while (excess := witness.sign(strips[k].area - wanted)) < 0:
        k, wanted = k + 1, wanted - strips[k].area
    strip = strips[k]
    lower, *upper = strip.cut(strip.rise_for(wanted)) if excess else (strip,)
    return (
        tidy(strip.bottom + lower.height),
        (*strips[:k], lower),
        (*upper, *strips[k + 1 :]),
        strip,
    )


@dataclass(frozen=True, eq=False)
class Properties:
    """Each is None if the section is given by its moduli and they do not say."""

    given: Description
    geometry: Geometry | None
    conditions: tuple[Expr, ...]  # they hold where each of these is positive
    point: Point  # values of the symbols for which they do

    @classmethod
    def of(cls, given: Description, witness: Witness) -> Properties:
        for key, size in {**given.sizes, "fy": given.fy, "E": given.E}.items():
            if isinstance(size, Expr):
                witness.require(size, f"{key} must be positive", or_zero=key == "r")
        geometry = None
        if given.pattern:
            shape = build(given.pattern, given.sizes, given.minor_axis, witness)
            geometry = Geometry.of(shape, witness)
        elif "Wel" in given.sizes:
            reserve = given.sizes["Wpl"] - given.sizes["Wel"]
            witness.require(reserve, "Wel cannot be greater than Wpl", or_zero=True)
        return cls(given, geometry, tuple(witness.conditions), witness.point)

    def _tabulated(self, value: Expr, power: int) -> Expr:
        """A rolled section has its properties rounded, as its maker's tables have."""
        if not self.given.rolled:
            return value
        unit, context = self.given.units.size(power), Context(TABULATED_DIGITS, ROUND_HALF_UP)
        near = context.plus(Decimal(str((value / unit).evalf(30))))
        return sympy.Rational(*near.as_integer_ratio()) * unit

    @property
    def centroid(self) -> Expr | None:
        return self.geometry and self.geometry.centroid

    @property
    def neutral_axis(self) -> Expr | None:
        return self.geometry and self.geometry.neutral_axis

    @cached_property
    def area(self) -> Expr | None:
        found = self.geometry
        return self._tabulated(found.area, 2) if found else self.given.sizes.get("A")

    @cached_property
    def inertia(self) -> Expr | None:
        found = self.geometry
        return self._tabulated(found.inertia, 4) if found else self.given.sizes.get("I")

    @cached_property
    def elastic_modulus(self) -> Expr | None:
        if found := self.geometry:
            return self._tabulated(tidy(found.inertia / found.reach), 3)
        return self.given.sizes.get("Wel")

    @cached_property
    def plastic_modulus(self) -> Expr:
        found = self.geometry
        return self._tabulated(found.plastic_modulus, 3) if found else self.given.sizes["Wpl"]

    @cached_property
    def shape_factor(self) -> Expr | None:
        return self.elastic_modulus and tidy(self.plastic_modulus / self.elastic_modulus)

    @property
    def yield_moment(self) -> Expr | None:
        return self.elastic_modulus and self.given.fy * self.elastic_modulus

    @property
    def plastic_moment(self) -> Expr:
        return self.given.fy * self.plastic_modulus

    @property
    def squash_load(self) -> Expr | None:
        return self.area and self.given.fy * self.area

    @property
    def stiffness(self) -> Expr | None:
        return self.given.E and self.inertia and self.given.E * self.inertia

    def agrees_with(self, other: Properties) -> bool:
        mine, theirs = ((p.area, p.elastic_modulus, p.plastic_modulus) for p in (self, other))
        return mine == theirs
