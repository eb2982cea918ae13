"""Curves on labelled axes."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor, log10

from symlimit.document.drawing import DASHED, LINE, THIN, Box, Drawing, Pen, Spot
from symlimit.document.sketch import Sketch
from symlimit.document.tree import Text


def _ticks(low: float, high: float) -> list[float]:
    decade = 10.0 ** floor(log10((high - low) / 5))
    step = next(k * decade for k in (1, 2, 5, 10) if (high - low) / (k * decade) <= 6)
    return [k * step for k in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)]


class Axes:
    """Shows the values in `window` at `size` centimetres. The axes cross at zero if it is there."""

    def __init__(self, window: Box, size: Spot = 6.5 + 3.4j) -> None:
        self.window, self.size, self.sketch = window, size, Sketch()

    def at(self, point: Spot) -> Spot:
        offset, span = point - self.window.corners[0], self.window.size
        return complex(
            offset.real / span.real * self.size.real, offset.imag / span.imag * self.size.imag
        )

    def curve(self, points: Sequence[Spot], pen: Pen = LINE, fill: float | None = None) -> None:
        self.sketch.path(list(map(self.at, points)), pen, fill)

    def mark(self, point: Spot, note: Text = (), towards: Spot = 1j) -> None:
        self.sketch.dot(self.at(point), 0.07)
        if note:
            self.sketch.label(self.at(point), note, towards)

    def drawing(self, names: tuple[Text, Text]) -> Drawing:
        """`names` are those of the two axes."""
        left, bottom, right, top = self.window
        x, y = (0 if low < 0 <= high else low for low, high in ((left, right), (bottom, top)))
        lines = (complex(left, y), complex(right, y)), (complex(x, bottom), complex(x, top))
        for (start, end), name, way in zip(lines, names, (1, 1j), strict=True):
            self.sketch.path((self.at(start), self.at(end) + 0.4 * way), THIN, arrow=True)
            self.sketch.label(self.at(end) + 0.4 * way, name, way)
        ticks = [(complex(k, y), -1j, k) for k in _ticks(left, right)]
        for point, side, value in ticks + [(complex(x, k), -1, k) for k in _ticks(bottom, top)]:
            if value or point != complex(x, y) or (side == -1j and bottom >= 0 <= left):
                tip, text = self.at(point) + 0.08 * side, f"{value:.6g}".replace("-", "−")
                self.sketch.path((self.at(point), tip))
                self.sketch.label(tip, [text], side, optional=True)
        return self.sketch.drawing()


def plot(
    points: Sequence[Spot], reach: float, mark: Spot, names: tuple[Text, Text], note: Text
) -> Drawing:
    """`points` against an axis from 0 to `reach`, with one of them marked."""
    least, most = min(p.imag for p in points), max(p.imag for p in points)
    margin = 0.25 * (most - least) or 0.1 * abs(most) or 1
    axes = Axes(Box(0, least - margin, reach, most + margin))
    axes.curve(points)
    axes.curve((complex(mark.real, least - margin), mark, 1j * mark.imag), DASHED)
    axes.mark(mark, note)
    return axes.drawing(names)
