"""Where a batch is worked on: this machine's processes, or a Dask cluster. Results come back in the input's order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from typing import Any, Self, TypeVar

import analytic
import fem
from cases import Case, CaseError, Unsolved
from cases.keys import Whole
from compare.comparison import Attempt, attempt
from fem import workers

T = TypeVar("T")
R = TypeVar("R")
_SECONDS_BEFORE_HELP = 1.5  # of analytic work in this process, before others are worth starting


def default_jobs() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _die_with(parent: int) -> None:
    """In a helper process: leave Ctrl-C to the parent, and end when it is gone."""

    def watch() -> None:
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
        self._client = _connect(scheduler) if scheduler else None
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
            workers.shut_down()
        if self._helpers:
            self._helpers.shutdown(wait=True, kill_workers=True)
        if self._client:
            self._client.close()

    @property
    def on_cluster(self) -> bool:
        return self._client is not None

    @property
    def solver(self) -> Callable[[Case, str, fem.Settings], Attempt]:
        """Solves by any method, from inside a function that was given to `map`."""
        return attempt if self._client else self._attempt

    def _attempt(self, case: Case, method: str, settings: fem.Settings) -> Attempt:
        if self.abandoned:
            return Attempt(None, "unsolved")
        if method not in analytic.METHODS:
            return attempt(case, method, settings)
        if self.jobs > 1 and self._analytic_seconds > _SECONDS_BEFORE_HELP:
            # The analytic methods hold the interpreter's lock, so threads alone would not share them out.
            try:
                found: Attempt = self._helper_pool().submit(attempt, case, method, settings).result()
                return found
            except (BrokenExecutor, RuntimeError):
                self._helpers = None  # one was killed: solve this case here, and start new ones
        start = time.thread_time()
        found = attempt(case, method, settings)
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

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """Only a few items are under way at once, so that memory stays flat however many there are."""
        window = 16 * (max(sum(self._client.nthreads().values()), 2) if self._client else self.jobs)
        pending: deque[Any] = deque()
        for item in items:
            pending.append(
                self._client.submit(function, item, pure=False)
                if self._client
                else self._threads.submit(function, item)
            )
            while pending and (len(pending) >= window or pending[0].done()):
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _result(self, future: Any) -> Any:
        try:
            return future.result()
        except Exception as error:
            if not self._client:
                raise
            raise Unsolved(
                f"the cluster failed ({error!r:.200}); check that its workers run this version of piercheck"
            ) from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise CaseError('needs Dask; install it with `pip install ".[cluster]"` in the checkout', "scheduler") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except Exception as error:  # a bad address fails in many ways
        raise CaseError(f"cannot reach {address!r} ({error}); start one with `dask scheduler`", "scheduler") from None
    try:
        client.wait_for_workers(1, timeout=30)
    except TimeoutError:
        client.close()
        raise CaseError(f"{address!r} has no workers; start some with `dask worker {address}`", "scheduler") from None
    return client
