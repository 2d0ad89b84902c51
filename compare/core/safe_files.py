"""Writing files whole or not at all, with users' text kept as text in cells and in file names."""

import csv
import io
import json
import math
import os
import re
import sys
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from cases import CaseError

BOM = "\ufeff"
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)  # device names on Windows
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+([eE][-+]?\d+)?")


def one_line(text: object, limit: int | None = None) -> str:
    """Text without line breaks or control characters, which could rewrite a terminal or split a row."""
    line = str(text)
    if not line.isprintable():
        line = "".join(
            " " if unicodedata.category(char) in ("Cc", "Cs", "Cf", "Cn", "Zl", "Zp") else char for char in line
        )
    return line if limit is None or len(line) <= limit else line[: limit - 1] + "…"


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure of the disk into a message."""
    try:
        yield
    except OSError as error:
        raise CaseError(
            f"cannot be written ({error.strerror or error}); choose another place", source=str(path)
        ) from None


def refuse_inputs(outputs: Iterable[Path | None], inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Raise if an output would replace a file that was read, under any of its names."""
    existing = [path for path in outputs if path and os.path.isfile(path)]
    for source in inputs if existing else ():
        for path in existing:
            if os.path.isfile(source) and os.path.samefile(path, source):
                raise CaseError("is an input, and the output would replace it; write somewhere else", source=str(path))


def write_whole(path: Path, content: str | bytes) -> Path:
    """Write beside the file and then rename, so that an old file is never left half replaced."""
    draft = path.parent / f".{uuid.uuid4().hex}.part"
    with writing(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
            os.replace(draft, path)
        finally:
            with suppress(OSError):
                draft.unlink()
    return path


def to_json(data: object, indent: int | None = None) -> str:
    return json.dumps(data, indent=indent, allow_nan=False, default=str)


def cell(value: object) -> object:
    """A value for a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    if not isinstance(value, str):
        return "" if value is None else value
    text = one_line(value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text) else text


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return buffer.getvalue()


def marked(text: str) -> str:
    """With a byte-order mark if it is not ASCII: without one, Excel reads a CSV file in the system's code page."""
    return text if text.isascii() else BOM + text


def csv_of_rows(rows: Sequence[Mapping[str, Any]]) -> str:
    headers = list(dict.fromkeys(key for row in rows for key in row))
    return marked(csv_text([headers, *([row.get(key) for key in headers] for row in rows)]))


def csv_of_columns(columns: Mapping[str, Any]) -> str:
    return csv_text([list(columns), *zip(*(map(float, values) for values in columns.values()), strict=True)])


class Folder:
    """An output directory. Each case gets a safe stem for its files, unlike the others in any letter case."""

    def __init__(self, path: str | os.PathLike[str], inputs: Iterable[str] = ()) -> None:
        self.path, self._inputs = Path(path), [source for source in dict.fromkeys(inputs) if os.path.isfile(source)]
        self._taken: set[str] = set()
        with writing(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        if not os.access(self.path, os.W_OK):
            raise CaseError("cannot be written; choose another place", source=str(path))

    def stem(self, name: str) -> str:
        # In an ASCII locale a file's name can hold no other letters.
        encoding = sys.getfilesystemencoding()
        name = unicodedata.normalize("NFC", name).encode(encoding, "replace").decode(encoding)
        base = re.sub(r"[^\w-]+", "_", name).strip("_-")[:48] or "case"
        base += "_" * bool(_RESERVED.fullmatch(base))
        stem, number = base, 1
        while stem.casefold() in self._taken:
            number += 1
            stem = f"{base}~{number}"
        self._taken.add(stem.casefold())
        return stem

    def protect(self, inputs: Iterable[str]) -> None:
        """More inputs, which no file may replace."""
        self._inputs += [source for source in dict.fromkeys(inputs) if os.path.isfile(source)]

    def is_input(self, path: Path) -> bool:
        return any(os.path.samefile(path, source) for source in self._inputs)

    def require_free(self, *names: str) -> None:
        """Raise if one of these files is an input. Call it before the work, so that nothing is half done."""
        refuse_inputs((self.path / name for name in names), self._inputs)

    def write(self, name: str, content: str | bytes) -> Path:
        self.require_free(name)
        return write_whole(self.path / name, content)
