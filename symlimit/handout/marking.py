"""Marking a student's working against their variant, by the scheme in its key."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import floor
from typing import Any

from symlimit.algebra.budget import limited
from symlimit.checking.assess import assess
from symlimit.checking.assessment import Assessment
from symlimit.document.tree import Text
from symlimit.errors import InputError, place
from symlimit.files.working import working_from
from symlimit.handout.choices import Values
from symlimit.handout.parts.base import Part, Worked, Working
from symlimit.handout.parts.judges import CARRIED, MISSING, RIGHT, Outcome, Script
from symlimit.handout.parts.section import with_own_moments
from symlimit.handout.parts.topics import TOPICS
from symlimit.handout.posed import Posed
from symlimit.handout.questions import Question
from symlimit.handout.scheme import shared_out
from symlimit.handout.scripts import Answered, Submission, submission_from
from symlimit.handout.sheet import Sheet
from symlimit.handout.variants import Plan, plan_of, where
from symlimit.handout.workers import silently


@dataclass(frozen=True)
class Award:
    """What one line of the scheme earned."""

    part: Part
    key: str
    text: Text
    outcome: Outcome
    marks: float
    out_of: float


@dataclass(frozen=True)
class MarkedQuestion:
    question: Question
    awards: Sequence[Award]
    assessment: Assessment | None
    is_reworked: bool = False  # with the student's own plastic moment

    @property
    def marks(self) -> float:
        return sum(award.marks for award in self.awards)


class Marker:
    """For one sheet. It finds each variant's values once, however many students have it."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._plan, self._planned = Plan((), ()), 0

    def values(self, variant: int) -> tuple[Values, ...]:
        if variant > self._planned:
            self._planned = min(max(variant, 4 * self._planned), self.sheet.variants)
            self._plan = plan_of(self.sheet, self._planned, 1, silently)
        return self._plan.values(variant)

    def mark(
        self, data: Mapping[str, Any], stem: str, variant: int | None, number: int | None
    ) -> tuple[Submission, list[MarkedQuestion]]:
        """`stem` is that of the file's name. With a `number`, only that question is marked."""
        given, marked = submission_from(self.sheet, data, stem, variant, number), []
        for question, values in zip(self.sheet.questions, self.values(given.variant), strict=True):
            if number in (None, question.number):
                with where(question, values):
                    posed = Posed(question, values, self.sheet.style)
                    _ = posed.worked
                with place(f"question {question.number}"), limited():
                    marked.append(_marked(posed, given.answers.get(question.number, Answered())))
        return given, marked


def _script(working: Working, answered: Answered) -> Script:
    assessment = assess(working.study, working_from(answered.lines)) if answered.lines else None
    return Script(working.collapse.structure, answered.results, assessment)


def _awards(part: Part, worked: Worked, script: Script, is_reworked: bool = False) -> list[Award]:
    shares, awards = shared_out(part.marks, [point.weight for point in worked.points]), []
    for point, share in zip(worked.points, shares, strict=True):
        earned = point.judge(script) if share else MISSING
        outcome = CARRIED.outcome if is_reworked and earned == RIGHT else earned.outcome
        marks = floor(2 * share * earned.share + 1e-9) / 2
        awards += [Award(part, point.key, point.text, outcome, marks, share)] if share else []
    return awards


def _marked(posed: Posed, answered: Answered) -> MarkedQuestion:
    question, script = posed.question, _script(posed.working, answered)
    awards = [
        _awards(part, worked, script)
        for part, worked in zip(question.parts, posed.worked, strict=True)
    ]
    marked = MarkedQuestion(question, [one for part in awards for one in part], script.assessment)
    try:
        reworked = _reworked(posed, answered, script, awards)
    except InputError:  # with that plastic moment there is no problem to solve
        return marked
    return reworked if reworked and reworked.marks > marked.marks else marked


def _reworked(
    posed: Posed, answered: Answered, script: Script, awards: Sequence[list[Award]]
) -> MarkedQuestion | None:
    """A wrong plastic moment is carried forward by solving the frame again with it."""
    question, frame = posed.question, with_own_moments(posed.given.frame, script)
    if frame is None:
        return None
    working = Working(frame, posed.given.style, question.parts)
    own, found = _script(working, answered), list[Award]()
    for part, first in zip(question.parts, awards, strict=True):
        if part.ask == "section":
            found += first
            continue
        again = _awards(part, TOPICS[part.ask].work(working, part), own, is_reworked=True)
        # Line by line, unless the two schemes differ; the key's own words are kept.
        if [(a.key, a.out_of) for a in first] != [(a.key, a.out_of) for a in again]:
            found += max(first, again, key=lambda part: sum(award.marks for award in part))
            continue
        for true, own_award in zip(first, again, strict=True):
            found.append(
                replace(own_award, text=true.text) if own_award.marks > true.marks else true
            )
    return MarkedQuestion(question, found, own.assessment, is_reworked=True)
