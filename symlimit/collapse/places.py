"""How a caller says where hinges are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.errors import InputError, place, unknown
from symlimit.model.critical import Hinge
from symlimit.model.geometry import between, same_way
from symlimit.model.parts import Value
from symlimit.model.scale import Numbers
from symlimit.model.structure import Structure
from symlimit.model.values import Reader


@dataclass(frozen=True)
class End:
    """The end, at node `at`, of the member that leads towards node `towards`."""

    at: str
    towards: str


@dataclass(frozen=True)
class Between:
    """A hinge on the straight stretch between two nodes, `distance` from the first.

    Without a distance the hinge is free, and stands where the bound is best.
    """

    first: str
    second: str
    distance: Value = None


def resolved(
    structure: Structure, given: Iterable[str | End | Between]
) -> tuple[list[Hinge], list[Hinge]]:
    """The places that are fixed, and a first guess for each that is free."""
    finder, fixed, free = Finder(structure), list[Hinge](), list[Hinge]()
    for one in given:
        with place(f"hinge {one}"):
            if isinstance(one, Between) and one.distance is None:
                free += _yielding(structure, [finder.middle(one)])
            else:
                fixed += [h for h in _yielding(structure, finder.fixed(one)) if h not in fixed]
    return fixed, free


def _yielding(structure: Structure, places: Iterable[Hinge]) -> list[Hinge]:
    elements = structure.elements
    bending = [h for h in places if h.end is None or not elements[h.element].pinned[h.end]]
    if not bending:
        raise InputError("that is a real pin, where no plastic hinge forms")
    if not (found := [hinge for hinge in bending if elements[hinge.element].strength]):
        raise InputError("the member there is rigid")
    return found


class Finder:
    """Finds named points, and distances from them, among the elements."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.at: dict[str, list[tuple[int, Real]]] = {
            node.name: [(e, fmpq(end)) for e, end in structure.ends[k]]
            for k, node in enumerate(structure.nodes)
        }
        for index, element in enumerate(structure.elements):
            self.at.update((name, [(index, t)]) for name, t in element.marks)

    def point(self, name: object) -> tuple[Real, Real]:
        if str(name) not in self.at:
            raise unknown("node", name, self.at)
        return self.structure.point(*self.at[str(name)][0])

    def fixed(self, given: str | End | Between) -> list[Hinge]:
        if isinstance(given, End):
            index, t, _ = next(self.walk(given.at, given.towards))
            return [Hinge(index, t, ONE)]
        if isinstance(given, Between):
            problem, unit = self.structure.problem, self.structure.scale.length
            distance = Numbers(problem)(Reader(problem.settings)(given.distance), unit)
            return [self.at_distance(given, distance)]
        self.point(given)
        return [Hinge(index, t, ONE) for index, t in self.at[str(given)]]

    def walk(self, first: str, second: str) -> Iterator[tuple[int, Real, Real]]:
        """The stretch as (element, t on entering, t on leaving)."""
        structure, goal = self.structure, self.point(second)
        way, name = between(self.point(first), goal), str(first)
        while True:
            ahead = [
                (index, t, end)
                for index, t in self.at[name]
                for end in (0, 1)
                if same_way(
                    between(structure.point(index, t), structure.point(index, fmpq(end))), way
                )
            ]
            if not ahead:
                raise InputError(f"no straight stretch of members runs from {first} to {second}")
            index, t, end = ahead[0]
            stop = next((u for e, u in self.at[str(second)] if e == index), None)
            yield index, t, fmpq(end) if stop is None else stop
            if stop is not None:
                return
            name = structure.nodes[structure.elements[index].nodes[end]].name

    def middle(self, given: Between) -> Hinge:
        (index, start, stop), *others = self.walk(given.first, given.second)
        if others:
            raise InputError(
                "a free hinge needs a stretch with no joint, support or point load in it"
            )
        return Hinge(index, (start + stop) / 2, ONE)

    def at_distance(self, given: Between, left: Real) -> Hinge:
        for index, start, stop in self.walk(given.first, given.second):
            extent = abs(stop - start) * self.structure.elements[index].length
            if ZERO <= left <= extent:
                return Hinge(index, start + (stop - start) * left / extent, ONE)
            left -= extent
        raise InputError(f"the distance does not lie between {given.first} and {given.second}")
