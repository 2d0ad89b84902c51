"""The two ways in which a case gives no number."""

from collections.abc import Iterable
from difflib import get_close_matches


class CaseError(ValueError):
    """Bad input. The message names the source, the key and the cure."""

    def __init__(self, problem: str, key: str = "", source: str = "") -> None:
        super().__init__(problem, key, source)
        self.problem, self.key, self.source = problem, key, source

    def __str__(self) -> str:
        return ": ".join(part for part in (self.source, self.key, self.problem) if part)

    def under(self, table: str) -> "CaseError":
        """The same error, with its key placed inside `table`."""
        return CaseError(self.problem, ".".join(part for part in (table, self.key) if part), self.source)

    def at(self, source: str) -> "CaseError":
        """The same error, naming the file or row that it came from."""
        return CaseError(self.problem, self.key, self.source or source)


class Unsolved(RuntimeError):
    """A solver found no answer. `log` holds what it printed on the way."""

    def __init__(self, reason: str, log: str = "") -> None:
        super().__init__(reason, log)
        self.reason, self.log = reason, log

    def __str__(self) -> str:
        return self.reason


def shown(value: object) -> str:
    """A user's value as it can stand in a message: quoted, on one line and short."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest known word, or else the list of them."""
    known = list(known)
    close = get_close_matches(word[:60], known, n=1)
    return f"did you mean '{close[0]}'?" if close else f"use one of: {', '.join(known)}"
