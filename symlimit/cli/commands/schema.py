"""symlimit schema: the JSON Schema of the problem file, for editors."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("schema", help="print the JSON Schema of the problem file, for editors")
    parser.set_defaults(command=run)


def run(options: Namespace) -> None:
    from importlib.resources import files

    print(files("symlimit.files").joinpath("problem.schema.json").read_text("ascii"), end="")
