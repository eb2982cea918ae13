"""Checking the hand calculations of a whole class, into one table of verdicts."""

from __future__ import annotations

import csv
import io
import json
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symlimit.cli.progress import tracked, working
from symlimit.errors import InputError
from symlimit.files.output import write_whole
from symlimit.files.spreadsheet import inert

if TYPE_CHECKING:
    from symlimit.api.check import Check, Work

COLUMNS = ("file", "verdict", "wrong", "carried", "answer", "lower", "upper", "comment")


def check_class(options: Namespace, checker: Callable[[], Callable[[Work], Check]]) -> int:
    paths = list(work_files(options.work, options.file))
    check_table_outputs(options, paths)
    with working("Solving"):
        check = checker()
    results = [
        {"file": str(path), **_result(check, path)}
        for path in tracked(paths, len(paths), "Checking", "files")
    ]
    table = _table(results)
    # Excel reads UTF-8 only after a byte-order mark.
    write_whole(dict.fromkeys(options.output, "\ufeff" * (not table.isascii()) + table))
    verdicts = Counter(result["verdict"] for result in results)
    if options.json:
        print(json.dumps({"works": results}, indent=2))
    elif options.output:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
        print("".join(f"Wrote {path}\n" for path in options.output) + counts)
    else:
        sys.stdout.write(table)
    return int(verdicts["correct"] < len(results))


def work_files(given: Sequence[Path], problem: Path) -> Iterator[Path]:
    """A folder stands for the TOML files in it, but for the problem itself."""
    for path in given:
        if not path.is_dir():
            yield path
            continue
        inside = (p for p in path.iterdir() if p.suffix.lower() == ".toml" and p.name[0] != ".")
        if not (found := sorted(p for p in inside if p.resolve() != problem.resolve())):
            raise InputError(f"{path}: the folder holds no .toml file")
        yield from found


def check_table_outputs(options: Namespace, paths: Sequence[Path]) -> None:
    if options.figure or options.fragment:
        raise InputError("--figure and --fragment are for the report on one WORK file")
    inputs = {path.resolve() for path in (options.file, *paths)}
    for path in options.output:
        if path.suffix.lower() != ".csv":
            raise InputError(f"{path}: several WORK files give one table, whose ending is .csv")
        if path.resolve() in inputs:
            raise InputError(f"{path} is an input; choose another name for the output")


def _result(check: Callable[[Work], Check], path: Path) -> dict[str, Any]:
    try:
        return check(path).as_dict()
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
    except Exception as error:  # the rest of the class is still owed its verdicts
        cause = f"internal fault ({error!r}); please report it with the file"
    return {"verdict": "unreadable", "error": cause}


def _table(results: Sequence[dict[str, Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([COLUMNS, *map(_row, results)])
    return text.getvalue()


def _row(result: dict[str, Any]) -> list[object]:
    lines = result.get("lines", [])
    comments = [*(line["comment"] for line in lines), *result.get("notes", ()), result.get("error")]
    if result["verdict"] == "upper bound" and result.get("right_when"):
        comments.append(f"Right when {', or '.join(result['right_when'])}.")
    cells = {
        **result,
        "wrong": " ".join(result.get("wrong", ())),
        "carried": " ".join(line["key"] for line in lines if line["status"] == "carried"),
        "answer": next((line["read"] for line in lines if line["key"] == "answer"), ""),
        "comment": " ".join(dict.fromkeys(filter(None, comments))),
    }
    values = (cells.get(column) for column in COLUMNS)
    return [inert(_on_one_line(value)) if isinstance(value, str) else value for value in values]


def _on_one_line(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text).strip()
