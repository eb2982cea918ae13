"""A limit on the processor time that symbolic work may take."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import process_time

from symlimit.errors import InputError

SECONDS = 120
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class OutOfTime(Exception):
    """The work was given up."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _deadline.set(min(process_time() + seconds, _deadline.get() or inf))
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
    if (deadline := _deadline.get()) is not None and process_time() > deadline:
        raise OutOfTime
