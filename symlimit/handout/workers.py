"""One job done for many items on several cores, with results in order and few of them waiting."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import Any, TypeAlias, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# Wraps the items of a long step, as tqdm does, given `desc` and `total`.
Progress: TypeAlias = Callable[..., Iterable[Any]]
_AHEAD = 3  # items waiting for each process
_MOST_PROCESSES = 61  # as many as Windows can wait for
_job: Callable[[Any], Any]  # in a worker, what it was started to do


def silently(items: Iterable[_Item], desc: str, total: int) -> Iterable[_Item]:
    return items


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def mapped(
    job: Callable[[_Item], _Result], items: Iterable[_Item], processes: int
) -> Iterator[Iterator[_Result]]:
    """Like `map`. Each process gets `job` once, so what it remembers lasts from item to item."""
    if processes <= 1:
        yield map(job, items)
        return
    processes = min(processes, _MOST_PROCESSES)
    pool = ProcessPoolExecutor(processes, initializer=_start, initargs=(job,))
    try:
        yield _in_order(pool, items, _AHEAD * processes)
    finally:
        pool.shutdown(cancel_futures=True)


def _in_order(pool: ProcessPoolExecutor, items: Iterable[Any], ahead: int) -> Iterator[Any]:
    waiting: deque[Future[Any]] = deque()
    for item in items:
        waiting.append(pool.submit(_do, item))
        if len(waiting) >= ahead:
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()


def _start(job: Callable[[Any], Any]) -> None:
    global _job
    _job = job
    # Ctrl-C reaches every process. A worker ends at once, and leaves the tidying to its parent.
    for interruption in (signal.SIGINT, signal.SIGTERM):
        signal.signal(interruption, signal.SIG_DFL)
    Thread(target=_end_with_parent, daemon=True).start()
    # Imports live to the end, but each solution leaves cycles that should go soon.
    gc.freeze()
    gc.set_threshold(50_000, 2, 2)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(item: Any) -> Any:
    return _job(item)
