"""The options that several commands share, and the printing of what they make."""

from __future__ import annotations

import json
import shutil
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symlimit.cli.progress import working
from symlimit.errors import InputError
from symlimit.explain.style import CHOICES, Style
from symlimit.files.lines import in_file
from symlimit.files.output import check_ending
from symlimit.files.text import parse_toml, read_text

if TYPE_CHECKING:
    from symlimit.api.report import Report
    from symlimit.model.frame import Frame

_WIDEST = 100


def add_problem(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the problem file (TOML)")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="give a symbol a value")
    add("--case", metavar="NAME", help="take only this load combination")


def add_output(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="print one JSON object and nothing else")
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="OUT",
        help="write the working as .tex, .pdf, .html, .md or .txt; or a figure as .svg or .tikz",
    )
    add("--fragment", action="store_true", help="write a .tex or .html to include in another")
    add("--figure", metavar="NAME", help="write only this figure, as frame or moments")


def add_style(parser: ArgumentParser, with_method: bool = False) -> None:
    parser.set_defaults(**{field.name: field.default for field in fields(Style)})
    add, usual = parser.add_argument_group("house style").add_argument, "default: %(default)s"
    if with_method:
        add("--method", choices=CHOICES["method"], help=usual)
        add("--all", dest="all_mechanisms", action="store_true", help="list every mechanism")
    add("--detail", choices=CHOICES["detail"], help=usual)
    add("--digits", type=int, metavar="N", help=f"significant digits ({usual})")
    add("--moments-on", choices=CHOICES["moments_on"], help=f"side of the diagram ({usual})")
    add("--plastic-moment", metavar="SYMBOL", help="how M_p is printed, as M_pl or M_u")
    add("--rotation", metavar="SYMBOL", help=f"as phi ({usual})")
    add("--external-work", metavar="SYMBOL", help=usual)
    add("--internal-work", metavar="SYMBOL", help=usual)


def style_of(options: Namespace) -> Style:
    return Style(**{field.name: getattr(options, field.name) for field in fields(Style)})


def settings(given: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for setting in given:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f'--set "{setting}": write it as NAME=VALUE, as in --set h=L/2')
        if values.setdefault(name, value) != value:
            raise InputError(f"--set: {name} is given two values")
    return values


def check_outputs(options: Namespace, *inputs: Path) -> None:
    if not options.output and (options.figure or options.fragment):
        flag = "--figure" if options.figure else "--fragment"
        raise InputError(f"{flag} needs a file to write; add -o")
    for path in options.output:
        if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
            raise InputError(f"{path} is an input; choose another name for the output")
        check_ending(path, options.figure)


def arguments_of(options: Namespace) -> dict[str, Any]:
    """Those of the `Frame`. What can be refused without SymPy is refused here."""
    values = settings(options.set)
    with in_file(options.file):
        data = parse_toml(read_text(options.file))
        from symlimit.files.problem import arguments_from

        return arguments_from(data, values, options.case)


def frame_of(options: Namespace, arguments: dict[str, Any] | None = None) -> Frame:
    arguments = arguments or arguments_of(options)
    from symlimit.model.frame import Frame

    with in_file(options.file):
        return Frame(**arguments)


def analyse(
    options: Namespace,
    label: str,
    analysis: Callable[[Frame], Report],
    quickly: Callable[[dict[str, Any], Style], dict[str, Any] | None] | None = None,
) -> None:
    """The whole of a command that reads one problem and reports on it.

    Where the JSON alone is wanted, `quickly` may give it from the frame's arguments.
    """
    style = style_of(options)
    check_outputs(options, options.file)
    with working(label):
        arguments, found = arguments_of(options), None
        if quickly and options.json and not options.output:
            with in_file(options.file):
                found = quickly(arguments, style)
        if found is None:
            frame = frame_of(options, arguments)
            with in_file(options.file):
                report = analysis(frame)
    if found is None:
        deliver(report, style, options)
    else:
        _show(_as_json(found), found["warnings"])


def deliver(report: Report, style: Style, options: Namespace) -> None:
    """Write the files that were asked for, and print the JSON, the working or its last lines."""
    with working("Writing"):
        for path in options.output:
            report.save(path, style, fragment=options.fragment, figure=options.figure)
        printed = _printed(report, style, options)
    _show(printed, report.warnings if options.json or options.output else ())


def _show(printed: str, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"symlimit: note: {warning}", file=sys.stderr)
    sys.stdout.write(printed)


def _as_json(found: dict[str, Any]) -> str:
    return json.dumps(found, indent=2) + "\n"


def _printed(report: Report, style: Style, options: Namespace) -> str:
    if options.json:
        return _as_json(report.as_dict(style))
    plain = "utf" not in (sys.stdout.encoding or "").lower()
    width = min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST)
    text = report.text(style, width=width, plain=plain)
    if not options.output:
        return text
    written = "".join(f"Wrote {path}\n" for path in options.output)
    return written + textwrap.dedent(text.rpartition("\n\n")[2])
