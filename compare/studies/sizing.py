"""The smallest solid, hollow and combined piers for a case's length, supports and loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

import cases
import fem
from analytic.elastic_member import standing_bending
from cases import Case, CaseError, Circle, Ring, Row, Section, Segment, Unsolved, units
from cases.files.combinations import LoadedColumns, read_loaded_columns
from cases.files.reading import reading_of
from cases.files.sources import Source
from cases.notes import failure, key_of, of_kind, remark, warning
from cases.schema.assemble import WEAK_AXIS
from cases.sections.bars import check_fit
from cases.tabular import Rows, Tabular, plain_values
from compare.checks.outcomes import compare_case, run_case
from compare.checks.words import weight_warning
from compare.core import unused_keys
from compare.core.arguments import percentage, quantity
from compare.core.comparison import Outcome
from compare.core.solving import TOLERANCE, Options
from compare.core.verdict import Status, deviation, heading
from compare.studies.elastic_check import largest_stress

HOLE_RATIO = 0.7
KINDS = ("solid", "hollow", "combined")
SMALLEST, LARGEST = 50.0, 50_000.0  # diameters, in mm; a pier is also never wider than it is high


@dataclass(frozen=True)
class Pier:
    """One size. `analytic` and `fem` are its largest stress in MPa, or its utilisation."""

    case: Case = field(repr=False)
    hollow_length: float
    analytic: float
    fem: float | None = None
    combination: str | None = None  # that governs, of a table of loads; `case` has its load

    @property
    def diameter(self) -> float:
        return self.case.section.depth

    @property
    def volume_m3(self) -> float:
        return self.case.volume / 1e9


@dataclass(frozen=True)
class Sizing(Tabular):
    """A kind of pier for which no size works is None."""

    name: str
    status: Status
    measure: str  # "stress_MPa" or "utilisation"
    limit: float
    hole_ratio: float
    piers: dict[str, Pier | None]
    tolerance_percent: float
    notes: tuple[str, ...]
    case: Case | None = field(default=None, repr=False)  # as it was given

    def saving_percent(self, pier: Pier) -> float | None:
        """Of concrete, against the solid pier."""
        solid = self.piers["solid"]
        return 100 * (1 - pier.volume_m3 / solid.volume_m3) if solid else None

    def to_rows(self) -> Rows:
        """A row for each kind of pier that has a size."""
        data = self.to_dict()
        return [plain_values(data[kind]) | data[kind]["analytic"] for kind in KINDS if data[kind]]

    def to_dict(self) -> dict[str, Any]:
        sizes: dict[str, Any] = {
            kind: pier and {
                "kind": kind,
                "diameter_mm": pier.diameter,
                "inner_diameter_mm": self.hole_ratio * pier.diameter * (pier.hollow_length > 0),
                "hollow_length_mm": pier.hollow_length,
                "volume_m3": pier.volume_m3,
                "saving_percent": self.saving_percent(pier),
                "analytic": {self.measure: pier.analytic},
                "fem": None if pier.fem is None else {self.measure: pier.fem},
                "deviation_percent": deviation(pier.analytic, pier.fem),
                "inputs": cases.to_dict(pier.case),
            } | ({"governing": pier.combination} if pier.combination else {})
            for kind, pier in self.piers.items()
        }  # fmt: skip
        largest = max((size["deviation_percent"] or 0.0 for size in sizes.values() if size), key=abs, default=None)
        limits = {
            f"allowable_{self.measure}": self.limit,
            "hole_ratio": self.hole_ratio,
            "tolerance_percent": self.tolerance_percent,
        }
        return heading(self) | {"deviation_percent": largest} | limits | sizes


class _NotChecked(Exception):
    """No pier of this kind can get a "Yes", whatever its size."""


def _answered(result: Outcome) -> Outcome:
    for note in of_kind(result.notes, "invalid", "unsolved"):
        raise note.cause or Unsolved(note)
    if result.unchecked:
        raise _NotChecked(result.unchecked)
    return result


def _by_fem(pier: Case) -> float:
    """The utilisation by FE in the check that governs. A code's formula stands for itself."""
    result = _answered(compare_case(pier, Options(analytic="general")))
    if pier.lateral and (result.axial_utilisation or 0.0) > (result.utilisation or math.inf):
        return _by_fem(replace(pier, lateral=None))
    assert result.governing
    solution = result.governing.fem or result.governing.solutions[0]
    if solution.limit == "axial":
        return math.inf
    return solution.utilisation or 0.0 if pier.sections_only else (pier.demand or 0.0) / solution.capacity


class Sizer:
    """Sizes on the elastic stress or, if `nonlinear`, on every check, under both the axial and any lateral load."""

    def __init__(
        self, case: Case, limit: float, hole_ratio: float, nonlinear: bool = False, combinations: Sequence[Case] = ()
    ) -> None:
        self.case, self.limit, self.hole_ratio, self.nonlinear = case, limit, hole_ratio, nonlinear
        self.combinations = combinations  # the case under each row of a table of loads
        self._binding = [case]  # those that the search is made with; any other that then fails joins them
        self._guess = case.section.depth
        self.unchecked_if_stepped = ""  # the reason, once such a pier has been tried

    def _section(self, diameter: float, hollow: bool) -> Section:
        shape = Ring(diameter, self.hole_ratio * diameter) if hollow else Circle(diameter)
        if not self.nonlinear:
            return Section(shape)
        old = self.case.section
        scale = math.sqrt(shape.area / old.gross_area)  # of every bar, which keeps the steel ratio
        groups = []
        for group in old.groups:
            cover = old.depth / 2 - group.circle_radius(old.shape) - group.diameter / 2
            groups.append(replace(group, diameter=scale * group.diameter, radius=None, cover=cover, around=None))
        check_fit(groups, shape)
        return Section(shape, tuple(groups), old.net_area)

    def pier(self, diameter: float, hollow_length: float, loaded: Case | None = None) -> Case:
        """Solid below and hollow above, with one outer diameter. `loaded` is one of the combinations."""
        parts = ((self.case.length - hollow_length, False), (hollow_length, True))
        segments = tuple(Segment(length, self._section(diameter, hollow)) for length, hollow in parts if length > 0)
        pier = replace(loaded or self.case, segments=segments, notes=(), given=frozenset(), stated=None)
        if pier.uniform or not (offset := pier.imperfections[0]):
            return pier
        # A code's own imperfection is for a uniform member. A stepped one leans, or is bowed, by as much.
        return replace(pier, tilt=offset / pier.length) if pier.restraints.sways else replace(pier, bow=offset)

    def measure(self, pier: Case, by_fem: bool = False) -> float:
        if not self.nonlinear:
            if by_fem:
                return largest_stress(pier, fem.elastic(pier).second_order)
            return largest_stress(pier, standing_bending(pier))
        return _by_fem(pier) if by_fem else _answered(run_case(pier, "general", Options())).usage or 0.0

    def smallest(self, hollow_length: float) -> Pier | None:
        """None if no size works, or if such a pier cannot be checked in full."""
        stepped = 0 < hollow_length < self.case.length
        if stepped and self.unchecked_if_stepped:
            return None
        try:
            return self._under_all_loads(hollow_length)
        except _NotChecked as reason:
            if not stepped:
                raise self.case.error(f"cannot be sized for, as it is not checked. {reason}", "load") from None
            self.unchecked_if_stepped = str(reason)
            return None

    def _under_all_loads(self, hollow_length: float) -> Pier | None:
        while (diameter := self._least_diameter(hollow_length)) is not None:
            loads = self.combinations or [self.case]
            piers = [self.pier(diameter, hollow_length, loaded) for loaded in loads]
            measures = [self.measure(pier) for pier in piers]
            worst = int(np.argmax(measures))
            if measures[worst] <= self.limit or any(loads[worst] is one for one in self._binding):
                name = loads[worst].name if self.combinations else None
                return Pier(piers[worst], hollow_length, measures[worst], combination=name)
            self._binding.append(loads[worst])
        return None

    def _least_diameter(self, hollow_length: float) -> float | None:
        from scipy.optimize import brentq

        @cache
        def reserve(diameter: float) -> float:
            try:
                piers = [self.pier(diameter, hollow_length, loaded) for loaded in self._binding]
            except CaseError:  # the bars do not fit
                return -1.0
            return min(self.limit / max(*map(self.measure, piers), 1e-30) - 1, 10.0)

        largest = min(self.case.length, LARGEST)
        low = high = min(max(self._guess, SMALLEST), largest)
        factor = 1.04
        while reserve(low) >= 0 and low > SMALLEST:
            low, high, factor = max(low / factor, SMALLEST), low, min(factor**2, 1.5)
        while reserve(high) < 0:
            if high >= largest:
                return None
            low, high, factor = high, min(high * factor, largest), min(factor**2, 1.5)
        if reserve(low) < 0:
            close = 1e-4 if self.nonlinear else 1e-6
            root = float(brentq(reserve, low, high, rtol=close))
            high = next((size for size in (root, root * (1 + 3 * close)) if reserve(size) >= 0), high)
        self._guess = high
        return high

    def all_kinds(self) -> dict[str, Pier | None]:
        from scipy.optimize import minimize_scalar

        length = self.case.length
        found: dict[float, Pier | None] = {}

        def volume(hollow_length: float) -> float:
            pier = found[hollow_length] = found.get(hollow_length) or self.smallest(float(hollow_length))
            return pier.volume_m3 if pier else 1e12

        # The volume has a kink where the critical section changes, and can have two hollows, so scan first.
        lengths = np.linspace(0, length, 7 if self.nonlinear else 21).tolist()
        volumes = [volume(hollow_length) for hollow_length in lengths]
        best = int(np.argmin(volumes))
        if found[lengths[best]]:
            bounds = lengths[max(best - 1, 0)], lengths[min(best + 1, len(lengths) - 1)]
            minimize_scalar(volume, bounds=bounds, options={"xatol": length * (0.02 if self.nonlinear else 2e-4)})
        combined = min((pier for pier in found.values() if pier), key=lambda pier: pier.volume_m3, default=None)
        return dict(zip(KINDS, (found[0.0], found[lengths[-1]], combined), strict=True))


def _sizer(case: Source, allowable: float | str | None, hole_ratio: float, utilisation: float | None) -> Sizer:
    if (allowable is None) == (utilisation is None):
        raise CaseError("give either an allowable stress, like 5 MPa, or a utilisation, like 0.9", "allowable")
    case = cases.load(case, capacity=utilisation is not None)
    ratio = quantity(hole_ratio, units.RATIO, "hole-ratio")
    if not 0.05 <= ratio <= 0.98:
        raise CaseError(
            f"{ratio:g} is not possible; give the inner over the outer diameter, from 0.05 to 0.98", "hole-ratio"
        )
    stand_ins = ["effective_length_factor", "effective_length_factor_x"]
    for key in stand_ins if case.restraints.sways else [*stand_ins, "sway", "sway_x"]:
        if getattr(case, key):
            problem = "is for a uniform column, and a combined pier is not; give the real support instead"
            raise case.error(problem, f"column.{key}")
    if utilisation is None:
        case.require_one_plane("the elastic analysis")
    if not isinstance(case.section.sound_shape, Circle):
        raise case.error("sizing finds a diameter; start from a circle or a ring", "section.shape")
    case.require_no_strands_or_damage("`size`")
    if not (case.applied_lateral() or ((case.axial or case.in_tension) and not (case.lateral and utilisation))):
        raise case.error("is missing or zero, so there is nothing to size for; give the load", "load.axial")
    if utilisation is None:
        limit = quantity(allowable, units.STRESS, "allowable")
        if not 0 < limit <= 300:
            raise CaseError(f"{limit:g} MPa is outside the range from 0 to 300 MPa; check its unit", "allowable")
        case.require_modulus()
        return Sizer(case, limit, ratio)
    limit = quantity(utilisation, units.RATIO, "utilisation")
    if not 0 < limit <= 1:
        raise CaseError(f"{limit:g} is not above 0 and at most 1; give a ratio, like 0.9", "utilisation")
    if any(group.y is not None for group in case.section.groups):
        raise case.error("sizing keeps the cover of circles of bars; give radius or cover, not layers", "section.bars")
    return Sizer(case, limit, ratio, nonlinear=True)


def _of_all_rows(
    rows: Sequence[Row], allowable: float | str | None, hole_ratio: float, utilisation: float | None
) -> Sizer:
    if not rows:
        raise CaseError("has no rows for this column; give its loads", "--loads")
    sizers = [_sizer(row.case(utilisation is not None), allowable, hole_ratio, utilisation) for row in rows]
    first, loaded = sizers[0], [one.case for one in sizers]
    for case in loaded:
        if case.segments != first.case.segments:
            raise case.error("changes the column itself, so there is no one pier to size; keep to loads", "--loads")
    return Sizer(first.case, first.limit, first.hole_ratio, first.nonlinear, loaded)


def _scope(case: Case, nonlinear: bool) -> unused_keys.Scope:
    if not nonlinear:
        return unused_keys.of_elastic(case).without("section*")
    scope = unused_keys.of_capacity(case, "general", checked=True).without("section.top_diameter")
    return scope._replace(upper_sections=False)


def size(
    case: Source,
    allowable: float | str | None = None,
    hole_ratio: float = HOLE_RATIO,
    utilisation: float | None = None,
    tolerance: float | str = TOLERANCE,
    loads: Any = None,
    **reading: Any,
) -> Sizing:
    """The smallest solid, hollow and combined piers for a case's length, supports and loads.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`. Its section must be a circle
            or a ring.
        allowable: The limit of P/A + M/Z, in MPa or with its unit. Give this or `utilisation`.
        hole_ratio: The inner over the outer diameter, from 0.05 to 0.98.
        utilisation: The load over the capacity to use, above 0 and at most 1. It holds for the axial load and for H.
        tolerance: The largest deviation of the FE check that passes, in percent.
        loads: A table of load combinations or of forces, as a path or a DataFrame. Each pier then holds under all.
        reading: How that table is read: `map`, `ignore`, `sheet`, `encoding`, `layout` and `member`, as in `run_many`.

    Returns:
        The three piers, each None if no size works.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
        Unsolved: The general method found no peak for some size.
    """
    tolerance, how = percentage(tolerance, "tolerance"), reading_of(**reading)
    if loads is None:
        return _sized(_sizer(case, allowable, hole_ratio, utilisation), tolerance)
    return size_under(read_loaded_columns([case], loads, how), allowable, hole_ratio, utilisation, tolerance)


def size_under(
    loaded: LoadedColumns,
    allowable: float | str | None,
    hole_ratio: float,
    utilisation: float | None,
    tolerance: float | str,
) -> Sizing:
    """The same for one column under all its combinations."""
    if loaded.count > 1:
        raise CaseError("sizes one column, and this table has several; give one, or pick it with --member", "--loads")
    column = next(loaded.columns)
    sizer = _of_all_rows(column.combinations, allowable, hole_ratio, utilisation)
    sized = _sized(sizer, percentage(tolerance, "tolerance"))
    return replace(sized, name=column.name, notes=(*loaded.notes, *sized.notes))


def _sized(sizer: Sizer, tolerance: float) -> Sizing:
    loaded, status = sizer.combinations or [sizer.case], "pass"
    notes = [note for case in loaded for note in unused_keys.notes_of(case, _scope(case, sizer.nonlinear))]
    notes = [note for note in notes if not (sizer.nonlinear and key_of(note) == WEAK_AXIS)]
    if not sizer.case.uniform:
        notes.append(remark("The steps and tapers of the case are replaced; its section at the base is the pattern."))
    if not sizer.nonlinear and sizer.limit > (strength := sizer.case.concrete.strength):
        notes.append(warning(f"the allowable stress exceeds the concrete's strength, {strength:.4g} MPa."))
    piers = sizer.all_kinds()
    if sizer.unchecked_if_stepped:
        notes.append(
            warning(f"a pier that is partly hollow cannot be checked, so none is offered. {sizer.unchecked_if_stepped}")
        )
    elif (combined := piers["combined"]) and any(sizer.case.imperfections) and not combined.case.uniform:
        notes.append(remark("The combined pier is stepped, so it has the code's imperfection as a tilt or a bow."))
    for kind, pier in piers.items():
        if pier is None:
            notes.append(remark(f"No {kind} size works, up to a diameter of {min(sizer.case.length, LARGEST):g} mm."))
            continue
        notes += pier.case.lateral.notes(pier.case.exposed) if pier.case.lateral else []
        if pier.analytic < 0.99 * sizer.limit:
            text = f"The {kind} pier has strength to spare: a smaller one would buckle, or have no room for its bars."
            notes.append(remark(text))
        if kind == "solid" and sizer.nonlinear and not (pier.case.lateral or pier.case.in_tension):
            notes += weight_warning(pier.case, (pier.case.axial or 0.0) / pier.analytic)
        try:
            checked = sizer.measure(pier.case, by_fem=True)
        except Unsolved as error:
            status = "unsolved"
            notes.append(failure(error))
            continue
        piers[kind] = replace(pier, fem=checked if math.isfinite(checked) else None)
        if status == "pass" and abs(deviation(pier.analytic, checked) or 0) > tolerance:
            status = "fail"
    verdict: Any = status if any(piers.values()) else "overloaded"
    measure = "utilisation" if sizer.nonlinear else "stress_MPa"
    return Sizing(
        sizer.case.name,
        verdict,
        measure,
        sizer.limit,
        sizer.hole_ratio,
        piers,
        tolerance,
        tuple(dict.fromkeys(notes)),
        sizer.case,
    )
