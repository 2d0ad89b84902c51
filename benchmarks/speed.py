"""Every speed target, as a ratio measured in this one run. Name some parts to run only those: `sweep fem cold`."""

import compileall
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import analytic
import cases
import fem
from benchmarks import piles, report
from benchmarks.measure import Cost, measure
from compare.core.versions import versions
from tests import random_cases, references
from tests.random_schedules import write_building

FIRST_SEED = 900_000  # no test and no survey takes these


def piercheck(*arguments: str) -> Cost:
    return measure(sys.executable, "-m", "compare", *arguments)


def script(*arguments: str) -> tuple[float, float]:
    seconds, capacity = measure(sys.executable, "-m", "benchmarks.plain_script", *arguments).output.split()[-2:]
    return float(seconds), float(capacity)


def sweep(case: str, lengths: int, others: tuple[int, int], *flags: str) -> Cost:
    """Over length, eccentricity and strength."""
    spans = f"column.length=2000:6000:{lengths}", f"load.eccentricity=10:100:{others[0]}"
    vary = [word for span in (*spans, f"concrete.strength=11:22:{others[1]}") for word in ("--vary", span)]
    with tempfile.TemporaryDirectory() as scratch:
        return piercheck("sweep", case, *vary, "--out", f"{scratch}/sweep.csv", *flags)


def row(work: str, ratio: float, target: str = "", met: bool | None = None, detail: str = "") -> None:
    verdict = "" if met is None else "met" if met else "MISSED"
    print(
        f"{work:<58}{ratio:>8.{3 if ratio < 0.1 else 2 if ratio < 100 else 0}f}  {target:<9}{verdict:<8}{detail}",
        flush=True,
    )


def analytic_sweeps() -> None:
    rectangle = next(one["case"] for one in references.COLUMNS if one["case"]["section"]["shape"] == "rectangle")
    with tempfile.TemporaryDirectory() as scratch:
        pier = cases.entry("pier-3m").data
        variants = {
            "circle, bilinear": pier,
            "circle, popovics-collins": pier | {"concrete": {"law": "popovics-collins", "strength": 17}},
            "ring, sargin": cases.entry("ring-4m-e10").data,
            "rectangle, parabola": pier
            | {"section": rectangle["section"], "concrete": {"law": "parabola-rectangle", "strength": 17}},
        }
        for index, (label, data) in enumerate(variants.items()):
            file = Path(scratch) / "case.toml"
            file.write_text(cases.to_toml(cases.load(data)), encoding="utf-8")
            each = sweep("pier-3m" if not index else str(file), 50, (40, 25), "--only", "analytic").cpu / 50_000
            ratio = script()[0] / each
            target = ("≥ 200", ratio >= 200) if not index else ("", None)
            row(f"Baseline over sine sweep of 50,000: {label}", ratio, *target, f"{1e6 * each:.0f} µs a column")


def _over_the_script(solve: Callable[[Any], object], members: list[Any]) -> list[float]:
    """Each member's time over the baseline's, which is measured again every few members."""
    ratios = []
    solve(members[0])
    for start in range(0, len(members), 20):
        baseline = script()[0]
        for member in members[start : start + 20]:
            began = time.perf_counter()
            solve(member)
            ratios.append((time.perf_counter() - began) / baseline)
    return ratios


def _drawn(draw: Callable[[int], Any], count: int) -> list[Any]:
    return [cases.load(draw(seed)) for seed in range(FIRST_SEED, FIRST_SEED + count)]


def random_members() -> None:
    for kind, count, target in (("column", 300, 2.5), ("member", 200, 3.5), ("pushed", 120, 8)):
        mean = statistics.fmean(_over_the_script(fem.solve, _drawn(getattr(random_cases, kind), count)))
        row(f"Fibre model over baseline, mean of {count} `{kind}`", mean, f"≤ {target}", mean <= target)


def realistic_materials() -> None:
    ratios = _over_the_script(partial(fem.solve, materials="realistic"), _drawn(random_cases.realistic, 100))
    slow, detail = statistics.quantiles(ratios, n=20, method="inclusive")[-1], f"median {statistics.median(ratios):.0f}"
    row("Realistic materials, mean of 100", statistics.fmean(ratios))
    row("Realistic materials, 95th percentile of 100", slow, "≤ 250", slow <= 250, detail)


def two_planes() -> None:
    members = [cases.load(one["case"]) for one in references.BIAXIAL]
    for label, solve, target in (("General method", analytic.solve, 10), ("Fibre model", fem.solve, 40)):
        mean = statistics.fmean(_over_the_script(solve, members))
        row(f"{label} in two planes, mean of {len(members)} references", mean, f"≤ {target}", mean <= target)


def long_table() -> None:
    rng, count = random.Random(FIRST_SEED), 100_000
    lines = ["name,shape,diameter,bar_count,bar_diameter,cover,class,fy,length,support,eccentricity"]
    for number in range(count):
        section = ["circle", rng.randrange(500, 1200, 10), 12, rng.choice([20, 25, 32]), 50]
        member = [rng.randrange(3000, 9000), rng.choice(["pinned", "cantilever"]), rng.randrange(10, 200)]
        lines.append(",".join(map(str, [f"P{number}", *section, rng.choice(["C30/37", "B30"]), 435, *member])))
    with tempfile.TemporaryDirectory() as scratch:
        (file := Path(scratch) / "long.csv").write_text("\n".join(lines), encoding="utf-8")
        before, cost, after = script()[0], piercheck("run", str(file), "--method", "sine"), script()[0]
    ratio, detail = cost.cpu / count / ((before + after) / 2), f"{cost.wall:.0f} s, {cost.megabytes:.0f} MB"
    row(
        "A row of 100,000, run --method sine, over baseline",
        ratio,
        "≤ 0.05",
        ratio <= 0.05 and cost.megabytes < 300,
        detail,
    )


def schedule_under_forces() -> None:
    columns, combinations = 100, 50
    with tempfile.TemporaryDirectory() as scratch:
        schedule, forces = write_building(scratch, columns, combinations, "ec2", FIRST_SEED)
        before, cost, after = script()[0], piercheck("compare", schedule, "--loads", forces), script()[0]
    ratio, detail = cost.cpu / (columns * combinations) / ((before + after) / 2), f"{cost.wall:.0f} s"
    row("A row of 100 columns under 50 combinations, over baseline", ratio, "≤ 2", ratio <= 2, detail)


def long_table_of_loads() -> None:
    rng = random.Random(FIRST_SEED)
    loads = (f"U{number},{rng.randrange(500, 3000)},{rng.randrange(50, 200)}" for number in range(100_000))
    with tempfile.TemporaryDirectory() as scratch:
        (file := Path(scratch) / "loads.csv").write_text("\n".join(["Combination,N_Ed,M_Ed", *loads]), encoding="utf-8")
        cost = piercheck("run", "pier-3m", "--loads", str(file), "--method", "sine")
    row("Megabytes for 100,000 rows of --loads", cost.megabytes, "≤ 500", cost.megabytes <= 500, f"{cost.wall:.0f} s")


def fibre_batches() -> None:
    pairs = [[sweep("pier-3m", 10, (8, 5), "--jobs", jobs) for jobs in "12"] for _ in range(3)]
    one, two = sorted(pairs, key=lambda pair: pair[0].wall / pair[1].wall)[1]
    baseline = script()[0]
    ratio = one.cpu / 400 / baseline
    row("Cantilevers like the baseline's, both sides, over it", ratio, "≤ 1.5", ratio <= 1.5)
    seconds, capacity = script("libdenavit")
    row("libdenavit, over baseline", seconds / baseline, detail=f"{1000 * seconds:.0f} ms, {capacity:.0f} kN")
    gain = one.wall / two.wall
    row("One worker over two, 400 FE columns", gain, "≥ 1.7", gain >= 1.7, f"{one.wall:.1f} s and {two.wall:.1f} s")


def cold_start() -> None:
    pairs = [
        (piercheck("compare", "pier-3m").wall, measure(sys.executable, "-c", "import scipy.optimize").wall)
        for _ in range(7)
    ]
    ours, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    row("Cold compare, over importing scipy.optimize", ours / theirs, "≤ 3", ours <= 3 * theirs, f"{ours:.2f} s")


def scaling() -> None:
    for label, others, flags in (("sine, 50,000", (100, 50), ("--only", "analytic")), ("FE, 400", (8, 5), ())):
        small, large = (sweep("pier-3m", lengths, others, *flags) for lengths in (10, 100))
        ratio, memory = large.wall / small.wall, f"{small.megabytes:.0f} and {large.megabytes:.0f} MB a process"
        row(f"Ten times the columns: {label} at first", ratio, "≤ 11", ratio <= 11 and large.megabytes < 500, memory)


def general_method() -> None:
    for label, rows in (("columns", references.COLUMNS), ("members", references.MEMBERS)):
        members, seconds = [cases.load(one["case"]) for one in rows], []
        for solve in (lambda case: analytic.solve(case, "general"), fem.solve):
            solve(members[0])
            start = time.perf_counter()
            for case in members:
                solve(case)
            seconds.append((time.perf_counter() - start) / len(members))
        ratio, detail = seconds[0] / seconds[1], f"{1000 * seconds[0]:.0f} ms and {1000 * seconds[1]:.0f} ms"
        row(f"General method over FE, {len(members)} reference {label}", ratio, "≤ 1", ratio <= 1, detail)


def solid_model() -> None:
    seconds = piercheck("run", "pier-3m", "--method", "solid").cpu
    ratio = seconds / script()[0]
    row("Solid model, standard mesh, over baseline", ratio, "≤ 600", ratio <= 600, f"{seconds:.1f} s")


def piles_in_soil() -> None:
    for side, ratios in piles.ratios().items():
        mean, target = statistics.fmean(ratios), piles.TARGETS[side]
        row(
            f"{len(ratios)} piles by the {side}, mean",
            mean,
            f"≤ {target}",
            mean <= target,
            f"at most {max(ratios):.1f}",
        )


def with_a_report() -> None:
    ratio, with_one, without = report.report_over_plain()
    detail = f"{with_one:.2f} s and {without:.2f} s"
    row("`compare pier-3m --out` over the same without", ratio, f"≤ {report.TARGET:g}", ratio <= report.TARGET, detail)


PARTS = {
    "random": random_members,
    "realistic": realistic_materials,
    "table": long_table,
    "schedule": schedule_under_forces,
    "loads": long_table_of_loads,
    "planes": two_planes,
    "piles": piles_in_soil,
    "report": with_a_report,
    "sweep": analytic_sweeps,
    "fem": fibre_batches,
    "cold": cold_start,
    "scaling": scaling,
    "general": general_method,
    "solid": solid_model,
}

if __name__ == "__main__":
    for package in ("cases", "analytic", "fem", "compare"):  # as pip does when it installs them
        compileall.compile_dir(package, quiet=1)
    print(", ".join(f"{name} {version}" for name, version in versions().items()))
    print("Baseline, measured again for each ratio: {:.4f} s of CPU for {:.1f} kN".format(*script()))
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
