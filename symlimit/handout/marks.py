"""`mark` and its result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from symlimit.api.check import Check, Work
from symlimit.api.report import USUAL, Report
from symlimit.document.tree import Block, Document, Heading, Strong, Table, Text, say
from symlimit.errors import place
from symlimit.explain.feedback.report import report
from symlimit.explain.style import Style
from symlimit.files.lines import in_file
from symlimit.files.text import parse_toml, read_text
from symlimit.handout.marking import MarkedQuestion, Marker
from symlimit.handout.scheme import in_marks
from symlimit.handout.scripts import Submission
from symlimit.handout.sheet import Sheet, numeral, read_sheet

_OUTCOMES = {"carried": "carried forward", "implied": "implied by a later line"}


def mark(
    sheet: str | PathLike[str],
    work: Work,
    *,
    variant: int | None = None,
    question: int | None = None,
) -> Marks:
    """Mark a student's working, a WORK file or a mapping with its keys, as the key would.

    Left out, `variant` comes from the working or from the class list. With `question`, only that
    one is marked.
    """
    with in_file(sheet):
        marker = Marker(read_sheet(Path(sheet)))
    return marked_by(marker, work, variant, question)


def marked_by(marker: Marker, work: Work, variant: int | None, question: int | None) -> Marks:
    if isinstance(work, Mapping):
        return Marks(marker.sheet, *marker.mark(work, "", variant, question))
    with place(str(work)):
        data, stem = parse_toml(read_text(Path(work))), Path(work).stem
        return Marks(marker.sheet, *marker.mark(data, stem, variant, question))


class Marks(Report):
    """Made by `mark`; its constructor is not part of the API."""

    def __init__(self, sheet: Sheet, given: Submission, marked: Sequence[MarkedQuestion]) -> None:
        self._sheet, self._given, self._marked = sheet, given, marked

    @property
    def variant(self) -> int:
        return self._given.variant

    @property
    def by_question(self) -> dict[int, float]:
        return {one.question.number: one.marks for one in self._marked}

    @property
    def total(self) -> float:
        return sum(self.by_question.values())

    @property
    def out_of(self) -> float:
        return sum(one.question.marks for one in self._marked)

    def as_dict(self, style: Style = USUAL) -> dict[str, Any]:
        return {
            "name": self._given.student.name,
            "id": self._given.student.id,
            "variant": self.variant,
            "marks": self.total,
            "out_of": self.out_of,
            "questions": [_summary(one, style) for one in self._marked],
        }

    def _write(self, style: Style) -> Document:
        blocks: list[Block] = [say(self._whose())]
        for one in self._marked:
            blocks += _feedback(one, self._sheet.style if style == USUAL else style)
        total = say(Strong(f"Total: {self.total:g} of {in_marks(self.out_of)}."))
        return Document(f"Marks: {self._sheet.title}", [*blocks, total])

    def _whose(self) -> str:
        student = self._given.student
        known = ", ".join(filter(None, (student.name, student.id)))
        return f"Variant {numeral(self.variant)}" + f": {known}" * bool(known) + "."

    def __repr__(self) -> str:
        return f"<Marks {self.total:g} of {self.out_of:g}, variant {self.variant}>"


def _summary(marked: MarkedQuestion, style: Style) -> dict[str, Any]:
    scheme = [
        {
            "part": award.part.letter[1:-1],
            "key": award.key,
            "outcome": award.outcome,
            "marks": award.marks,
            "out_of": award.out_of,
        }
        for award in marked.awards
    ]
    return {
        "question": marked.question.number,
        "marks": marked.marks,
        "out_of": marked.question.marks,
        "scheme": scheme,
        "check": marked.assessment and Check(marked.assessment, hints=False).as_dict(style),
    }


def _feedback(marked: MarkedQuestion, style: Style) -> Iterator[Block]:
    question = marked.question
    yield Heading(f"Question {question.number}: {marked.marks:g} of {in_marks(question.marks)}")
    if not marked.assessment and all(award.outcome == "not given" for award in marked.awards):
        yield say("It is not attempted.")
        return
    rows: list[list[Text]] = [
        [
            [award.part.letter] if award.part.letter else [],
            award.text,
            [_OUTCOMES.get(award.outcome, award.outcome)],
            [f"{award.marks:g}/{award.out_of:g}"],
        ]
        for award in marked.awards
    ]
    yield Table([["Part"], ["For"], ["Outcome"], ["Marks"]], rows).without_empty_columns()
    if marked.is_reworked:
        yield say("What follows takes your own plastic moment as if it were right.")
    if marked.assessment:
        for block in report(marked.assessment, style).blocks:
            yield from [] if isinstance(block, Heading) else [block]
