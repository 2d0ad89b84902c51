"""The CSV file of a sweep: written row by row, and taken up again after an interruption.

A small file beside it holds a fingerprint of the inputs, so that rows of different studies are never mixed.
"""

import codecs
import csv
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from cases import CaseError
from compare.checks.words import NOT_CHECKED
from compare.core.safe_files import csv_text, to_json, write_whole, writing
from compare.core.verdict import EXIT_CODES
from compare.core.versions import versions
from compare.sweeps.runner import FIRST_COLUMNS, Sweep

FORMAT = 1


def resume_file(path: Path) -> Path:
    return path.parent / f"{path.name}.resume.json"


def _line(headers: list[str]) -> bytes:
    return csv_text([headers]).encode("utf-8", "replace")


def _headers_of(path: Path, sweep: Sweep) -> list[str]:
    """A file that was begun before 0.3.0 keeps the columns that it has."""
    earlier = sweep.headers_with(FIRST_COLUMNS)
    with suppress(OSError), path.open("rb") as file:
        first = file.readline().removeprefix(codecs.BOM_UTF8).rstrip()
        if _line(earlier).startswith(first) and (
            first == _line(earlier).rstrip() or not _line(sweep.headers).startswith(first)
        ):
            return earlier
    return sweep.headers


class SweepFile:
    """`counts` tells how many rows of each status the file holds."""

    def __init__(self, path: Path, sweep: Sweep, resume: bool = False, overwrite: bool = False) -> None:
        self.path, self._size = path, sweep.grid.size
        self.counts: Counter[str] = Counter()
        headers = _headers_of(path, sweep) if resume else sweep.headers
        self._header = _line(headers)
        self._notes = headers.index("notes")
        self._verdict_left_out = len(sweep.headers) - len(headers)
        self.loads_not_checked = 0
        texts = [sweep.headers, *([base.name, base.source, base.extra, base.data] for base in sweep.grid.bases)]
        texts += [axis.values for axis in sweep.grid.axes if isinstance(axis.values, list)]
        self._mark = b"" if all(str(text).isascii() for text in texts) else codecs.BOM_UTF8  # see safe_files.marked
        self.begun_with: str | None = None  # another version of piercheck, if that wrote the first rows
        self._status = headers.index("status")
        self._width = len(headers)
        options, settings = sweep.options, sweep.options.settings
        choices = (
            sweep.only,
            options.tolerance,
            options.analytic,
            settings.materials,
            settings.elements,
            settings.points,
            settings.strips,
        )
        loads = [[(row.name, row.data, bool(row.error)) for row in column.combinations] for column in sweep.loads]
        stamp = {"format": FORMAT, "inputs": sweep.grid.fingerprint(*choices, *loads), "versions": versions()}
        beside = resume_file(path)
        if path.exists() and not path.is_file():
            raise self._error("is not a file; give the name of a CSV file")
        if path.exists() and not (resume or overwrite):
            raise self._error("exists; add --resume to finish it, or --overwrite to replace it")
        fresh = overwrite or not path.exists()
        if not fresh:
            self._require_same(beside, stamp)
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            if fresh and not path.exists():  # the stamp first, so that a file never stands without one
                write_whole(beside, to_json(stamp, indent=1) + "\n")
            self._file: IO[bytes] = path.open("a+b")
            self._lock()
            self._file.truncate(0 if fresh else self._whole_rows())
            if overwrite:
                write_whole(beside, to_json(stamp, indent=1) + "\n")
            if not self._file.seek(0, os.SEEK_END):
                self._file.write(self._mark + self._header)
                self._file.flush()

    def _error(self, problem: str) -> CaseError:
        return CaseError(problem, source=str(self.path))

    def _lock(self) -> None:
        """On the file itself: a lock file beside it would outlast a sweep that is killed. Windows gets no lock."""
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise self._error("is being written by another sweep; wait for that one, or stop it") from None
            except OSError:
                pass  # this file system has no locks

    def _require_same(self, beside: Path, stamp: dict[str, Any]) -> None:
        try:
            stored = json.loads(beside.read_text(encoding="utf-8"))
            same, version = stored["inputs"] == stamp["inputs"], stored["versions"]["piercheck"]
        except (OSError, ValueError, KeyError, TypeError):
            raise self._error(
                f"cannot be resumed without a readable {beside.name}; start again with --overwrite"
            ) from None
        if version != stamp["versions"]["piercheck"]:
            self.begun_with = str(version)
        if not same:
            raise self._error(
                "cannot be resumed, as the inputs have changed; restore them, or start again with --overwrite"
            )

    def _whole_rows(self) -> int:
        """Count the rows, and give the size of the file without a last one that was cut short."""
        self._file.seek(0)
        size = len(header := self._file.readline())
        header = header.removeprefix(codecs.BOM_UTF8)
        if header != self._header and (self._header.startswith(header) or self._mark.startswith(header)):
            return 0
        intact = header.rstrip() == self._header.rstrip()
        for line in self._file:
            if not line.endswith(b"\n") or not intact:
                break
            cells = next(csv.reader([line.decode("utf-8", "replace").replace("\0", "")]), [])
            intact = len(cells) == self._width and cells[self._status] in EXIT_CODES and self.done < self._size
            self.counts[cells[self._status] if intact else ""] += 1
            self.loads_not_checked += intact and self._is_not_checked(cells)
            size += len(line)
        if not intact:
            raise self._error(
                "cannot be resumed, as it was changed after the sweep wrote it; start again with --overwrite"
            )
        return size

    @property
    def done(self) -> int:
        return self.counts.total()

    def _is_not_checked(self, row: list[Any]) -> bool:
        """In a file, only the notes are left to tell."""
        return NOT_CHECKED in row[self._notes] and not EXIT_CODES[row[self._status]]

    def append(self, rows: list[list[Any]]) -> None:
        if self._verdict_left_out:
            after = self._notes + 1
            rows = [row[:after] + row[after + self._verdict_left_out :] for row in rows]
        self.loads_not_checked += sum(map(self._is_not_checked, rows))
        with writing(self.path):
            self._file.write(csv_text(rows).encode("utf-8", "replace"))
            self._file.flush()
        self.counts.update(row[self._status] for row in rows)

    def close(self) -> None:
        with writing(self.path):
            self._file.close()

    def records(self) -> Iterator[dict[str, str]]:
        with self.path.open(encoding="utf-8-sig", newline="") as file:
            yield from csv.DictReader(file)
