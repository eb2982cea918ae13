"""A mechanism as callers see it: SymPy expressions in θ and their own symbols."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from symlimit.api.symbolic import Symbolic
from symlimit.kinematics import mechanism as kinematics
from symlimit.kinematics.parts import Spot, normalised, rigid_parts
from symlimit.kinematics.sliding import Sliding, held, slide
from symlimit.model.critical import Hinge as Kink
from symlimit.model.names import Names

Pair = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Hinge:
    name: str  # a node, or the letter that the solution gives a point inside a member
    member: tuple[str, str]  # the member in which it forms
    position: Pair
    rotation: sympy.Expr  # its size
    sense: str  # "sagging" or "hogging"
    plastic_moment: sympy.Expr


@dataclass(frozen=True)
class Part:
    """A rigid part."""

    points: tuple[str, ...]
    rotation: sympy.Expr  # anticlockwise
    centre: Pair | None  # None if it translates or stands still


@dataclass(frozen=True, eq=False, repr=False)
class Mechanism:
    """Made by `solve` and `bound`; its constructor is not part of the API."""

    name: str
    _source: kinematics.Mechanism
    _names: Names
    _symbolic: Symbolic
    cancelled: tuple[str, ...] = ()  # for a combination: the hinges of its parts that close
    _is_general: bool = False

    @cached_property
    def _sliding(self) -> Sliding:
        mechanism = normalised(self._source)
        is_free = self._is_general and any(hinge.end is None for hinge in mechanism.hinges)
        alpha = self._symbolic.fresh("alpha").name
        return (slide(mechanism, alpha) if is_free else None) or held(mechanism)

    @property
    def general(self) -> Mechanism:
        """The same mechanism, with each hinge inside a member at a variable distance `alpha`."""
        return replace(self, _is_general=True)

    @property
    def free_hinges(self) -> dict[sympy.Symbol, sympy.Expr]:
        """Each `alpha` of `general`, with the value that it has in this mechanism."""
        one, exact = sympy.S.One, self._symbolic
        return {exact(f.alpha, one): exact(f.value, one) for f in self.general._sliding.free}

    @property
    def theta(self) -> sympy.Symbol:
        return self._symbolic.theta

    @property
    def load(self) -> sympy.Expr | None:
        """The value of the unknown at which W_E = |W_I|; None if the loads do no work."""
        if not self._source.is_driven:
            return None
        bound = self._sliding.bound if self._is_general else self._source.bound
        return self._symbolic(bound, self._symbolic.unit)

    @property
    def value(self) -> float | None:
        """The same with each symbol taken as 1."""
        value = self._source.value
        return None if value is None else self._symbolic.number(value, self._symbolic.unit)

    @property
    def external_work(self) -> sympy.Expr:
        return self._symbolic.amount(self._sliding.external, self._symbolic.moment * self.theta)

    @property
    def internal_work(self) -> sympy.Expr:
        return self._symbolic.amount(self._sliding.internal, self._symbolic.moment * self.theta)

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        sliding = self._sliding
        return tuple(
            described(own, self._names, self._symbolic, moving)
            for own, moving in zip(sliding.mechanism.hinges, sliding.motion.hinges, strict=True)
        )

    def _spot_name(self, spot: Spot) -> str:
        if isinstance(spot.key, int):
            return self._names.node(spot.key)
        return self._names.point(self._sliding.mechanism.motion.inside[spot.key[0]][spot.key[1]])

    @property
    def parts(self) -> tuple[Part, ...]:
        exact = self._symbolic
        return tuple(
            Part(
                tuple(map(self._spot_name, part.spots)),
                exact(part.rotation, self.theta),
                exact.point(part.centre) if part.centre else None,
            )
            for part in rigid_parts(self._sliding.motion)
        )

    @property
    def displacements(self) -> dict[str, Pair]:
        """How far each load point, joint and hinge moves, to the right and up."""
        spots = (spot for part in rigid_parts(self._sliding.motion) for spot in part.spots)
        return {self._spot_name(s): self._symbolic.point(s.shift, self.theta) for s in spots}

    def __repr__(self) -> str:
        return f"<Mechanism {self.name}: {self._symbolic.unknown} = {self.load}>"

    def _repr_html_(self) -> str:
        from symlimit.api.display import mechanism_html

        return mechanism_html(self.name, normalised(self._source), self._names)


def described(hinge: Kink, names: Names, exact: Symbolic, moving: Kink | None = None) -> Hinge:
    """`moving` is the same hinge with its place as a variable."""
    structure, moving = names.structure, moving or hinge
    element = structure.elements[hinge.element]
    return Hinge(
        names.point(hinge),
        (names.node(element.nodes[0]), names.node(element.nodes[1])),
        exact.point(structure.point(hinge.element, moving.t)),
        exact(moving.rotation * hinge.sense, exact.theta),
        "sagging" if hinge.sense > 0 else "hogging",
        exact.amount(element.capacity(hinge.sense).where(moving.t), exact.moment),
    )
