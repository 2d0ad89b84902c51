"""Loading a case from a bundled name, a TOML file or a dict."""

import os
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from cases.case import Case
from cases.catalogue import entries as catalogue
from cases.errors import CaseError, shown
from cases.files.columns import Reading
from cases.files.encoding import decode, read_bytes
from cases.files.reading import reading_of
from cases.files.rows import Origin, Row, read_table, require_named_headers
from cases.notes import Note
from cases.schema.writer import restated

MAX_FILE_BYTES = 2**20
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
Source = Case | Mapping[str, Any] | str | os.PathLike[str]
_AS_IT_IS = Reading()


def load(
    source: Source,
    *,
    capacity: bool = True,
    encoding: str | None = None,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
) -> Case:
    """One checked case.

    Args:
        source: A bundled name, the path of a file, a dict in the file format, or a `Case`. A table must have one row.
        capacity: False lets the bars and the strengths be left out, as the elastic analysis and wave loads allow.
        encoding: Of a text file, like "cp1250". By default it is detected.
        map: For a table, keys by header, like `{"P (kN)": "load.axial"}`.
        ignore: For a table, headers to leave unread.
        sheet: Of a workbook. By default the active one.

    Returns:
        The case in N, mm and MPa, with its `notes`.

    Raises:
        CaseError: The input is wrong; the message names the key and the cure.
    """
    if isinstance(source, Case):
        if capacity:
            source.require_capacity_inputs()
        return source
    reading = reading_of(map, ignore, sheet, encoding)
    row, *more = list(islice(read_rows(source, reading), 2)) or [Row("", "", error=CaseError("the table has no rows"))]
    if more:
        where = row.origin.source if row.origin else ""
        raise CaseError("is a table of several columns, and one is needed here; give one", source=where)
    if (map or ignore) and not row.error:
        require_named_headers(reading, [row.origin] if row.origin else [])
    if row.origin and row.origin.unused_headers:
        row = replace(row, notes=(*row.notes, unused_headers_note(row.origin.unused_headers)))
    return row.case(capacity)


def unused_headers_note(headers: Iterable[str]) -> Note:
    return Note(f"These headers were carried through and not read: {', '.join(map(repr, headers))}.", "unused")


def is_table(source: object) -> bool:
    """Whether a source names a table of columns."""
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in TABLE_SUFFIXES


def read_source(source: str | os.PathLike[str], encoding: str | None = None) -> tuple[dict[str, Any], list[str]]:
    """The unchecked dict of a bundled case or a TOML file, with any notes. A file wins over a bundled name."""
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"{shown(source)} is not a case; give a bundled name, a path or a dict")
    name = os.fspath(source)
    if not os.path.isfile(name):
        if name.lower() in catalogue.names():
            entry = catalogue.entry(name.lower())
            return entry.data, entry.notes
        if not os.path.exists(name):
            close = get_close_matches(name[:100], catalogue.names(), n=1)
            cure = f"did you mean '{close[0]}'?" if close else "check the path, or see `piercheck cases`"
            raise CaseError(f"no such file or bundled case; {cure}", source=name or "''")
    try:
        text, notes = decode(read_bytes(Path(name), MAX_FILE_BYTES), encoding)
        return tomllib.loads(text), notes
    except CaseError as error:
        raise error.at(name) from None
    except (ValueError, RecursionError) as error:
        cure = 'words and quantities need straight quotes, like "3 m", and decimals need a point'
        raise CaseError(f"is not valid TOML: {str(error)[:200]}; {cure}", source=name) from None


def read_rows(source: Any, reading: Reading = _AS_IT_IS) -> Iterator[Row]:
    """The unchecked cases of any source: one for each row of a table, and otherwise one. Errors stay in the rows."""
    named = isinstance(source, str | os.PathLike)
    name, where = (Path(source).stem or os.fspath(source), os.fspath(source)) if named else ("case", "")
    try:
        if is_table(source) or hasattr(source, "itertuples"):
            yield from read_table(source, reading)[1]
        elif isinstance(source, Case):
            yield Row(source.name, source.source, restated(source))
        else:
            data, notes = (dict(source), []) if isinstance(source, Mapping) else read_source(source, reading.encoding)
            stated = data.get("name")
            yield Row(stated if isinstance(stated, str) and stated.strip() else name, where, data, notes=tuple(notes))
    except CaseError as error:
        yield Row(name, where, error=error)


class Schedule(NamedTuple):
    """Rows that are made as they are asked for, so that a long table is never all in memory."""

    rows: Iterator[Row]
    size: int
    origins: list[Origin]


def read_schedule(sources: Any, reading: Reading = _AS_IT_IS) -> Schedule:
    """The rows of one source or of several. A case that is loaded already stays as it is.

    Raises `CaseError` for a flag that fits none of the tables.
    """
    single = isinstance(sources, str | os.PathLike | Mapping | Case) or hasattr(sources, "itertuples")
    lots: list[Iterable[Row]] = []
    firsts, size = [], 0
    for source in [sources] if single else sources:
        if isinstance(source, Case):
            source = Row(source.name, source.source, loaded=source)
        rows = iter([source]) if isinstance(source, Row) else read_rows(source, reading)
        firsts.append(first := next(rows))
        lots += [[first], rows]
        size += first.origin.count if first.origin and first is not source else 1
    origins = list(dict.fromkeys(row.origin for row in firsts if row.origin))
    if all(row.origin or not row.error for row in firsts):  # a table that could not be read has its own error
        require_named_headers(reading, origins)
    return Schedule(chain.from_iterable(lots), size, origins)


def read_all(sources: Any, reading: Reading = _AS_IT_IS) -> list[Row]:
    """The rows of `read_schedule`, all at once."""
    return list(read_schedule(sources, reading).rows)
