"""Progress on standard error, shown only on a terminal and only once work has proved slow."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import TypeVar

_T = TypeVar("_T")
_PATIENCE, _TICK = 2.0, 0.25  # seconds


def tracked(items: Iterable[_T], total: int, label: str, unit: str) -> Iterable[_T]:
    """The items, with a bar that counts them."""
    if not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items, label, total, leave=False, unit=f" {unit}", delay=_TICK)


@contextmanager
def working(label: str) -> Iterator[None]:
    """A running clock, for work whose length is not known beforehand."""
    if not sys.stderr.isatty():
        yield
        return
    done = Event()
    clock = Thread(target=_tick, args=(label, done), daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()


def _tick(label: str, done: Event) -> None:
    if done.wait(_PATIENCE):
        return
    ticks = round(_PATIENCE / _TICK)
    while not done.is_set():
        line = f"{label} {'|/-'[ticks % 3]} {ticks * _TICK:.0f} s (Ctrl-C stops it)"
        print(f"\r{line}", end="", file=sys.stderr, flush=True)
        done.wait(_TICK)
        ticks += 1
    print("\r" + " " * (len(label) + 30) + "\r", end="", file=sys.stderr, flush=True)
