"""Many results on one screen: the answers, the warnings, a line for each, and as many notes as still fit."""

from collections.abc import Sequence
from dataclasses import replace

from compare.cli.console import is_verbose, lines_of_answers, lines_of_note, lines_of_table
from compare.cli.layout import fits, wrapped
from compare.core.comparison import Outcome
from compare.core.safe_files import one_line
from compare.reporting import schedule
from compare.reporting.answers import Answer
from compare.reporting.notes import OTHER, URGENT, Noted, may_wait, told_once
from compare.reporting.tables import Table

SCREEN = 47  # lines, which leaves room within 50 for what goes to stderr
_ROWS_OF_A_SCREEN = 20  # a longer table scrolls anyway, and its notes get the same room


def compact(results: Sequence[Outcome], title: str = "") -> Table:
    """A line for each. Where the checks' names would make lines wrap, they get numbers and are listed below."""
    table = schedule.brief(results)
    return replace(table if fits(table) else schedule.brief(results, numbered=True), title=title)


def show_many(
    results: Sequence[Outcome],
    remarks: Sequence[str] = (),
    title: str = "",
    noted: Sequence[Noted] | None = None,
    said: Sequence[Answer] = (),
) -> None:
    """`noted` has their notes and `said` the answers for all, where those are not the results' own."""
    order = schedule.ranked(results)
    noted = order if noted is None else noted
    lines = wrapped(one_line(title)) if title else []
    lines += lines_of_answers(said or schedule.overall(results))
    lines += [line for text in remarks for line in wrapped(one_line(text))]
    warnings = told_once(noted, URGENT, is_verbose())
    lines += [line for told in warnings for line in lines_of_note(told.note, told.sentence(len(noted)))]
    lines += lines_of_table(compact(order)) if order else []
    room = SCREEN - len(lines) + max(len(order) - _ROWS_OF_A_SCREEN, 0)
    print("\n".join([*lines, *lines_of_notes(noted, room)]))


def lines_of_notes(results: Sequence[Noted], room: int) -> list[str]:
    """Those that are no warnings. Any that may wait and do not fit in `room` lines are counted instead."""
    lines, left_out = [""], 0
    for told in told_once(results, OTHER, is_verbose()):
        own = lines_of_note(told.note, told.sentence(len(results)))
        if is_verbose() or not may_wait(told.note) or len(lines) + len(own) < room:
            lines += own
        else:
            left_out += 1
    if left_out:
        lines.append(f"Notes that are not shown: {left_out}. --verbose prints them all.")
    return lines if len(lines) > 1 else []
