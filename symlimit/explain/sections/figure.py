"""A section beside its stresses at first yield and when it is fully plastic."""

from __future__ import annotations

from cmath import rect
from collections.abc import Sequence
from math import pi, tau

from sympy import Expr

from symlimit.document.drawing import DASHED, LINE, NONE, SHADE, THIN, WHITE, Box, Drawing, Spot
from symlimit.document.formula import Formula
from symlimit.document.sketch import Sketch
from symlimit.explain.figures.page import arc
from symlimit.explain.sections.measures import Measures
from symlimit.model.units import LENGTH, STRESS
from symlimit.sections.pieces import Disc, Fillets, Strip
from symlimit.sections.properties import Properties

_HEIGHT, _WIDTH, _STRESS = 3.6, 4.2, 0.8  # centimetres
_LEAST_HEIGHT = 1.6  # of the stress diagrams; a flatter section is stretched to it


def draw_section(write: Measures, section: Properties) -> Drawing:
    return _Picture(write, section).drawing()


def draw_outline(write: Measures, section: Properties) -> Drawing:
    """For an exam paper: nothing that is derived."""
    return _Picture(write, section).outline().drawing()


class _Picture:
    def __init__(self, write: Measures, section: Properties) -> None:
        assert section.geometry is not None
        self.write, self.section, self.geometry = write, section, section.geometry
        self.sketch, shape = Sketch(), section.geometry.shape
        self.corners = [corner for ring in shape.outlines for corner in ring]
        self.corners = self.corners or [(-shape.depth / 2, 0), (shape.depth / 2, 0)]
        xs = sorted((x for x, _ in self.corners), key=self._float)
        self.left, self.width, depth = self._float(xs[0]), xs[-1] - xs[0], self._float(shape.depth)
        self.across = min(_HEIGHT / depth, _WIDTH / self._float(self.width))
        self.up = max(self.across, _LEAST_HEIGHT / depth)
        self.right, self.top = self._float(self.width) * self.across, depth * self.up

    def _float(self, value: Expr) -> float:
        return float(value.xreplace(self.section.point))

    def _at(self, x: Expr, y: Expr) -> Spot:
        return complex((self._float(x) - self.left) * self.across, self._float(y) * self.up)

    def outline(self) -> Sketch:
        self._material()
        self._dimension(-0.3, -0.3 + 1j * self.top, self.geometry.shape.depth, -1)
        self._dimension(-0.3j, self.right - 0.3j, self.width, -1j)
        return self.sketch

    def drawing(self) -> Drawing:
        self.outline()
        self._elastic(self.right + 1.9)
        self._plastic(self.right + 5.1)
        return self.sketch.drawing()

    def _material(self) -> None:
        shape = self.geometry.shape
        for rings, fill in ((shape.outlines, SHADE), (shape.holes, WHITE)):
            for ring in rings:
                self.sketch.path([self._at(*corner) for corner in ring], LINE, fill)
        for piece in shape.pieces:
            if isinstance(piece, Disc):
                centre = complex(self.right, self.top) / 2
                radius = self._float(piece.diameter) * self.across / 2
                circle = [centre + rect(radius, tau * k / 60) for k in range(60)]
                self.sketch.path(circle, LINE, SHADE if piece.solid > 0 else WHITE)
            elif isinstance(piece, Fillets):
                self._fillets(piece)
        self.sketch.reserve(Box(0, 0, self.right, self.top))

    def _fillets(self, fillets: Fillets) -> None:
        web = self.geometry.shape.pieces[2]
        assert isinstance(web, Strip)
        radius = self._float(fillets.radius) * self.across
        for side in (1, -1)[: fillets.count]:
            root = self._at(side * web.lower / fillets.count, fillets.face)
            way = complex(side, fillets.way)
            curve = [
                root + complex(way.real * p.real, way.imag * p.imag)
                for p in arc(radius * (1 + 1j), radius, pi, pi / 2)
            ]
            # The fill reaches a little into the plates, to cover their outline.
            self.sketch.path(
                [
                    root - 0.025 * way,
                    curve[0] - 0.025 * side,
                    *curve,
                    curve[-1] - 0.025j * fillets.way,
                ],
                NONE,
                SHADE,
            )
            self.sketch.path(curve, LINE)

    def _dimension(self, a: Spot, b: Spot, size: Expr, outward: Spot) -> None:
        self.sketch.path((a, b))
        for end in (a, b):
            self.sketch.path((end - 0.14 * outward, end + 0.1 * outward))
            self.sketch.path((end - 0.06 - 0.06j, end + 0.06 + 0.06j))
        if len(str(size)) < 24:
            self.sketch.label((a + b) / 2, [self.write.labelled(size, LENGTH)], outward)

    def _diagram(self, x: float, outline: Sequence[Spot], title: str) -> None:
        self.sketch.path([x + point for point in outline], LINE._replace(width=0.6), SHADE)
        self.sketch.path((x - 0.1j, complex(x, self.top + 0.1)), THIN)
        self.sketch.label(x - 0.55j, [title], -1j)

    def _stress(self, at: Spot, way: Spot) -> None:
        fy: Formula = self.write.named("f", "y", self.section.given.fy, STRESS)
        self.sketch.label(at, [fy], way)

    def _axis(self, height: float, end: float, name: str) -> None:
        self.sketch.guide((complex(-0.15, height), complex(end, height)), DASHED)
        self.sketch.label(complex(end, height), [name], 1)

    def _elastic(self, x: float) -> None:
        axis, reach = (
            self._float(y) * self.up for y in (self.geometry.centroid, self.geometry.reach)
        )
        top = complex(-_STRESS * (self.top - axis) / reach, self.top)
        bottom = _STRESS * axis / reach
        self._diagram(x, (0, bottom, top, 1j * self.top), "First yield")
        for tip, way in ((top, 1j), (bottom, -1j)):
            if abs(tip.real) > _STRESS * 0.9999:
                self._stress(x + tip - tip.real / 2, way)
        if self.geometry.cut is not None:
            self._axis(axis, x + 0.5, "centroid")

    def _plastic(self, x: float) -> None:
        axis, top = 1j * self._float(self.geometry.neutral_axis) * self.up, 1j * self.top
        outline = 0, _STRESS, _STRESS + axis, axis - _STRESS, top - _STRESS, top
        self._diagram(x, outline, "Fully plastic")
        self._stress(x + top - _STRESS / 2, 1j)
        self._stress(x + _STRESS / 2, -1j)
        self.sketch.label(x + (axis + top) / 2, ["compression"], 1, optional=True)
        self.sketch.label(x + _STRESS + axis / 2, ["tension"], 1, optional=True)
        self._axis(axis.imag, x + _STRESS + 0.3, "plastic neutral axis")
