"""Stored capacities, and what has moved since they were stored."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from cases import CaseError, to_dict
from cases.errors import shown
from cases.files.encoding import decode, read_bytes
from cases.notes import key_of, of_kind
from cases.schema.assemble import WEAK_AXIS
from cases.schema.writer import flatten
from cases.tabular import Tabular
from compare.core import unused_keys
from compare.core.comparison import Comparison
from compare.core.safe_files import write_whole
from compare.core.verdict import Status, deviation, heading
from compare.core.versions import versions

FORMAT = 1
KIND = "piercheck baseline"
DRIFT = 0.1  # percent
_CAPACITIES = ("analytic_kN", "fem_kN", "analytic_axial_kN", "fem_axial_kN")


@dataclass(frozen=True)
class Drift(Tabular):
    """One case against the baseline. `change` is "unchanged", "moved", "new", "missing" or "no answer"."""

    name: str
    status: Status
    change: str
    stored: dict[str, Any]
    now: dict[str, Any]
    changed_inputs: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def percent(self, key: str) -> float | None:
        return deviation(self.stored.get(key), self.now.get(key))

    def to_dict(self) -> dict[str, Any]:
        data = heading(self) | {"change": self.change, "changed_inputs": list(self.changed_inputs)}
        for side in ("analytic", "fem"):
            key = f"{side}_kN"
            data |= {
                key: self.now.get(key),
                f"stored_{key}": self.stored.get(key),
                f"{side}_drift_percent": self.percent(key),
            }
        return data


def _record(comparison: Comparison) -> dict[str, Any]:
    if not (comparison.analytic and comparison.fem and comparison.case):
        return {}
    record: dict[str, Any] = {"analytic_method": comparison.analytic.method}
    for side, solution in (("analytic", comparison.analytic), ("fem", comparison.fem)):
        # Seven digits are far below any useful drift, and keep the noise of rounding out of a diff.
        record[f"{side}_kN"] = float(f"{solution.capacity_kN:.7g}")
        if solution.axial_capacity is not None:
            record[f"{side}_axial_kN"] = float(f"{solution.axial_capacity / 1000:.7g}")
    member = replace(comparison.case, reference=None, random=())  # neither can move a capacity
    return record | {"inputs": dict(flatten(to_dict(member)))}


def _by_name(comparisons: Sequence[Comparison]) -> dict[str, Comparison]:
    twice = [name for name, count in Counter(c.name for c in comparisons).items() if count > 1]
    if twice:
        raise CaseError(
            f"{shown(twice[0])} is used by more than one case, and a baseline goes by names; rename one", "name"
        )
    return {comparison.name: comparison for comparison in comparisons}


def _is_whole(record: object) -> bool:
    if not isinstance(record, dict) or not isinstance(record.get("inputs"), dict):
        return False
    values = [record.get(key, 0) for key in _CAPACITIES]
    return set(_CAPACITIES[:2]) <= set(record) and all(isinstance(v, int | float) and math.isfinite(v) for v in values)


def read(path: Path) -> dict[str, Any]:
    """A baseline file, checked."""
    try:
        data = json.loads(decode(read_bytes(path, 500 * 2**20))[0])
    except CaseError as error:
        raise error.at(str(path)) from None
    except (ValueError, RecursionError) as error:
        raise CaseError(f"is not a baseline ({error}); write one with --write", source=str(path)) from None
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise CaseError("is not a baseline; give a file that --write made", source=str(path))
    if data.get("format") != FORMAT:
        raise CaseError(
            f"is {shown(data.get('format'))}, and this version reads {FORMAT}; upgrade piercheck", "format", str(path)
        )
    records = data.get("cases")
    for name, record in (
        records.items() if isinstance(records, dict) and isinstance(data.get("versions"), dict) else [("", None)]
    ):
        if not _is_whole(record):
            raise CaseError("is damaged; restore the file, or write it again", f"cases.{name}".rstrip("."), str(path))
    return data


def contents(comparisons: Sequence[Comparison]) -> dict[str, Any]:
    """The baseline of these results."""
    records = {name: _record(comparison) for name, comparison in sorted(_by_name(comparisons).items())}
    return {"kind": KIND, "format": FORMAT, "versions": versions(), "cases": records}


def write(comparisons: Sequence[Comparison], path: Path) -> None:
    """Store both capacities of each case. Every case must have them, and only a baseline is ever overwritten."""
    data = contents(comparisons)
    if lacking := [name for name, record in data["cases"].items() if not record]:
        raise CaseError(
            f"was not written, as {shown(lacking[0])} has no capacities; mend that case first", source=str(path)
        )
    if path.is_file() and path.stat().st_size and KIND.encode() not in read_bytes(path, 500 * 2**20):
        raise CaseError("exists and is not a baseline; choose another name", source=str(path))
    write_whole(path, json.dumps(data, indent=1, ensure_ascii=False) + "\n")


def check(comparisons: Sequence[Comparison], stored: dict[str, Any], drift: float = DRIFT) -> list[Drift]:
    """A result for each case, and then for each stored one that is missing."""
    current = _by_name(comparisons)
    results = [_drift(comparison, stored["cases"].get(name), drift) for name, comparison in current.items()]
    missing = ("This case is in the baseline, but was not given.",)
    return results + [
        Drift(name, "fail", "missing", old, {}, notes=missing)
        for name, old in stored["cases"].items()
        if name not in current
    ]


def _drift(comparison: Comparison, old: dict[str, Any] | None, drift: float) -> Drift:
    name, now = comparison.name, _record(comparison)
    if not now:
        return Drift(name, comparison.status, "no answer", old or {}, now, notes=comparison.notes)
    if old is None:
        return Drift(name, "fail", "new", {}, now, notes=("This case is new: the baseline does not have it.",))
    before, after = (record["inputs"] | {"analytic method": record.get("analytic_method")} for record in (old, now))
    changed = tuple(key for key in before | after if before.get(key) != after.get(key))
    notes = [f"Input changed: {key} was {shown(before.get(key))}, and is {shown(after.get(key))}." for key in changed]
    moved = [key for key in _CAPACITIES if abs(now.get(key, 0) - old.get(key, 0)) > drift / 100 * abs(old.get(key, 0))]
    notes += [f"{key} moved from {old.get(key, 0):g} to {now.get(key, 0):g}." for key in moved]
    notes += _idle_keys(comparison)
    return Drift(name, "fail" if moved else "pass", "moved" if moved else "unchanged", old, now, changed, tuple(notes))


def _idle_keys(comparison: Comparison) -> list[str]:
    """A baseline holds the capacities as stated alone, so the load to be carried plays no part in it."""
    case = comparison.case
    assert case
    scope = unused_keys.without_demand(case, unused_keys.of_capacity(case, "general"))
    notes = unused_keys.notes_of(case, scope)
    return [*of_kind(notes, "unused"), *(note for note in notes if key_of(note) == WEAK_AXIS)]


def version_changes(stored: dict[str, Any]) -> list[str]:
    old = stored["versions"]
    return [
        f"{name} was {old.get(name, 'unknown')}, and is {now}"
        for name, now in versions().items()
        if old.get(name) != now
    ]
