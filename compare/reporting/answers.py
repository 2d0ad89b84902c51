"""The two questions, answered apart: do the methods agree, and does the column carry its load?"""

from typing import Any, Literal, NamedTuple

from cases import Case
from cases.results.code import CodeSolution
from cases.units import KN
from compare.core.comparison import Comparison, Outcome
from compare.core.formatter import force, percent
from compare.core.solving import METHODS
from compare.studies.cross_check import CrossCheck

AGREE, CARRY, USE = "Do the methods agree?", "Does it carry its load?", "Capacity to use"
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


def by_deviation(deviation: float | None, tolerance: float, what: str = "FE deviates by") -> Answer:
    if deviation is None:
        return Answer(AGREE, "Not known", "A method found no answer.")
    reason = f"{what} {percent(deviation)}; the tolerance is {tolerance:g} %."
    return Answer(AGREE, "Yes" if abs(deviation) <= tolerance else "No", reason)


def agreement(outcome: Outcome) -> Answer:
    if not isinstance(outcome, Comparison):
        return Answer(AGREE, "Not checked", "One method ran; `piercheck compare` runs two.")
    first, second = outcome.analytic, outcome.fem
    if first and second and not first.capacity:
        both = not second.capacity
        return Answer(
            AGREE,
            "Yes" if both else "No",
            f"{'Both find' if both else 'Only one finds'} that it falls before the load grows.",
        )
    solid = outcome.deviation_of(outcome.solid)
    if solid is not None and second and abs(solid) > abs(outcome.deviation_percent or 0):
        return by_deviation(solid, outcome.tolerance_percent, "The solid model deviates by")
    return by_deviation(outcome.deviation_percent, outcome.tolerance_percent)


def no_load(case: Case) -> Answer:
    return Answer(
        CARRY, "Not checked", f"No load is given in {'load.lateral.force' if case.lateral else 'load.axial'}."
    )


def strength(outcome: Outcome) -> Answer:
    case, capacity = outcome.case, outcome.capacity_kN
    if case is None or capacity is None:
        return Answer(CARRY, "Not known", "There is no capacity to check it against.")
    if not capacity:
        return Answer(CARRY, "No", f"It cannot stand under its {'axial load' if case.lateral else 'own weight'}.")
    if case.demand is None:
        return no_load(case)
    load = f"{'H = ' * bool(case.lateral)}{force(case.demand / KN)}"
    if outcome.utilisation is None:
        word: Word = "No" if outcome.status == "overloaded" else "Not checked"
        return Answer(
            CARRY, word, f"{load} is {'above' if word == 'No' else 'below'} the nominal strength, which is unfactored."
        )
    reason = f"Under {load} the utilisation is {outcome.utilisation:.3f}"
    reason += (
        "."
        if outcome.axial_utilisation is None
        else f"; that of the axial load alone is {outcome.axial_utilisation:.3f}."
    )
    if outcome.status == "fail":
        return Answer(CARRY, "Not known", f"{reason} But the methods disagree.")
    return Answer(CARRY, "No" if outcome.status == "overloaded" else "Yes", reason)


def capacity_to_use(outcome: Outcome) -> list[Answer]:
    """The lowest, with where it comes from."""
    if outcome.capacity_kN is None or outcome.case is None:
        return []
    lowest = min(filter(None, (*outcome.solutions, outcome.out_of_plane)), key=lambda one: one.capacity)
    label = METHODS[lowest.method].label
    how = f"by the {label if label.startswith('FE') else label.lower()}"
    if lowest is outcome.out_of_plane:
        how += ", about the other axis" if isinstance(lowest, CodeSolution) else ", free to move sideways"
    design = outcome.case.design
    question = "Nominal strength" if design and design.nominal and not isinstance(lowest, CodeSolution) else USE
    return [Answer(question, "", f"{'H = ' * bool(outcome.case.lateral)}{force(lowest.capacity_kN)}, {how}.")]


def of_capacity(outcome: Outcome) -> list[Answer]:
    return [agreement(outcome), strength(outcome), *capacity_to_use(outcome)]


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
