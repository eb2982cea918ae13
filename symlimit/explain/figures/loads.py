"""Arrows for forces, couples and line loads."""

from __future__ import annotations

from cmath import phase
from collections import defaultdict
from collections.abc import Iterable
from math import pi

from symlimit.algebra.poly import ONE, Real
from symlimit.document.drawing import LINE, THIN, Spot
from symlimit.document.sketch import Sketch, unit
from symlimit.document.tree import Text
from symlimit.explain.dimensions import FORCE, MOMENT, Dimension
from symlimit.explain.dimensions import LINE as INTENSITY
from symlimit.explain.figures.page import Page, arc, spot_of
from symlimit.explain.writer import Writer
from symlimit.model.parts import ROTATION, X
from symlimit.model.structure import Amount, SpanLoad, Strip
from symlimit.statics.bodies import Body

_ARROW, _BLOCK, _GAP = 0.85, 0.42, 0.1
_MOST_LOADS = 400


class Arrows:
    """Draws at nodes, remembering which directions are taken at each."""

    def __init__(self, sketch: Sketch, page: Page, write: Writer) -> None:
        self.sketch, self.page, self.write = sketch, page, write
        self.taken: dict[int, list[Spot]] = defaultdict(list)
        self.size = min(1.0, max(0.3, page.typical / 1.6)) if page.is_crowded else 1.0
        self._depth: dict[tuple[int, bool], float] = defaultdict(float)  # of line loads, by side
        self._cover: dict[int, list[Spot]] = defaultdict(list)  # line loads that reach a node

    def _label(self, at: Spot, text: Text, towards: Spot) -> None:
        if text and not self.page.is_tiny:
            self.sketch.label(at, text, towards, optional=self.page.is_crowded)

    def force(self, node: int, way: Spot, text: Text, arms: Iterable[Spot] | None = None) -> None:
        """Pushing on the node if there is room, else pulling, else pushing just beside it."""
        at = self.page.nodes[node]
        busy = [*(self.page.arms(node) if arms is None else arms), *self.taken[node]]
        clear = [side for side in (-way, way) if all((b / side).real < 0.9 for b in busy)]
        side = clear[0] if clear else -way
        if not clear:
            at += 0.24 * min(
                (1j * way, -1j * way),
                key=lambda s: sum((b / s).real > 0.7 for b in busy) - 0.1 * s.imag,
            )
        reach = (
            _ARROW * self.size
            + max((abs(c) for c in self._cover[node] if (unit(c) / side).real > 0.7), default=0)
            * 0.8
        )
        ends = at + _GAP * side, at + (_GAP + reach) * side
        self.sketch.path(ends[::-1] if side == -way else ends, LINE, arrow=True)
        self.taken[node].append(side)
        self._label(ends[1], text, side)

    def couple(
        self, at: Spot, side: Spot, anticlockwise: bool, text: Text, sweep: float = 1.1 * pi
    ) -> None:
        radius = 0.4
        points = arc(at, radius * self.size, phase(side) - sweep / 2, sweep)
        self.sketch.path(points if anticlockwise else points[::-1], LINE, arrow=True)
        self._label(at + radius * self.size * unit(side * (1 + 0.9j)), text, side * (1 + 0.9j))

    def _text(self, amount: Amount, dimension: Dimension) -> Text:
        return [self.write.measured(self.write.amount(amount, dimension), dimension)]

    def loads(self, body: Body) -> None:
        structure = self.page.structure
        if len(structure.forces) + len(structure.span_loads) > _MOST_LOADS:
            return
        for spread in structure.span_loads:
            self._line_load(spread, body)
        for (node, axis), load in structure.forces.items():
            if node not in body.nodes:
                continue
            side = 1 if (load.growing or load.fixed) > 0 else -1
            size = load.times(ONE * side)
            if axis == ROTATION:
                way = self.page.clear_of(node, self.taken[node])
                self.couple(
                    self.page.nodes[node], way, side > 0, self._text(size, MOMENT), 0.8 * pi
                )
                self.taken[node].append(way)
            else:
                self.force(node, side * (1 if axis == X else 1j), self._text(size, FORCE))

    def _line_load(self, load: SpanLoad, body: Body) -> None:
        strips = [s for s in load.strips if s.element in body.stretches and any(s.force)]
        if not strips:
            return
        peak = max(map(abs, map(_height, load.sizes))) or 1.0
        way, step = unit(spot_of(strips[0].force)), unit(self.page.step(strips[0].element))
        is_axial = abs((way / step).imag) < 0.2
        keys = [(s.element, (way / self.page.step(s.element)).imag < 0) for s in strips]
        start = max(self._depth[key] for key in keys)
        self._depth.update(dict.fromkeys(keys, start + (_BLOCK + 0.5) * self.size))
        # A load on plan stands on a level line, clear of the slope beneath it.
        level = None
        if (
            load.projected
            and all(self.page.structure.elements[strips[0].element].step)
            and load.direction != "normal"
        ):
            level = min((self.page.nodes[n] / way).real for n in load.ends) - 0.1
        tails = []
        for strip in strips:
            ts = body.stretches[strip.element]
            tails += (
                self._axial(strip, ts, way)
                if is_axial
                else self._block(strip, ts, way, peak, start, level)
            )
        outward = 1j * step * (1 if (1j * step).imag >= 0 else -1) if is_axial else -way
        if load.sizes[0] == load.sizes[1]:
            line = sorted((tail for tail, _ in tails), key=lambda tail: (tail / step).real)
            middle = (line[0] + line[-1]) / 2
            crossed = any(
                abs(((self.page.nodes[n] - middle) / (1j * way)).real) < 0.6
                for n, _ in self.page.structure.forces
            )
            self._label(
                line[0] + (line[-1] - line[0]) * (0.25 if crossed else 0.5),
                self._text(load.sizes[0], INTENSITY),
                outward,
            )
            return
        tails.sort(key=lambda pair: (pair[0] / step).real)
        for tail, size in (tails[0], tails[-1]):
            if not size.is_zero:
                self._label(
                    tail,
                    self._text(size.times(ONE if _height(size) > 0 else -ONE), INTENSITY),
                    outward,
                )

    def _block(
        self,
        strip: Strip,
        ts: tuple[Real, Real],
        way: Spot,
        peak: float,
        start: float,
        level: float | None,
    ) -> list[tuple[Spot, Amount]]:
        sizes = [strip.intensity.where(t) for t in ts]
        heights = [_height(size) / peak * _BLOCK * self.size for size in sizes]
        feet = [self.page.along(strip.element, float(t)) for t in ts]
        if level is not None:
            feet = [way * complex(level, (foot / way).imag) for foot in feet]
        feet = [foot - way * (start + 0.05) for foot in feet]
        tails = [foot - way * height for foot, height in zip(feet, heights, strict=True)]
        count = max(1, round(abs(feet[1] - feet[0]) / (0.42 * max(self.size, 0.6))))
        for k in range(count + 1):
            foot, tail = (a + (b - a) * k / count for a, b in (feet, tails))
            if abs(foot - tail) > 0.3 * _BLOCK * self.size:
                self.sketch.path((tail, foot), THIN, arrow=True)
        self.sketch.path(tails, THIN)
        if start or level is not None:
            self.sketch.path(feet, THIN)
        for node, tail in zip(
            self.page.structure.elements[strip.element].nodes, tails, strict=True
        ):
            self._cover[node].append(tail - self.page.nodes[node])
        return list(zip(tails, sizes, strict=True))

    def _axial(self, strip: Strip, ts: tuple[Real, Real], way: Spot) -> list[tuple[Spot, Amount]]:
        """A load along its member: a row of short arrows beside it."""
        step = unit(self.page.step(strip.element))
        beside = 0.18j * step * (1 if (1j * step).imag >= 0 else -1)
        a, b = (self.page.along(strip.element, float(t)) + beside for t in ts)
        count = max(1, round(abs(b - a) / 0.55))
        for k in range(count):
            middle = a + (b - a) * (k + 0.5) / count
            self.sketch.path((middle - 0.18 * way, middle + 0.18 * way), THIN, arrow=True)
        return [(a, strip.intensity.where(ts[0])), (b, strip.intensity.where(ts[1]))]


def _height(size: Amount) -> float:
    """A load's size for drawing, with the unknown taken as 1."""
    return float(size.fixed) + float(size.growing)
