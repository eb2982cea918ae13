"""Arguments, exit statuses and errors. Nothing heavy is imported until a command needs it."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from symlimit import __version__
from symlimit.cli import new, solve
from symlimit.errors import InputError

REFUSED, FAULT, INTERRUPTED = 2, 3, 130


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="symlimit",
        description="Exact, proved plastic collapse loads of plane beams and frames.",
        epilog="To start: symlimit new portal, then symlimit solve portal.toml",
    )
    top.add_argument("--version", action="version", version=f"symlimit {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    for command in (solve, new):
        command.register(commands.add_parser)
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        options.command(options)
    except InputError as error:
        cause = "".join(c if c.isprintable() else " " for c in str(error))
        print(f"symlimit: {cause}", file=sys.stderr)
        return REFUSED
    return 0


def run() -> NoReturn:
    # Most of a short run is imports, whose objects live to the end: collecting them is wasted.
    gc.set_threshold(1_000_000, 50, 100)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = main()
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0
    except Exception as error:
        if os.environ.get("SYMLIMIT_TRACEBACK"):
            raise
        print(
            f"symlimit: internal fault ({error!r}); please report it with the file", file=sys.stderr
        )
        status = FAULT
    gc.freeze()
    sys.exit(status)
