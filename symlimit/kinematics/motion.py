"""Compatibility: the small motions that a set of hinges allows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Real
from symlimit.algebra.sparse import Vector, add_multiple, combine, dot
from symlimit.algebra.triangular import Triangular
from symlimit.kinematics.linkage import Linkage
from symlimit.model.critical import Hinge
from symlimit.model.geometry import Point, along, between, cross, left_of
from symlimit.model.loading import free_moment, joint_loads
from symlimit.model.parts import ROTATION, X, Y
from symlimit.model.structure import Amount, Element, Structure


@dataclass(frozen=True)
class Motion:
    """Hinge rotations with the movements of the nodes, keyed by 3·node + axis."""

    structure: Structure
    hinges: tuple[Hinge, ...]
    nodes: Vector

    def shift(self, node: int) -> Point:
        return self.nodes.get(3 * node + X, ZERO), self.nodes.get(3 * node + Y, ZERO)

    def turn(self, node: int) -> Real:
        return self.nodes.get(3 * node + ROTATION, ZERO)

    def times(self, factor: Real) -> Motion:
        hinges = tuple(h.turned(h.rotation * factor) for h in self.hinges)
        return Motion(self.structure, hinges, {k: v * factor for k, v in self.nodes.items()})

    @cached_property
    def inside(self) -> dict[int, list[Hinge]]:
        """The hinges inside each element, in order along it."""
        inside = defaultdict(list)
        for hinge in self.hinges:
            if hinge.end is None:
                inside[hinge.element].append(hinge)
        return inside

    def pieces(self, index: int) -> list[tuple[Point, Real]]:
        """For each straight piece of an element: how its start moves, and how it turns."""
        element, kinks = self.structure.elements[index], self.inside.get(index, [])
        shift, last = map(self.shift, element.nodes)
        turn = cross(element.step, between(shift, last)) / element.square
        turn -= sum((h.rotation * (1 - h.t) for h in kinks), ZERO)
        pieces, t = [(shift, turn)], ZERO
        for hinge in kinks:
            shift = along(shift, left_of(element.step), turn * (hinge.t - t))
            turn, t = turn + hinge.rotation, hinge.t
            pieces.append((shift, turn))
        return pieces


class Compatibility:
    """Three equations an element: it keeps its length, and each end turns with its node."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._latest: Linkage | None = None
        self.columns = [
            3 * k + axis
            for k, node in enumerate(structure.nodes)
            for axis, held in enumerate(node.holds)
            if not held
        ]

    @cached_property
    def rows(self) -> list[Vector]:
        structure, free = self.structure, set(self.columns)
        rows = [row for element in structure.elements for row in _element_rows(element)]
        for node, ends in zip(structure.nodes, structure.ends, strict=True):
            for k in (3 * e + j for e, _ in ends for j in range(3)) if node.support else ():
                rows[k] = {key: entry for key, entry in rows[k].items() if key in free}
        return rows

    def mismatch(self, hinge: Hinge) -> Vector:
        """How far a unit rotation of this hinge turns each end of its element from the chord."""
        pinned, row = self.structure.elements[hinge.element].pinned, 3 * hinge.element
        if (end := hinge.end) is not None:
            return {} if pinned[end] else {row + 1 + end: ONE if end else MINUS_ONE}
        shares = (hinge.t - 1, hinge.t)
        return {row + 1 + end: shares[end] for end in (0, 1) if not pinned[end] and shares[end]}

    def _right(self, hinges: Iterable[Hinge]) -> Vector:
        right: Vector = {}
        elements = self.structure.elements
        for hinge in hinges:
            index, end = hinge.element, hinge.end
            if end is None or 3 * index + 1 + end in right or elements[index].pinned[end]:
                add_multiple(right, self.mismatch(hinge), hinge.rotation)
            else:
                right[3 * index + 1 + end] = hinge.rotation if end else -hinge.rotation
        return right

    @cached_property
    def _system(self) -> Triangular:
        return Triangular(self.rows, self.columns)

    def motion(self, hinges: Sequence[Hinge]) -> Motion | None:
        """The motion with these hinge rotations, or None if they do not fit together."""
        nodes = self._system.solve(self._right(hinges))
        return None if nodes is None else Motion(self.structure, tuple(hinges), nodes)

    def freedoms(self, hinges: Sequence[Hinge], still: Iterable[int] = ()) -> list[Vector]:
        """A basis of the rotations, by index, that hinges at these places allow."""
        return Linkage(self, hinges, still).freedoms

    def linkage(self, hinges: Sequence[Hinge]) -> Linkage:
        """The proof, the ties and the open moments of a large frame all ask for the same one."""
        if self._latest is None or self._latest.hinges != tuple(hinges):
            self._latest = Linkage(self, hinges)
        return self._latest

    def free_motions(self) -> list[Motion]:
        """The ways in which the frame moves with no plastic hinge at all."""
        return [Motion(self.structure, (), nodes) for nodes in self._system.nullspace()]

    @cached_property
    def _loads(self) -> tuple[Vector, Vector]:
        loads = {3 * n + axis: load for (n, axis), load in joint_loads(self.structure).items()}
        fixed, growing = (
            {k: load[part] for k, load in loads.items() if load[part]} for part in (0, 1)
        )
        return fixed, growing

    def loads(self, p: Real) -> Vector:
        """On the nodes, by 3·node + axis."""
        fixed, growing = self._loads
        return combine((ONE, fixed), (p, growing))

    @cached_property
    def _influence(self) -> tuple[Vector, Vector]:
        """The loads' work per unit mismatch, so that work costs no more than the hinges do."""
        fixed, growing = (self._system.weights(loads) if loads else {} for loads in self._loads)
        return fixed, growing

    def work(self, hinges: Sequence[Hinge]) -> Amount:
        """The work of the loads in the motion with these hinge rotations."""
        right, (fixed, growing) = self._right(hinges), self._influence
        total = Amount(dot(right, fixed) if fixed else ZERO, dot(right, growing))
        for hinge in hinges if self.structure.spread else ():
            if hinge.end is None:
                free = free_moment(self.structure, hinge.element).where(hinge.t)
                total = total.plus(free.times(hinge.rotation))
        return total

    def free_work(self, motion: Motion) -> Amount:
        return Amount(*(dot(load, motion.nodes) for load in self._loads))


def _element_rows(element: Element) -> tuple[Vector, Vector, Vector]:
    (dx, dy), a, b = element.step, 3 * element.nodes[0], 3 * element.nodes[1]
    (px, py), length, first = element.lever, {}, {}
    if dx:
        length[a + X], length[b + X], first[a + Y], first[b + Y] = -dx, dx, -py, py
    if dy:
        length[a + Y], length[b + Y], first[a + X], first[b + X] = -dy, dy, -px, px
    last = first.copy()
    first[a + ROTATION] = last[b + ROTATION] = ONE
    return length, {} if element.pinned[0] else first, {} if element.pinned[1] else last
