"""symlimit history: the elastic-plastic history, hinge by hinge."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from symlimit.cli import options as shared
from symlimit.errors import InputError

_LEVELS = (
    "A LEVEL is a value of the unknown (2.5*M_p/L, or just 2.5), a share of the collapse load "
    "(90%), or the word collapse."
)

if TYPE_CHECKING:
    from symlimit.api.report import Report
    from symlimit.model.frame import Frame


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("history", help="follow the hinges as they form", epilog=_LEVELS)
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    add_point(parser)
    add = parser.add_argument
    add("--unload", metavar="LEVEL", help="unload from this level, and give what remains")
    add(
        "--programme",
        "--program",
        metavar="LEVELS",
        help='levels to repeat, as "3; 0; -3"; or with one value for each load, as "3:0; 3:3; 0:0"',
    )
    add(
        "--cycle", metavar="LEVEL", help="repeat the extremes of the loads that vary, at this level"
    )
    add("--cycles", type=int, metavar="N", help="how many repeats to show (default: 6)")
    shared.add_output(parser)
    shared.add_style(parser)


def add_point(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--point", metavar="NODE", help="whose displacement to give (default: what moves most)")
    add("--direction", metavar="WORD", help="down, up, left, right, clockwise or anticlockwise")


def levels(text: str) -> list[list[str]]:
    """A comma separates levels too, unless it could be a decimal point."""
    if found := re.search(r"\d+,\d+", text):
        raise InputError(
            f'--programme: "{found[0]}" could be one number or two; write decimals with a point, '
            "and put a semicolon between levels"
        )
    return [level.split(":") for level in re.split("[;,]", text.strip().rstrip(";"))]


def run(options: Namespace) -> None:
    programme = None if options.programme is None else levels(options.programme)
    if options.cycles is not None and programme is None and options.cycle is None:
        raise InputError("--cycles needs something to repeat; add --programme or --cycle")

    def followed(frame: Frame) -> Report:
        from symlimit.api.history import USUAL_CYCLES, history

        return history(
            frame,
            point=options.point,
            direction=options.direction,
            unload=options.unload,
            programme=programme,
            cycle=options.cycle,
            cycles=USUAL_CYCLES if options.cycles is None else options.cycles,
        )

    shared.analyse(options, "Following the hinges", followed)
