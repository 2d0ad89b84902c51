"""The commands that take many solves for each case, and so count solves where others count cases."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NoReturn

from cases import Case, CaseError, Unsolved
from cases.files.sources import read_all
from compare.cli.console import progress
from compare.cli.options import Flags
from compare.cli.questions import Question, answer
from compare.core.safe_files import one_line
from compare.reporting.page import REPORT


def answer_with_progress(sources: Sequence[str], flags: Flags, question: Question) -> NoReturn:
    """`question.ask` also takes `on_solve`. All is solved first, as two bars cannot share a terminal."""
    flags.output(sources, ("results.json", REPORT))  # a bad folder is refused before the work
    cases: list[Case] = []
    for row in read_all(sources, flags.reading):
        with suppress(CaseError):  # `answer` tells of a bad row
            cases.append(row.case(capacity=False))
    found: dict[tuple[str, str], Any] = {}
    ask: Any = question.ask
    for case in cases:
        with progress(name := one_line(case.name, 24)) as advance:
            try:
                found[case.source, case.name] = ask(
                    case, on_solve=lambda words, name=name: advance(1, f"{name}: {words}")
                )
            except (CaseError, Unsolved) as error:
                found[case.source, case.name] = error

    def known(case: Case) -> Any:
        if isinstance(result := found[case.source, case.name], Exception):
            raise result
        return result

    answer(sources, flags, replace(question, ask=known))
