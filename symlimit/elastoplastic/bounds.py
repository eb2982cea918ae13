"""Bounds on the energy that is dissipated before shakedown, and on the displacement left by it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.sparse import Vector, dot
from symlimit.elastoplastic.elastic import kinks_of
from symlimit.elastoplastic.gauge import Gauge
from symlimit.elastoplastic.limit import Limits
from symlimit.elastoplastic.melan import melan, rooms
from symlimit.elastoplastic.reach import reach
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING, Amount, Profile
from symlimit.optimise.cutting import FLOAT_TOLERANCE, Relaxation
from symlimit.optimise.program import CONSTANT, Curve, Form, Program

_BITS = 60


@dataclass(frozen=True, eq=False)
class Bounds:
    """For any history within the loads of the shakedown limit, each divided by `safety`."""

    limits: Limits
    residual: Vector
    gauge: Gauge
    safety: Real

    @property
    def p(self) -> Real:
        return self.limits.proof.field.p

    @cached_property
    def energy(self) -> Real:
        return self.gauge.elastic.energy(self.residual)

    @property
    def dissipation(self) -> Real:
        return self.safety / (self.safety - 1) * self.energy

    def _stretches(self) -> Iterator[tuple[int, int, Real, Real, Poly]]:
        """Those along which the unit-load moment is straight, with the strength in each sense."""
        apex = self.gauge.point
        for index, element in enumerate(self.limits.structure.elements):
            kinked = self.gauge.across and index == apex.element
            for start, end in ((ZERO, apex.t), (apex.t, ONE)) if kinked else ((ZERO, ONE),):
                for sense in (SAGGING, HOGGING) if element.strength else ():
                    strength = poly.shifted(element.capacity(sense).at(self.p), start, end - start)
                    yield index, sense, start, end, strength

    @cached_property
    def best_hinge(self) -> Hinge | None:
        """That which moves the point most for the energy that it dissipates."""
        stretches, reserves = list(self._stretches()), []
        for index, sense, start, end, strength in stretches:
            first, last = (sense * self.gauge.influence(index, t) for t in (start, end))
            reserves.append(Profile(strength, poly.make((-first, first - last))))
        if (found := reach(reserves)) is None:
            return None
        index, sense, start, end, _ = stretches[found.reserve]
        return Hinge(index, start + (end - start) * found.t, ONE * sense)

    def strength(self, hinge: Hinge) -> Real:
        element = self.limits.structure.elements[hinge.element]
        return element.capacity(hinge.sense).where(hinge.t).at(self.p)

    @property
    def displacement(self) -> Real:
        """From the dissipation alone."""
        if (hinge := self.best_hinge) is None:
            return ZERO
        moved = hinge.rotation * self.gauge.influence(hinge.element, hinge.t)
        return self.dissipation * moved / self.strength(hinge)

    @cached_property
    def admissible(self) -> tuple[float, tuple[Hinge, ...]]:
        """The same with the final residual moments admissible too, and the rotations that reach it.

        A rotation inside a stretch acts as two at its ends, so hinges there are enough, if each is
        given the least strength of its stretch.
        """
        if not self.displacement:
            return 0.0, ()
        hinges, strengths = list[Hinge](), list[Real]()
        for index, sense, start, end, strength in self._stretches():
            weakest = reach([Profile(strength, (-ONE,))])
            hinges += (Hinge(index, t, ONE * sense) for t in (start, end))
            strengths += [weakest.amount if weakest else ZERO] * 2
        program = self._program(hinges, strengths)
        *_, last = Relaxation(program).rounds(FLOAT_TOLERANCE)
        x, first = last.vertex.x, len(self.gauge.elastic.units)
        sizes = ((hinge, x.get(first + k, ZERO)) for k, hinge in enumerate(hinges))
        turned = tuple(h.turned(h.rotation * size) for h, size in sizes if size > 0)
        return min(float(x.get(program.objective, ZERO)), float(self.displacement)), turned

    def _program(self, hinges: list[Hinge], strengths: list[Real]) -> Program:
        """The variables are the redundants, the rotations, and last the displacement."""
        elastic, count = self.gauge.elastic, len(self.gauge.elastic.units)
        turns, moved = range(count, count + len(hinges)), count + len(hinges)
        gaps = [elastic.gaps(kinks_of([hinge])) for hinge in hinges]
        equations = [
            dict(enumerate([*row, *(gap[k] for gap in gaps)]))
            for k, row in enumerate(elastic.flexibility)
        ]
        levers = (h.rotation * self.gauge.influence(h.element, h.t) for h in hinges)
        equations.append({**dict(zip(turns, levers, strict=True)), moved: -ONE})
        spent = {i: -strength for i, strength in zip(turns, strengths, strict=True)}
        limits, curves = self._yield_conditions()
        limits += [spent | {CONSTANT: self.dissipation}, *({i: ONE} for i in turns)]
        moment = float(max(strengths))
        sizes = dict.fromkeys(range(count), moment) | {moved: float(self.displacement)}
        sizes |= dict.fromkeys(turns, float(self.dissipation) / moment)
        return Program(
            moved + 1,
            moved,
            1,
            tuple(map(_near, equations)),
            tuple(map(_near, limits)),
            curves,
            sizes,
        )

    def _yield_conditions(self) -> tuple[list[Form], tuple[Curve, ...]]:
        """Melan's, at the working loads, in terms of the redundants."""
        limits, p = self.limits, approximate(self.p, _BITS)
        units = list(enumerate(self.gauge.elastic.units.values()))

        def extremes(index: int, sense: int) -> list[Profile]:
            found = limits.envelope.extremes(index, sense, [p])
            return [moment.times(1 / self.safety) for moment in found]

        formulation = melan(limits.structure, rooms(limits.structure, extremes, Amount()))
        load = {CONSTANT: ONE, formulation.program.objective: p}
        forms = [
            {k: dot(form, unit) for k, unit in units} | {CONSTANT: dot(form, load)}
            for form in formulation.program.limits
        ]
        curves = (
            {k: curve.under(unit) for k, unit in units} | {CONSTANT: curve.under(load)}
            for curve in formulation.program.curves
        )
        return forms, tuple(
            Curve({k: tuple(approximate(a, _BITS) for a in q) for k, q in terms.items() if q})
            for terms in curves
        )


def _near(form: Form) -> Form:
    return {i: approximate(a, _BITS) for i, a in form.items() if a}
