"""The invariants of the verdict on random entries, with every skipped check solved after all.

`python -m benchmarks.verdicts [FIRST_SEED COUNT [JOBS]]` lists each case that breaks one, and then sums up.
"""

import multiprocessing
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from compare.execution.executor import default_jobs
from tests import invariants
from tests.random_entries import entry

UNSOLVED = "unsolved"
FIRST_SEED = 2500  # the tests take lower ones


class Found(NamedTuple):
    broken: set[str]  # the names of invariants
    lost: float = 0.0  # the share of the utilisation that the skipped checks would have added
    skipped_a_no: bool = False  # it carries its load, and would not with those checks


def _survey(seed: int) -> Found:
    data, broken = entry(seed), set()
    for invariant in invariants.INVARIANTS:
        try:
            found, name = invariant(data), invariant.__name__
        except AssertionError as error:
            found, name = [f"{invariant.__name__}: {str(error)[-300:]}"], UNSOLVED
        except Exception as error:  # one crash must not cost the hours spent on the others
            found, name = [f"{invariant.__name__}: {error!r}"], UNSOLVED
        for text in found:
            print(f"  {data['name']}: {text}", flush=True)
        broken |= {name} if found else set()
    try:
        usual, whole = invariants.verdict(data), invariants.verdict_of_every_check(data)
        lost = 0.0 if whole.status == UNSOLVED else invariants.lost_by_the_bounds(data)
    except Exception:  # it is listed above
        return Found(broken)
    return Found(broken, lost, bool(usual.carries) and whole.carries is False)


def _losses(results: list[Found], first: int) -> str:
    losses = [100 * result.lost for result in results]
    return (
        f"The bounds lose over 0.1 % in {sum(loss > 0.1 for loss in losses)} cases, and at most {max(losses):.2f} % "
        f"(entry-{first + losses.index(max(losses))}). They hide a No in {sum(one.skipped_a_no for one in results)}."
    )


def run(first: int = FIRST_SEED, count: int = 2000, jobs: int | None = None) -> None:
    start, results = time.perf_counter(), []
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ProcessPoolExecutor(jobs or default_jobs(), multiprocessing.get_context("spawn")) as processes:
        for result in processes.map(_survey, range(first, first + count)):
            results.append(result)
            if len(results) % 100 == 0:
                done = f"{len(results)} done in {time.perf_counter() - start:.0f} s. {_losses(results, first)}"
                print(done, file=sys.stderr, flush=True)
    counts = Counter(name for result in results for name in result.broken)
    for name in (*(invariant.__name__ for invariant in invariants.INVARIANTS), UNSOLVED):
        print(f"{name.replace('_', ' ')}: {counts[name]} of {count} cases fail")
    print(_losses(results, first))
    print(f"{time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
