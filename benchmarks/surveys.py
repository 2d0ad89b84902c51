"""The two sides on seeded random cases. `python -m benchmarks.surveys [NAME [FIRST COUNT [JOBS]]]` runs one survey."""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import analytic
import cases
import fem
from cases import Case
from cases.materials.concrete import Table
from compare.core.verdict import deviation
from compare.execution.executor import default_jobs
from tests import random_cases, random_marine, references
from tests.helpers import solve
from tests.random_everything import everything

_NEARLY_SPENT = 0.95  # of the axial capacity: beyond it, a warning says not to rely on H


class Survey(NamedTuple):
    draw: Callable[[int], dict[str, object]]
    count: int
    what: str
    limit: float  # percent; a case beyond it is listed
    capacities: Callable[[Case], tuple[float, float]]
    first: int = 0  # seed


def _against_fem(method: str) -> Callable[[Case], tuple[float, float]]:
    return lambda case: (analytic.solve(case, method).capacity, fem.solve(case).capacity)


def _on_the_interaction_curve(case: Case) -> tuple[float, float]:
    """Near the axial capacity H is ill-conditioned, so there the loads are compared along their ray from the origin."""
    general, fibre = analytic.solve(case, "general"), fem.solve(case)
    if general.utilisation and fibre.utilisation:  # in tension, where the axial load may be 0
        return 1 / general.utilisation, 1 / fibre.utilisation
    if not (general.capacity or fibre.capacity):  # both fail before the last load
        return general.axial_capacity or 0.0, fibre.axial_capacity or 0.0
    if (
        case.lateral is None
        or (case.axial or 0.0) <= 0
        or abs(fibre.capacity - general.capacity) < 1e-3 * general.capacity
    ):
        return general.capacity, fibre.capacity
    alone = analytic.solve(replace(case, lateral=None), "general").capacity
    if (case.axial or 0.0) <= _NEARLY_SPENT * alone:
        return general.capacity, fibre.capacity
    if fibre.axial_capacity is not None:
        return alone, fibre.axial_capacity
    # By what factor FE's pair of loads must be scaled to lie on the general method's curve.
    low, high = 0.9, 1.1
    for _ in range(9):
        factor = (low + high) / 2
        carried = analytic.solve(replace(case, axial=factor * (case.axial or 0.0)), "general").capacity
        low, high = (factor, high) if carried >= factor * fibre.capacity else (low, factor)
    return (low + high) / 2, 1.0


def _halved_mesh(case: Case) -> tuple[float, float]:
    usual = fem.solve(case, materials="realistic")
    finer = fem.solve(case, materials="realistic", elements=min(2 * usual.settings["elements"], 200))
    return usual.axial_capacity or usual.capacity, finer.axial_capacity or finer.capacity


SURVEYS = {
    "columns": Survey(random_cases.column, 500, "FE from the sine method", 6.0, _against_fem("sine")),
    "members": Survey(random_cases.member, 300, "FE from the general method", 0.7, _against_fem("general")),
    "pushed": Survey(random_cases.pushed, 200, "FE from the general method", 1.0, _against_fem("general")),
    "site": Survey(random_cases.site, 300, "FE from the general method", 0.5, _against_fem("general")),
    "skewed": Survey(random_cases.skewed, 200, "FE from the general method", 1.0, _against_fem("general")),
    "piles": Survey(random_cases.pile, 300, "FE from the general method", 1.0, _against_fem("general")),
    "marine": Survey(random_marine.marine, 300, "FE from the general method", 1.0, _against_fem("general")),
    "everything": Survey(everything, 10_000, "FE from the general method", 1.0, _on_the_interaction_curve, 500_000),
    "realistic": Survey(random_cases.realistic, 60, "the halved mesh from the usual one", 2.0, _halved_mesh),
}


def _one(name: str, seed: int) -> tuple[str, float | None]:
    """The kind of case, and its deviation."""
    survey, kind = SURVEYS[name], name
    try:
        case = cases.load(survey.draw(seed))
        kind = case.name.rpartition("-")[0]
        found = deviation(*survey.capacities(case), 1e-9)
    except Exception as error:  # a crash counts too, and must not cost the hour spent on the others
        print(f"  {kind} {seed}: unsolved, {type(error).__name__}: {error}", flush=True)
        return kind, None
    if found and abs(found) > survey.limit:
        warned = ", with a warning" * bool(isinstance(case.concrete, Table) and case.concrete.stiffens)
        print(f"  {case.name}: {found:+.2f} %{warned}", flush=True)
    return kind, found


def _summary(label: str, results: list[float | None], survey: Survey) -> str:
    found = [result for result in results if result is not None]
    return (
        f"{label}: {len(results)} cases, {len(results) - len(found)} unsolved; deviation of {survey.what} "
        f"{min(found):+.2f} to {max(found):+.2f} %, {sum(abs(one) > survey.limit for one in found)} beyond "
        f"{survey.limit:g} %"
    )


def run(name: str, first: int | None = None, count: int | None = None, jobs: int | None = None) -> None:
    survey, start = SURVEYS[name], time.perf_counter()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    results, first = [], survey.first if first is None else first
    with ProcessPoolExecutor(jobs or default_jobs(), multiprocessing.get_context("spawn")) as processes:
        for result in processes.map(partial(_one, name), range(first, first + (count or survey.count)), chunksize=5):
            results.append(result)
            if len(results) % 1000 == 0:
                print(f"{len(results)} done in {time.perf_counter() - start:.0f} s", file=sys.stderr, flush=True)
    kinds = dict.fromkeys(kind for kind, _ in results)
    for kind in kinds if len(kinds) > 1 else ():
        print(" ", _summary(kind, [found for own, found in results if own == kind], survey))
    print(f"{_summary(name, [found for _, found in results], survey)}; {time.perf_counter() - start:.0f} s", flush=True)


def reference_answers() -> None:
    uniform = references.PUBLISHED + references.COLUMNS
    sets = [("sine", "sine_kN", "uniform columns", uniform)]
    for label, rows in (
        ("uniform columns", uniform),
        ("members", references.MEMBERS),
        ("lateral", references.LATERAL),
        ("site", references.SITE),
        ("biaxial", references.BIAXIAL),
        ("piles", references.PILES["cases"]),
        ("marine", references.MARINE),
    ):
        sets += [(method, "exact_kN", label, rows) for method in ("general", "fem")]
    for method, key, label, rows in sets:
        found = [deviation(row[key] or 0.0, solve(row["case"], method).capacity_kN, 1e-9) for row in rows]
        print(f"{method} from {key}, {len(rows)} {label}: {min(found):+.4f} to {max(found):+.4f} %", flush=True)


if __name__ == "__main__":
    for chosen in sys.argv[1:2] or ["references", *(name for name in SURVEYS if name != "everything")]:
        if chosen == "references":
            reference_answers()
        else:
            run(chosen, *map(int, sys.argv[2:]))
