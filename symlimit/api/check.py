"""Checking a hand calculation."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy

from symlimit.algebra import budget
from symlimit.algebra.poly import Real
from symlimit.api.functions import solve
from symlimit.api.report import USUAL, Report
from symlimit.api.solution import Solution
from symlimit.api.symbolic import Symbolic
from symlimit.checking.assess import assess
from symlimit.checking.assessment import Assessment
from symlimit.checking.ledger import Line
from symlimit.checking.working import Working
from symlimit.explain.feedback.hinges import notes
from symlimit.explain.feedback.hints import hint
from symlimit.explain.feedback.lines import reading, right_value
from symlimit.explain.feedback.report import context_of, report
from symlimit.explain.style import Style
from symlimit.files.lines import in_file
from symlimit.files.text import parse_toml, read_text
from symlimit.files.working import working_from
from symlimit.model.frame import Frame
from symlimit.render.text import text_of

if TYPE_CHECKING:
    from symlimit.document.tree import Document

Work = str | PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class CheckedLine:
    key: str  # as "rotations.C"
    status: str  # "right", "mistake", "carried" or "unchecked"
    read: str  # how it was understood
    expected: str | None  # what it should say, at the author's scale of θ
    cause: str | None  # the kind of slip that gives this very value
    comment: str | None  # the cause in a sentence, or the hint
    follows: tuple[str, ...]  # the keys of the mistakes that it carries forward


def check(frame: Frame, work: Work, *, hints: bool = False) -> Check:
    """Check a hand calculation: a WORK file, or a mapping with the same keys.

    With `hints` the result points at each mistake, and holds no right value or bound.
    """
    return checker(solve(frame), hints)(work)


def checker(solution: Solution, hints: bool) -> Callable[[Work], Check]:
    """For any number of workings of one problem."""

    def of_one_collapse(working: Working) -> Check:
        return Check(assess(solution._study, working), hints)

    judge: Callable[[Working], Check] = of_one_collapse
    if solution._symbolic.has_ratios:
        from symlimit.api.check_ranges import over_ranges

        judge = over_ranges(solution, hints)

    @budget.limited()
    def checked(work: Work) -> Check:
        if not isinstance(work, str | PathLike):
            return judge(working_from(work))
        with in_file(work):
            return judge(working_from(parse_toml(read_text(Path(work)))))

    return checked


class Check(Report):
    """Made by `check`; its constructor is not part of the API."""

    def __init__(self, assessment: Assessment, hints: bool) -> None:
        self._assessment, self._hints = assessment, hints
        self._symbolic = Symbolic(assessment.collapse.structure)

    @property
    def verdict(self) -> str:
        """ "correct", "upper bound", "lower bound", "mistake" or "not a mechanism"."""
        return self._assessment.verdict

    @property
    def wrong(self) -> tuple[str, ...]:
        """The keys that hold a fresh mistake."""
        return tuple(self._assessment.wrong)

    @property
    def lower(self) -> sympy.Expr | None:
        """The lower bound that the working proves, once it is put right."""
        return self._exact(self._bounds[0])

    @property
    def upper(self) -> sympy.Expr | None:
        return self._exact(self._bounds[1])

    @property
    def _bounds(self) -> tuple[Real | None, Real | None]:
        return (None, None) if self._hints else self._assessment.bounds

    def _exact(self, x: Real | None) -> sympy.Expr | None:
        return None if x is None else self._symbolic(x, self._symbolic.unit)

    @property
    def right_when(self) -> sympy.Basic:
        """The condition under which the working is right and governs, where a ratio is open."""
        return sympy.true if self.verdict == "correct" else sympy.false

    @cached_property
    def lines(self) -> tuple[CheckedLine, ...]:
        return self._lines(USUAL)

    def _lines(self, style: Style) -> tuple[CheckedLine, ...]:
        write = context_of(self._assessment, style).write

        def public(line: Line) -> CheckedLine:
            is_shown = line.status in ("mistake", "carried") and not self._hints
            right = text_of(right_value(write, self._assessment, line)) if is_shown else ""
            cause = None if self._hints else line.cause
            comment = (
                hint(line)
                if self._hints and line.status == "mistake"
                else cause.text
                if cause
                else None
            )
            read, follows = text_of(reading(write, line.claim)), tuple(sorted(line.follows))
            return CheckedLine(
                line.key,
                line.status,
                read,
                right or None,
                cause.kind if cause else None,
                comment,
                follows,
            )

        return tuple(map(public, self._assessment.lines))

    @property
    def notes(self) -> tuple[str, ...]:
        """On each hinge that does not turn, or that stands where none can form."""
        return tuple(notes(self._assessment))

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._assessment.collapse.structure.warnings

    @property
    def _numbers(self) -> list[float | None]:
        """The lower and upper bound, with each symbol taken as 1."""
        exact = self._symbolic
        return [None if x is None else exact.number(x, exact.unit) for x in self._bounds]

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        lower, upper = self._numbers
        return {
            "verdict": self.verdict,
            "wrong": list(self.wrong),
            "upper": upper,
            "lower": lower,
            "lines": [vars(line) | {"follows": list(line.follows)} for line in self._lines(style)],
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def _write(self, style: Style) -> Document:
        return report(self._assessment, style, self._hints)

    def __repr__(self) -> str:
        return f"<Check {self.verdict}{' in ' * bool(self.wrong)}{', '.join(self.wrong)}>"
