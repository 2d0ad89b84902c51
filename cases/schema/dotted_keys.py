"""Dotted keys such as `section.bars[0].count`, as the headers of tables and the keys of sweeps use them."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

from cases.case import Project
from cases.design import CODES
from cases.errors import CaseError
from cases.fields import Checked, keys_of, normal_key
from cases.hints import ADVICE, misspelt
from cases.loads.lateral import LATERAL_SHAPES
from cases.materials.concrete import LAWS
from cases.materials.overrides import Overrides
from cases.materials.steel import Steel
from cases.schema import readers
from cases.sections.bars import MAX_BARS, BarGroup
from cases.sections.section import Hoops
from cases.sections.shapes import SHAPES

Step = str | int
_LISTS = ("bars", "segments")

PLAIN_KEYS = {
    "shape": "section.shape",
    "diameter": "section.diameter",
    "inner_diameter": "section.inner_diameter",
    "top_diameter": "section.top_diameter",
    "width": "section.width",
    "depth": "section.depth",
    "net_area": "section.net_area",
    "bar_count": "section.bars.count",
    "bar_diameter": "section.bars.diameter",
    "bar_area": "section.bars.area",
    "bar_radius": "section.bars.radius",
    "cover": "section.bars.cover",
    "law": "concrete.law",
    "concrete_law": "concrete.law",
    "concrete_class": "concrete.class",
    "concrete_strength": "concrete.strength",
    "concrete_modulus": "concrete.modulus",
    "elastic_strain": "concrete.elastic_strain",
    "peak_strain": "concrete.peak_strain",
    "ultimate_strain": "concrete.ultimate_strain",
    "steel_strength": "steel.strength",
    "steel_modulus": "steel.modulus",
    "length": "column.length",
    "support": "column.support",
    "eccentricity": "load.eccentricity",
    "base_eccentricity": "load.base_eccentricity",
    "axial": "load.axial",
    "axial_load": "load.axial",
    "axial_force": "load.axial",
    "class": "concrete.class",
    "modulus": "concrete.modulus",
    "fc": "concrete.strength",
    "f'c": "concrete.strength",
    "fcd": "concrete.strength",
    "rb": "concrete.strength",
    "ec": "concrete.modulus",
    "eb": "concrete.modulus",
    "fy": "steel.strength",
    "fyd": "steel.strength",
    "rs": "steel.strength",
    "es": "steel.modulus",
    "fu": "steel.ultimate_strength",
    "e0": "load.eccentricity",
}
# Tables had columns of their own under these names before they were keys. `symbols` decides whether one is read.
LATER_KEYS = {
    "moment": "load.moment",
    "base_moment": "load.base_moment",
    "effective_length_factor": "column.effective_length_factor",
    "exponent": "concrete.exponent",
    "steel_grade": "steel.grade",
    "base_stiffness": "column.base_stiffness",
    "tilt": "column.tilt",
    "bow": "column.bow",
    "unit_weight": "concrete.unit_weight",
    "creep": "concrete.creep",
    "eccentricity_x": "load.eccentricity_x",
    "base_eccentricity_x": "load.base_eccentricity_x",
    "moment_y": "load.moment_y",
    "base_moment_y": "load.base_moment_y",
    "braced": "column.braced",
    "wall": "section.wall",
    "points": "section.points",
    "holes": "section.holes",
    "around": "section.bars.around",
}


def known_keys() -> dict[str, Checked | None]:
    """Every key of the format, without indices, and its check. Words have none."""
    return _keys_with(*(tuple(kinds.values()) for kinds in (SHAPES, LAWS, LATERAL_SHAPES)))


@lru_cache(maxsize=1)
def _keys_with(shapes: tuple[Any, ...], laws: tuple[Any, ...], laterals: tuple[Any, ...]) -> dict[str, Checked | None]:
    builders: dict[str, list[Callable[..., Any]]] = {
        "section": [readers.section_options, *(shape.build for shape in shapes)],
        "section.bars": [BarGroup.build],
        "section.hoops": [Hoops.build],
        "concrete": [readers.concrete_options, *(law.build for law in laws)],
        "steel": [Steel.build],
        "column": [readers.column_values],
        "segments": [readers.segment_length],
        "load": [readers.load_values],
        "load.lateral": [shape.build for shape in laterals],
        "realistic": [Overrides.build],
        "design": [code.build for code in CODES.values()],
    }
    words = [
        "name",
        "section.shape",
        "concrete.law",
        "concrete.class",
        "steel.grade",
        "column.support",
        "load.lateral.shape",
        "design.code",
        *(f"project.{key}" for key in Project._fields),
    ]
    keys: dict[str, Checked | None] = dict.fromkeys(words)
    for table, functions in builders.items():
        keys |= {f"{table}.{key}": check for function in functions for key, check in keys_of(function).items()}
    return keys | {f"segments.{key}": check for key, check in keys.items() if key.startswith("section.")}


def _words(key: str) -> list[str]:
    key = PLAIN_KEYS.get(normal_key(key)) or LATER_KEYS.get(normal_key(key), key)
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
    meant = misspelt(word, [*known_keys(), *PLAIN_KEYS, *LATER_KEYS])
    table = word.rpartition(".")[0]
    beside = [known for known in known_keys() if table and known.rpartition(".")[0] == table]
    cure = f"use one of: {', '.join(beside)}" if beside else "give a key of the case file, like column.length"
    return CaseError(ADVICE.get(word) or "unknown key; " + (f"did you mean '{meant}'?" if meant else cure), key)


@lru_cache(maxsize=1024)
def steps(key: str) -> tuple[Step, ...]:
    """The way to a known key through nested tables. Indices count from 0, and a list without one stands for all."""
    way: list[Step] = []
    for word in _words(key):
        if word.isdecimal() and (not way or way[-1] not in _LISTS or len(word) > 4 or int(word) >= MAX_BARS):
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
    if step in _LISTS:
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
        data = with_value(data, way, value, replacing="bars" in way)
    return data
