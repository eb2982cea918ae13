"""What a paper has that a worked solution does not: a masthead, marks, and room to write."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from symlimit.document.tree import Block, Table, Text


@dataclass(frozen=True)
class NameBox:
    """Labelled lines, filled in or left for the student."""

    fields: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class QuestionHead:
    text: str
    marks: str = ""


@dataclass(frozen=True)
class Task:
    """A lettered part, with its marks in the margin."""

    letter: str
    text: Text
    marks: str = ""


@dataclass(frozen=True)
class Subheading:
    text: str


@dataclass(frozen=True)
class Room:
    """Ruled lines, a centimetre apart."""

    lines: int
    fills_page: bool = False  # it ends with a page, with at least half of its lines


@dataclass(frozen=True)
class Grid:
    """A table of numbers, set small and close, with a rule after every `period` columns."""

    table: Table
    period: int


@dataclass(frozen=True)
class NewPage:
    pass


Furniture: TypeAlias = NameBox | QuestionHead | Task | Subheading | Room | Grid | NewPage
Piece: TypeAlias = Furniture | Block


@dataclass(frozen=True)
class Paper:
    title: str
    course: str
    date: str
    edition: str  # which paper this is, as "Key, variant 7"
    footer: str  # on every page, so that a loose one can be traced
    pieces: Sequence[Piece]

    def runs(self) -> Iterator[Furniture | list[Block]]:
        """The pieces, with ordinary blocks that follow one another gathered for their printer."""
        for _, group in groupby(self.pieces, lambda piece: isinstance(piece, Furniture)):
            pieces = list(group)
            yield from (piece for piece in pieces if isinstance(piece, Furniture))
            if blocks := [piece for piece in pieces if not isinstance(piece, Furniture)]:
                yield blocks
