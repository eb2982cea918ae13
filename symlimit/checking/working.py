"""A hand calculation as it was written down, before it is compared with any frame."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from symlimit.collapse.places import Between, End

Topic: TypeAlias = Literal[
    "centre",
    "rotation",
    "displacement",
    "external",
    "internal",
    "load",
    "position",
    "answer",
    "reaction",
    "moment",
]
STATICAL = ("reaction", "moment")


@dataclass(frozen=True)
class Named:
    """A hinge, with the name that the author calls it by, if that is not a node's."""

    place: str | End | Between
    name: str = ""


@dataclass(frozen=True)
class Entry:
    """One line of the working."""

    key: str  # as "rotations.C"
    topic: Topic
    values: tuple[str, ...]  # one, or the two coordinates of a centre
    subject: str = ""  # the point, part or variable that it is about
    way: str = ""  # a direction, or "sagging" or "hogging"


@dataclass(frozen=True)
class Working:
    hinges: tuple[Named, ...] | None
    entries: tuple[Entry, ...]

    def about(self, *topics: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.topic in topics]
