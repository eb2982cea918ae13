"""One question of a sheet: its problem, its choices, and its parts with their marks."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import Any

from symlimit.errors import InputError, place, unknown
from symlimit.files.problem import frame_from
from symlimit.files.tables import keys_of
from symlimit.files.text import parse_toml
from symlimit.handout import settings
from symlimit.handout.choices import Choices, Values
from symlimit.handout.conditions import Conditions
from symlimit.handout.parts.base import Part
from symlimit.handout.parts.topics import SYNONYMS, TOPICS, USUAL
from symlimit.handout.scheme import shared_out
from symlimit.handout.settings import read
from symlimit.model.frame import Frame

MOST_LINES = 200
_KEYS = ("problem", "title", "text", "marks", "choose", "require", "parts", "case")
_FEWEST_FOR_USUAL = 6  # marks; for fewer, a question asks for the answer alone


@dataclass(frozen=True, eq=False)
class Question:
    number: int
    file: str  # as the sheet names it
    problem: Mapping[str, Any]
    case: str  # the one load combination to take, if any
    title: str
    text: str  # the lecturer's own statement
    parts: tuple[Part, ...]
    has_marks: bool  # they were given, and not made up from the weights of the parts
    choices: Choices
    conditions: Conditions

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)

    def frame(self, values: Values) -> Frame:
        frame = frame_from(self.problem, dict(values))
        return frame.under(self.case) if self.case else frame


def question_from(
    number: int, entry: object, conditions: Conditions, fetch: Callable[[str], str]
) -> Question:
    """`conditions` are those of the whole sheet, and `fetch` reads a file that it names."""
    keys = keys_of(entry, _KEYS, top=("variants", "seed", "course", "date", "students"))
    if not (file := read(keys, "problem", settings.text, "")):
        raise InputError('problem is missing; name its file, as in problem = "portal.toml"')
    with place(file):
        problem = parse_toml(fetch(file))
    marks = read(keys, "marks", settings.marks, 0.0)
    usual = _parts(list(USUAL) if not marks or marks >= _FEWEST_FOR_USUAL else ["collapse"])
    parts = read(keys, "parts", _parts, usual)
    return Question(
        number,
        file,
        problem,
        read(keys, "case", settings.text, ""),
        read(keys, "title", settings.text, ""),
        read(keys, "text", settings.text, ""),
        _with_marks(parts, marks),
        bool(marks) or any(part.marks for part in parts),
        read(keys, "choose", Choices.of, Choices()),
        read(keys, "require", conditions.changed_by, conditions),
    )


def _parts(given: object) -> list[Part]:
    entries = given if isinstance(given, list) else [given]
    if not 0 < len(entries) <= len(ascii_lowercase):
        raise InputError(f"a question has from 1 to {len(ascii_lowercase)} parts")
    parts: list[Part] = []
    for letter, entry in zip(ascii_lowercase, entries, strict=False):
        with place(f"({letter})"):
            part = _part(f"({letter})" if entries[1:] else "", entry)
            if any(earlier.ask == part.ask for earlier in parts):
                raise InputError(f"an earlier part asks for {part.ask} too")
        parts.append(part)
    return parts


def _topic(value: object) -> str:
    word = " ".join(settings.text(value).lower().replace("-", " ").replace("_", " ").split())
    if (ask := SYNONYMS.get(word, word)) not in TOPICS:
        raise unknown("topic", value, TOPICS)
    return ask


def _part(letter: str, entry: object) -> Part:
    own = dict.fromkeys(key for topic in TOPICS.values() for key in topic.keys)
    table = {"ask": entry} if isinstance(entry, str) else entry
    keys = keys_of(table, ("ask", "marks", "text", "room", *own))
    if not (ask := read(keys, "ask", _topic, "")):
        raise InputError('ask is missing; say what the part asks for, as in ask = "collapse"')
    given = {key: value for key, value in keys.items() if key in own}
    for key in given.keys() - set(TOPICS[ask].keys):
        raise InputError(f"{key} does not go with {ask}")
    return Part(
        letter,
        ask,
        read(keys, "marks", settings.marks, 0.0),
        read(keys, "text", settings.text, ""),
        read(keys, "room", settings.whole(0, MOST_LINES), TOPICS[ask].room),
        given,
    )


def _with_marks(parts: list[Part], total: float) -> tuple[Part, ...]:
    """The parts that have no marks of their own share what the others leave."""
    weights = [TOPICS[part.ask].weight for part in parts if not part.marks]
    given = sum(part.marks for part in parts)
    left = total - given if total else sum(weights)
    if left < 0 or (left and not weights):
        raise InputError(f"its parts add up to {given:g} marks, not {total:g}")
    if left < len(weights) / 2:
        raise InputError(f"{total:g} marks are too few for each of its parts to have half a mark")
    shares = iter(shared_out(left, weights))
    return tuple(part if part.marks else replace(part, marks=next(shares)) for part in parts)
