"""Drawings as SVG."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

from symlimit.document.drawing import EM, Box, Dot, Drawing, Label, Path, Spot
from symlimit.document.sketch import unit
from symlimit.document.tree import line_of

_PIXELS = 48  # to the centimetre
_POINT = _PIXELS * 2.54 / 72.27
_FONT = "'Latin Modern Roman','Times New Roman','Liberation Serif',Times,serif"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def to_svg(drawing: Drawing, title: str = "", moving: bool = False, box: Box | None = None) -> str:
    """With `moving`, shapes that have a place of rest swing between it and where they are."""
    box = box or drawing.box
    width, height = (round(side * _PIXELS) for side in (box.size.real, box.size.imag))
    left, top = _numbers(complex(box.left, box.top))
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="{left} {top} {width} {height}" stroke-linecap="round" stroke-linejoin="round" '
        f'font-family="{_FONT}" font-size="{EM * _PIXELS:.1f}" text-anchor="middle">',
        *([f"<title>{xml_text(title)}</title>"] if title else []),
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>',
    ]
    for shape in drawing.shapes:
        lines += _path(shape, moving) if isinstance(shape, Path) else [_dot(shape, moving)]
    return "\n".join([*lines, *map(_label, drawing.labels), "</svg>"])


def _numbers(spot: Spot) -> tuple[str, str]:
    return f"{spot.real * _PIXELS:.1f}", f"{-spot.imag * _PIXELS:.1f}"


def _points(points: Sequence[Spot]) -> str:
    return " ".join(",".join(_numbers(point)) for point in points)


def _grey(level: float | None) -> str:
    return "none" if level is None else "#" + f"{round(255 * level):02x}" * 3


def _swing(attribute: str, displaced: str, rest: str) -> str:
    values = ";".join((displaced, displaced, rest, displaced))
    return (
        f'<animate attributeName="{attribute}" values="{values}" keyTimes="0;0.4;0.6;1" '
        'dur="4s" repeatCount="indefinite"/>'
    )


def _path(path: Path, moving: bool) -> Iterator[str]:
    pen, points = path.pen, list(path.points)
    if path.arrow:
        way = unit(points[-1] - points[-2]) * (0.13 + 0.06 * pen.width)
        head = (points[-1] - way * corner for corner in (0, 1 + 0.4j, 0.65, 1 - 0.4j))
        yield f'<polygon points="{_points(list(head))}" fill="{_grey(pen.grey)}"/>'
        points[-1] -= way * min(0.5, abs(points[-1] - points[-2]) / abs(way))
    tag = "polyline" if path.fill is None else "polygon"
    style = f'fill="{_grey(path.fill)}"'
    if pen.width:
        style += f' stroke="{_grey(pen.grey)}" stroke-width="{pen.width * _POINT:.2f}"'
        style += ' stroke-dasharray="5 4"' * pen.dashed
    swing = _swing("points", _points(points), _points(path.rest)) if moving and path.rest else ""
    yield f'<{tag} points="{_points(points)}" {style}>{swing}</{tag}>'


def _dot(dot: Dot, moving: bool) -> str:
    x, y = _numbers(dot.centre)
    rest = _numbers(dot.rest) if moving and dot.rest is not None else ()
    swing = "".join(map(_swing, ("cx", "cy"), (x, y), rest))
    return (
        f'<circle cx="{x}" cy="{y}" r="{dot.radius * _PIXELS:.1f}" fill="{_grey(dot.fill)}" '
        f'stroke="#000" stroke-width="0.7">{swing}</circle>'
    )


def _label(label: Label) -> str:
    x, y = _numbers(label.centre - 0.27j * EM)
    spans, height = [], 0.0
    for run in (run for run in line_of(label.text) if run.text):
        wanted = EM * _PIXELS * {0: 0, -1: 0.2, 1: -0.35}[run.level]
        style = ' font-style="italic"' * run.italic + ' font-size="72%"' * bool(run.level)
        style += f' dy="{wanted - height:.1f}"' if wanted != height else ""
        spans.append(f"<tspan{style}>{xml_text(run.text)}</tspan>")
        height = wanted
    return f'<text x="{x}" y="{y}">{"".join(spans)}</text>'
