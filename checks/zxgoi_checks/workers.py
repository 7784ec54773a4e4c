"""Sharing work between processes."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from zxgoi.errors import LimitReached

# Like `map`: the results come in the order of the tasks.
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

# Gets the work done so far, the work in all, and a few words on it.
Progress = Callable[[int, int | None, str], None]


@contextmanager
def workers(jobs: int) -> Iterator[Mapper]:
    if jobs == 1:
        yield map
        return
    pool = ProcessPoolExecutor(
        jobs,
        multiprocessing.get_context("spawn"),  # z3 has threads, which a fork would not copy
        signal.signal,
        (signal.SIGINT, signal.SIG_IGN),
    )
    try:
        yield pool.map
    except BrokenProcessPool:
        raise LimitReached("a worker process died, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)
