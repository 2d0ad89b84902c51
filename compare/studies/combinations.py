"""Which of a column's load combinations governs."""

from collections.abc import Sequence
from dataclasses import dataclass

from compare.checks.catalogue import AS_STATED
from compare.core.comparison import Outcome


@dataclass(frozen=True)
class Governing:
    """`name` is None if that cannot be told: a combination has no answer, or none states its load."""

    name: str | None
    sentence: str


def governing(results: Sequence[Outcome]) -> Governing:
    """The combination with the highest utilisation, axial or lateral."""
    known = [(usage, one) for one in results if (usage := getattr(one, "usage", None)) is not None]
    if not known:
        return Governing(None, "No combination has a utilisation, so none governs.")
    usage, worst = max(known, key=lambda pair: pair[0])
    how = "the column cannot stand under it" if usage == float("inf") else f"its utilisation is {usage:.3f}"
    if len(known) < len(results):
        lacking = f"{len(results) - len(known)} of the {len(results)} combinations have no utilisation"
        return Governing(
            None, f"{lacking}, so which governs is not known. The worst of the others is {worst.name}: {how}."
        )
    check = "" if worst.governing_check == AS_STATED else f", by the check '{worst.governing_check}'"
    return Governing(worst.name, f"The combination {worst.name} governs{check}: {how}.")
