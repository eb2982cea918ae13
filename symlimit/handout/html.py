"""Papers as web pages."""

from __future__ import annotations

from importlib.resources import files

from symlimit.handout.layout import (
    Furniture,
    Grid,
    NameBox,
    NewPage,
    Paper,
    QuestionHead,
    Room,
    Subheading,
    Task,
)
from symlimit.render.html import html_block, html_page, html_text
from symlimit.render.svg import xml_text


def paper_html(paper: Paper) -> str:
    title, course, date, edition, footer = map(
        xml_text, (paper.title, paper.course, paper.date, paper.edition, paper.footer)
    )
    parts = [
        f'<div class="masthead"><span>{course}</span><span>{date}</span></div>',
        f'<h1>{title}</h1>\n<p class="edition">{edition}</p>',
    ]
    for run in paper.runs():
        parts += map(html_block, run) if isinstance(run, list) else [_furniture(run)]
    css = files("symlimit.handout").joinpath("paper.css").read_text(encoding="utf-8")
    return html_page(paper.title, "\n".join([*parts, f"<footer>{footer}</footer>"]), css=css)


def _marks(marks: str) -> str:
    return f"<b>[{marks}]</b>" if marks else ""


def _furniture(piece: Furniture) -> str:
    match piece:
        case NameBox(fields):
            lines = (
                f"<p><span>{label}</span><b>{xml_text(text)}</b></p>" for label, text in fields
            )
            return f'<div class="names">{"".join(lines)}</div>'
        case QuestionHead(text, marks):
            return f'<h2 class="marked"><span>{xml_text(text)}</span>{_marks(marks)}</h2>'
        case Task(letter, text, marks):
            words = f"<span>{html_text(text)}</span>"
            return f'<p class="marked"><b>{letter}</b>{words}{_marks(marks)}</p>'
        case Subheading(text):
            return f"<h3>{xml_text(text)}</h3>"
        case Room(count):
            return f'<div class="room">{"<div></div>" * count}</div>'
        case Grid(table):
            return html_block(table)
        case NewPage():
            return '<div class="new-page"></div>'
