"""The sheet file, with the problems, the class list and the preamble that it names."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from symlimit.errors import InputError, place
from symlimit.explain.style import Style
from symlimit.files.tables import entries_of, keys_of
from symlimit.files.text import parse_toml, read_text
from symlimit.handout import settings
from symlimit.handout.conditions import Conditions
from symlimit.handout.latex import preamble_with
from symlimit.handout.questions import Question, question_from
from symlimit.handout.settings import read
from symlimit.handout.students import Student, doubts, read_students

KINDS = ("exam", "examples", "exercises")
MOST_VARIANTS, MOST_QUESTIONS = 5000, 50
_THREE_DIGITS = 0.005  # the most that rounding to them changes a number by, as a share
_PLAIN_KEYS = (
    *("title", "course", "date", "instructions", "kind", "variants", "seed", "students"),
    *("preamble", "room", "tolerance"),
)


@dataclass(frozen=True, eq=False)
class Sheet:
    title: str
    course: str
    date: str
    instructions: tuple[str, ...]
    kind: str
    variants: int
    seed: str
    students: tuple[Student, ...]  # each with a variant
    preamble: str  # the whole of it, with the lecturer's own
    has_room: bool
    tolerance: float  # of a numerical answer in a quiz, as a share of it
    style: Style
    questions: tuple[Question, ...]
    files: Mapping[Path, str]  # everything that was read, the sheet first
    notes: tuple[str, ...]

    @property
    def marks(self) -> float:
        return sum(question.marks for question in self.questions)

    @property
    def fingerprint(self) -> str:
        texts = "\0".join(self.files.values())
        return hashlib.sha256(texts.encode(errors="replace")).hexdigest()


def numeral(variant: int) -> str:
    """As file names have it. It does not depend on how many variants there are."""
    return f"{variant:02}"


def read_sheet(path: Path) -> Sheet:
    files, notes = {path: read_text(path)}, list[str]()

    def target(name: str) -> Path:
        if "\0" in name:
            raise InputError("that is not the name of a file")
        return path.parent / name.replace("\\", "/")

    def fetch(name: str) -> str:
        return files.setdefault(target(name), read_text(target(name)))

    def students_in(value: object) -> tuple[Student, ...]:
        with place(name := settings.text(value)):
            students = read_students(text := fetch(name))
        notes.extend(f"{name}: {doubt}" for doubt in doubts(students, text, target(name)))
        return students

    def preamble_in(value: object) -> str:
        with place(name := settings.text(value)):
            return preamble_with(re.sub(r"\r\n?", "\n", fetch(name)))

    top = _top(parse_toml(files[path]))
    conditions = read(top, "require", Conditions().changed_by, Conditions())
    questions = []
    for number, (where, entry) in enumerate(entries_of(top, "questions"), 1):
        with place(where):
            if number > MOST_QUESTIONS:
                raise InputError(f"a sheet may have at most {MOST_QUESTIONS} questions")
            questions.append(question_from(number, entry, conditions, fetch))
    if not questions:
        raise InputError("it has no [[questions]]")
    students: tuple[Student, ...] = read(top, "students", students_in, ())
    if len(students) > MOST_VARIANTS:
        raise InputError(f"students: a class may have at most {MOST_VARIANTS}")
    needed = max([1, len(students), *(student.variant or 1 for student in students)])
    variants = read(top, "variants", settings.whole(1, MOST_VARIANTS), min(needed, MOST_VARIANTS))
    return Sheet(
        title=read(top, "title", settings.text, "") or "Plastic analysis",
        course=read(top, "course", settings.text, ""),
        date=read(top, "date", settings.text, ""),
        instructions=read(top, "instructions", _paragraphs, ()),
        kind=read(top, "kind", settings.word_among(*KINDS), KINDS[0]),
        variants=variants,
        seed=read(top, "seed", settings.text, "0"),
        students=_seated(students, variants),
        preamble=read(top, "preamble", preamble_in, preamble_with("")),
        has_room=read(top, "room", settings.flag, True),
        tolerance=read(top, "tolerance", settings.share, _THREE_DIGITS),
        style=read(top, "style", _style, Style()),
        questions=tuple(questions),
        files=files,
        notes=tuple(notes),
    )


def _top(data: Mapping[str, Any]) -> dict[str, Any]:
    if {"nodes", "members"} <= {key.lower() for key in data}:
        raise InputError(
            "this is a problem, not a sheet; a sheet names problems under [[questions]], as in "
            'problem = "portal.toml"'
        )
    return keys_of(data, (*_PLAIN_KEYS, "style", "require", "questions"))


def _paragraphs(value: object) -> tuple[str, ...]:
    texts = map(settings.text, value if isinstance(value, list) else [value])
    return tuple(part for text in texts for part in re.split(r"\n\s*\n", text) if part)


def _style(table: object) -> Style:
    kinds: dict[type, Any] = {bool: settings.flag, int: settings.whole(0, 99), str: settings.text}
    readers = {field.name: kinds[type(field.default)] for field in fields(Style)}
    return Style(**settings.read_each(keys_of(table, readers, top=_PLAIN_KEYS), readers))


def _seated(students: tuple[Student, ...], variants: int) -> tuple[Student, ...]:
    """Those with no variant of their own take the variants in turn, the unclaimed ones first."""
    claimed = {student.variant for student in students}
    order, seated, turn = sorted(range(1, variants + 1), key=claimed.__contains__), [], 0
    for student in students:
        if student.variant is None:
            student, turn = replace(student, variant=order[turn % variants]), turn + 1
        elif student.variant > variants:
            raise InputError(
                f"students: {student.label} has variant {student.variant}, of only {variants}"
            )
        seated.append(student)
    return tuple(seated)
