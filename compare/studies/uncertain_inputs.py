"""How far the inputs move the capacity to use: each one's effect, their scatter, and the reliability index."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import cases
from cases import Case, CaseError, Unsolved, units
from cases.beside import MODEL_ERROR
from cases.fields import Whole, dimension_of
from cases.files.sources import Source
from cases.notes import Note, key_of, kind_of, of_kind, remark, warning
from cases.schema import dotted_keys
from cases.units import KN
from compare.checks.outcomes import run_case
from compare.core import unused_keys
from compare.core.comparison import Run
from compare.core.solving import TOLERANCE, Options
from compare.core.verdict import Status
from compare.execution.executor import Workforce
from compare.studies.uncertainty_results import Swing, Uncertainty
from compare.studies.varied_case import METHOD, SIZES, Sampler, Values, VariedCase

SAMPLES = 512  # they give the mean within 0.1 % and the deviation within 1 %
STEP = 0.01  # of an input, for its elasticity
TINY_SCATTER = 0.005  # of a mean: no strength or load is known that well, so a share of the mean was probably meant
ONE_WAY = 3  # deviations: a normal load whose mean is this far above 0 hardly ever changes its sign
_FORCES = (units.FORCE, units.MOMENT, units.LINE_LOAD)
_STRENGTHS = {"concrete.strength": "concrete.class", "steel.strength": "steel.grade"}


def uncertainty(
    case: Source,
    samples: int | None = None,
    seed: int = 0,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_solve: Callable[[str], None] | None = None,
) -> Uncertainty:
    """Rank the inputs by their effect on the capacity to use. With `[[random]]`, find its scatter and an index too.

    Args:
        case: A bundled name, the path of a file, a dict in the file format, or a `Case`.
        samples: For the scatter. By default 512.
        seed: The same seed gives the same numbers, on any number of workers.
        jobs: Worker processes. By default one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        on_solve: Is told in words what each solve was for, as for a progress bar.

    Returns:
        The `elasticity` by key; with `[[random]]` the `scatter`; and with a random load the `reliability`. The status
        is "unsolved" if one of those could not be found, and the notes tell of every sample without a capacity.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
        Unsolved: The case itself has no capacity, or the cluster failed.
    """
    case, seed = cases.load(case), _whole(seed, Whole(0, 2**32), "seed")
    count = SAMPLES if samples is None else _whole(samples, Whole(4, 2**20), "samples")
    varied, means = VariedCase(case), {one.key: one.mean for one in case.random if one.key != MODEL_ERROR}
    centre = _at_the_means(case, varied, means)
    assert centre.case
    assert centre.capacity_kN
    wants_an_index = bool(centre.case.demand) and any(map(_is_a_load, means))
    notes = _on_the_inputs(case, centre, wants_an_index)
    with Workforce(jobs, scheduler) as workforce:
        sampler = Sampler(varied, workforce, on_solve or (lambda _: None))
        measures = _measures(varied, centre.case, means)
        swings = _swings(sampler, means, {key: (value, STEP * abs(value)) for key, value in measures.items() if value})
        ranked = sorted(swings, key=lambda one: -abs(one.slope(centre.capacity_kN or 0.0) or 0.0))
        notes += _on_the_swings(ranked, [key for key, value in measures.items() if not value])
        result = Uncertainty(case.name, "solved", case, centre.capacity_kN, centre.governing_check, tuple(ranked))
        if means:
            result = _with_random_inputs(replace(result, seed=seed), sampler, centre.case, count, wants_an_index)
    if samples is not None and not result.scatter:
        notes.append(Note("The number of samples plays no part, as no input of the member is random.", "unused"))
    result = replace(result, notes=tuple(dict.fromkeys([*result.notes, *notes])))
    return replace(result, status=_status(result, centre))


def _whole(value: object, check: Whole, key: str) -> int:
    try:
        return check(value)
    except CaseError as error:
        raise error.under(key) from None


def _is_a_load(key: str) -> bool:
    is_a_force = key.startswith("load.") and dimension_of(dotted_keys.check_for(key)) in _FORCES
    return is_a_force or key.startswith("load.lateral")


def _at_the_means(case: Case, varied: VariedCase, means: Values) -> Run:
    try:
        centre = varied.at(means)
    except CaseError as error:
        raise CaseError(f"{error.problem} (with each random input at its mean)", error.key, error.source) from None
    if centre.sections_only:
        centre.require_compression("without a lateral load, `uncertainty`")
    result = run_case(centre, METHOD, Options())
    for note in of_kind(result.notes, "invalid", "unsolved"):
        raise note.cause or Unsolved(note)
    if result.capacity_to_use is None:
        raise case.error(f"gives no capacity to use for this member. {result.unchecked}".strip(), "design.code")
    if not result.capacity_to_use:
        key = "load.axial" if centre.lateral else "concrete.unit_weight"
        raise case.error("brings the member down by itself, so there is no capacity to vary", key)
    return result


def _on_the_inputs(case: Case, centre: Run, wants_an_index: bool) -> list[str]:
    """Raises where the answer would mislead."""
    keys, assumed = {one.key for one in case.random}, centre.case
    assert assumed
    if case.design and (wants_an_index or keys & set(_STRENGTHS)):
        cure = "remove it, and give mean strengths and a concrete.law"
        raise case.error(f"would put its safety factors on strengths that are means here; {cure}", "design")
    for key, name in _STRENGTHS.items():
        if wants_an_index and name in assumed.given and key not in assumed.given:
            raise case.error(
                f"gives a design strength, and an index needs the mean; give {key}, or make it random", name
            )
    if wants_an_index and centre.unchecked:
        raise case.error(f"is not checked in full, so an index would be too high. {centre.unchecked}", "load")
    # Those of reading the file are on the case alone. A default that a mean has replaced is no longer worth a note.
    notes = [*centre.notes, *(note for note in case.notes if not key_of(note))]
    notes += unused_keys.notes_of(
        replace(case, notes=(), given=frozenset(key for key in case.given if key.startswith("reference."))),
        unused_keys.Scope(),
    )
    if fixed := [key for key in _STRENGTHS if keys and key not in keys and not case.design]:
        notes.append(remark(f"Taken as fixed: {', '.join(fixed)}. A true scatter needs means, not design values."))
    if wants_an_index and MODEL_ERROR not in keys:
        notes.append(warning(f"no {MODEL_ERROR} is given, so the index takes the calculation as exact.", "random"))
    if MODEL_ERROR in keys and not wants_an_index:
        notes.append(Note(f"{MODEL_ERROR} plays no part, as only a random load gives an index.", "unused"))
    if any(map(_is_a_load, keys - {MODEL_ERROR})) and not wants_an_index:
        notes.append(remark("There is no index, as the load that grows has no size; give load.lateral.force."))
    for one in case.random:
        if (one.key in _STRENGTHS or one.key == "load.axial") and one.deviation < TINY_SCATTER * abs(one.mean):
            text = f'the deviation of {one.key} is only {one.deviation:g}; a share of the mean is written like "15 %".'
            notes.append(warning(text, "random"))
    return notes


def _measures(varied: VariedCase, centre: Case, means: Values) -> dict[str, float]:
    """A random key without an index stands for all the entries of its list, so it is not among the stated ones."""
    scope = unused_keys.without_demand(centre, unused_keys.Scope())
    return varied.measures(centre) | {key: mean for key, mean in means.items() if scope.takes(key)}


def _swings(sampler: Sampler, means: Values, steps: Mapping[str, tuple[float, float]]) -> list[Swing]:
    """`steps` has the value and the step of each key."""
    sets = [_with(means, key, value + side * step) for key, (value, step) in steps.items() for side in (-1, 1)]
    found = [one.capacity_kN for one in sampler("Effect of each input", sets)]
    return [Swing(key, *steps[key], *found[2 * place : 2 * place + 2]) for place, key in enumerate(steps)]


def _with(means: Values, key: str, value: float) -> Values:
    """The key comes last, so that it replaces what a wider one has set."""
    return {
        **{other: mean for other, mean in means.items() if other != key},
        key: abs(value) if key in SIZES else value,
    }


def _on_the_swings(swings: list[Swing], zeros: list[str]) -> list[str]:
    notes: list[str] = []
    if lost := [one.key for one in swings if one.lowered_kN is None and one.raised_kN is None]:
        notes.append(
            warning(f"a change of 1 % either way gives no capacity, so no effect is known of: {', '.join(lost)}.")
        )
    if halved := [one.key for one in swings if (one.lowered_kN is None) != (one.raised_kN is None)]:
        notes.append(remark(f"Varied one way only, as the other way gives no capacity: {', '.join(halved)}."))
    of_zeros = f" Nor are inputs of 0, although they may matter much: {', '.join(zeros)}." if zeros else ""
    return [*notes, remark(f"Counts, lists and words are not ranked.{of_zeros}")]


def _with_random_inputs(result: Uncertainty, sampler: Sampler, centre: Case, count: int, index: bool) -> Uncertainty:
    from compare.studies.random_study import RandomStudy

    random, capacity = [one for one in result.case.random if one.key != MODEL_ERROR], result.capacity_kN
    means = {one.key: one.mean for one in random}
    study = RandomStudy(result.case, sampler, means, result.seed)
    swings = _swings(sampler, means, {one.key: (one.mean, one.deviation) for one in random})
    load = next((one for one in swings if _is_the_demand(one, centre)), None)
    of_the_member = sorted((one for one in swings if one is not load), key=lambda one: -one.reach(capacity))
    found: dict[str, Any] = {"random_swings": tuple(of_the_member)}
    if of_the_member:
        found["scatter"] = study.scatter(of_the_member, capacity, count)
    # A stated moment stays as it is, so there the size of the axial load sets the eccentricity.
    is_free = load is not None and None not in load and load.reach(capacity) <= 1e-9 * capacity
    if load and not is_free:
        study.notes.append(remark(f"The capacity depends on {load.key}, which the scatter keeps at its mean."))
    if index:
        # A load that may turn round meets another capacity, so it must be solved like any other input.
        one_way = [one.key for one in random if one.distribution != "normal" or one.mean > ONE_WAY * one.deviation]
        found["reliability"] = study.reliability(load.key if load and is_free and load.key in one_way else None)
    return replace(result, **found, notes=tuple(study.notes))


def _is_the_demand(swing: Swing, case: Case) -> bool:
    """Whether this input is the whole of the load that the capacity is compared with."""
    grows = swing.key.startswith("load.lateral") if case.lateral else swing.key == "load.axial"
    is_a_force = dimension_of(dotted_keys.check_for(swing.key)) is units.FORCE
    return grows and is_a_force and math.isclose(swing.value * KN, case.demand or 0.0)


def _status(result: Uncertainty, centre: Run) -> Status:
    if any(kind_of(note) == "unsolved" for note in result.notes):
        return "unsolved"
    if centre.carries is False:
        return "overloaded"
    if result.reliability is None:
        return "solved"
    return "pass" if abs(result.reliability.deviation_percent or 0.0) <= TOLERANCE else "fail"
