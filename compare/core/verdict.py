"""The status of a result, the exit code that goes with it, and the JSON document around results."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from cases.notes import Note

Status = Literal["pass", "solved", "fail", "overloaded", "unsolved", "invalid"]
EXIT_CODES: dict[str, int] = {"pass": 0, "solved": 0, "fail": 1, "overloaded": 1, "invalid": 2, "unsolved": 3}
FORMAT = 1


class Result(Protocol):
    """What every command reports of each case."""

    @property
    def name(self) -> str: ...
    @property
    def status(self) -> Status: ...
    @property
    def notes(self) -> tuple[str, ...]: ...
    def to_dict(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class NoAnswer:
    """A case that was invalid or unsolved."""

    name: str
    status: Status
    notes: tuple[str, ...]
    extra: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return heading(self) | {"analytic": None, "fem": None} | ({"extra": self.extra} if self.extra else {})


def status_of(reason: Note) -> Status:
    """Of a result that has no answer for this reason."""
    return "invalid" if reason.kind == "invalid" else "unsolved"


def heading(result: Result) -> dict[str, Any]:
    return {"name": result.name, "status": result.status, "notes": list(result.notes)}


def statuses_of(result: Result) -> set[Status]:
    """Its own, and for a column of a schedule those of its combinations that have no answer."""
    combinations = getattr(result, "combinations", None) or ()
    return {result.status, *(one.status for one in combinations if one.status in ("invalid", "unsolved"))}


def exit_code(statuses: Iterable[str], not_checked: bool = False) -> int:
    """Under `--strict`, a load that is `not_checked` counts as one without an answer."""
    return EXIT_CODES["unsolved"] if not_checked else max((EXIT_CODES[status] for status in statuses), default=0)


def document(results: Iterable[Result], **more: Any) -> dict[str, Any]:
    return {"format": FORMAT, "results": [result.to_dict() for result in results], **more}


def deviation(reference: float | None, value: float | None, scale: float = 0.0) -> float | None:
    """(value - reference) / reference in percent, the paper's convention. A reference below `scale` counts as that."""
    if reference is None or value is None or not (reference or scale):
        return None
    return 100 * (value - reference) / (reference if abs(reference) >= scale else scale)


def tally(statuses: Iterable[str]) -> str:
    """Like "3 pass, 1 fail"."""
    return ", ".join(f"{count} {status}" for status, count in Counter(statuses).most_common())
