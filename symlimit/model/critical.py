"""The critical sections: the places where a plastic hinge can form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import is_variable, sign
from symlimit.algebra.poly import HALF, ONE, ZERO, Real
from symlimit.model.parts import ROTATION
from symlimit.model.structure import HOGGING, SAGGING, Amount, Element, Structure

ENDS = ZERO, ONE  # t at each end of an element


@dataclass(frozen=True, slots=True)
class Hinge:
    """A kink in an element. A positive rotation opens it on the walker's right: it sags."""

    element: int
    t: Real
    rotation: Real

    @property
    def end(self) -> int | None:
        """0 or 1 at an end of the element, None inside it."""
        t = self.t
        if type(t) is not fmpq and is_variable(t):
            return None
        return 0 if not t else 1 if t == ONE else None

    @property
    def sense(self) -> int:
        return sign(self.rotation)


@dataclass(frozen=True)
class Section:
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


def _at_node(structure: Structure, node: int) -> Iterator[Section]:
    ends = structure.bending_ends(node)
    if is_joint(structure, node):
        sides = [[(e, ENDS[end], 1)] for e, end in ends]
    elif len(ends) == 2:
        # The moment of a beam is the one that people quote, so a flatter member sets the sign.
        ends.sort(key=lambda pair: not structure.elements[pair[0]].step[0])
        (a, first), (b, second) = ends
        sides = [[(a, ENDS[first], 1), (b, ENDS[second], 1 if first != second else -1)]]
    else:
        sides = []
    for group in sides:
        if any(structure.elements[e].strength for e, _, _ in group):
            yield Section(tuple(group), node)


@lru_cache(maxsize=1)
def _at_nodes(structure: Structure) -> list[tuple[tuple[int, float], Section]]:
    """In order, each after its place. One solution asks for these several times."""
    found = (s for node in range(len(structure.nodes)) for s in _at_node(structure, node))
    return sorted(map(_placed, found), key=itemgetter(0))


def _placed(section: Section) -> tuple[tuple[int, float], Section]:
    return min([(e, float(t)) for e, t, _ in section.sides]), section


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
        found = []
        for index in range(len(structure.elements)):
            given = (places or {}).get(index)
            if given or (given is None and index in structure.curved):
                given, guesses = given or [], _first_guesses(structure, index, p)
                guesses.sort(key=lambda t: min((abs(float(t - g)) for g in given), default=0))
                found += [Section(((index, t, 1),)) for t in given + guesses[len(given) :]]
        placed = sorted([*_at_nodes(structure), *map(_placed, found)], key=itemgetter(0))
        self.all = [section for _, section in placed]
        self._ends: dict[tuple[int, int], tuple[int, int]] = {}
        self._inside: dict[int, list[int]] = defaultdict(list)
        for number, section in enumerate(self.all):
            for element, t, side in section.sides:
                if section.node is None:
                    self._inside[element].append(number)
                else:
                    self._ends[element, 1 if t else 0] = number, side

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
            if found := self.find(hinge):
                number, turn = found[0], hinge.rotation if found[1] > 0 else -hinge.rotation
                total[number] = total[number] + turn if number in total else turn
        return {number: total[number] for number in sorted(total) if total[number]}

    def hinge(self, number: int, rotation: Real) -> Hinge:
        """The hinge that turns this section so: in the member that is weaker in that sense."""
        elements = self.structure.elements
        choices = [
            Hinge(e, t, rotation if side > 0 else -rotation)
            for e, t, side in self.all[number].sides
            if elements[e].strength
        ]
        if len(choices) == 1 or _equally_strong(*(elements[h.element] for h in choices)):
            return choices[0]
        return min(choices, key=lambda hinge: plastic_moment(self.structure, hinge).at(self.p))

    def hinges(self, rotations: Mapping[int, Real]) -> tuple[Hinge, ...]:
        return tuple(self.hinge(k, rotations[k]) for k in sorted(rotations) if rotations[k])


def _equally_strong(first: Element, second: Element) -> bool:
    """A quick test for the usual case: one constant strength, in both members and both senses."""
    own = first.capacity(SAGGING)
    others = first.capacity(HOGGING), second.capacity(SAGGING), second.capacity(HOGGING)
    return own.degree < 1 and all(other is own for other in others)


def plastic_moment(structure: Structure, hinge: Hinge) -> Amount:
    return structure.elements[hinge.element].capacity(hinge.sense).where(hinge.t)


def places_of(hinges: Iterable[Hinge]) -> dict[int, list[Real]]:
    """Where the hinges inside elements stand."""
    places: dict[int, list[Real]] = defaultdict(list)
    for hinge in hinges:
        if hinge.end is None and hinge.t not in places[hinge.element]:
            places[hinge.element].append(hinge.t)
    return dict(places)
