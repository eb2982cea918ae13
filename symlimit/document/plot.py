"""A curve on labelled axes, with one point marked."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor, log10

from symlimit.document.drawing import DASHED, LINE, THIN, Drawing, Spot
from symlimit.document.sketch import Sketch
from symlimit.document.tree import Text

_SIZE = 6.5 + 3.4j


def _ticks(low: float, high: float) -> list[float]:
    decade = 10.0 ** floor(log10((high - low) / 5))
    step = next(k * decade for k in (1, 2, 5, 10) if (high - low) / (k * decade) <= 6)
    return [k * step for k in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)]


def plot(
    points: Sequence[Spot], reach: float, mark: Spot, names: tuple[Text, Text], note: Text
) -> Drawing:
    """`points` against an axis from 0 to `reach`. `names` are those of the two axes."""
    least, most = min(p.imag for p in points), max(p.imag for p in points)
    margin = 0.25 * (most - least) or 0.1 * abs(most) or 1
    low, high = least - margin, most + margin

    def at(x: float, y: float) -> Spot:
        return complex(x / reach * _SIZE.real, (y - low) / (high - low) * _SIZE.imag)

    sketch = Sketch()
    for end, name, side in (
        (_SIZE.real + 0.5, names[0], 1),
        (1j * _SIZE.imag + 0.3j, names[1], 1j),
    ):
        sketch.path((0, end), THIN, arrow=True)
        sketch.label(end, name, side)
    ticks = [(at(x, low), -1j, x) for x in _ticks(0, reach)]
    for spot, side, value in ticks + [(at(0, y), -1, y) for y in _ticks(low, high)]:
        sketch.path((spot, spot + 0.08 * side))
        sketch.label(spot + 0.08 * side, [f"{value:.6g}".replace("-", "−")], side, optional=True)
    sketch.path([at(p.real, p.imag) for p in points], LINE)
    best = at(mark.real, mark.imag)
    sketch.path((best.real, best, 1j * best.imag), DASHED)
    sketch.dot(best, 0.07)
    sketch.label(best, note, 1j)
    return sketch.drawing()
