"""symlimit handout: papers and keys, in a variant for each student."""

from __future__ import annotations

import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from symlimit.cli.progress import tracked
from symlimit.explain.words import counted
from symlimit.files.lines import in_file
from symlimit.files.text import parse_toml, read_text

_EXTRAS = {
    "pdf": "also write PDFs, and one of all the papers for printing",
    "html": "also write web pages",
    "moodle": "also write moodle.xml, with numerical questions",
}


def register(add_parser: Callable[..., ArgumentParser]) -> None:
    parser = add_parser("handout", help="write exam papers and keys, or handouts, from a sheet")
    parser.set_defaults(command=run)
    add = parser.add_argument
    add("sheet", type=Path, metavar="SHEET", help="the list of questions (TOML)")
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write to")
    for name, purpose in _EXTRAS.items():
        add(f"--{name}", action="store_true", help=purpose)
    add(
        "--as",
        dest="kind",
        choices=("exam", "examples", "exercises"),
        type=str.lower,
        help="papers and keys, worked examples, or exercises with answers (default: the sheet's)",
    )
    add("-j", "--jobs", type=int, metavar="N", help="processes (default: one for each core)")
    add(
        "--force", action="store_true", help="replace files that were edited or came from elsewhere"
    )


def with_bar(items: Iterable[Any], desc: str, total: int) -> Iterable[Any]:
    return tracked(items, total, desc, "variants")


@contextmanager
def _tidy_when_terminated() -> Iterator[None]:
    """A request to stop is treated as Ctrl-C is, so that no draft is left behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def run(options: Namespace) -> None:
    with in_file(options.sheet):  # a file that is not TOML need not wait for SymPy
        parse_toml(read_text(options.sheet))
    from symlimit.handout.run import write_handout

    with _tidy_when_terminated():
        handout = write_handout(
            options.sheet,
            options.output,
            formats=["tex", *(name for name in _EXTRAS if getattr(options, name))],
            kind=options.kind,
            jobs=options.jobs,
            force=options.force,
            progress=with_bar,
        )
    for note in handout.notes:
        print(
            "symlimit: note:", "".join(c if c.isprintable() else " " for c in note), file=sys.stderr
        )
    files, variants = counted(len(handout.files), "file"), counted(handout.variants, "variant")
    print(f"Wrote {files} for {variants} to {options.output}")
