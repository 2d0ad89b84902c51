"""The two questions, answered apart: do the methods agree, and does the column carry its load?"""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from cases import Case, Solution
from cases.units import KN
from compare.core.comparison import Comparison, Outcome
from compare.core.formatter import force, percent
from compare.core.solving import METHODS
from compare.studies.cross_check import CrossCheck

AGREE, CARRY, USE = "Do the methods agree?", "Does it carry its load?", "Capacity to use"
REFERENCE = "Reference"
Word = Literal["Yes", "No", "Not checked", "Not known", ""]


class Answer(NamedTuple):
    question: str
    word: Word
    reason: str

    @property
    def tone(self) -> str:
        return {"Yes": "good", "No": "bad", "Not known": "bad"}.get(self.word, "open")

    @property
    def short(self) -> str:
        """For a cell of a table."""
        return {"Yes": "yes", "No": "NO", "Not known": "unknown"}.get(self.word, "unchecked")


def in_reading_order(found: Iterable[Answer]) -> list[Answer]:
    """Whether it carries its load comes first, and whether the methods agree with each other and a reference last."""
    return sorted(found, key=lambda answer: {CARRY: 0, AGREE: 2, REFERENCE: 3}.get(answer.question, 1))


def by_deviation(deviation: float | None, tolerance: float, what: str = "FE deviates by") -> Answer:
    if deviation is None:
        return Answer(AGREE, "Not known", "A method found no answer.")
    reason = f"{what} {percent(deviation)}; the tolerance is {tolerance:g} %."
    return Answer(AGREE, "Yes" if abs(deviation) <= tolerance else "No", reason)


def agreement(outcome: Outcome) -> Answer:
    if not isinstance(outcome, Comparison):
        return Answer(AGREE, "Not checked", "One method ran; `piercheck compare` runs two.")
    first, second = outcome.analytic, outcome.fem
    if first and second and first.limit == "axial":
        both = second.limit == "axial"
        return Answer(
            AGREE,
            "Yes" if both else "No",
            f"{'Both find' if both else 'Only one finds'} that it falls before the load grows.",
        )
    if first and not second and outcome.status not in ("unsolved", "invalid"):
        return Answer(AGREE, "Not checked", "The resistance is a code's formula, which FE cannot solve.")
    if outcome.deviation_percent is None:
        return by_deviation(None, outcome.tolerance_percent)
    found = [(outcome.deviation_percent, "FE deviates by")]
    if (solid := outcome.deviation_of(outcome.solid)) is not None:
        found.append((solid, "The solid model deviates by"))
    found += [
        (one, f"In the check '{check.name}', FE deviates by")
        for check in outcome.checks[1:]
        for one in check.deviations_percent
    ]
    largest, what = max(found, key=lambda pair: abs(pair[0]))
    return by_deviation(largest, outcome.tolerance_percent, what)


def no_load(case: Case) -> Answer:
    key = "load.lateral.force" if case.lateral else "load.axial"
    return Answer(CARRY, "Not checked", f"No load is given in {key}; give it there.")


def load_in_words(case: Case) -> str:
    assert case.demand is not None
    if case.sections_only:
        return f"a tension of {force(-case.demand / KN)}" if case.demand else "its moments alone"
    return f"{'H = ' if case.lateral else ''}{force(case.demand / KN)}"


def utilised(case: Case) -> str:
    """The load that a utilisation is of."""
    return "H" if case.lateral else "N and M" if case.sections_only else "N"


def utilised_load(case: Case) -> str:
    return {"H": "the lateral load H", "N": "the axial load N"}.get(utilised(case), "N and the moments together")


def strength(outcome: Outcome) -> Answer:
    """The judge's verdict in words."""
    case, lowest = outcome.case, outcome.lowest
    if case is None or lowest is None:
        return Answer(CARRY, "Not known", "There is no capacity to check it against.")
    if lowest.limit == "axial":
        return Answer(CARRY, "No", f"It cannot stand under its {'axial load' if case.lateral else 'own weight'}.")
    if case.demand is None:
        return Answer(CARRY, "Not checked", outcome.unchecked) if outcome.load_not_checked else no_load(case)
    load = load_in_words(case)
    if outcome.utilisation is None:
        if outcome.carries is False:
            return Answer(CARRY, "No", f"{load} is above 0.9 of the nominal strength, or above what a section resists.")
        return Answer(
            CARRY,
            "Not checked",
            f"{load} is below the nominal strength, which is unfactored. {outcome.unchecked}".strip(),
        )
    reason = f"Under {load} the utilisation is {outcome.utilisation:.3f}, of {utilised_load(case)}"
    if outcome.axial_utilisation is not None:
        reason += f"; that of the axial load N alone is {outcome.axial_utilisation:.3f}"
    if outcome.status == "fail":
        return Answer(CARRY, "Not known", f"{reason}. But the methods disagree.")
    if outcome.load_not_checked:
        return Answer(CARRY, "Not checked", f"{outcome.unchecked} {reason}, in all that could be checked.")
    return Answer(CARRY, "No" if outcome.status == "overloaded" else "Yes", f"{reason}.")


def capacity_to_use(outcome: Outcome) -> list[Answer]:
    """The lowest, with where it comes from."""
    case, lowest, question = outcome.case, outcome.lowest, USE
    if case is None or lowest is None:
        return []
    check = outcome.governing_check
    if case.design and case.design.nominal and outcome.capacity_to_use is None:
        question, nominal = "Nominal strength", outcome.rigorous
        assert nominal
        check, lowest = nominal.name, nominal.lowest(False) or lowest
    elif outcome.unchecked:
        question = "Capacity at the most"
    how = f"by {method_in_words(lowest)}"
    if len(outcome.checks) > 1:
        how += f". Check that governs: {check}"
    return [Answer(question, "", f"{capacity_in_words(case, lowest)}, {how}.")]


def method_in_words(solution: Solution) -> str:
    label = METHODS[solution.method].label
    return f"the {label if label.startswith('FE') else label.lower()}"


def beside_the_reference(outcome: Outcome) -> list[Answer]:
    """How far a result from elsewhere lies from each method's."""
    case, reference = outcome.case, outcome.reference
    if case is None or reference is None:
        return []
    size = f"{'H = ' if case.lateral else ''}{force(outcome.reference_kN)}"
    said = f"{size} ({reference.name})" if reference.name else size
    deviations = [
        f"{percent(found)} from {method_in_words(one)}"
        for one in outcome.solutions
        if (found := reference.deviation_from(one)) is not None
    ]
    if not deviations:
        return [Answer(REFERENCE, "", f"{said}. There is no capacity to compare it with.")]
    reason = f"{said} deviates by {' and '.join(deviations)}, as stated. It plays no part in the verdict."
    return [Answer(REFERENCE, "", reason)]


def capacity_in_words(case: Case, solution: Solution) -> str:
    if case.sections_only and solution.utilisation:
        return f"{1 / solution.utilisation:.3f} times the loads, at N = {force(solution.capacity_kN)}"
    return f"{'H = ' if case.lateral else ''}{force(solution.capacity_kN)}"


def of_capacity(outcome: Outcome) -> list[Answer]:
    return [agreement(outcome), strength(outcome), *capacity_to_use(outcome), *beside_the_reference(outcome)]


def of_elastic_work(check: CrossCheck[Any]) -> list[Answer]:
    agree = by_deviation(check.deviation_percent, check.tolerance_percent, "FE deviates by up to")
    if check.status == "overloaded":
        both_fall = check.deviation_percent is None
        return [
            Answer(AGREE, "Yes", "Both find that it buckles.") if both_fall else agree,
            Answer(CARRY, "No", "It buckles."),
        ]
    if (ratio := max(check.stress_ratios.values(), default=0.0)) > 1:
        return [
            agree,
            Answer(
                CARRY,
                "Not checked",
                f"A stress is {ratio:.2f} times its strength; see `piercheck compare`.",
            ),
        ]
    return [agree, Answer(CARRY, "Not checked", "Elastic work does not check strength.")]
