"""What `reinforce` gives for one column."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cases import Case, Row
from cases.notebook import html_table
from compare.core.comparison import Outcome
from compare.core.verdict import Status, heading
from compare.studies.bar_layouts import THINNEST, Layout

if TYPE_CHECKING:
    import pandas as pd


class Rejected(NamedTuple):
    """A layout that does not do."""

    layout: Layout
    reason: str
    too_weak: bool = False  # otherwise it breaks a limit
    utilisation: float | None = None
    governing: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return self.layout.to_dict() | {
            "utilisation": self.utilisation,
            "governing": self.governing,
            "reason": self.reason,
        }


@dataclass(frozen=True)
class Reinforcement:
    """The least bars for one column. `layout` is None if there are none, and the status and the notes tell why."""

    name: str
    status: Status
    notes: tuple[str, ...] = ()
    layout: Layout | None = None
    result: Outcome | None = field(default=None, repr=False)  # of the governing combination, by the chosen method
    by_fem: Outcome | None = field(default=None, repr=False)  # the same combination, by both rigorous sides
    next_lighter: Rejected | None = None  # of those within the limits; if no layout does, the heaviest
    refused: tuple[Rejected, ...] = field(default=(), repr=False)  # by a limit, between that one and the answer
    unchecked: str = field(default="", repr=False)  # why no layout could get a "Yes"
    base: Row | None = field(default=None, repr=False, compare=False)  # the column as it was given

    @property
    def count(self) -> int | None:
        return self.layout.number if self.layout else None

    @property
    def diameter_mm(self) -> float | None:
        return self.layout.diameter if self.layout else None

    @property
    def steel_mm2(self) -> float | None:
        return self.layout.area if self.layout else None

    @property
    def steel_percent(self) -> float | None:
        return 100 * self.case.section.steel_ratio if self.case else None

    @property
    def utilisation(self) -> float | None:
        """The highest of all combinations."""
        return self.result.usage if self.result else None

    @property
    def governing(self) -> str | None:
        """The name of the combination that governs."""
        return self.result.combination if self.result else None

    @property
    def case(self) -> Case | None:
        """With those bars, under the combination that governs."""
        return self.result.case if self.result else None

    @property
    def fem_kN(self) -> float | None:
        """The lowest capacity that FE found, under the combination that governs."""
        found = [check.fem_kN for check in self.by_fem.checks if check.fem_kN is not None] if self.by_fem else []
        return min(found, key=abs, default=None)

    @property
    def carries(self) -> bool | None:
        if self.status == "overloaded":
            return False
        return True if self.layout and self.status in ("pass", "solved") else None

    @property
    def load_not_checked(self) -> bool:
        return bool(self.unchecked)

    def to_row(self) -> dict[str, Any]:
        """The result as a row of a CSV file or a DataFrame."""
        return {
            "name": self.name,
            "status": self.status,
            **(self.layout.to_dict() if self.layout else dict.fromkeys(THINNEST.to_dict())),
            "steel_percent": self.steel_percent,
            "utilisation": self.utilisation,
            "governing": self.governing,
            "governing_check": self.result.governing_check if self.result else None,
            "capacity_to_use_kN": self.result.capacity_to_use_kN if self.result else None,
            "carries": self.carries,
            "fem_kN": self.fem_kN,
            "deviation_percent": getattr(self.by_fem, "deviation_percent", None),
            "notes": " ".join(self.notes),
        }

    def to_dict(self) -> dict[str, Any]:
        """The result under the keys of the JSON output."""
        return {
            **self.to_row(),
            **heading(self),
            "next_lighter": self.next_lighter.to_dict() if self.next_lighter else None,
            "refused": [one.to_dict() for one in self.refused],
            "combinations": [one.to_dict() for one in (self.result and self.result.combinations) or ()],
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row, as `reinforce_table` gives it."""
        return frame_of([self])

    def _repr_html_(self) -> str:
        return html_table(self.name, ["Quantity", "Value"], list(self.to_row().items())[1:])


def frame_of(results: Iterable[Reinforcement]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([result.to_row() for result in results])
