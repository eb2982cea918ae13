"""Papers as LaTeX. Their furniture is set by macros, which a lecturer's preamble may redefine."""

from __future__ import annotations

import re
import textwrap
from functools import cache
from importlib.resources import files

from symlimit.errors import InputError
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
from symlimit.render.latex import PREAMBLE, SETTINGS, latex_blocks, latex_text

_PACKAGES = r"\usepackage{amsmath,amssymb,array,longtable,tikz}"
_UNCOMMENTED = r"(?m)^(?:\\%|[^%\n])*?"
_CLASS = re.compile(_UNCOMMENTED + r"\\documentclass\s*(\[[^\]]*\])?\s*\{[^}]*\}(\[[^\]]*\])?")
_BEGIN = re.compile(_UNCOMMENTED + r"\\begin\s*\{document\}")
_LONGEST_FOOTER = 90


@cache
def _macros() -> str:
    return files("symlimit.handout").joinpath("macros.tex").read_text(encoding="utf-8")


def preamble_with(own: str) -> str:
    """A lecturer's preamble follows the usual one, or replaces it if it names a class."""
    if _BEGIN.search(own):
        raise InputError(r"it must end before \begin{document}")
    if found := _CLASS.search(own):
        return f"{own[: found.end()]}\n{_macros()}{own[found.end() :].strip()}\n{_PACKAGES}\n"
    return f"{PREAMBLE}{_macros()}{own.strip()}\n"


def paper_body(paper: Paper) -> str:
    footer = paper.footer[: _LONGEST_FOOTER - 3] + "..." if paper.footer[_LONGEST_FOOTER:] else ""
    parts = [
        SETTINGS,
        _macro("footer", footer or paper.footer),
        _macro("title", paper.title, paper.course, paper.date, paper.edition),
        *(latex_blocks(run) if isinstance(run, list) else _furniture(run) for run in paper.runs()),
    ]
    return "\n\n".join([*filter(None, parts), "\\clearpage\\endgroup\n"])


def paper_latex(paper: Paper, preamble: str) -> str:
    return f"{preamble}\n\\begin{{document}}\n\n{paper_body(paper)}\n\\end{{document}}\n"


def _macro(name: str, *words: str) -> str:
    return f"\\paper{name}" + "".join(f"{{{latex_text([word])}}}" for word in words)


def _furniture(piece: Furniture) -> str:
    match piece:
        case NameBox(fields):
            lines = "".join(f"\n  {_macro('field', *field)}" for field in fields)
            return rf"\papernamebox{{%{lines}}}"
        case QuestionHead(text, marks):
            return _macro("question", text, marks)
        case Task(letter, text, marks):
            line = rf"\paperpart{{{letter}}}{{{latex_text(text)}}}{{{marks}}}"
            return textwrap.fill(line, 96, break_long_words=False, break_on_hyphens=False)
        case Subheading(text):
            return _macro("subheading", text)
        case Room(count, fills_page=True):
            return rf"\paperroom{{{(count + 1) // 2}}}\paperfill"
        case Room(count):
            return rf"\paperroom{{{count}}}"
        case Grid():
            return _grid(piece)
        case NewPage():
            return r"\clearpage"


def _grid(grid: Grid) -> str:
    table = grid.table
    columns = "|".join(["r" * grid.period] * (len(table.header) // grid.period))
    header, *rows = (" & ".join(map(latex_text, r)) + r" \\" for r in (table.header, *table.rows))
    return "\n".join(
        [
            rf"{{\footnotesize\tabcolsep=0.4em\begin{{longtable}}{{{columns}}}",
            rf"\hline {header} \hline\endhead \hline\endfoot",
            *rows,
            r"\end{longtable}}",
        ]
    )
