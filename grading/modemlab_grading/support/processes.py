"""Doing jobs on several cores."""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any, Generic, TypeVar

import psutil

from modemlab.errors import GraderFault
from modemlab_grading.support.tuning import collect_garbage_less_often

J = TypeVar("J")
R = TypeVar("R")

TRIES = 2
DIED = "Its process died twice. Is memory short? Try fewer --jobs."


def cores() -> int:
    """Return how many cores this process may use."""
    return len(_allowed_cores()) or os.cpu_count() or 1


def _allowed_cores() -> list[int]:
    """The numbers of the cores that this process may use. Empty if the system does not say."""
    return psutil.Process().cpu_affinity() if hasattr(psutil.Process, "cpu_affinity") else []


def run_jobs(
    function: Callable[[J], R],
    jobs: Iterable[J],
    processes: int | None,
    lost: Callable[[J, str], R] | None = None,
) -> Iterator[R]:
    """The results, as they finish. With one process or one job, no process is started.

    A job is taken from `jobs` when its turn comes. If its process dies it is tried again in a new
    one, and after that `lost(job, why)` stands for its result.
    """
    processes = processes or cores()
    jobs = iter(jobs)
    first = list(islice(jobs, 2 if processes > 1 else 0))
    waiting = chain(first, jobs)
    if len(first) < 2:
        yield from map(function, waiting)
        return
    slots: list[_Slot[J]] = []
    try:
        starting = list(islice(waiting, processes))
        for job, core in zip(starting, _own_cores(len(starting)), strict=True):
            slots.append(_Slot(function, core))
            slots[-1].give(job)
        while any(slot.tries for slot in slots):
            busy = {slot.pipe: slot for slot in slots if slot.tries}
            slot = busy[wait(list(busy))[0]]  # type: ignore[index]
            try:
                result, error, trace = slot.pipe.recv()
            except (EOFError, OSError):
                slot.restart()
                if slot.tries < TRIES:
                    slot.give(slot.job, slot.tries + 1)
                    continue
                if not lost:
                    raise GraderFault(f"A job was lost. {DIED}") from None
                result, error = lost(slot.job, DIED), None
            if error:
                raise error from RuntimeError(trace)
            slot.tries = 0
            yield result
            for job in islice(waiting, 1):
                slot.give(job)
    finally:
        for slot in slots:
            slot.stop()


def _own_cores(processes: int) -> Sequence[int | None]:
    """A core for each process, if that takes all of them. Otherwise None for each.

    A grader and its worker take turns thousands of times, and that is faster on one core.
    """
    allowed = _allowed_cores()
    return allowed if len(allowed) == processes else [None] * processes


class _Slot(Generic[J]):
    """A process that does one job at a time, so that its death costs no other job anything."""

    job: J

    def __init__(self, function: Callable[[J], Any], core: int | None) -> None:
        self.function = function
        self.core = core
        self.tries = 0
        """Which try of its job it is on. 0 while it has none."""
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(self.function, theirs), daemon=True)
        with theirs:
            self.process.start()
        if self.core is not None:
            with suppress(psutil.Error, OSError):  # It only costs time.
                psutil.Process(self.process.pid).cpu_affinity([self.core])

    def give(self, job: J, tries: int = 1) -> None:
        self.job, self.tries = job, tries
        with suppress(OSError):  # A process that has died is noticed when its reply is due.
            self.pipe.send(job)

    def restart(self) -> None:
        self.stop()
        self._start()

    def stop(self) -> None:
        self.pipe.close()
        self.process.kill()
        self.process.join()


def _serve(function: Callable[[Any], Any], pipe: Any) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # The parent decides what Ctrl-C ends.
    collect_garbage_less_often()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            job = pipe.recv()
            try:
                reply: tuple[Any, Exception | None, str] = (function(job), None, "")
            except Exception as error:
                reply = (None, error, traceback.format_exc())
            pipe.send(reply)


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
