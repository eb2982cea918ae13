"""Bending moment diagrams."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from flint import fmpq

from symlimit.algebra import poly
from symlimit.algebra.poly import ONE, ZERO, Poly, Real
from symlimit.algebra.roots import turning_points
from symlimit.collapse.redundants import Released
from symlimit.document.drawing import FAINT, LINE, NONE, SHADE, THIN, Drawing, Spot
from symlimit.document.formula import Formula
from symlimit.document.sketch import Sketch, unit
from symlimit.explain.context import Context, Solved
from symlimit.explain.dimensions import MOMENT
from symlimit.explain.figures.frame import name_nodes
from symlimit.explain.figures.page import HINGE_RADIUS, Page, draw_members, draw_pins
from symlimit.model.critical import Hinge, plastic_moment
from symlimit.model.structure import HOGGING, SAGGING
from symlimit.statics.field import Field

_SAMPLES = 20
Ordinates = Sequence[Poly]  # the sagging moment along each element


def ordinates(field: Field) -> list[Poly]:
    return [field.moment(k) for k in range(len(field.equilibrium.structure.elements))]


def _floats(p: Poly) -> Callable[[float], float]:
    coefficients = tuple(map(float, p))
    return lambda t: float(poly.value(coefficients, t))


def _samples(*curves: Poly) -> list[float]:
    count = _SAMPLES if max(map(len, curves)) > 2 else 1
    return [k / count for k in range(count + 1)]


def largest_moment(curves: Iterable[Poly]) -> float:
    return max(abs(_floats(p)(t)) for p in curves for t in _samples(p)) or 1.0


class Diagram:
    """Moments drawn across the members, to one scale."""

    def __init__(self, context: Context, largest: float) -> None:
        self.context, self.sketch = context, Sketch()
        self.page = Page.of(context.structure)
        height = 1.1 if context.is_beam else min(0.85, 0.36 * self.page.typical)
        self.scale = height / largest * (1 if context.style.moments_on == "tension" else -1)
        self._labelled: list[tuple[Spot, Formula]] = []

    def at(self, element: int, t: float, moment: float) -> Spot:
        return (
            self.page.along(element, t) - 1j * unit(self.page.step(element)) * moment * self.scale
        )

    def curve(self, element: int, p: Poly, ts: Iterable[float]) -> list[Spot]:
        value = _floats(p)
        return [self.at(element, t, value(t)) for t in ts]

    def shade(self, tops: Ordinates, bases: Ordinates | None = None) -> None:
        outlines = []
        for k, top in enumerate(tops):
            base = bases[k] if bases else ()
            if top or base:
                upper, lower = (self.curve(k, p, _samples(p)) for p in (top, base))
                self.sketch.path([*upper, *reversed(lower)], NONE, SHADE)
                outlines += [upper, lower] if bases else [[lower[0], *upper, lower[-1]]]
        for outline in outlines:
            self.sketch.path(outline, THIN if self.page.is_crowded else LINE._replace(width=0.6))

    def capacities(self, moments: Ordinates, p: Real) -> None:
        """On the side or sides on which each member has any moment."""
        for k, element in enumerate(self.context.structure.elements):
            value = _floats(moments[k])
            for sense in (SAGGING, HOGGING) if element.strength and not self.page.is_tiny else ():
                if self.context.is_beam or any(
                    sense * value(t) * abs(self.scale) > 0.02 for t in _samples(moments[k])
                ):
                    capacity = poly.scale(element.capacity(sense).at(p), ONE * sense)
                    self.sketch.guide(self.curve(k, capacity, _samples(capacity)), FAINT)

    def frame(self, hinges: Iterable[Hinge] = ()) -> None:
        page = self.page
        draw_members(self.sketch, page)
        draw_pins(self.sketch, page)
        radius = HINGE_RADIUS * (min(0.8, max(0.3, page.typical / 2)) if page.is_crowded else 0.85)
        for hinge in hinges:
            inset = hinge.end is not None and self.context.names.needs_member(hinge)
            t = (
                page.near_end(hinge.element, hinge.end or 0, 2.4 * radius)
                if inset
                else float(hinge.t)
            )
            self.sketch.dot(page.along(hinge.element, t), radius)
            if hinge.end is None and not page.is_crowded:
                side = 1j * hinge.sense * page.step(hinge.element) * self.scale
                self.sketch.label(
                    page.along(hinge.element, t), [self.context.names.letter(hinge)], side
                )

    def label(self, element: int, t: float, moment: float, text: Formula) -> None:
        """Once only, where two members share a moment."""
        page, base = self.page, self.page.along(element, t)
        if page.is_tiny or abs(moment * self.scale) < 1e-7:
            return
        if any(abs(base - other) < 1e-6 and text == shown for other, shown in self._labelled):
            return
        self._labelled.append((base, text))
        tip = self.at(element, t, moment)
        # At a joint, a label leans towards its own member.
        lean = 0.5 * (1 - 2 * t) * unit(page.step(element)) * is_busy(self.context)
        self.sketch.label(tip, [text], unit(tip - base) + 2 * lean, optional=page.is_crowded)

    def values(self, moments: Ordinates, text: Callable[[int, Real], Formula]) -> None:
        """At the ends of each member, and where its moment peaks."""
        places = [
            (k, t, _floats(moment)(float(t)))
            for k, moment in enumerate(moments if not self.page.is_tiny else ())
            for t in (ZERO, *map(_simplest, turning_points(moment)), ONE)
        ]
        for k, t, size in sorted(
            places, key=lambda place: -abs(place[2])
        ):  # the largest choose first
            self.label(k, float(t), size, text(k, t))

    def drawing(self) -> Drawing:
        if not is_busy(self.context):
            name_nodes(self.sketch, self.page)
        return self.sketch.drawing()


def is_busy(context: Context) -> bool:
    """Whether a diagram has room only for bare numbers."""
    return len(context.structure.elements) > 12


def _simplest(t: Real) -> Real:
    """The short fraction that a peak's place stands for, if there is one."""
    near = Fraction(float(t)).limit_denominator(100)
    return fmpq(near.numerator, near.denominator) if abs(float(t) - near) < 1e-13 else t


def _sizes(
    context: Context, moments: Ordinates, hinges: Sequence[Hinge] = ()
) -> Callable[[int, Real], Formula]:
    write, structure = context.write, context.structure

    def text(element: int, t: Real) -> Formula:
        size = abs(poly.value(moments[element], t))
        if is_busy(context):
            return write.approximate(size)
        for hinge in hinges:
            if hinge.element == element and abs(float(hinge.t) - float(t)) < 1e-6:
                capacity = plastic_moment(structure, hinge)
                return write.measured(write.amount(capacity, MOMENT), MOMENT)
        return write.brief(size, MOMENT)

    return text


def draw_moments(
    context: Context, field: Field, hinges: Sequence[Hinge], largest: float = 0
) -> Drawing:
    moments = ordinates(field)
    diagram = Diagram(context, largest or max(largest_moment(moments), strongest(context, field.p)))
    diagram.shade(moments)
    diagram.capacities(moments, field.p)
    diagram.frame(hinges)
    sizes = _sizes(context, moments, hinges if not context.structure.design else ())
    for hinge in hinges:  # where the strength varies, a hinge is not at the peak
        k, t = hinge.element, float(hinge.t)
        if hinge.end is None and context.structure.elements[k].capacity(hinge.sense).degree > 0:
            diagram.sketch.path((diagram.at(k, t, 0), *diagram.curve(k, moments[k], [t])))
            diagram.label(k, t, _floats(moments[k])(t), sizes(k, hinge.t))
    diagram.values(moments, sizes)
    return diagram.drawing()


def strongest(context: Context, p: Real) -> float:
    """The greatest plastic moment, or what of it can be drawn beside the least."""
    sizes = [
        largest_moment([q.at(p)]) for e in context.structure.elements for q in e.strength or ()
    ]
    return min(max(sizes), 3 * min(sizes))


def draw_part(solved: Solved, released: Released, values: dict[int, Real] | None) -> Drawing:
    """The free moments in terms of the load, or with `values` for the redundants, the reactant."""
    p = solved.collapse.p
    moments = ordinates(
        released.free_field(p) if values is None else released.reactant_field(values)
    )
    everything = ordinates(released.free_field(p)) + ordinates(solved.collapse.field)
    diagram, write = Diagram(solved, largest_moment([*everything, *moments])), solved.write

    def free(element: int, t: Real) -> Formula:
        amount = released.free(element, t)
        return write.measured(
            write.amount(amount.times(ONE if amount.at(p) > 0 else -ONE), MOMENT), MOMENT
        )

    diagram.shade(moments)
    diagram.frame()
    diagram.values(moments, free if values is None else _sizes(solved, moments))
    return diagram.drawing()


def draw_composite(solved: Solved, free: Field, reactant: Field) -> Drawing:
    """On a beam the reactant line is laid over the free diagram, and the gap is the moment."""
    collapse = solved.collapse
    if not solved.is_beam:
        return draw_moments(solved, collapse.field, collapse.hinges)
    tops, total = ordinates(free), ordinates(collapse.field)
    bases = [poly.scale(p, -ONE) for p in ordinates(reactant)]
    diagram, text = (
        Diagram(solved, largest_moment([*tops, *bases]) / 1.5),
        _sizes(solved, total, collapse.hinges),
    )
    diagram.shade(tops, bases)
    diagram.frame(collapse.hinges)
    for hinge in collapse.hinges:
        t = float(hinge.t)
        a, b = (diagram.curve(hinge.element, p[hinge.element], [t])[0] for p in (bases, tops))
        diagram.sketch.path((a, b), LINE)
        diagram.sketch.label((a + b) / 2, [text(hinge.element, hinge.t)], 1)
    return diagram.drawing()
