"""The safe bound that a moment field gives, once it is brought within the plastic moment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.roots import turning_points
from symlimit.algebra.sparse import Elimination, Vector, combine, dot
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.choice import pleasant_field
from symlimit.collapse.formulation import Formulation
from symlimit.collapse.proof import Proof, is_admissible
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.critical import Hinge, Sections, plastic_moment
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.optimise.completion import complete
from symlimit.optimise.program import CONSTANT, Form, Infeasible
from symlimit.optimise.search import candidates
from symlimit.statics.field import Field, Openness

Condition: TypeAlias = tuple[Form, Real]  # a moment or a reaction, and its value


@dataclass(frozen=True)
class Overload:
    """A section whose moment exceeds its plastic moment."""

    at: Hinge
    moment: Real  # its size
    capacity: Real

    @cached_property
    def ratio(self) -> Real:
        return self.moment / self.capacity


@dataclass(frozen=True, eq=False)
class Scaled:
    field: Field  # as it was given; what that leaves open is chosen for the best bound
    safe: Real  # the bound: a lower one, or in design an upper one
    is_partial: bool  # whether any moment was open
    base: Field | None = None  # under dead load: what the field is blended with

    @cached_property
    def overloads(self) -> list[Overload]:
        return overloads(self.field)


def plastic_at(collapse: Collapse, mechanism: Mechanism) -> list[Condition]:
    equilibrium, p = collapse.proof.field.equilibrium, mechanism.bound
    return [
        (
            equilibrium.moment(hinge.element).at(hinge.t),
            plastic_moment(collapse.structure, hinge).at(p) * hinge.sense,
        )
        for hinge in mechanism.hinges
    ]


def scaled(collapse: Collapse, p: Real, conditions: Sequence[Condition]) -> Scaled | None:
    """The best bound from any field that meets the conditions at p; None if none gives one.

    Under growing loads alone the field is scaled. Scaling would take dead load with it, so there
    the field is blended with one that carries the dead load alone. In design the field stays,
    and the plastic moments grow.
    """
    structure, old = collapse.structure, collapse.proof.formulation
    equilibrium, is_blended = (
        collapse.proof.field.equilibrium,
        structure.has_dead_load and not structure.design,
    )
    base = (
        complete(old.program, {equilibrium.unknown: ZERO}, roomy=True)
        if is_blended
        else {CONSTANT: ONE}
    )
    if base is None:
        return None
    rows = []
    for form, value in conditions:
        start = value if structure.design else dot(form, base)
        rows.append(
            combine(
                (ONE, form), (-ONE, {CONSTANT: start, equilibrium.unknown: (value - start) / p})
            )
        )
    program = replace(old.program, equations=(*old.program.equations, *filter(None, rows)))
    best = _best(collapse, replace(old, program=program))
    if best is None or not best.p > 0:
        return None
    share = ONE if structure.design else p / best.p
    x = combine((share, best.x), (1 - share, base)) | {equilibrium.unknown: p}
    is_partial = any(i % 3 < 2 for direction in openings(collapse, conditions) for i in direction)
    return Scaled(
        Field(equilibrium, x), best.p, is_partial, Field(equilibrium, base) if is_blended else None
    )


def _best(collapse: Collapse, formulation: Formulation) -> Field | None:
    equilibrium = collapse.proof.field.equilibrium
    try:
        for optimum in candidates(formulation.program):
            if is_admissible(field := Field(equilibrium, optimum.x)):
                # Away from the sections that decide the bound, keep clear of the plastic moment.
                openness = Openness(equilibrium, formulation.hinges(optimum.contact))
                proof = Proof(formulation, field, collapse.proof.mechanism, field.p)
                return pleasant_field(proof, openness)
    except Infeasible:
        pass
    return None


def openings(collapse: Collapse, conditions: Sequence[Condition]) -> list[Vector]:
    """The self-stresses that leave each of the conditions as it is."""
    equilibrium = collapse.proof.field.equilibrium
    rows = [*equilibrium.equations, *(form for form, _ in conditions)]
    return list(Elimination(rows, range(equilibrium.unknown)).nullspace())


def overloads(field: Field) -> list[Overload]:
    """At the nodes, and at each peak inside a member. The worst comes first."""
    structure, found = field.equilibrium.structure, []
    for hinge in _peaks(field):
        moment = poly.value(field.moment(hinge.element), hinge.t) * hinge.sense
        capacity = plastic_moment(structure, hinge).at(field.p)
        if float(moment) > float(capacity) * (1 + 1e-13) and capacity > 0:
            found.append(Overload(hinge, moment, capacity))
    return sorted(found, key=lambda over: -round(float(over.moment) / float(over.capacity), 11))


def _peaks(field: Field) -> Iterator[Hinge]:
    structure = field.equilibrium.structure
    sections = Sections(structure, field.p)
    for number, section in enumerate(sections.all):
        if section.node is not None:
            yield from (sections.hinge(number, sense) for sense in (ONE, -ONE))
    for index, element in enumerate(structure.elements):
        for sense in (SAGGING, HOGGING) if index in structure.curved else ():
            moment, capacity = field.moment(index), element.capacity(sense).at(field.p)
            rise, fall = (
                poly.multiply(poly.derivative(a), b)
                for a, b in ((moment, capacity), (capacity, moment))
            )
            slope = poly.subtract(rise, fall)  # of the moment over the plastic moment
            level = (
                [-slope[0] / slope[1]] if len(slope) == 2 else turning_points(poly.integral(slope))
            )
            bend = poly.derivative(slope)
            yield from (
                Hinge(index, t, ONE * sense)
                for t in level
                if 0 < t < 1 and poly.value(bend, t) * sense < 0
            )
