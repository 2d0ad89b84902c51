"""The two ways in which a case gives no number."""

from typing import Self


class CaseError(ValueError):
    """Bad input. The message names the source, the key and the cure."""

    def __init__(self, problem: str, key: str = "", source: str = "") -> None:
        super().__init__(problem, key, source)
        self.problem, self.key, self.source = problem, key, source

    def __str__(self) -> str:
        return ": ".join(part for part in (self.source, self.key, self.problem) if part)

    def under(self, table: str) -> Self:
        """The same error, with its key placed inside `table`."""
        return type(self)(self.problem, ".".join(part for part in (table, self.key) if part), self.source)

    def at(self, source: str) -> Self:
        """The same error, naming the file or row that it came from."""
        return type(self)(self.problem, self.key, self.source or source)


class Missing(CaseError):
    """A key that was left out. Its cure is worded for a case file, so a table words it anew."""


class Unsolved(RuntimeError):
    """A solver found no answer. `log` holds what it printed on the way."""

    carried = 0.0  # N: a load that the member was seen to carry before the solver stopped

    def __init__(self, reason: str, log: str = "") -> None:
        super().__init__(reason, log)
        self.reason, self.log = reason, log

    def __str__(self) -> str:
        return self.reason


def shown(value: object) -> str:
    """A user's value as it can stand in a message: quoted, on one line and short."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
