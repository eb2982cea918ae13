"""The file and the line that a refusal is about."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path

from symlimit.errors import InputError, place
from symlimit.files.text import read_text

_PLACE = re.compile(r"\[\[(\w+)\]\] (\d+): (\w+)?|\[([\w.]+)\] ([^:]+):")
_HEADER = re.compile(r"\s*\[+\s*([\w.]+)\s*\]+\s*(#.*)?")


@contextmanager
def in_file(path: str | PathLike[str]) -> Iterator[None]:
    """Put the path in front of any refusal, and the line too where its place shows which."""
    with place(str(path)):
        try:
            yield
        except InputError as error:
            with suppress(InputError):
                if _PLACE.match(str(error)) and Path(path).is_file():
                    line = _line_of(str(error), re.split(r"\r\n?|\n", read_text(Path(path))))
                    error.args = (f"line {line}: {error}" if line else str(error),)
            raise


def _line_of(message: str, lines: list[str]) -> int | None:
    found = _PLACE.match(message)
    assert found is not None
    table, number, key = (
        (found[1], int(found[2]), found[3]) if found[1] else (found[4], 1, found[5])
    )
    headers = {k: header[1] for k, line in enumerate(lines) if (header := _HEADER.fullmatch(line))}
    own = [k for k, name in headers.items() if table.lower() in (name.lower(), f"{name.lower()}s")]
    # Entries under two spellings are not numbered in the order of the file.
    if len(own) < number or len({headers[k] for k in own}) > 1:
        return None
    start = own[number - 1]
    for k in range(start + 1, min((k for k in headers if k > start), default=len(lines))):
        if key and lines[k].partition("=")[0].strip().strip("\"'").lower() == key.lower():
            return k + 1
    return start + 1 if found[1] else None
