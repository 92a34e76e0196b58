"""Slow work on many items. It runs quietly in this process, unless a command has offered its cores and a display."""

import gc
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from contextvars import ContextVar
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from frpdb.support.notices import notify, showing_notices

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

Item = TypeVar("Item")
Result = TypeVar("Result")
ProgressDisplay = Callable[[], AbstractContextManager[Callable[[str, int, int], None]]]

ITEMS_PER_WORKER = 3  # fewer do not repay a process's start
MOST_WORKERS = 61  # Windows allows no more

_OFFER: ContextVar[tuple[ProgressDisplay, int] | None] = ContextVar("offer", default=None)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def offering_workers(display: ProgressDisplay, cores: int | None = None) -> Iterator[None]:
    """Let `map_slowly` use these cores, or all. `display` is opened only if there is slow work to show."""
    token = _OFFER.set((display, cores or usable_cores()))
    try:
        yield
    finally:
        _OFFER.reset(token)


@contextmanager
def _spawned(workers: int, module: str = __name__) -> Iterator["ProcessPoolExecutor"]:
    """A pool whose processes start at once by importing `module`, and leave Ctrl-C to this one."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Spawned, since forking beside DuckDB's and the display's threads can deadlock.
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # the workers inherit this
        try:
            for _ in range(workers):
                pool.submit(_prepare, module)
        finally:
            signal.signal(signal.SIGINT, handler)
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare(module: str) -> None:
    gc.set_threshold(100_000)  # imports make many lasting objects, which the collector would walk again and again
    import_module(module)


def map_slowly(label: str, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """The function's result for each item, in order. The function, items and results must pickle."""
    offer = _OFFER.get()
    if offer is None or len(items) < 2:
        return [function(item) for item in items]
    display, cores = offer
    with ExitStack() as stack:
        advance = stack.enter_context(display())
        advance(label, 0, len(items))
        pending: Iterator[Result] = map(function, items)
        if (workers := min(cores, MOST_WORKERS, len(items) // ITEMS_PER_WORKER)) > 1:
            pending = stack.enter_context(_spawned(workers)).map(function, items)
        results = []
        for result in pending:
            results.append(result)
            advance(label, len(results), len(items))
    return results


def _with_notices(job: Callable[[], Result]) -> tuple[Result, list[str]]:
    notices: list[str] = []
    with showing_notices(notices.append):
        return job(), notices


class Background:
    """Jobs that other processes work on while this one goes on. Each job and its result must pickle."""

    def __init__(self, pool: "ProcessPoolExecutor | None" = None) -> None:
        self._pool = pool
        self._jobs: dict[str, tuple[Callable[[], Any], Future[Any] | None]] = {}

    def add(self, name: str, job: Callable[[], Any]) -> None:
        self._jobs[name] = job, self._pool.submit(_with_notices, job) if self._pool else None

    def take(self, name: str) -> Any:
        """A job's result. If it is not yet begun, this process does it."""
        job, future = self._jobs[name]
        result, notices = (job(), []) if future is None or future.cancel() else future.result()
        del self._jobs[name]
        for notice in notices:
            notify(notice)
        return result

    def results(self) -> Iterator[tuple[str, Any]]:
        """Each remaining job's name and result, from the end of the queue, where the other processes come last."""
        for name in reversed(list(self._jobs)):
            yield name, self.take(name)

    def close(self) -> None:
        """Drop the jobs not yet begun, and wait for the rest, so that none outlives the files that it writes to."""
        for future in [future for _, future in self._jobs.values() if future and not future.cancel()]:
            future.exception()


@contextmanager
def in_background(most_workers: int, module: str) -> Iterator[Background]:
    """Uses the cores on offer but one. `module` is what the jobs need imported."""
    offer = _OFFER.get()
    workers = min(offer[1] - 1, most_workers) if offer else 0
    with _spawned(workers, module) if workers else nullcontext() as pool:
        yield Background(pool)
