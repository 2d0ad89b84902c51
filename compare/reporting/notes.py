"""The notes of many results. Those that differ only in their numbers are told once, with a count."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from cases.notes import READING, Kind, key_of, kind_of
from cases.schema.soil import SOIL_CAVEAT
from compare.checks.words import NOT_CHECKED
from compare.core import formatter
from compare.core.safe_files import one_line
from compare.reporting.answers import Answer

URGENT: tuple[Kind, ...] = ("warning", "unsolved")
OTHER: tuple[Kind, ...] = ("remark", "unused")
_NUMBER = re.compile(r"[-+]?\d[\d.]*(?:e[-+]\d+)?")
_NAMES_SHOWN = 3
_MOST_ON_A_PAGE = 30


class Noted(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def notes(self) -> tuple[str, ...]: ...


@dataclass
class Told:
    """The first of like notes, which stands for them all."""

    note: str
    names: list[str] = field(default_factory=list)  # of the first few results that have one
    count: int = 0
    same: bool = True  # whether they are alike in their numbers too

    def add(self, note: str, name: str) -> None:
        self.count, self.same = self.count + 1, self.same and note == self.note
        if len(self.names) < _NAMES_SHOWN:
            self.names.append(one_line(name, 60))

    def sentence(self, total: int) -> str:
        """In the chosen units, with whom it is about. `total` is the number of all results."""
        text = formatter.text(self.note)
        if total <= 1:
            return text
        if not self.same:
            return f"{text} ({self.names[0]}, and the like in {self.count - 1:,} more)"
        if self.count == total:
            return f"{text} (all {total:,})"
        rest = self.count - len(self.names)
        return f"{text} ({', '.join(self.names)}{f' and {rest:,} more' if rest else ''})"


def likenesses(notes: Iterable[str]) -> Iterator[tuple[Hashable, str]]:
    """For the notes of one result: what each has in common with the like notes of other results.

    A warning is like another only if all their words are the same, so that none hides behind a different one.
    """
    seen: Counter[Hashable] = Counter()
    for note in notes:
        kind, key = kind_of(note), key_of(note)
        words = _NUMBER.split(note)
        likeness = kind, key, words[0] if kind == "remark" and key else tuple(words)
        seen[likeness] += 1
        yield (likeness, seen[likeness]), note


def told_once(results: Iterable[Noted], kinds: tuple[Kind, ...], each: bool = False) -> list[Told]:
    """The notes of these kinds, those that matter most first. With `each`, only equal notes are told as one."""
    found: dict[Hashable, Told] = {}
    for result in results:
        for likeness, note in likenesses(one for one in result.notes if kind_of(one) in kinds):
            found.setdefault(note if each else likeness, Told(note)).add(note, result.name)
    return sorted(found.values(), key=lambda told: rank(told.note))


def is_urgent(note: str) -> bool:
    return kind_of(note) in URGENT


def rank(note: str) -> int:
    """A load that is not checked leads the warnings. Inputs that play no part, and how a table was read, come next."""
    if note == SOIL_CAVEAT:  # it must stand on page one, however many warnings there are
        return -1
    if is_urgent(note):
        return 0 if key_of(note) == "load" and NOT_CHECKED in note else 1
    return 2 if kind_of(note) == "unused" or key_of(note) == READING else 3


def beside_the_answers(notes: Iterable[str], answers: Iterable[Answer]) -> tuple[str, ...]:
    """Without the warning that a load is not checked, where an answer gives its reason already."""
    said = " ".join(answer.reason for answer in answers)
    return tuple(note for note in notes if rank(note) or note.partition(NOT_CHECKED)[2].strip() not in said)


def may_wait(note: str) -> bool:
    """Whether a note may be left for the report and `--verbose`, where the screen is full."""
    return rank(note) == 3


def sentences(found: Sequence[Told], total: int) -> list[str]:
    """Warnings for a page, which has room for only so many."""
    rest = len(found) - _MOST_ON_A_PAGE
    more = [f"{rest} more warnings are in results.json."] if rest > 0 else []
    return [*(told.sentence(total) for told in found[:_MOST_ON_A_PAGE]), *more]


def warnings_of(results: Sequence[Noted]) -> list[str]:
    return sentences(told_once(results, URGENT), len(results))


def how_it_was_read(notes: Iterable[str]) -> tuple[str, ...]:
    """Of a program's table of forces."""
    return tuple(dict.fromkeys(note for note in notes if key_of(note) == READING))
