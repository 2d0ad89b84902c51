"""A long table's results, written as they finish, and summed up in little memory."""

import os
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import IO, Any

from cases.files.rows import Origin, unused_headers
from cases.notes import kind_of
from compare.core.comparison import REFERENCE_COLUMNS, Outcome
from compare.core.safe_files import BOM, csv_text, to_json, writing
from compare.core.verdict import FORMAT, statuses_of
from compare.core.versions import versions
from compare.reporting import answers, schedule
from compare.reporting.answers import Answer, Word
from compare.reporting.artefacts import Output
from compare.reporting.notes import URGENT, Told, likenesses
from compare.reporting.page import REPORT
from compare.reporting.schedule import MAX_LISTED
from compare.reporting.workbook import Workbook
from compare.studies.combinations import Contest

MAX_NOTES, MAX_WITH_WARNINGS = 40, 200  # unlike ones that are counted


class Digest:
    """The counts, the worst results and the first invalid ones."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.all_statuses: set[str] = set()  # with those of the combinations of a column
        self.governing = Contest()
        self.invalid: list[Outcome] = []
        self.notes: dict[Hashable, Told] = {}
        self.uncounted_notes = self.loads_not_checked = 0
        self._worst: list[Outcome] = []
        self._agree: Counter[Word] = Counter()
        self._carry: Counter[Word] = Counter()

    def add(self, result: Outcome) -> None:
        self.statuses[result.status] += 1
        self.all_statuses |= statuses_of(result)
        self.governing.add(result)
        if result.status == "invalid":
            self.invalid += [result] * (len(self.invalid) < MAX_LISTED)
            return
        self._agree[answers.agreement(result).word] += 1
        self._carry[answers.strength(result).word] += 1
        self.loads_not_checked += result.load_not_checked
        self._worst.append(result)
        if len(self._worst) > 4 * MAX_LISTED:
            self._worst = self.worst()
        for likeness, note in likenesses(result.notes):
            room = MAX_WITH_WARNINGS if kind_of(note) in URGENT else MAX_NOTES
            if likeness in self.notes or len(self.notes) < room:
                self.notes.setdefault(likeness, Told(note)).add(note, result.name)
            else:
                self.uncounted_notes += 1

    def worst(self) -> list[Outcome]:
        return schedule.ranked(self._worst)[:MAX_LISTED]

    def answers(self) -> list[Answer]:
        return schedule.answers_for_all(self._agree, self._carry, self.statuses["invalid"])


class JsonStream:
    """The document of `verdict.document`, a result at a time."""

    def __init__(self, file: IO[str]) -> None:
        self._file, self._separator = file, ""
        file.write(f'{{"format": {FORMAT}, "results": [')

    def add(self, texts: Sequence[str]) -> None:
        self._file.write(self._separator + ", ".join(texts))
        self._file.flush()
        self._separator = ", "

    def close(self, **more: Any) -> None:
        self._file.write(f"], {to_json(more)[1:]}\n")


class Files:
    """results.csv always ends on a whole row. results.json and results.xlsx take their places when they are closed."""

    def __init__(self, output: Output, origins: Sequence[Origin], blank: Outcome) -> None:
        """`blank` is a result of the kind to come."""
        self._output, self._origins = output, origins
        own = list(dict.fromkeys(header for origin in origins for header in origin.carried))
        ours = list(
            dict.fromkeys([*blank.to_row(), "axial_utilisation", "out_of_plane_kN", "solid_kN", *REFERENCE_COLUMNS])
        )
        self._headers = ours + [f"input_{header}" if header in ours else header for header in own]
        self._book, self._draft = (
            Workbook(own, blank.combinations is not None, with_reference=True),
            output.path / ".results.json.part",
        )
        with writing(output.path):
            for name in (REPORT, "results.json", "results.xlsx"):  # they would belong to other rows
                (output.path / name).unlink(missing_ok=True)
            self._csv = (output.path / "results.csv").open("wb", buffering=0)
            self._csv.write(
                (BOM * (not all(origin.ascii for origin in origins)) + csv_text([self._headers])).encode(
                    "utf-8", "replace"
                )
            )
            self._json_file = self._draft.open("w", encoding="utf-8")
            self._json = JsonStream(self._json_file)

    def add(self, results: Sequence[Outcome], as_json: Sequence[str]) -> None:
        rows = ([row.get(header) for header in self._headers] for row in (result.to_row() for result in results))
        with writing(self._output.path):
            self._csv.write(csv_text(rows).encode("utf-8", "replace"))
            self._json.add(as_json)
            for result in results:
                self._book.add(result)

    def close(self, **more: Any) -> None:
        with writing(self._output.path):
            self._csv.close()
            self._json.close(**more, unused_headers=unused_headers(self._origins), versions=versions())
            self._json_file.close()
            os.replace(self._draft, self._output.path / "results.json")
        self._output.write("results.xlsx", self._book.content())
