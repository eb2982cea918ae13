"""Free bodies, with their loads and reactions."""

from __future__ import annotations

from collections.abc import Sequence

from symlimit.algebra import poly
from symlimit.document.drawing import MEMBER, THIN, Box, Drawing
from symlimit.document.sketch import Sketch, unit
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import FORCE, MOMENT
from symlimit.explain.figures.loads import Arrows
from symlimit.explain.figures.page import Page, draw_members, draw_pins
from symlimit.explain.figures.supports import ground_direction
from symlimit.model.parts import ROTATION, X, Y
from symlimit.statics.bodies import Body, whole

_WIDEST, _BETWEEN = 14.0, 3.9


def draw_reactions(solved: Solved) -> Drawing:
    sketch, page = Sketch(), Page.of(solved.structure, 0.9)
    draw_members(sketch, page)
    draw_pins(sketch, page)
    _actions(solved, sketch, page, whole(solved.structure), with_values=True)
    return sketch.drawing()


def draw_bodies(solved: Solved, bodies: Sequence[Body]) -> Drawing:
    """Side by side, in as many rows as it takes."""
    sketch, base = Sketch(), Page.of(solved.structure, 0.62)
    left = top = depth = 0.0
    for body in bodies:
        box = Box.holding([base.along(k, float(t)) for k, ts in body.stretches.items() for t in ts])
        if left and left + box.size.real > _WIDEST - 2:
            left, top, depth = 0.0, top - depth - 3.2, 0.0
        page = base.moved(complex(left - box.left, top - box.top))
        for index, ts in body.stretches.items():
            sketch.path([page.along(index, float(t)) for t in ts], MEMBER)
        _cut(solved, _actions(solved, sketch, page, body, with_values=False), body)
        left, depth = left + box.size.real + _BETWEEN, max(depth, box.size.imag)
    return sketch.drawing()


def _actions(solved: Solved, sketch: Sketch, page: Page, body: Body, with_values: bool) -> Arrows:
    write, field, structure = solved.write, solved.collapse.field, solved.structure
    arrows = Arrows(sketch, page, write)
    for node in sorted(body.nodes):
        name = structure.nodes[node].name
        for axis in (Y, X, ROTATION):
            if value := field.reaction(node, axis):
                size = write.brief(abs(value), MOMENT if axis == ROTATION else FORCE)
                text = [
                    size
                    if with_values or axis == ROTATION
                    else write.notation.indexed("HV"[axis], name)
                ]
                if axis == ROTATION:
                    arrows.couple(page.nodes[node], ground_direction(page, node), value > 0, text)
                else:
                    arrows.force(node, (1 if axis == X else 1j) * (1 if value > 0 else -1), text)
    arrows.loads(body)
    for node in sorted(body.nodes):
        sketch.label(
            page.nodes[node], [structure.nodes[node].name], page.clear_of(node, arrows.taken[node])
        )
    return arrows


def _cut(solved: Solved, arrows: Arrows, body: Body) -> None:
    """The moment at the cut, and the shear and axial force as plain arrows."""
    cut, page, names = body.cut, arrows.page, solved.names
    assert cut is not None
    at, beyond = page.along(cut.element, float(cut.t)), unit(page.step(cut.element)) * cut.sense
    if cut.end is None or solved.structure.elements[cut.element].nodes[cut.end] not in body.nodes:
        arrows.sketch.label(at, [names.spot(cut)], -beyond - 1j * beyond)
    arrows.sketch.path((at + 0.1 * beyond, at + 0.75 * beyond), THIN, arrow=True)
    arrows.sketch.path(
        (at + beyond * (0.14 - 0.26j), at + beyond * (0.14 + 0.26j)), THIN, arrow=True
    )
    if moment := poly.value(solved.collapse.field.moment(cut.element), cut.t):
        text = [solved.write.brief(abs(moment), MOMENT)]
        arrows.couple(at, beyond, (moment > 0) == (cut.sense > 0), text)
