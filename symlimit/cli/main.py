"""Arguments, exit statuses and errors. Nothing heavy is imported until a command needs it."""

from __future__ import annotations

import argparse
import atexit
import errno
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pkgutil import iter_modules
from typing import NoReturn

from symlimit import __version__
from symlimit.cli import commands
from symlimit.errors import InputError

REFUSED, FAULT, INTERRUPTED = 2, 3, 130


def parser(first: str = "") -> argparse.ArgumentParser:
    """If the first argument is a command, the other commands are left out."""
    top = argparse.ArgumentParser(
        prog="symlimit",
        description="Exact, proved plastic collapse loads of plane beams and frames.",
        epilog="To start: symlimit new portal, then symlimit solve portal.toml",
    )
    top.add_argument("--version", action="version", version=f"symlimit {__version__}")
    add_parser = top.add_subparsers(required=True, metavar="COMMAND").add_parser
    names = [module.name for module in iter_modules(commands.__path__)]
    for name in [first] if first in names else sorted(names, key=lambda n: (n != "solve", n)):
        import_module(f"{commands.__name__}.{name}").register(add_parser)
    return top


def _with_values_joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take a negative formula, as in --unload -2*M_p/L, for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-[\d.(]", argument):
            argument = f"{joined.pop()}={argument}"
        joined.append(argument)
    return joined


def main(arguments: Sequence[str] | None = None) -> int:
    words = _with_values_joined(sys.argv[1:] if arguments is None else arguments)
    options = parser(*words[:1]).parse_args(words)
    try:
        return options.command(options) or 0
    except InputError as error:
        cause = "".join(c if c.isprintable() else " " for c in str(error))
        print(f"symlimit: {cause}", file=sys.stderr)
        return REFUSED


def run() -> NoReturn:
    # Most of a short run is imports, whose objects live to the end: collecting them is wasted.
    gc.set_threshold(1_000_000, 50, 100)
    # The matrices are small, and idle BLAS threads spin on the cores that other work could use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    statuses: list[int] = []
    atexit.register(_leave, statuses)  # the first to be registered runs last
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
        status = _failed(error)
    statuses.append(status)
    sys.exit(status)


def _failed(error: Exception) -> int:
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        print(f"symlimit: cannot write the output: {error.strerror}", file=sys.stderr)
        return REFUSED
    if os.environ.get("SYMLIMIT_TRACEBACK"):
        raise error
    print(f"symlimit: internal fault ({error!r}); please report it with the file", file=sys.stderr)
    return FAULT


def _leave(statuses: list[int]) -> None:
    """End the process without freeing every object in turn, which is slow after a large frame."""
    for status in statuses:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(status)
