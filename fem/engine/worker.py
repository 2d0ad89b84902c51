"""A worker process. It is started by its path, reads pickled jobs from stdin, and answers on stdout.

All that OpenSees prints goes to stderr, which the parent has pointed at a log file.
"""

import faulthandler
import importlib
import os
import pickle
import queue
import sys
import threading
import traceback
import types
from typing import Any


def _receive(jobs: "queue.SimpleQueue[Any]") -> None:
    """Pass on the jobs, and end the process as soon as the parent is gone, even in the middle of one."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _memory() -> int:
    """The most that this process has held, in MB, where the system tells."""
    if sys.platform == "win32":
        return 0
    if sys.platform == "linux":  # getrusage would count the parent's memory at the time of the fork
        with open("/proc/self/statm") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 2**20


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value, _memory() if kind == "done" else 0), answers)
        answers.flush()

    # A bare package lets the engine be imported without `fem` itself, and so without NumPy.
    package = sys.modules["fem"] = types.ModuleType("fem")
    package.__path__ = [os.path.dirname(os.path.dirname(os.path.abspath(__file__)))]
    sys.path[:] = pickle.load(sys.stdin.buffer)
    try:
        ops = importlib.import_module("fem.engine.opensees").import_opensees()
    except Exception as error:
        send("unavailable", f"{type(error).__name__}: {error.__context__ or error}")
        os._exit(0)

    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(jobs,), daemon=True).start()
    while True:
        name, payload, time_limit, reports = jobs.get()
        # A hang inside OpenSees blocks every Python thread, but not this timer.
        faulthandler.dump_traceback_later(time_limit + 5, exit=True)
        try:
            job = importlib.import_module(f"fem.engine.{name}").run
            send("done", job(ops, payload, lambda value: send("progress", value)) if reports else job(ops, payload))
        except Exception as error:
            traceback.print_exc()
            send("failed", f"{type(error).__name__}: {error}")
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
