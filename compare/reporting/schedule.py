"""Many columns: their order, and a line for each."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from cases import Case, Circle, Octagon
from cases.notes import of_kind
from compare.checks.catalogue import AS_STATED
from compare.core.comparison import Comparison, Outcome
from compare.core.formatter import force_number, heading, number, significant
from compare.core.safe_files import one_line
from compare.core.verdict import NoAnswer
from compare.reporting import answers
from compare.reporting.answers import AGREE, CARRY, Answer, Word
from compare.reporting.loads import load_columns
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table, of_columns

MAX_LISTED = 400
MAX_OWN_COLUMNS = 3  # more of a table's own columns share one
Columns = dict[str, Callable[[Outcome], str]]
_WORDS = ("Case", "Of", "Carries", "Agrees", "Combination", "Check")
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
    shape = case.section.sound_shape
    depth = significant(shape.depth, "mm")
    size = f"Ø{depth}" if isinstance(shape, Circle | Octagon) else f"{significant(shape.width, 'mm')} x {depth}"
    return f"{shape.name} {size}{'' if case.sound.uniform else ' at the base'}{', damaged' if case.damage else ''}"


def _of_case(show: Callable[[Case], str]) -> Callable[[Outcome], str]:
    return lambda result: show(result.case) if result.case else "-"


def _deviation(result: Outcome) -> str:
    return number(result.deviation_percent if isinstance(result, Comparison) else None, "+.2f")


def _capacity(result: Outcome) -> str:
    """Where a load took no part, the true capacity may be less."""
    marks = ["H"] if result.case and result.case.lateral else []
    marks += ["<"] if result.unchecked else []
    return "-" if result.capacity_to_use is None else " ".join([*marks, force_number(result.capacity_to_use_kN)])


def verdicts() -> Columns:
    return {
        heading("Capacity to use", "kN"): _capacity,
        "Util.": lambda r: number(r.utilisation, ".3f"),
        "Of": lambda r: answers.utilised(r.case).replace(" and ", "+") if r.case and r.utilisation is not None else "",
        "N alone": lambda r: number(r.axial_utilisation, ".3f"),
        "Carries": lambda r: answers.strength(r).short,
        "Dev., %": _deviation,
        "Agrees": lambda r: answers.agreement(r).short if isinstance(r, Comparison) else "-",
        heading("Ref.", "kN"): lambda r: force_number(r.reference_kN),
        "Ref., %": lambda r: number(r.reference_deviation_percent, "+.2f"),
        "Combination": lambda r: (r.combinations is not None and r.combination) or "",
        "Check": lambda r: r.governing_check or "",
    }


def _verdicts_of(results: Sequence[Outcome]) -> tuple[Columns, str]:
    """Without the columns that say the same of every result, and with the legend that those left need."""
    columns = verdicts()
    loads = {columns["Of"](result) for result in results} - {""}
    legend = [f"Util. is the utilisation of {next(iter(loads))}." if len(loads) == 1 else "Util. is the utilisation."]
    if len(loads) <= 1:
        del columns["Of"]
    if any(result.axial_utilisation is not None for result in results):
        legend.append("N alone is that without the lateral load H.")
    if any(result.unchecked and result.capacity_to_use is not None for result in results):
        legend.append("< marks a capacity that leaves a load out.")
    if any(isinstance(result, Comparison) for result in results):
        legend.append("Dev. is FE's from the analytic method.")
    if any(result.reference for result in results):
        legend.append("Ref. is the reference, with its deviation from the capacity as stated.")
    if {columns["Agrees"](result) for result in results} == {"yes"}:
        del columns["Agrees"]
    if {result.governing_check for result in results} <= {AS_STATED, None}:
        del columns["Check"]
    return columns, " ".join(legend)


def _with_numbered_checks(results: Sequence[Outcome], columns: Columns, legend: str) -> tuple[Columns, str]:
    """Their names go below the table."""
    if "Check" not in columns:
        return columns, legend
    names = list(dict.fromkeys(filter(None, (result.governing_check for result in results))))
    numbers: Columns = {"Check": lambda r: f"({names.index(r.governing_check) + 1})" if r.governing_check else ""}
    return columns | numbers, f"{legend} Checks: {'; '.join(f'({n}) {name}' for n, name in enumerate(names, 1))}."


def brief(results: Sequence[Outcome], numbered: bool = False) -> Table:
    """For the terminal."""
    columns, legend = _with_numbered_checks(results, *_verdicts_of(results)) if numbered else _verdicts_of(results)
    return of_columns("", results, {"Case": lambda r: r.name} | columns, words=_WORDS, remarks=(legend,))


def _own_headers(results: Sequence[Outcome]) -> list[str]:
    """Of the table's own cells, without those that only repeat the column's name."""
    names = {name for result in results for name in (result.name, result.member)}
    cells = ((header, cell) for result in results for header, cell in result.extra.items())
    return list(dict.fromkeys(header for header, cell in cells if not (isinstance(cell, str) and cell in names)))


def full(results: Sequence[Outcome], of_one_column: bool = False) -> Table:
    """With each column's size and length, its loads as they were entered, and the table's own cells."""
    shown = results[:MAX_LISTED]
    own = _own_headers(shown)
    member: dict[str, Callable[[Case], str]] = {
        heading("Section", "mm"): size_of,
        heading("L", "m"): lambda case: significant(case.real_length / 1000, "m"),
        "Support": lambda case: case.support,
    }
    if of_one_column:
        member = {title: show for title, show in member.items() if len({show(r.case) for r in shown if r.case}) > 1}
    columns: Columns = {"Case": lambda r: (of_one_column and r.combination) or r.name}
    found, legend = _verdicts_of(shown)
    if of_one_column:
        del found["Combination"]
    else:
        found, legend = _with_numbered_checks(shown, found, legend)
    columns |= {title: _of_case(show) for title, show in (member | load_columns()).items()} | found

    def cells(result: Outcome, headers: list[str]) -> str:
        filled = [(header, value) for header in headers if (value := result.extra.get(header)) not in (None, "")]
        return one_line("; ".join(f"{header}: " * (len(headers) > 1) + str(value) for header, value in filled), 300)

    # The space keeps a header of the user's own apart from ours.
    lots = (
        {f"{one_line(header, 40)} ": [header] for header in own} if len(own) <= MAX_OWN_COLUMNS else {"Own cells": own}
    )
    columns |= {title: partial(cells, headers=headers) for title, headers in lots.items()}
    words = (*_WORDS, heading("Section", "mm"), "Support", *lots)
    remark = f"The worst come first. Loads are as entered; of two values, the first is at the top. {legend}"
    if len(results) >= MAX_LISTED:
        remark += f" Up to {MAX_LISTED} are listed; results.xlsx has all."
    return of_columns("Loads as entered" if of_one_column else "", shown, columns, words=words, remarks=(remark,))


def invalid_rows(results: Sequence[Outcome], count: int = 0) -> list[Table]:
    rows = [[r.name, " ".join(of_kind(r.notes, "invalid"))] for r in results if r.status == "invalid"]
    count = count or len(rows)
    more = (f"These are the first {MAX_LISTED} of {count:,}.",) * (count > MAX_LISTED)
    return [Table("Invalid rows", ["Case", "Why"], rows[:MAX_LISTED], ("Case", "Why"), more)] * bool(rows)


def _answer(sheet: Sheet, question: str) -> Answer:
    return next((one for one in sheet.answers if one.question == question), Answer(question, "Not checked", ""))


def overview_of(sheets: Sequence[Sheet], unanswered: Sequence[NoAnswer]) -> tuple[list[Answer], list[Table]]:
    """The same for a command whose answers are no capacities."""
    agree, carry = (Counter(_answer(sheet, question).word for sheet in sheets) for question in (AGREE, CARRY))
    unsolved: Counter[Word] = Counter({"Not known": sum(one.status == "unsolved" for one in unanswered)})
    rows = [
        [
            sheet.name,
            _answer(sheet, CARRY).short,
            _answer(sheet, AGREE).short,
            " ".join(one.reason for one in sheet.answers if one.question != AGREE),
        ]
        for sheet in sheets[:MAX_LISTED]
    ]
    rows += [[one.name, "unknown", "unknown", " ".join(one.notes)] for one in unanswered[:MAX_LISTED]]
    header = ["Case", "Carries", "Agrees", "Why"]
    table = Table("", header, rows, tuple(header), (f"Up to {MAX_LISTED} are listed; results.json has all.",))
    return answers_for_all(agree + unsolved, carry + unsolved, len(unanswered) - unsolved.total()), [table]
