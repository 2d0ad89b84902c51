"""Which members of a table of loads belong to a column."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from cases.errors import CaseError, shown

T = TypeVar("T")
_MAX_NAMED = 8


def listed(names: Iterable[object]) -> str:
    """The first few, each once, for a note."""
    distinct = list(dict.fromkeys(map(str, names)))
    more = f" and {len(distinct) - _MAX_NAMED} more" if len(distinct) > _MAX_NAMED else ""
    return ", ".join(distinct[:_MAX_NAMED]) + more


@dataclass(eq=False)
class Member(Generic[T]):
    """One member of the analysis, with its rows in whatever form their reader keeps them."""

    name: str
    aliases: tuple[str, ...]
    number: int  # of its first row
    rows: T
    readable: bool = False  # whether any of its rows could be read. If not, even its name may be something else.
    used: bool = False


class Members(Generic[T]):
    """All the members of a table. Letter case makes no difference to a name."""

    def __init__(self, no_rows: Callable[[], T]) -> None:
        self._no_rows = no_rows
        self._members: dict[tuple[str, str, str], Member[T]] = {}
        self.strays: list[int] = []  # the numbers of the rows that name no member

    def __iter__(self) -> Iterator[Member[T]]:
        return iter(self._members.values())

    def named(self, name: str, number: int, storey: str = "", alias: str = "") -> Member[T]:
        """The member of a row, which is added if it is new."""
        key = name.casefold(), storey.casefold(), alias.casefold()
        if key not in self._members:
            aliases = (name, alias, f"{storey}/{name}", f"{name}/{storey}") if storey and name else (name, alias)
            own = f"{storey}/{name}" if storey and name else name or alias
            self._members[key] = Member(own, tuple(filter(None, aliases)), number, self._no_rows())
        return self._members[key]

    @cached_property
    def _by_name(self) -> dict[str, list[Member[T]]]:
        return self._index(_plain)

    @cached_property
    def _by_likeness(self) -> dict[str, list[Member[T]]]:
        return self._index(_likeness)

    def _index(self, form: Callable[[str], str]) -> dict[str, list[Member[T]]]:
        index: dict[str, list[Member[T]]] = {}
        for member in self:
            for name in dict.fromkeys(map(form, member.aliases)):
                index.setdefault(name, []).append(member)
        return index

    def has(self, name: str) -> bool:
        return _plain(name) in self._by_name

    def of(self, name: str) -> list[list[Member[T]]]:
        """The members that a column's name stands for, each as its elements from the base up.

        A label stands for its member in every storey, `501+502` joins elements, and `7, 8` lists members.
        Raises if only some of the names in it are found.
        """
        if found := self._by_name.get(_plain(name)):
            return [[member] for member in found]
        chains = [[part.strip() for part in chain.split("+")] for chain in re.split("[,;]", name) if chain.strip()]
        missing = [part for chain in chains for part in chain if _plain(part) not in self._by_name]
        if len(missing) == sum(map(len, chains)):
            return []
        if missing:
            raise CaseError(f"the table of loads has no member {listed(map(shown, missing))}; check the name")
        return [elements for chain in chains for elements in self._joined(chain)]

    def _joined(self, names: list[str]) -> list[list[Member[T]]]:
        found = [self._by_name[_plain(name)] for name in names]
        if len(found) == 1:
            return [[member] for member in found[0]]
        for name, members in zip(names, found, strict=True):
            if len(members) > 1:
                raise CaseError(f"{shown(name)} names several members; write one like {members[0].name}")
        return [[members[0] for members in found]]

    def like(self, name: str) -> list[Member[T]]:
        """The members that no column has taken, and whose name differs from this one only as by a slip."""
        return [member for member in self._by_likeness.get(_likeness(name), ()) if not member.used]


def _plain(name: str) -> str:
    return re.sub(r"\s*[/@:]\s*|\s+", "/", name.strip().casefold())


_LOOKALIKES = str.maketrans("o\u0430\u0432\u0435\u043a\u043c\u043d\u043e\u0440\u0441\u0442", "0abekmh0pct")  # Cyrillic


def _likeness(name: str) -> str:
    """Alike for C1, C-1 and C01."""
    parts = re.findall(r"\d+|[^\W\d_]+", name.casefold().translate(_LOOKALIKES))
    return " ".join(part.lstrip("0") or "0" for part in parts)
