"""symlimit interaction: the safe region of two independent loads."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from symlimit.cli import options as shared
from symlimit.cli.progress import working
from symlimit.files.lines import in_file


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
    style = shared.style_of(options)
    shared.check_outputs(options, options.file)
    with working("Solving"):
        frame = shared.frame_of(options)
        from symlimit.api.interaction import interaction

        with in_file(options.file):
            region = interaction(
                frame, options.first, options.second, all_quadrants=options.all_quadrants
            )
    shared.deliver(region, style, options)
