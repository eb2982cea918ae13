"""symlimit new: write a commented starter file."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from symlimit.errors import InputError
from symlimit.files.output import write_whole

SHAPES = ("portal", "beam", "gable", "building")


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("new", help="write a commented starter file")
    parser.add_argument("shape", choices=SHAPES, type=str.lower)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: SHAPE.toml")
    parser.set_defaults(command=run)


def run(options: Namespace) -> None:
    from importlib.resources import files

    path = options.output or Path(f"{options.shape}.toml")
    if path.exists():
        raise InputError(f"{path} already exists; choose another name with -o")
    starter = files("symlimit.files").joinpath(f"starters/{options.shape}.toml")
    write_whole({path: starter.read_bytes()})
    print(f"Wrote {path}. Edit it, then run: symlimit solve {path}")
