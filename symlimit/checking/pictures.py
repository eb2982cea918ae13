"""How the author pictures the motion, after a wrong centre or a wrong rotation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice, product

from symlimit.algebra.poly import ONE
from symlimit.checking.ledger import Values
from symlimit.checking.movement import Movement
from symlimit.checking.quantity import Quantity, summed
from symlimit.kinematics.parts import Part, Spot
from symlimit.kinematics.route import route
from symlimit.model.parts import X, Y

_MOST_PICTURES, _MOST_PARTS = 16, 10
_SAME = Quantity.exact(ONE)


@dataclass(frozen=True, eq=False)
class Picture:
    """With nothing in it, the true motion."""

    movement: Movement
    factors: Mapping[Part, Quantity] = field(default_factory=dict)  # on each part's true rotation
    centres: Mapping[Part, Values] = field(default_factory=dict)

    def arm(self, part: Part, spot: Spot, axis: int) -> Quantity:
        """The author's lever arm for one component of a point's movement, over the true one."""
        if part not in self.centres or part.centre is None or not spot.shift[axis]:
            return _SAME
        point = spot.point[1 - axis]
        true = Quantity.exact(point - part.centre[1 - axis])
        return (Quantity.exact(point) - self.centres[part][1 - axis]) / true

    def stretch(self, part: Part, spot: Spot, axis: int) -> Quantity:
        return self.factors.get(part, _SAME) * self.arm(part, spot, axis)

    def shifts(self, spot: Spot, parts: list[Part], axis: int) -> list[Quantity]:
        """One for each part that the point belongs to, those that are pictured wrongly first."""
        found = (self.stretch(part, spot, axis).times(spot.shift[axis]) for part in parts)
        return sorted(found, key=lambda shift: not shift.faults)

    def rotation(self, k: int) -> Quantity:
        """The size of the rotation of hinge k."""
        sides = self.movement.sides(k)
        if not any(part in self.factors for part in sides):
            return Quantity.exact(self.movement.sizes[k])
        turns = [part.rotation * side for part, side in zip(sides, (1, -1), strict=False)]
        way = self.movement.sliding.sign(sum(turns))
        factors = (self.factors.get(part, _SAME) for part in sides)
        return summed(f.times(turn * way) for f, turn in zip(factors, turns, strict=True))


def from_centres(movement: Movement, centres: Mapping[Part, Values]) -> Iterator[Picture]:
    """From each part with a fixed centre, passing on either component of each shared point."""
    moving = [part for part in movement.parts if part.moves]
    if not centres or len(moving) > _MOST_PARTS:
        return
    for first in sorted((part for part in moving if part.rotation), key=lambda p: not p.pivot):
        found = route(movement.names.structure, movement.parts, first)
        links = found.links if found else []
        axes = ([axis for axis in (Y, X) if link.spot.shift[axis]] for link in links)
        for chosen in islice(product(*axes), _MOST_PICTURES):
            picture = Picture(movement, {}, centres)
            for link, axis in zip(links, chosen, strict=True):
                passed = picture.stretch(link.known, link.spot, axis)
                factor = passed / picture.arm(link.part, link.spot, axis)
                picture = replace(picture, factors={**picture.factors, link.part: factor})
            yield picture


def from_rotations(movement: Movement, rotations: Mapping[int, Quantity]) -> Iterator[Picture]:
    """A hinge with one side standing still gives the rotation of the part on its other side."""
    factors = {
        sides[0]: size / Quantity.exact(movement.sizes[k])
        for k, size in rotations.items()
        if size.faults and len(sides := movement.sides(k)) == 1
    }
    if factors:
        yield Picture(movement, factors)
