"""What is kept of each load combination of a column, when only the one that governs is solved in full."""

from typing import Any, NamedTuple

from compare.core.verdict import Status


class Combination(NamedTuple):
    name: str
    status: Status
    utilisation: float | None = None  # the higher of the two, if it was solved
    below: float | None = None  # otherwise, a utilisation that it was shown to stay below
    check: str | None = None  # that governs it
    note: str = ""  # why it is invalid, unsolved or not checked

    def to_dict(self) -> dict[str, Any]:
        finite = None if self.utilisation == float("inf") else self.utilisation
        return {
            "name": self.name,
            "status": self.status,
            "utilisation": finite,
            "utilisation_below": self.below,
            "governing_check": self.check,
            "note": self.note,
        }
