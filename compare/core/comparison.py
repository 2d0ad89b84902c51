"""The result of a case by one method, and by two."""

import math
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import cases
import fem
from cases import Case, Section, Solution, Unsolved
from cases.catalogue.entries import Entry
from cases.files.rows import Origin
from cases.tabular import Rows, Tabular
from cases.units import KN
from compare.core.at_load import AtLoad, of_the_governing_check
from compare.core.combination import Combination
from compare.core.reference import OutsideResult
from compare.core.solved_check import SolvedCheck, deviation_between
from compare.core.solving import TOLERANCE
from compare.core.verdict import Status, heading

REFERENCE_COLUMNS = ("reference_kN", "reference_deviation_percent")
NUMBER_COLUMNS = (
    "analytic_kN",
    "fem_kN",
    "deviation_percent",
    "utilisation",
    "capacity_to_use_kN",
    *REFERENCE_COLUMNS,
)  # of a table of results


@dataclass(frozen=True)
class Outcome(Tabular):
    """What a result by one method and by several have in common."""

    name: str
    status: Status
    case: Case | None = field(default=None, repr=False)  # None if the input was invalid
    utilisation: float | None = None
    notes: tuple[str, ...] = ()
    extra: dict[str, Any] = field(default_factory=dict, repr=False, hash=False)  # a table's own columns
    log: str | None = field(default=None, repr=False)
    _: KW_ONLY
    axial_utilisation: float | None = None  # under a lateral load: load.axial over the capacity without it
    out_of_plane: Solution | None = field(default=None, repr=False)  # free to move in x; None if that cannot govern
    settings: fem.Settings = field(default_factory=fem.Settings, repr=False, compare=False)
    origin: Origin | None = field(default=None, repr=False, compare=False)  # the table that the case came from
    checks: tuple[SolvedCheck, ...] = field(default=(), repr=False)  # the first is the member as stated
    governing: SolvedCheck | None = field(default=None, repr=False)  # the check by which it carries least
    capacity_to_use: float | None = field(default=None, repr=False)  # in N; None if only a nominal strength is known
    carries: bool | None = None  # None if that is not known, or was not checked
    unchecked: str = field(default="", repr=False)  # why a stated load took no part, with the way forward
    # Under a table of loads: the schedule's column, the combination that this is the result of, and for a column's
    # own result what is known of all its combinations.
    member: str | None = field(default=None, repr=False)
    combination: str | None = field(default=None, repr=False)
    combinations: tuple[Combination, ...] | None = field(default=None, repr=False)
    reference: OutsideResult | None = field(default=None, repr=False)  # from another program, or from a test

    @property
    def solutions(self) -> list[Solution]:
        """Those that were found, the analytic one first."""
        raise NotImplementedError

    @property
    def out_of_plane_kN(self) -> float | None:
        return self.out_of_plane.capacity_kN if self.out_of_plane else None

    @property
    def lowest(self) -> Solution | None:
        """The solution by which the member carries least. None unless every check has been solved."""
        if self.status in ("unsolved", "invalid"):
            return None
        check = self.governing or SolvedCheck("", tuple(filter(None, (*self.solutions, self.out_of_plane))))
        return check.lowest(bool(self.case and self.case.sections_only))

    @property
    def capacity_kN(self) -> float | None:
        """The lowest of all checks. That is `capacity_to_use_kN`, unless only a nominal strength is known."""
        return lowest.capacity_kN if (lowest := self.lowest) else None

    @property
    def capacity_to_use_kN(self) -> float | None:
        return None if self.capacity_to_use is None else self.capacity_to_use / KN

    @property
    def reference_kN(self) -> float | None:
        return self.reference.capacity / KN if self.reference else None

    @property
    def reference_deviation_percent(self) -> float | None:
        """(reference - analytic) / analytic, as stated. In a result by one method, it is from that method."""
        return self.reference.deviation_from(self._datum) if self.reference else None

    @property
    def _datum(self) -> Solution | None:
        return next(iter(self.solutions), None)

    @property
    def governing_check(self) -> str | None:
        return self.governing.name if self.governing else None

    @property
    def rigorous(self) -> SolvedCheck | None:
        """The lowest check of the whole member, which leaves out a code's formulas."""
        members = [check for check in self.checks if check.solutions and check.solutions[0].has_states]
        return min(members, key=lambda check: min(one.capacity for one in check.solutions), default=None)

    @property
    def usage(self) -> float | None:
        """The higher of the two utilisations, and infinite if the member falls before its load grows."""
        if (lowest := self.lowest) is None:
            return None
        if lowest.limit == "axial":
            return math.inf
        return max((one for one in (self.utilisation, self.axial_utilisation) if one is not None), default=None)

    @property
    def load_not_checked(self) -> bool:
        """Whether a load was stated, and holds as far as it was checked, but could not be checked in full."""
        stated = self.combinations is not None or (self.case and self.case.demand is not None)
        return bool(self.unchecked and self.carries is None and stated)

    @cached_property
    def fixity_depth_mm(self) -> float | None:
        """In soil: the depth below the scoured bed at which a clamp gives the capacity as stated, if there is one."""
        case, first = self.case, next(iter(self.solutions), None)
        if not (case and case.soil and first and first.has_states and first.capacity > 0):
            return None
        from analytic.general.fixity import fixity_depth  # brings SciPy, which would slow the start of every command

        try:
            return fixity_depth(case, first.capacity)
        except Unsolved:  # the capacity stands without it
            return None

    @cached_property
    def at_load(self) -> AtLoad | None:
        """The check that governs, under the stated loads. It takes one more solve by each side."""
        if self.case is None or self.governing is None or self.case.demand is None:
            return None
        return of_the_governing_check(self.case, self.checks, self.governing, self.rigorous, self.settings)

    @cached_property
    def published(self) -> Entry | None:
        """The bundled entry, if this very column is one of the papers'."""
        return published_entry(self.case) if self.case else None

    def to_row(self) -> dict[str, Any]:
        """The result as a row of a CSV file or a DataFrame."""
        raise NotImplementedError

    def _summary(self) -> dict[str, Any]:
        return self.to_row()

    def to_rows(self) -> Rows:
        """The one row of `to_row`."""
        return [self.to_row()]

    def _rows_shown(self) -> Rows:
        return [check.to_dict() for check in self.checks] if len(self.checks) > 1 else []

    def _verdict(self) -> dict[str, Any]:
        verdict = {
            "capacity_to_use_kN": self.capacity_to_use_kN,
            "carries": self.carries,
            "governing_check": self.governing_check,
        }
        if self.combinations is not None:
            return verdict | {"governing": self.combination}
        return verdict | ({} if self.member is None else {"member": self.member, "combination": self.combination})

    def _of_the_reference(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in REFERENCE_COLUMNS}

    def _with_own_cells(self, row: dict[str, Any]) -> dict[str, Any]:
        row |= self._verdict() | (self._of_the_reference() if self.reference else {})
        return row | {f"input_{key}" if key in row else key: value for key, value in self.extra.items()}

    def to_dict(self) -> dict[str, Any]:
        optional: dict[str, Any] = {"extra": self.extra or None, "log": self.log}
        optional["reference_name"] = (self.reference and self.reference.name) or None
        if self.combinations is not None:
            optional["combinations"] = [one.to_dict() for one in self.combinations]
        ratios = {"utilisation": self.utilisation, "axial_utilisation": self.axial_utilisation}
        return (
            heading(self)
            | ratios
            | {"out_of_plane_kN": self.out_of_plane_kN}
            | self._verdict()
            | self._of_the_reference()
            | {"checks": [check.to_dict() for check in self.checks]}
            | ({"fixity_depth_mm": self.fixity_depth_mm} if self.case and self.case.soil else {})
            | {"at_load": self.at_load.to_dict() if self.carries is not False and self.at_load else None}
            | {k: v for k, v in optional.items() if v is not None}
        )


@dataclass(frozen=True)
class Run(Outcome):
    """A case by one method alone."""

    method: str = ""
    solution: Solution | None = None

    @property
    def solutions(self) -> list[Solution]:
        return [self.solution] if self.solution else []

    def to_dict(self) -> dict[str, Any]:
        unanswered = {"method": self.method, "capacity_kN": None, "limit": None}
        return super().to_dict() | (self.solution.to_dict() if self.solution else unanswered)

    def to_row(self) -> dict[str, Any]:
        solution = self.solution
        row = {
            "name": self.name,
            "status": self.status,
            "method": self.method,
            "capacity_kN": solution and solution.capacity_kN,
            "out_of_plane_kN": self.out_of_plane_kN,
            "utilisation": self.utilisation,
            "axial_utilisation": self.axial_utilisation,
            "limit": solution and solution.limit,
            "notes": " ".join(self.notes),
        }
        return self._with_own_cells(row)


@dataclass(frozen=True)
class Comparison(Outcome):
    """A case by an analytic method and by finite elements. A side that found no answer is None."""

    analytic: Solution | None = None
    fem: Solution | None = None
    solid: Solution | None = None
    tolerance_percent: float = TOLERANCE

    @property
    def solutions(self) -> list[Solution]:
        return [solution for solution in (self.analytic, self.fem, self.solid) if solution]

    @property
    def _datum(self) -> Solution | None:
        return self.analytic

    def deviation_of(self, solution: Solution | None) -> float | None:
        return deviation_between(self.analytic, solution)

    @property
    def deviation_percent(self) -> float | None:
        """(fem - analytic) / analytic."""
        return self.deviation_of(self.fem)

    @property
    def passed(self) -> bool:
        return self.status == "pass"

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict() | {
            "deviation_percent": self.deviation_percent,
            "tolerance_percent": self.tolerance_percent,
        }
        data |= {"analytic": self.analytic and self.analytic.to_dict(), "fem": self.fem and self.fem.to_dict()}
        if self.solid:
            data |= {"solid": self.solid.to_dict(), "solid_deviation_percent": self.deviation_of(self.solid)}
        if entry := self.published:
            outside = {f"{program}_kN": value for program, value in entry.outside.items()}
            data["published"] = {
                "source": entry.citation,
                "printed": entry.printed,
                "misprints": entry.misprints,
                **outside,
            }
        return data | {"inputs": self.case and cases.to_dict(self.case)}

    def to_row(self) -> dict[str, Any]:
        """The result as a row of a CSV file or a DataFrame."""
        row = {
            "name": self.name,
            "status": self.status,
            "analytic_kN": self.analytic and self.analytic.capacity_kN,
            "fem_kN": self.fem and self.fem.capacity_kN,
            "deviation_percent": self.deviation_percent,
            "tolerance_percent": self.tolerance_percent,
            "utilisation": self.utilisation,
            "analytic_method": self.analytic and self.analytic.method,
            "analytic_limit": self.analytic and self.analytic.limit,
            "fem_limit": self.fem and self.fem.limit,
            **({"solid_kN": self.solid.capacity_kN} if self.solid else {}),
            "notes": " ".join(self.notes),
            **({} if self.axial_utilisation is None else {"axial_utilisation": self.axial_utilisation}),
            **({"out_of_plane_kN": self.out_of_plane_kN} if self.out_of_plane else {}),
        }
        return self._with_own_cells(row)


def published_entry(case: Case) -> Entry | None:
    """The bundled entry, if this very column is one of the papers'."""
    if case.name not in cases.names() or not (entry := cases.entry(case.name)).paper:
        return None
    return entry if cases.load(entry.data) == case else None


def paired(comparisons: Iterable[Comparison]) -> list[Comparison]:
    """Those that have a deviation."""
    return [comparison for comparison in comparisons if comparison.deviation_percent is not None]


def critical_section(case: Case, solution: Solution) -> Section:
    return case.section_at(solution.critical_height, solution.critical_below)
