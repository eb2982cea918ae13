"""A limit on the processor time that symbolic work may take."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic, process_time

from symlimit.errors import InputError

SECONDS = 120
# In processor time, and the earliest it can come by the wall clock, which is cheaper to read.
_deadline: ContextVar[tuple[float, float]] = ContextVar("deadline", default=(inf, inf))


class OutOfTime(Exception):
    """The work was given up."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _deadline.set(min((process_time() + seconds, monotonic() + seconds), _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def limited() -> Iterator[None]:
    """Refuse work with roots that will not end. Arithmetic in rationals is never stopped."""
    try:
        with within(SECONDS):
            yield
    except OutOfTime:
        raise InputError(
            f"exact arithmetic with these roots takes more than {SECONDS} seconds; write the "
            "irrational coordinates, loads and strengths as decimals"
        ) from None


def check() -> None:
    deadline, earliest = _deadline.get()
    if monotonic() > earliest and process_time() > deadline:
        raise OutOfTime
