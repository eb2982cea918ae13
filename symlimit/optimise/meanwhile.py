"""Work for Python while HiGHS, which does not need the interpreter, runs on another core."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from threading import Thread

_chore: ContextVar[Callable[[], object] | None] = ContextVar("chore", default=None)


@contextmanager
def offering(chore: Callable[[], object] | None) -> Iterator[None]:
    """The chore may only fill caches, since it may never be done."""
    token = _chore.set(chore)
    try:
        yield
    finally:
        _chore.reset(token)


def during(wait: Callable[[], object]) -> None:
    """Call `wait`, and do the chore that is on offer beside it. Both have ended on return."""
    if (chore := _chore.get()) is None:
        wait()
        return
    _chore.set(None)
    helper = Thread(target=copy_context().run, args=(_quietly, chore), daemon=True)
    helper.start()
    wait()
    helper.join()


def _quietly(chore: Callable[[], object]) -> None:
    with suppress(Exception):  # it is raised again where the result is wanted
        chore()
