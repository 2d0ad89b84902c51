"""The cost of a command, with every process that it starts."""

import contextlib
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    wall: float  # seconds
    cpu: float  # seconds, of all its processes
    megabytes: float  # the most that any one of them held
    output: str


def measure(*command: str) -> Cost:
    """Workers are killed and not waited for, so their use is sampled while they run."""
    cpu: dict[int, float] = {}
    megabytes = 0.0
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        waiter = ThreadPoolExecutor(1).submit(lambda: (process.wait(), time.perf_counter())[1])
        while not wait([waiter], timeout=0.05).done:
            with contextlib.suppress(psutil.Error):
                root = psutil.Process(process.pid)
                for member in (root, *root.children(recursive=True)):
                    cpu[member.pid] = sum(member.cpu_times()[:2])
                    megabytes = max(megabytes, member.memory_info().rss / 2**20)
        wall = waiter.result() - start
        if process.returncode not in (0, 1):  # 1 is an overloaded column
            raise RuntimeError(f"{' '.join(command)} ended with status {process.returncode}")
        output.seek(0)
        return Cost(wall, sum(cpu.values()), megabytes, output.read())
