"""Elastic moments by the flexibility method, for members that bend but do not stretch.

All the bending of an element, elastic or plastic, acts on the rest of the frame through two
numbers: how far it turns each end from the chord. They are called its kinks here, and are keyed
like the end moments that do work on them, by 3·element + end.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from statistics import median
from typing import TypeAlias

import numpy as np
from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.sparse import Elimination, Span, Vector, add_multiple, combine, dot
from symlimit.collapse.choice import supports_first
from symlimit.collapse.refusals import refuse_free_motion
from symlimit.elastoplastic.arithmetic import Array, doublings, exact_array, rational, solved
from symlimit.elastoplastic.complementarity import Hinges
from symlimit.elastoplastic.flexure import Flexure
from symlimit.elastoplastic.loads import unloaded
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Hinge
from symlimit.model.structure import Structure
from symlimit.optimise.program import CONSTANT
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field

Moments: TypeAlias = Sequence[Poly]  # the sagging moment along each element
SHAPES = (ONE, -ONE), (ZERO, ONE)  # along an element, of a unit moment at each end

# The most redundants that are found exactly, by how many square roots the lengths bring in: each
# root doubles both the terms of every number and their digits.
_MOST_EXACT = (100, 24, 12, 6, 3)
_REFINEMENTS = 3


def swept(p: Poly, start: Real = ZERO, end: Real = ONE) -> Real:
    area = poly.integral(p)
    return poly.value(area, end) - poly.value(area, start)


def kinks_of(hinges: Iterable[Hinge]) -> Vector:
    kinks: Vector = {}
    for hinge in hinges:
        first = 3 * hinge.element
        add_multiple(kinks, {first: 1 - hinge.t, first + 1: hinge.t}, hinge.rotation)
    return kinks


def line(stress: Vector, index: int) -> Poly:
    """The moment along an element that carries no line load."""
    first, last = (stress.get(3 * index + end, ZERO) for end in (0, 1))
    return poly.make((first, last - first))


def moments_of(field: Field) -> list[Poly]:
    return list(map(field.moment, range(len(field.equilibrium.structure.elements))))


class Elastic:
    def __init__(self, structure: Structure, flexures: Sequence[Flexure]) -> None:
        self.structure, self.flexures = structure, flexures
        self._responses: dict[int, Vector] = {}

    @cached_property
    def _released(self) -> Elimination:
        """Tensions are solved for first and moments at supports last, so those are left free."""
        equilibrium, order = Equilibrium(unloaded(self.structure)), supports_first(self.structure)
        stages = {i: len(order) - place for place, i in enumerate(order)}
        columns = range(equilibrium.unknown)
        return Elimination(equilibrium.equations, columns, lambda i: stages.get(i, 0))

    @cached_property
    def units(self) -> dict[int, Vector]:
        """By redundant end moment, the self-stress in which it is 1. Each bends some member."""
        system, bent = self._released, Span()
        found = {i: system.direction(i) for i in sorted(system.free) if i % 3 < 2}
        if all(flexure.compliance for flexure in self.flexures):
            return found
        return {i: unit for i, unit in found.items() if bent.add(self.stress_kinks(unit))}

    @cached_property
    def is_exact(self) -> bool:
        """Otherwise moments are still in exact equilibrium, but only very nearly compatible."""
        if self.units and any(flexure.is_fitted for flexure in self.flexures):
            return False
        numbers = [part for element in self.structure.elements for part in element.step]
        numbers += (a for flexure in self.flexures for a in flexure.compliance)
        roots = doublings(numbers)
        return roots < len(_MOST_EXACT) and len(self.units) <= _MOST_EXACT[roots]

    def bending(self, index: int, moment: Poly, start: Real = ZERO, end: Real = ONE) -> Vector:
        """The kinks from this moment on a stretch of an element."""
        curvature = poly.multiply(moment, self.flexures[index].compliance)
        return {
            3 * index + side: swept(poly.multiply(curvature, shape), start, end)
            for side, shape in enumerate(SHAPES)
        }

    def kinks(self, moments: Moments) -> Vector:
        pairs = (self.bending(index, moment) for index, moment in enumerate(moments) if moment)
        return {i: kink for pair in pairs for i, kink in pair.items()}

    @cached_property
    def _end_kinks(self) -> dict[int, Vector]:
        """Those from a unit moment at each end."""
        return {
            3 * index + end: self.bending(index, shape)
            for index in range(len(self.flexures))
            for end, shape in enumerate(SHAPES)
        }

    def stress_kinks(self, stress: Vector) -> Vector:
        return combine(*((moment, self._end_kinks[i]) for i, moment in stress.items() if i % 3 < 2))

    def energy(self, stress: Vector) -> Real:
        return dot(stress, self.stress_kinks(stress)) / 2

    def gaps(self, kinks: Vector) -> list[Real]:
        """How far these kinks open the frame at each redundant."""
        return [dot(unit, kinks) for unit in self.units.values()]

    @cached_property
    def flexibility(self) -> Array:
        """The gaps from each unit redundant."""
        rows = [self.gaps(self.stress_kinks(unit)) for unit in self.units.values()]
        return exact_array(rows, len(rows), len(rows))

    @cached_property
    def _inverse(self) -> Array:
        identity = np.eye(len(self.units), dtype=int).astype(object) * fmpq(1)
        return solved(self.flexibility, identity)

    @cached_property
    def _in_floats(self) -> tuple[Array, Array]:
        """The unit self-stresses as columns, and the Cholesky factor of their flexibility."""
        size = 3 * len(self.flexures)
        stresses, bending = np.zeros((size, len(self.units))), np.zeros((size, len(self.units)))
        for k, unit in enumerate(self.units.values()):
            for i, moment in unit.items():
                stresses[i, k] = float(moment) if i % 3 < 2 else 0
        for i, kinks in self._end_kinks.items():
            for j, kink in kinks.items():
                bending[j] += float(kink) * stresses[i]
        return stresses, np.linalg.cholesky(stresses.T @ bending)

    @cached_property
    def usual_compliance(self) -> float:
        return median(float(swept(f.compliance)) for f in self.flexures if f.compliance)

    @cached_property
    def root(self) -> Array:
        """The floats Y with Z = −Y·Yᵀ/usual_compliance: a form in which rounding is harmless."""
        stresses, factor = self._in_floats
        return solved(factor, stresses.T).T * self.usual_compliance**0.5

    def root_rows(self, elements: Array, places: Array, senses: Array) -> Array:
        """Those of Y for hinges at these places."""
        first, last = (self.root[3 * elements + end] for end in (0, 1))
        return (first + (last - first) * places[:, None]) * senses[:, None]

    def restraint(self, kinks: Vector) -> Vector:
        """The self-stress that closes the gaps from these kinks: Z·kinks."""
        gaps = self.gaps(kinks)
        if self.is_exact:
            opened = [k for k, gap in enumerate(gaps) if gap]
            amounts = self._inverse[:, opened].dot(exact_array([gaps[k] for k in opened]))
        else:
            factor, near = self._in_floats[1], np.array([float(gap) for gap in gaps])
            amounts = np.array(list(map(rational, solved(factor.T, solved(factor, near)))))
        return combine(*zip(-amounts, self.units.values(), strict=True))

    def influence(self, hinge: Hinge) -> Vector:
        """The residual moments from this hinge rotation."""
        kinks = kinks_of([hinge])
        for i in kinks.keys() - self._responses.keys():
            self._responses[i] = self.restraint({i: ONE})
        return combine(*((kink, self._responses[i]) for i, kink in kinks.items()))

    def hinges(self, limits: Sequence[tuple[Hinge, Real]]) -> Hinges:
        """The problem of turning these hinges so that each loses its excess of moment."""
        kinks = [kinks_of([hinge]) for hinge, _ in limits]

        def column(j: int) -> Array:
            moments = self.influence(limits[j][0])
            return exact_array([-dot(own, moments) for own in kinks])

        return Hinges(column, exact_array([excess for _, excess in limits]))

    def free_field(self, loaded: Structure) -> Field:
        """The moments from these fixed loads, with a pin in place of each redundant."""
        equilibrium = Equilibrium(loaded)
        loads = {
            k: -form[CONSTANT] for k, form in enumerate(equilibrium.equations) if CONSTANT in form
        }
        # A load on a node that no member holds in that direction is an equation of its own.
        is_held = len(equilibrium.equations) == len(self._released.rows)
        x = self._released.solve(loads, {CONSTANT: ONE}) if is_held else None
        if x is None:
            refuse_free_motion(Compatibility(loaded))
        assert x is not None
        return Field(equilibrium, x)

    def field(self, loaded: Structure, imposed: Vector | None = None) -> Field:
        """The elastic moments from these fixed loads, and from kinks that are imposed too."""
        free = self.free_field(loaded)
        x, kinks = free.x, combine((ONE, self.kinks(moments_of(free))), (ONE, imposed or {}))
        for _ in range(1 if self.is_exact or not kinks else _REFINEMENTS):
            stress = self.restraint(kinks)
            x = combine((ONE, x), (ONE, stress))
            kinks = combine((ONE, kinks), (ONE, self.stress_kinks(stress)))
        return Field(free.equilibrium, x)

    def moments(self, loaded: Structure) -> list[Poly]:
        return moments_of(self.field(loaded))
