"""Checking a hand calculation with a ratio of symbols open, in the range of each mechanism."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import sympy

from symlimit.algebra.poly import Real
from symlimit.api.check import Check
from symlimit.api.regimes import OneRatio, SeveralRatios
from symlimit.api.report import USUAL
from symlimit.api.solution import Solution
from symlimit.checking.assess import assess
from symlimit.checking.assessment import Assessment
from symlimit.checking.working import Working
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.study import Study
from symlimit.document.tree import Document, Text
from symlimit.errors import InputError
from symlimit.explain.feedback.ranges import Range, ranged_report
from symlimit.explain.regimes.ranges import Ranges
from symlimit.explain.regimes.several import comparisons
from symlimit.explain.style import Style
from symlimit.explain.writer import Writer
from symlimit.regimes.regime import Regime, Regimes

_Open = OneRatio | SeveralRatios
_BEST_FIRST = ("correct", "upper bound", "lower bound", "mistake", "not a mechanism")


def over_ranges(solution: Solution, hints: bool) -> Callable[[Working], Check]:
    assert isinstance(solution, _Open)
    return partial(RangedCheck, solution, dict(_ranges(solution)), hints)


def _ranges(solution: _Open) -> Iterator[tuple[int, Range]]:
    """By their place among the solution's regimes. One that is too thin to sample is left out."""
    if isinstance(solution, OneRatio):
        found = solution._found
        for k, regime in enumerate(found.all):
            study = Study(found.typical_cell(regime).collapse)
            yield k, Range(study, partial(_stretch, found, regime))
        return
    several = solution._found
    for k, candidate in enumerate(several.all):
        if candidate.point is not None:
            study = Study(Collapse.of(several.shown(candidate).frame.structure))
            yield (
                k,
                Range(
                    study,
                    partial(comparisons, several, positive=candidate.conditions, strict=False),
                ),
            )


def _stretch(found: Regimes, regime: Regime, write: Writer) -> Text:
    return [Ranges(write, found.ratio).over(regime.stretch, regime.includes)]


class RangedCheck(Check):
    def __init__(
        self, solution: _Open, ranges: dict[int, Range], hints: bool, working: Working
    ) -> None:
        self._solution, self._ranges, self._working = solution, ranges, working
        found, refusals = dict[int, Assessment](), []
        for k, one in ranges.items():
            try:
                found[k] = assess(one.study, working)
            except InputError as refusal:  # a distance may lie within its member in one range only
                refusals.append(refusal)
        if not found:
            raise refusals[0] if refusals else solution._refusal
        self._right = [k for k, assessment in found.items() if assessment.verdict == "correct"]
        super().__init__(min(found.values(), key=_misfit), hints)

    @property
    def verdict(self) -> str:
        is_partly_right = 0 < len(self._right) < len(self._solution.regimes)
        return "upper bound" if is_partly_right else super().verdict

    @property
    def right_when(self) -> sympy.Basic:
        if self._hints:
            return super().right_when
        return sympy.Or(*(self._solution.regimes[k].when for k in self._right))

    @property
    def _bounds(self) -> tuple[Real | None, Real | None]:
        """Those of one range would be formulas that need not hold in all of it."""
        return None, None

    @property
    def _numbers(self) -> list[float | None]:
        at_one = self._solution._at_one
        if at_one is not None and not self._hints and self._working.hinges is not None:
            with suppress(InputError):
                hinges_alone = replace(self._working, entries=())
                return Check(assess(at_one._study, hinges_alone), hints=False)._numbers
        return [None, None]

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        solution = self._solution
        right = [solution.regimes[k].when for k in self._right]
        whens = [
            solution._joined(when)
            for when, regime in solution._conjunctions()
            if regime.when in right
        ]
        return super().as_dict(style) | {"right_when": None if self._hints else whens}

    def _write(self, style: Style) -> Document:
        ranges, right = list(self._ranges.values()), [self._ranges[k] for k in self._right]
        return ranged_report(self._assessment, self.verdict, ranges, right, style, self._hints)


def _misfit(assessment: Assessment) -> tuple[int, int, int, bool]:
    unexplained = sum(line.status == "mistake" and not line.cause for line in assessment.lines)
    governs = assessment.reading is not None and assessment.reading.governs
    return _BEST_FIRST.index(assessment.verdict), len(assessment.wrong), unexplained, not governs
