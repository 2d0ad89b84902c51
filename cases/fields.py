"""The file boundary: what each key may hold, and how a table of keys becomes an object.

Every part of a case is made by a builder, a function whose annotated parameters are the keys of its table.
`read` checks a table against that signature with pydantic, so the signature is the only schema there is.
A parameter's first annotation is its check, with the unit. A `Key` may follow it, with all else about the key.
"""

import inspect
import keyword
import re
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Annotated, Any, TypeVar, cast

import numpy as np
from pydantic import TypeAdapter, ValidationError
from pydantic_core import core_schema

from cases import units
from cases.declaration import Key
from cases.errors import CaseError, Missing, shown
from cases.hints import ADVICE, suggestion
from cases.units import Dimension

T = TypeVar("T")
MAX_LIST = 5000


class Checked:
    """An annotation that checks and converts one value."""

    def __call__(self, value: object) -> Any:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self)


@dataclass(frozen=True)
class Quantity(Checked):
    """A number from `low` to `high`. Outside that, `typical` picks the unit that the user may have meant."""

    dimension: Dimension
    low: float
    high: float
    typical: tuple[float, float] | None = None

    def is_shorthand(self, text: str) -> bool:
        """Whether a text is this key's own way to write a value, like "#9", and no number with a unit."""
        return False

    def number(self, value: object) -> float:
        """The value in the unit of the case file, whatever its size."""
        return units.convert(value, self.dimension)

    def __call__(self, value: object) -> float:
        number = self.number(value)
        if self.low <= number <= self.high:
            return number
        unit = f" {self.dimension.unit}".rstrip()
        problem = f"{number:g}{unit} is outside the range {self.low:g} to {self.high:g}{unit}"
        raise CaseError(problem + self._hint(number))

    def _hint(self, number: float) -> str:
        if number < 0 and self.low == 0 and self.dimension is units.FORCE:
            return "; give its size"
        low, high = self.typical or (self.low, self.high)
        candidates = dict(self.dimension.usual)
        if self.dimension is units.STRESS:
            candidates = {"Pa": 1e-6, "psi": 0.006895, "kPa": 1e-3, "ksi": 6.895, "GPa": 1e3, "kgf/cm2": 0.0981}
        fitting = [unit for unit, factor in candidates.items() if low <= number * factor <= high and unit.isascii()]
        if not fitting or self.typical is None:
            return "; give a value within it"
        if self.dimension is units.RATIO:
            return f"; did you mean {number * candidates[fitting[0]]:g}? A strain is a plain ratio, not per mille or %"
        return "; did you mean " + " or ".join(f'"{number:g} {unit}"' for unit in fitting[:2]) + "?"


# ASTM A615: the nominal diameter in inches, by the bar's number.
US_BARS = {3: 0.375, 4: 0.5, 5: 0.625, 6: 0.75, 7: 0.875, 8: 1.0, 9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}


class BarDiameter(Quantity):
    """A length, or the number of a US bar, like "#9"."""

    def is_shorthand(self, text: str) -> bool:
        return text.strip().lower().startswith(("#", "no"))

    def number(self, value: object) -> float:
        if not isinstance(value, str):
            return super().number(value)
        if numbered := re.fullmatch(r"(?:#|no\.?)\s*(\d{1,3})", value.strip(), re.IGNORECASE):
            if int(numbered[1]) not in US_BARS:
                sizes = ", ".join(f"#{size}" for size in US_BARS)
                raise CaseError(f"{shown(value)} is not a US bar size; use one of {sizes}, or give the diameter in mm")
            return 25.4 * US_BARS[int(numbered[1])]
        return super().number(value.strip().lstrip("Øø⌀"))


@dataclass(frozen=True)
class Whole(Checked):
    """A whole number from `low` to `high`."""

    low: int
    high: int

    def __call__(self, value: object) -> int:
        number = units.convert(value, units.RATIO)
        if number != int(number) or not self.low <= number <= self.high:
            raise CaseError(f"{shown(value)} is not possible; give a whole number from {self.low} to {self.high:,}")
        return int(number)


@dataclass(frozen=True)
class ListOf(Checked):
    """A list of quantities."""

    item: Quantity

    def __call__(self, value: object) -> tuple[float, ...]:
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if not isinstance(value, list | tuple) or not 0 < len(value) <= MAX_LIST:
            raise CaseError(f"{shown(value)} is not a list of 1 to {MAX_LIST:,} numbers; write it like [1, 2, 3]")
        return tuple(self.item(item) for item in value)


@dataclass(frozen=True)
class Word(Checked):
    """One of a few."""

    options: tuple[str, ...]

    def __call__(self, value: object) -> str:
        return choose(value, self.options, "")


class Switch(Checked):
    """True or false."""

    def __call__(self, value: object) -> bool:
        word = str(value).strip().lower()
        if word not in {"true", "yes", "1", "1.0", "false", "no", "0", "0.0"}:
            raise CaseError(f"{shown(value)} is neither true nor false; write one of those")
        return word in {"true", "yes", "1", "1.0"}


Size = Annotated[float, Quantity(units.LENGTH, 20, 50_000, (100, 12_000))]
Bore = Annotated[float, Quantity(units.LENGTH, 10, 50_000, (50, 12_000))]
Offset = Annotated[float, Quantity(units.LENGTH, -1e9, 1e9)]
BarSize = Annotated[float, BarDiameter(units.LENGTH, 1, 1000, (4, 60))]
Cover = Annotated[float, Quantity(units.LENGTH, 0, 25_000)]
STRAIN = Quantity(units.RATIO, 1e-5, 0.05, (1e-4, 0.01))
Strain = Annotated[float, STRAIN]
ConcreteStrength = Annotated[float, Quantity(units.STRESS, 1, 300, (8, 150))]
ConcreteModulus = Annotated[float, Quantity(units.STRESS, 1000, 150_000, (10_000, 60_000))]
SteelStrength = Annotated[float, Quantity(units.STRESS, 100, 3000, (200, 2000))]
Force = Annotated[float, Quantity(units.FORCE, 0, 1e12)]
Moment = Annotated[float, Quantity(units.MOMENT, -1e12, 1e12)]


def dimension_of(check: Checked | None) -> units.Dimension | None:
    return getattr(check.item if isinstance(check, ListOf) else check, "dimension", None)


def normal_key(key: object) -> str:
    """A key or header without the differences that people do not mean: case, spaces and hyphens."""
    return _normal(str(key))


@lru_cache(maxsize=4096)
def _normal(text: str) -> str:
    return "_".join(text.replace("-", " ").replace("_", " ").lower().split())


def table_of(value: object, where: str) -> dict[str, Any]:
    """A copy of `value` with normal keys, if it is a table. Keys that hold None count as left out."""
    if not isinstance(value, Mapping):
        raise CaseError(f"{shown(value)} is not a table; write [{where}] with its keys below it", where)
    table: dict[str, Any] = {}
    for key, item in value.items():
        if normal_key(key) in table:
            raise CaseError("is given twice; keep one", normal_key(key)).under(where)
        if item is not None:
            table[normal_key(key)] = item
    return table


def list_of_tables(value: object, where: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each table of an array of tables, with its key: `section.bars[0]`."""
    items = [value] if isinstance(value, Mapping) else value
    if not isinstance(items, list | tuple):
        raise CaseError(f"{shown(value)} is not a list of tables; write [[{where}]] above each one", where)
    for index, item in enumerate(items):
        yield f"{where}[{index}]", table_of(item, f"{where}[{index}]")


def refuse_unknown(table: Iterable[str], known: Iterable[str], where: str) -> None:
    """Raise for the first key of `table` that is not `known`."""
    known = list(known)
    for key in table:
        if key not in known:
            problem = ADVICE.get(f"{where}.{key}") or f"unknown key; {suggestion(key, known)}"
            raise CaseError(problem, key[:60]).under(where)


def choose(value: object, options: Iterable[str], key: str) -> str:
    """The one of `options` that `value` names, in any letter case."""
    options = list(options)
    if value is None:
        raise Missing(f"is missing; use one of: {', '.join(options)}", key)
    word = normal_key(value).replace("_", "-")
    if word not in options:
        raise CaseError(f"{shown(value)} is not known; {suggestion(word, options)}", key)
    return word


@cache
def keys_of(builder: Callable[..., Any]) -> dict[str, Checked]:
    """The keys that a builder takes, each with its check."""
    return {name: annotations[0] for name, annotations in _annotations(builder).items()}


def declarations_of(builder: Callable[..., Any]) -> dict[str, Key]:
    """The keys of a builder that declare themselves, each with its declaration."""
    return {name: one for name, found in _annotations(builder).items() for one in found if isinstance(one, Key)}


def _annotations(builder: Callable[..., Any]) -> dict[str, tuple[Any, ...]]:
    hints = typing.get_type_hints(builder, include_extras=True)
    return {name.removesuffix("_"): _metadata(hints[name]) for name in inspect.signature(builder).parameters}


def _metadata(hint: Any) -> tuple[Any, ...]:
    annotated = hint if hasattr(hint, "__metadata__") else typing.get_args(hint)[0]
    return tuple(annotated.__metadata__)


def _parameter(key: str) -> str:
    """A key that is a word of Python, like `from`, has a parameter that ends in an underscore."""
    return f"{key}_" if keyword.iskeyword(key) else key


@cache
def _adapter(builder: Callable[..., Any]) -> TypeAdapter[Any]:
    return TypeAdapter(cast("Any", builder))  # it takes functions too


def read(builder: Callable[..., T], table: Mapping[str, Any], where: str, also: Iterable[str] = ()) -> T:
    """Call `builder` with the checked values of `table`. Keys in `also` are for someone else to read."""
    own = keys_of(builder)
    refuse_unknown(table, [*own, *also], where)
    try:
        built: T = _adapter(builder).validate_python({_parameter(key): table[key] for key in own if key in table})
    except CaseError as error:
        raise error.under(where) from None
    except ValidationError as error:
        first = error.errors()[0]
        key = str(first["loc"][0]).removesuffix("_")
        cause = first.get("ctx", {}).get("error")
        problem = cause if isinstance(cause, CaseError) else Missing(f"is missing; add `{key} = ...`")
        raise problem.under(key).under(where) from None
    return built
