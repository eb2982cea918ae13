"""Moodle XML: a numerical question for each number that a part asks for.

Each part has a category of its own, from which a quiz can draw one question at random. Moodle
takes the first answer that a response matches, so the right one comes first and "*" last.
"""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from symlimit.document.tree import (
    Block,
    Figure,
    Inline,
    Paragraph,
    Table,
    Text,
    line_of,
    say,
)
from symlimit.handout.parts.base import Part, Quantity, Worked
from symlimit.handout.posed import Posed
from symlimit.handout.sheet import Sheet, numeral
from symlimit.render.svg import to_svg, xml_text
from symlimit.render.text import text_of

OPENING, CLOSING = '<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n', "</quiz>\n"
_NO_UNITS = "3"  # Moodle's code for a response that is a bare number
_LONGEST_NAME = 120  # Moodle keeps 255 characters


def quiz_questions(sheet: Sheet, variant: int, posed: Posed) -> Iterator[str]:
    for part, data, worked in zip(posed.question.parts, posed.data, posed.worked, strict=True):
        given = [*posed.statement, *[Paragraph(data)] * bool(data)]
        yield from _of_part(sheet, posed.question.number, variant, given, part, worked)


def _of_part(
    sheet: Sheet, number: int, variant: int, given: Sequence[Block], part: Part, worked: Worked
) -> Iterator[str]:
    name = f"Question {number} {part.letter}".strip()
    if worked.quantities:
        yield _printed(_category(sheet.title, name))
    for quantity in worked.quantities:
        question = Element("question", type="numerical")
        title = f"{name}, variant {numeral(variant)}: {quantity.name}"
        _text(SubElement(question, "name"), title)
        asked = say(*quantity.request, *_how_to_answer(quantity, sheet.tolerance))
        _html(question, "questiontext", [*given, asked])
        _html(question, "generalfeedback", [Paragraph(worked.summary)])
        for tag, value in ("defaultgrade", f"{part.marks:g}"), ("penalty", "0.3333333"):
            SubElement(question, tag).text = value
        _answers(question, quantity, sheet.tolerance)
        SubElement(question, "showunits").text = _NO_UNITS
        yield _printed(question)


def _printed(question: Element) -> str:
    indent(question)
    return tostring(question, encoding="unicode") + "\n"


def _text(parent: Element, text: str) -> None:
    SubElement(parent, "text").text = "".join(c if c.isprintable() else " " for c in text)


def _category(title: str, name: str) -> Element:
    question = Element("question", type="category")
    # A slash parts two levels, and a doubled one stands for itself.
    level = title[:_LONGEST_NAME].strip("/ ").replace("/", "//") or "Plastic analysis"
    _text(SubElement(question, "category"), f"$course$/top/{level}/{name}")
    return question


def _how_to_answer(quantity: Quantity, tolerance: float) -> Text:
    if quantity.is_count:
        return []
    unit: list[Inline] = []
    for one in quantity.unit:
        unit += [" in " if isinstance(one, str) else " as a multiple of ", one]
    return [" Give a bare number", *unit, f", to within {100 * tolerance:g}%."]


def _answers(question: Element, quantity: Quantity, tolerance: float) -> None:
    def answer(value: float | None, fraction: int, feedback: Text) -> None:
        element = SubElement(question, "answer", fraction=str(fraction))
        _text(element, "*" if value is None else f"{value:.10g}")
        _html(element, "feedback", [Paragraph(feedback)])
        allowed = 0 if value is None or quantity.is_count else abs(value) * tolerance
        SubElement(element, "tolerance").text = f"{allowed:.6g}"

    answer(quantity.number, 100, ["Correct."])
    for wrong in quantity.wrong:
        if abs(wrong.number - quantity.number) > tolerance * abs(quantity.number):
            answer(wrong.number, 0, ["This number comes from a common mistake. ", *wrong.cause])
    answer(None, 0, ["That is not the answer."])


def _html(parent: Element, tag: str, blocks: Sequence[Block]) -> None:
    """Plain HTML, with the figures as files, so that Moodle's cleaning of text takes nothing."""
    element = SubElement(parent, tag, format="html")
    text, parts = SubElement(element, "text"), []
    for block in blocks:
        if isinstance(block, Figure):
            caption, name = text_of(block.caption), f"figure-{len(element)}.svg"
            file = SubElement(element, "file", name=name, path="/", encoding="base64")
            file.text = b64encode(to_svg(block.drawing, caption).encode()).decode()
            image = f'<img src="@@PLUGINFILE@@/{name}" alt="{xml_text(caption)}">'
            parts.append(f"<p>{image}<br>{_flat(block.caption)}</p>")
        elif isinstance(block, Table):
            rows = _row("th", block.header), *(_row("td", row) for row in block.rows)
            parts.append(f'<table cellpadding="6">{"".join(rows)}</table>')
        elif isinstance(block, Paragraph):
            parts.append(f"<p>{_flat(block.text)}</p>")
    text.text = "".join(parts)


def _row(tag: str, cells: Sequence[Text]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_flat(cell)}</{tag}>' for cell in cells)}</tr>"


def _flat(text: Text) -> str:
    """Formulas on one line, in plain HTML, which needs no filter to be switched on."""
    parts = []
    for run in line_of(text):
        html = xml_text(run.text)
        html = f"<i>{html}</i>" if run.italic else html
        tag = {-1: "sub", 1: "sup"}.get(run.level)
        parts.append(f"<{tag}>{html}</{tag}>" if tag else html)
    return "".join(parts)
