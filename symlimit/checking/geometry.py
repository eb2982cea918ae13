"""Marking the lines that describe the motion: centres, rotations and displacements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from symlimit.algebra.poly import ZERO, Real
from symlimit.checking.claims import Claim
from symlimit.checking.ledger import Ledger, Line, Suspect, Values, exactly, faults_of
from symlimit.checking.pictures import Picture, from_centres, from_rotations
from symlimit.checking.quantity import Quantity
from symlimit.checking.slips import Cause, rotation_slips
from symlimit.checking.truth import Truth
from symlimit.kinematics.parts import Part
from symlimit.model.critical import plastic_moment
from symlimit.model.structure import Amount

_SAME = Cause("same rotation", "Every hinge is given the same rotation.")
_BACKWARDS = Cause("sign", "The point moves the other way.")
_OTHER_AXIS = Cause(
    "lever arm", "That is the movement at right angles: the lever arms are swapped."
)


class Geometry:
    """What the author believes of the motion, at one scale of θ."""

    def __init__(self, truth: Truth, ledger: Ledger, scale: Real, claims: Sequence[Claim]) -> None:
        self.truth, self.movement, self.ledger = truth, truth.movement, ledger
        self.scale, self.claims = scale, claims
        # All of these are at the mechanism's own scale.
        self.centres: dict[Part, Values] = {}
        self.rotations: dict[int, Quantity] = {}
        self.shifts: dict[tuple[object, int], Quantity] = {}
        self.strays: list[
            tuple[Quantity, Amount]
        ] = []  # a rotation where none is, and its strength

    def mark(self) -> None:
        steps = {"centre": self._centre, "rotation": self._rotation, "displacement": self._shift}
        for topic, step in steps.items():
            for claim in (claim for claim in self.claims if claim.entry.topic == topic):
                step(claim)

    @cached_property
    def _by_centres(self) -> list[Picture]:
        return list(from_centres(self.movement, self.centres))

    @cached_property
    def pictures(self) -> list[Picture]:
        wrong = from_rotations(self.movement, self.rotations)
        return [Picture(self.movement), *self._by_centres, *wrong]

    def _rights(self, claim: Claim) -> list[tuple[Real, ...]]:
        return [tuple(x * self.scale for x in right) for right in self.truth.of(claim)]

    def _centre(self, claim: Claim) -> None:
        rights, part = self.truth.of(claim), self.truth.part(claim)
        if part is None:
            text = f"{claim.entry.subject} is not one rigid part: there is a hinge in it."
            self.ledger.record(Line(claim, "mistake", diagnose=lambda: Cause("no such part", text)))
        elif faults_of(believed := self.ledger.enter(claim, rights)):
            self.centres[part] = believed

    def _rotation(self, claim: Claim) -> None:
        numbers, rights = self.truth.hinges(claim), self._rights(claim)
        followed = ((p.rotation(k).times(self.scale),) for p in self._by_centres for k in numbers)
        [believed] = self.ledger.enter(claim, rights, followed, lambda: self._suspects(claim))
        believed = believed / Quantity.exact(self.scale)
        if len(numbers) == 1 and len(rights) == 1:
            self.rotations[numbers[0]] = believed
        elif numbers:  # several hinges at a joint, which are all taken to be out in proportion
            factor = believed.times(self.scale) / Quantity.exact(self.ledger.lines[-1].expected[0])
            self.rotations.update((k, factor.times(self.movement.sizes[k])) for k in numbers)
        elif believed.faults:
            layout = self.truth.layout
            hinges = layout.weakest(layout.places_named(claim.entry.subject))
            strengths = (plastic_moment(layout.structure, hinge) for hinge in hinges)
            weakest = min(strengths, key=lambda s: s.at(layout.p), default=Amount())
            self.strays.append((believed, weakest))

    def _suspects(self, claim: Claim) -> Iterator[Suspect]:
        numbers, subject = self.truth.hinges(claim), claim.entry.subject
        own = self.ledger.given(claim)
        rotations = [other for other in self.claims if other.entry.topic == "rotation"]
        if self.truth.of(claim)[0] == (ZERO,):
            if self.truth.layout.sites_named(subject):
                text = f"The parts on both sides of {subject} turn together, so that hinge cancels."
                yield Cause("cancelled hinge", text), None
            yield Cause("no such hinge", f"The mechanism has no hinge at {subject}."), None
        if len(rotations) > 1 and all(self.ledger.matches(other, own) for other in rotations):
            yield _SAME, None
        for k in numbers:
            for cause, size in rotation_slips(self.movement, k):
                yield cause, exactly([size * self.scale])

    def _shift(self, claim: Claim) -> None:
        spot, parts = self.truth.spot(claim)
        axis, side = self.truth.direction(claim)
        true, rights = spot.shift[axis], self._rights(claim)

        def followed() -> Iterator[Values]:
            for picture in self.pictures[1:]:
                yield from (
                    (s.times(side * self.scale),) for s in picture.shifts(spot, parts, axis)
                )
            for other in (other for part in parts for other in part.spots):
                if (other.key, axis) in self.shifts and other.shift[axis] == true:
                    yield (self.shifts[other.key, axis].times(side * self.scale),)

        def suspects() -> Iterator[Suspect]:
            yield _BACKWARDS, exactly([-rights[0][0]])
            if across := spot.shift[1 - axis]:
                yield _OTHER_AXIS, exactly([self.movement.size(across) * self.scale])

        [believed] = self.ledger.enter(claim, rights, followed(), suspects)
        if self.ledger.lines[-1].expected == rights[0]:
            self.shifts[spot.key, axis] = believed / Quantity.exact(side * self.scale)
