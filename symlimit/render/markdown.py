"""Markdown with LaTeX mathematics, and its figures as SVG files beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from urllib.parse import quote

from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Inline,
    Paragraph,
    Strong,
    Table,
    Text,
)
from symlimit.render.svg import to_svg
from symlimit.render.tex_math import Math, displayed
from symlimit.render.text import text_of

_ROOM = 40.0


def _in_math(text: str) -> str:
    """MathJax and KaTeX share no escapes inside \\text, so active signs give way to look-alikes."""
    wide = (chr(ord(c) + 0xFEE0) if c in "\\{}$&%#_^~|<>`*[]" else c for c in text)
    return " ".join("".join(wide).split())


_FLAT, _BUILT_UP = Math(_in_math, slash=True), Math(_in_math)


def to_markdown(document: Document, folder: str) -> tuple[str, dict[str, str]]:
    """The text, and by file name the figures that it expects in `folder`."""
    blocks = filter(None, (_block(block, folder) for block in document.blocks))
    figures = {
        f"{name}.svg": to_svg(figure.drawing, text_of(figure.caption))
        for name, figure in document.figures.items()
    }
    return "\n\n".join([f"# {_escaped(document.title)}", *blocks]) + "\n", figures


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_{}\[\]<>#|$&~!])", r"\\\1", re.sub(r"[\s\x00-\x1f]", " ", text))


def _inline(item: Inline) -> str:
    if isinstance(item, str):
        return _escaped(item)
    return f"**{_escaped(item.text)}**" if isinstance(item, Strong) else f"${_FLAT(item).strip()}$"


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _row(cells: Sequence[Text]) -> str:
    return f"| {' | '.join(map(_text, cells))} |"


def _block(block: Block, folder: str) -> str:
    match block:
        case Heading(text):
            return f"## {_escaped(text)}"
        case Paragraph(text):
            return _text(text)
        case Equation():
            return f"$$\n{displayed(_BUILT_UP, block, _ROOM)}\n$$"
        case Table(header, rows):
            return "\n".join([_row(header), "|" + "---|" * len(header), *map(_row, rows)])
        case Figure(name, caption):
            link = quote(f"{folder}/{name}.svg")
            return f"![{_escaped(text_of(caption))}]({link})\n\n{_text(caption)}"
    return ""
