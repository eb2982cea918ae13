"""The rigid parts of a mechanism, with their rotations and instantaneous centres."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from symlimit.algebra.poly import ONE, Real
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.motion import Motion
from symlimit.model.geometry import Point, along, left_of

# A node, or the hinge inside an element as (element, how many come before it there).
Key: TypeAlias = int | tuple[int, int]


@dataclass(frozen=True, eq=False)
class Spot:
    key: Key
    point: Point
    shift: Point

    @property
    def moves(self) -> bool:
        return any(self.shift)


@dataclass(frozen=True, eq=False)
class Piece:
    """A straight piece of an element, between nodes or hinges."""

    element: int
    ends: tuple[Spot, Spot]


@dataclass(frozen=True, eq=False)
class Part:
    pieces: tuple[Piece, ...]  # none for a joint that turns on its own
    spots: tuple[Spot, ...]
    joints: frozenset[int]  # the nodes that turn with it
    rotation: Real  # anticlockwise

    @cached_property
    def moves(self) -> bool:
        return bool(self.rotation) or any(spot.moves for spot in self.spots)

    @cached_property
    def pivot(self) -> Spot | None:
        """The point of the part that it turns about, if it has one."""
        return next((s for s in self.spots if not s.moves), None) if self.rotation else None

    @cached_property
    def centre(self) -> Point | None:
        """None for a part that translates or stands still."""
        if not self.rotation:
            return None
        spot = self.pivot or self.spots[0]
        return along(spot.point, left_of(spot.shift), 1 / self.rotation)


def rigid_parts(motion: Motion, turning: bool = False) -> list[Part]:
    """The connected components of the frame cut at its hinges and pins.

    With `turning`, elements that neither turn nor touch a joint that does are left out.
    """
    structure = motion.structure
    nodes = [Spot(k, node.point, motion.shift(k)) for k, node in enumerate(structure.nodes)]
    cut = {(hinge.element, hinge.end) for hinge in motion.hinges}
    hinged = {e for e, _ in cut} | {k for k, e in enumerate(structure.elements) if all(e.pinned)}
    links: dict[Piece | int, list[Piece | int]] = {}
    turns: dict[Piece, Real] = {}
    for index, element in enumerate(structure.elements):
        if turning and index not in hinged and not any(map(motion.turn, element.nodes)):
            continue
        moves, kinks = motion.pieces(index), motion.inside.get(index, [])
        inner = [
            Spot((index, k), structure.point(index, h.t), moves[k + 1][0])
            for k, h in enumerate(kinks)
        ]
        spots = [nodes[element.nodes[0]], *inner, nodes[element.nodes[1]]]
        pieces = [Piece(index, (spots[k], spots[k + 1])) for k in range(len(moves))]
        links.update((piece, []) for piece in pieces)
        turns.update(zip(pieces, (turn for _, turn in moves), strict=True))
        for end, node in enumerate(element.nodes):
            if not element.pinned[end]:
                links.setdefault(node, [])
                if (index, end) not in cut:
                    links[node].append(pieces[-end])
                    links[pieces[-end]].append(node)
    order = {piece: k for k, piece in enumerate(turns)}
    parts = []
    for component in _components(links):
        pieces = sorted((v for v in component if isinstance(v, Piece)), key=order.__getitem__)
        joints = frozenset(v for v in component if isinstance(v, int))
        own = dict.fromkeys(s for piece in pieces for s in piece.ends) or [nodes[min(joints)]]
        rotation = turns[pieces[0]] if pieces else motion.turn(min(joints))
        parts.append(Part(tuple(pieces), tuple(own), joints, rotation))
    return sorted(parts, key=lambda part: order[part.pieces[0]] if part.pieces else len(order))


def _components(links: dict[Piece | int, list[Piece | int]]) -> Iterator[list[Piece | int]]:
    """Every solution needs these, and not every one can afford to import networkx."""
    while links:
        component = [next(iter(links))]
        for member in component:
            component += links.pop(member, ())
        yield list(dict.fromkeys(component))


def sharing(parts: list[Part]) -> dict[Key, list[Part]]:
    """The parts that each point belongs to."""
    owners = defaultdict(list)
    for part in parts:
        for spot in part.spots:
            owners[spot.key].append(part)
    return owners


def reference(parts: list[Part], has_free_hinge: bool) -> Part | None:
    """The part that turns through θ: of those that turn about a fixed point, the fastest.

    With a free hinge the fastest depends on where that stands, so it is the first.
    """
    turning = [part for part in parts if part.rotation]
    choices = [part for part in turning if part.pivot and part.pieces] or turning
    if not choices:
        return None
    return choices[0] if has_free_hinge else max(choices, key=lambda part: abs(part.rotation))


def normalised(mechanism: Mechanism) -> Mechanism:
    """The mechanism at the size at which its reference part turns through 1."""
    part = reference(rigid_parts(mechanism.motion, turning=True), bool(mechanism.motion.inside))
    size = abs(part.rotation) if part else ONE
    return mechanism if size == 1 else mechanism.times(1 / size)
