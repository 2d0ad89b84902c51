"""One column under a table of load combinations."""

import os
from dataclasses import replace
from typing import Any

from cases.errors import CaseError
from cases.files.columns import Reading
from cases.files.overlay import overlaid
from cases.files.rows import Row, read_table, require_named_headers
from cases.files.sources import read_rows
from cases.schema.assemble import stated_keys

NAMES = ("combination", "combo", "load_combination", "load_case", "case", "lc", "comb")  # headers for a row's name


def read_combinations(source: Any, loads: Any, reading: Reading) -> list[Row]:
    """For each row of the table `loads`, the case of `source` with that row's keys in place of its own."""
    base, *more = read_rows(source, reading)
    if base.error:
        raise base.error
    if more:
        raise CaseError("checks one column, and this table has several; give one", "--loads", os.fspath(source))
    origin, rows = read_table(loads, replace(reading, names=NAMES, under=frozenset(stated_keys(base.data))))
    require_named_headers(reading, [one for one in (base.origin, origin) if one])
    if base.origin:
        origin = replace(origin, unused_headers=(*base.origin.unused_headers, *origin.unused_headers))
    combinations = []
    for row in rows:
        data, notes = overlaid(base.data, row)
        where = f"{base.source or base.name} under {row.source}"
        combinations.append(
            replace(row, source=where, data=data, notes=(*base.notes, *row.notes, *notes), origin=origin)
        )
    return combinations
