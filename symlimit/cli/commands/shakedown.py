"""symlimit shakedown: the limit under loads that vary independently."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from symlimit.cli import options as shared
from symlimit.cli.commands.history import add_point
from symlimit.cli.progress import working
from symlimit.files.lines import in_file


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
    style = shared.style_of(options)
    shared.check_outputs(options, options.file)
    with working("Solving"):
        frame = shared.frame_of(options)
        from symlimit.api.shakedown import shakedown

        with in_file(options.file):
            found = shakedown(
                frame, safety=options.safety, point=options.point, direction=options.direction
            )
            found.as_dict()  # the rest of the work, while the clock still shows
    shared.deliver(found, style, options)
