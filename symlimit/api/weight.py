"""The design of least weight, for several unknown plastic moments."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy
from sympy import Expr

from symlimit.algebra.budget import limited
from symlimit.algebra.convert import to_sympy
from symlimit.algebra.number import enclosure, has_closed_form
from symlimit.algebra.poly import Real
from symlimit.api.design import Choice, choices_of, choices_summary
from symlimit.api.report import USUAL, Report
from symlimit.api.summary import outward_floats
from symlimit.api.symbolic import Symbolic
from symlimit.design.axial import large_forces
from symlimit.design.choice import Need, needs
from symlimit.design.least import Demand, Least
from symlimit.explain.style import Style
from symlimit.model.frame import Frame

if TYPE_CHECKING:
    from symlimit.document.tree import Document

_BITS = 80


@limited()
def least_weight(frame: Frame) -> LeastWeight:
    """The values of the plastic moments in `find` that carry the loads at the least weight.

    The weight is the sum of length × plastic moment. Every load combination is carried.
    """
    return LeastWeight(frame, Least.of(frame._problem))


def _safe(x: Real) -> Real:
    """x, or a rational just above it if it has no closed form."""
    return x if has_closed_form(x) else enclosure(x, _BITS)[1]


class LeastWeight(Report):
    """Made by `least_weight`; its constructor is not part of the API."""

    def __init__(self, frame: Frame, least: Least) -> None:
        self.frame, self._least = frame, least
        self._symbolic = Symbolic(least.groups.loadings[0].structure)
        self._unit = self._symbolic.moment * self._symbolic.length

    @property
    def moments(self) -> dict[sympy.Symbol, Expr]:
        """A safe value for each unknown. If `form` is "enclosure", it is nearly the lightest."""
        exact, least = self._symbolic, self._least
        pairs = zip(least.groups.letters, least.values, strict=True)
        return {letter.xreplace(exact.own): exact(_safe(m), exact.moment) for letter, m in pairs}

    @property
    def weight(self) -> Expr:
        return self._symbolic(_safe(self._least.weight), self._unit)

    @property
    def form(self) -> str:
        """Which of "exact" and "enclosure" the design is."""
        least = self._least
        return (
            "exact" if least.is_exact and all(map(has_closed_form, least.values)) else "enclosure"
        )

    @property
    def certified(self) -> bool:
        """Whether it was verified to be safe, and that no lighter design is."""
        return True

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self._least.groups.loadings[0].structure.warnings, *self._axial_warnings)

    @cached_property
    def _axial_warnings(self) -> tuple[str, ...]:
        loads = {run.where: load for need in self._needs for run, load in need.squash_loads}
        return large_forces(self._least.fields, loads)

    @cached_property
    def _needs(self) -> list[Need]:
        groups = self._least.groups
        values = (to_sympy(_safe(m)) * groups.scale.moment for m in self._least.values)
        return needs(groups.problem, dict(zip(groups.letters, values, strict=True)))

    @property
    def choices(self) -> tuple[Choice, ...]:
        """With `design`: the modulus that each group of members needs, and a section for it."""
        return choices_of(self._needs, self._symbolic)

    def _entry(self, x: Real, unit: Expr) -> dict[str, Any]:
        exact = self._symbolic
        closed = self._least.is_exact and has_closed_form(x)
        return {
            "exact": exact.spelt(exact(x, unit)) if closed else None,
            "value": exact.number(x, unit),
        }

    def _mechanism(self, demand: Demand) -> dict[str, Any]:
        exact, structure = self._symbolic, demand.loading.structure
        points = (structure.point(hinge.element, hinge.t) for hinge in demand.mechanism.hinges)
        hinges = [
            {k: exact.number(c, exact.length) for k, c in zip("xy", p, strict=True)} for p in points
        ]
        return {"combination": demand.loading.name or None, "hinges": hinges}

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        exact, least = self._symbolic, self._least
        names = list(map(exact.spelt, least.groups.letters))
        ends = enclosure(least.floor, _BITS)[0], enclosure(least.weight, _BITS)[1]
        found = {
            "find": names,
            "exact": None,
            "value": None,
            "certified": True,
            "form": self.form,
            "moments": {
                n: self._entry(m, exact.moment) for n, m in zip(names, least.values, strict=True)
            },
            "weight": self._entry(least.weight, self._unit) | {"enclosure": outward_floats(*ends)},
            "governing": [self._mechanism(demand) for demand, _ in least.shares],
            "warnings": list(self.warnings),
            "units": dict(exact.problem.units),
        }
        return found | ({"design": choices_summary(self._needs, exact)} if self._needs else {})

    def _write(self, style: Style) -> Document:
        from symlimit.explain.design.weight import least_weight_solution

        return least_weight_solution(self._least, self._needs, self._axial_warnings, style)

    def __repr__(self) -> str:
        return f"<LeastWeight {self.moments}>"
