"""The invariants of the verdict on random entries, with every skipped check solved after all.

`python -m benchmarks.verdicts [FIRST_SEED COUNT [JOBS]]` lists each case that breaks one, and then sums up.
"""

import multiprocessing
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from compare.execution.executor import default_jobs
from tests.invariants import INVARIANTS
from tests.random_entries import entry

UNSOLVED = "unsolved"


def _broken_by(seed: int) -> list[str]:
    data, broken = entry(seed), []
    for invariant in INVARIANTS:
        try:
            found, name = invariant(data), invariant.__name__
        except AssertionError as error:
            found, name = [str(error)[-300:]], UNSOLVED
        for text in found:
            print(f"  {data['name']}: {text}", flush=True)
        broken += [name] if found else []
    return list(dict.fromkeys(broken))


def run(first: int = 0, count: int = 2000, jobs: int | None = None) -> None:
    start = time.perf_counter()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(jobs or default_jobs(), multiprocessing.get_context("spawn")) as processes:
        counts = Counter(name for names in processes.map(_broken_by, range(first, first + count)) for name in names)
    for name in (*(invariant.__name__ for invariant in INVARIANTS), UNSOLVED):
        print(f"{name.replace('_', ' ')}: {counts[name]} of {count} cases fail")
    print(f"{time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
