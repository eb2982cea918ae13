"""symlimit shakedown: the limit under loads that vary independently."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from symlimit.cli import options as shared
from symlimit.cli.commands.history import add_point

if TYPE_CHECKING:
    from symlimit.api.report import Report
    from symlimit.model.frame import Frame


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("shakedown", help="find the shakedown limit of loads that vary")
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    parser.add_argument(
        "--safety",
        default="1.01",
        metavar="M",
        help="the factor, above 1, for the bounds on displacement (default: %(default)s)",
    )
    add_point(parser)
    shared.add_output(parser)
    shared.add_style(parser)


def run(options: Namespace) -> None:
    def limit(frame: Frame) -> Report:
        from symlimit.api.shakedown import shakedown

        return shakedown(
            frame, safety=options.safety, point=options.point, direction=options.direction
        )

    shared.analyse(options, "Solving", limit)
