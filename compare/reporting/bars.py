"""What is shown of the bars that `reinforce` found."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from compare.core.comparison import Outcome, Run
from compare.core.formatter import heading, number, quantity, text
from compare.reporting import answers, schedule, sheets
from compare.reporting.answers import CARRY, Answer
from compare.reporting.sheets import Sheet
from compare.reporting.tables import Table, of_columns
from compare.studies.reinforcement import Reinforcement

BARS = "Least bars"


def _carry(found: Reinforcement) -> Answer:
    if found.result:
        return answers.strength(found.result)
    if found.status == "overloaded":
        return Answer(CARRY, "No", found.notes[-1])
    if found.unchecked:
        return Answer(CARRY, "Not checked", found.unchecked)
    return Answer(CARRY, "Not known", "No bars could be checked.")


def sheet_of(found: Reinforcement) -> Sheet:
    """Of one column."""
    if not (found.layout and found.result and found.by_fem):
        carry = _carry(found)
        return Sheet(found.name, None, [carry], tuple(note for note in found.notes if carry.reason not in note), [])
    bars = f"{found.layout.label}: {quantity(found.layout.area, 'mm2', '.5g')}, or {found.steel_percent:.2f} % steel."
    if len(found.result.combinations or ()) > 1:
        bars += f" The combination {found.governing} governs."
    said = [answers.agreement(found.by_fem), answers.strength(found.result), Answer(BARS, "", bars)]
    rejected = [*found.refused[::-1], *filter(None, [found.next_lighter])]
    rows = [[one.layout.label, number(one.layout.area, ".5g", "mm2"), one.reason] for one in rejected]
    lighter = [Table("Lighter layouts", ["Bars", heading("Steel", "mm2"), "Why not"], rows, ("Bars", "Why not"))]
    whole = sheets.of_capacity(found.result)
    return replace(whole, answers=said, notes=found.notes, summary=lighter if rows else [], further=[])


def _bars(found: Reinforcement) -> str:
    if found.layout:
        return found.layout.label
    return "NONE DO" if found.status == "overloaded" else "unchecked" if found.unchecked else found.status


def _next_lighter(found: Reinforcement) -> str:
    rejected = found.next_lighter
    if rejected is None:
        return "-"
    why = "too weak" if rejected.too_weak else "a limit"
    return f"{rejected.layout.label}: {why if rejected.utilisation is None else f'{rejected.utilisation:.3f}'}"


def _utilised(result: Outcome | None) -> str:
    """The load whose utilisation is the higher."""
    if result is None or result.case is None:
        return ""
    return answers.utilised(result.case).replace(" and ", "+") if result.usage == result.utilisation else "N"


def table_of(found: Sequence[Reinforcement]) -> Table:
    """A line for each column of a schedule."""
    columns: dict[str, Callable[[Reinforcement], str]] = {
        "Column": lambda one: one.name,
        "Bars": _bars,
        "Steel, %": lambda one: number(one.steel_percent, ".2f"),
        "Util.": lambda one: number(one.utilisation, ".3f"),
        "Of": lambda one: _utilised(one.result),
        "Combination": lambda one: one.governing if one.governing and one.governing != one.name else "",
        "FE agrees": lambda one: answers.agreement(one.by_fem).short if one.by_fem else "-",
        "Next lighter": _next_lighter,
    }
    remark = "The next lighter layout is shown with its utilisation, or as breaking a limit."
    words = ("Column", "Bars", "Of", "Combination", "FE agrees", "Next lighter")
    return of_columns("", found, columns, words=words, remarks=(remark,))


def answers_for_all(found: Sequence[Reinforcement]) -> list[Answer]:
    valid = [one for one in found if one.status != "invalid"]
    agree = Counter(answers.agreement(one.by_fem).word for one in valid if one.by_fem)
    carry = Counter(_carry(one).word for one in valid)
    return schedule.answers_for_all(agree or Counter({"Not known": len(valid)}), carry, len(found) - len(valid))


def outcome_of(found: Reinforcement) -> Outcome:
    """With the new bars. A column without any has no answer."""
    if found.result:
        return replace(found.result, notes=found.notes)
    return Run(found.name, found.status, notes=found.notes, unchecked=found.unchecked, combinations=())


def for_the_report(found: Sequence[Reinforcement]) -> tuple[list[Answer], list[Table]]:
    """The answers and the tables that lead it."""
    if len(found) == 1:
        sheet = sheet_of(found[0])
        return sheet.answers, sheet.summary
    failing = tuple(f"{one.name}: {text(one.notes[-1])}" for one in found if one.status == "overloaded")
    table = table_of(found)
    return answers_for_all(found), [replace(table, title=BARS, remarks=(*table.remarks, *failing))]
