"""What the piles of tests/reference cost on each side, in plain OpenSeesPy scripts.

Every time is CPU time, measured in this one process. The fibre model runs here too, and not in a worker.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import analytic
import cases
from benchmarks.plain_script import cost, plain_pier
from cases.imperfections import never_straight
from fem import Settings
from fem.engine import fibre_job
from fem.engine.opensees import import_opensees
from fem.fibre.model import IMPERFECTION, describe
from tests.references import PILES

TARGETS = {"general method": 4, "fibre model": 30}  # plain scripts
REPEATS = 3


def _by_fibres(ops: Any, case: cases.Case) -> None:
    for problem in never_straight(case.problems(), IMPERFECTION):
        result = fibre_job.run(ops, describe(problem, Settings()).data)
        assert "unsolved" not in result, case.name


def _seconds(solve: Callable[[cases.Case], object], case: cases.Case) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        solve(case)
        times.append(time.process_time() - start)
    return statistics.median(times)


def ratios() -> dict[str, list[float]]:
    """For each side, the cost of each pile over that of the plain script."""
    ops, piles = import_opensees(), [cases.load(row["case"]) for row in PILES["cases"]]
    sides = {"general method": analytic.solve, "fibre model": partial(_by_fibres, ops)}
    plain = cost(plain_pier, 41)[0]
    return {side: [_seconds(solve, case) / plain for case in piles] for side, solve in sides.items()}
