"""Reusable worker processes for OpenSees, which has one global model, prints freely, and can end its process.

A caller borrows a worker for one job, so threads run side by side, and a crash or a hang costs only that job.
These are plain subprocesses: in a pool such as loky's, one dead worker fails the jobs of all the others, and a hung
one cannot be killed by itself.
"""

import atexit
import contextlib
import math
import os
import pickle
import platform
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cases import Unsolved

# OpenSees leaks a little with every model, so a worker is replaced before that adds up.
MAX_JOBS = 2000
MAX_MEGABYTES = 250
MAX_LOG_BYTES = 100_000
_WATCH_SECONDS = 1.0
_SCRIPT = Path(__file__).parent / "engine" / "worker.py"


class _Worker:
    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed by stop)
        threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(_SCRIPT)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            env=os.environ | threads,
            start_new_session=True,  # Ctrl-C is for the parent, which then stops its workers
        )
        self.jobs = self.megabytes = 0
        self.timed_out = False
        self.deadline, self._wake = math.inf, threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()
        self._send([entry for entry in sys.path if isinstance(entry, str) and entry])

    def _send(self, message: object) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError, ValueError):  # a dead worker shows when its answer is read
            pickle.dump(message, self.process.stdin)
            self.process.stdin.flush()

    def run(self, job: str, payload: object, time_limit: float, progress: Callable[[Any], None] | None) -> Any:
        assert self.process.stdout
        self.jobs += 1
        self.log.seek(0)  # the worker shares this position
        self.log.truncate()
        self.deadline = time.monotonic() + time_limit
        if time_limit < _WATCH_SECONDS:
            self._wake.set()
        try:
            self._send((job, payload, time_limit, progress is not None))
            while True:
                try:
                    kind, value, self.megabytes = pickle.load(self.process.stdout)
                except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                    raise Unsolved(self._why_dead(time_limit), self.read_log()) from None
                if kind == "done":
                    return value
                if kind != "progress":
                    reason = _unavailable(value) if kind == "unavailable" else f"OpenSees failed: {value}"
                    raise Unsolved(reason, self.read_log())
                if progress:
                    progress(value)
        finally:
            self.deadline = math.inf

    def _watch(self) -> None:
        """Kill the process at its deadline. One thread serves all jobs: starting one for each took a millisecond."""
        while self.process.returncode is None:
            left = self.deadline - time.monotonic()
            if left <= 0:
                self.timed_out = True
                self.process.kill()
                return
            if self._wake.wait(min(left, _WATCH_SECONDS)):
                self._wake.clear()

    def _why_dead(self, time_limit: float) -> str:
        if self.timed_out:
            return f"OpenSees did not finish within the time limit of {time_limit:g} s; raise it with --time-limit"
        self.process.kill()
        return f"the OpenSees process crashed or was killed (exit status {self.process.wait()})"

    def read_log(self) -> str:
        try:
            self.log.seek(max(self.log.seek(0, os.SEEK_END) - MAX_LOG_BYTES, 0))
            return (self.log.read() or b"").decode(errors="replace")
        except ValueError:  # stopped by another thread
            return ""

    @property
    def usable(self) -> bool:
        fresh = self.jobs < MAX_JOBS and self.megabytes < MAX_MEGABYTES
        return fresh and not self.timed_out and self.process.poll() is None

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for file in (self.process.stdin, self.process.stdout, self.log):
            with contextlib.suppress(OSError):
                assert file
                file.close()


def _unavailable(cause: str) -> str:
    here = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
    return (
        f"OpenSeesPy cannot be loaded by {here} ({cause}). Python 3.12 has a matching binary on Linux x86-64, Windows "
        "and Apple silicon: `pip install openseespy` there. The analytic methods run without it: "
        "`piercheck run CASE --method sine`"
    )


class _Pool:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[_Worker] = []
        self.busy: set[_Worker] = set()

    def borrow(self) -> _Worker:
        with self.lock:
            while self.idle and not self.idle[-1].usable:
                self.idle.pop().stop()
            worker = self.idle.pop() if self.idle else _Worker()
            self.busy.add(worker)
            return worker

    def give_back(self, worker: _Worker, keep: bool) -> None:
        with self.lock:
            self.busy.discard(worker)
            if keep:
                self.idle.append(worker)
        if not keep:
            worker.stop()


_pool = _Pool()


def run(job: str, payload: object, time_limit: float, progress: Callable[[Any], None] | None = None) -> tuple[Any, str]:
    """The result of `fem.engine.<job>.run` in a worker, and what OpenSees printed. Raises `Unsolved`."""
    worker, finished = _pool.borrow(), False
    try:
        result = worker.run(job, payload, time_limit, progress), worker.read_log()
        finished = True
        return result
    finally:
        _pool.give_back(worker, finished)


def warm_up(count: int = 1) -> None:
    """Start workers now, so that they load OpenSees while the caller does something else."""
    for worker in [_pool.borrow() for _ in range(count)]:
        _pool.give_back(worker, True)


def process_ids() -> list[int]:
    """Of the workers that are alive."""
    with _pool.lock:
        return [worker.process.pid for worker in (*_pool.idle, *_pool.busy)]


@atexit.register
def shut_down() -> None:
    """End every worker. Jobs that are running become unsolved, and later jobs start new workers."""
    with _pool.lock:
        for worker in _pool.busy:
            worker.process.kill()
        while _pool.idle:
            _pool.idle.pop().stop()


def _forget_after_fork() -> None:
    global _pool
    _pool = _Pool()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget_after_fork)
