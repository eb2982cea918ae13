"""The displacement of one point, by the unit-load method."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.poly import HALF, ONE, ZERO, Poly, Real
from symlimit.algebra.sparse import Vector, combine, dot
from symlimit.elastoplastic.elastic import Elastic, Moments, line, swept
from symlimit.elastoplastic.loads import unloaded
from symlimit.errors import InputError, place, unknown
from symlimit.kinematics.motion import Compatibility, Motion
from symlimit.model.geometry import left_of
from symlimit.model.names import Names
from symlimit.model.parts import DIRECTIONS, ROTATION
from symlimit.model.structure import Amount, NodalLoad, Structure


@dataclass(frozen=True)
class Point:
    """A node, or a place `t` inside an element."""

    name: str
    node: int | None = None
    element: int = 0
    t: Real = ZERO

    def movement(self, motion: Motion, direction: str) -> Real:
        axis, side = DIRECTIONS[direction]
        if self.node is not None:
            return side * motion.nodes.get(3 * self.node + axis, ZERO)
        element = motion.structure.elements[self.element]
        first, last = (motion.shift(node)[axis] for node in element.nodes)
        hinges = motion.inside.get(self.element, ())
        sag = sum((h.rotation * _triangle(self.t, h.t) for h in hinges), ZERO)
        return side * (first + (last - first) * self.t - sag * left_of(element.step)[axis])

    def is_loaded(self, structure: Structure, axis: int) -> bool:
        beside = [self.element] if self.node is None else [e for e, _ in structure.ends[self.node]]
        spread = (structure.spread[e] for e in beside if e in structure.spread and axis != ROTATION)
        return (self.node, axis) in structure.forces or any(any(load[axis]) for load in spread)

    @property
    def directions(self) -> list[str]:
        turns = self.node is not None
        return [word for word, (axis, _) in DIRECTIONS.items() if turns or axis != ROTATION]


def _triangle(apex: Real, t: Real) -> Real:
    """The moment at t in a simply supported span of unit length, from a unit load at `apex`."""
    return t * (1 - apex) if t < apex else apex * (1 - t)


@dataclass(frozen=True, eq=False)
class Gauge:
    """By reciprocity, the elastic moment from a unit load at the point is also its displacement
    from a unit rotation of a hinge."""

    elastic: Elastic
    point: Point
    direction: str

    @property
    def is_rotation(self) -> bool:
        return DIRECTIONS[self.direction][0] == ROTATION

    @cached_property
    def across(self) -> Real:
        """The unit load across its element times the length; nothing at a node."""
        if self.point.node is not None:
            return ZERO
        axis, side = DIRECTIONS[self.direction]
        return -side * left_of(self.elastic.structure.elements[self.point.element].step)[axis]

    def _free(self) -> Iterator[tuple[Poly, Real, Real]]:
        """The free moment under the unit load, on each side of it."""
        t = self.point.t
        if self.across:
            yield poly.scale((ZERO, 1 - t), self.across), ZERO, t
            yield poly.scale((t, -t), self.across), t, ONE

    @cached_property
    def ends(self) -> Vector:
        """The elastic end moments from the unit load."""
        structure, point = unloaded(self.elastic.structure), self.point
        shares = {point.node: ONE} if point.node is not None else {}
        if not shares:
            first, last = structure.elements[point.element].nodes
            shares = {first: 1 - point.t, last: point.t}
        loads = (NodalLoad(node, self.direction, Amount(part)) for node, part in shares.items())
        kinks = combine(*((ONE, self.elastic.bending(point.element, *s)) for s in self._free()))
        return self.elastic.field(replace(structure, nodal_loads=tuple(loads)), kinks).x

    def influence(self, element: int, t: Real) -> Real:
        """The displacement from a unit sagging rotation here."""
        straight = poly.value(line(self.ends, element), t)
        if self.across and element == self.point.element:
            return straight + self.across * _triangle(self.point.t, t)
        return straight

    def reading(self, moments: Moments) -> Real:
        """The displacement from these elastic moments."""
        index = self.point.element
        curvature = poly.multiply(moments[index], self.elastic.flexures[index].compliance)
        sag = sum((swept(poly.multiply(curvature, m), a, b) for m, a, b in self._free()), ZERO)
        return dot(self.elastic.kinks(moments), self.ends) + sag


def _points(structure: Structure) -> Iterator[Point]:
    for k, node in enumerate(structure.nodes):
        yield Point(node.name, k)
    for index, element in enumerate(structure.elements):
        yield from (Point(name, None, index, t) for name, t in element.marks)


def _middles(structure: Structure) -> Iterator[Point]:
    names = Names(structure)
    for index in structure.spread:
        if all(t != HALF for _, t in structure.elements[index].marks):
            yield Point(f"the middle of {names.element(index)}", None, index, HALF)


def chosen_gauge(
    elastic: Elastic, mechanism: Motion | None, name: str | None, direction: str | None
) -> Gauge:
    """What is not given is that which moves most in the mechanism: under a load, if any does."""
    structure = elastic.structure
    points = [*_points(structure), *_middles(structure)]
    if name is not None:
        named = {point.name: point for point in _points(structure)}
        with place("point"):
            if str(name) not in named:
                raise unknown("node", name, named)
        points = [named[str(name)]]
    word = None if direction is None else str(direction).strip().lower()
    if word is not None and word not in DIRECTIONS:
        raise unknown("direction", direction, DIRECTIONS)
    choices = [(p, way) for p in points for way in p.directions if word in (None, way)]
    if not choices:
        raise InputError(f"point: the rotation at {name} is given only at a joint, support or load")
    loose = Compatibility(structure).free_motions()
    choices = [(p, way) for p, way in choices if not any(p.movement(m, way) for m in loose)]
    if not choices:
        raise InputError(
            f"point: nothing stops {name or 'the frame'} from moving {word}, so that displacement "
            "has no definite value; choose another point or direction"
        )

    def rank(choice: tuple[Point, str]) -> tuple[bool, bool, float]:
        point, way = choice
        moved = float(point.movement(mechanism, way)) if mechanism else 0.0
        axis = DIRECTIONS[way][0]
        is_driven = moved > 0 and point.is_loaded(structure, axis)
        return is_driven, moved > 0 and axis != ROTATION, float(f"{moved:.9g}")

    return Gauge(elastic, *max(choices, key=rank))
