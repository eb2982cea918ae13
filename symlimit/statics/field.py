"""A moment field in equilibrium with the loads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.number import sign
from symlimit.algebra.poly import MINUS_ONE, ONE, ZERO, Poly, Real
from symlimit.algebra.roots import touching_points, turning_points
from symlimit.algebra.sparse import Elimination, Vector, dot, generic
from symlimit.algebra.triangular import Triangular
from symlimit.model.critical import Hinge, Section, Sections, plastic_moment
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.optimise.program import Form
from symlimit.statics.equilibrium import Equilibrium


@dataclass(frozen=True, eq=False)
class Field:
    equilibrium: Equilibrium
    x: Vector

    @property
    def p(self) -> Real:
        return self.x.get(self.equilibrium.unknown, ZERO)

    def moment(self, index: int) -> Poly:
        return self.equilibrium.moment(index).under(self.x)

    def at(self, section: Section) -> Real:
        element, t, _ = section.sides[0]
        if section.node is None:
            return poly.value(self.moment(element), t)
        return self.x.get(3 * element + bool(t), ZERO)

    def reaction(self, node: int, axis: int) -> Real:
        return dot(self.equilibrium.reactions.get((node, axis), {}), self.x)

    def yielding(self, sections: Sections, tolerance: float = 0) -> Iterator[Hinge]:
        """A hinge of unit rotation wherever the moment is plastic, to within `tolerance`."""
        structure, p = self.equilibrium.structure, self.p
        for number, section in enumerate(sections.all):
            if section.node is not None and (moment := self.at(section)):
                hinge = sections.hinge(number, ONE if sign(moment) > 0 else MINUS_ONE)
                capacity = plastic_moment(structure, hinge).at(p)
                if _reached(capacity - abs(moment), capacity, tolerance):
                    yield hinge
        for index in sorted(structure.curved):
            for sense in (SAGGING, HOGGING):
                yield from (
                    Hinge(index, t, fmpq(sense)) for t in self._peaks(index, sense, tolerance)
                )

    def _peaks(self, index: int, sense: int, tolerance: float) -> list[Real]:
        reserve = self.equilibrium.reserve(index, sense).under(self.x)
        if not tolerance:
            return touching_points(reserve)
        capacity = self.equilibrium.structure.elements[index].capacity(sense).at(self.p)
        return [
            t
            for t in turning_points(reserve)
            if _reached(poly.value(reserve, t), poly.value(capacity, t), tolerance)
        ]


def _reached(reserve: Real, capacity: Real, tolerance: float) -> bool:
    return float(reserve) <= tolerance * float(capacity) if tolerance else not reserve


class Openness:
    """What equilibrium leaves open, once the load and the moments at the hinges are known."""

    def __init__(
        self, equilibrium: Equilibrium, hinges: Iterable[Hinge], stress: Vector | None = None
    ) -> None:
        """`stress` is a self-stress that is non-zero wherever any is, if the caller has one."""
        known = {equilibrium.unknown}
        for hinge in hinges:  # at a free hinge the shear is known too, and so both end moments
            known.update(3 * hinge.element + end for end in (0, 1) if hinge.end in (None, end))
        self._rows = equilibrium.equations
        self._columns = [i for i in range(equilibrium.size) if i not in known]
        if stress is None:
            system = Triangular(self._rows, self._columns)
            stress = system.solve(given=dict(zip(system.free, generic(), strict=False)))
        self._stress = stress or {}

    def is_open(self, form: Form) -> bool:
        return bool(dot(form, self._stress))

    def is_open_at(self, section: Section) -> bool:
        first = 3 * section.element
        ends = (0, 1) if section.node is None else (int(section.t),)
        return any(first + end in self._stress for end in ends)

    @property
    def variables(self) -> set[int]:
        return set(self._stress)

    @property
    def is_partial(self) -> bool:
        return any(i % 3 < 2 for i in self._stress)

    def redundants(self, preferred: Iterable[int]) -> list[int]:
        """Variables that can be chosen at will and fix the rest: from `preferred`, if possible."""
        rank = {i: -k for k, i in enumerate(preferred)}
        lowest = -len(rank)
        columns = set(self._columns)
        rows = [{i: a for i, a in row.items() if i in columns} for row in self._rows]
        return Elimination(rows, self._columns, lambda i: rank.get(i, lowest - (i % 3 == 2))).free
