"""A column's data with one row of loads laid over it: what the row replaces, what it ends, and what stays."""

from collections.abc import Iterator, Mapping
from typing import Any

from cases.errors import CaseError
from cases.fields import keys_of, normal_key
from cases.files.rows import Row
from cases.notes import Note, warning
from cases.schema.dotted_keys import LISTS, Step, check_for, is_known, with_changes, with_value
from cases.schema.readers import all_keys
from cases.sections.shapes import SHAPES

Way = tuple[Step, ...]
# A value at the top holds for the base too, so the case's own at the base belongs to another combination.
_AT_BOTH_ENDS = ("moment", "moment_y", "eccentricity", "eccentricity_x")
# A row that gives the first may be meant to replace the others too. They stay, and the user is told.
_STAYING_BESIDE = {
    "load.eccentricity": ("load.moment", "load.base_moment"),
    "load.eccentricity_x": ("load.moment_y", "load.base_moment_y"),
    "column.effective_length_factor": ("column.effective_length_factor_x", "column.sway", "column.sway_x"),
}
_OF_THE_MEMBER = (
    "section.",
    "segments",
    "column.length",
    "concrete.",
    "steel.",
    "soil.embedment",
    "prestress.",
    "damage",
)
_OF_A_COMBINATION = ("concrete.creep", "concrete.unit_weight")


def overlaid(data: Mapping[str, Any], row: Row) -> tuple[dict[str, Any], list[Note]]:
    """The case `data` under a row, with warnings of what the user may not expect."""
    changes = list(_leaves(row.data | {"name": row.name}, ()))
    stated = {_key(way) for way, _ in changes}.union(row.restated)
    kept, replaced = _without_lateral_loads_that_end(_without_what_ends(data, row, stated), row)
    result: dict[str, Any] = with_changes(kept, changes)
    if "load.base_moment" in row.restated and value_at(result, "load", "moment") is not None:
        result = with_value(result, ("load", "base_moment"), 0.0)  # left out, it would be as large as at the top
    notes = [*_ended(data, stated), *replaced, *_staying(result, row, stated), *_changing_the_member(data, changes)]
    return result, notes


def _without_lateral_loads_that_end(data: Any, row: Row) -> tuple[Any, list[Note]]:
    """A row's own lateral load replaces all of the case's. A row that only numbers some of them changes those."""
    own, given = value_at(data, "load", "lateral"), value_at(row.data, "load", "lateral")
    if not (own and given):
        return data, []
    loads = list(own) if isinstance(own, list | tuple) else [own]
    if isinstance(given, list) and "shape" not in given[0]:
        kept = [{} if _differs(loads, given, index, "shape") else one for index, one in enumerate(loads)]
        return with_value(data, ("load", "lateral"), kept), []
    first = given[0] if isinstance(given, list) else given
    turned = "shape" in first and normal_key(value_at(loads[0], "direction")) == "x"
    if len(loads) == 1 and not (turned or _differs(loads[0], first, "shape")):
        return with_value(data, ("load", "lateral"), loads[0]), []
    shapes = " and ".join(str(value_at(one, "shape")) for one in loads)
    text = f"the row's lateral load replaces all of the case's ({shapes})."
    if len(loads) > 1:
        text += " To change one and keep the others, give a header like load.lateral[1].force."
    return with_value(data, ("load", "lateral"), None), [warning(text)]


def _without_what_ends(data: Any, row: Row, stated: set[str]) -> Any:
    ended: list[Way] = [tuple(key.split(".")) for key in row.restated]
    ended += [("load", f"base_{key}") for key in _AT_BOTH_ENDS if f"load.{key}" in stated]
    if _differs(data, row.data, "section", "shape"):
        shape = SHAPES.get(normal_key(row.data["section"]["shape"]))
        ended += [("section", key) for key in all_keys(SHAPES) if shape and key not in keys_of(shape.build)]
    for way in ended:
        if value_at(data, *way) is not None:
            data = with_value(data, way, None)
    if any("y" in group and "count" in group for group in row.data.get("section", {}).get("bars", [])):  # whole layers
        section = value_at(data, "section")
        if isinstance(section, Mapping):
            data = with_value(data, ("section",), {k: v for k, v in section.items() if normal_key(k) != "bars"})
    return data


def _differs(data: Any, row: Any, *way: Step) -> bool:
    word = value_at(row, *way)
    return word is not None and normal_key(word) != normal_key(value_at(data, *way))


def _ended(data: Mapping[str, Any], stated: set[str]) -> Iterator[Note]:
    for key in ("eccentricity", "eccentricity_x"):
        if f"load.{key}" in stated and f"load.base_{key}" not in stated and value_at(data, "load", f"base_{key}"):
            yield warning(f"the row's {key} acts at both ends, in place of the case's load.base_{key}.")


def _staying(result: Mapping[str, Any], row: Row, stated: set[str]) -> Iterator[Note]:
    def stays(key: str) -> bool:
        return key not in stated and value_at(result, *key.split(".")) is not None

    for header in row.headers:
        if header.check and header.key.startswith(("load.", "soil.scour")) and stays(header.key):
            value = value_at(result, *header.key.split("."))
            yield warning(
                f"the cell under '{header.text}' is empty, so the case's {header.key} = {value} is used. "
                "Write 0 if there is none."
            )
    for key, others in _STAYING_BESIDE.items():
        for other in filter(stays, others if key in stated else ()):
            yield warning(f"the case's {other} stays beside the row's {key}; give it in the table to replace it.")


def _changing_the_member(data: Mapping[str, Any], changes: list[tuple[Way, object]]) -> Iterator[Note]:
    changed = []
    for way, value in changes:
        key = _key(way)
        if key.startswith(_OF_THE_MEMBER) and key not in _OF_A_COMBINATION:
            own = value_at(data, *way)
            if own is not None and not _same(key, own, value):
                changed.append(f"{key} is {value} in place of {own}")
            elif own is None and way[0] in ("concrete", "steel") and value_at(data, way[0]):
                changed.append(f"{key} is {value}")
    if changed:
        yield warning(
            f"the table of loads changes the member: {'; '.join(changed)}. If that is not meant, use --ignore."
        )


def _same(key: str, one: object, other: object) -> bool:
    check = (check_for(key) if is_known(key) else None) or normal_key
    try:
        return bool(check(one) == check(other))
    except CaseError:
        return False


def value_at(data: Any, *way: Step) -> Any:
    """The value in nested tables as a user wrote them, or None."""
    for step in way:
        if isinstance(step, int):
            items = data if isinstance(data, list | tuple) else [data]
            data = items[step] if step < len(items) else None
        elif isinstance(data, Mapping):
            data = next((item for name, item in data.items() if normal_key(name) == step), None)
        else:
            return None
    return data


def _key(way: Way) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in way).lstrip(".")


def _leaves(value: Any, way: Way) -> Iterator[tuple[Way, object]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(item, (*way, key))
    elif way[-1] in (*LISTS, "lateral") and isinstance(value, list):
        for index, item in enumerate(value):
            yield from _leaves(item, (*way, index))
    else:
        yield way, value
