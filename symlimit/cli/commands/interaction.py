"""symlimit interaction: the safe region of two independent loads."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from symlimit.cli import options as shared

if TYPE_CHECKING:
    from symlimit.api.report import Report
    from symlimit.model.frame import Frame


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("interaction", help="find the safe region of two independent loads")
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    parser.add_argument("first", metavar="H", help="the symbol of one load, drawn across the page")
    parser.add_argument("second", metavar="V", help="the symbol of the other")
    parser.add_argument("--all-quadrants", action="store_true", help="let both loads reverse")
    shared.add_output(parser)
    shared.add_style(parser)


def run(options: Namespace) -> None:
    def region(frame: Frame) -> Report:
        from symlimit.api.interaction import interaction

        return interaction(
            frame, options.first, options.second, all_quadrants=options.all_quadrants
        )

    shared.analyse(options, "Solving", region)
