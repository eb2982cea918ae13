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
from symlimit.model.structure import HOGGING, SAGGING, Amount, Profile, Structure

# What the first node of an element exerts on it, and the sagging moment there.
EndForce: TypeAlias = tuple[Point, Real]


def is_lower_bound(structure: Structure, p: Real, ends: Sequence[EndForce]) -> bool:
    """Whether these forces balance the loads at p, and no section exceeds its plastic moment."""
    net: dict[tuple[int, int], Real] = defaultdict(lambda: ZERO)
    net.update((key, load.at(p)) for key, load in structure.forces.items())
    for index, (element, (force, first)) in enumerate(zip(structure.elements, ends, strict=True)):
        loads = (load.at(p) for load in structure.spread.get(index, (Profile(), Profile())))
        fx, fy = (poly.add((f,), poly.integral(q)) for f, q in zip(force, loads, strict=True))
        shear = poly.subtract(poly.scale(fy, element.step[0]), poly.scale(fx, element.step[1]))
        moment = poly.add((first,), poly.integral(shear))
        last = poly.value(moment, ONE)
        if (element.pinned[0] and first) or (element.pinned[1] and last):
            return False
        for sense in (SAGGING, HOGGING) if element.strength else ():
            reserve = poly.subtract(element.capacity(sense).at(p), poly.scale(moment, sense))
            if not nonnegative(reserve):
                return False
        on_nodes = (-force[0], -force[1], first), (poly.value(fx, ONE), poly.value(fy, ONE), -last)
        for node, actions in zip(element.nodes, on_nodes, strict=True):
            for axis, action in enumerate(actions):
                net[node, axis] += action
    return not any(
        total for (node, axis), total in net.items() if not structure.nodes[node].holds[axis]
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
        if element.strength is None or not 0 <= hinge.t <= 1:
            return None
        kinks[hinge.element].append(hinge)
        capacity = element.capacity(sign(hinge.rotation)).where(hinge.t)
        internal = internal.plus(capacity.times(abs(hinge.rotation)))
    for index in range(len(structure.elements)):
        work = _element_work(structure, index, kinks.get(index, []), nodes)
        if work is None:
            return None
        external = external.plus(work)
    return external, internal


def _element_work(
    structure: Structure, index: int, kinks: list[Hinge], nodes: Mapping[int, Real]
) -> Amount | None:
    element = structure.elements[index]
    (ax, ay, first), (bx, by, last) = (
        [nodes.get(3 * node + axis, ZERO) for axis in range(3)] for node in element.nodes
    )
    sideways, bent = left_of(element.step), sum((h.rotation * (1 - h.t) for h in kinks), ZERO)
    if element.pinned[0]:
        first = cross(element.step, (bx - ax, by - ay)) / element.square - bent
    if along((ax, ay), sideways, first + bent) != (bx, by):
        return None
    if not element.pinned[1] and first + sum((h.rotation for h in kinks), ZERO) != last:
        return None
    work = Amount()
    for axis, load in enumerate(structure.spread.get(index, ())):
        for start, shift in _shapes((ax, ay)[axis], sideways[axis], first, kinks):
            swept = Profile(*(poly.integral(poly.multiply(q, shift)) for q in load))
            work = work.plus(swept.where(ONE)).plus(swept.where(start).times(-ONE))
    return work


def _shapes(
    shift: Real, sideways: Real, turn: Real, kinks: list[Hinge]
) -> Iterator[tuple[Real, Poly]]:
    """One component of the displacement, as straight lines that each start at some t."""
    yield ZERO, poly.make((shift, sideways * turn))
    for hinge in kinks:
        yield hinge.t, poly.scale((-hinge.t, ONE), sideways * hinge.rotation)
