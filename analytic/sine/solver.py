"""The sine-curve method of Hajiyev et al. (doi:10.5510/OGP20250201073), for uniform pinned columns and cantilevers."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analytic.section.batching import batches
from analytic.section.response import Materials, Sections, state_of_each, states
from analytic.sine import path as sine_path
from analytic.sine.path import Columns
from cases import Case, Path, Problem, Profile, Solution, State, Unsolved
from cases.arrays import Array, Mask
from cases.body import Body
from cases.files.sources import Source
from cases.files.sources import load as load_case
from cases.imperfections import never_straight
from cases.notes import remark
from cases.weakest import weakest, with_its_side

NO_ROOT = "the sine method found no equilibrium at some strain; check that bars lie on the tension side"
_CLEARLY_OFF_AXIS = 1e-4  # of the depth: far above any vanishing imperfection
_VANISHING = 1e-7  # of the depth
_HEIGHTS = np.linspace(0, 1, 41)  # of a profile, as shares of the length


class _Check(NamedTuple):
    """A section that may govern: that of greatest deflection or, with no sway, one at an end."""

    eccentricity: float
    sway: float
    height: float


def require_fit(case: Case) -> None:
    """Raise unless the sine method covers this case."""
    if unlike := case.unlike_a_plain_column():
        raise case.error(f"the sine method does not cover {unlike[1]}; use the general method", unlike[0])


def equivalent_eccentricities(base: float, top: float) -> list[float]:
    """Eurocode 2, eq. 5.32. Equal and opposite ends leave the side open, so both are given."""
    ends = [(base, top), (top, base)]
    return [math.copysign(max(abs(0.6 * a + 0.4 * b), 0.4 * abs(a)), a) for a, b in ends if abs(a) >= abs(b)]


def _checks(case: Case) -> list[_Check]:
    if case.suits_sine and not case.either_side and abs(case.eccentricity) > _CLEARLY_OFF_AXIS * case.section.depth:
        # Most points of a sweep are such, and making their `Problem`s would take a tenth of its time.
        return [_Check(case.eccentricity, *_span(case))]
    require_fit(case)
    return [check for problem in case.problems() for check in _checks_of(problem)]


def _span(member: Case | Problem) -> tuple[float, float]:
    """The largest deflection over the curvature there, and the height of that section."""
    return (member.effective_length / math.pi) ** 2, 0.0 if member.restraints.sways else member.length / 2


def _checks_of(problem: Problem) -> list[_Check]:
    length, (base, top) = problem.length, problem.planes[0].ends
    sway, height = _span(problem)
    if base == top:
        return [_Check(one.planes[0].eccentricity, sway, height) for one in never_straight([problem])]
    span = [_Check(eccentricity, sway, height) for eccentricity in equivalent_eccentricities(base, top)]
    # An end without eccentricity may govern too, if one face has more steel than the other.
    ends = [(offset or _VANISHING * problem.section.depth, end) for offset, end in ((top, length), (base, 0.0))]
    return span + [_Check(offset, 0.0, end) for offset, end in ends]


def _materials(body: Body) -> Materials:
    return body.section, body.concrete, body.steel


def _peaks(materials: Sequence[Materials], checks: Sequence[_Check]) -> tuple[Array, Array]:
    """The peak load of each check, and the strain there."""
    eccentricity, sway, _ = np.array(checks).T
    load, strain = np.empty((2, len(checks)))
    for places, sections in batches(materials):
        peak = sine_path.peaks(Columns(sections, eccentricity[places], sway[places]))
        load[places], strain[places] = peak.load, peak.strain
    return load, strain


def capacities(cases: Sequence[Case]) -> tuple[Array, Mask]:
    """The capacities of many columns in N, NaN where there is no answer, and whether crushing governs each."""
    if not cases:
        return np.zeros(0), np.zeros(0, bool)
    checks = [_checks(case) for case in cases]
    owner = np.repeat(np.arange(len(cases)), [len(some) for some in checks])
    load, strain = _peaks([_materials(cases[index]) for index in owner.tolist()], [c for some in checks for c in some])
    order = np.lexsort((np.nan_to_num(load, nan=-1.0), owner))
    governing = order[np.searchsorted(owner, np.arange(len(cases)))]
    return load[governing], strain[governing] >= np.array([case.concrete.ultimate_strain for case in cases])


def _governing(body: Body, checks: Sequence[_Check]) -> tuple[_Check, float]:
    load, strain = _peaks([_materials(body)] * len(checks), checks)
    if not (load > 0).all():
        raise Unsolved(NO_ROOT)
    return checks[int(load.argmin())], float(strain[load.argmin()])


def _states(body: Body, check: _Check, strains: Array) -> list[State]:
    column = Columns(Sections.of([_materials(body)]), np.array([check.eccentricity]), np.array([check.sway]))
    curvature = sine_path.points_at(column, strains).curvature
    if np.isnan(curvature).any():
        raise Unsolved(NO_ROOT)
    centre = strains - curvature * column.sections.face(curvature)
    return states(_materials(body), None, curvature * check.sway, centre, curvature)


def state_at(case: Source, strain: float) -> State:
    """One point of the sine method's path.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        strain: Of the more compressed face, from 0 to the ultimate strain.

    Returns:
        The load, the deflection and the critical section there, in N, mm and MPa.

    Raises:
        CaseError: The strain is off the path, or the sine method does not cover the case.
        Unsolved: There is no equilibrium at this strain.
    """
    case = load_case(case, capacity=False)
    case.require_capacity_inputs()
    ultimate = case.concrete.ultimate_strain
    if not 0 <= strain <= ultimate:
        raise case.error(
            f"{strain:g} is not on the path, which runs from 0 to the ultimate strain, {ultimate:g}", "strain"
        )
    checks = _checks(case)
    check = checks[0] if len(checks) == 1 else _governing(case, checks)[0]
    return _states(case, check, np.array([strain], float))[0] if strain else _unloaded(case)


def _unloaded(body: Body) -> State:
    return State(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, (0.0,) * len(body.section.bars))


def solve(case: Case) -> Solution:
    """The whole path, up to the ultimate strain, with its true peak."""
    require_fit(case)
    return with_its_side(case, *weakest(case.problems(), _solve))


def _solve(problem: Problem) -> Solution:
    check, peak_strain = _governing(problem, _checks_of(problem))
    ultimate = problem.concrete.ultimate_strain
    rising, falling = np.linspace(0, peak_strain, 51)[1:], np.geomspace(peak_strain, ultimate, 51)[1:]
    strains = np.concatenate([rising, falling]) if peak_strain < ultimate else rising
    path = [_unloaded(problem), *_states(problem, check, strains)]
    peak = max(path, key=lambda state: state.load)
    return _solution(problem, check, peak, Path.of(path), peak is path[-1])


def peaks_alone(cases: Sequence[Case]) -> list[Solution | None]:
    """Many columns that it covers, each with a path of its peak alone. None where `solve` has more to tell."""
    problems = {place: case.true_member() for place, case in enumerate(cases) if not (case.either_side or case.design)}
    checks = {place: _checks_of(problem) for place, problem in problems.items()}
    jobs = [(place, check) for place, some in checks.items() for check in some]
    items, found = [_materials(cases[place]) for place, _ in jobs], defaultdict(list)
    for places, sections in batches(items) if jobs else ():
        eccentricity, sway, _ = np.array([jobs[place][1] for place in places]).T
        peak = sine_path.peaks(Columns(sections, eccentricity, sway))
        curvature = np.nan_to_num(peak.curvature)
        lot = state_of_each([items[place] for place in places], sections, curvature * sway, peak.strain, curvature)
        # The last digits depend on which columns are solved together, and a resumed sweep must give the same rows.
        loads = [float(f"{load:.11g}") for load in peak.load.tolist()]
        for place, state, load in zip(places.tolist(), lot, loads, strict=True):
            found[jobs[place][0]].append((load if load > 0 else 0.0, jobs[place][1], replace(state, load=load)))
    solutions: list[Solution | None] = [None] * len(cases)
    for place, peaks in found.items():
        load, check, state = min(peaks, key=lambda one: one[0])
        crushes = state.strain >= cases[place].concrete.ultimate_strain
        solutions[place] = _solution(problems[place], check, state, Path.of([state]), crushes) if load else None
    return solutions


def _solution(problem: Problem, check: _Check, peak: State, path: Path, crushes: bool) -> Solution:
    notes = []
    base, top = problem.planes[0].ends
    if base != top:
        equivalent = equivalent_eccentricities(base, top)[0]
        text = (
            f"The sine method takes the unequal ends as Eurocode 2's equivalent eccentricity, {equivalent:.4g} mm, and "
            f"checks the end sections too; the {'span' if check.sway else 'end section'} governs."
        )
        notes.append(remark(text, "load.base_eccentricity"))
    limit = "crushing" if crushes else "stability"
    settings = {"effective_length_mm": problem.effective_length, "eccentricity_mm": check.eccentricity}
    profile = _profile(problem, check, peak)
    return Solution("sine", limit, peak, path, profile, check.height, notes=tuple(notes), settings=settings)  # type: ignore[arg-type]


def _profile(problem: Problem, check: _Check, peak: State) -> Profile:
    height = problem.length * _HEIGHTS
    if not check.sway:
        offset = np.linspace(*problem.planes[0].ends, len(height))
        return Profile(height, 0 * height, peak.load * offset, peak.curvature * offset / check.eccentricity)
    wave = np.cos(np.pi * (height - check.height) / problem.effective_length)
    deflection = peak.deflection * (1 - wave if problem.restraints.sways else wave)
    return Profile(height, deflection, peak.load * (check.eccentricity + peak.deflection * wave), peak.curvature * wave)
