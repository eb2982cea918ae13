"""The answers of all the variants: as CSV, and as a table to mark from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, zip_longest
from math import ceil
from typing import NamedTuple

from flint import fmpq

from symlimit.document.linear import ems
from symlimit.document.tree import Inline, Strong, Table, Text, line_of, say, series
from symlimit.explain.numerals import rounded
from symlimit.files.spreadsheet import inert
from symlimit.handout.choices import spelt_out
from symlimit.handout.layout import Grid, Paper
from symlimit.handout.parts.collapse import the_answer
from symlimit.handout.posed import Posed
from symlimit.handout.sheet import Sheet, numeral
from symlimit.render.text import text_of

ANSWERS = ("variant", "question", "values", "exact", "value")
PARTS = ("variant", "question", "part", "quantity", "value", "unit")
STUDENTS = ("name", "id", "variant", "paper")
_USUAL_ROWS, _MOST_QUESTIONS = 30, 8  # side by side
_PAGE_EMS, _COLUMN_GAP = 49, 0.8


def answer_row(variant: int, posed: Posed) -> tuple[object, ...]:
    """With `exact` and `value` as the JSON of `solve` has them."""
    solution = posed.working.solution
    exact = solution._symbolic.spelt(solution.exact) if solution.form == "exact" else None
    return variant, posed.question.number, spelt_out(posed.values), exact, solution.value


def part_rows(variant: int, posed: Posed) -> Iterator[tuple[object, ...]]:
    for part, worked in zip(posed.question.parts, posed.worked, strict=True):
        for quantity in worked.quantities:
            name, unit = inert(quantity.name), inert(text_of(quantity.unit))
            yield variant, posed.question.number, part.letter[1:-1], name, quantity.number, unit


class Entry(NamedTuple):
    """One variant's answer to one question, in the table."""

    heading: Text
    value: Text


def entry_of(posed: Posed) -> Entry:
    answer, digits = the_answer(posed.working), posed.given.style.digits + 1
    heading: list[Inline] = [f"Q{posed.question.number} is ", answer.symbol]
    for unit in answer.unit:
        heading += [" in " if isinstance(unit, str) else " over ", unit]
    return Entry(
        heading, [rounded(fmpq(*Fraction(repr(answer.number)).as_integer_ratio()), digits)]
    )


def answer_table(sheet: Sheet, entries: Sequence[Sequence[Entry]]) -> Paper:
    legend = say("The answers, by variant: ", *series(list(e.heading) for e in entries[0]), ".")
    firsts = range(0, len(sheet.questions), _MOST_QUESTIONS)
    grids = (_grid(k, [row[k : k + _MOST_QUESTIONS] for row in entries]) for k in firsts)
    return Paper(sheet.title, sheet.course, sheet.date, "Answers", sheet.title, [legend, *grids])


def _grid(before: int, entries: Sequence[Sequence[Entry]]) -> Grid:
    """A row for each variant. A long table is folded, side by side, to stay on one page."""
    header: list[Text] = [["No."], *([f"Q{before + k + 1}"] for k in range(len(entries[0])))]
    rows: list[list[Text]] = [
        [[Strong(numeral(k))], *(entry.value for entry in row)] for k, row in enumerate(entries, 1)
    ]
    width = sum(
        max(ems(line_of(cell)) for cell in column) + _COLUMN_GAP
        for column in zip(header, *rows, strict=True)
    )
    folds = max(1, min(ceil(len(rows) / _USUAL_ROWS), int(_PAGE_EMS / width)))
    height = ceil(len(rows) / folds)
    columns = [rows[k : k + height] for k in range(0, len(rows), height)]
    blank: list[Text] = [[]] * len(header)
    body = [list(chain(*parts)) for parts in zip_longest(*columns, fillvalue=blank)]
    return Grid(Table(header * len(columns), body), len(header))
