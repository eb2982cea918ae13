"""A student's WORK file for a sheet: whose it is, and what it says for each question."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from symlimit.errors import InputError, place, unknown
from symlimit.files.tables import entries_of, keys_of
from symlimit.files.working import KEYS
from symlimit.handout import settings
from symlimit.handout.parts.topics import TOPICS
from symlimit.handout.settings import read
from symlimit.handout.sheet import Sheet
from symlimit.handout.students import Student

_HEAD = ("variant", "student", "name", "id")
_RESULTS = tuple(dict.fromkeys(key for topic in TOPICS.values() for key in topic.results))
_SPELLINGS = {"center": "centres", "centers": "centres", "α": "alpha", "w_pl": "Wpl"}


@dataclass(frozen=True)
class Answered:
    lines: Mapping[str, Any] = field(default_factory=dict)  # as `check` reads them
    results: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Submission:
    student: Student
    variant: int
    answers: Mapping[int, Answered]  # by question


def submission_from(
    sheet: Sheet, data: Mapping[str, Any], stem: str, variant: int | None, number: int | None
) -> Submission:
    """`variant` and `number` are those that the marker gave, and `stem` is from the file's name."""
    if number is not None:
        with place("question"):
            settings.whole(1, len(sheet.questions))(number)
    head = {key: value for key, value in data.items() if key.strip().lower() in _HEAD}
    rest, head = {key: data[key] for key in data if key not in head}, keys_of(head, _HEAD)
    student = _student(sheet, head, stem)
    return Submission(
        student, _variant(sheet, head, student, variant), _answers(sheet, rest, number)
    )


def _student(sheet: Sheet, head: Mapping[str, Any], stem: str) -> Student:
    given = {key: read(head, key, settings.text, "") for key in _HEAD[1:]}
    words = list(filter(None, given.values()))
    if not sheet.students:
        return Student(given["name"] or given["student"], given["id"])
    if not words:
        found = [s for s in sheet.students if s.is_called(stem) or _names_file(s, stem)]
        return found[0] if len(found) == 1 else Student("")
    found = [student for student in sheet.students if all(map(student.is_called, words))]
    if found[1:]:
        raise InputError(f'{len(found)} students are called "{words[0]}"; give the id')
    if not found and words[1:]:
        raise InputError(f"no student in the class list has both {words[0]} and {words[1]}")
    if not found:
        raise unknown("student", words[0], (student.label for student in sheet.students))
    return found[0]


def _names_file(student: Student, stem: str) -> bool:
    """As the student's name does, or the name of the student's paper."""
    return (
        re.sub(r"^paper-\d+-", "", Student(stem).file_stem.casefold())
        == student.file_stem.casefold()
    )


def _variant(sheet: Sheet, head: Mapping[str, Any], student: Student, given: int | None) -> int:
    """The marker's word is final. Otherwise the file and the class list must agree."""
    within = settings.whole(1, sheet.variants)
    if given is not None:
        return read({"variant": given}, "variant", within, 0)
    own = read(head, "variant", within, 0)
    if own and student.variant not in (None, own):
        raise InputError(
            f"variant: it says {own}, but the class list gives {student.label} variant "
            f"{student.variant}; say which with --variant"
        )
    if found := own or student.variant or int(sheet.variants == 1):
        return found
    raise InputError(
        "its variant is not known; start it with variant = K, or with a student of the class list, "
        "or give --variant"
    )


def _answers(sheet: Sheet, rest: Mapping[str, Any], number: int | None) -> dict[int, Answered]:
    """Under [[questions]], or for one question at the top of the file."""
    is_listed = any(isinstance(v, list | Mapping) for k, v in rest.items() if _is_question(k))
    if not is_listed:
        only = number or int(len(sheet.questions) == 1)
        found, answered = _answered(sheet, rest, only)
        if number not in (None, found):
            raise InputError(f"it answers question {found}, not {number}")
        return {found: answered}
    answers, last = dict[int, Answered](), 0
    for where, entry in entries_of(keys_of(rest, ["questions"]), "questions"):
        with place(where):
            last, answered = _answered(sheet, entry, last + 1)
            if answers.setdefault(last, answered) is not answered:
                raise InputError(f"question {last} is answered twice")
    return answers


def _is_question(key: str) -> bool:
    return key.strip().lower() in ("question", "questions")


def _answered(sheet: Sheet, entry: object, usual: int) -> tuple[int, Answered]:
    if isinstance(entry, Mapping):
        entry = {_SPELLINGS.get(str(key).lower(), key): value for key, value in entry.items()}
    keys = keys_of(entry, ("question", *KEYS, *_RESULTS), top=_HEAD)
    if not usual and "question" not in keys:
        raise InputError("say which question it answers, with question = N or --question")
    number = read(
        {"question": usual} | keys, "question", settings.whole(1, len(sheet.questions)), 0
    )
    asked = {key for part in sheet.questions[number - 1].parts for key in TOPICS[part.ask].results}
    for key in keys.keys() & set(_RESULTS) - asked:
        raise InputError(f"{key}: no part of question {number} asks for it")
    lines, results = ({k: keys[k] for k in keys if k in known} for known in (KEYS, _RESULTS))
    return number, Answered(lines, results)
