"""The static theorem as a program: the best p for which some moment field is admissible."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median_high

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Real, negated
from symlimit.algebra.roots import nonnegative
from symlimit.model.critical import ENDS, Hinge, plastic_moment
from symlimit.model.loading import joint_loads
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.optimise.program import CONSTANT, Contact, Curve, Form, Program
from symlimit.statics.equilibrium import Equilibrium


@dataclass(frozen=True)
class Formulation:
    """A program, and the hinge that each of its limits and curves stands for."""

    program: Program
    sites: Sequence[Hinge]  # of unit rotation; the last limit, p ≥ 0, has none
    stretches: Sequence[tuple[int, int]]  # (element, sense)

    def hinges(self, contact: Contact) -> list[Hinge]:
        hinges = [self.sites[k] for k in contact.limits if k < len(self.sites)]
        for touch in contact.touches:
            element, sense = self.stretches[touch.curve]
            if (hinge := Hinge(element, touch.t, fmpq(sense))) not in hinges:
                hinges.append(hinge)
        return hinges


def everywhere(equilibrium: Equilibrium) -> Formulation:
    """Every section may yield."""
    structure = equilibrium.structure
    yielding = [(k, element) for k, element in enumerate(structure.elements) if element.strength]
    sites = [
        Hinge(index, t, rotation)
        for index, element in yielding
        for t, pinned in zip(ENDS, element.pinned, strict=True)
        for rotation in (() if pinned else (ONE, MINUS_ONE))
    ]
    stretches = [
        (index, sense)
        for index in sorted(structure.curved)
        for sense in (SAGGING, HOGGING)
        if can_dip(equilibrium.reserve(index, sense))
    ]
    return only_at(equilibrium, sites, stretches)


def only_at(
    equilibrium: Equilibrium, sites: Sequence[Hinge], stretches: Sequence[tuple[int, int]] = ()
) -> Formulation:
    """The frame is rigid but for these hinges, and these stretches in which one can form."""
    program = Program(
        size=equilibrium.size,
        objective=equilibrium.unknown,
        sense=equilibrium.structure.sense,
        equations=equilibrium.equations,
        limits=(*(_limit(equilibrium, site) for site in sites), {equilibrium.unknown: ONE}),
        curves=tuple(equilibrium.reserve(*stretch) for stretch in stretches),
        magnitudes=_magnitudes(equilibrium),
    )
    return Formulation(program, sites, stretches)


def _limit(equilibrium: Equilibrium, site: Hinge) -> Form:
    if (end := site.end) is None:
        return equilibrium.reserve(site.element, site.sense).at(site.t)
    fixed, growing = plastic_moment(equilibrium.structure, site)
    form = {3 * site.element + end: negated(site.rotation), CONSTANT: fixed}
    return form | {equilibrium.unknown: growing} if growing else form


def can_dip(reserve: Curve) -> bool:
    """A reserve that is concave for every p ≥ 0 is least at an end."""
    bends = (poly.derivative(poly.derivative(p)) for p in reserve.terms.values() if len(p) > 2)
    return not all(nonnegative(poly.scale(bend, MINUS_ONE)) for bend in bends)


def _typical(values: Iterable[Real]) -> float:
    return median_high([abs(float(value)) for value in values if value] or [1.0])


def _magnitudes(equilibrium: Equilibrium) -> dict[int, float]:
    """Floats see numbers near 1, whether the file is in kN m or in N mm."""
    structure = equilibrium.structure
    length = _typical(element.square for element in structure.elements) ** 0.5
    strengths = [e.uniform or e.strength[0].where(ZERO) for e in structure.elements if e.strength]
    loads = [load for (_, axis), load in joint_loads(structure).items() if axis < 2]
    if structure.design:
        moment = _typical(load.fixed for load in loads) * length
        unknown = moment / _typical(strength.growing for strength in strengths)
    else:
        moment = _typical(strength.fixed for strength in strengths)
        unknown = moment / length / _typical(load.growing for load in loads)
    sizes = [moment, moment, moment / length**2] * len(structure.elements)
    return dict(enumerate([*sizes, unknown]))
