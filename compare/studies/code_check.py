"""Every method of a case's design code, beside the rigorous answer."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import cases
from cases import Case, CaseError
from cases.arrays import Array
from cases.design import Eurocode2
from cases.files.sources import Source
from cases.notes import key_of, kind_of, of_kind, remark, warning
from cases.results.code import CodeSolution
from compare.core import unused_keys
from compare.core.comparison import Comparison, Run
from compare.core.judging import compare_case, run_case
from compare.core.solving import METHODS, Options
from compare.core.verdict import Status, heading
from compare.studies.other_loads import capacities

LIMITS = (
    "This is no full code check. The formulas come from public secondary sources, and not from the printed codes. "
    "Detailing, shear, fire and national annexes are not checked."
)
UNCONFIRMED = {
    "ec2": "Where the code leaves a choice: the ratio of the end moments includes the imperfection, the least "
    "eccentricity is a floor on the design moment, and c is 8 for equal end moments.",
    "aci318": "Unconfirmed: that fy counts only up to 550 MPa in the greatest load. The limit of 1.4 and the least "
    "eccentricity were seen only in other programs.",
    "sp63": "Unconfirmed: that the smaller end moment is not used. No text of SP 63 itself was seen, and Rsc is "
    "taken as Rs.",
}


@dataclass(frozen=True)
class CodeCheck:
    """`runs` are by the code's methods. The `out_of_plane` of each is its check about the other axis."""

    name: str
    status: Status
    case: Case = field(repr=False)
    runs: dict[str, Run]
    rigorous: Comparison
    notes: tuple[str, ...]

    @property
    def allowed(self) -> dict[str, Run | Comparison]:
        """The results by which the code lets a load pass. Eurocode 2 has the rigorous one among them, as 5.8.6."""
        return {**self.runs, **({"general": self.rigorous} if isinstance(self.case.design, Eurocode2) else {})}

    def ratio(self, method: str) -> float | None:
        """The method's capacity over that of the general method, both in the plane."""
        own, general = self.runs[method].solution, self.rigorous.analytic
        return own.capacity / general.capacity if own and general and general.capacity else None

    def to_dict(self) -> dict[str, Any]:
        methods = {
            name: run.to_dict()
            | {"ratio": self.ratio(name), "other_axis": run.out_of_plane and run.out_of_plane.to_dict()}
            for name, run in self.runs.items()
        }
        general = self.rigorous.analytic
        head = {"code": self.case.design and self.case.design.name, "rigorous_kN": general and general.capacity_kN}
        return heading(self) | head | {"methods": methods, "rigorous": self.rigorous.to_dict()}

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
    if case.design is None:
        raise case.missing('add a [design] table with code = "ec2", "aci318" or "sp63"', "design.code")
    tried = {
        name: run_case(case, name, Options()) for name, method in METHODS.items() if method.code == case.design.name
    }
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
    scopes = [unused_keys.of_capacity(case, method, out_of_plane=True) for method in (*runs, "general")]
    # Its warning that the strength is nominal points here.
    notes = [
        note
        for one in (*runs.values(), check.rigorous)
        for note in one.notes
        if kind_of(note) != "unused" and not (kind_of(note) == "warning" and key_of(note) == "design.code")
    ]
    notes += of_kind(unused_keys.notes_of(case, *scopes), "unused")
    notes += [warning(f"{error.key}: {error.problem}.", error.key) for error in refusals]
    notes += [*_above_the_rigorous(check), *_skew_bending(check), remark(f"{LIMITS} {UNCONFIRMED[case.design.name]}")]
    overloaded = all(one.status == "overloaded" for one in check.allowed.values())
    status: Status = "unsolved" if check.rigorous.status == "unsolved" else "overloaded" if overloaded else "solved"
    return replace(check, status=status, notes=tuple(dict.fromkeys(notes)))


def _above_the_rigorous(check: CodeCheck) -> list[str]:
    lowest = check.rigorous.capacity_kN
    return [
        warning(f"{name} gives {run.capacity_kN:.1f} kN, which is above the rigorous answer of {lowest:.1f} kN.")
        for name, run in check.runs.items()
        if lowest is not None and run.capacity_kN and run.capacity_kN > 1.001 * lowest
    ]


def _skew_bending(check: CodeCheck) -> list[str]:
    """EN 1992-1-1, 5.8.9(3)."""
    other = next(iter(check.runs.values())).out_of_plane
    if not (isinstance(check.case.design, Eurocode2) and isinstance(other, CodeSolution)):
        return []
    if 0.5 <= other.values["slenderness"] / check.case.slenderness <= 2:
        return []
    text = (
        "one slenderness is more than twice the other, so 5.8.9 does not let the two axes be checked apart. Its rule "
        "for "
        "skew bending is not applied; the rigorous answer has both planes together."
    )
    return [warning(text)]
