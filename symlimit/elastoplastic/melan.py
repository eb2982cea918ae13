"""Melan's theorem as a program: the best p for which some residual moments keep all in limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.collapse.formulation import Formulation, can_dip, only_at
from symlimit.elastoplastic.loads import unloaded
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING, Amount, Profile, Structure
from symlimit.optimise.program import CONSTANT, Curve, Form
from symlimit.statics.equilibrium import Equilibrium

# By element and sense: the strength that is left beside each elastic moment that may be the worst.
Rooms: TypeAlias = Mapping[tuple[int, int], Sequence[Profile]]


def rooms(
    structure: Structure, extremes: Callable[[int, int], Sequence[Profile]], error: Amount
) -> Rooms:
    doubt = Profile(*((-part,) if part else () for part in error))
    return {
        (index, sense): [
            element.capacity(sense).plus(moment.times(-ONE * sense)).plus(doubt)
            for moment in extremes(index, sense)
        ]
        for index, element in enumerate(structure.elements)
        for sense in ((SAGGING, HOGGING) if element.strength else ())
    }


def melan(structure: Structure, left: Rooms) -> Formulation:
    """The variables are those of equilibrium, and stand for the residual moments."""
    equilibrium = Equilibrium(unloaded(structure))
    unknown = equilibrium.unknown
    sites: list[Hinge] = []
    limits: list[Form] = []
    stretches, curves = [], []
    for (index, sense), choices in left.items():
        for end in (0, 1):
            for room in _least([choice.where(ONE * end) for choice in choices]):
                if not structure.elements[index].pinned[end]:
                    sites.append(Hinge(index, ONE * end, ONE * sense))
                    form = {3 * index + end: -ONE * sense, CONSTANT: room.fixed}
                    limits.append(form | {unknown: room.growing} if room.growing else form)
        residual = {3 * index: (-ONE * sense, ONE * sense), 3 * index + 1: (ZERO, -ONE * sense)}
        for choice in choices:
            parts = zip((CONSTANT, unknown), choice, strict=True)
            if can_dip(curve := Curve(residual | {i: p for i, p in parts if p})):
                stretches.append((index, sense))
                curves.append(curve)
    plain = only_at(Equilibrium(structure), []).program
    program = replace(
        plain,
        equations=equilibrium.equations,
        limits=(*limits, *plain.limits),
        curves=tuple(curves),
    )
    return Formulation(program, sites, stretches)


def _least(amounts: list[Amount]) -> Iterator[Amount]:
    """Those that no other lies below for every p ≥ 0."""
    lowest: Real | None = None
    for amount in sorted(amounts):
        if lowest is None or amount.growing < lowest:
            lowest = amount.growing
            yield amount
