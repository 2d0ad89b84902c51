"""Many columns: their order, and a line for each."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from cases import Case, Circle, Octagon
from cases.notes import of_kind
from cases.units import KN
from compare.checks.catalogue import AS_STATED
from compare.core.comparison import Comparison, Outcome
from compare.core.formatter import force_number, heading, number, significant
from compare.core.safe_files import one_line
from compare.core.verdict import NoAnswer
from compare.reporting import answers
from compare.reporting.answers import AGREE, CARRY, Answer, Word
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table, of_columns

MAX_LISTED = 400
MAX_OWN_COLUMNS = 3  # more of a table's own columns share one
_LEGEND = "The overloaded come first, then by utilisation (Util.). Dev. is that of FE from the analytic method."
_URGENCY = {"overloaded": 0, "unsolved": 1}


def ranked(results: Sequence[Outcome]) -> list[Outcome]:
    """The overloaded first, then those without an answer, then by utilisation. Invalid rows are left out."""

    def place(result: Outcome) -> tuple[int, float, float]:
        deviation = result.deviation_percent if isinstance(result, Comparison) else None
        return _URGENCY.get(result.status, 2), -(result.usage or 0.0), -abs(deviation or 0.0)

    return sorted((result for result in results if result.status != "invalid"), key=place)


def _for_all(question: str, words: Counter[Word], phrases: dict[Word, str]) -> Answer:
    worst: Word = next((word for word in phrases if words[word]), "Not known")
    return Answer(
        question, worst, "; ".join(f"{words[word]:,} {phrase}" for word, phrase in phrases.items() if words[word]) + "."
    )


def answers_for_all(agree: Counter[Word], carry: Counter[Word], invalid: int) -> list[Answer]:
    """From the count of each answer. The worst one stands for all."""
    agreeing: dict[Word, str] = {
        "No": "outside the tolerance",
        "Not known": "without an answer",
        "Not checked": "by one method alone",
        "Yes": "within the tolerance",
    }
    carrying: dict[Word, str] = {
        "No": "overloaded",
        "Not known": "not known",
        "Not checked": "not checked, or without a load",
        "Yes": "carrying the load",
    }
    if invalid and carry["Yes"] == carry.total():  # a row that could not be read may be the one that fails
        carrying = {"Not known": "that could not be read", "Yes": carrying["Yes"]}
        carry = carry + Counter({"Not known": invalid})
    found = [_for_all(AGREE, agree, agreeing), _for_all(CARRY, carry, carrying)] if agree else []
    return found + [
        Answer(
            "Invalid rows",
            "",
            f"{invalid:,} could not be read, and got no answer.",
        )
    ] * bool(invalid)


def overall(results: Sequence[Outcome]) -> list[Answer]:
    valid = [result for result in results if result.status != "invalid"]
    agree, carry = (
        Counter(answer(result).word for result in valid) for answer in (answers.agreement, answers.strength)
    )
    return answers_for_all(agree, carry, len(results) - len(valid))


def size_of(case: Case) -> str:
    shape = case.section.shape
    depth = significant(shape.depth, "mm")
    size = f"Ø{depth}" if isinstance(shape, Circle | Octagon) else f"{significant(shape.width, 'mm')} x {depth}"
    return f"{shape.name} {size}{'' if case.uniform else ' at the base'}"


def _of_case(show: Callable[[Case], str]) -> Callable[[Outcome], str]:
    return lambda result: show(result.case) if result.case else "-"


def _deviation(result: Outcome) -> str:
    return number(result.deviation_percent if isinstance(result, Comparison) else None, "+.2f")


def verdicts() -> dict[str, Callable[[Outcome], str]]:
    return {
        heading("Capacity to use", "kN"): lambda r: (
            "H " * bool(r.case and r.case.lateral) + force_number(r.capacity_to_use_kN)
        ),
        "Util.": lambda r: number(r.utilisation, ".3f"),
        "Axial util.": lambda r: number(r.axial_utilisation, ".3f"),
        "Carries": lambda r: answers.strength(r).short,
        "Dev., %": _deviation,
        "Agrees": lambda r: answers.agreement(r).short if isinstance(r, Comparison) else "-",
        "Combination": lambda r: (r.combinations is not None and r.combination) or "",
        "Check": lambda r: "" if r.governing_check == AS_STATED else r.governing_check or "",
    }


def brief(results: Sequence[Outcome]) -> Table:
    """For the terminal."""
    return of_columns("", results, {"Case": lambda r: r.name} | verdicts(), remarks=(_LEGEND,))


def full(results: Sequence[Outcome]) -> Table:
    """With each column's size, length and loads, and the table's own cells."""
    shown = results[:MAX_LISTED]
    own = list(dict.fromkeys(header for result in shown for header in result.extra))
    inputs: dict[str, Callable[[Case], str]] = {
        heading("Section", "mm"): size_of,
        heading("L", "m"): lambda case: significant(case.real_length / 1000, "m"),
        "Support": lambda case: case.support,
        heading("N", "kN"): lambda case: significant(case.axial and case.axial / KN, "kN"),
        heading("e", "mm"): lambda case: significant(case.eccentricity, "mm", 3),
        heading("ex", "mm"): lambda case: significant(case.eccentricity_x, "mm", 3),
        heading("H", "kN"): lambda case: significant(case.demand / KN if case.lateral and case.demand else None, "kN"),
    }
    columns: dict[str, Callable[[Outcome], str]] = {"Case": lambda r: r.name}
    columns |= {title: _of_case(show) for title, show in inputs.items()} | verdicts()

    def cells(result: Outcome, headers: list[str]) -> str:
        filled = [(header, value) for header in headers if (value := result.extra.get(header)) not in (None, "")]
        return one_line("; ".join(f"{header}: " * (len(headers) > 1) + str(value) for header, value in filled), 300)

    # The space keeps a header of the user's own apart from ours.
    lots = (
        {f"{one_line(header, 40)} ": [header] for header in own} if len(own) <= MAX_OWN_COLUMNS else {"Own cells": own}
    )
    columns |= {title: partial(cells, headers=headers) for title, headers in lots.items()}
    words = ("Case", heading("Section", "mm"), "Support", "Carries", "Agrees", "Combination", "Check", *lots)
    remark = f"{_LEGEND} Up to {MAX_LISTED} are listed; results.xlsx has all."
    return of_columns("", shown, columns, words=words, remarks=(remark,))


def invalid_rows(results: Sequence[Outcome], count: int = 0) -> list[Table]:
    rows = [[r.name, " ".join(of_kind(r.notes, "invalid"))] for r in results if r.status == "invalid"]
    count = count or len(rows)
    more = (f"These are the first {MAX_LISTED} of {count:,}.",) * (count > MAX_LISTED)
    return [Table("Invalid rows", ["Case", "Why"], rows[:MAX_LISTED], ("Case", "Why"), more)] * bool(rows)


def overview_of(sheets: Sequence[Sheet], unanswered: Sequence[NoAnswer]) -> tuple[list[Answer], list[Table]]:
    """The same for a command whose answers are no capacities."""
    agree, carry = (Counter(sheet.answers[place].word for sheet in sheets) for place in (0, 1))
    unsolved: Counter[Word] = Counter({"Not known": sum(one.status == "unsolved" for one in unanswered)})
    rows = [
        [sheet.name, sheet.answers[0].short, sheet.answers[1].short, " ".join(one.reason for one in sheet.answers[1:])]
        for sheet in sheets[:MAX_LISTED]
    ]
    rows += [[one.name, "unknown", "unknown", " ".join(one.notes)] for one in unanswered[:MAX_LISTED]]
    header = ["Case", "Agrees", "Carries", "Why"]
    table = Table("", header, rows, tuple(header), (f"Up to {MAX_LISTED} are listed; results.json has all.",))
    return answers_for_all(agree + unsolved, carry + unsolved, len(unanswered) - unsolved.total()), [table]
