"""The critical sections: the places where a plastic hinge can form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import is_variable, sign
from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.model.parts import ROTATION
from symlimit.model.structure import Amount, Element, Structure

ENDS = ZERO, ONE  # t at each end of an element


class Hinge(NamedTuple):
    """A kink in an element. A positive rotation opens it on the walker's right: it sags."""

    element: int
    t: Real
    rotation: Real

    @property
    def end(self) -> int | None:
        """0 or 1 at an end of the element, None inside it."""
        t = self.t
        if t is ZERO or t is ONE:  # nearly always, and quicker than comparing
            return 0 if t is ZERO else 1
        if type(t) is not fmpq and is_variable(t):
            return None
        return 0 if not t else 1 if t == ONE else None

    @property
    def sense(self) -> int:
        return sign(self.rotation)

    def turned(self, rotation: Real) -> Hinge:
        """The hinge at this place with another rotation."""
        return Hinge(self.element, self.t, rotation)


class Section(NamedTuple):
    """One bending moment: at a member end, across a joint of two members, or inside an element.

    Each side is (element, t, sign), where the sign turns this section's sagging into its own.
    """

    sides: tuple[tuple[int, Real, int], ...]
    node: int | None = None

    @property
    def element(self) -> int:
        return self.sides[0][0]

    @property
    def t(self) -> Real:
        return self.sides[0][1]


def is_joint(structure: Structure, node: int) -> bool:
    """Whether each member end at this node has a moment of its own."""
    return (
        len(structure.bending_ends(node)) > 2
        or structure.nodes[node].holds.rotation
        or (node, ROTATION) in structure.forces
    )


def _at_node(structure: Structure, node: int) -> list[Section]:
    ends, elements = structure.bending_ends(node), structure.elements
    if len(ends) > 2 or is_joint(structure, node):
        return [Section(((e, ENDS[end], 1),), node) for e, end in ends if elements[e].strength]
    if len(ends) < 2:
        return []
    # The moment of a beam is the one that people quote, so a flatter member sets the sign.
    (a, first), (b, second) = sorted(ends, key=lambda pair: not elements[pair[0]].step[0])
    sides = (a, ENDS[first], 1), (b, ENDS[second], 1 if first != second else -1)
    return [Section(sides, node)] if elements[a].strength or elements[b].strength else []


class _Numbering:
    """Sections in the order of a walk, with the number of each by its place."""

    def __init__(self, sections: Iterable[Section]) -> None:
        self.all = sorted(sections, key=_place)
        self.ends: dict[tuple[int, int], tuple[int, int]] = {}
        self.inside: dict[int, list[int]] = defaultdict(list)
        for number, section in enumerate(self.all):
            for element, t, side in section.sides:
                if section.node is None:
                    self.inside[element].append(number)
                else:
                    self.ends[element, 1 if t else 0] = number, side


def _place(section: Section) -> tuple[int, float]:
    first, last = section.sides[0], section.sides[-1]
    element, t, _ = first if first[0] <= last[0] else last
    return element, float(t)


@lru_cache(maxsize=1)
def _at_nodes(structure: Structure) -> _Numbering:
    """One solution asks for these several times."""
    return _Numbering(s for node in range(len(structure.nodes)) for s in _at_node(structure, node))


def _first_guesses(structure: Structure, index: int, p: Real) -> list[Real]:
    """Midspan, or one place on each side where the load changes direction along the element."""
    load = structure.across(index).at(p)
    reverses = sign(poly.value(load, ZERO)) * sign(poly.value(load, ONE)) < 0
    return [fmpq(1, 4), fmpq(3, 4)] if reverses else [HALF]


class Sections:
    """The critical sections of a structure, in the order of a walk along its members.

    `p` decides which of two members is the weaker in design. Free hinges stand at `places`,
    given by element, and elsewhere at a first guess. An element with an empty list has none.
    """

    def __init__(
        self, structure: Structure, p: Real, places: Mapping[int, list[Real]] | None = None
    ) -> None:
        self.structure, self.p = structure, p
        found, places = [], places or {}
        for index in sorted(structure.curved.union(places)):
            if (given := places.get(index)) or given is None:
                given, guesses = given or [], _first_guesses(structure, index, p)
                guesses.sort(key=lambda t: min((abs(float(t - g)) for g in given), default=0))
                found += [Section(((index, t, 1),)) for t in given + guesses[len(given) :]]
        numbering = _Numbering(_at_nodes(structure).all + found) if found else _at_nodes(structure)
        self.all, self._ends, self._inside = numbering.all, numbering.ends, numbering.inside

    def __len__(self) -> int:
        return len(self.all)

    def inside(self, element: int) -> list[int]:
        return self._inside.get(element, [])

    def find(self, hinge: Hinge) -> tuple[int, int] | None:
        """The section that a hinge belongs to (the nearest, inside an element), and the sign."""
        if (end := hinge.end) is not None:
            return self._ends.get((hinge.element, end))
        inside = self.inside(hinge.element)
        if not inside:
            return None
        return min(inside, key=lambda k: abs(float(self.all[k].t) - float(hinge.t))), 1

    def rotations(self, hinges: Iterable[Hinge]) -> dict[int, Real]:
        """Rotations by section. A kink where no moment acts is no plastic hinge, and is dropped."""
        total: dict[int, Real] = {}
        for hinge in hinges:
            element, t, turn = hinge
            at_end = t is ZERO or t is ONE
            if found := self._ends.get((element, t is ONE)) if at_end else self.find(hinge):
                number, side = found
                turn = turn if side > 0 else -turn
                total[number] = total[number] + turn if number in total else turn
        return {number: total[number] for number in sorted(total) if total[number]}

    def hinge(self, number: int, rotation: Real) -> Hinge:
        """The hinge that turns this section so: in the member that is weaker in that sense."""
        elements, sides = self.structure.elements, self.all[number].sides
        e, t, _ = sides[0]  # whose sign is the section's own
        if len(sides) == 1 or _equally_strong(elements[e], elements[sides[1][0]]):
            return Hinge(e, t, rotation)
        choices = [
            Hinge(e, t, rotation if side > 0 else -rotation)
            for e, t, side in sides
            if elements[e].strength
        ]
        if len(choices) == 1:
            return choices[0]
        return min(choices, key=lambda hinge: plastic_moment(self.structure, hinge).at(self.p))

    def hinges(self, rotations: Mapping[int, Real]) -> tuple[Hinge, ...]:
        return tuple([self.hinge(k, rotations[k]) for k in sorted(rotations) if rotations[k]])


def _equally_strong(first: Element, second: Element) -> bool:
    """A quick test for the usual case: one constant strength, in both members and both senses."""
    if not (first.uniform and first.strength and second.uniform and second.strength):
        return False
    return first.strength[0] is second.strength[0]


def plastic_moment(structure: Structure, hinge: Hinge) -> Amount:
    element = structure.elements[hinge.element]
    return element.uniform or element.capacity(hinge.sense).where(hinge.t)


def places_of(hinges: Iterable[Hinge]) -> dict[int, list[Real]]:
    """Where the hinges inside elements stand."""
    places: dict[int, list[Real]] = defaultdict(list)
    for hinge in hinges:
        if hinge.end is None and hinge.t not in places[hinge.element]:
            places[hinge.element].append(hinge.t)
    return dict(places)
