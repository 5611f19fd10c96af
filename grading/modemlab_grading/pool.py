"""Doing jobs on several cores."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import TypeVar

import psutil

J = TypeVar("J")
R = TypeVar("R")


def cores() -> int:
    has_affinity = hasattr(psutil.Process, "cpu_affinity")
    return len(psutil.Process().cpu_affinity()) if has_affinity else os.cpu_count() or 1


def run_jobs(function: Callable[[J], R], jobs: Sequence[J], processes: int | None) -> Iterator[R]:
    """The results, as they finish. With one process or one job, no process is started."""
    processes = min(processes or cores(), len(jobs))
    if processes <= 1:
        yield from map(function, jobs)
        return
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"))
    try:
        for future in as_completed(pool.submit(function, job) for job in jobs):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)
