"""The `[[random]]` tables as they are written. `random_keys` then checks each against the key that it names."""

from typing import Annotated, NamedTuple

from cases import units
from cases.declaration import Key
from cases.errors import CaseError, Missing, shown
from cases.fields import Checked, Word, list_of_tables, read

DISTRIBUTIONS = ("normal", "lognormal", "gumbel")
MAX_RANDOM = 50
WORDS = {"random.key": Key("key of the random input")}


class _InTheUnitOfItsKey(Checked):
    """A number, perhaps with a unit. Only its key tells whether that unit fits, so a header may have any."""

    dimension = units.Dimension(
        "a random input",
        "",
        dict.fromkeys(("mm", "MPa", "kN", "%"), 1.0),
        {unit: 1.0 for dimension in units.DIMENSIONS for unit in dimension.factors},
    )

    def __call__(self, value: object) -> float | str:
        return value.strip() if isinstance(value, str) else units.convert(value, units.RATIO)


class Written(NamedTuple):
    key: str
    distribution: str
    mean: float | str
    deviation: float | str


def random_values(
    distribution: Annotated[str, Word(DISTRIBUTIONS), Key("distribution")],
    mean: Annotated[float | str, _InTheUnitOfItsKey(), Key("mean")],
    deviation: Annotated[float | str, _InTheUnitOfItsKey(), Key("standard deviation")],
) -> tuple[str, float | str, float | str]:
    return distribution, mean, deviation


def random_entries(value: object) -> tuple[Written, ...]:
    entries: list[Written] = []
    for where, table in list_of_tables(value, "random"):
        if len(entries) == MAX_RANDOM:
            raise CaseError(f"has more than {MAX_RANDOM} entries; keep those that matter most", "random")
        values, key = read(random_values, table, where, ["key"]), table.get("key")
        if key is None:
            raise Missing('is missing; name the input that scatters, like `key = "concrete.strength"`', f"{where}.key")
        if not isinstance(key, str) or not 0 < len(key.strip()) <= 200:
            raise CaseError(f'{shown(key)} is not a key; write one like "concrete.strength"', f"{where}.key")
        entries.append(Written(key.strip(), *values))
    return tuple(entries)
