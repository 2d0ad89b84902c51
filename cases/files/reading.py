"""How the user wants files read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from cases.fields import normal_key
from cases.files.headers import name_and_unit


@dataclass(frozen=True)
class Reading:
    """The flags `--encoding`, `--map`, `--ignore`, `--sheet`, `--from` and `--member`, and what a table is read for."""

    encoding: str | None = None
    mapped: Mapping[str, str] = field(default_factory=dict)  # keys, by header
    ignored: Sequence[str] = ()
    sheet: str | None = None
    names: Sequence[str] = ()  # further headers for a row's name, if the table has none called `name`
    layout: str | None = None  # the program that wrote the table of loads, if its headers do not tell
    member: str | None = None  # the one to pick from the table of loads

    under: frozenset[str] = frozenset()  # the keys of the case that a table of loads is laid over
    by_member: bool = False  # whether rows of loads go to columns by the header `member`, or else `name`
    command: tuple[str, ...] = ()  # the arguments that name the files, for the command line in a refusal

    @property
    def of_loads(self) -> bool:
        """Whether the table holds load combinations, and not columns."""
        return bool(self.names)

    def choice_for(self, text: str, among: Sequence[str]) -> str | None:
        """The header of `--map` or `--ignore` that names `text`, one of the table's headers `among`."""
        named = [*self.ignored, *self.mapped]
        if text in named:
            return text
        if not (text and named):
            return None
        spellings = (normal_key(text), normal_key(name_and_unit(text)[0]), normal_key(text).removesuffix("_no."))
        return next((header for header in named if header not in among and normal_key(header) in spellings), None)


def reading_of(
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    member: str | None = None,
) -> Reading:
    """From the arguments that stand for the flags of tables."""
    return Reading(
        encoding, map or {}, [ignore] if isinstance(ignore, str) else ignore, sheet, layout=layout, member=member
    )
