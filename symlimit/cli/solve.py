"""symlimit solve: the collapse load and its worked solution."""

from __future__ import annotations

import json
import shutil
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from symlimit.errors import InputError, place
from symlimit.explain.style import CHOICES, Style
from symlimit.files.output import check_ending
from symlimit.files.text import parse_toml, read_text

if TYPE_CHECKING:
    from symlimit.api.solution import Solution

_WIDEST = 100


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("solve", help="find the collapse load and write its worked solution")
    parser.set_defaults(command=run, **{field.name: field.default for field in fields(Style)})
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the problem file (TOML)")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="give a symbol a value")
    add("--json", action="store_true", help="print one JSON object and nothing else")
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="OUT",
        help="write the solution as .tex, .pdf, .html, .md or .txt; or a figure as .svg or .tikz",
    )
    add("--fragment", action="store_true", help="write a .tex or .html to include in another")
    add("--figure", metavar="NAME", help="write only this figure: frame, collapse, moments, ...")
    add = parser.add_argument_group("house style").add_argument
    add("--method", choices=CHOICES["method"], help="default: %(default)s")
    add("--detail", choices=CHOICES["detail"], help="default: %(default)s")
    add(
        "--all",
        dest="all_mechanisms",
        action="store_true",
        help="list every mechanism, up to a limit",
    )
    add("--digits", type=int, metavar="N", help="significant digits (default: %(default)s)")
    add(
        "--moments-on",
        choices=CHOICES["moments_on"],
        help="side of the diagram (default: %(default)s)",
    )
    add("--plastic-moment", metavar="SYMBOL", help="how M_p is printed, as M_pl or M_u")
    add("--rotation", metavar="SYMBOL", help="as phi (default: %(default)s)")
    add("--external-work", metavar="SYMBOL", help="default: %(default)s")
    add("--internal-work", metavar="SYMBOL", help="default: %(default)s")


def run(options: Namespace) -> None:
    style = Style(**{field.name: getattr(options, field.name) for field in fields(Style)})
    values = _settings(options.set)
    with place(str(options.file)):
        data = parse_toml(read_text(options.file))
    _check_outputs(options)

    from symlimit.api.functions import solve
    from symlimit.files.problem import frame_from

    with place(str(options.file)):
        solution = solve(frame_from(data, values))
    for path in options.output:
        solution.save(path, style, fragment=options.fragment, figure=options.figure)
    _print(solution, style, options)


def _settings(given: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for setting in given:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f'--set "{setting}": write it as NAME=VALUE, as in --set h=L/2')
        if values.setdefault(name, value) != value:
            raise InputError(f"--set: {name} is given two values")
    return values


def _check_outputs(options: Namespace) -> None:
    if not options.output and (options.figure or options.fragment):
        raise InputError(
            f"--{'figure' if options.figure else 'fragment'} needs a file to write; add -o"
        )
    for path in options.output:
        if path.exists() and path.samefile(options.file):
            raise InputError(f"{path} is the problem file; choose another name for the output")
        check_ending(path, options.figure)


def _print(solution: Solution, style: Style, options: Namespace) -> None:
    for warning in solution.warnings if options.json or options.output else ():
        print(f"symlimit: note: {warning}", file=sys.stderr)
    if options.json:
        print(json.dumps(solution.as_dict(style), indent=2))
        return
    plain = "utf" not in (sys.stdout.encoding or "").lower()
    text = solution.text(
        style, width=min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST), plain=plain
    )
    if options.output:
        written = "".join(f"Wrote {path}\n" for path in options.output)
        text = written + textwrap.dedent(text.rpartition("\n\n")[2])
    sys.stdout.write(text)
