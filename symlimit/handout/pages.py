"""One variant laid out as a paper, a key, worked examples or exercises."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from symlimit.document.tree import Heading, Strong, Table, Text, say
from symlimit.explain.words import counted
from symlimit.handout.layout import (
    NameBox,
    NewPage,
    Paper,
    Piece,
    QuestionHead,
    Room,
    Subheading,
    Task,
)
from symlimit.handout.parts.base import Part, Worked
from symlimit.handout.posed import Posed
from symlimit.handout.scheme import in_marks, shared_out
from symlimit.handout.sheet import Sheet, numeral
from symlimit.handout.students import Student

_THEORY = (
    "Assume rigid-plastic bending and small displacements, with no buckling and no reduction for "
    "axial force or shear."
)


class Pages:
    def __init__(self, sheet: Sheet, variant: int, posed: Sequence[Posed]) -> None:
        self.sheet, self.variant, self.posed = sheet, variant, posed

    def _paper(self, kind: str, pieces: list[Piece], student: Student | None = None) -> Paper:
        sheet = self.sheet
        variant = f"variant {numeral(self.variant)}" * (sheet.variants > 1)
        edition = ", ".join(filter(None, (kind, variant)))
        edition = edition[:1].upper() + edition[1:]
        footer = " – ".join(filter(None, (edition, student.label if student else "", sheet.title)))
        return Paper(sheet.title, sheet.course, sheet.date, edition, footer, pieces)

    def _instructions(self, *usual: str) -> list[Piece]:
        return [say(text) for text in self.sheet.instructions or [" ".join((*usual, _THEORY))]]

    def paper(self, student: Student | None = None) -> Paper:
        sheet, known = self.sheet, student or Student("")
        size = f"{counted(len(self.posed), 'question')}, for {in_marks(sheet.marks)}"
        pieces: list[Piece] = [
            NameBox([("Name", known.name), ("Student number", known.id)]),
            *self._instructions("Answer every question, and show your working."),
            say(f"The paper has {size}."),
        ]
        for k, posed in enumerate(self.posed):
            pieces += [NewPage()] if k and sheet.has_room else []
            pieces += _opening(posed, "Question", with_marks=True)
            for part, task in _tasks(posed, with_marks=True):
                room = Room(part.room, fills_page=part is posed.question.parts[-1])
                pieces += [task, room] if sheet.has_room and part.room else [task]
        return self._paper("", pieces, student)

    def key(self) -> Paper:
        pieces: list[Piece] = [
            self._answers(with_marks=True),
            say(
                "Errors are carried forward: a mistake costs the marks of its own line, and later "
                "lines that follow from it keep theirs."
            ),
        ]
        for k, posed in enumerate(self.posed):
            pieces += [NewPage()] * bool(k) + _opening(posed, "Question", with_marks=True)
            for (part, task), worked in zip(_tasks(posed, True), posed.worked, strict=True):
                pieces += [task, *worked.pieces, *_scheme(part, worked), *_to_expect(worked)]
        return self._paper("key", pieces)

    def examples(self) -> Paper:
        pieces: list[Piece] = [say(_THEORY)]
        for k, posed in enumerate(self.posed):
            pieces += [NewPage()] * bool(k) + _opening(posed, "Example", with_marks=False)
            for (_, task), worked in zip(_tasks(posed, False), posed.worked, strict=True):
                pieces += [task, *worked.pieces]
        return self._paper("worked examples", pieces)

    def exercises(self) -> Paper:
        pieces: list[Piece] = [say(_THEORY), say("The answers are at the end.")]
        if self.sheet.kind == "exercises":  # an exam's instructions would be out of place
            pieces[:1] = self._instructions()
        for posed in self.posed:
            marked = posed.question.has_marks
            pieces += _opening(posed, "Exercise", marked)
            pieces += (task for _, task in _tasks(posed, marked))
        pieces += [NewPage(), Heading("Answers"), self._answers(with_marks=False)]
        return self._paper("exercises", pieces)

    def _answers(self, with_marks: bool) -> Table:
        rows: list[list[Text]] = [
            [
                [f"{posed.question.number} {part.letter}"],
                worked.summary,
                [f"{part.marks:g}"] * with_marks,
            ]
            for posed in self.posed
            for part, worked in zip(posed.question.parts, posed.worked, strict=True)
        ]
        if with_marks:
            rows.append([[Strong("Total")], [], [Strong(f"{self.sheet.marks:g}")]])
        return Table([["Part"], ["Answer"], ["Marks"]], rows).without_empty_columns()


def _opening(posed: Posed, noun: str, with_marks: bool) -> list[Piece]:
    question = posed.question
    heading = f"{noun} {question.number}" + f". {question.title}" * bool(question.title)
    return [QuestionHead(heading, in_marks(question.marks) * with_marks), *posed.statement]


def _tasks(posed: Posed, with_marks: bool) -> Iterator[tuple[Part, Task]]:
    for part, wording in zip(posed.question.parts, posed.wordings, strict=True):
        yield part, Task(part.letter, wording, f"{part.marks:g}" * with_marks)


def _scheme(part: Part, worked: Worked) -> list[Piece]:
    shares = shared_out(part.marks, [point.weight for point in worked.points])
    rows: list[list[Text]] = [
        [point.text, [f"{share:g}"]]
        for point, share in zip(worked.points, shares, strict=True)
        if share
    ]
    if rows[1:]:
        rows.append([[Strong("Total")], [Strong(f"{part.marks:g}")]])
    return [Table([[Strong(f"Marking scheme {part.letter}".strip())], [Strong("Marks")]], rows)]


def _to_expect(worked: Worked) -> list[Piece]:
    rows: list[list[Text]] = [
        [[wrong.shown], wrong.cause] for quantity in worked.quantities for wrong in quantity.wrong
    ]
    if not rows:
        return []
    return [Subheading("Wrong answers to expect"), Table([["Answer"], ["Cause"]], rows)]
