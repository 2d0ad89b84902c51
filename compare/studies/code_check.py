"""Every method of a case's design code, beside the rigorous answer."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import cases
from cases import Case, CaseError
from cases.arrays import Array
from cases.files.combinations import LoadedColumn
from cases.files.sources import Source
from cases.notes import key_of, kind_of, of_kind, remark, warning
from cases.tabular import Rows, Tabular
from compare.checks.outcomes import compare_case, run_case
from compare.checks.words import NOMINAL
from compare.core import unused_keys
from compare.core.combination import Combination
from compare.core.comparison import Comparison, Outcome, Run
from compare.core.solving import METHODS, Options
from compare.core.verdict import Status, heading
from compare.execution.columns import for_the_column
from compare.execution.governing import ranking, record_of, search
from compare.studies.other_loads import capacities

LIMITS = (
    "This is no full code check. The formulas come from public secondary sources, and not from the printed codes. "
    "Detailing, shear, fire and national annexes are not checked."
)


@dataclass(frozen=True)
class CodeCheck(Tabular):
    """`runs` are by the code's methods. The `out_of_plane` of each is its check about the other axis."""

    name: str
    status: Status
    case: Case = field(repr=False)
    runs: dict[str, Run]
    rigorous: Comparison
    notes: tuple[str, ...]
    column: Outcome | None = field(default=None, repr=False)  # of a schedule: its verdict under all its combinations

    @property
    def allowed(self) -> dict[str, Run | Comparison]:
        """The results by which the code lets a load pass. Eurocode 2 has the rigorous one among them, as 5.8.6."""
        return {
            **self.runs,
            **({"general": self.rigorous} if self.case.design and self.case.design.has_a_general_method else {}),
        }

    @property
    def best(self) -> Run | Comparison:
        """The allowed result that favours the column most, of those in which every load took part."""
        return min(
            self.allowed.values(),
            key=lambda one: (one.lowest is None, not one.carries, one.usage or -(one.capacity_kN or 0.0)),
        )

    @property
    def carries(self) -> bool | None:
        """True if any method of the code passes the load, False if none does, and None if that is not known."""
        if self.column:
            return self.column.carries
        answers = {one.carries for one in self.allowed.values()}
        return True if True in answers else None if None in answers else False

    @property
    def load_not_checked(self) -> bool:
        results = [self.column] if self.column else self.allowed.values()
        return self.carries is None and any(one.load_not_checked for one in results)

    @property
    def combinations(self) -> tuple[Combination, ...] | None:
        return self.column.combinations if self.column else None

    def ratio(self, method: str) -> float | None:
        """The method's capacity over that of the general method, both in the plane."""
        own, general = self.runs[method].solution, self.rigorous.analytic
        if own and general and own.utilisation and general.utilisation:
            return general.utilisation / own.utilisation
        return own.capacity / general.capacity if own and general and general.capacity else None

    def to_rows(self) -> Rows:
        """A row for each of the code's methods, and one for the rigorous answer."""
        keys = "capacity_to_use_kN", "utilisation", "carries", "governing_check"
        return [
            {"method": name, "as_stated_kN": one.solutions[0].capacity_kN if one.solutions else None}
            | {key: getattr(one, key) for key in keys}
            for name, one in (*self.runs.items(), ("rigorous", self.rigorous))
        ]

    def to_dict(self) -> dict[str, Any]:
        methods = {
            name: run.to_dict()
            | {"ratio": self.ratio(name), "other_axis": run.out_of_plane and run.out_of_plane.to_dict()}
            for name, run in self.runs.items()
        }
        general = self.rigorous.analytic
        head = {"code": self.case.design and self.case.design.name, "rigorous_kN": general and general.capacity_kN}
        best = self.column or self.best
        verdict: dict[str, Any] = {
            "capacity_to_use_kN": best.capacity_to_use_kN,
            "utilisation": best.utilisation,
            "carries": self.carries,
        }
        if self.column:
            verdict |= {key: self.column.to_dict()[key] for key in ("governing", "combinations")}
        return heading(self) | head | verdict | {"methods": methods, "rigorous": self.rigorous.to_dict()}

    def against_length(self) -> tuple[Array, dict[str, Array]]:
        """Real lengths in mm, and each method's capacities in the plane at them, in N."""
        case = self.case
        longest = max(1.5, 120 / case.slenderness)
        shares = np.unique(np.append(np.linspace(longest / 20, longest, 39), 1.0))
        variants = [
            replace(case, segments=(replace(case.segments[0], length=share * case.length),), bow=share * case.bow)
            for share in shares.tolist()
        ]
        return shares * case.real_length, {name: capacities(variants, name, []) for name in (*self.runs, "general")}


def _own_methods(case: Case) -> list[str]:
    if case.design is None:
        raise case.missing('add a [design] table with code = "ec2", "aci318", "aci318-25" or "sp63"', "design.code")
    return [name for name, method in METHODS.items() if method.code == case.design.family]


def of_a_column(column: LoadedColumn) -> CodeCheck:
    """Of a schedule: the check of its governing combination, with each judged by the method that favours it most."""
    rows = list(column.combinations)
    first = next((row for row in rows if not row.error), column.base).case()
    methods = _own_methods(first) + (["general"] if first.design and first.design.has_a_general_method else [])
    found = search(rows, methods)
    checks = {place: codes(rows[place].case()) for place in found.finalists}
    combinations = list(found.combinations)
    for place, check in checks.items():
        combinations[place] = record_of(check.name, check.best)
    check = max(checks.values(), key=lambda one: ranking(one.best) or 0.0) if checks else codes(first)
    verdict = for_the_column(column.name, check.best, check.name if checks else None, combinations, found.notes)
    added = [note for note in verdict.notes if note not in check.best.notes]
    status = check.status if verdict.status == check.best.status else verdict.status
    return replace(check, name=column.name, status=status, notes=(*check.notes, *added), column=verdict)


def codes(case: Source) -> CodeCheck:
    """A column by every simplified method of its `[design]` code, step by step, and by the rigorous analysis.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.

    Returns:
        Each method's calculation and capacity. It is "overloaded" only if no method of the code passes the load.

    Raises:
        CaseError: The input is wrong, or none of the code's methods covers the column.
    """
    case = cases.load(case)
    methods = _own_methods(case)
    assert case.design
    tried = {name: run_case(case, name, Options()) for name in methods}
    runs = {name: run for name, run in tried.items() if run.solution}
    refusals = [
        note.cause
        for run in tried.values()
        for note in of_kind(run.notes, "invalid")
        if isinstance(note.cause, CaseError)
    ]
    if not runs:
        raise refusals[0]
    check = CodeCheck(case.name, "solved", case, runs, compare_case(case, Options()), ())
    scopes = [unused_keys.of_capacity(case, method, checked=True) for method in (*runs, "general")]
    # The warning that a load is not checked is untrue of the whole, if another method did check it.
    unchecked = {"load"} if check.carries is not None else set()
    notes = [
        note
        for one in (*runs.values(), check.rigorous)
        for note in one.notes
        if kind_of(note) != "unused" and note != NOMINAL and key_of(note) not in unchecked
    ]
    notes += of_kind(unused_keys.notes_of(case, *scopes), "unused")
    notes += [warning(f"{error.key}: {error.problem}.", error.key) for error in refusals]
    notes += [*_above_the_rigorous(check), remark(f"{LIMITS} {case.design.caveats}")]
    status: Status = "overloaded" if check.carries is False else "solved"
    if check.rigorous.status == "unsolved":
        status = "unsolved"
    return replace(check, status=status, notes=tuple(dict.fromkeys(notes)))


def _above_the_rigorous(check: CodeCheck) -> list[str]:
    rigorous = check.rigorous.rigorous
    if rigorous is None or check.rigorous.lowest is None:
        return []
    lowest = min(one.capacity_kN for one in rigorous.solutions)
    return [
        warning(f"{name} gives {run.capacity_kN:.1f} kN, which is above the rigorous answer of {lowest:.1f} kN.")
        for name, run in check.runs.items()
        if run.capacity_kN and run.capacity_kN > 1.001 * lowest
    ]
