"""What a solver returns. Fields are in N, mm and MPa; properties that end in a unit convert them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, Self

import numpy as np

from cases.arrays import Array
from cases.notes import warning
from cases.results.release import Release
from cases.tabular import Rows, Tabular, rows_of
from cases.units import KN, KNM

Limit = Literal["stability", "crushing", "axial", "soil", "rupture"]
_FARTHEST_AXIS = 1e7  # mm: beyond this the strain is uniform but for rounding, or for a vanishing imperfection


@dataclass(frozen=True)
class State(Tabular):
    """The critical section at one point of the path. Moments are about the centroid of the outline.

    Deflections, curvatures and moments are positive the way that a positive eccentricity bends the member.
    """

    load: float  # the axial load, or H if the load that grows is lateral
    deflection: float  # where the member has deflected most at its peak
    strain: float  # of the more compressed face
    curvature: float
    concrete_force: float
    steel_force: float
    concrete_moment: float
    steel_moment: float
    bar_stresses: tuple[float, ...]  # in the order of the case file
    # Only in two planes. The fields above are then of the plane of y, but `strain` is of the most compressed corner.
    deflection_x: float | None = None
    curvature_x: float | None = None
    moment_y: float | None = None
    # Only with strands, whose share is then in `steel_force` and `steel_moment`. A tension is negative, as in a bar.
    strand_stresses: tuple[float, ...] | None = None

    @property
    def load_kN(self) -> float:
        return self.load / KN

    @property
    def neutral_axis(self) -> float | None:
        """Depth below the more compressed face. None while the strain is uniform."""
        slope = math.hypot(self.curvature, self.curvature_x or 0.0)
        return self.strain / slope if slope * _FARTHEST_AXIS > abs(self.strain) else None

    @property
    def neutral_axis_angle(self) -> float:
        """In degrees, anticlockwise from +x, with the compression on its left."""
        return math.degrees(math.atan2(-(self.curvature_x or 0.0), self.curvature)) + 0.0

    def to_dict(self) -> dict[str, Any]:
        """The state under the keys of the JSON output."""
        sideways = (
            {}
            if self.deflection_x is None
            else {
                "deflection_x_mm": self.deflection_x,
                "neutral_axis_deg": self.neutral_axis_angle,
                "curvature_x_per_m": (self.curvature_x or 0.0) * 1000,
                "moment_y_kNm": (self.moment_y or 0.0) / KNM,
            }
        )
        strands = {} if self.strand_stresses is None else {"strand_stresses_MPa": list(self.strand_stresses)}
        return {
            "strain": self.strain,
            "neutral_axis_mm": self.neutral_axis,
            "deflection_mm": self.deflection,
            "concrete_kN": self.concrete_force / KN,
            "steel_kN": self.steel_force / KN,
            "concrete_kNm": self.concrete_moment / KNM,
            "steel_kNm": self.steel_moment / KNM,
            "curvature_per_m": self.curvature * 1000,
            "bar_stresses_MPa": list(self.bar_stresses),
            **strands,
        } | sideways


class ReadOnlyArrays:
    """A dataclass of arrays that is as frozen as its fields, and compares by value."""

    def __post_init__(self) -> None:
        for values in self._arrays().values():
            values.setflags(write=False)

    def _arrays(self) -> dict[str, Array]:
        return {name: values for name, values in vars(self).items() if values is not None}

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(np.array_equal(v, vars(other)[k]) for k, v in vars(self).items())

    def __hash__(self) -> int:
        return hash(tuple(values.tobytes() for values in self._arrays().values()))


@dataclass(frozen=True, eq=False)
class Path(Tabular, ReadOnlyArrays):
    """The states along the loading, as arrays with the fields of `State`. `path[i]` is one state."""

    load: Array
    deflection: Array
    strain: Array
    curvature: Array
    concrete_force: Array
    steel_force: Array
    concrete_moment: Array
    steel_moment: Array
    bar_stresses: Array  # a row for each state
    deflection_x: Array | None = None
    curvature_x: Array | None = None
    moment_y: Array | None = None
    strand_stresses: Array | None = None  # a row for each state

    @classmethod
    def of(cls, states: Sequence[State]) -> Self:
        names = [f.name for f in fields(cls) if not states or getattr(states[0], f.name) is not None]
        return cls(**{name: np.array([getattr(state, name) for state in states], float) for name in names})

    def __len__(self) -> int:
        return len(self.load)

    def __getitem__(self, index: int) -> State:
        values = {name: array[index].tolist() for name, array in self._arrays().items()}
        return State(**values | {name: tuple(row) for name, row in values.items() if name.endswith("_stresses")})

    def __iter__(self) -> Iterator[State]:
        return (self[index] for index in range(len(self)))

    @property
    def load_kN(self) -> Array:
        return self.load / KN

    @property
    def deflection_mm(self) -> Array:
        return self.deflection

    @property
    def neutral_axis(self) -> Array:
        """Depth below the more compressed face; NaN while the strain is uniform."""
        slope = np.hypot(self.curvature, 0.0 if self.curvature_x is None else self.curvature_x)
        return np.asarray(self.strain / np.where(slope * _FARTHEST_AXIS > np.abs(self.strain), slope, np.nan))

    def to_rows(self) -> Rows:
        """A row for each state."""
        return rows_of(self.columns())

    def columns(self) -> dict[str, Array]:
        """The path under headers that carry their unit, ready for a CSV file or a DataFrame."""
        strands = () if self.strand_stresses is None else self.strand_stresses.T
        return (
            {
                "load_kN": self.load_kN,
                "deflection_mm": self.deflection,
                "strain": self.strain,
                "curvature_per_m": self.curvature * 1000,
                "neutral_axis_mm": self.neutral_axis,
                "concrete_kN": self.concrete_force / KN,
                "steel_kN": self.steel_force / KN,
                "concrete_kNm": self.concrete_moment / KNM,
                "steel_kNm": self.steel_moment / KNM,
            }
            | _sideways(self)
            | {f"bar_{number}_MPa": stress for number, stress in enumerate(self.bar_stresses.T, 1)}
            | {f"strand_{number}_MPa": stress for number, stress in enumerate(strands, 1)}
        )


@dataclass(frozen=True, eq=False)
class Profile(Tabular, ReadOnlyArrays):
    """The member at its peak, from the base up. A height is listed twice where the section changes."""

    height: Array
    deflection: Array
    moment: Array
    curvature: Array
    deflection_x: Array | None = None
    curvature_x: Array | None = None
    moment_y: Array | None = None
    soil_reaction: Array | None = None  # of a pile in soil, in N/mm: positive where it resists a positive deflection

    def to_rows(self) -> Rows:
        """A row for each height."""
        return rows_of(self.to_dict())

    def to_dict(self) -> dict[str, list[float]]:
        of_the_soil = {} if self.soil_reaction is None else {"soil_reaction_kN_per_m": self.soil_reaction}
        return {
            "height_mm": self.height.tolist(),
            "deflection_mm": self.deflection.tolist(),
            "moment_kNm": (self.moment / KNM).tolist(),
            "curvature_per_m": (self.curvature * 1000).tolist(),
        } | {key: values.tolist() for key, values in (_sideways(self) | of_the_soil).items()}


def _sideways(arrays: Path | Profile) -> dict[str, Array]:
    if arrays.deflection_x is None or arrays.curvature_x is None or arrays.moment_y is None:
        return {}
    return {
        "deflection_x_mm": arrays.deflection_x,
        "curvature_x_per_m": arrays.curvature_x * 1000,
        "moment_y_kNm": arrays.moment_y / KNM,
    }


@dataclass(frozen=True)
class Solution(Tabular):
    """One method's answer for one case."""

    method: str
    limit: Limit
    peak: State
    path: Path = field(repr=False)
    profile: Profile = field(repr=False)
    critical_height: float  # above the base
    critical_below: bool = field(default=False, repr=False)  # at a joint, whether the lower segment is the critical one
    axial_capacity: float | None = None  # what the column could carry, where its limit is "axial"
    notes: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)  # how the solver was set up
    log: str = field(default="", repr=False, compare=False)
    # In tension the axial load may be 0, so the capacity cannot tell how much of the resistance the loads take.
    utilisation: float | None = field(default=None, repr=False, kw_only=True)
    release: Release | None = field(default=None, repr=False, kw_only=True)  # of a case as stated, if it has strands

    @property
    def has_states(self) -> bool:
        """False for a formula or a section alone, which give a load but no strains and no path."""
        return not math.isnan(self.peak.strain)

    @property
    def capacity(self) -> float:
        return self.peak.load

    @property
    def capacity_kN(self) -> float:
        return self.peak.load_kN

    def failing_axially(self) -> Self:
        """From the solution under axial load alone, that of a column which falls before any lateral load."""
        peak = replace(self.peak, load=0.0)
        return replace(self, limit="axial", peak=peak, path=Path.of([peak]), axial_capacity=self.capacity)

    def failing_under_its_weight(self, weight: float) -> Self:
        """From the solution under the member's weight alone, that of one which falls before any load is put on it."""
        text = f"the member falls under its own weight of {weight / KN:.0f} kN, so its capacity is 0."
        fallen = replace(self.failing_axially(), axial_capacity=0.0)
        return replace(fallen, notes=(*self.notes, warning(text, "concrete.unit_weight")))

    def to_rows(self) -> Rows:
        """A row for each state of the path. A formula has no path, and gives one row of its values."""
        return self.path.to_rows() if self.has_states else super().to_rows()

    def _rows_shown(self) -> Rows:
        return []

    def to_dict(self) -> dict[str, Any]:
        """The SOLUTION of the JSON output."""
        head = {"method": self.method, "capacity_kN": self.capacity_kN, "limit": self.limit}
        return head | self.peak.to_dict() | {
            "critical_height_mm": self.critical_height,
            "axial_capacity_kN": None if self.axial_capacity is None else self.axial_capacity / KN,
            "profile": self.profile.to_dict(),
            "settings": dict(self.settings),
        } | self._of_the_prestress()  # fmt: skip

    def _of_the_prestress(self) -> dict[str, Any]:
        return {"prestress": self.release.to_dict()} if self.release else {}
