"""What `converge` and `uncertainty` show, in the terminal and in the report alike."""

from collections.abc import Callable
from typing import Any

from compare.core import formatter
from compare.core.formatter import force, force_number, heading, number, percent
from compare.core.solving import METHODS, TOLERANCE
from compare.reporting import answers, tables
from compare.reporting.answers import AGREE, CARRY, USE, Answer
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table
from compare.studies.convergence import Convergence, MeshStudy, StudiedCheck
from compare.studies.uncertainty_results import Uncertainty

CONVERGE = "Do the meshes converge?"


def of_convergence(result: Convergence) -> Sheet:
    deviations = [check.deviation_percent for check in result.checks]
    largest = None if None in deviations else max((one or 0.0 for one in deviations), key=abs)
    agree = answers.by_deviation(largest, TOLERANCE, "Extrapolated, FE deviates by")
    if largest is None:
        agree = Answer(AGREE, "Not known", "A side has no extrapolated capacity.")
    elif result.materials == "realistic":
        agree = Answer(
            AGREE, "Not checked", f"The two sides have different materials; FE deviates by {percent(largest)}."
        )
    carry = Answer(CARRY, "Not checked", "This studies the mesh; see `piercheck compare`.")
    if result.status == "overloaded":
        carry = Answer(CARRY, "No", "It falls before the load grows.")
    shown = [_meshes(check, len(result.checks) > 1) for check in result.checks]
    sides = [side for check in result.checks for side in check.sides]
    return Sheet(result.name, result.case, [agree, carry, _converges(sides)], result.notes, shown)


def _converges(sides: list[MeshStudy]) -> Answer:
    if failing := [side for side in sides if side.converges is False]:
        return Answer(CONVERGE, "No", f"{METHODS[failing[0].method].label}: a finer mesh still moves the capacity.")
    errors = [side.error_percent for side in sides]
    if None in errors:
        return Answer(CONVERGE, "Not known", "A mesh gave no capacity.")
    return Answer(CONVERGE, "Yes", f"The usual meshes err by up to {max(abs(one or 0.0) for one in errors):.2f} %.")


def _meshes(check: StudiedCheck, named: bool) -> Table:
    rows = []
    for side in check.sides:
        label = METHODS[side.method].label
        for mesh in side.meshes:
            usual = mesh.refinement == 1
            error = percent(side.error_of(mesh)) if side.extrapolated_kN else "-"
            rows.append([label, f"{mesh.size} (usual)" if usual else mesh.size, force_number(mesh.capacity_kN), error])
            label = ""
        how = "extrapolated" if side.order is None else f"extrapolated, order {side.order:.1f}"
        rows.append(["", how, force_number(side.extrapolated_kN), ""])
    header = ["Method", "Mesh", heading("Capacity", "kN"), "Error"]
    return Table(f"Check: {check.name}" if named else "", header, rows, ("Method", "Mesh"))


def of_uncertainty(result: Uncertainty) -> Sheet:
    index, scatter, at = result.reliability, result.scatter, " at the means" if result.case.random else ""
    agree = Answer(AGREE, "Not checked", "The general method alone ran; `piercheck compare` runs two.")
    carry = Answer(CARRY, "Not checked", "This shows what moves the capacity; see `piercheck compare`.")
    if index:
        agree = answers.by_deviation(index.deviation_percent, TOLERANCE, "At the design point, FE deviates by")
        carry = Answer(CARRY, "Not checked", "Compare the index with your target. EN 1990 has 3.8 over 50 years.")
    if result.status == "overloaded":
        carry = Answer(CARRY, "No", f"The load is above the capacity{at}.")
    capacity = f"{'H = ' if result.case.lateral else ''}{force(result.capacity_kN)}, by the general method"
    question = "Capacity at the means" if at else USE
    found = [agree, carry, Answer(question, "", f"{capacity}. Check that governs: {result.governing_check}.")]
    if scatter and scatter.mean_kN:
        text = (
            f"Mean {force(scatter.mean_kN)}, deviation {force(scatter.deviation_kN)}, 5 % fractile "
            f"{force(scatter.fractile_5_percent_kN)}; from {scatter.samples} samples with seed {result.seed}."
        )
        found.append(Answer("Scatter of the capacity", "", text))
    if index:
        text = (
            f"{index.beta:.2f}, a probability of failure of {index.failure_probability:.1e}. FORM gives "
            f"{number(index.beta_form, '.2f') if index.beta_form is not None else 'none'}; {index.solves} solves."
        )
        found.append(Answer("Reliability index", "", text))
    return Sheet(result.name, result.case, found, result.notes, [*_random_inputs(result), _effects(result)])


def _value(name: str) -> Callable[[dict[str, Any]], str]:
    return lambda row: formatter.significant(row.get(name), row["unit"])


def _key(row: dict[str, Any]) -> str:
    return heading(row["key"], row["unit"])


def _effects(result: Uncertainty) -> Table:
    rows = [row for row in result.to_rows() if row["key"] in result.elasticity]
    columns = {"Input": _key, "Value": _value("value"), "Elasticity": lambda row: number(row["elasticity"], "+.3f")}
    remark = "The elasticity is the percent by which the capacity changes as the input grows by 1 %."
    return tables.of_columns("Effect of each input", rows, columns, words=("Input",), remarks=(remark,))


def _random_inputs(result: Uncertainty) -> list[Table]:
    rows = [row for row in result.to_rows() if row.get("distribution")]
    rows.sort(key=lambda row: -abs(row.get("alpha") or row["variance_share"] or 0.0))
    columns = {
        "Input": _key,
        "Mean": _value("value"),
        "Deviation": _value("deviation"),
        "Share": lambda row: number(row["variance_share"], ".2f"),
        "Alpha": lambda row: number(row.get("alpha"), "+.2f"),
        "Design point": _value("design_point"),
    }
    remark = "The share is of the capacity's variance."
    if result.reliability:
        remark += " Alpha is the input's weight in the index, and is positive for a resistance."
    return [tables.of_columns("Random inputs", rows, columns, words=("Input",), remarks=(remark,))] if rows else []
