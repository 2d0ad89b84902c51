"""The result of a case by one method, and by two."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import cases
import fem
from cases import Case, Section, Solution
from cases.catalogue.entries import Entry
from cases.files.rows import Origin
from cases.notebook import html_table
from compare.core.solving import TOLERANCE
from compare.core.verdict import Status, deviation, heading

NUMBER_COLUMNS = ("analytic_kN", "fem_kN", "deviation_percent", "utilisation")  # of a table of results


@dataclass(frozen=True)
class Outcome:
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

    @property
    def solutions(self) -> list[Solution]:
        """Those that were found, the analytic one first."""
        raise NotImplementedError

    @property
    def out_of_plane_kN(self) -> float | None:
        return self.out_of_plane.capacity_kN if self.out_of_plane else None

    @property
    def capacity_kN(self) -> float | None:
        """The one to use: the lowest, out of the plane too. None unless every method has answered."""
        found = [solution.capacity_kN for solution in (*self.solutions, self.out_of_plane) if solution]
        return min(found, default=None) if self.status not in ("unsolved", "invalid") else None

    @cached_property
    def published(self) -> Entry | None:
        """The bundled entry, if this very column is one of the papers'."""
        return published_entry(self.case) if self.case else None

    def to_row(self) -> dict[str, Any]:
        """The result as a row of a CSV file or a DataFrame."""
        raise NotImplementedError

    def _with_own_cells(self, row: dict[str, Any]) -> dict[str, Any]:
        return row | {f"input_{key}" if key in row else key: value for key, value in self.extra.items()}

    def to_dict(self) -> dict[str, Any]:
        optional = {"extra": self.extra or None, "log": self.log}
        ratios = {"utilisation": self.utilisation, "axial_utilisation": self.axial_utilisation}
        return (
            heading(self)
            | ratios
            | {"out_of_plane_kN": self.out_of_plane_kN}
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

    def deviation_of(self, solution: Solution | None) -> float | None:
        return deviation(self.analytic.capacity, solution.capacity) if self.analytic and solution else None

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

    def _repr_html_(self) -> str:
        return html_table(self.name, ["Quantity", "Value"], list(self.to_row().items())[1:])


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
