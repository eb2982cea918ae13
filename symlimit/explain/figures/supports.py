"""The standard symbols for supports."""

from __future__ import annotations

from symlimit.document.drawing import LINE, THIN, WHITE, Box, Spot
from symlimit.document.sketch import Sketch
from symlimit.explain.figures.page import Page


def ground_direction(page: Page, node: int) -> Spot:
    """From a node towards its support: along what the support holds, and away from the members."""
    holds, arms = page.structure.nodes[node].holds, page.arms(node)
    ways = [-1j, 1j] * holds.y + [-1 + 0j, 1 + 0j] * holds.x

    def crowding(way: Spot) -> float:
        nearest = max((arm / way).real for arm in arms)
        # A wall stands square to its member; a pin sits below unless a member is in the way.
        if all(holds):
            return round(nearest, 1) - 0.35 * (way == -1j)
        return 0 if nearest < 0.5 else nearest

    return min(ways, key=crowding)


def grounded(page: Page, node: int) -> list[Spot]:
    """The direction that a node's support takes up, if it has one."""
    return [ground_direction(page, node)] if page.structure.nodes[node].support else []


def draw_supports(sketch: Sketch, page: Page) -> None:
    size = min(1.0, max(0.35, page.typical / 0.9))
    for k, node in enumerate(page.structure.nodes):
        if node.support:
            _draw(sketch, page.nodes[k], size * ground_direction(page, k), node.holds)


def _draw(sketch: Sketch, at: Spot, down: Spot, holds: tuple[bool, bool, bool]) -> None:
    def place(depth: float, across: float) -> Spot:
        return at + down * complex(depth, across)

    depth, slides = 0.0, not (holds[0] and holds[1])
    if not holds[2]:
        depth = 0.3
        sketch.path([place(0, 0), place(depth, -0.18), place(depth, 0.18)], THIN, WHITE)
    elif slides:
        sketch.path([place(0, -0.26), place(0, 0.26)], LINE)
    if slides:
        for across in (-0.11, 0.11):
            sketch.dot(place(depth + 0.055, across), 0.05 * abs(down), WHITE)
        depth += 0.11
    sketch.path([place(depth, -0.32), place(depth, 0.32)], LINE)
    for k in range(6):
        sketch.path([place(depth, 0.32 - 0.105 * k), place(depth + 0.12, 0.2 - 0.105 * k)])
    sketch.reserve(Box.holding([place(depth, -0.32), place(depth + 0.12, 0.32)]))
