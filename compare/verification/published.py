"""Every published result beside ours. A row fails when it drifts from the paper or from the right value."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import analytic
import cases
import fem
from cases import Case, Unsolved
from cases.catalogue.entries import Entry, read_data
from cases.files.sources import read_all
from cases.notes import failure, of_kind
from cases.tabular import Results, Tabular
from cases.units import KNM
from compare.core.comparison import Comparison
from compare.core.solving import Options
from compare.core.verdict import Status, deviation, heading
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.studies.sizing import Sizer


@dataclass(frozen=True)
class Finding(Tabular):
    """One published result."""

    name: str
    status: Status
    topic: str
    values: dict[str, float | None]
    notes: tuple[str, ...] = ()
    comparison: Comparison | None = field(default=None, repr=False)

    def _summary(self) -> dict[str, Any]:
        return self.to_row()

    def to_dict(self) -> dict[str, Any]:
        return (
            (self.comparison.to_dict() if self.comparison else {}) | heading(self) | {"topic": self.topic} | self.values
        )

    def to_row(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "status": self.status,
            "topic": self.topic,
            **self.values,
            "notes": " ".join(self.notes),
        }


def _finding(
    name: str,
    topic: str,
    values: dict[str, Any],
    limits: list[tuple[str, float | None, float]],
    notes: list[str],
    comparison: Comparison | None = None,
) -> Finding:
    """`limits` lists what is checked, by how many percent it is off, and by how many it may be."""
    drifted = [
        f"Drifted: {what} is off by {off:+.3f} %, beyond {limit:g} %."
        for what, off, limit in limits
        if off is not None and not abs(off) <= limit
    ]
    unsolved = of_kind([*notes, *(comparison.notes if comparison else ())], "unsolved")
    status: Status = "unsolved" if unsolved else "fail" if drifted else "pass"
    return Finding(name, status, topic, values, tuple(dict.fromkeys([*notes, *drifted, *unsolved])), comparison)


def _sides(comparison: Comparison) -> dict[str, Any]:
    row = comparison.to_row()
    return {key: row[key] for key in ("analytic_kN", "fem_kN", "deviation_percent")}


def check_sine(entry: Entry, comparison: Comparison) -> Finding:
    assert comparison.case
    printed, values = entry.printed["capacity_kN"], _sides(comparison)
    state = analytic.state_at(comparison.case, entry.printed["strain"])
    values |= {
        "printed_kN": printed,
        "at_printed_strain_kN": state.load_kN,
        "printed_deviation_percent": deviation(printed, state.load_kN),
    }
    limits = [
        ("the load at the printed strain", values["printed_deviation_percent"], 0.15),
        ("the sine peak", deviation(entry.reference["sine_kN"], values["analytic_kN"]), 0.05),
        ("the FE peak", deviation(entry.reference["exact_kN"], values["fem_kN"]), 0.5),
    ]
    notes = [
        f"Misprint: {key} is printed as {entry.printed[key]:g}, and is {state.to_dict()[key]:.1f}."
        for key in entry.misprints
    ]
    return _finding(entry.name, "sine", values, limits, notes, comparison)


def check_wave(entry: Entry, comparison: Comparison) -> Finding:
    case, correct = comparison.case, entry.reference["exact_kN"]
    assert case
    assert case.axial
    moment = analytic.moment_curvature(case, case.axial).peak_moment / KNM
    values = _sides(comparison) | {"printed_kN": entry.printed.get("capacity_kN"), "correct_kN": correct}
    values |= {"printed_moment_kNm": entry.printed.get("section_moment_kNm"), "section_moment_kNm": moment}
    limits = [
        ("the section's moment", deviation(values["printed_moment_kNm"], moment), 1.0),
        ("H by the general method", deviation(correct, values["analytic_kN"], 1e-9), 0.3),
        ("H by FE", deviation(correct, values["fem_kN"], 1e-9), 0.7),
    ]
    return _finding(entry.name, "wave", values, limits, [], comparison)


def _stepped_pier(row: dict[str, Any], axial: float) -> Case:
    lateral = {"shape": "trapezoid", "top": row["top_kN_per_m"], "base": 0.3 * row["top_kN_per_m"]}
    data = {
        "section": {"shape": "circle", "diameter": 3000},
        "concrete": {"modulus": 30_000},
        "column": {"length": 1000 * row["height_m"], "support": "propped"},
        "load": {"axial": axial, "eccentricity": 0, "lateral": lateral},
    }
    return cases.load(data, capacity=False)


def check_moments(row: dict[str, Any]) -> Finding:
    plain = _stepped_pier(row, 0.0)
    pier = Sizer(plain, 5.0, 0.6).pier(3000.0, row["hollow_fraction"] * plain.length)
    diagrams, printed = analytic.bending(pier).diagrams, np.array(row["printed_kNm"])
    ours = np.interp(pier.length - 1000 * np.array(row["from_top_m"]), diagrams.height, diagrams.moment) / KNM
    values = {
        "printed_base_moment_kNm": float(printed[-1]),
        "analytic_base_moment_kNm": float(ours[-1]),
        "fem_base_moment_kNm": None,
    }
    values["worst_misfit_percent"] = float(100 * max(ours - printed, key=abs) / printed[-1])
    notes: list[str] = []
    try:
        values["fem_base_moment_kNm"] = fem.elastic(pier).first_order.base_moment / KNM
    except Unsolved as error:
        notes.append(failure(error))
    limits = [
        ("a moment", values["worst_misfit_percent"], 0.8),
        ("the FE base moment", deviation(ours[-1], values["fem_base_moment_kNm"]), 0.2),
    ]
    return _finding(f"moments-{row['height_m']}m-{row['label'].lower()}", "moments", values, limits, notes)


def check_size(row: dict[str, Any]) -> Finding:
    sizer = Sizer(_stepped_pier(row, 6660.0), 5.0, 0.5)
    values: dict[str, float] = {}
    limits = []
    for kind, hollow_length in (("solid", 0.0), ("hollow", sizer.case.length)):
        pier = sizer.smallest(hollow_length)
        assert pier
        values |= {f"printed_{kind}_mm": row[f"printed_{kind}_mm"], f"{kind}_mm": pier.diameter}
        # The moments are recomputed here, and may differ from the printed ones by 0.8 %: a third of that in a diameter.
        limits.append(
            (
                f"the {kind} diameter",
                deviation(row[f"{'reference' if row['misprint'] else 'printed'}_{kind}_mm"], pier.diameter),
                0.3,
            )
        )
    notes = ["Misprint: the printed sizes are stressed to over 6 MPa by the paper's own moment."] * row["misprint"]
    return _finding(f"sizes-{row['height_m']}m", "sizes", values, limits, notes)


def check_saving(row: dict[str, Any]) -> Finding:
    sizer, hollow_length = Sizer(_stepped_pier(row, 6660.0), 5.0, 0.7), 1000 * row["hollow_length_m"]
    solid, resized = sizer.smallest(0.0), sizer.smallest(hollow_length)
    assert solid
    assert resized
    same = replace(solid, case=sizer.pier(solid.diameter, hollow_length))
    correct, equal = (100 * (1 - pier.volume_m3 / solid.volume_m3) for pier in (same, resized))
    values = {
        "printed_saving_percent": row["printed_percent"],
        "correct_saving_percent": correct,
        "equal_stress_saving_percent": equal,
    }
    limits: list[Any] = [
        ("the saving", correct - row["reference_percent"], 0.1),
        ("the saving at equal stress", equal - row["reference_equal_stress_percent"], 0.2),
    ]
    return _finding(f"saving-{row['height_m']}m-hollow-{row['hollow_length_m']:g}m", "savings", values, limits, [])


def _entries() -> list[Entry]:
    return [entry for entry in map(cases.entry, cases.names()) if entry.paper]


def _stepped_checks() -> list[tuple[Callable[[dict[str, Any]], Finding], dict[str, Any]]]:
    rows = json.loads(read_data("stepped_paper.json"))
    return [
        (check, row)
        for key, check in (("moments", check_moments), ("sizes", check_size), ("savings", check_saving))
        for row in rows[key]
    ]


def count() -> int:
    return len(_entries()) + len(_stepped_checks())


def findings(workforce: Workforce) -> Iterator[Finding]:
    entries = _entries()
    for entry, comparison in zip(
        entries,
        batch.outcomes(
            read_all(cases.load(e.name) for e in entries), None, Options(checks=False, axial_alone=False), workforce
        ),
        strict=True,
    ):
        yield (check_wave if entry.paper == "wave-load" else check_sine)(entry, comparison)
    yield from workforce.map(lambda job: job[0](job[1]), _stepped_checks())


def validate(jobs: int | None = None) -> Results[Finding]:
    """Every published result, recomputed.

    Args:
        jobs: Worker processes. By default one for each core.

    Returns:
        A finding for each, whose status is "fail" if it has drifted.
    """
    with Workforce(jobs) as workforce:
        return Results(findings(workforce))
