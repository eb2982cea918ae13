"""Labels that cover something, found by brute force."""

from itertools import combinations, pairwise

from symlimit.document.drawing import Dot
from symlimit.render.text import text_of


def _points(shape):
    if isinstance(shape, Dot):
        return [shape.centre + shape.radius * way for way in (0, 1, -1, 1j, -1j)]
    segments = pairwise(shape.points) if shape.pen.width else ()
    return [
        a + (b - a) * k / steps
        for a, b in segments
        for steps in [1 + int(abs(b - a) / 0.1)]
        for k in range(steps + 1)
    ]


def overlaps(drawing):
    found = [
        f"{text_of(a.text)} covers {text_of(b.text)}"
        for a, b in combinations(drawing.labels, 2)
        if a.box.meets(b.box)
    ]
    points = [point for shape in drawing.shapes for point in _points(shape)]
    for label in drawing.labels:
        left, bottom, right, top = label.box
        if any(left < p.real < right and bottom < p.imag < top for p in points):
            found.append(f"{text_of(label.text)} covers a line")
    return found
