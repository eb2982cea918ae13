"""Solutions that go beyond one collapse: under several combinations, or on to a size."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy
from flint import fmpq
from sympy import Expr

from symlimit.algebra.convert import to_sympy
from symlimit.api.report import USUAL
from symlimit.api.solution import Solution
from symlimit.api.summary import outward_floats
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.analysis import Collapse
from symlimit.design.cases import Cases, collapse_of
from symlimit.design.choice import Need, at_one, mass
from symlimit.design.sizing import Sizing
from symlimit.explain.style import Style
from symlimit.model.frame import Frame

if TYPE_CHECKING:
    from symlimit.document.tree import Document


class Choice(NamedTuple):
    """What some members need, and the lightest rolled section that has it."""

    members: tuple[tuple[str, ...], ...]  # the nodes of each
    M_p: Expr
    W_pl: Expr
    section: str | None  # None if none was sought, or none is strong enough


def choices_of(needs: list[Need], exact: Symbolic) -> tuple[Choice, ...]:
    return tuple(
        Choice(
            tuple(run.nodes for run in need.runs),
            need.moment.xreplace(exact.own),
            need.modulus.xreplace(exact.own),
            need.section.given.rolled if need.section else None,
        )
        for need in needs
    )


def choices_summary(needs: list[Need], exact: Symbolic) -> list[dict[str, Any]]:
    def section(need: Need) -> dict[str, Any] | None:
        if (found := need.section) is None:
            return None
        return {
            "name": found.given.rolled,
            "W_pl": float(found.plastic_modulus),
            "M_p": float(found.plastic_moment),
            "kg_per_m": float(mass(found, exact.problem.units)),
        }

    return [
        {
            "members": [list(run.nodes) for run in need.runs],
            "M_p": at_one(need.moment),
            "W_pl": at_one(need.modulus),
            "section": section(need),
        }
        for need in needs
    ]


def solve_in_stages(frame: Frame) -> Solution:
    sizing = Sizing.of(frame._problem) if frame._problem.finds_size else None
    problem = sizing.problem if sizing else frame._problem
    cases = Cases.of(problem) if problem.combinations else None
    collapse = cases.governing if cases else collapse_of(problem)
    return Sized(frame, collapse, cases, sizing) if sizing else Solution(frame, collapse, cases)


class Sized(Solution):
    """The answer is a dimension. Mechanisms and cases are in terms of its plastic moment."""

    def __init__(self, frame: Frame, collapse: Collapse, cases: Cases | None, sizing: Sizing):
        super().__init__(frame, collapse, cases)
        self._sizing = sizing
        self._size = self._size_for(self._answer.number)

    def _size_for(self, p: Any) -> Expr:
        return self._sizing.size(p, self._collapse.structure.scale.unknown)

    def _squash_loads(self) -> dict[str, Expr]:
        letter, runs = self._sizing.letter, self._sizing.problem.runs
        loads = {run.where: run.squash_load for run in runs if run.squash_load}
        return {k: x.xreplace({letter: self._size}) for k, x in loads.items() if x.has(letter)}

    @property
    def find(self) -> sympy.Symbol:
        return self._sizing.letter.xreplace(self._symbolic.own)

    @cached_property
    def exact(self) -> Expr | None:
        is_exact = self._collapse.proof.is_exact and not self._size.has(sympy.Float)
        return self._size.xreplace(self._symbolic.own) if is_exact else None

    @property
    def form(self) -> str:
        if self.exact is None:
            return "enclosure"
        return "root" if self.exact.has(sympy.CRootOf) else "exact"

    @property
    def value(self) -> float | None:
        return self._symbolic.number(fmpq(1), self._size)

    @cached_property
    def _ends(self) -> tuple[Expr, Expr, Expr]:
        """Rationals on either side of the multiplier, and the symbols that it multiplies."""
        unit = self._size.as_independent(*self._size.free_symbols, as_Add=False)[1]
        unit = unit if self._size.free_symbols else sympy.S.One
        low, high = (self._size_for(end) / unit for end in self._answer.enclosure)
        margin = sympy.Rational(1, 10**24)  # far wider than the error of 30 digits
        low, high = (sympy.Rational(str(end.evalf(30))) for end in (low, high))
        return low * (1 - margin), high * (1 + margin), unit

    @property
    def enclosure(self) -> tuple[Expr, Expr]:
        low, high, unit = self._ends
        return low * unit.xreplace(self._symbolic.own), high * unit.xreplace(self._symbolic.own)

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        found, spelt = super().as_dict(style), self._symbolic.spelt
        low, high, unit = self._ends
        return found | {
            "find": spelt(self.find),
            "exact": spelt(self.exact) if self.form == "exact" else None,
            "value": self.value,
            "form": self.form,
            "scale": spelt(unit),
            "polynomial": None,
            "enclosure": outward_floats(*(fmpq(end.p, end.q) for end in (low, high))),
            "plastic_moment": {key: found[key] for key in ("exact", "value")},
        }

    def _write(self, style: Style) -> Document:
        from symlimit.explain.design.choice import required_size
        from symlimit.explain.solution import worked_solution

        moment = to_sympy(self._answer.number) * self._collapse.structure.scale.unknown
        step = partial(
            required_size,
            sizing=self._sizing,
            moment=moment,
            size=self._size,
            warnings=self._design_warnings,
        )
        return worked_solution(self._study, self._answer, style, self._cases, ("The size", step))
