"""The frame: members, supports, loads, names, strengths and dimensions."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

from symlimit.algebra.poly import Real
from symlimit.document.drawing import THIN, Box, Drawing, Spot
from symlimit.document.sketch import Sketch, unit
from symlimit.explain.context import Context
from symlimit.explain.dimensions import LENGTH
from symlimit.explain.figures.loads import Arrows
from symlimit.explain.figures.page import Page, draw_members, draw_pins
from symlimit.explain.figures.supports import draw_supports, grounded
from symlimit.explain.strengths import strength_text
from symlimit.model.parts import X, Y
from symlimit.statics.bodies import whole

_MOST_DIMENSIONS = 24


def draw_frame(context: Context) -> Drawing:
    structure, sketch = context.structure, Sketch()
    page = Page.of(structure)
    draw_members(sketch, page)
    draw_supports(sketch, page)
    arrows = Arrows(sketch, page, context.write)
    for k in range(len(structure.nodes)):
        arrows.taken[k] += grounded(page, k)
    arrows.loads(whole(structure))
    draw_pins(sketch, page)
    _strengths(sketch, page, context)
    name_nodes(sketch, page, arrows.taken)
    _marks(sketch, page)
    box = sketch.box()
    for axis in (X, Y):
        _dimensions(sketch, page, context, axis, box)
    return sketch.drawing()


def name_nodes(sketch: Sketch, page: Page, taken: Mapping[int, list[Spot]] | None = None) -> None:
    structure = page.structure
    for k, node in enumerate(structure.nodes if not page.is_tiny else ()):
        if page.is_crowded and len(page.arms(k)) == 2 and abs(sum(page.arms(k))) < 1e-9:
            continue
        way = page.clear_of(k, [*grounded(page, k), *(taken or {}).get(k, ())])
        sketch.label(page.nodes[k], [node.name], way, optional=page.is_crowded)


def _marks(sketch: Sketch, page: Page) -> None:
    for index, element in enumerate(page.structure.elements if not page.is_crowded else ()):
        across = 1j * unit(page.step(index))
        for name, t in element.marks:
            at = page.along(index, float(t))
            sketch.path((at - 0.07 * across, at + 0.07 * across))
            sketch.label(at, [name], -across)


def _strengths(sketch: Sketch, page: Page, context: Context) -> None:
    """One label for each straight run of one strength, if the strengths are not all alike."""
    structure = page.structure
    texts = [
        strength_text(context, k) for k in range(len(structure.elements) if not page.is_tiny else 0)
    ]
    runs: list[list[int]] = []
    for k, element in enumerate(structure.elements[: len(texts)]):
        joined = k and structure.elements[k - 1].nodes[1] == element.nodes[0]
        plain = joined and len(structure.ends[element.nodes[0]]) == 2 and texts[k] == texts[k - 1]
        if plain and abs((unit(page.step(k)) / unit(page.step(k - 1))).imag) < 1e-9:
            runs[-1].append(k)
        else:
            runs.append([k])
    if all(text == texts[0] for text in texts) and len(runs) > 3:
        return
    for run in runs:
        index = max(run, key=lambda k: round(abs(page.step(k)), 6))
        at = page.along(index, 0.7 if structure.elements[index].marks else 0.5)
        across = 1j * unit(page.step(index))
        inward = 1 - 1j if page.is_crowded else -page.outward(at) - 1.2j
        sketch.label(
            at, texts[index], across if (across / inward).real > 0 else -across, page.is_crowded
        )


def _dimensions(sketch: Sketch, page: Page, context: Context, axis: int, box: Box) -> None:
    """A chain of dimensions below the frame, or on its right."""
    stations: list[Real] = []
    for value in sorted((node.point[axis] for node in page.structure.nodes), key=float):
        stations += [] if stations and value == stations[-1] else [value]
    if not 1 < len(stations) <= _MOST_DIMENSIONS:
        return
    outward = -1j if axis == X else 1

    def at(value: Real) -> Spot:
        spot = page.at((value, value))
        return (
            complex(spot.real, box.bottom - 0.3)
            if axis == X
            else complex(box.right + 0.3, spot.imag)
        )

    sketch.path((at(stations[0]), at(stations[-1])), THIN)
    for spot in map(at, stations):
        sketch.path((spot - 0.14 * outward, spot + 0.1 * outward))
        sketch.path((spot - 0.06 - 0.06j, spot + 0.06 + 0.06j))
    write = context.write
    for a, b in pairwise(stations):
        text = [write.measured(write(b - a, LENGTH), LENGTH)]
        sketch.label((at(a) + at(b)) / 2, text, outward, optional=page.is_crowded)
