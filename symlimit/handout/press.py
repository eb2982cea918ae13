"""The files of one variant, written to the draft folder. This is the work that runs in parallel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from symlimit.errors import place
from symlimit.files.spreadsheet import csv_lines
from symlimit.handout import answers
from symlimit.handout.choices import Values
from symlimit.handout.html import paper_html
from symlimit.handout.latex import paper_latex
from symlimit.handout.layout import Paper
from symlimit.handout.moodle import quiz_questions
from symlimit.handout.pages import Pages
from symlimit.handout.posed import Posed
from symlimit.handout.questions import Question
from symlimit.handout.sheet import Sheet, numeral
from symlimit.handout.students import Student
from symlimit.handout.variants import Plan, where
from symlimit.render.pdf import to_pdf

PAGE_FORMATS = ("tex", "pdf", "html")
_MOST_KEPT = 24  # solved questions that are kept, because later variants will have them again


class Printed(NamedTuple):
    """What one variant adds to the files that all of them share."""

    answers: str
    parts: str
    entries: list[answers.Entry]
    quiz: str
    warnings: list[str]


@dataclass
class Press:
    sheet: Sheet
    kind: str
    formats: frozenset[str]
    _kept: dict[tuple[int, Values], Posed] = field(default_factory=dict)

    @cached_property
    def seats(self) -> dict[int, list[tuple[str, Student]]]:
        """By variant, its students and the names of their papers."""
        seats, used = dict[int, list[tuple[str, Student]]](), Counter[str]()
        for student in self.sheet.students if self.kind == "exam" else ():
            assert student.variant is not None
            stem = f"paper-{numeral(student.variant)}-{student.file_stem}"
            used[stem.casefold()] += 1
            stem += f"_{used[stem.casefold()]}" * (used[stem.casefold()] > 1)
            seats.setdefault(student.variant, []).append((stem, student))
        return seats

    def documents(self, variant: int) -> Iterator[tuple[str, Callable[[Pages], Paper]]]:
        number = numeral(variant)
        if self.kind != "exam":
            yield (
                f"{self.kind}-{number}",
                Pages.examples if self.kind == "examples" else Pages.exercises,
            )
            return
        if variant not in self.seats:
            yield f"paper-{number}", Pages.paper
        for stem, student in self.seats.get(variant, ()):
            yield stem, partial(Pages.paper, student=student)
        yield f"key-{number}", Pages.key

    def file_names(self, stem: str) -> list[str]:
        return [f"{stem}.{ending}" for ending in PAGE_FORMATS if ending in self.formats]

    def save(self, draft: Path, stem: str, paper: Paper) -> None:
        latex = paper_latex(paper, self.sheet.preamble)
        for name in self.file_names(stem):
            with place(name):
                text = paper_html(paper) if name.endswith(".html") else latex
                data = to_pdf(text) if name.endswith(".pdf") else text.encode(errors="replace")
            (draft / name).write_bytes(data)

    def _posed(self, question: Question, values: Values, repeats: bool) -> Posed:
        if (posed := self._kept.get((question.number, values))) is None:
            with where(question, values):
                posed = Posed(question, values, self.sheet.style)
                _ = posed.worked
            if repeats and len(self._kept) < _MOST_KEPT:
                self._kept[question.number, values] = posed
        return posed

    def print(self, plan: Plan, draft: Path, variant: int) -> Printed:
        sheet = self.sheet
        posed = [
            self._posed(question, values, len(pool) < sheet.variants)
            for question, values, pool in zip(
                sheet.questions, plan.values(variant), plan.pools, strict=True
            )
        ]
        for stem, lay_out in self.documents(variant):
            self.save(draft, stem, lay_out(Pages(sheet, variant, posed)))
        # A pool's later rounds repeat its first, and a quiz needs each question only once.
        fresh = [p for p, pool in zip(posed, plan.pools, strict=True) if variant <= len(pool)]
        return Printed(
            csv_lines(answers.answer_row(variant, one) for one in posed),
            csv_lines(row for one in posed for row in answers.part_rows(variant, one)),
            list(map(answers.entry_of, posed)),
            "".join(self._quiz(variant, fresh)) if "moodle" in self.formats else "",
            [warning for one in posed for warning in one.warnings],
        )

    def _quiz(self, variant: int, questions: list[Posed]) -> Iterator[str]:
        for posed in questions:
            yield from quiz_questions(self.sheet, variant, posed)
