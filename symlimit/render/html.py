"""One web page that needs no TeX and no network."""

from __future__ import annotations

from importlib.resources import files

from symlimit.document.drawing import Box
from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Figure,
    Heading,
    Inline,
    Paragraph,
    Slider,
    Strong,
    Table,
    Text,
)
from symlimit.render.mathml import to_mathml
from symlimit.render.svg import to_svg, xml_text
from symlimit.render.text import text_of


def to_html(document: Document, fragment: bool = False) -> str:
    """A fragment, as a notebook shows it, has no script and so no sliders."""
    blocks = (b for b in document.blocks if not (fragment and isinstance(b, Slider)))
    heading = f"<h1>{xml_text(document.title)}</h1>" * bool(document.title)
    return html_page(document.title, "\n".join([heading, *map(html_block, blocks)]), fragment)


def html_page(title: str, body: str, fragment: bool = False, css: str = "") -> str:
    style = f"<style>\n{_asset('page.css')}{css}</style>"
    article = f'<article class="symlimit">\n{body}\n</article>'
    if fragment:
        return f"{style}\n{article}"
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{xml_text(title)}</title>\n{style}\n</head>\n'
        f"<body>\n{article}\n<script>\n{_asset('page.js')}</script>\n</body>\n</html>\n"
    )


def _asset(name: str) -> str:
    return files("symlimit.render").joinpath(name).read_text(encoding="utf-8")


def _inline(item: Inline) -> str:
    if isinstance(item, str):
        return xml_text(item)
    return f"<b>{xml_text(item.text)}</b>" if isinstance(item, Strong) else to_mathml(item)


def html_text(text: Text) -> str:
    return "".join(map(_inline, text))


def html_block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"<h2>{xml_text(text)}</h2>"
        case Paragraph(text):
            return f"<p>{html_text(text)}</p>"
        case Equation(steps, remark, boxed):
            line = ' <span class="implies">⇒</span> '.join(
                to_mathml(s, display=True) for s in steps
            )
            line = f'<span class="remark">{xml_text(remark)}:</span> ' * bool(remark) + line
            return f'<div class="equation{" boxed" * boxed}"><div>{line}</div></div>'
        case Table(header, rows):
            head = "".join(f"<th>{html_text(cell)}</th>" for cell in header)
            body = "\n".join(
                f"<tr>{''.join(f'<td>{html_text(c)}</td>' for c in row)}</tr>" for row in rows
            )
            table = f"<table>\n<thead><tr>{head}</tr></thead>\n{body}\n</table>"
            return f'<div class="table">{table}</div>'
        case Figure():
            picture = to_svg(block.drawing, text_of(block.caption), moving=True)
            return (
                f"<figure>\n{picture}\n<figcaption>{html_text(block.caption)}</figcaption></figure>"
            )
        case Slider():
            return _slider(block)


def _slider(slider: Slider) -> str:
    stops, start = slider.stops()
    if len(stops) < 2:
        return ""
    box = Box.holding([corner for stop in stops for corner in stop.drawing.box.corners])
    views = "\n".join(
        f'<div class="stop"{" hidden" * (k != start)}><p>{html_text(stop.caption)}</p>\n'
        f"{to_svg(stop.drawing, text_of(stop.caption), box=box)}</div>"
        for k, stop in enumerate(stops)
    )
    control = f'<input type="range" min="0" max="{len(stops) - 1}" value="{start}">'
    label = f"<label>{html_text(slider.label)} {control}</label>"
    return f'<figure class="slider">{label}\n{views}</figure>'
