"""The two theorems of plastic collapse, checked in exact arithmetic.

This module shares no equation with the search. It takes each element as a free body under the
force and moment at its first end, and integrates along it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import nonnegative
from symlimit.model.critical import Hinge
from symlimit.model.geometry import Point, along, cross, left_of
from symlimit.model.structure import HOGGING, SAGGING, Amount, Element, Profile, Structure

# What the first node of an element exerts on it, and the sagging moment there.
EndForce: TypeAlias = tuple[Point, Real]


def is_lower_bound(structure: Structure, p: Real, ends: Sequence[EndForce]) -> bool:
    """Whether these forces balance the loads at p, and no section exceeds its plastic moment."""
    net = [[ZERO, ZERO, ZERO] for _ in structure.nodes]
    for (node, axis), load in structure.forces.items():
        net[node][axis] = load.at(p)
    for index, (element, (force, first)) in enumerate(zip(structure.elements, ends, strict=True)):
        (fx, fy), moment = _carried(element, structure.spread.get(index), p, (force, first))
        last = poly.value(moment, ONE)
        if (element.pinned[0] and first) or (element.pinned[1] and last):
            return False
        if not _is_strong_enough(element, p, moment, (first, last)):
            return False
        a, b = net[element.nodes[0]], net[element.nodes[1]]
        a[:] = a[0] - force[0], a[1] - force[1], a[2] + first
        b[:] = b[0] + fx, b[1] + fy, b[2] - last
    return not any(
        total and not held
        for node, totals in zip(structure.nodes, net, strict=True)
        for total, held in zip(totals, node.holds, strict=True)
    )


def _carried(
    element: Element, spread: tuple[Profile, Profile] | None, p: Real, end: EndForce
) -> tuple[Point, Poly]:
    """The force that an element passes on to its second node, and the moment along it."""
    force, first = end
    if spread is None:
        return force, poly.make((first, cross(element.step, force)))
    fx, fy = (poly.add((f,), poly.integral(q.at(p))) for f, q in zip(force, spread, strict=True))
    shear = poly.subtract(poly.scale(fy, element.step[0]), poly.scale(fx, element.step[1]))
    return (poly.value(fx, ONE), poly.value(fy, ONE)), poly.add((first,), poly.integral(shear))


def _is_strong_enough(element: Element, p: Real, moment: Poly, ends: tuple[Real, Real]) -> bool:
    if element.uniform and len(moment) < 3:  # a straight line is greatest at an end
        most, (first, last) = element.uniform.at(p), ends
        return -1 not in map(sign, (most - first, most - last, most + first, most + last))
    return not element.strength or all(
        nonnegative(poly.subtract(element.capacity(sense).at(p), poly.scale(moment, sense)))
        for sense in (SAGGING, HOGGING)
    )


def work_equation(
    structure: Structure, hinges: Sequence[Hinge], nodes: Mapping[int, Real]
) -> tuple[Amount, Amount] | None:
    """W_E and |W_I|, or None if the motion breaks a member or a support.

    `nodes` holds the movements, keyed by 3·node + axis.
    """
    if any(structure.nodes[key // 3].holds[key % 3] for key, value in nodes.items() if value):
        return None
    external = internal = Amount()
    for (node, axis), load in structure.forces.items():
        external = external.plus(load.times(nodes.get(3 * node + axis, ZERO)))
    kinks = defaultdict(list)
    for hinge in hinges:
        element = structure.elements[hinge.element]
        if element.strength is None or (hinge.end is None and not 0 <= hinge.t <= 1):
            return None
        kinks[hinge.element].append(hinge)
        capacity = element.capacity(sign(hinge.rotation)).where(hinge.t)
        internal = internal.plus(capacity.times(abs(hinge.rotation)))
    moves = [[ZERO, ZERO, ZERO] for _ in structure.nodes]
    for key, value in nodes.items():
        moves[key // 3][key % 3] = value
    for index, element in enumerate(structure.elements):
        start, end = moves[element.nodes[0]], moves[element.nodes[1]]
        if (turn := _first_turn(element, kinks[index], start, end)) is None:
            return None
        for axis, line in enumerate(structure.spread.get(index, ())):
            for t, shift in _shapes(start[axis], left_of(element.step)[axis], turn, kinks[index]):
                swept = Profile(*(poly.integral(poly.multiply(q, shift)) for q in line))
                external = external.plus(swept.where(ONE)).plus(swept.where(t).times(-ONE))
    return external, internal


def _first_turn(
    element: Element, kinks: list[Hinge], start: list[Real], end: list[Real]
) -> Real | None:
    """How far an element turns at its first end; None if it cannot follow its two nodes."""
    (ax, ay, first), (bx, by, last), bent, kinked = start, end, ZERO, ZERO
    for hinge in kinks:
        bent, kinked = bent + hinge.rotation * (ONE - hinge.t), kinked + hinge.rotation
    if element.pinned[0]:
        first = cross(element.step, (bx - ax, by - ay)) / element.square - bent
    chord = first + bent if kinks else first
    if (along((ax, ay), left_of(element.step), chord) if chord else (ax, ay)) != (bx, by):
        return None
    return first if element.pinned[1] or first + kinked == last else None


def _shapes(
    shift: Real, sideways: Real, turn: Real, kinks: list[Hinge]
) -> Iterator[tuple[Real, Poly]]:
    """One component of the displacement, as straight lines that each start at some t."""
    yield ZERO, poly.make((shift, sideways * turn))
    for hinge in kinks:
        yield hinge.t, poly.scale((-hinge.t, ONE), sideways * hinge.rotation)
