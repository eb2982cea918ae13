"""Figures as plain shapes, in centimetres with y up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from symlimit.document.linear import ems
from symlimit.document.tree import Text, line_of

Spot: TypeAlias = complex
FONT_POINTS = 9
EM = FONT_POINTS * 2.54 / 72.27


class Pen(NamedTuple):
    width: float  # in points; 0 draws no outline
    grey: float = 0.0  # 0 is black
    dashed: bool = False


MEMBER, HEAVY, GHOST = Pen(1.4), Pen(2.8), Pen(0.6, 0.55)
LINE, THIN, DASHED, NONE = Pen(0.8), Pen(0.4), Pen(0.4, dashed=True), Pen(0)
FAINT = Pen(0.4, 0.4, dashed=True)
BLACK, SHADE, WHITE = 0.0, 0.87, 1.0


@dataclass(frozen=True)
class Path:
    points: Sequence[Spot]
    pen: Pen = THIN
    fill: float | None = None  # a grey; a filled path is closed
    arrow: bool = False  # a head at the last point
    rest: Sequence[Spot] | None = None  # where it moves from, if it is animated


@dataclass(frozen=True)
class Dot:
    centre: Spot
    radius: float
    fill: float = BLACK
    rest: Spot | None = None


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, centre: Spot, half: Spot) -> Box:
        low, high = centre - half, centre + half
        return cls(low.real, low.imag, high.real, high.imag)

    @classmethod
    def holding(cls, points: Sequence[Spot]) -> Box:
        xs, ys = [p.real for p in points], [p.imag for p in points]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Spot, Spot]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    @property
    def size(self) -> Spot:
        return complex(self.right - self.left, self.top - self.bottom)

    def padded(self, margin: float) -> Box:
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def meets(self, other: Box) -> bool:
        sideways = self.left < other.right and other.left < self.right
        return sideways and self.bottom < other.top and other.bottom < self.top

    def crossing(self, a: Spot, b: Spot) -> tuple[float, float] | None:
        """Where the segment from a to b enters and leaves the box, as shares of its length."""
        enter, leave = 0.0, 1.0
        for start, step, low, high in (
            (a.real, b.real - a.real, self.left, self.right),
            (a.imag, b.imag - a.imag, self.bottom, self.top),
        ):
            if abs(step) > 1e-12:
                first, second = (low - start) / step, (high - start) / step
                enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
            elif not low < start < high:
                return None
        return (enter, leave) if enter < leave else None


def half_size(text: Text) -> Spot:
    return complex(ems(line_of(text)) * EM / 2, 0.56 * EM)


@dataclass(frozen=True)
class Label:
    centre: Spot
    text: Text

    @cached_property
    def box(self) -> Box:
        return Box.around(self.centre, half_size(self.text))


Shape: TypeAlias = Path | Dot


def extent(shape: Shape) -> Iterator[Spot]:
    if isinstance(shape, Path):
        yield from shape.points
    else:
        yield from Box.around(shape.centre, shape.radius * (1 + 1j)).corners


@dataclass(frozen=True)
class Drawing:
    shapes: Sequence[Shape]
    labels: Sequence[Label]

    @cached_property
    def box(self) -> Box:
        points = [point for shape in self.shapes for point in extent(shape)]
        points += [corner for label in self.labels for corner in label.box.corners]
        return Box.holding(points).padded(0.1)
