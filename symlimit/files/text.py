"""TOML files as people save them."""

from __future__ import annotations

import codecs
import re
from decimal import Decimal
from pathlib import Path
from typing import Any

import tomli  # the same reader as tomllib, but compiled

from symlimit.errors import InputError

LARGEST = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What word processors put in place of quotes, spaces and minus signs.
_TYPOGRAPHY = str.maketrans("“”„‘’\u00a0\u202f−", '"""\'\'  -')


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > LARGEST:
        raise InputError(f"a file may hold at most {LARGEST // 10**6} MB")
    for encoding in _encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError("it is not text; save it as UTF-8")


def _encodings(data: bytes) -> list[str]:
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and b"\0" in data[:2]:
        marked = ["utf-16-le" if data[0] else "utf-16-be"]
    return marked[:1] or ["utf-8-sig", "cp1252"]


def parse_toml(text: str) -> dict[str, Any]:
    """Decimals stay exact. Typographic quotes are straightened only if the text needs it."""
    text = re.sub(r"\r\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    text = re.sub(r"\A(\s*)```\w*(\n.*\n)```\s*\Z", r"\1\2", text, flags=re.DOTALL)  # as pasted
    try:
        return _loads(text)
    except InputError:
        if (plain := text.translate(_TYPOGRAPHY)) == text:
            raise
        return _loads(plain)


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomli.loads(text, parse_float=Decimal)
    except tomli.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text.split("\n"))) from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply") from None
    except ValueError:
        raise InputError("a number in it has too many digits") from None


def _explained(message: str, lines: list[str]) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", message, re.DOTALL)
    if not found:
        return f"it is not valid TOML: {message}"
    cause, line = found[1][0].lower() + found[1][1:], lines[int(found[2]) - 1]
    at = int(found[3]) - 1
    if "overwrite" in cause or "twice" in cause:
        cause = "this is given twice"
    elif re.match(r",\d", line[at:]) and line[:at][-1:].isdigit():
        cause = "write decimals with a point, not a comma"
    elif "=" in line[:at] and re.match(r"\s*[\w/*(.]", line[at:]):
        cause += '; words and formulas go in quotes, as "L/2"'
    return f"line {found[2]}: {cause}: {line.strip()[:80]}"
