"""The result of `solve` where the answer depends on a ratio of symbols."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

import sympy
from sympy.core.relational import Relational

from symlimit.algebra import budget
from symlimit.algebra.convert import to_sympy
from symlimit.algebra.homogeneous import homogeneous
from symlimit.algebra.number import has_closed_form, is_open
from symlimit.algebra.poly import ONE
from symlimit.api import conditions
from symlimit.api.mechanism import Mechanism
from symlimit.api.report import USUAL
from symlimit.api.solution import Solution
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.study import Study
from symlimit.errors import InputError, listed
from symlimit.explain.style import Style
from symlimit.kinematics.parts import normalised
from symlimit.model.doubts import near_duplicates
from symlimit.model.frame import Frame
from symlimit.model.names import Names
from symlimit.model.ratios import open_ratios
from symlimit.model.scale import OpenRatio
from symlimit.model.structure import Structure
from symlimit.regimes import regime as one
from symlimit.regimes.drawing import drawn
from symlimit.regimes.several import Candidates
from symlimit.regimes.solving import solve_open
from symlimit.regimes.worst import Worst, worst

if TYPE_CHECKING:
    from symlimit.document.tree import Document

_AT_ONE = ("hinges", "governing", "mechanisms")  # the lists that hold for each symbol taken as 1
_SECONDS_FOR_A_FORMULA = 5


@dataclass(frozen=True)
class Regime:
    """Where one mechanism governs."""

    when: sympy.Basic  # a condition, for `subs`
    exact: sympy.Expr | None  # None where it has no closed form
    mechanism: Mechanism


def solve_with_ratios(frame: Frame, refusal: OpenRatio) -> Solution:
    if not (ratios := open_ratios(frame._problem)):
        raise refusal
    problem = frame._problem
    alike = (note for r in ratios for note in near_duplicates(r.symbol.name, problem.names))
    found = solve_open(replace(problem, notes=(*problem.notes, *alike)), ratios)
    if isinstance(found, Candidates):
        return SeveralRatios(frame, found, refusal)
    return OneRatio(frame, found, refusal)


class _Open(Solution):
    """What needs one collapse, such as the reactions, is refused with the advice to set values."""

    def __init__(self, frame: Frame, structure: Structure, refusal: OpenRatio) -> None:
        self.frame, self._structure, self._refusal = frame, structure, refusal
        self._symbolic = Symbolic(structure)

    def _refuse(self) -> NoReturn:
        raise self._refusal

    _collapse = _study = _answer = property(_refuse)

    @property
    @abstractmethod
    def _assumed(self) -> list[Relational]: ...

    @abstractmethod
    def _conjunctions(self) -> Iterator[tuple[list[Relational], Regime]]: ...

    def _all(self, comparisons: list[Relational]) -> sympy.Basic:
        own = self._symbolic.own
        return sympy.And(*(c.func(*(side.xreplace(own) for side in c.args)) for c in comparisons))

    @property
    def assumptions(self) -> sympy.Basic:
        return self._all(self._assumed)

    @cached_property
    def exact(self) -> sympy.Expr | None:
        formulas = {regime.exact for regime in self.regimes}
        return formulas.pop() if len(formulas) == 1 else None

    @property
    def form(self) -> str:
        return "regimes" if self.exact is None else "exact"

    @property
    def mechanism(self) -> Mechanism:
        return self._refuse() if self.regimes[1:] else self.regimes[0].mechanism

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._structure.warnings

    @cached_property
    def _at_one(self) -> Solution | None:
        """With each symbol taken as 1, if the answer covers that."""
        ones = dict.fromkeys(self.assumptions.free_symbols, sympy.S.One)
        if not self.assumptions.xreplace(ones):
            return None
        try:
            structure = drawn(self._structure.problem, dict.fromkeys(self._structure.ratios, ONE))
            return Solution(self.frame, Collapse.of(structure))
        except InputError:
            return None

    @property
    def value(self) -> float | None:
        return self._at_one.value if self._at_one else None

    def _spelt(self, value: sympy.Expr) -> str:
        return self._symbolic.spelt(value.xreplace(self._symbolic.own))

    def _joined(self, comparisons: list[Relational]) -> str:
        spelt = self._spelt
        return " and ".join(f"{spelt(c.lhs)} {c.rel_op} {spelt(c.rhs)}" for c in comparisons)

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        spelt, joined = self._spelt, self._joined
        empty: dict[str, Any] = {"value": None, "reactions": {}} | {key: [] for key in _AT_ONE}
        return {
            "find": self._symbolic.spelt(self.find),
            **(self._at_one.as_dict(style) if self._at_one else empty),
            "exact": None if self.exact is None else spelt(self.exact),
            "certified": True,
            "form": self.form,
            "polynomial": None,
            "enclosure": None,
            "warnings": list(self.warnings),
            "assumptions": joined(self._assumed),
            "regimes": [
                {
                    "when": joined(comparisons),
                    "exact": None if regime.exact is None else spelt(regime.exact),
                    "mechanism": regime.mechanism.name,
                }
                for comparisons, regime in self._conjunctions()
            ],
        }

    def __repr__(self) -> str:
        answer = f"in {len(self.regimes)} regimes" if self.exact is None else f"= {self.exact}"
        return f"<Solution {self.find} {answer}>"


class OneRatio(_Open):
    def __init__(self, frame: Frame, found: one.Regimes, refusal: OpenRatio) -> None:
        super().__init__(frame, found.all[0].cell.collapse.structure, refusal)
        self._found = found

    @property
    def _includes(self) -> tuple[bool, bool]:
        return self._found.all[0].includes[0], self._found.all[-1].includes[1]

    @property
    def _assumed(self) -> list[Relational]:
        return conditions.of_stretch(self._found.ratio, self._found.sweep.stretch, self._includes)

    @cached_property
    def regimes(self) -> tuple[Regime, ...]:
        return tuple(map(self._regime, self._found.all))

    def _regime(self, regime: one.Regime) -> Regime:
        exact, study = self._symbolic, Study(regime.cell.collapse)
        p, formula = study.collapse.p, None
        if not is_open(p):
            formula = self._constant(study.collapse)
        elif has_closed_form(p):
            formula = exact.in_ratios(homogeneous(p, regime.holds), exact.unit)
        name = study.title(study.governing)
        return Regime(
            self._all(conditions.of_stretch(self._found.ratio, regime.stretch, regime.includes)),
            None if formula is None or formula.has(sympy.CRootOf) else formula,
            Mechanism(name, study.collapse.mechanism, study.names, exact),
        )

    def _constant(self, collapse: Collapse) -> sympy.Expr | None:
        """A root found beside the ratio's own can lie in a tower too tall to simplify."""
        with suppress(budget.OutOfTime), budget.within(_SECONDS_FOR_A_FORMULA):
            return Solution(self.frame, collapse).exact
        return None

    def _conjunctions(self) -> Iterator[tuple[list[Relational], Regime]]:
        for own, regime in zip(self._found.all, self.regimes, strict=True):
            for piece in conditions.in_plain_syntax(self._found.ratio, own.stretch, own.includes):
                yield piece, regime

    @cached_property
    def _worst(self) -> Worst:
        return worst(self._found)

    @property
    def worst(self) -> dict[sympy.Symbol, sympy.Expr] | None:
        found, exact, ratio = self._worst, self._symbolic, self._found.ratio
        if found.kind == "limit":
            return None
        symbol, unit = (part.xreplace(exact.own) for part in (ratio.symbol, ratio.unit))
        return {
            symbol: exact.scaled(to_sympy(found.at), unit),
            self.find: exact(found.p, exact.unit),
        }

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        found, exact, ratio = self._worst, self._symbolic, self._found.ratio
        least = None
        if found.kind != "limit":
            at, load = (
                (exact.spelt(exact(x, unit)) if has_closed_form(x) else None)
                for x, unit in ((found.at, ratio.unit), (found.p, exact.unit))
            )
            least = {
                "symbol": exact.spelt(ratio.symbol),
                "at": at,
                "ratio": float(found.at),
                "exact": load,
                "value": float(found.p),
            }
        return super().as_dict(style) | {"worst": least}

    def _write(self, style: Style) -> Document:
        from symlimit.explain.regimes.one import regime_solution

        return regime_solution(self._found, self._worst, style)


class SeveralRatios(_Open):
    def __init__(self, frame: Frame, found: Candidates, refusal: OpenRatio) -> None:
        super().__init__(frame, found.domain.structure, refusal)
        self._found = found

    @property
    def _assumed(self) -> list[Relational]:
        domain = self._found.domain
        assumed = [conditions.of_polynomial(domain.letters.number(f), True) for f in domain.assumed]
        return assumed or [sympy.Gt(r.symbol, 0, evaluate=False) for r in self._structure.ratios]

    def _conjunctions(self) -> Iterator[tuple[list[Relational], Regime]]:
        exact, names, domain = self._symbolic, Names(self._structure), self._found.domain
        for candidate in self._found.all:
            own = [
                conditions.of_polynomial(domain.letters.number(f), False)
                for f in candidate.conditions
            ]
            when = own + self._assumed if domain.assumed or not own else own
            mechanism = normalised(self._found.shown(candidate))
            name = f"Hinges at {listed(map(names.place, mechanism.hinges))}"
            public = Mechanism(name, mechanism, Names(mechanism.frame.structure), exact)
            yield when, Regime(self._all(when), exact(candidate.p, exact.unit), public)

    @cached_property
    def regimes(self) -> tuple[Regime, ...]:
        return tuple(regime for _, regime in self._conjunctions())

    def _write(self, style: Style) -> Document:
        from symlimit.explain.regimes.several import candidates_solution

        return candidates_solution(self._found, style)
