"""The combinations of one column of a schedule, solved after all, so that a report can show each of them."""

from collections.abc import Sequence
from dataclasses import replace

from cases import Row
from compare.core.comparison import Outcome
from compare.core.solving import Options, attempt
from compare.execution.batch import outcome_of
from compare.execution.governing import FE_MAY_DIFFER

MOST_SOLVED = 60  # each takes all its checks, which the schedule itself could skip


def each_combination(column: Outcome, rows: Sequence[Row], method: str | None, options: Options) -> list[Outcome]:
    """`column` itself stands for the one that governs, and comes first. Of too many, the worst known are taken."""
    known = {one.name: one.utilisation or 0.0 for one in column.combinations or ()}
    others = sorted((row for row in rows if row.name != column.combination), key=lambda row: -known.get(row.name, 0.0))
    found = []
    for row in others[: MOST_SOLVED - 1]:
        result = outcome_of(row, method or "general", options, attempt)
        if method is None and result.carries and (result.usage or 0.0) > 1 - FE_MAY_DIFFER:
            result = outcome_of(row, None, options, attempt)
        found.append(replace(result, combination=row.name))
    return [column, *sorted(found, key=lambda result: -(result.usage or 0.0))]
