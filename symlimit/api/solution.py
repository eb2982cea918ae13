"""The result of `solve`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

import sympy

from symlimit.algebra.convert import to_sympy
from symlimit.algebra.parse import symbol
from symlimit.algebra.poly import Real
from symlimit.api.mechanism import Hinge, Mechanism, described
from symlimit.api.report import USUAL, Report
from symlimit.api.summary import summary
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.answer import Answer
from symlimit.collapse.listing import Listing
from symlimit.collapse.study import Study
from symlimit.design.axial import axial_warnings, large_forces
from symlimit.explain.style import Style
from symlimit.kinematics import mechanism as kinematics
from symlimit.kinematics.combination import Combination
from symlimit.model.frame import Frame

if TYPE_CHECKING:
    from symlimit.api.design import Choice
    from symlimit.api.regimes import Regime
    from symlimit.api.section import SectionProperties
    from symlimit.design.cases import Cases
    from symlimit.design.choice import Need
    from symlimit.document.tree import Document


class Reaction(NamedTuple):
    """Each is None where statics leaves it open."""

    right: sympy.Expr | None
    up: sympy.Expr | None
    anticlockwise: sympy.Expr | None


class Solution(Report):
    """Made by `solve`; its constructor is not part of the API."""

    _cases: Cases | None = None

    def __init__(self, frame: Frame, collapse: Collapse, cases: Cases | None = None) -> None:
        self.frame, self._cases = frame, cases
        self._collapse, self._study, self._answer = collapse, Study(collapse), Answer(collapse)
        self._symbolic = Symbolic(collapse.structure)

    @property
    def find(self) -> sympy.Symbol:
        return self._symbolic.unknown

    @cached_property
    def exact(self) -> sympy.Expr | None:
        """The answer: in closed form, or with a `CRootOf`. None if it is only enclosed."""
        answer = self._answer
        number = to_sympy(answer.number) if answer.form == "root" else answer.closed
        return None if number is None else self._symbolic.scaled(number, self._symbolic.unit)

    @property
    def form(self) -> str:
        """Which of "exact", "root" and "enclosure" the answer is."""
        return self._answer.form

    @property
    def value(self) -> float | None:
        """With each symbol taken as 1; None if that is outside a symbol's bounds."""
        return self._symbolic.number(self._collapse.p, self._symbolic.unit)

    @property
    def enclosure(self) -> tuple[sympy.Expr, sympy.Expr]:
        """Proved bounds on the answer, with rational multipliers."""
        low, high = (self._symbolic(end, self._symbolic.unit) for end in self._answer.enclosure)
        return low, high

    @property
    def certified(self) -> bool:
        """Whether both bounds were verified. `solve` returns no answer for which they were not."""
        return True

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """Where each mechanism governs; empty unless a ratio of symbols is left open."""
        return ()

    @property
    def assumptions(self) -> sympy.Basic:
        """The range of the open ratios that the answer covers."""
        return sympy.true

    @property
    def worst(self) -> dict[sympy.Symbol, sympy.Expr] | None:
        """For one open ratio: its most dangerous value, if it has one, and the answer there."""
        return None

    @property
    def partial(self) -> bool:
        """Whether statics leaves some moments open at collapse."""
        return self._collapse.openness.is_partial

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = self._collapse.structure.warnings
        return (*notes, *axial_warnings(self._collapse), *self._design_warnings)

    def _squash_loads(self) -> dict[str, sympy.Expr]:
        """Of the sections that the answer decides."""
        return {run.where: load for need in self._needs for run, load in need.squash_loads}

    @cached_property
    def _design_warnings(self) -> tuple[str, ...]:
        loads, solved = (
            self._squash_loads(),
            self._cases.solved if self._cases else [self._collapse],
        )
        return large_forces((one.field for one in solved), loads) if loads else ()

    @cached_property
    def sections(self) -> dict[str, SectionProperties]:
        """The properties of the frame's cross-sections, by name."""
        from symlimit.api.section import sections_of

        return sections_of(self.frame._problem)

    @property
    def case(self) -> str | None:
        """The load combination that governs, or that was picked."""
        case = self._symbolic.problem.case
        return case.name if case else None

    @cached_property
    def cases(self) -> dict[str, Solution | None]:
        """The solution under each load combination; None if it sets no limit on the unknown."""
        if self._cases is None:
            return {self.case: self} if self.case else {}
        collapses = {one.combination.name: one.collapse for one in self._cases.outcomes}
        return {
            name: Solution(self.frame.under(name), c) if c else None
            for name, c in collapses.items()
        }

    @cached_property
    def _needs(self) -> list[Need]:
        problem = self._symbolic.problem
        if problem.steel is None:
            return []
        from symlimit.design.choice import needs

        moment = to_sympy(self._answer.number) * self._collapse.structure.scale.unknown
        return needs(problem, {symbol(problem.find): moment})

    @property
    def choices(self) -> tuple[Choice, ...]:
        """With `design`: the modulus that each group of members needs, and a section for it."""
        from symlimit.api.design import choices_of

        return choices_of(self._needs, self._symbolic)

    def _public(
        self, name: str, found: kinematics.Mechanism, closed: tuple[str, ...] = ()
    ) -> Mechanism:
        return Mechanism(name, found, self._study.names, self._symbolic, closed)

    def _combined(self, found: Combination, name: str) -> Mechanism:
        sections = self._study.sections.all
        closed = tuple(self._study.names.section(sections[k]) for k in found.closed)
        return self._public(name, found.mechanism, closed)

    @property
    def mechanism(self) -> Mechanism:
        """The mechanism that governs; the first, if several tie."""
        return self._combined(self._study.governing, self._study.title(self._study.governing))

    @property
    def tied(self) -> tuple[Mechanism, ...]:
        """Every simple mechanism that gives the collapse load."""
        found = map(self._study.resolve, self._collapse.tied)
        return tuple(self._combined(one, self._study.title(one)) for one in found)

    @property
    def hinges(self) -> tuple[Hinge, ...]:
        """The hinges of all the tied mechanisms, each as the first that has it turns it."""
        unique = {(h.member, h.position): h for m in reversed(self.tied) for h in m.hinges}
        names, exact = self._study.names, self._symbolic
        places = (described(hinge, names, exact) for hinge in self._collapse.hinges)
        return tuple(unique[place.member, place.position] for place in places)

    @property
    def critical_sections(self) -> tuple[str, ...]:
        return tuple(map(self._study.names.section, self._study.sections.all))

    @property
    def redundants(self) -> int:
        """The degree of indeterminacy in bending."""
        return self._study.redundants

    @property
    def independent(self) -> tuple[Mechanism, ...]:
        return tuple(map(self._public, self._study.titles, self._study.basis.mechanisms))

    def combinations(self) -> Iterator[Mechanism]:
        """All 2ⁿ − 1 combinations of the independent mechanisms, smallest first, lazily."""
        listing = Listing(self._study)
        return (
            self._combined(one, listing.recipe(one, most=inf)) for one in self._study.combinations()
        )

    @property
    def reactions(self) -> dict[str, Reaction]:
        exact = self._symbolic
        units = exact.force, exact.force, exact.moment
        return {
            name: Reaction(
                *(
                    None if x is None else self._at_collapse(x, u)
                    for x, u in zip(values, units, strict=True)
                )
            )
            for name, values in self._collapse.reactions.items()
        }

    @property
    def moments(self) -> dict[str, sympy.Expr | None]:
        """The sagging moment at each critical section at a node or hinge; None where it is open."""
        collapse, study = self._collapse, self._study
        hinged = {found[0] for h in collapse.hinges if (found := study.sections.find(h))}
        return {
            study.names.section(section): None
            if collapse.openness.is_open_at(section)
            else self._at_collapse(collapse.proof.field.at(section), self._symbolic.moment)
            for k, section in enumerate(study.sections.all)
            if section.node is not None or k in hinged
        }

    def _at_collapse(self, x: Real, unit: sympy.Expr) -> sympy.Expr:
        """A float, where the answer is only enclosed and nothing at collapse is exact."""
        return self._symbolic(x, unit) if self._collapse.proof.is_exact else float(x) * unit

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        found = summary(Listing(self._study, style.all_mechanisms), self._answer, self._symbolic)
        problem = self._collapse.structure.problem
        found["warnings"] = list(self.warnings)
        if problem.sections:
            found["sections"] = {name: one._summary() for name, one in self.sections.items()}
        if self.case:
            found |= {
                "case": self.case,
                "cases": {n: s and s._brief() for n, s in self.cases.items()},
            }
        if self._needs:
            from symlimit.api.design import choices_summary

            found["design"] = choices_summary(self._needs, self._symbolic)
        return found

    def _brief(self) -> dict[str, Any]:
        is_closed = self.form == "exact" and self.exact is not None
        return {
            "exact": self._symbolic.spelt(self.exact) if is_closed else None,
            "value": self.value,
        }

    def _write(self, style: Style) -> Document:
        from symlimit.explain.solution import worked_solution

        steel, sequel = self._symbolic.problem.steel, None
        if steel and self._needs:
            from symlimit.explain.design.choice import choice_of_sections

            sequel = (
                "Choice of sections",
                partial(
                    choice_of_sections,
                    steel=steel,
                    needs=self._needs,
                    warnings=self._design_warnings,
                ),
            )
        return worked_solution(self._study, self._answer, style, self._cases, sequel)

    def __repr__(self) -> str:
        answer = f"= {self.exact}" if self.exact is not None else f"in {self.enclosure}"
        return f"<Solution {self.find} {answer}>"
