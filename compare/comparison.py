"""Solving a case by one method, or by two, and judging the deviation."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

import analytic
import cases
import fem
from cases import Case, CaseError, Solution, Unsolved
from cases.display import html_table
from cases.files import Source
from cases.keys import choose
from cases.library import Entry
from cases.notes import Note, failure, of_kind, remark, warning
from cases.tables import Origin
from cases.units import KN
from compare import unused_keys
from compare.status import Status, deviation, heading, percentage

TOLERANCE = 10.0  # percent: what the main source paper accepts
NUMBER_COLUMNS = ("analytic_kN", "fem_kN", "deviation_percent", "utilisation")  # of a table of results
METHODS = (*analytic.METHODS, "fem", "solid")
SINE_WARNING = remark(
    "The sine method errs on the unsafe side, by up to about 6 %; `--method general` takes the true shape."
)
UNIT_WEIGHT = 25e-6  # N/mm³, of reinforced concrete
HEAVY = 0.05  # of the axial capacity: a weight that is worth a warning


@dataclass(frozen=True)
class Options:
    """How to compare. `analytic` of None leaves the method to the case."""

    tolerance: float = TOLERANCE
    analytic: str | None = None
    settings: fem.Settings = field(default_factory=fem.Settings)
    solid: bool = False
    log: bool = False  # keep what OpenSees printed
    unpushed: bool = True  # under a lateral load, solve once more without it, for the axial utilisation

    def __post_init__(self) -> None:
        object.__setattr__(self, "tolerance", percentage(self.tolerance, "tolerance"))
        if self.analytic is not None:
            object.__setattr__(self, "analytic", choose(self.analytic, analytic.METHODS, "analytic"))


@dataclass(frozen=True)
class Attempt:
    """What one method gave: a solution, or the reason why not."""

    solution: Solution | None = None
    failure: Status | None = None
    notes: tuple[str, ...] = ()
    log: str = ""


def attempt(
    case: Case, method: str, settings: fem.Settings, progress: Callable[[int, float], None] | None = None
) -> Attempt:
    try:
        if method == "fem":
            solution = fem.solve(case, settings)
        elif method == "solid":
            solution = fem.solve_solid(case, settings, progress)
        else:
            solution = analytic.solve(case, method)
    except Unsolved as error:
        return Attempt(None, "unsolved", (failure(error),), error.log)
    except CaseError as error:
        return Attempt(None, "invalid", (failure(error),))
    return Attempt(solution, None, solution.notes, solution.log)


def utilisation(case: Case, capacities: list[float]) -> float | None:
    """The stated load over the lowest capacity. None without a stated load, or with no capacity at all."""
    return case.demand / min(capacities) if case.demand is not None and capacities and min(capacities) > 0 else None


def verdict(case: Case, capacities: list[float], failures: list[Status], tolerance: float) -> Status:
    """From the capacities that were found, the analytic one first, and the failures of the other methods."""
    if failures:
        return "invalid" if "invalid" in failures else "unsolved"
    if min(capacities) <= 0 or (utilisation(case, capacities) or 0) > 1:
        return "overloaded"
    if len(capacities) == 1:
        return "solved"
    return "pass" if all(abs(deviation(capacities[0], other) or 0) <= tolerance for other in capacities[1:]) else "fail"


Solver = Callable[[Case, str, fem.Settings], Attempt]


def weight_warning(case: Case, axial_capacity: float | None) -> list[Note]:
    """If the column's own weight, which is left out, would matter."""
    weight = UNIT_WEIGHT * case.volume
    if not axial_capacity or weight <= HEAVY * axial_capacity:
        return []
    text = (
        f"the column's own weight is left out. At 25 kN/m3 it is {weight / KN:.0f} kN, or "
        f"{100 * weight / axial_capacity:.0f} % of the axial capacity."
    )
    return [warning(text, "column")]


def capacity_notes(case: Case, methods: Iterable[str], settings: fem.Settings) -> list[str]:
    """The case's own notes, and which of its keys none of the methods takes."""
    return unused_keys.notes_of(case, *(unused_keys.of_capacity(case, one, settings.materials) for one in methods))


def _axial_capacity(
    case: Case, solutions: list[Solution], options: Options, solver: Solver
) -> tuple[float | None, list[str]]:
    """The lowest that these methods give without any lateral load, and a note if one of them gives none."""
    if not case.lateral:
        return min((solution.capacity for solution in solutions), default=None), []
    found: list[float] = []
    notes: list[str] = []
    for solution in solutions:
        if solution.axial_capacity is not None:
            found.append(solution.axial_capacity)
        elif not options.unpushed:
            continue
        elif unpushed := solver(replace(case, lateral=None), solution.method, options.settings).solution:
            found.append(unpushed.capacity)
        else:
            notes.append(warning(f"the {solution.method} method found no capacity without the lateral load."))
    return min(found, default=None), notes


def _judge(case: Case, attempts: dict[str, Attempt], options: Options, solver: Solver) -> dict[str, Any]:
    """The fields that a result of one method and of several have in common."""
    solutions = [one.solution for one in attempts.values() if one.solution]
    capacities = [solution.capacity for solution in solutions]
    failures = [one.failure for one in attempts.values() if one.failure]
    axial_capacity, notes = _axial_capacity(case, solutions, options, solver)
    notes += weight_warning(case, axial_capacity)
    if any(solution.limit == "axial" for solution in solutions):
        text = (
            f"The column cannot stand under its axial load of {(case.axial or 0) / KN:g} kN, so it has no lateral "
            f"capacity. It could carry {(axial_capacity or 0) / KN:.1f} kN."
        )
        notes.append(remark(text, "load.axial"))
    notes = [
        *capacity_notes(case, attempts, options.settings),
        *(n for one in attempts.values() for n in one.notes),
        *notes,
    ]
    return {
        "name": case.name,
        "status": verdict(case, capacities, failures, options.tolerance),
        "case": case,
        "utilisation": utilisation(case, capacities),
        "axial_utilisation": (case.axial or 0.0) / axial_capacity if case.lateral and axial_capacity else None,
        "notes": tuple(dict.fromkeys(notes)),
        "log": "".join(one.log for one in attempts.values()) if options.log else None,
        "settings": options.settings,
    }


@dataclass(frozen=True)
class _Outcome:
    name: str
    status: Status
    case: Case | None = field(default=None, repr=False)  # None if the input was invalid
    utilisation: float | None = None
    notes: tuple[str, ...] = ()
    extra: dict[str, Any] = field(default_factory=dict, repr=False, hash=False)  # a table's own columns
    log: str | None = field(default=None, repr=False)
    _: KW_ONLY
    axial_utilisation: float | None = None  # under a lateral load: load.axial over the capacity without it
    settings: fem.Settings = field(default_factory=fem.Settings, repr=False, compare=False)
    origin: Origin | None = field(default=None, repr=False, compare=False)  # the table that the case came from

    def to_dict(self) -> dict[str, Any]:
        optional = {"extra": self.extra or None, "log": self.log}
        ratios = {"utilisation": self.utilisation, "axial_utilisation": self.axial_utilisation}
        return heading(self) | ratios | {k: v for k, v in optional.items() if v is not None}


@dataclass(frozen=True)
class Run(_Outcome):
    """A case by one method alone."""

    method: str = ""
    solution: Solution | None = None

    def to_dict(self) -> dict[str, Any]:
        unanswered = {"method": self.method, "capacity_kN": None, "limit": None}
        return super().to_dict() | (self.solution.to_dict() if self.solution else unanswered)


@dataclass(frozen=True)
class Comparison(_Outcome):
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

    @cached_property
    def published(self) -> Entry | None:
        """The bundled entry, if this very column is one of the papers'."""
        return published_entry(self.case) if self.case else None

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
        }
        return row | {f"input_{key}" if key in row else key: value for key, value in self.extra.items()}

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


def compare_case(case: Case, options: Options, solver: Solver = attempt) -> Comparison:
    """Each side gets the case and nothing else."""
    method = options.analytic or analytic.default_method(case)
    attempts: dict[str, Attempt] = {}
    for name in (method, "fem", "solid") if options.solid else (method, "fem"):
        if not any(one.failure == "invalid" for one in attempts.values()):
            attempts[name] = solver(case, name, options.settings)
    fields = _judge(case, attempts, options, solver)
    first, second, third = (attempts.get(name, Attempt()).solution for name in (method, "fem", "solid"))
    matched = options.settings.materials == "matched"
    if first and second and first.method == "sine" and matched and second.capacity < 0.98 * first.capacity:
        text = "The sine shape overrates this column: size it on the lower capacity, or use `--analytic general`."
        fields["notes"] += (remark(text),)
    return Comparison(**fields, analytic=first, fem=second, solid=third, tolerance_percent=options.tolerance)


def run_case(case: Case, method: str, options: Options, solver: Solver = attempt) -> Run:
    found = solver(case, method, options.settings)
    fields = _judge(case, {method: found}, options, solver)
    if method == "sine" and found.solution:
        fields["notes"] += (SINE_WARNING,)
    return Run(**fields, method=method, solution=found.solution)


def run(
    case: Source, tolerance: float = TOLERANCE, analytic: str | None = None, *, solid: bool = False, **settings: Any
) -> Comparison:
    """Solve a case twice. The tolerance is in percent, and the `settings` are those of `fem.solve`.

    Bad input raises `cases.CaseError`. A solver that finds no answer gives the status "unsolved".
    """
    comparison = compare_case(cases.load(case), Options(tolerance, analytic, fem.Settings(**settings), solid, log=True))
    for note in of_kind(comparison.notes, "invalid"):
        raise note.cause or CaseError(note)
    return comparison
