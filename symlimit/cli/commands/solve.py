"""symlimit solve: the collapse load and its worked solution."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from symlimit.cli import options as shared

if TYPE_CHECKING:
    from symlimit.api.report import Report
    from symlimit.explain.style import Style
    from symlimit.model.frame import Frame


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("solve", help="find the collapse load and write its worked solution")
    parser.set_defaults(command=run)
    shared.add_problem(parser)
    shared.add_output(parser)
    shared.add_style(parser, with_method=True)


def run(options: Namespace) -> None:
    shared.analyse(options, "Solving", _solved, _plain_json)


def _plain_json(arguments: dict[str, Any], style: Style) -> dict[str, Any] | None:
    from symlimit.model.plain import plain_numbers

    if (numbers := plain_numbers(arguments)) is None:
        return None
    from symlimit.api.plain import plain_summary

    return plain_summary(numbers, style.all_mechanisms)


def _solved(frame: Frame) -> Report:
    if frame._problem.other_unknowns:
        from symlimit.api.weight import least_weight

        return least_weight(frame)
    from symlimit.api.functions import solve

    return solve(frame)
