"""The collapse load against the open ratio, with the regimes marked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import median

from flint import fmpq

from symlimit.algebra.number import approximate
from symlimit.algebra.poly import Real
from symlimit.document.drawing import FAINT, Box, Drawing, Spot
from symlimit.document.plot import Axes
from symlimit.explain.regimes.working import Working
from symlimit.regimes.cells import Cell
from symlimit.regimes.regime import Regime, value_at
from symlimit.regimes.stretch import Stretch
from symlimit.regimes.worst import Worst

_POINTS, _TALLEST = 70, 3  # the curve is cut off at this many times its median


def along(cell: Cell, stretch: Stretch, steps: int) -> Iterator[tuple[fmpq, Real]]:
    """The ratio and the load, from just inside one end of a stretch to just inside the other."""
    low, high = approximate(stretch.low, 40), approximate(stretch.high, 40)
    for k in range(steps + 1):
        x = low + (high - low) * fmpq(1 + 4094 * k // steps, 4096)
        if (p := value_at(cell, x)) is not None:
            yield x, p


def _curve(regime: Regime, window: Stretch) -> list[Spot]:
    pieces = [(cell, piece) for cell in regime.cells if (piece := cell.stretch & window)]
    return [
        complex(float(x), float(p))
        for cell, piece in pieces
        for x, p in along(cell, piece, 3 + int(_POINTS * piece.width / window.width))
    ]


def _window(workings: Sequence[Working], worst: Worst) -> Stretch:
    whole = workings[0].regimes.sweep.stretch
    if whole.high is not None:
        return whole
    last = max(workings[-1].regime.stretch.low, worst.at if worst.kind == "turning" else 0)
    return Stretch(whole.low, (last * fmpq(7, 4) if workings[2:] else last * 2) or fmpq(3))


def draw_regimes(workings: Sequence[Working], worst: Worst) -> Drawing:
    window, ranges = _window(workings, worst), workings[0].ranges
    curves = [_curve(working.regime, window) for working in workings]
    heights = [point.imag for curve in curves for point in curve]
    # Every regime is to be seen, however steeply the curve climbs towards an end.
    lowest = [min(point.imag for point in curve) for curve in curves if curve]
    top = min(max(heights), max(_TALLEST * median(heights), 1.4 * max(lowest)))
    axes = Axes(Box(float(window.low), 0, float(window.high), 1.15 * top), 9 + 4.6j)
    for working, whole in zip(workings, curves, strict=True):
        if len(curve := [point for point in whole if point.imag <= 1.1 * top]) < 2:
            continue
        axes.curve(curve)
        if working is not workings[0] and curve[0] == whole[0]:
            axes.sketch.guide((axes.at(curve[0].real), axes.at(curve[0])), FAINT)
            axes.mark(curve[0])
        if workings[1:]:
            name = [working.title if not workings[4:] else f"({working.number})"]
            axes.sketch.label(axes.at(curve[len(curve) // 2]), name, 0.5 + 1j)
    if worst.kind == "turning":
        point = complex(float(worst.at), float(worst.p))
        axes.mark(point, [ranges.write.approximate(worst.p)], -1j)
    return axes.drawing(([ranges.bare], [ranges.write.bare_unknown()]))
