"""A mechanism, its work equation and the bound that it gives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

from symlimit.algebra.number import approximate, is_open, sign
from symlimit.algebra.poly import ZERO, Real
from symlimit.algebra.terms import size
from symlimit.kinematics.motion import Compatibility, Motion
from symlimit.model.critical import Hinge, plastic_moment
from symlimit.model.structure import Amount


@dataclass(frozen=True, eq=False)
class Mechanism:
    frame: Compatibility
    hinges: tuple[Hinge, ...]

    @classmethod
    def turning(
        cls, frame: Compatibility, places: Sequence[Hinge], rotations: dict[int, Real]
    ) -> Mechanism:
        """Hinges at some of these places, with rotations given by index."""
        return cls(frame, tuple(places[k].turned(rotations[k]) for k in sorted(rotations)))

    @cached_property
    def motion(self) -> Motion:
        motion = self.frame.motion(self.hinges)
        assert motion is not None
        return motion

    @cached_property
    def external(self) -> Amount:
        return self.frame.work(self.hinges)

    @cached_property
    def internal(self) -> Amount:
        fixed = growing = ZERO
        for hinge in self.hinges:
            moment, turn = plastic_moment(self.frame.structure, hinge), abs(hinge.rotation)
            fixed = fixed + moment.fixed * turn if moment.fixed else fixed
            growing = growing + moment.growing * turn if moment.growing else growing
        return Amount(fixed, growing)

    @property
    def driving(self) -> Real:
        """The work of the loads that grow; in design, of all the loads."""
        return self.external.fixed if self.frame.structure.design else self.external.growing

    @property
    def is_driven(self) -> bool:
        if self.frame.structure.design and not self.internal.growing:
            return False
        return sign(self.driving) > 0

    @property
    def quotient(self) -> tuple[Real, Real]:
        """Numerator and denominator of the bound, which can be costly to divide."""
        return balance(self.external, self.internal)

    @cached_property
    def bound(self) -> Real | None:
        """The p at which W_E = |W_I|, or None if the loads do no work."""
        top, bottom = self.quotient
        return top / bottom if self.is_driven else None

    @cached_property
    def near_bound(self) -> Real:
        """The bound of a driven mechanism: exact if it is quick to find, and else to 40 digits."""
        top, bottom = self.quotient
        if size(top) + size(bottom) <= 4 or is_open(top) or is_open(bottom):
            return top / bottom
        return approximate(top, 140) / approximate(bottom, 140)

    @cached_property
    def value(self) -> float | None:
        return float(self.near_bound) if self.is_driven else None

    @property
    def safety(self) -> float:
        """A sort key that puts the mechanism that governs first."""
        return inf if (value := self.value) is None else self.frame.structure.sense * value

    def times(self, factor: Real) -> Mechanism:
        hinges = (hinge.turned(hinge.rotation * factor) for hinge in self.hinges)
        return Mechanism(self.frame, tuple(hinges))


def balance(external: Amount, internal: Amount) -> tuple[Real, Real]:
    return internal.fixed - external.fixed, external.growing - internal.growing


def total(amounts: Iterable[Amount]) -> Amount:
    fixed = growing = ZERO
    for amount in amounts:
        fixed, growing = fixed + amount.fixed, growing + amount.growing
    return Amount(fixed, growing)
