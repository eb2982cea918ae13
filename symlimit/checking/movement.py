"""A mechanism as a hand calculation sees it: rotations, displacements and terms of work."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra.calculus import substitute
from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.kinematics.mechanism import Mechanism, total
from symlimit.kinematics.parts import Part, Piece, Spot, rigid_parts, sharing
from symlimit.kinematics.sliding import Sliding
from symlimit.model.critical import Hinge
from symlimit.model.geometry import Point, along, between, inner, left_of
from symlimit.model.names import Names
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Amount, NodalLoad, SpanLoad, Strip

_WORDS = {"down": "downward", "up": "upward", "left": "leftward", "right": "rightward"}


@dataclass(frozen=True)
class Share:
    """A force that works through one component of one point's movement."""

    spot: Spot
    axis: int
    force: Amount


@dataclass(frozen=True)
class Sweep:
    """A straight piece under a line load."""

    piece: Piece
    direction: Point  # the resultant of a unit intensity on its element
    loads: tuple[Amount, Amount]  # as its two ends take it

    @property
    def shifts(self) -> list[Real]:
        return [inner(self.direction, spot.shift) for spot in self.piece.ends]


@dataclass(frozen=True)
class LoadWork:
    name: str  # as "the load at C"
    work: Amount
    shares: tuple[Share, ...] = ()
    sweeps: tuple[Sweep, ...] = ()


@dataclass(frozen=True, eq=False)
class Movement:
    sliding: Sliding
    names: Names

    @property
    def mechanism(self) -> Mechanism:
        return self.sliding.mechanism

    @cached_property
    def parts(self) -> list[Part]:
        return rigid_parts(self.sliding.motion)

    @cached_property
    def owners(self) -> dict[object, list[Part]]:
        return dict(sharing(self.parts).items())

    def size(self, x: Real) -> Real:
        return x * self.sliding.sign(x)

    def near(self, x: Real) -> float:
        """With the free hinges where the mechanism has them."""
        return float(substitute(x, self.sliding.near))

    @cached_property
    def sizes(self) -> list[Real]:
        """Of the rotation of each hinge."""
        pairs = zip(self.sliding.motion.hinges, self.mechanism.hinges, strict=True)
        return [moving.rotation * own.sense for moving, own in pairs]

    @cached_property
    def _pieces(self) -> dict[int, list[tuple[Piece, Part]]]:
        """Along each element."""
        found: dict[int, list[tuple[Piece, Part]]] = {}
        for part in self.parts:
            for piece in part.pieces:
                found.setdefault(piece.element, []).append((piece, part))
        for pieces in found.values():
            pieces.sort(key=lambda pair: _inner_number(pair[0].ends[0]))
        return found

    def spot(self, place: Hinge) -> tuple[Spot, list[Part]]:
        """A point of an element, and the parts that it belongs to."""
        pieces = self._pieces[place.element]
        if place.end is not None:
            spot = pieces[-place.end][0].ends[place.end]
            return spot, self.owners[spot.key]
        kinks = self.mechanism.motion.inside.get(place.element, [])
        piece, part = pieces[sum(kink.t < place.t for kink in kinks)]
        if any(kink.t == place.t for kink in kinks):
            return piece.ends[1], self.owners[piece.ends[1].key]
        point, start = self.names.structure.point(place.element, place.t), piece.ends[0]
        shift = along(start.shift, left_of(between(start.point, point)), part.rotation)
        return Spot((place.element, -1), point, shift), [part]

    def sides(self, k: int) -> list[Part]:
        """The parts that turn on either side of hinge k."""
        hinge = self.mechanism.hinges[k]
        spot, parts = self.spot(hinge)
        if hinge.end is not None:
            member = self._pieces[hinge.element][-hinge.end][1]
            parts = [member, *(part for part in parts if spot.key in part.joints)]
        return [part for part in parts if part.rotation]

    def part_name(self, part: Part) -> str:
        inside = self.mechanism.motion.inside
        points = [
            self.names.node(spot.key)
            if isinstance(spot.key, int)
            else self.names.letter(inside[spot.key[0]][spot.key[1]])
            for spot in part.spots
        ]
        return self.names.run(points if len(points) <= 8 else [points[0], points[-1]])

    @cached_property
    def loads(self) -> list[LoadWork]:
        structure = self.names.structure
        return [
            *map(self._point_load, structure.nodal_loads),
            *map(self._line_load, structure.span_loads),
        ]

    def _point_load(self, load: NodalLoad) -> LoadWork:
        structure, node = self.names.structure, self.names.node(load.node)
        work = load.signed.times(self.sliding.motion.nodes.get(3 * load.node + load.axis, ZERO))
        if load.axis == ROTATION:
            return LoadWork(f"the couple at {node}", work)
        index, end = structure.ends[load.node][0]
        share = Share(self.spot(Hinge(index, ONE * end, ONE))[0], load.axis, load.signed)
        alike = [other for other in structure.nodal_loads if other.node == load.node]
        return LoadWork(f"the {_told_apart(load, alike)}load at {node}", work, (share,))

    def _line_load(self, load: SpanLoad) -> LoadWork:
        sweeps = tuple(sweep for strip in load.strips for sweep in self._sweeps(strip))
        shares = tuple(
            Share(spot, axis, force.times(sweep.direction[axis]))
            for sweep in sweeps
            for spot, force in zip(sweep.piece.ends, sweep.loads, strict=True)
            for axis in (X, Y)
            if sweep.direction[axis]
        )
        work = total(share.force.times(share.spot.shift[share.axis]) for share in shares)
        alike = [other for other in self.names.structure.span_loads if other.ends == load.ends]
        run = self.names.run(map(self.names.node, load.ends))
        return LoadWork(f"the {_told_apart(load, alike)}line load on {run}", work, shares, sweeps)

    def _sweeps(self, strip: Strip) -> Iterator[Sweep]:
        ts = [ZERO, *(h.t for h in self.sliding.motion.inside.get(strip.element, ())), ONE]
        for (piece, _), start, end in zip(self._pieces[strip.element], ts, ts[1:], strict=False):
            first, last = strip.intensity.where(start), strip.intensity.where(end)
            near, far = (
                a.plus(b.times(HALF)).times((end - start) / 3)
                for a, b in ((first, last), (last, first))
            )
            yield Sweep(piece, strip.force, (near, far))


def _inner_number(spot: Spot) -> int:
    return -1 if isinstance(spot.key, int) else spot.key[1]


def _told_apart(load: NodalLoad | SpanLoad, alike: list[NodalLoad] | list[SpanLoad]) -> str:
    """The word that picks a load out from the others in the same place."""
    if sum(other.direction == load.direction for other in alike) > 1:
        size = load.size if isinstance(load, NodalLoad) else total(load.sizes)
        return "growing " if size.growing else "constant "
    return f"{_WORDS.get(load.direction, load.direction)} " if len(alike) > 1 else ""
