"""symlimit solve: the collapse load and its worked solution."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from symlimit.cli import options as shared
from symlimit.cli.progress import working
from symlimit.files.lines import in_file


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("solve", help="find the collapse load and write its worked solution")
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    shared.add_output(parser)
    shared.add_style(parser, with_method=True)


def run(options: Namespace) -> None:
    style = shared.style_of(options)
    shared.check_outputs(options, options.file)
    with working("Solving"):
        frame = shared.frame_of(options)
        from symlimit.api.functions import solve
        from symlimit.api.report import Report

        with in_file(options.file):
            if frame._problem.other_unknowns:
                from symlimit.api.weight import least_weight

                solution: Report = least_weight(frame)
            else:
                solution = solve(frame)
    shared.deliver(solution, style, options)
