"""Line loads as a simply supported element carries them: a free moment, and forces at its ends."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from types import MappingProxyType

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly
from symlimit.model.structure import Amount, Profile, Structure


def _twice_integrated(p: Poly) -> Poly:
    return poly.integral(poly.integral(p))


def free_moment(structure: Structure, index: int) -> Profile:
    """The sagging moment along an element whose ends carry none."""
    if index not in structure.spread:
        return Profile()
    if index not in structure.free_moments:
        curves = map(_twice_integrated, structure.across(index))
        sagging = (poly.subtract(m, (ZERO, poly.value(m, ONE))) for m in curves)
        structure.free_moments[index] = Profile(*sagging)
    return structure.free_moments[index]


def end_shares(structure: Structure, index: int) -> list[tuple[Amount, Amount]]:
    """For x and for y, the parts of an element's line load that its two ends take."""
    if index not in structure.spread:
        return [(Amount(), Amount())] * 2
    shares = []
    for load in structure.spread[index]:
        if not any(load):
            shares.append((Amount(), Amount()))
            continue
        total = Profile(*map(poly.integral, load)).where(ONE)
        first = Profile(*map(_twice_integrated, load)).where(ONE)
        shares.append((first, total.plus(first.times(-ONE))))
    return shares


@lru_cache(maxsize=1)
def joint_loads(structure: Structure) -> Mapping[tuple[int, int], Amount]:
    """By (node, axis): the point loads, with the shares of the line loads."""
    loads = dict(structure.forces)
    for index in structure.spread:
        for axis, shares in enumerate(end_shares(structure, index)):
            for node, share in zip(structure.elements[index].nodes, shares, strict=True):
                loads[node, axis] = loads.get((node, axis), Amount()).plus(share)
    return MappingProxyType(loads)
