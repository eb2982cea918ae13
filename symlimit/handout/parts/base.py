"""A part as the sheet asks for it, and as the key answers it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from symlimit.algebra.poly import Real
from symlimit.api.functions import solve
from symlimit.document.formula import Formula, equal, integer
from symlimit.document.tree import Block, Text
from symlimit.explain.context import Context
from symlimit.explain.design.cases import load_combinations
from symlimit.explain.dimensions import Dimension
from symlimit.explain.solution import section_steps, solved_in
from symlimit.explain.style import Style
from symlimit.handout.layout import Piece
from symlimit.handout.parts.judges import Judge
from symlimit.model.frame import Frame


@dataclass(frozen=True, eq=False)
class Part:
    letter: str  # "(a)", or nothing if it is the only part
    ask: str
    marks: float
    text: str  # the lecturer's own wording
    room: int  # lines
    given: Mapping[str, Any]  # the keys that only its topic has

    @property
    def where(self) -> str:
        return f"part {self.letter or self.ask}"


@dataclass(frozen=True, eq=False)
class Given(Context):
    """What the wording of a part is made from. It holds no result, so it gives none away."""

    frame: Frame
    asks: frozenset[str]  # the topics of all the parts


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
    judge: Judge


@dataclass(frozen=True)
class Worked:
    pieces: Sequence[Piece]
    summary: Text  # the answer in a line
    points: Sequence[Point]
    quantities: Sequence[Quantity] = ()


class Working:
    """One problem, solved. Its parts are answered in order, and no step is printed twice."""

    def __init__(self, frame: Frame, style: Style, parts: Sequence[Part]) -> None:
        self.frame, self.parts = frame, parts
        self.solution = solve(frame)
        self.study, self.answer = self.solution._study, self.solution._answer
        self.collapse, self.solved = self.study.collapse, solved_in(style, self.study)
        self.write = self.solved.write.assuming(self.collapse.p)
        self._printed: set[str] = set()

    def once(self, step: str, blocks: Iterable[Block]) -> list[Block]:
        """The blocks of a step, unless an earlier part has had them."""
        if step in self._printed:
            return []
        self._printed.add(step)
        return list(blocks)

    def sections(self) -> list[Block]:
        """How the plastic moments follow from the cross-sections, where members have them."""
        return self.once("sections", (b for _, step in section_steps(self.solved) for b in step))

    def groundwork(self) -> list[Block]:
        """The plastic moments, and the load combination that all later working is for."""
        cases = self.solution._cases
        return self.sections() + self.once(
            "cases", load_combinations(self.solved, cases) if cases else ()
        )

    def after(self, part: Part, *asks: str) -> Part | None:
        return next((p for p in self.parts[self.parts.index(part) + 1 :] if p.ask in asks), None)

    def quantity(
        self, name: str, symbol: Formula, request: Text, value: Real, dimension: Dimension
    ) -> Quantity:
        shown, unit = self.write.labelled(value, dimension), self.write.unit_of(dimension)
        return Quantity(name, symbol, request, shown, float(value), unit)

    def count(self, name: str, symbol: Formula, request: str, value: int) -> Quantity:
        return Quantity(name, symbol, [request], integer(value), value, [], True)


class Topic(NamedTuple):
    wording: Callable[[Given, Part], Text]
    work: Callable[[Working, Part], Worked]
    weight: int  # its share of a question's marks
    room: int
    results: tuple[str, ...] = ()  # the keys that a WORK file has for it, beyond those of `check`
    keys: tuple[str, ...] = ()  # that a sheet has for it alone
    data: Callable[[Given], Text] = lambda _: ()  # what the statement of the problem leaves out
