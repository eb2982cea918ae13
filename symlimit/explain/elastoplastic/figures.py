"""Moment diagrams and envelopes, and curves of load against displacement."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import turning_points
from symlimit.document.drawing import (
    DASHED,
    FAINT,
    LINE,
    NONE,
    SHADE,
    THIN,
    Box,
    Drawing,
    Pen,
    Spot,
)
from symlimit.document.formula import Formula
from symlimit.document.plot import Axes
from symlimit.document.tree import Text
from symlimit.explain.dimensions import MOMENT
from symlimit.explain.elastoplastic.narrator import Narrator
from symlimit.explain.figures.moments import Diagram, is_busy, largest_moment
from symlimit.model.critical import Hinge
from symlimit.model.structure import HOGGING, SAGGING

_SAMPLES = 32
_PLOT = 9 + 5j
# By element and sense, the curves whose most extreme is the envelope.
Extremes = Callable[[int, int], Sequence[Poly]]


def _size(narrator: Narrator, moment: Real, is_exact: bool) -> Formula:
    if is_busy(narrator):
        return narrator.write.approximate(abs(moment))
    if is_exact:
        return narrator.write.brief(abs(moment), MOMENT)
    return narrator.number(abs(moment), MOMENT, is_exact=False)


def draw_state(
    narrator: Narrator,
    moments: Sequence[Poly],
    is_exact: bool,
    hinges: Sequence[Hinge] = (),
    largest: float = 0,
) -> Drawing:
    """Given the `largest` moment of a series of diagrams, the plastic moments are drawn too."""
    diagram = Diagram(narrator, largest or 1.4 * largest_moment(moments))
    diagram.shade(moments)
    if largest:
        diagram.capacities(moments, ONE)
    diagram.frame(hinges)
    diagram.values(moments, lambda k, t: _size(narrator, poly.value(moments[k], t), is_exact))
    return diagram.drawing()


def draw_envelope(
    narrator: Narrator, extremes: Extremes, p: Real, is_exact: bool, hinges: Sequence[Hinge] = ()
) -> Drawing:
    elements, senses = narrator.structure.elements, (SAGGING, HOGGING)
    curves = {(k, sense): extremes(k, sense) for k in range(len(elements)) for sense in senses}
    strengths = [q.at(p) for element in elements for q in element.strength or ()]
    largest = largest_moment(curve for choices in curves.values() for curve in choices)
    diagram = Diagram(narrator, max(largest, min(largest_moment(strengths), 2 * largest)))
    ts = [k / _SAMPLES for k in range(_SAMPLES + 1)]
    heights = {key: _heights(choices, key[1], ts) for key, choices in curves.items()}
    edges = {
        (k, sense): [diagram.at(k, t, m) for t, m in zip(ts, ms, strict=True)]
        for (k, sense), ms in heights.items()
    }
    for k in range(len(elements)):
        diagram.sketch.path([*edges[k, SAGGING], *reversed(edges[k, HOGGING])], NONE, SHADE)
    for (k, sense), edge in edges.items():
        diagram.sketch.path(edge, THIN if diagram.page.is_crowded else LINE._replace(width=0.6))
        if elements[k].strength and not diagram.page.is_tiny:
            capacity = poly.scale(elements[k].capacity(sense).at(p), ONE * sense)
            diagram.sketch.guide(diagram.curve(k, capacity, ts), FAINT)
    diagram.frame(hinges)
    for (k, sense), choices in curves.items():
        own = [h.t for h in hinges if (h.element, h.sense, h.end) == (k, sense, None)]
        for t in (ZERO, *(own or _peak(choices, sense)), ONE):
            if sense * (moment := _extreme(choices, sense, t)) > 0:
                text = _size(narrator, moment, is_exact and t in (ZERO, *own, ONE))
                diagram.label(k, float(t), float(moment), text)
    return diagram.drawing()


def _extreme(curves: Sequence[Poly], sense: int, t: Real) -> Real:
    return sense * max(sense * poly.value(curve, t) for curve in curves)


def _peak(curves: Sequence[Poly], sense: int) -> list[Real]:
    """Where the envelope is greatest, if that is inside the element."""
    places = (ZERO, ONE, *(t for curve in curves for t in turning_points(curve)))
    best = max(places, key=lambda t: sense * float(_extreme(curves, sense, t)))
    return [best] if 0 < best < 1 else []


def _heights(curves: Sequence[Poly], sense: int, ts: Sequence[float]) -> list[float]:
    near = [tuple(map(float, curve)) for curve in curves]
    return [sense * max(sense * float(poly.value(curve, t)) for curve in near) for t in ts]


def draw_curves(
    curves: Sequence[tuple[Sequence[Spot], Pen]],
    marks: Sequence[tuple[Spot, str]],
    names: tuple[Text, Text],
) -> Drawing:
    box = Box.holding([0j, *(point for points, _ in curves for point in points)])
    width, height = box.size.real or 1, box.size.imag or 1
    axes = Axes(box._replace(right=box.left + 1.05 * width, top=box.bottom + 1.08 * height), _PLOT)
    for points, pen in curves:
        axes.curve(points, pen)
    for point, note in marks:
        axes.mark(point, [note] if note else (), -0.5 + 1j)
    return axes.drawing(names)


def plateau(points: Sequence[Spot]) -> tuple[Sequence[Spot], Pen]:
    """Beyond the last point, the mechanism moves at constant load."""
    return (points[-1], points[-1] + 0.25 * points[-1].real), DASHED
