"""The blocks that a document is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from symlimit.document.formula import Formula
from symlimit.document.linear import Run, runs

if TYPE_CHECKING:
    from symlimit.document.drawing import Drawing


@dataclass(frozen=True)
class Strong:
    text: str


# A plain string is always text: each printer escapes it, and none reads markup in it.
Inline: TypeAlias = "str | Strong | Formula"
Text: TypeAlias = "Sequence[Inline]"


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: Text
    once: bool = False  # a general remark, which a document makes only the first time


@dataclass(frozen=True)
class Equation:
    """Statements that each follow from the one before, after an optional remark."""

    steps: Sequence[Formula]
    remark: str = ""
    boxed: bool = False


@dataclass(frozen=True)
class Table:
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]

    def without_empty_columns(self) -> Table:
        used = [k for k in range(len(self.header)) if any(row[k] for row in self.rows)]
        return Table([self.header[k] for k in used], [[row[k] for k in used] for row in self.rows])


@dataclass(frozen=True, eq=False)
class Figure:
    """Drawn only if it is printed."""

    name: str
    caption: Text
    draw: Callable[[], Drawing]

    @cached_property
    def drawing(self) -> Drawing:
        return self.draw()


@dataclass(frozen=True)
class Stop:
    caption: Text
    drawing: Drawing


@dataclass(frozen=True, eq=False)
class Slider:
    """Drawings to step through, and the one to start at. Only a web page can show it."""

    label: Text
    stops: Callable[[], tuple[list[Stop], int]]


Block: TypeAlias = Heading | Paragraph | Equation | Table | Figure | Slider


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]

    def __post_init__(self) -> None:
        object.__setattr__(self, "blocks", list(without_repeats(self.blocks)))

    @property
    def figures(self) -> dict[str, Figure]:
        return {block.name: block for block in self.blocks if isinstance(block, Figure)}


def say(*text: Inline, once: bool = False) -> Paragraph:
    return Paragraph(text, once)


def without_repeats(blocks: Iterable[Block]) -> Iterator[Block]:
    made: list[Block] = []
    for block in blocks:
        if isinstance(block, Paragraph) and block.once:
            if block in made:
                continue
            made.append(block)
        yield block


def series(items: Iterable[Inline | Text], last: str = " and ") -> list[Inline]:
    """a, b and c."""
    groups = [list(item) if isinstance(item, list | tuple) else [item] for item in items]
    text: list[Inline] = []
    for k, group in enumerate(groups):
        text += [last if k == len(groups) - 1 else ", "] if k else []
        text += group  # type: ignore[arg-type]
    return text


def line_of(text: Text) -> Iterator[Run]:
    for item in text:
        if isinstance(item, str | Strong):
            yield Run(item if isinstance(item, str) else item.text)
        else:
            yield from runs(item)
