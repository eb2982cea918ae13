"""LaTeX: a file that compiles with a basic TeX Live and TikZ, or a fragment to input."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

from symlimit.document.formula import Call, Chain, Formula, Product, Sum, children
from symlimit.document.linear import Run, ems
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
    line_of,
)
from symlimit.render.tex_math import Math, broken, displayed, lines_of, width
from symlimit.render.tex_text import escaped
from symlimit.render.tikz import to_tikz

PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,amssymb,array,longtable,tikz}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\allowdisplaybreaks
"""
_FRAGMENT = "% Needs the packages amsmath, amssymb, array, longtable and tikz.\n\n"
SETTINGS = r"\begingroup\sloppy\interlinepenalty=10000 \abovedisplayshortskip=4pt"
_DISPLAY_EMS, _TABLE_EMS, _COLUMN_GAP = 38.0, 45.0, 1.2
_LONGEST_TERM = 20.0
_MOST_UNBROKEN_LINES, _MOST_UNBROKEN_ROWS = 6, 18
_FLAT, _BUILT_UP = Math(escaped, slash=True), Math(escaped)


def to_latex(document: Document, fragment: bool = False) -> str:
    title = rf"\section*{{\raggedright {_words(document.title)}}}"
    body = "\n\n".join([SETTINGS, title, latex_blocks(document.blocks), "\\endgroup\n"])
    if fragment:
        return _FRAGMENT + body
    return f"{PREAMBLE}\n\\begin{{document}}\n\n{body}\n\\end{{document}}\n"


def latex_blocks(blocks: Sequence[Block]) -> str:
    parts: list[str] = []
    for previous, block in zip((None, *blocks), blocks, strict=False):
        # A blank line before a display would leave an empty line above it.
        if isinstance(block, Equation) and isinstance(previous, Paragraph | Equation):
            parts[-1] += "\n" + _block(block)
        elif printed := _block(block):
            parts.append(printed)
    return "\n\n".join(parts)


def _words(text: str) -> str:
    """Escaped, with places to break in any word that could be longer than a column."""
    chunks = re.split(r"(?<=–)(?=\S{4})", text) if len(text) > 12 else [text]
    return r"\allowbreak{}".join(
        escaped(part)
        for chunk in chunks
        for part in re.sub(r"(\S{24})(?=\S)", "\\1\0", chunk).split("\0")
    )


def _inline(item: Inline) -> str:
    if isinstance(item, str):
        return _words(item)
    return rf"\textbf{{{_words(item.text)}}}" if isinstance(item, Strong) else f"${_FLAT(item)}$"


def latex_text(text: Text) -> str:
    return "".join(map(_inline, text))


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return rf"\subsection*{{{escaped(text)}}}"
        case Paragraph(text):
            return textwrap.fill(
                latex_text(text), 96, break_long_words=False, break_on_hyphens=False
            )
        case Equation():
            return _equation(block)
        case Table():
            return _table(block)
        case Figure():
            caption = rf"{{\small\itshape {latex_text(block.caption)}\par}}"
            picture = f"{to_tikz(block.drawing)}\\par\\nopagebreak"
            # A figure stays with the words that lead to it.
            return f"\\nopagebreak\\medskip\n{{\\centering\n{picture}\n{caption}}}\\medskip"
    return ""


def _equation(equation: Equation) -> str:
    pieces = _BUILT_UP.equation(equation)
    if len(broken(pieces, _DISPLAY_EMS)) <= _MOST_UNBROKEN_LINES:
        return f"\\[\n{displayed(_BUILT_UP, equation, _DISPLAY_EMS)}\n\\]"
    rows = " \\\\\n".join(f"  &{{}}{line}" for line in lines_of(pieces, _DISPLAY_EMS))
    return f"\\begin{{align*}}\n{rows}\n\\end{{align*}}"


def _cell_ems(cell: Text) -> float:
    return ems(line_of(cell))


def _narrowest(cell: Text) -> float:
    """The widest thing in a cell that cannot be broken."""

    def of(item: Inline) -> float:
        if isinstance(item, str | Strong):
            words = (item if isinstance(item, str) else item.text).replace("–", "– ").split()
            return max((1.1 * ems([Run(word[:24])]) for word in words), default=0)
        return _widest_term(item)

    return max(map(of, cell), default=0) + 0.6


def _widest_term(formula: Formula) -> float:
    """A term is kept whole unless it is long. TeX breaks it only in a sum outside any root."""
    if isinstance(formula, Chain | Sum):
        return max(map(_widest_term, children(formula)))
    whole = max(width(formula), _cell_ems([formula])) + 1.4
    if whole <= _LONGEST_TERM or isinstance(formula, Call) or not children(formula):
        return whole
    roots = [part for part in children(formula) if isinstance(part, Call)]
    if isinstance(formula, Product) and roots[1:]:
        return max(sum(map(_widest_term, roots)), *map(_widest_term, children(formula)))
    return max(_LONGEST_TERM, *map(_widest_term, children(formula)))


def _columns(rows: Sequence[Sequence[Text]], fixed: bool) -> tuple[str, float]:
    """Natural columns where they fit; else the widest wrap. Also how far the type must shrink.

    A long table gets `fixed` widths, or its columns would line up only on TeX's second run.
    """
    columns = list(zip(*rows, strict=True))
    natural = [max(map(_cell_ems, column)) + fixed for column in columns]
    least = [min(max(map(_narrowest, c)), n) for c, n in zip(columns, natural, strict=True)]
    gaps = _COLUMN_GAP * len(columns)
    needed = (sum(least) + gaps) / _TABLE_EMS
    shrink = 1 if needed <= 1 else needed**-1.5  # smaller type is relatively wider
    widths, room = list(natural), _TABLE_EMS * max(needed, 1) - gaps
    while sum(widths) > room + 0.01:
        widest = max((k for k, w in enumerate(widths) if w > least[k]), key=widths.__getitem__)
        widths[widest] = max(least[widest], widths[widest] - 0.2)
    wrapped = r">{{\raggedright\arraybackslash}}p{{{:.2f}\linewidth}}"
    specs = (
        "l" if w == n and not fixed else wrapped.format(w / (room + gaps) - 0.005)
        for w, n in zip(widths, natural, strict=True)
    )
    return "".join(specs), shrink


def _table(table: Table) -> str:
    lines = sum(1 + sum(map(_cell_ems, row)) // (_TABLE_EMS / 1.3) for row in table.rows)
    long = lines > _MOST_UNBROKEN_ROWS
    columns, shrink = _columns([table.header, *table.rows], fixed=long)
    header, *rows = (
        " & ".join(map(latex_text, row)) + r" \\" for row in (table.header, *table.rows)
    )
    size = (
        r"\small"
        if shrink == 1
        else rf"\fontsize{{{10 * shrink:.1f}}}{{{12 * shrink:.1f}}}\selectfont"
    )
    kind, outer = ("longtable", r"\begingroup") if long else ("tabular", r"\begin{center}")
    return "\n".join(
        [
            rf"{outer}{size}\renewcommand{{\arraystretch}}{{1.25}}\tabcolsep=0.55em",
            rf"\begin{{{kind}}}{{{columns}}}",
            rf"  \hline {header} \hline" + r"\endhead \hline \endfoot" * long,
            *(f"  {row}" for row in rows),
            *([] if long else [r"  \hline"]),
            rf"\end{{{kind}}}",
            r"\endgroup" if long else r"\end{center}",
        ]
    )
