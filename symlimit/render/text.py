"""Plain text for the terminal."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from symlimit.algebra.tokens import GREEK
from symlimit.document.formula import Formula
from symlimit.document.linear import GAP, Run, runs
from symlimit.document.tree import (
    Block,
    Document,
    Equation,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
)

_RAISED = str.maketrans("0123456789−n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ")
_PLAIN = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | {"−": "-", "–": "-", "·": "*", "×": "*", "≈": "~", "≤": "<=", "⇒": "=>", "√": "sqrt"}
    | {"∂": "d", "′": "'", "─": "-", "═": "=", "†": "*", "≥": ">=", "…": "..."}
)
_GLUE = "\ue000"  # a space at which a line may not break


def to_text(document: Document, width: int = 100, plain: bool = False) -> str:
    """With `plain`, the solution's own signs are spelt in ASCII."""
    printer = _Printer(width, plain)
    title = printer.words(document.title)
    parts = [[title, printer.words("═" * min(len(title), width))]]
    parts += filter(None, (list(printer.block(block)) for block in document.blocks))
    return "\n\n".join("\n".join(lines) for lines in parts).replace(_GLUE, " ") + "\n"


def text_of(text: Text) -> str:
    return _Printer(0, plain=False).inline(text).replace(_GLUE, " ")


class _Printer:
    def __init__(self, width: int, plain: bool) -> None:
        self.width, self.plain = width, plain

    def words(self, text: str) -> str:
        # A control character in a title or a name must not reach the terminal.
        text = "".join(" " if unicodedata.category(c) == "Cc" else c for c in text)
        return text.translate(_PLAIN) if self.plain else text

    def _run(self, run: Run) -> str:
        if run.level < 0:
            return "_" + self.words(run.text)
        if run.level and (self.plain or any(ord(c) not in _RAISED for c in run.text)):
            return "^" + self.words(run.text if run.text.isalnum() else f"({run.text})")
        return run.text.translate(_RAISED) if run.level else self.words(run.text)

    def formula(self, formula: Formula) -> str:
        line = list(runs(formula, as_typed=True))
        texts = list(map(self._run, line))
        for k, run in enumerate(line):
            if run is GAP and _would_run_together(line, texts, k):
                texts[k] = _GLUE
        return "".join(texts)

    def inline(self, text: Text) -> str:
        return "".join(
            self.words(item)
            if isinstance(item, str)
            else self.words(item.text)
            if isinstance(item, Strong)
            else _glued(self.formula(item))
            for item in text
        )

    def block(self, block: Block) -> Iterator[str]:
        match block:
            case Heading(text):
                yield from (words := self.words(text), self.words("─" * len(words)))
            case Paragraph(text):
                yield from _wrapped(self.inline(text), self.width)
            case Equation():
                yield from self._equation(block)
            case Table():
                yield from self._table(block)

    def _equation(self, equation: Equation) -> Iterator[str]:
        steps, arrow = list(map(self.formula, equation.steps)), self.words("⇒")
        if equation.remark:
            steps[0] = f"{self.words(equation.remark)}:  {steps[0]}"
        lines = [f"   {arrow}   ".join(steps)]
        if len(lines[0]) > self.width - 4:
            lines = [steps[0], *(f"{arrow} {step}" for step in steps[1:])]
        for line in lines:
            yield from _wrapped(line, self.width, "    ", "        ")

    def _table(self, table: Table) -> Iterator[str]:
        cells = [[self.inline(cell) for cell in row] for row in (table.header, *table.rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        while sum(widths) + 3 * len(widths) > self.width and max(widths) > 16:
            widths[widths.index(max(widths))] -= 1
        folded = [[_wrapped(c, w) for c, w in zip(row, widths, strict=True)] for row in cells]
        widths = [
            max(len(s) for c in column for s in c or [""]) for column in zip(*folded, strict=True)
        ]
        folded.insert(1, [[self.words("─" * width)] for width in widths])
        for row in folded:
            for parts in zip_longest(*row, fillvalue=""):
                yield ("  " + "   ".join(map(str.ljust, parts, widths))).rstrip()


def _would_run_together(line: Sequence[Run], texts: Sequence[str], gap: int) -> bool:
    """PLθ is clear, but M_pθ and 16M_p are not."""
    before, after = line[gap - 1], line[gap + 1]
    long_after = after.italic and (
        len(texts[gap + 1]) > 1 or any(r.level < 0 for r in line[gap + 2 : gap + 3])
    )
    long_before = before.level < 0 or (before.italic and len(texts[gap - 1]) > 1)
    under_root = gap > 1 and line[gap - 2].text == "√" and before.text != "("
    return long_after or long_before or under_root or after.text.isalpha() != after.italic


def _glued(formula: str) -> str:
    return formula.replace(" ", _GLUE) if len(formula) < 16 else formula


def _wrapped(text: str, width: int, first: str = "", later: str = "") -> list[str]:
    return textwrap.wrap(
        text,
        max(width, 1),
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
