"""symlimit check: check a hand calculation, or those of a whole class."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from symlimit.cli import marking
from symlimit.cli import options as shared
from symlimit.cli.progress import working
from symlimit.errors import InputError
from symlimit.files.lines import in_file

if TYPE_CHECKING:
    from symlimit.api.check import Check, Work

_TYPED = ("hinges", "external", "internal", "answer")


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("check", help="check a hand calculation, and say where it went wrong")
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    add = parser.add_argument
    about = "the hand calculation (TOML); several, or a folder, give one CSV"
    # With nargs="*", a WORK that follows an option would not be read.
    add("work", nargs="+", default=[], type=Path, metavar="WORK", help=about).required = False
    add("--hints", action="store_true", help="point at each mistake, and give no answer away")
    add = parser.add_argument_group("in place of a WORK file").add_argument
    add("--hinges", metavar="A,C,D", help="also B-C@L between B and C; D:F at D towards F")
    add("--external", metavar="VALUE", help='the external work, as "2PL theta"')
    add("--internal", metavar="VALUE", help='the internal work, as "6Mp theta"')
    add("--answer", metavar="VALUE", help='as "16Mp/3L"')
    marking.add_options(parser)
    shared.add_output(parser)
    shared.add_style(parser)


def run(options: Namespace) -> int:
    typed = {key: value for key in _TYPED if (value := getattr(options, key)) is not None}
    if bool(typed) == bool(options.work):
        raise InputError("give either a WORK file, or --hinges and --answer")
    tables = [path for path in options.output if path.suffix.lower() == ".csv"]
    several = options.work[1:] or any(path.is_dir() for path in options.work)
    is_class = bool(several or (tables and not typed))
    if marking.is_sheet(options):
        return marking.run(options, typed, is_class)
    if is_class:
        from symlimit.cli.classes import check_class

        return check_class(options, lambda: _checker(options))
    style = shared.style_of(options)
    shared.check_outputs(options, options.file, *options.work)
    with working("Checking"):
        result = _checker(options)(typed or options.work[0])
    shared.deliver(result, style, options)
    return int(result.verdict != "correct")


def _checker(options: Namespace) -> Callable[[Work], Check]:
    frame = shared.frame_of(options)
    from symlimit.api.check import checker
    from symlimit.api.functions import solve

    with in_file(options.file):
        return checker(solve(frame), options.hints)
