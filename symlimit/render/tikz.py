"""Drawings as TikZ, with no TikZ library."""

from __future__ import annotations

from symlimit.document.drawing import FONT_POINTS, Dot, Drawing, Label, Path, Pen, Spot
from symlimit.document.tree import Strong
from symlimit.render.tex_math import Math
from symlimit.render.tex_text import escaped

WIDEST, TALLEST = 15.0, 20.0
_MATH = Math(escaped, slash=True)


def to_tikz(drawing: Drawing) -> str:
    box = drawing.box
    options = ["line cap=round", "line join=round", ">=stealth", "inner sep=0pt"]
    options.append(rf"font=\fontsize{{{FONT_POINTS}}}{{{FONT_POINTS + 2}}}\selectfont")
    if (scale := min(WIDEST / box.size.real, TALLEST / box.size.imag)) < 1:
        options += [f"scale={scale:.3f}", "transform shape"]
    low, high = map(_spot, box.corners)
    lines = [rf"\useasboundingbox {low} rectangle {high};"]
    lines += (_path(s) if isinstance(s, Path) else _dot(s) for s in drawing.shapes)
    lines += map(_label, drawing.labels)
    body = "".join(f"  {line}\n" for line in lines)
    return f"\\begin{{tikzpicture}}[{', '.join(options)}]\n{body}\\end{{tikzpicture}}"


def _spot(spot: Spot) -> str:
    return f"({round(spot.real, 2) + 0:g},{round(spot.imag, 2) + 0:g})"


def _grey(level: float) -> str:
    return {0: "black", 1: "white"}.get(level, f"black!{100 - round(100 * level)}")  # type: ignore[call-overload]


def _pen(pen: Pen) -> list[str]:
    options = [] if pen.width in (0, 0.4) else [f"line width={pen.width}pt"]
    return options + [_grey(pen.grey)] * bool(pen.grey) + ["dashed"] * pen.dashed


def _path(path: Path) -> str:
    options = _pen(path.pen) + ["->"] * path.arrow
    points = list(map(_spot, path.points))
    if path.fill is not None:
        options.append(f"fill={_grey(path.fill)}")
        points.append("cycle")
    rows = (" -- ".join(points[k : k + 6]) for k in range(0, len(points), 6))
    command = (r"\draw" if path.pen.width else r"\path") + f"[{', '.join(options)}]" * bool(options)
    return command + " " + "\n    -- ".join(rows) + ";"


def _dot(dot: Dot) -> str:
    return rf"\draw[fill={_grey(dot.fill)}] {_spot(dot.centre)} circle ({dot.radius:.3g});"


def _label(label: Label) -> str:
    text = "".join(
        escaped(item)
        if isinstance(item, str)
        else escaped(item.text)
        if isinstance(item, Strong)
        else f"${_MATH(item)}$"
        for item in label.text
    )
    return rf"\node at {_spot(label.centre)} {{{text}}};"
