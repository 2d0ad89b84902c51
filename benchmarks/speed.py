"""Every speed target, as a ratio measured in this one run. Name some parts to run only those: `sweep fem cold`."""

import compileall
import statistics
import sys
import tempfile
import time
from pathlib import Path

import analytic
import cases
import fem
from benchmarks.measure import Cost, measure
from compare.core.versions import versions
from tests import references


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
    print(f"{work:<58}{ratio:>8.{2 if ratio < 100 else 0}f}  {target:<9}{verdict:<8}{detail}", flush=True)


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


def fibre_batches() -> None:
    pairs = [[sweep("pier-3m", 10, (8, 5), "--jobs", jobs) for jobs in "12"] for _ in range(3)]
    one, two = sorted(pairs, key=lambda pair: pair[0].wall / pair[1].wall)[1]
    baseline = script()[0]
    ratio = one.cpu / 400 / baseline
    row("FE in a batch of 400, over baseline", ratio, "≤ 1.5", ratio <= 1.5, f"{one.cpu / 0.4:.1f} ms a column")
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


PARTS = {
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
