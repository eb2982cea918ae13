"""All that is found for one frame under loads that vary."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symlimit.algebra import budget, poly
from symlimit.algebra.poly import ONE, Real
from symlimit.algebra.sparse import Vector
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.answer import Answer
from symlimit.collapse.proof import Proof
from symlimit.collapse.refusals import NeverFails
from symlimit.elastoplastic.bounds import Bounds
from symlimit.elastoplastic.elastic import Elastic, line
from symlimit.elastoplastic.envelope import Envelope
from symlimit.elastoplastic.flexure import flexible
from symlimit.elastoplastic.gauge import Gauge, chosen_gauge
from symlimit.elastoplastic.limit import Limits, is_alternation
from symlimit.elastoplastic.loads import corners, in_general_position, multiplied, ranges
from symlimit.elastoplastic.residual import Residual, least_residual
from symlimit.errors import InputError
from symlimit.kinematics.mechanism import Mechanism
from symlimit.kinematics.parts import normalised
from symlimit.model.critical import Hinge, Sections, places_of
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.structure import HOGGING, SAGGING, Amount, Structure

MOST_COMBINED = 4  # loads that vary, for which the collapse load of every combination is found
_PATIENCE = 15  # seconds of arithmetic with roots, for collapse loads that are only for comparison


@dataclass(frozen=True, eq=False)
class Shaking:
    limits: Limits
    safety: Real
    point: str | None = None
    direction: str | None = None

    @classmethod
    def of(cls, frame: Frame, safety: Real, point: str | None, direction: str | None) -> Shaking:
        found = cls(
            Limits(Envelope.of(Elastic(*flexible(frame, with_shape=True)))),
            safety,
            point,
            direction,
        )
        _ = found.proof, found.gauge  # what is refused is refused here
        return found

    @property
    def envelope(self) -> Envelope:
        return self.limits.envelope

    @property
    def elastic(self) -> Elastic:
        return self.envelope.elastic

    @property
    def structure(self) -> Structure:
        return self.envelope.structure

    @property
    def proof(self) -> Proof:
        return self.limits.proof

    @property
    def p(self) -> Real:
        return self.proof.field.p

    @property
    def is_exact(self) -> bool:
        return self.is_sharp(self.proof)

    def is_sharp(self, proof: Proof) -> bool:
        """Whether its value is exact, as it can be though the elastic moments are not."""
        return proof.is_exact and self.limits.verifier.is_rigorous

    @property
    def has_exact_moments(self) -> bool:
        return self.proof.is_exact and self.envelope.is_exact

    @cached_property
    def answer(self) -> Answer:
        return Answer(Collapse(self.limits.frame, self.proof))

    @property
    def alternates(self) -> bool:
        """Whether alternating plasticity governs, and not incremental collapse."""
        return is_alternation(self.proof.mechanism)

    @property
    def governs(self) -> str:
        return "alternating plasticity" if self.alternates else "incremental collapse"

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        """Those of whichever governs."""
        governing = None if self.alternates else self.mechanism
        return (governing or self.proof.mechanism).hinges

    @cached_property
    def mechanism(self) -> Mechanism | None:
        """That of incremental collapse, if no section would yield both ways first."""
        found = self.limits.plastic.mechanism
        if is_alternation(found):
            return None
        merged = self.sections.hinges(self.sections.rotations(found.hinges))
        return normalised(Mechanism(found.frame, merged))

    @cached_property
    def sections(self) -> Sections:
        hinges = self.limits.plastic.mechanism.hinges + self.proof.mechanism.hinges
        return Sections(in_general_position(self.structure), self.p, places_of(hinges))

    @cached_property
    def hinged(self) -> list[int]:
        """The critical sections at which either limit has a hinge."""
        hinges = self.limits.plastic.mechanism.hinges + self.proof.mechanism.hinges
        return sorted({found[0] for hinge in hinges if (found := self.sections.find(hinge))})

    @cached_property
    def names(self) -> Names:
        return Names(self.sections.structure, self.sections)

    @cached_property
    def residual(self) -> Residual:
        return least_residual(self.elastic, self.proof)

    @cached_property
    def places(self) -> dict[int, Hinge]:
        """By critical section, a unit sagging hinge there."""
        return {k: Hinge(s.element, s.t, ONE) for k, s in enumerate(self.sections.all)}

    @cached_property
    def extremes(self) -> dict[int, tuple[Amount, Amount]]:
        """The least and greatest elastic moment at each."""
        extreme = self.envelope.extreme
        return {
            k: (extreme(h.element, h.t, HOGGING, self.p), extreme(h.element, h.t, SAGGING, self.p))
            for k, h in self.places.items()
        }

    def _at_sections(self, stress: Vector) -> Vector:
        return {k: poly.value(line(stress, h.element), h.t) for k, h in self.places.items()}

    @cached_property
    def residual_moments(self) -> Vector:
        return self._at_sections(self.residual.moments)

    @cached_property
    def residual_rotations(self) -> Vector:
        return self.sections.rotations(self.residual.rotations)

    @cached_property
    def influence(self) -> dict[int, Vector]:
        """Z, which is symmetric."""
        return {k: self._at_sections(self.elastic.influence(h)) for k, h in self.places.items()}

    @cached_property
    def gauge(self) -> Gauge:
        mechanism = self.mechanism or (self.as_written and self.as_written.tied[0])
        motion = mechanism.motion if mechanism else None
        return chosen_gauge(self.elastic, motion, self.point, self.direction)

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds(self.limits, self.residual.moments, self.gauge, self.safety)

    @cached_property
    def as_written(self) -> Collapse | None:
        """Under the loads as they are written, which is what `solve` finds."""
        try:
            with budget.within(_PATIENCE):
                return _collapse(self.structure)
        except (InputError, budget.OutOfTime):
            return None

    @cached_property
    def worst(self) -> Collapse | None:
        """Under the combination that fails first. None if there are too many to try."""
        if len(self.envelope.varying) > MOST_COMBINED:
            return None
        found = []
        try:
            with budget.within(_PATIENCE):
                for multiples in reversed(corners(ranges(self.structure))):
                    is_written = self.as_written and all(k == 1 for k in multiples.values())
                    loaded = multiplied(self.structure, multiples, ONE)
                    if collapse := self.as_written if is_written else _collapse(loaded):
                        found.append(collapse)
        except (InputError, budget.OutOfTime):
            return None
        return min(found, key=lambda one: self.structure.sense * float(one.p), default=None)


def _collapse(structure: Structure) -> Collapse | None:
    """None where these loads cannot collapse the frame, as when all that grows is absent."""
    try:
        return Collapse.of(structure)
    except NeverFails:
        return None
