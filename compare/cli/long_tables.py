"""`compare` and `run` on more rows than a report lists: each result is printed and written as it finishes."""

import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NoReturn

import typer

from cases.files.rows import unused_headers
from cases.files.sources import unused_headers_note
from cases.notes import of_kind
from compare.checks.outcomes import compare_case, run_case
from compare.cli.console import lines_of_note, progress, say, show, show_answers, tell
from compare.cli.layout import streamed_line
from compare.cli.options import Flags
from compare.cli.screen import compact
from compare.cli.work import Work
from compare.core.comparison import Comparison, Outcome, Run
from compare.core.many_at_load import prepare_states
from compare.core.safe_files import to_json
from compare.core.verdict import exit_code
from compare.execution.executor import Workforce
from compare.reporting import schedule
from compare.reporting.artefacts import Output
from compare.reporting.html import WORST_DETAILED, write_digest
from compare.reporting.job import Job
from compare.reporting.notes import rank
from compare.reporting.page import REPORT, keep_earlier_report
from compare.reporting.streams import Digest, Files, JsonStream

INTERRUPTED = 130  # the exit status after Ctrl-C
_SECONDS_A_LOT = 0.25
_WORST_SHOWN = 10
_NOT_STREAMED = ("Of", "N alone", "Check", "Ref.")  # there is no room for them beside a name


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Ctrl-C waits until the block is done, so that no row is left half written."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = []
    before = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if pressed:
        raise KeyboardInterrupt


def _blank(work: Work, method: str | None, flags: Flags) -> Outcome:
    """A result of the kind to come, which tells the headers."""
    blank = Run("", "invalid") if method else Comparison("", "invalid")
    if work.columns:
        return replace(blank, combinations=())
    return replace(blank, member="") if flags.loads and not work.combinations else blank


class _Sinks:
    def __init__(self, work: Work, method: str | None, flags: Flags, output: Output | None) -> None:
        self.digest, self.waiting = Digest(), list[Outcome]()
        self.files = output and Files(output, work.origins, _blank(work, method, flags))
        self.document = JsonStream(sys.stdout) if flags.as_json else None
        self._columns = {
            title: show for title, show in schedule.verdicts().items() if not title.startswith(_NOT_STREAMED)
        }
        if not work.columns:
            del self._columns["Combination"]
        if method:
            self._columns = {title: show for title, show in self._columns.items() if title not in ("Dev., %", "Agrees")}
        if not self.document:
            print(streamed_line("Case", [title.replace(" to use", "") for title in self._columns]))

    def take(self, results: Iterable[Outcome], total: int) -> None:
        last = 0.0
        # On a terminal the rows themselves show the progress.
        with progress("Solving", total, hidden=sys.stdout.isatty()) as advance:
            for result in results:
                self.waiting.append(result)
                if time.monotonic() - last > _SECONDS_A_LOT:
                    advance(len(self.waiting))
                    self.flush()
                    last = time.monotonic()

    def flush(self) -> None:
        with _undisturbed():
            results, self.waiting = self.waiting, []
            if results:
                self._write(results)

    def _write(self, results: Sequence[Outcome]) -> None:
        texts = []
        if self.files or self.document:
            prepare_states(results)
            texts = [to_json(result.to_dict()) for result in results]
        if self.files:
            self.files.add(results, texts)
        if self.document:
            self.document.add(texts)
        else:
            valid = (result for result in results if result.status != "invalid")
            lines = (streamed_line(one.name, [show(one) for show in self._columns.values()]) + "\n" for one in valid)
            print("".join(lines), end="", flush=True)
        for result in results:
            self.digest.add(result)
            for note in of_kind(result.notes, "invalid"):
                tell(f"error: {note}")


def answer_as_they_come(work: Work, method: str | None, flags: Flags, output: Output | None, job: Job) -> NoReturn:
    """By one method, or without one by both sides."""
    command, unused, complete = "run" if method else "compare", unused_headers(work.origins), False
    if output:
        keep_earlier_report(output, command)
    sinks = _Sinks(work, method, flags, output)
    try:
        with suppress(KeyboardInterrupt), Workforce(flags.jobs, flags.scheduler) as workforce:
            sinks.take(work.outcomes(method, flags, workforce, paths=False), work.size)
            complete = True
    finally:
        with suppress(KeyboardInterrupt), _undisturbed():
            sinks.flush()
            more: dict[str, Any] = {} if complete else {"interrupted": True}
            if work.combinations:
                more["governing"] = sinks.digest.governing.found().name if complete else None
            if sinks.document:
                sinks.document.close(**more, unused_headers=unused)
            if sinks.files:
                sinks.files.close(**more)
    digest = sinks.digest
    if not complete:
        where = f" They are in {output.path / 'results.csv'}." if output else ""
        tell(f"Stopped after {digest.statuses.total():,} of {work.size:,} {work.what}.{where}")
        raise typer.Exit(INTERRUPTED)
    remarks = [digest.governing.found().sentence] if work.combinations else []
    if output:
        worst = digest.worst()[: 1 if flags.loads else WORST_DETAILED]
        detailed = [_with_its_paths(result, method, flags) for result in worst if result.case]
        on_the_page = [*remarks, unused_headers_note(unused)] if unused else remarks
        write_digest(digest, detailed, output, command, job, on_the_page)
        tell(f"Wrote {output.path / REPORT}")
    if not flags.as_json:
        _sum_up(digest)
        for text in remarks:
            say(text)
    raise typer.Exit(exit_code(digest.all_statuses, flags.strict and digest.loads_not_checked > 0))


def _with_its_paths(result: Outcome, method: str | None, flags: Flags) -> Outcome:
    assert result.case
    if result.combinations is not None:  # a column's result has them already
        return result
    again = run_case(result.case, method, flags.options) if method else compare_case(result.case, flags.options)
    names = {key: getattr(result, key) for key in ("name", "extra", "origin", "member", "combination")}
    return replace(again, **names, notes=result.notes)


def _sum_up(digest: Digest) -> None:
    say()
    for told in sorted(digest.notes.values(), key=lambda told: rank(told.note)):
        print("\n".join(lines_of_note(told.note, told.sentence(digest.statuses.total()))))
    if digest.uncounted_notes:
        say(f"{digest.uncounted_notes:,} more notes and warnings are not shown; --out or --json gives them all.")
    if worst := digest.worst()[:_WORST_SHOWN]:
        show(compact(worst, f"The worst {len(worst)}"))
    say()
    show_answers(digest.answers())
