"""CSV for spreadsheets to open."""

from __future__ import annotations

import csv
import io
import unicodedata
from collections.abc import Iterable


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue()


def inert(cell: str) -> str:
    """Users' words, so that a spreadsheet shows them and does not run them as a formula."""
    line = "".join(" " if unicodedata.category(c) == "Cc" else c for c in cell).strip()
    return f"'{line}" if line.startswith(("=", "+", "-", "@")) else line
