"""A part as the sheet asks for it, and as the key answers it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from symlimit.algebra.poly import Real
from symlimit.api.symbolic import Symbolic
from symlimit.collapse.analysis import Collapse
from symlimit.collapse.answer import Answer
from symlimit.collapse.study import Study
from symlimit.document.formula import Formula, equal, integer
from symlimit.document.tree import Block, Text
from symlimit.explain.context import Context
from symlimit.explain.dimensions import PURE, Dimension
from symlimit.explain.solution import solved_in
from symlimit.handout.layout import Piece
from symlimit.model.frame import Frame


@dataclass(frozen=True, eq=False)
class Part:
    letter: str  # "(a)", or nothing if it is the only part
    ask: str
    marks: float
    text: str  # the lecturer's own wording
    room: int  # lines
    given: Mapping[str, Any]  # the keys that only its topic has


class Wrong(NamedTuple):
    """A wrong answer to expect."""

    shown: Formula
    number: float
    cause: Text


@dataclass(frozen=True)
class Quantity:
    """One number that a part asks for."""

    name: str  # in parts.csv
    symbol: Formula
    request: Text  # asks for it alone, as a quiz does
    value: Real
    dimension: Dimension
    shown: Formula
    number: float  # as a multiple of `unit`
    unit: Text
    is_count: bool = False
    wrong: Sequence[Wrong] = ()

    @property
    def statement(self) -> Formula:
        return equal(self.symbol, self.shown)


class Point(NamedTuple):
    """One line of a marking scheme."""

    key: str  # what earns it in a student's working
    text: Text
    weight: float


@dataclass(frozen=True)
class Worked:
    pieces: Sequence[Piece]
    summary: Text  # the answer in a line
    points: Sequence[Point]
    quantities: Sequence[Quantity] = ()


class Working:
    """One problem, solved. Its parts are answered in order, and no step is printed twice."""

    def __init__(self, frame: Frame, context: Context, parts: Sequence[Part]) -> None:
        self.frame, self.parts = frame, parts
        self.collapse = Collapse.of(context.structure)
        self.study, self.answer = Study(self.collapse), Answer(self.collapse)
        self.solved = solved_in(context.style, self.study)
        self.write = self.solved.write.assuming(self.collapse.p)
        self.symbolic = Symbolic(context.structure)
        self._printed: set[str] = set()

    def once(self, step: str, blocks: Iterable[Block]) -> list[Block]:
        """The blocks of a step, unless an earlier part has had them."""
        if step in self._printed:
            return []
        self._printed.add(step)
        return list(blocks)

    def before(self, part: Part, *asks: str) -> Part | None:
        return next((p for p in self.parts[: self.parts.index(part)] if p.ask in asks), None)

    def after(self, part: Part, *asks: str) -> Part | None:
        return next((p for p in self.parts[self.parts.index(part) + 1 :] if p.ask in asks), None)

    def quantity(
        self, name: str, symbol: Formula, request: Text, value: Real, dimension: Dimension
    ) -> Quantity:
        shown, unit = self.write.labelled(value, dimension), self.write.unit_of(dimension)
        return Quantity(name, symbol, request, value, dimension, shown, float(value), unit)

    def count(self, name: str, symbol: Formula, request: str, value: int) -> Quantity:
        return Quantity(name, symbol, [request], value, PURE, integer(value), value, [], True)


class Topic(NamedTuple):
    # Wording gets the frame but no result, so that it cannot give one away.
    wording: Callable[[Context, Part], Text]
    work: Callable[[Working, Part], Worked]
    weight: int  # its share of a question's marks
    room: int
    keys: tuple[str, ...] = ()
