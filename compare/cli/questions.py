"""The commands that ask one thing of each case, and show a sheet for each."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

from cases import Case
from cases.files.sources import unused_headers_note
from compare.cli.console import (
    collect,
    finish,
    say,
    show_notes,
    show_sheet,
    tell,
)
from compare.cli.options import Flags
from compare.cli.runner import read
from compare.core.verdict import NoAnswer
from compare.execution import batch
from compare.reporting import schedule
from compare.reporting.artefacts import Output, Picture
from compare.reporting.page import MAX_DETAILED, REPORT, Overview, detail, keep_earlier_report, write_page
from compare.reporting.sheets import Sheet


@dataclass(frozen=True)
class Question:
    """What a command asks of each case, and how it shows the answer."""

    command: str
    ask: Callable[[Case], Any]
    sheet: Callable[[Any], Sheet]
    save: Callable[[Any, Output, str], list[Picture]]  # the figures and the data
    assumptions: tuple[str, ...] | None = None  # for its report; None if it has none
    flags: dict[str, object] = field(default_factory=dict)  # that repeat the work


def answer(
    sources: Sequence[str],
    flags: Flags,
    question: Question,
    more: Callable[[list[Any]], tuple[list[str], dict[str, Any]]] = lambda _: ([], {}),
) -> NoReturn:
    """Ask the question of each case, write what is made of the answers, and print them.

    `more` gives remarks on all the results, and keys for the JSON.
    """
    output = flags.output(sources, ("results.json", REPORT))
    rows, unused = read(sources, flags)
    answers = batch.answers(rows, lambda row: question.ask(row.case(capacity=False)), batch.no_answer)
    results = collect("Solving", answers, len(rows))
    answered = [result for result in results if not isinstance(result, NoAnswer)]
    remarks, keys = more(results)
    if output and answered:
        if question.assumptions is not None:
            keep_earlier_report(output, question.command)
        output.results(results, **keys, unused_headers=unused)
        _write(question, results, output, remarks + [unused_headers_note(unused)] * bool(unused))
        tell(f"Wrote {output.path}" if question.assumptions is None else f"Wrote {output.path / REPORT}")

    def describe() -> None:
        for text in remarks:
            say(text)
        for place, result in enumerate(answered):
            if place or remarks:
                say()
            show_sheet(question.sheet(result))
        show_notes([result for result in results if isinstance(result, NoAnswer)])

    finish(results, flags.as_json, describe, flags.strict, **keys, unused_headers=unused)


def _write(question: Question, results: list[Any], output: Output, remarks: list[str]) -> None:
    answered = [(result, question.sheet(result)) for result in results if not isinstance(result, NoAnswer)]
    answered.sort(key=lambda pair: pair[0].status in ("pass", "solved"))
    details = []
    for place, (result, sheet) in enumerate(answered):
        pictures = question.save(result, output, stem := output.stem(result.name))
        if question.assumptions is not None and place < MAX_DETAILED:
            details.append(detail(sheet, pictures, output, stem, question.assumptions))
    if question.assumptions is None:
        return
    words = " ".join(
        f"--{flag} {shlex.quote(str(value))}" for flag, value in question.flags.items() if value is not None
    )
    if len(results) == 1:
        details[0]["notes"] += remarks
        write_page(output, question.command, words, results[0].name, details)
        return
    unanswered = [result for result in results if isinstance(result, NoAnswer)]
    overview = schedule.overview_of([sheet for _, sheet in answered], unanswered)
    write_page(output, question.command, words, f"{len(results):,} cases", details, Overview(*overview, remarks))
