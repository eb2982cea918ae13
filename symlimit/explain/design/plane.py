"""The design plane: the safe pairs of two plastic moments, and the line of least weight."""

from __future__ import annotations

from collections.abc import Mapping

from symlimit.design.plane import Plane
from symlimit.document.drawing import DASHED, LINE, NONE, SHADE, Box, Drawing, Spot
from symlimit.document.plot import Axes
from symlimit.document.tree import Text
from symlimit.explain.design.demands import Designer
from symlimit.explain.dimensions import MOMENT


def draw_plane(designer: Designer, plane: Plane, numbers: Mapping[object, int]) -> Drawing:
    """`numbers` are those of the mechanisms, by pattern."""
    window = Box(0, 0, plane.reach, plane.reach)
    axes, best = Axes(window, 7 + 6j), complex(*map(float, designer.least.values))
    axes.curve([point for point, _ in plane.corners], NONE, SHADE)
    longest: dict[object, tuple[Spot, Spot]] = {}
    for demand, a, b in plane.sides:
        axes.curve((a, b), LINE)
        longest[demand.pattern] = max(
            longest.get(demand.pattern, (a, b)), (a, b), key=lambda side: abs(side[1] - side[0])
        )
    for pattern, (a, b) in longest.items():
        axes.sketch.label(axes.at((a + b) / 2), [f"({numbers[pattern]})"], 1j * (b - a))
    first, second = map(float, designer.least.groups.weight[1:])
    way = complex(second, -first) / abs(complex(second, first)) * 2 * plane.reach
    if crossing := window.crossing(best - way, best + way):
        a, b = (best + way * (2 * share - 1) for share in crossing)
        axes.curve((a, b), DASHED)
        axes.sketch.label(
            axes.at(max((a, b), key=lambda end: abs(end - best)) * 0.75 + best * 0.25),
            ["least weight"],
            -1 - 1j,
        )
    axes.mark(best)
    axes.sketch.label(axes.at(plane.reach * (0.82 + 0.82j)), ["safe"], 1j)
    first_name, second_name = (_axis(designer, k) for k in (0, 1))
    return axes.drawing((first_name, second_name))


def _axis(designer: Designer, k: int) -> Text:
    write = designer.first.write
    unit = write.dimensions.unit(MOMENT)
    return [write.per(designer.letters[k], MOMENT), f" ({unit})" if unit else ""]
