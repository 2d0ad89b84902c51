"""What a result says in words. A note is a string that also knows its kind and its key."""

from collections.abc import Iterable
from typing import Literal, Self

from cases.errors import CaseError, Unsolved

Kind = Literal["remark", "warning", "unused", "invalid", "unsolved"]
READING = "load.reading"  # the key of the note on how a program's table of forces was read


class Note(str):
    """Users read and store it as text. Code asks for `kind`, `key` and `cause`, and never looks at the wording."""

    kind: Kind
    key: str
    cause: CaseError | Unsolved | None

    def __new__(
        cls, text: str, kind: Kind = "remark", key: str = "", cause: CaseError | Unsolved | None = None
    ) -> Self:
        note = super().__new__(cls, text)
        note.kind, note.key, note.cause = kind, key, cause
        return note


def remark(text: str, key: str = "") -> Note:
    return Note(text, "remark", key)


def warning(text: str, key: str = "") -> Note:
    return Note(f"Warning: {text}", "warning", key)


def failure(error: CaseError | Unsolved) -> Note:
    """Why there is no answer. Its kind is the status of the result."""
    if isinstance(error, CaseError):
        return Note(str(error), "invalid", error.key, error)
    return Note(f"Unsolved: {error}.", "unsolved", cause=error)


def kind_of(note: str) -> Kind:
    """A plain string, as a user's own law or script may give, is a remark."""
    return note.kind if isinstance(note, Note) else "remark"


def of_kind(notes: Iterable[str], *kinds: Kind) -> list[Note]:
    return [note for note in notes if isinstance(note, Note) and note.kind in kinds]


def raise_if_invalid(notes: Iterable[str]) -> None:
    """Turns the first note of bad input back into its error."""
    for note in of_kind(notes, "invalid"):
        raise note.cause or CaseError(note)


def key_of(note: str) -> str:
    return note.key if isinstance(note, Note) else ""
