"""The moment diagram at collapse, and why it stays within the plastic moment."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from symlimit.algebra import poly
from symlimit.algebra.roots import turning_points
from symlimit.document.tree import Block, Figure, Inline, Text, say, series
from symlimit.errors import listed
from symlimit.explain.context import Solved
from symlimit.explain.dimensions import LENGTH, MOMENT
from symlimit.explain.figures.moments import draw_moments, is_busy
from symlimit.explain.free_hinges import position
from symlimit.explain.tapering import touching_diagrams
from symlimit.kinematics.sliding import Ruler
from symlimit.model.structure import HOGGING, SAGGING


def within_capacity(solved: Solved) -> Iterator[Block]:
    if not solved.is_large and (peaks := list(_peaks(solved))):
        lead = "Between the sections, the moment peaks where the shear is zero: "
        yield say(lead, *series(peaks), ".")
    yield from touching_diagrams(solved)
    collapse = solved.collapse
    draw = partial(draw_moments, solved, collapse.field, collapse.hinges)
    yield Figure("moments", _caption(solved), draw)
    yield say(*_where_it_is_reached(solved), "The moment nowhere exceeds the plastic moment.")


def _caption(solved: Solved) -> Text:
    caption: list[Inline] = [
        f"Bending moments at collapse, on the {solved.style.moments_on} side.",
        " Dashed lines mark the plastic moment.",
    ]
    if is_busy(solved) and (unit := solved.write.unit_of(MOMENT)):
        caption += [" Values are in units of ", *unit, "."]
    return caption


def _peaks(solved: Solved) -> Iterator[Text]:
    """The turning points of the moment in loaded members that have no hinge."""
    structure, write = solved.structure, solved.write
    hinged = {hinge.element for hinge in solved.collapse.hinges if hinge.end is None}
    for index, element in enumerate(structure.elements):
        if index in hinged or index not in structure.curved:
            continue
        moment = solved.collapse.field.moment(index)
        for t in turning_points(moment):
            size = write.measured(write.approximate(poly.value(moment, t), MOMENT), MOMENT)
            distance = write.approximate(Ruler.along(element).distance(t), LENGTH)
            place = position(solved, index, write.measured(distance, LENGTH))
            yield [size, f" in {solved.names.element(index)} (", *place, ")"]


def _where_it_is_reached(solved: Solved) -> Iterator[str]:
    elements, names = solved.structure.elements, solved.names
    inside = [hinge for hinge in solved.collapse.hinges if hinge.end is None]
    tapered = [h for h in inside if elements[h.element].capacity(h.sense).degree > 0]
    if level := [names.letter(hinge) for hinge in inside if hinge not in tapered]:
        yield f"The shear is zero at {listed(level)}, so the moment peaks there. "
    if tapered and not solved.style.is_full:
        yield (
            f"At {listed(map(names.letter, tapered))} the diagrams of moment and plastic moment "
            "touch, with equal ordinates and slopes. "
        )
    if not solved.is_large and (whole := list(_plastic_throughout(solved))):
        yield f"The whole of {listed(whole)} is at the plastic moment. "


def _plastic_throughout(solved: Solved) -> Iterator[str]:
    field = solved.collapse.field
    for index, element in enumerate(solved.structure.elements):
        senses = (SAGGING, HOGGING) if element.strength else ()
        if not all(field.equilibrium.reserve(index, sense).under(field.x) for sense in senses):
            yield solved.names.element(index)
