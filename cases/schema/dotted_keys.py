"""Dotted keys such as `section.bars[0].count`, as the headers of tables and the keys of sweeps use them."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from cases.declaration import UNDECLARED, Key
from cases.design import CODES
from cases.errors import CaseError
from cases.fields import Checked, declarations_of, keys_of, normal_key
from cases.hints import ADVICE, misspelt
from cases.loads.lateral import LATERAL_SHAPES
from cases.materials.concrete import LAWS
from cases.materials.overrides import Overrides
from cases.materials.prestress import STRAND_LAWS
from cases.materials.steel import Steel
from cases.schema import damage, random_inputs, readers, reference, soil
from cases.sections.bars import MAX_BARS, BarGroup, strand_group
from cases.sections.section import Hoops
from cases.sections.shapes import SHAPES
from cases.soil.layers import SOIL_MODELS

Step = str | int
LISTS = ("bars", "segments", "random", "layers", "strands", "damage")
_INDEXED = (*LISTS, "lateral")  # that one may be a single table too


class _Format(NamedTuple):
    checks: dict[str, Checked | None]
    declarations: dict[str, Key]
    plain: dict[str, str]
    later: dict[str, str]


def _format() -> _Format:
    registries = SHAPES, LAWS, LATERAL_SHAPES, CODES, SOIL_MODELS, STRAND_LAWS
    return _format_with(*[tuple(kinds.values()) for kinds in registries])


@lru_cache(maxsize=1)
def _format_with(*kinds: tuple[Any, ...]) -> _Format:
    shapes, laws, laterals, codes, soils, strands = ([kind.build for kind in registered] for registered in kinds)
    builders: dict[str, list[Callable[..., Any]]] = {
        "section": [readers.section_options, *shapes],
        "section.bars": [BarGroup.build],
        "section.strands": [strand_group],
        "section.hoops": [Hoops.build],
        "concrete": [readers.concrete_options, *laws],
        "steel": [Steel.build],
        "prestress": strands,
        "damage": [damage.zone_values],
        "column": [readers.column_values],
        "segments": [readers.segment_length],
        "load": [readers.load_values],
        "load.lateral": [readers.lateral_options, *laterals],
        "soil": [soil.soil_values],
        "soil.layers": [soil.layer_values, *soils],
        "realistic": [Overrides.build],
        "design": codes,
        "reference": [reference.reference_capacity],
        "random": [random_inputs.random_values],
    }
    checks: dict[str, Checked | None] = dict.fromkeys(readers.WORD_KEYS)
    declarations = dict(readers.WORD_KEYS)
    for table, functions in builders.items():
        for function in functions:
            checks |= {f"{table}.{key}": check for key, check in keys_of(function).items()}
            for key, declared in declarations_of(function).items():
                declarations.setdefault(f"{table}.{key}", declared)
    checks |= {f"segments.{key}": check for key, check in checks.items() if key.startswith("section.")}
    plain: dict[str, str] = {}
    later: dict[str, str] = {}
    for key, declared in declarations.items():
        plain |= {header: key for header in declared.headers if header not in plain}
        later |= {header: key for header in declared.later_headers if header not in later}
    return _Format(checks, declarations, plain, later)


def known_keys() -> dict[str, Checked | None]:
    """Every key of the format, without indices, and its check. Words have none."""
    return _format().checks


def declaration(key: str) -> Key:
    """What a key of a uniform member, written without indices, declares of itself."""
    return _format().declarations.get(key, UNDECLARED)


def plain_keys() -> dict[str, str]:
    """The short names of keys, each with its dotted key."""
    return _format().plain


def later_keys() -> dict[str, str]:
    """The short names that tables may have used before they were keys. `symbols` decides whether one is read."""
    return _format().later


def _words(key: str) -> list[str]:
    key = plain_keys().get(normal_key(key)) or later_keys().get(normal_key(key), key)
    return [normal_key(word) for word in re.sub(r"\[\s*(\d+)\s*\]", r".\1", key).split(".")]


def _without_indices(key: str) -> str:
    return ".".join(word for word in _words(key) if not word.isdecimal())


def is_known(key: str) -> bool:
    return _without_indices(key) in known_keys()


def check_for(key: str) -> Checked | None:
    """The check of a known key."""
    return known_keys()[_without_indices(key)]


def unknown_key(key: str) -> CaseError:
    """The error for a key that is not known."""
    word = _without_indices(key)
    meant = misspelt(word, [*known_keys(), *plain_keys(), *later_keys()])
    table = word.rpartition(".")[0]
    beside = [known for known in known_keys() if table and known.rpartition(".")[0] == table]
    cure = f"use one of: {', '.join(beside)}" if beside else "give a key of the case file, like column.length"
    return CaseError(ADVICE.get(word) or "unknown key; " + (f"did you mean '{meant}'?" if meant else cure), key)


@lru_cache(maxsize=1024)
def steps(key: str) -> tuple[Step, ...]:
    """The way to a known key through nested tables. Indices count from 0, and a list without one stands for all."""
    way: list[Step] = []
    for word in _words(key):
        if word.isdecimal() and (not way or way[-1] not in _INDEXED or len(word) > 4 or int(word) >= MAX_BARS):
            raise CaseError(f"has a misplaced index, {word[:10]}; write it like section.bars[0].count", key)
        way.append(int(word) if word.isdecimal() else word)
    return tuple(way)


# Setting one of these replaces the others, so that a sweep can vary `cover` in a file that gives `radius`.
_ALTERNATIVES = {"diameter": ("area",), "area": ("diameter",), "radius": ("cover",), "cover": ("radius",)}


def with_value(data: Any, way: tuple[Step, ...], value: object, replacing: bool = False) -> Any:
    """A copy of nested tables with one value set. What is not on the way is shared with the original."""
    if not way:
        return value
    step, rest = way[0], way[1:]
    if isinstance(step, int):
        items = list(data) + [{}] * (step + 1 - len(data))
        items[step] = with_value(items[step], rest, value, replacing)
        return items
    table = {normal_key(key): item for key, item in data.items()} if isinstance(data, Mapping) else {}
    is_a_list = step in LISTS or (step in _INDEXED and isinstance(table.get(step), list | tuple))
    if rest and (is_a_list or isinstance(rest[0], int)):
        found = table.get(step) or []
        items = list(found) if isinstance(found, list | tuple) else [found]
        if isinstance(rest[0], int):
            return table | {step: with_value(items, rest, value, replacing)}
        return table | {step: [with_value(item, rest, value, replacing) for item in items or [{}]]}
    if replacing and not rest:
        table = {key: item for key, item in table.items() if key not in _ALTERNATIVES.get(step, ())}
    return table | {step: with_value(table.get(step), rest, value, replacing)}


# A class or a grade only fills in what is left out, so the case's own values would leave it nothing to change.
_FILLED_IN_BY: dict[tuple[Step, ...], tuple[str, ...]] = {
    ("concrete", "class"): ("strength", "modulus", "exponent"),
    ("steel", "grade"): ("strength",),
}


def with_changes(data: Any, changes: Iterable[tuple[tuple[Step, ...], object]]) -> Any:
    """A copy of a case's tables, in which these values replace the old ones and whatever those stood for."""
    changes = list(changes)
    for way, _ in changes:
        for key in _FILLED_IN_BY.get(way, ()):
            data = with_value(data, (way[0], key), None)
    for way, value in changes:
        data = with_value(data, way, value, replacing="bars" in way or "strands" in way)
    return data
