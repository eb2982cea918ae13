"""Where a frame stands on the page, and its members and names drawn there."""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, tau

from symlimit.document.drawing import HEAVY, MEMBER, WHITE, Box, Pen, Spot
from symlimit.document.sketch import Sketch, unit
from symlimit.model.geometry import Point, floats
from symlimit.model.structure import Structure

_USUAL, _UPRIGHT, _LARGEST = 7.5 + 3.5j, 4.2 + 5.5j, 12 + 17j
_BEAM = 9.5 + 1j
_ROOMY = 1.4, 2.5  # the length on the page that a member needs, in a simple frame and a busy one
PIN_RADIUS, HINGE_RADIUS = 0.075, 0.09


def spot_of(point: Point) -> Spot:
    return complex(*floats(point))


def _fitting(size: Spot, room: Spot) -> float:
    return min(r / s for r, s in ((room.real, size.real), (room.imag, size.imag)) if s)


@dataclass(frozen=True)
class Page:
    structure: Structure
    scale: float
    origin: Spot  # the point of the frame that is drawn at `offset`
    offset: Spot = 0

    @classmethod
    def of(cls, structure: Structure, share: float = 1.0) -> Page:
        """At the usual size, or larger if most members would otherwise be cramped."""
        box = Box.holding([spot_of(node.point) for node in structure.nodes])
        lengths = sorted(abs(spot_of(element.step)) for element in structure.elements)
        busy = sum(len(ends) > 2 for ends in structure.ends) > 1
        room = _UPRIGHT if box.size.imag >= box.size.real else _USUAL if box.size.imag else _BEAM
        usual = _fitting(box.size, room)
        wanted = max(usual, _ROOMY[busy] / lengths[len(lengths) // 5])
        wanted = wanted if len(lengths) > 8 else min(wanted, 1.25 * usual)
        return cls(structure, share * min(wanted, _fitting(box.size, _LARGEST)), box.corners[0])

    def moved(self, offset: Spot) -> Page:
        return replace(self, offset=offset)

    def at(self, point: Point) -> Spot:
        return (spot_of(point) - self.origin) * self.scale + self.offset

    @cached_property
    def nodes(self) -> list[Spot]:
        return [self.at(node.point) for node in self.structure.nodes]

    def along(self, element: int, t: float) -> Spot:
        a, b = (self.nodes[node] for node in self.structure.elements[element].nodes)
        return a + (b - a) * t

    def step(self, element: int) -> Spot:
        return self.along(element, 1) - self.along(element, 0)

    @cached_property
    def box(self) -> Box:
        return Box.holding(self.nodes)

    @cached_property
    def typical(self) -> float:
        """The length of an ordinary member."""
        lengths = sorted(abs(self.step(k)) for k in range(len(self.structure.elements)))
        return lengths[len(lengths) // 2]

    @property
    def is_crowded(self) -> bool:
        return len(self.structure.elements) > 40

    @property
    def is_tiny(self) -> bool:
        """Too small for any label on a member."""
        return self.is_crowded and self.typical < 0.7

    def arms(self, node: int) -> list[Spot]:
        """The directions in which members leave a node."""
        return [unit(self.step(e)) * (1 - 2 * end) for e, end in self.structure.ends[node]]

    def outward(self, spot: Spot) -> Spot:
        return unit(spot - sum(self.box.corners) / 2)

    def clear_of(self, node: int, taken: Iterable[Spot] = ()) -> Spot:
        """The middle of the widest gap between what meets at a node."""
        angles = sorted(phase(way) for way in (*self.arms(node), *taken))
        gaps = [(b - a, a) for a, b in zip(angles, [*angles[1:], angles[0] + tau], strict=True)]
        ways = [(round(width, 1), rect(1, start + width / 2)) for width, start in gaps]
        out = self.outward(self.nodes[node]) + 0.3j
        return max(ways, key=lambda way: (way[0], (way[1] / out).real))[1]

    def near_end(self, element: int, end: int, gap: float) -> float:
        """The t that lies `gap` inside an end."""
        share = min(gap / abs(self.step(element)), 0.25)
        return 1 - share if end else share


def draw_members(sketch: Sketch, page: Page, pen: Pen = MEMBER) -> None:
    lines: list[tuple[Pen, list[Spot]]] = []
    for element in page.structure.elements:
        own = HEAVY._replace(grey=pen.grey) if pen is MEMBER and element.strength is None else pen
        a, b = (page.nodes[node] for node in element.nodes)
        if lines and lines[-1][0] == own and lines[-1][1][-1] == a:
            lines[-1][1].append(b)
        else:
            lines.append((own, [a, b]))
    for own, points in lines:
        sketch.path(points, own)


def pin_places(page: Page) -> list[tuple[int, float]]:
    """Each real pin as (element, t): on its node if all but one end there is pinned."""
    structure, places = page.structure, []
    for node, ends in enumerate(structure.ends):
        pinned = [(e, end) for e, end in ends if structure.elements[e].pinned[end]]
        if len(ends) - len(pinned) + structure.nodes[node].holds.rotation <= 1:
            places += [(e, float(end)) for e, end in pinned[:1]]
        else:
            places += [(e, page.near_end(e, end, 0.2)) for e, end in pinned]
    return places


def draw_pins(sketch: Sketch, page: Page) -> None:
    for element, t in pin_places(page):
        sketch.dot(page.along(element, t), PIN_RADIUS, WHITE)


def arc(centre: Spot, radius: float, start: float, sweep: float) -> Sequence[Spot]:
    steps = max(2, round(abs(sweep) / (pi / 10)))
    return [centre + rect(radius, start + sweep * k / steps) for k in range(steps + 1)]
