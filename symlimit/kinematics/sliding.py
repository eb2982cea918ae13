"""Free hinges: a mechanism with their positions as variables, and dP/dα = 0."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from symlimit.algebra import poly
from symlimit.algebra.calculus import in_variable, substitute
from symlimit.algebra.number import Generator, Number, approximate, sign, variable
from symlimit.algebra.poly import Poly, Real
from symlimit.algebra.roots import real_roots
from symlimit.kinematics.mechanism import Mechanism, balance, total
from symlimit.kinematics.motion import Motion
from symlimit.kinematics.parts import reference, rigid_parts
from symlimit.model.parts import X, Y
from symlimit.model.structure import Amount, Element


@dataclass(frozen=True)
class Ruler:
    """How a place along an element is measured: rightward, or upward if it is vertical.

    A sloping member's length is seldom a round number, and its reach across the page is.
    """

    axis: int
    origin: int  # the end that is measured from
    reach: Real

    @classmethod
    def along(cls, element: Element) -> Ruler:
        axis = X if element.step[X] else Y
        return cls(axis, int(element.step[axis] < 0), abs(element.step[axis]))

    def t(self, distance: Real) -> Real:
        return 1 - distance / self.reach if self.origin else distance / self.reach

    def distance(self, t: Real) -> Real:
        return self.reach * (1 - t if self.origin else t)


@dataclass(frozen=True)
class FreeHinge:
    index: int  # among the mechanism's hinges
    ruler: Ruler
    alpha: Number
    value: Real


@dataclass(frozen=True, eq=False)
class Sliding:
    """`mechanism`, with each of its hinges inside an element at a variable distance α."""

    mechanism: Mechanism
    free: tuple[FreeHinge, ...]
    motion: Motion

    @cached_property
    def near(self) -> dict[Generator, Real]:
        return {hinge.alpha.generator: approximate(hinge.value, 100) for hinge in self.free}

    def sign(self, x: Real) -> int:
        """The sign of x with the free hinges where the mechanism has them."""
        return sign(substitute(x, self.near))

    def capacities(self) -> list[Amount]:
        """The plastic moment at each hinge."""
        elements = self.motion.structure.elements
        return [
            elements[hinge.element].capacity(own.sense).where(hinge.t)
            for hinge, own in zip(self.motion.hinges, self.mechanism.hinges, strict=True)
        ]

    def dissipations(self) -> list[Amount]:
        hinges = zip(self.capacities(), self.motion.hinges, self.mechanism.hinges, strict=True)
        return [capacity.times(h.rotation * own.sense) for capacity, h, own in hinges]

    @cached_property
    def external(self) -> Amount:
        return self.mechanism.frame.work(self.motion.hinges)

    @cached_property
    def internal(self) -> Amount:
        return total(self.dissipations())

    @cached_property
    def bound(self) -> Real:
        top, bottom = balance(self.external, self.internal)
        return top / bottom

    @cached_property
    def stationary(self) -> Poly:
        """For one free hinge, the polynomial in α whose roots make the bound stationary."""
        top, bottom = in_variable(self.bound, self.free[0].alpha)
        slope = poly.subtract(
            poly.multiply(poly.derivative(top), bottom), poly.multiply(top, poly.derivative(bottom))
        )
        while slope and len(common := poly.gcd(slope, bottom)) > 1:
            slope = poly.divide(slope, common)[0]
        return slope

    def at(self, values: dict[Generator, Real]) -> Mechanism | None:
        """The mechanism with its free hinges there, unless its reference part then stands still."""
        try:
            hinges = tuple(
                h._replace(t=substitute(h.t, values), rotation=substitute(h.rotation, values))
                for h in self.motion.hinges
            )
        except ZeroDivisionError:
            return None
        return Mechanism(self.mechanism.frame, hinges)

    def best(self) -> Mechanism | None:
        """The mechanism with its one free hinge at its best stationary place, if it has one."""
        senses = [hinge.sense for hinge in self.mechanism.hinges]
        roots = real_roots(self.stationary) if self.stationary else []
        free = self.free[0]
        found = [self.at({free.alpha.generator: a}) for a in roots if 0 < a < free.ruler.reach]
        alike = [m for m in found if m and [hinge.sense for hinge in m.hinges] == senses]
        best = min(alike, key=lambda m: m.safety, default=None)
        return best if best and best.safety <= self.mechanism.safety else None


def held(mechanism: Mechanism) -> Sliding:
    """The mechanism with every hinge kept where it is."""
    return Sliding(mechanism, (), mechanism.motion)


def slide(mechanism: Mechanism, name: str = "alpha") -> Sliding | None:
    """None if the hinges form a mechanism only where they stand, as three in a line do."""
    frame, hinges, free = mechanism.frame, list(mechanism.hinges), []
    inside = [(index, hinge) for index, hinge in enumerate(hinges) if hinge.end is None]
    for number, (index, hinge) in enumerate(inside, 1):
        ruler = Ruler.along(frame.structure.elements[hinge.element])
        alpha = variable(f"{name}_{number}" if inside[1:] else name)
        free.append(FreeHinge(index, ruler, alpha, ruler.distance(hinge.t)))
        hinges[index] = hinge._replace(t=ruler.t(alpha))
    freedoms = frame.freedoms(hinges)
    if len(freedoms) > 1:  # a beam's hinges would also let a frame on pins sway
        moved = mechanism.motion.nodes
        freedoms = frame.freedoms(hinges, (k for k in frame.columns if not moved.get(k)))
    if len(freedoms) != 1 or len(freedoms[0]) != len(hinges):
        return None
    motion = Mechanism.turning(frame, hinges, freedoms[0]).motion
    part = reference(rigid_parts(motion), has_free_hinge=True)
    assert part is not None
    sliding = Sliding(mechanism, tuple(free), motion.times(1 / part.rotation))
    side = sliding.sign(sliding.motion.hinges[0].rotation) * mechanism.hinges[0].sense
    return replace(sliding, motion=sliding.motion.times(side))
