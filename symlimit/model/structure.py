"""The frame in exact, dimensionless numbers: what every analysis works on.

The unknown is p. Loads and strengths are each a fixed part plus p times a growing part, so one
set of equations serves both for a collapse load and for design.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from symlimit.algebra import poly
from symlimit.algebra.poly import ZERO, Poly, Real
from symlimit.model import geometry
from symlimit.model.geometry import Point
from symlimit.model.parts import DIRECTIONS, SUPPORTS, Holds
from symlimit.model.problem import Applied, Problem, Run

if TYPE_CHECKING:
    from symlimit.model.scale import Ratio, Scale

SAGGING, HOGGING = 1, -1


class Amount(NamedTuple):
    """fixed + p·growing."""

    fixed: Real = ZERO
    growing: Real = ZERO

    def at(self, p: Real) -> Real:
        return self.fixed + self.growing * p if self.growing else self.fixed

    def plus(self, other: Amount) -> Amount:
        return Amount(self.fixed + other.fixed, self.growing + other.growing)

    def times(self, factor: Real) -> Amount:
        return Amount(self.fixed * factor, self.growing * factor)

    @property
    def is_zero(self) -> bool:
        return not self.fixed and not self.growing


class Profile(NamedTuple):
    """An amount that varies with t, which runs from 0 to 1 along an element."""

    fixed: Poly = ()
    growing: Poly = ()

    def at(self, p: Real) -> Poly:
        return poly.add(self.fixed, poly.scale(self.growing, p)) if self.growing else self.fixed

    def where(self, t: Real) -> Amount:
        fixed, growing = self
        if len(fixed) == 1 and not growing:
            return Amount(fixed[0])
        return Amount(poly.value(fixed, t), poly.value(growing, t) if growing else ZERO)

    def plus(self, other: Profile) -> Profile:
        return Profile(*map(poly.add, self, other))

    def times(self, factor: Real) -> Profile:
        return Profile(*(poly.scale(part, factor) for part in self))

    @property
    def degree(self) -> int:
        return (max(len(self.fixed), len(self.growing)) if self.growing else len(self.fixed)) - 1


class Node(NamedTuple):
    name: str
    point: Point
    support: str | None = None

    @property
    def holds(self) -> Holds:
        return SUPPORTS[self.support] if self.support else _FREE


_FREE = Holds()


@dataclass(frozen=True)
class Element:
    """A straight piece of a member, with no joint, support or point load inside it."""

    nodes: tuple[int, int]
    step: Point  # from its first node to its second
    pinned: tuple[bool, bool]
    strength: tuple[Profile, Profile] | None  # sagging and hogging; None if rigid
    marks: tuple[tuple[str, Real], ...] = ()  # named nodes that it passes through, with their t
    run: Run | None = field(default=None, compare=False)  # that it starts in
    start: Real = field(default=ZERO, compare=False)  # its s there, if anything depends on s
    square: Real = field(init=False, compare=False)  # of the length
    lever: Point = field(init=False, compare=False)  # the end force that balances a unit couple
    # The plastic moment, in the usual case that it is one all along and in both senses.
    uniform: Amount | None = field(init=False, compare=False)

    def __post_init__(self) -> None:
        dx, dy = self.step
        square = dx * dx + dy * dy if dx and dy else dx * dx if dx else dy * dy
        lever = dy and dy / square, dx and -dx / square
        own, other = self.strength or (None, None)
        uniform = own.where(ZERO) if own and own is other and own.degree < 1 else None
        self.__dict__.update(square=square, lever=lever, uniform=uniform)

    @cached_property
    def length(self) -> Real:
        return geometry.length(self.step)

    def capacity(self, sense: int) -> Profile:
        assert self.strength is not None
        return self.strength[sense < 0]


class NodalLoad(NamedTuple):
    node: int
    direction: str
    size: Amount
    source: Applied | None = None

    @property
    def axis(self) -> int:
        return DIRECTIONS[self.direction][0]

    @property
    def signed(self) -> Amount:
        fixed, growing = self.size
        return self.size if DIRECTIONS[self.direction][1] > 0 else Amount(-fixed, -growing)


@dataclass(frozen=True)
class Strip:
    """The part of a line load that lies on one element."""

    element: int
    intensity: Profile
    force: Point  # the resultant of a unit intensity


@dataclass(frozen=True)
class SpanLoad:
    direction: str
    projected: bool
    ends: tuple[int, int]
    sizes: tuple[Amount, Amount]
    strips: tuple[Strip, ...]
    source: Applied | None = None


@dataclass(frozen=True, eq=False)
class Structure:
    problem: Problem
    scale: Scale
    design: bool  # the unknown is a plastic moment
    nodes: tuple[Node, ...]
    elements: tuple[Element, ...]
    nodal_loads: tuple[NodalLoad, ...]
    span_loads: tuple[SpanLoad, ...]
    warnings: tuple[str, ...] = ()
    ratios: Mapping[Ratio, Real] = field(default_factory=dict)  # that were open, with their values

    @property
    def sense(self) -> int:
        """1 if a larger p is nearer collapse, -1 if a smaller one is."""
        return -1 if self.design else 1

    @cached_property
    def ends(self) -> list[list[tuple[int, int]]]:
        """For each node, the (element, end) pairs that meet there."""
        ends: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for index, element in enumerate(self.elements):
            for end, node in enumerate(element.nodes):
                ends[node].append((index, end))
        return ends

    def bending_ends(self, node: int) -> list[tuple[int, int]]:
        if node not in self._with_pins:
            return self.ends[node]
        return [(e, end) for e, end in self.ends[node] if not self.elements[e].pinned[end]]

    @cached_property
    def _with_pins(self) -> frozenset[int]:
        return frozenset(n for one in self.elements if True in one.pinned for n in one.nodes)

    @cached_property
    def curved(self) -> frozenset[int]:
        """The elements whose worst section can lie inside them."""
        return frozenset(
            index
            for index, element in enumerate(self.elements)
            if element.strength
            if (index in self.spread and any(self.across(index)))
            or (not element.uniform and any(p.degree > 1 for p in element.strength))
        )

    @cached_property
    def forces(self) -> dict[tuple[int, int], Amount]:
        """The total point load by (node, axis)."""
        forces: dict[tuple[int, int], Amount] = {}
        for load in self.nodal_loads:
            key = load.node, load.axis
            forces[key] = forces[key].plus(load.signed) if key in forces else load.signed
        return {key: force for key, force in forces.items() if not force.is_zero}

    @cached_property
    def spread(self) -> dict[int, tuple[Profile, Profile]]:
        """For each loaded element, the x and y force per unit of t."""
        spread: dict[int, tuple[Profile, Profile]] = {}
        for strip in (strip for load in self.span_loads for strip in load.strips):
            x, y = spread.get(strip.element, (Profile(), Profile()))
            more_x, more_y = (strip.intensity.times(part) for part in strip.force)
            spread[strip.element] = x.plus(more_x), y.plus(more_y)
        return spread

    @cached_property
    def free_moments(self) -> dict[int, Profile]:
        """Those that `loading.free_moment` has worked out so far."""
        return {}

    def across(self, index: int) -> Profile:
        """The line load towards the walker's left, times the square of the length: M''(t)."""
        x, y = self.spread.get(index, (Profile(), Profile()))
        dx, dy = self.elements[index].step
        return y.times(dx).plus(x.times(-dy))

    def point(self, index: int, t: Real) -> Point:
        element = self.elements[index]
        return geometry.along(self.nodes[element.nodes[0]].point, element.step, t)

    @property
    def has_dead_load(self) -> bool:
        sizes = (*self.forces.values(), *(s for load in self.span_loads for s in load.sizes))
        return any(size.fixed for size in sizes)

    def dead_load_alone(self) -> Structure:
        """The same frame, with p as a factor on the dead load and nothing else."""

        def strip(old: Strip) -> Strip:
            return replace(old, intensity=Profile((), old.intensity.fixed))

        def span(old: SpanLoad) -> SpanLoad:
            first, last = (Amount(ZERO, size.fixed) for size in old.sizes)
            return replace(old, sizes=(first, last), strips=tuple(map(strip, old.strips)))

        nodal = (load._replace(size=Amount(ZERO, load.size.fixed)) for load in self.nodal_loads)
        return replace(self, nodal_loads=tuple(nodal), span_loads=tuple(map(span, self.span_loads)))
