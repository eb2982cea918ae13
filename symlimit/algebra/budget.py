"""A limit on the processor time that symbolic work may take."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import process_time

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class OutOfTime(Exception):
    """The work was given up."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _deadline.set(process_time() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def check() -> None:
    if (deadline := _deadline.get()) is not None and process_time() > deadline:
        raise OutOfTime
