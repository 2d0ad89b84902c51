"""One column under a table of load combinations."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from cases.errors import CaseError
from cases.fields import normal_key
from cases.files.columns import Reading
from cases.files.rows import Row, read_table, require_named_headers
from cases.files.sources import read_rows
from cases.schema.dotted_keys import Step, with_changes, with_value

NAMES = ("combination", "combo", "load_combination", "load_case", "case", "lc", "comb")  # headers for a row's name


def read_combinations(source: Any, loads: Any, reading: Reading) -> list[Row]:
    """For each row of the table `loads`, the case of `source` with that row's keys in place of its own."""
    base, *more = read_rows(source, reading)
    if base.error:
        raise base.error
    if more:
        raise CaseError("checks one column, and this table has several; give one", "--loads", os.fspath(source))
    origin, rows = read_table(loads, replace(reading, names=NAMES))
    require_named_headers(reading, [one for one in (base.origin, origin) if one])
    if base.origin:
        origin = replace(origin, unused_headers=(*base.origin.unused_headers, *origin.unused_headers))
    return [
        replace(
            row,
            source=f"{base.source or base.name} under {row.source}",
            data=_overlaid(base.data, row.data | {"name": row.name}),
            notes=(*base.notes, *row.notes),
            origin=origin,
        )
        for row in rows
    ]


def _overlaid(data: Mapping[str, Any], row: Mapping[str, Any]) -> dict[str, Any]:
    load, own = row.get("load", {}), _at(data, "load")
    for key in {"moment", "moment_y"} & set(load):  # the case's own at the base belongs to another combination
        data = with_value(data, ("load", f"base_{key}"), None)
    if "shape" in load.get("lateral", {}) and normal_key(load["lateral"]["shape"]) != normal_key(
        _at(own, "lateral", "shape")
    ):
        data = with_value(data, ("load", "lateral"), None)
    if any("y" in group and "count" in group for group in row.get("section", {}).get("bars", [])):  # whole layers
        data = with_value(
            data, ("section",), {k: v for k, v in (_at(data, "section") or {}).items() if normal_key(k) != "bars"}
        )
    overlaid: dict[str, Any] = with_changes(data, _leaves(row, ()))
    return overlaid


def _at(data: Any, *keys: str) -> Any:
    for key in keys:
        data = (
            next((item for name, item in data.items() if normal_key(name) == key), None)
            if isinstance(data, Mapping)
            else None
        )
    return data


def _leaves(value: Any, way: tuple[Step, ...]) -> Iterator[tuple[tuple[Step, ...], object]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(item, (*way, key))
    elif way[-1] in ("bars", "segments"):
        for index, item in enumerate(value):
            yield from _leaves(item, (*way, index))
    else:
        yield way, value
