"""Which of a column's load combinations governs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from compare.checks.catalogue import AS_STATED
from compare.core.comparison import Outcome


@dataclass(frozen=True)
class Governing:
    """`name` is None if that cannot be told: a combination has no answer, or none states its load."""

    name: str | None
    sentence: str


class Contest:
    """Takes the results one at a time, and keeps only the worst."""

    def __init__(self) -> None:
        self._count = self._known = 0
        self._usage, self._name, self._check = -1.0, "", AS_STATED

    def add(self, result: Outcome) -> None:
        usage = getattr(result, "usage", None)  # a row that could not be read may have none
        self._count += 1
        self._known += usage is not None
        if usage is not None and usage > self._usage:
            self._usage, self._name, self._check = usage, result.name, result.governing_check or AS_STATED

    def found(self) -> Governing:
        if not self._known:
            return Governing(None, "No combination has a utilisation, so none governs.")
        how = "the column cannot stand under it" if self._usage == math.inf else f"its utilisation is {self._usage:.3f}"
        if self._known < self._count:
            lacking = f"{self._count - self._known} of the {self._count} combinations have no utilisation"
            text = f"{lacking}, so which governs is not known. The worst of the others is {self._name}: {how}."
            return Governing(None, text)
        check = "" if self._check == AS_STATED else f", by the check '{self._check}'"
        return Governing(self._name, f"The combination {self._name} governs{check}: {how}.")


def governing(results: Iterable[Outcome]) -> Governing:
    """The combination with the highest utilisation, axial or lateral."""
    contest = Contest()
    for result in results:
        contest.add(result)
    return contest.found()
