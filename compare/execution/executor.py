"""Where a batch is worked on: this machine's processes, or a Dask cluster. Results come back in the input's order."""

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from typing import Any, Self, TypeVar

import fem
from cases import CaseError
from cases.fields import Whole
from compare.core.solving import METHODS, Attempt, Solver, Subject, attempt
from compare.execution.cluster import Cluster
from fem import pool

T = TypeVar("T")
R = TypeVar("R")
Compute = Callable[..., Any]
_SECONDS_BEFORE_HELP = 1.5  # of analytic work in this process, before others are worth starting


def here(function: Callable[..., R], *arguments: Any) -> R:
    return function(*arguments)


def default_jobs() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _die_with(parent: int) -> None:
    """In a helper process: leave Ctrl-C to the parent, and end when it is gone."""

    def watch() -> None:
        if sys.platform == "win32":  # there getppid goes on giving the id of a parent that has ended
            import _winapi

            _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(0.3)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class Workforce:
    """Use it in a `with` block. Each of `jobs` threads drives one OpenSees worker, or hands work to a loky process."""

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        try:
            self.jobs = default_jobs() if jobs is None else Whole(1, 1024)(jobs)
        except CaseError as error:
            raise error.under("jobs") from None
        self._cluster = Cluster(scheduler) if scheduler else None
        self._threads = ThreadPoolExecutor(self.jobs)
        self._helpers: Any = None
        self._analytic_seconds = 0.0
        self._lock = threading.Lock()
        self.abandoned = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.abandoned = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        if kind is KeyboardInterrupt:
            pool.shut_down()
        if self._helpers:
            self._helpers.shutdown(wait=True, kill_workers=True)
        if self._cluster:
            self._cluster.close()

    @property
    def on_cluster(self) -> bool:
        return self._cluster is not None

    @property
    def solver(self) -> Solver:
        """Solves by any method, from inside a function that was given to `map`."""
        return attempt if self._cluster else self._attempt

    def _attempt(self, case: Subject, method: str, settings: fem.Settings) -> Attempt:
        if self.abandoned:
            return Attempt(None, "unsolved")
        if METHODS[method].side != "analytic":
            return attempt(case, method, settings)
        return self._compute(attempt, case, method, settings)

    @property
    def compute(self) -> Compute:
        """Calls a function of analytic work with its arguments, from inside a function that was given to `map`."""
        return here if self._cluster else self._compute

    def _compute(self, function: Callable[..., R], *arguments: Any) -> R:
        if self.jobs > 1 and self._analytic_seconds > _SECONDS_BEFORE_HELP:
            # The analytic methods hold the interpreter's lock, so threads alone would not share them out.
            from loky.process_executor import ShutdownExecutorError

            try:
                found: R = self._helper_pool().submit(function, *arguments).result()
                return found
            except (BrokenExecutor, ShutdownExecutorError):
                if self.abandoned:
                    raise
                self._helpers = None  # one was killed: solve this case here, and start new ones
        start = time.thread_time()
        found = function(*arguments)
        self._analytic_seconds += time.thread_time() - start
        return found

    def _helper_pool(self) -> Any:
        import loky

        with self._lock:
            if self._helpers is None:
                environment = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
                self._helpers = loky.ProcessPoolExecutor(
                    self.jobs, initializer=_die_with, initargs=(os.getpid(),), env=environment
                )
            return self._helpers

    def map(self, function: Callable[[T], R], items: Iterable[T], ahead: int = 16) -> Iterator[R]:
        """Only `ahead` items for each worker are under way at once, so that memory stays flat."""
        window = ahead * (max(self._cluster.threads(), 2) if self._cluster else self.jobs)
        submit = self._cluster.submit if self._cluster else self._threads.submit
        result = self._cluster.result if self._cluster else Future.result
        pending: deque[Any] = deque()
        for item in items:
            pending.append(submit(function, item))
            while pending and (len(pending) >= window or pending[0].done()):
                yield result(pending.popleft())
        while pending:
            yield result(pending.popleft())
