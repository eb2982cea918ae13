"""`symlimit check` with a sheet in place of a problem: marks, for one student or for a class."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symlimit.cli import options as shared
from symlimit.cli.progress import tracked, working
from symlimit.errors import InputError
from symlimit.files.lines import in_file
from symlimit.files.output import write_whole
from symlimit.files.spreadsheet import csv_lines, inert
from symlimit.files.text import parse_toml, read_text

if TYPE_CHECKING:
    from symlimit.handout.marking import Marker


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("where FILE is the sheet of a handout").add_argument
    add("--variant", type=int, metavar="K", help="default: from the WORK file or the class list")
    add("--question", type=int, metavar="N", help="mark this question alone")


def is_sheet(options: Namespace) -> bool:
    with in_file(options.file):
        keys = {key.strip().lower() for key in parse_toml(read_text(options.file))}
    found = bool(keys & {"question", "questions"})
    if not found and (options.variant is not None or options.question is not None):
        raise InputError("--variant and --question go with a sheet, and FILE has no [[questions]]")
    return found


def run(options: Namespace, typed: Mapping[str, str], is_class: bool) -> int:
    """`typed` is working given by flags. The status is 0 only for full marks."""
    for flag in ("set", "hints"):
        if getattr(options, flag):
            raise InputError(f"--{flag} does not go with a sheet, whose marks are its key's")
    from symlimit.handout.marking import Marker
    from symlimit.handout.marks import marked_by
    from symlimit.handout.sheet import read_sheet

    with in_file(options.file):
        marker = Marker(read_sheet(options.file))
    if is_class:
        return _mark_class(marker, options)
    shared.check_outputs(options, *marker.sheet.files, *options.work)
    with working("Marking"):
        marks = marked_by(marker, typed or options.work[0], options.variant, options.question)
    shared.deliver(marks, shared.style_of(options), options)
    return int(marks.total < marks.out_of)


def _mark_class(marker: Marker, options: Namespace) -> int:
    from symlimit.cli.classes import check_table_outputs, work_files

    inputs = {path.resolve() for path in marker.sheet.files}
    paths = [p for p in work_files(options.work, options.file) if p.resolve() not in inputs]
    check_table_outputs(options, [*paths, *marker.sheet.files])
    results = [
        {"file": str(path), **_result(marker, path, options)}
        for path in tracked(paths, len(paths), "Marking", "files")
    ]
    table = _table(marker, results)
    write_whole(dict.fromkeys(options.output, "\ufeff" * (not table.isascii()) + table))
    if options.json:
        print(json.dumps({"works": results}, indent=2))
    elif options.output:
        unread = sum("error" in result for result in results)
        print("".join(f"Wrote {path}\n" for path in options.output), end="")
        print(f"{len(results) - unread} marked" + f", {unread} unreadable" * bool(unread))
    else:
        sys.stdout.write(table)
    return int(any("error" in one or one["marks"] < one["out_of"] for one in results))


def _result(marker: Marker, path: Path, options: Namespace) -> dict[str, Any]:
    from symlimit.handout.marks import marked_by

    try:
        return marked_by(marker, path, options.variant, options.question).as_dict()
    except InputError as error:
        return {"error": str(error).removeprefix(f"{path}: ")}
    except Exception as error:  # the rest of the class is still owed its marks
        return {"error": f"internal fault ({error!r}); please report it with the file"}


def _table(marker: Marker, results: Sequence[dict[str, Any]]) -> str:
    questions = [f"q{question.number}" for question in marker.sheet.questions]
    rows: list[list[Any]] = [
        ["file", "name", "id", "variant", *questions, "marks", "out_of", "error"]
    ]
    for result in results:
        cells = result | {f"q{q['question']}": q["marks"] for q in result.get("questions", ())}
        row = (cells.get(column) for column in rows[0])
        rows.append([f"{c:g}" if isinstance(c, int | float) else inert(c or "") for c in row])
    return csv_lines(rows)
