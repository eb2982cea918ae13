"""The statical method: a collapse field as free moments plus those of chosen redundants."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import ONE, ZERO, Real
from symlimit.algebra.sparse import Elimination, Vector, combine, dot
from symlimit.collapse.choice import supports_first
from symlimit.collapse.study import Study
from symlimit.kinematics.mechanism import Mechanism
from symlimit.model.critical import Section
from symlimit.model.structure import Amount
from symlimit.optimise.program import CONSTANT
from symlimit.statics.equilibrium import Equilibrium
from symlimit.statics.field import Field


@dataclass(frozen=True)
class Released:
    """The frame with pins at its redundants."""

    equilibrium: Equilibrium
    fixed: Vector  # its moments under the loads that stay
    growing: Vector  # and under p = 1
    units: dict[int, Vector]  # by section: its moments under a unit redundant there

    def free(self, element: int, t: Real) -> Amount:
        form = self.equilibrium.moment(element).at(t)
        return Amount(dot(form, self.fixed), dot(form, self.growing))

    def reactant(self, element: int, t: Real) -> dict[int, Real]:
        form = self.equilibrium.moment(element).at(t)
        return {k: share for k, unit in self.units.items() if (share := dot(form, unit))}

    def free_field(self, p: Real) -> Field:
        return Field(self.equilibrium, combine((ONE, self.fixed), (p, self.growing)))

    def reactant_field(self, values: dict[int, Real]) -> Field:
        return Field(self.equilibrium, combine(*((values[k], u) for k, u in self.units.items())))


def _variable(section: Section) -> int:
    return 3 * section.element + int(section.t)


def release(study: Study, preferred: Collection[int] = ()) -> Released:
    """Redundants are taken at the `preferred` sections where they can be.

    By default those are the hinges, since their moments are known.
    """
    collapse, sections = study.collapse, study.sections
    equilibrium = collapse.field.equilibrium
    numbers = {_variable(s): k for k, s in enumerate(sections.all) if s.node is not None}
    preferred = preferred or sections.rotations(collapse.mechanism.hinges)
    order = [i for i in supports_first(collapse.structure) if i in numbers]
    order.sort(key=lambda i: numbers[i] not in preferred)
    stages = {i: len(order) - place for place, i in enumerate(order)}
    system = Elimination(
        equilibrium.equations, range(equilibrium.unknown), lambda i: stages.get(i, 0)
    )
    units = {numbers[i]: system.direction(i) for i in sorted(system.free) if i in numbers}
    fixed, growing = system.direction(CONSTANT), system.direction(equilibrium.unknown)
    return Released(equilibrium, fixed, growing, dict(sorted(units.items())))


def field_of(mechanism: Mechanism, like: Field) -> Field | None:
    """The moments at a mechanism's own bound. Those that it leaves open are as in `like`."""
    equilibrium, p = like.equilibrium, mechanism.bound
    plastic = [equilibrium.reserve(h.element, h.sense).at(h.t) for h in mechanism.hinges]
    system = Elimination(
        [*equilibrium.equations, *plastic], range(equilibrium.unknown), lambda i: i % 3 < 2
    )
    given = {i: approximate(like.x.get(i, ZERO), 40) for i in system.free}
    x = system.solve(given={**given, CONSTANT: ONE, equilibrium.unknown: p})
    return None if x is None else Field(equilibrium, x)
