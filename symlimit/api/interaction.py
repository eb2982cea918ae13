"""The safe region of two independent loads."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from symlimit.algebra.convert import quotient
from symlimit.algebra.homogeneous import equated, sum_as_sympy
from symlimit.algebra.number import has_closed_form
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.api.mechanism import Mechanism, Pair
from symlimit.api.report import USUAL, Report
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.study import Study
from symlimit.explain.style import Style
from symlimit.model.frame import Frame
from symlimit.model.values import name_of
from symlimit.regimes import interaction as plane

if TYPE_CHECKING:
    from symlimit.document.tree import Document


@dataclass(frozen=True)
class Side:
    """One side of a safe region."""

    equation: sympy.Eq | None  # None for a curve that has no short one
    curved: bool
    mechanism: Mechanism
    ends: tuple[Pair | None, Pair | None]  # clockwise; None where it runs on without end


def interaction(
    frame: Frame,
    first: str | sympy.Symbol,
    second: str | sympy.Symbol,
    *,
    all_quadrants: bool = False,
) -> Interaction:
    """The values of two load symbols that the frame carries together. Other loads stay constant."""
    region = plane.Region.of(frame._problem, name_of(first), name_of(second), all_quadrants)
    return Interaction(region)


class Interaction(Report):
    """Made by `interaction`."""

    def __init__(self, region: plane.Region) -> None:
        self._region, ratio = region, region.ratio
        self._structure = region.sides[0].arcs[0].regime.cell.collapse.structure
        self._symbolic = exact = Symbolic(self._structure)
        second = symbol(region.problem.find)
        self.loads = ratio.symbol.xreplace(exact.own), exact.unknown
        per = quotient(ratio.unit, second).xreplace(exact.own)
        self._units = quotient(exact.unit, per, -1), exact.unit

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._structure.warnings

    def _point(self, corner: tuple[Real, Real]) -> Pair:
        first, second = map(self._symbolic, corner, self._units)
        return first, second

    @property
    def corners(self) -> tuple[Pair, ...]:
        """Clockwise, with the first load across the page."""
        return tuple(map(self._point, self._region.corners))

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        return tuple(map(self._side, self._region.sides))

    def _side(self, side: plane.Side) -> Side:
        equation, exact = None, self._symbolic
        if side.equation is not None:
            left, right = equated(side.equation)
            sums = (sum_as_sympy(terms).xreplace(exact.own) for terms in (left, right))
            equation = sympy.Eq(*sums, evaluate=False)
        study = Study(side.arcs[0].regime.cell.collapse)
        name = study.title(study.governing)
        start, end = (corner and self._point(corner) for corner in side.ends)
        mechanism = Mechanism(name, study.collapse.mechanism, study.names, exact)
        return Side(equation, side.is_curved, mechanism, (start, end))

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        exact = self._symbolic

        def corner(point: plane.Corner) -> dict[str, Any] | None:
            if point is None:
                return None
            pairs = list(zip(point, self._units, strict=True))
            return {
                "exact": [
                    exact.spelt(exact(*pair)) if has_closed_form(pair[0]) else None
                    for pair in pairs
                ],
                "value": [exact.number(*pair) for pair in pairs],
            }

        def equation(side: Side) -> str | None:
            return (
                None if side.equation is None else " = ".join(map(exact.spelt, side.equation.args))
            )

        return {
            "loads": list(map(exact.spelt, self.loads)),
            "certified": True,
            "corners": list(map(corner, self._region.corners)),
            "sides": [
                {
                    "equation": equation(side),
                    "curved": side.curved,
                    "mechanism": side.mechanism.name,
                    "from": corner(own.ends[0]),
                    "to": corner(own.ends[1]),
                }
                for side, own in zip(self.sides, self._region.sides, strict=True)
            ],
            "warnings": list(self.warnings),
        }

    def _write(self, style: Style) -> Document:
        from symlimit.explain.regimes.interaction import interaction_solution

        return interaction_solution(self._region, style)

    def __repr__(self) -> str:
        return f"<Interaction of {self.loads[0]} and {self.loads[1]}: {len(self.sides)} sides>"
