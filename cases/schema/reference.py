"""The `[reference]` table: a capacity or a load-deflection curve from another program or a test."""

import math
import os
from collections.abc import Mapping
from typing import Annotated, Any

from cases.beside import Reference
from cases.case import Case
from cases.declaration import Key
from cases.errors import CaseError, shown
from cases.fields import Force, read, table_of
from cases.units import KN

# Mean strengths, hardening and confinement may triple a plastic load. Newtons read as kN go far beyond that.
MOST_PLASTIC_LOADS = 5
WORDS = {
    "reference.curve": Key("reference curve", later_headers=["reference_curve"]),
    "reference.name": Key("name of the reference", later_headers=["reference_name"]),
}


def reference_capacity(
    capacity: Annotated[Force, Key("reference capacity", later_headers=["reference_capacity"])] | None = None,
) -> float | None:
    if capacity == 0:
        raise CaseError("is 0; give the capacity that was found elsewhere, or leave it out", "capacity")
    return capacity and capacity * KN


def reference_of(value: object) -> Reference:
    """The table as it is written. `anchored` finds its curve."""
    table = table_of(value, "reference")
    capacity = read(reference_capacity, table, "reference", ["curve", "name"])
    return Reference(capacity, _text(table, "curve") or None, _text(table, "name"))


def _text(table: Mapping[str, Any], key: str) -> str:
    value = table.get(key, "")
    if not isinstance(value, str | int | float | os.PathLike) or len(str(value)) > 1000 or "\0" in str(value):
        raise CaseError(
            f"{shown(value)} is not a text of up to 1,000 characters; write it in quotes", f"reference.{key}"
        )
    return str(value).strip()


def anchored(reference: Reference, source: str) -> Reference:
    """With the full path of its curve, which is found from the folder of the file that `source` names."""
    if reference.curve is None:
        return reference
    path = os.path.join(os.path.dirname(source), os.path.expanduser(reference.curve))
    return reference._replace(curve=os.path.abspath(path))


def with_anchored_curve(data: dict[str, Any], source: str) -> dict[str, Any]:
    """The same for a case that is still unchecked, before it is mixed with what another file states."""
    table = data.get("reference")
    curve = table.get("curve") if isinstance(table, Mapping) else None
    if not (table and isinstance(curve, str) and curve.strip()) or "\0" in curve:
        return data
    return data | {"reference": {**table, "curve": anchored(Reference(curve=curve.strip()), source).curve}}


def check_reference(case: Case) -> None:
    """Raise for a reference capacity that this member could never carry."""
    capacity = case.reference.capacity if case.reference else None
    if capacity and capacity > MOST_PLASTIC_LOADS * plastic_limit(case):
        times, given = capacity / plastic_limit(case), capacity / KN
        problem = f'{given:g} kN is {times:.0f} times the squash load; did you mean "{given:g} N"?'
        raise CaseError(problem, "reference.capacity")


def plastic_limit(case: Case) -> float:
    """The squash load in N, or infinity if the bars or the strengths were left out."""
    known = case.section.has_steel and math.isfinite(case.concrete.strength + case.steel.strength)
    return case.plastic_load if known else math.inf
