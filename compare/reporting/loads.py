"""The loads of a case as they were entered, before moments became eccentricities."""

from collections.abc import Callable

from cases import Case
from cases.loads.several import DIRECTIONS
from cases.schema.writer import entered_loads
from cases.units import KN
from compare.core.assumed import accidental_eccentricity
from compare.core.formatter import as_entered, heading, quantity, unit
from compare.core.typed_inputs import as_typed
from compare.reporting.tables import Table

# By their keys in [load]. Mx bends the column along its depth, and My across its width.
END_LOADS = {
    "axial": ("Axial load N", "kN"),
    "moment": ("Moment Mx at the top", "kNm"),
    "base_moment": ("Moment Mx at the base", "kNm"),
    "moment_y": ("Moment My at the top", "kNm"),
    "base_moment_y": ("Moment My at the base", "kNm"),
    "eccentricity": ("Eccentricity in y at the top", "mm"),
    "base_eccentricity": ("Eccentricity in y at the base", "mm"),
    "eccentricity_x": ("Eccentricity in x at the top", "mm"),
    "base_eccentricity_x": ("Eccentricity in x at the base", "mm"),
}


def entered_value(case: Case, key: str, value: float) -> str:
    """Of one of `END_LOADS`, with its unit."""
    si = END_LOADS[key][1]
    return as_typed(case, f"load.{key}") or f"{as_entered(value, si)} {unit(si).name}"


def table_of_loads(case: Case, remarks: tuple[str, ...] = ()) -> Table:
    entered = entered_loads(case)
    rows = [[label, entered_value(case, key, entered[key])] for key, (label, _) in END_LOADS.items() if key in entered]
    if entered.get("axial", 0.0) < 0:
        rows[0][0] += " (tension)"
    if accidental := accidental_eccentricity(case):
        rows.append(["Accidental eccentricity (default)", quantity(accidental, "mm")])
    for one in case.lateral_loads:
        size = one.load.pattern(one.facing(case.exposed)).applied
        shown = "no size" if size is None else f"{as_entered(size / KN, 'kN')} {unit('kN').name}"
        if size is not None and one.load is case.wave:  # it was worked out, and not entered
            shown = quantity(size / KN, "kN")
        rows.append([f"Lateral load H in {DIRECTIONS[one.plane]} ({one.load.name})", shown])
    if case.weight:
        rows.append(["Own weight", quantity(case.weight / KN, "kN")])
    return Table("Loads as entered", ["Load", "Size"], rows or [["None", "-"]], ("Load",), remarks)


def load_columns() -> dict[str, Callable[[Case], str]]:
    """The same for a table with a row for each case. Two values in a cell are those at the top and at the base."""

    def at_the_ends(key: str) -> Callable[[Case], str]:
        def show(case: Case) -> str:
            entered, si = entered_loads(case), END_LOADS[key][1]
            if key == "eccentricity" and (accidental := accidental_eccentricity(case)):
                entered[key] = accidental
            top, base = entered.get(key), entered.get(f"base_{key}")
            return as_entered(top, si) if base is None else f"{as_entered(top, si)} / {as_entered(base, si)}"

        return show

    def lateral(case: Case) -> str:
        return as_entered(case.demand / KN if case.lateral and case.demand is not None else None, "kN")

    names = {"N": "axial", "Mx": "moment", "My": "moment_y", "e": "eccentricity", "ex": "eccentricity_x"}
    columns = {heading(name, END_LOADS[key][1]): at_the_ends(key) for name, key in names.items()}
    return columns | {heading("H", "kN"): lateral}
