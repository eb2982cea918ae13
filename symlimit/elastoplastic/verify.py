"""The theorems of Melan and Koiter, checked in exact arithmetic.

Nothing here takes the search's word for anything. Elastic moments are checked for equilibrium and
compatibility by the verifier of collapse, and the worst combination of loads is found afresh,
from the exact places at which each load's moment changes sign.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from symlimit.algebra import poly
from symlimit.algebra.number import enclosure, sign
from symlimit.algebra.poly import HALF, ONE, ZERO, Poly, Real
from symlimit.algebra.roots import nonnegative, real_roots
from symlimit.algebra.sparse import Vector
from symlimit.collapse.proof import is_admissible
from symlimit.collapse.verify import work_equation
from symlimit.elastoplastic.elastic import line, moments_of, swept
from symlimit.elastoplastic.envelope import Envelope
from symlimit.elastoplastic.loads import unloaded
from symlimit.kinematics.motion import Compatibility
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING, Amount, Profile, Structure
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field


class NotElastic(Exception):
    """Moments that were to be elastic are not in equilibrium, or not compatible."""


def _with_strength(structure: Structure, strength: tuple[Profile, Profile] | None) -> Structure:
    return replace(
        structure, elements=tuple(replace(e, strength=strength) for e in structure.elements)
    )


def _is_balanced(loaded: Structure, x: Vector) -> bool:
    return is_admissible(Field(Equilibrium(_with_strength(loaded, None)), x))


@dataclass(frozen=True, eq=False)
class Verifier:
    envelope: Envelope

    @cached_property
    def _frame(self) -> Compatibility:
        """Free to kink anywhere."""
        return Compatibility(
            _with_strength(unloaded(self.envelope.structure), (Profile(), Profile()))
        )

    def _fits(self, kinks: Sequence[Hinge]) -> bool:
        motion = self._frame.motion(kinks)
        return bool(motion and work_equation(self._frame.structure, kinks, motion.nodes))

    def _misfit(self, field: Field) -> Real:
        """The total size of the kinks at the redundants that make these moments compatible."""
        elastic, loaded = self.envelope.elastic, field.equilibrium.structure
        if not (loaded.nodal_loads or loaded.span_loads or any(moments_of(field))):
            return ZERO
        kinks, unsure = dict[int, Real](), ZERO
        for index, flexure in enumerate(elastic.flexures):
            moment = field.moment(index)
            if poly.derivative(poly.derivative(moment)) != loaded.across(index).fixed:
                raise NotElastic
            turn = poly.integral(poly.multiply(moment, flexure.compliance))
            if flexure.doubt and elastic.units:  # the kinks are those of a fitted compliance
                unsure += 2 * flexure.doubt * _greatest(moment) * swept(flexure.compliance)
            kinks[3 * index] = poly.value(poly.integral(turn), ONE)
            kinks[3 * index + 1] = poly.value(turn, ONE) - kinks[3 * index]
        gaps = dict(zip(elastic.units, elastic.gaps(kinks), strict=True))
        closed = [
            Hinge(i // 3, ONE * (i % 3), kink - gaps.get(i, ZERO)) for i, kink in kinks.items()
        ]
        if not _is_balanced(loaded, field.x) or not self._fits(closed):
            raise NotElastic
        return sum(map(abs, gaps.values()), unsure)

    @cached_property
    def error(self) -> Amount:
        """The most by which a moment of the envelope can be out: nil if they are exact."""
        total = self._incompatibility()
        for case in (case for case in self.envelope.cases if case.is_rounded):
            parts = zip(map(moments_of, case.fields), zip(*case.moments, strict=True), strict=True)
            rounding = (max(map(_greatest, map(poly.subtract, *pair))) for pair in parts)
            total = total.plus(Amount(*rounding).times(max(abs(case.low), abs(case.high))))
        return Amount(*map(_rounded_up, total))

    def _incompatibility(self) -> Amount:
        """The error e is a self-stress, so ∫e²/EI is its work on the misfit: ≤ max|e| × misfit.

        Along the element where e is greatest, ∫e²/EI ≥ max|e|²·l/(4EI). Only the part of a load
        that swings counts, since the residual moments can take up any steady self-stress.
        """
        total = Amount()
        for case in self.envelope.cases:
            misfits = Amount(*map(self._misfit, case.fields))
            total = total.plus(misfits.times((case.high - case.low) / 2))
        if total.is_zero or not self._can_bound_error:
            return Amount()
        least = min(flexure.least for flexure in self.envelope.elastic.flexures)
        return total.times(4 / enclosure(least, 20)[0])

    @property
    def _can_bound_error(self) -> bool:
        flexures = self.envelope.elastic.flexures
        return all(flexure.compliance and flexure.doubt is not None for flexure in flexures)

    @property
    def is_rigorous(self) -> bool:
        return self.envelope.elastic.is_exact or not self.envelope.varying or self._can_bound_error

    def _middle(self, index: int) -> Profile:
        cases = self.envelope.cases
        return self.envelope.combined(index, [(case.low + case.high) / 2 for case in cases])

    def _swings(self, index: int) -> list[Profile]:
        return [c.moments[index].times((c.high - c.low) / 2) for c in self.envelope.varying]

    def _half_range(self, index: int) -> Profile:
        elastic = self.envelope.elastic
        sagging, hogging = map(elastic.structure.elements[index].capacity, (SAGGING, HOGGING))
        return sagging.plus(hogging).times(HALF / elastic.flexures[index].shape_factor)

    def shakes_down(self, p: Real, residual: Vector, with_range: bool = True) -> bool:
        """Melan: whether no combination of loads takes any section past its limits."""
        structure, error = self.envelope.structure, (self.error.at(p),)
        stress = {i: value for i, value in residual.items() if 0 <= i < 3 * len(structure.elements)}
        if not _is_balanced(unloaded(structure), stress):
            return False
        for index, element in enumerate(structure.elements):
            if element.strength is None:
                continue
            middle = poly.add(self._middle(index).at(p), line(stress, index))
            rooms = [
                poly.subtract(element.capacity(sense).at(p), poly.scale(middle, ONE * sense))
                for sense in (SAGGING, HOGGING)
            ]
            rooms += [self._half_range(index).at(p)] * with_range
            swings = [swing.at(p) for swing in self._swings(index)]
            if not _cover([poly.subtract(room, error) for room in rooms], swings):
                return False
        return True

    @property
    def _generous(self) -> Real:
        """The most by which a true plastic moment exceeds the polynomial that stands for it."""
        return 1 + self.envelope.structure.problem.slack

    def _swing(self, index: int, t: Real, p: Real) -> Amount:
        """No more than half the range, at any p; and just that at this one, but for the error."""
        total = self.error.times(-ONE)
        for swing in (swing.where(t) for swing in self._swings(index)):
            total = total.plus(swing.times(ONE * sign(swing.at(p))))
        return total

    def incremental_bound(self, hinges: Sequence[Hinge], p: Real) -> Real | None:
        """Koiter: the value beyond which these rotations repeat in every cycle."""
        elements, spare = self.envelope.structure.elements, Amount()
        if not self._fits(hinges) or not all(0 <= hinge.t <= 1 for hinge in hinges):
            return None
        for hinge in hinges:
            index, size = hinge.element, abs(hinge.rotation)
            strength = elements[index].capacity(hinge.sense).where(hinge.t).times(self._generous)
            spare = spare.plus(strength.times(size))
            spare = spare.plus(self._middle(index).where(hinge.t).times(-hinge.rotation))
            spare = spare.plus(self._swing(index, hinge.t, p).times(-size))
        return self._spent(spare)

    def alternating_bound(self, index: int, t: Real, p: Real) -> Real | None:
        """The value beyond which the moment here swings by more than the elastic range."""
        room = self._half_range(index).where(t).times(self._generous)
        return self._spent(room.plus(self._swing(index, t, p).times(-ONE))) if 0 <= t <= 1 else None

    def _spent(self, spare: Amount) -> Real | None:
        shrinks = sign(spare.growing) == -self.envelope.structure.sense
        return -spare.fixed / spare.growing if shrinks else None


def _greatest(curve: Poly) -> Real:
    """No less than its greatest size on [0, 1]."""
    return sum((enclosure(abs(a), 20)[1] for a in curve), ZERO)


def _rounded_up(x: Real) -> Real:
    """To a short rational, which keeps the search cheap."""
    scaled, unit = enclosure(x, 20)[1], ONE
    while scaled and scaled < unit / 2:
        unit /= 2
    return unit * max((scaled / unit).ceil(), 0)


def _cover(rooms: list[Poly], swings: list[Poly]) -> bool:
    """Whether each room is at least Σ|swing|, on all of [0, 1]."""
    straight = all(len(curve) < 3 for curve in (*rooms, *swings))
    for t in (ZERO, ONE) if straight else _between_roots(swings):
        total: Poly = ()
        for swing in swings:
            total = poly.add(total, poly.scale(swing, ONE * sign(poly.value(swing, t))))
        if not all(nonnegative(poly.subtract(room, total)) for room in rooms):
            return False
    return True


def _between_roots(curves: list[Poly]) -> Iterator[Real]:
    """A rational on each stretch of [0, 1] where none of the curves changes sign."""
    crossing = (c for c in curves if not nonnegative(c) and not nonnegative(poly.scale(c, -ONE)))
    roots = sorted(t for curve in crossing for t in real_roots(curve) if 0 < t < 1)
    for a, b in pairwise((ZERO, *roots, ONE)):
        bits = 16
        while a != b and (low := enclosure(a, bits)[1]) >= (high := enclosure(b, bits)[0]):
            bits *= 4
        if a != b:
            yield (low + high) / 2
