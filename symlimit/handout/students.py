"""The class list: CSV as a spreadsheet or a learning platform saves it."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from symlimit.errors import InputError, listed, place
from symlimit.render.tex_text import escaped

LONGEST = 200
_LONGEST_IN_FILE_NAME = 40
_HEADINGS = {
    "name": "name names fullname student students studentname candidate candidatename",
    "first": "firstname firstnames givenname givennames forename forenames first",
    "last": "lastname surname familyname last",
    "id": "id idnumber studentid studentnumber studentno candidatenumber matriculationnumber",
    "variant": "variant",
}
_COLUMNS = {word: column for column, words in _HEADINGS.items() for word in words.split()}
_Row = tuple[int, list[str]]  # with the number of its line


@dataclass(frozen=True)
class Student:
    name: str
    id: str = ""
    variant: int | None = None

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def file_stem(self) -> str:
        """Letters, digits and hyphens, which mean nothing to a shell, to TeX or to a disk."""
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in self.label)
        return "-".join("".join(kept)[:_LONGEST_IN_FILE_NAME].split()) or "student"

    def is_called(self, words: str) -> bool:
        return bool(words) and tidied(words).casefold() in (
            self.name.casefold(),
            self.id.casefold(),
        )


def tidied(cell: str) -> str:
    visible = re.sub("[\u200b\ufeff\x00-\x08\x0e-\x1b]", "", unicodedata.normalize("NFC", cell))
    return " ".join(visible.split())


def read_students(text: str) -> tuple[Student, ...]:
    """Rows above the headings, empty rows and columns of other things are passed over."""
    rows = _table(text)
    if not rows:
        raise InputError(
            'no row of headings was found; give the column of names the heading "name", or have '
            '"first name" and "last name"'
        )
    if text.count('"') % 2:
        raise InputError("a quote is left open, so where one name ends is not clear")
    (line, headings), *body = rows
    with place(f"line {line}"):
        columns = _columns(headings)
    students, lines = [], dict[str, int]()
    for line, cells in body:
        with place(f"line {line}"):
            if cells == headings:
                continue
            if any(cells[len(headings) :]):
                raise InputError("it has more cells than there are headings; quote the name")
            student = _student({key: cells[k] for key, k in columns.items() if k < len(cells)})
            if student.id and lines.setdefault(student.id, line) != line:
                raise InputError(f"the id {student.id} is on line {lines[student.id]} too")
        students.append(student)
    if not students:
        raise InputError("it has headings but no students")
    return tuple(students)


def doubts(students: Sequence[Student], text: str, path: Path) -> Iterator[str]:
    """Why some names may not come out as they should."""
    foreign = [student.label for student in students if not student.label.isascii()]
    if foreign and path.is_file() and path.read_bytes() == text.encode("cp1252", "replace"):
        yield f'it is not UTF-8, so it was read as Windows-1252; check that "{foreign[0]}" is right'
    if unset := [name for name in foreign if "U+" in escaped(name)]:
        yield f"LaTeX prints some letters as code points, in {listed(unset, 3)}; HTML has them all"


def _column(heading: str) -> str | None:
    return _COLUMNS.get(re.sub(r"[\W_]", "", heading.casefold()))


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := list(map(tidied, row))):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: it is not CSV: {error}") from None


def _table(text: str) -> list[_Row]:
    """The rows from the headings on, split at the sign that finds the most headings.

    The tab comes first, so that a comma in a lone column of names stays in the name.
    """
    best: tuple[int, list[_Row]] = 0, []
    for delimiter in "\t,;|":
        rows = list(_rows(text, delimiter))
        for k, (_, cells) in enumerate(rows[:20]):
            if (count := len({*map(_column, cells)} - {None, "variant"})) > best[0]:
                best = count, rows[k:]
    return best[1]


def _columns(headings: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for k, heading in enumerate(headings):
        if (column := _column(heading)) and columns.setdefault(column, k) != k:
            raise InputError(
                f'"{headings[columns[column]]}" and "{heading}" mean the same; keep one'
            )
    # Beside one half of a name, a column headed "name" is the other half.
    missing = {"first", "last"} - columns.keys()
    if len(missing) == 1 and "name" in columns and headings[columns["name"]].lower() == "name":
        columns[missing.pop()] = columns.pop("name")
    return columns


def _student(cells: dict[str, str]) -> Student:
    name = cells.get("name") or f"{cells.get('first', '')} {cells.get('last', '')}".strip()
    number, variant = cells.get("id", ""), cells.get("variant", "")
    if not name and not number:
        raise InputError("it has no name and no id")
    if max(len(name), len(number)) > LONGEST:
        raise InputError(f"a name may have at most {LONGEST} characters")
    if variant and not re.fullmatch(r"0*[1-9][0-9]{0,5}([.,]0*)?", variant):
        raise InputError(f'the variant must be a whole number from 1, not "{variant[:20]}"')
    return Student(name, number, int(re.split("[.,]", variant)[0]) if variant else None)
