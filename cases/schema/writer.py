"""A case written out again, with every default filled in: what a checker needs to repeat the work."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from cases import units
from cases.body import Zone
from cases.case import Case, Segment
from cases.design import Design
from cases.fields import dimension_of, keys_of
from cases.loads.lateral import LATERAL_SHAPES
from cases.loads.several import DIRECTIONS, Directed
from cases.materials.concrete import LAWS
from cases.materials.creep import short_term
from cases.materials.prestress import STRAND_LAWS
from cases.notebook import as_html, html_table
from cases.schema.assemble import from_dict
from cases.schema.damage import zone_values
from cases.schema.dotted_keys import check_for
from cases.schema.eccentricities import IN_X, IN_Y
from cases.schema.soil import layer_values, soil_values
from cases.sections.bars import strand_group
from cases.sections.shapes import SHAPES, Rectangle
from cases.soil.checks import NamesItsUnit, TopAndBottom
from cases.soil.ground import Soil
from cases.units import KN, KN_PER_M3, KNM


def to_dict(case: Case, as_entered: bool = False) -> dict[str, Any]:
    """A case in the file format. See `cases.to_dict`."""
    data: dict[str, Any] = {"name": case.name}
    column: dict[str, Any] = {"support": case.support}
    segments = case.sound_segments
    if len(segments) == 1:
        data["section"] = _section(segments[0])
        column = {"length": case.real_length} | column
    else:
        data["segments"] = [{"length": segment.length, "section": _section(segment)} for segment in segments]
    law = short_term(case.concrete)
    data["concrete"] = (
        _as_stated(case.design) if case.design else ({"law": law.name} if law.name else {}) | _values(law, law.build)
    )
    data["concrete"] |= _stated(creep=case.creep, unit_weight=_in_unit(case.unit_weight, KN_PER_M3))
    column |= _stated(base_stiffness=_in_unit(case.base_stiffness or 0.0, KNM), tilt=case.tilt, bow=case.bow)
    column |= _stated(top_stiffness=_in_unit(case.top_stiffness or 0.0, KNM))
    if data["concrete"].get("exponent") == 2:  # stored baselines have none, and would report a changed input
        del data["concrete"]["exponent"]
    data["steel"] = _values(case.steel, case.steel.build)
    if case.design and "strength" in data["steel"]:
        data["steel"]["strength"] = case.design.steel_strength
    if prestress := case.section.prestress:
        data["prestress"] = {"law": prestress.name} | _values(prestress, prestress.build)
        if not any(segment.section.groups for segment in segments):
            del data["steel"]
    if case.damage:
        data["damage"] = [_zone(case, zone) for zone in case.damage]
    data["column"] = column
    if case.effective_length_factor is not None:
        column["effective_length_factor"] = case.effective_length_factor
    if case.braced:
        column["braced"] = True
    flags = {key: getattr(case, key) for key in ("effective_length_factor_x", "sway", "sway_x")}
    column |= {key: value for key, value in flags.items() if value is not None}
    data["load"] = entered_loads(case) if as_entered else _end_loads(case)
    if case.lateral:
        laterals = [_lateral(one) for one in case.lateral_loads]
        data["load"]["lateral"] = laterals if len(laterals) > 1 else laterals[0]
    if case.soil:
        data["soil"] = _soil(case.soil)
    if overrides := _values(case.realistic, case.realistic.build):
        data["realistic"] = overrides
    if case.design:
        factors = _values(case.design, case.design.build)
        data["design"] = {"code": case.design.name} | {key.replace("_ce", "_cE"): v for key, v in factors.items()}
    if any(case.project):
        data["project"] = {key: text for key, text in case.project._asdict().items() if text}
    if case.reference:
        stated = case.reference._replace(capacity=case.reference.capacity and _in_unit(case.reference.capacity, KN))
        data["reference"] = {key: value for key, value in stated._asdict().items() if value}
    if case.random:
        data["random"] = [one._asdict() for one in case.random]
    return data


def _lateral(one: Directed) -> dict[str, Any]:
    table = {"shape": one.load.name} | _values(one.load, one.load.build)
    if table.get("height", math.inf) < 40:
        table["height"] = f"{table['height']!r} mm"
    return table | {"direction": DIRECTIONS[one.plane]} if one.plane else table


def _zone(case: Case, zone: Zone) -> dict[str, Any]:
    """A zone that reaches the top has no `to`, so that it still does if the length is changed."""
    checks = keys_of(zone_values)
    heights = {"from": zone.bottom} | ({} if zone.top == case.joints[-1] else {"to": zone.top})
    table: dict[str, Any] = {}
    for key, height in heights.items():
        check, height = checks[key], float(f"{height:.14g}")
        table[key] = f"{height!r} mm" if isinstance(check, NamesItsUnit) and check.is_doubtful(height) else height
    return table | _values(zone.loss, zone_values)


def _soil(soil: Soil) -> dict[str, Any]:
    layers = [
        {"model": one.model.name} | _values(one, layer_values) | _values(one.model, one.model.build)
        for one in soil.layers
    ]
    table = _values(soil, soil_values)
    if not any(one.model.empirical for one in soil.layers):
        del table["loading"]
    return table | {"layers": layers}


def _end_loads(case: Case) -> dict[str, Any]:
    """As total eccentricities, if those can hold every load."""
    stated, ends = case.stated_ends, case.restraints
    if stated.in_tension or (not ends.hinged_base and any(one.base_moment is not None for one in stated.planes)):
        return entered_loads(case)
    centre_x, centre_y = case.section.shape.centroid
    offsets = {
        "eccentricity": (None if case.either_side else case.eccentricity, centre_y),
        "base_eccentricity": (case.base_eccentricity, centre_y),
        "eccentricity_x": (case.eccentricity_x, centre_x),
        "base_eccentricity_x": (case.base_eccentricity_x, centre_x),
    }
    load: dict[str, Any] = {
        key: _from_origin(value, centre) for key, (value, centre) in offsets.items() if value is not None
    }
    if case.axial is not None:
        load["axial"] = case.axial / KN
    return load


def entered_loads(case: Case) -> dict[str, float]:
    """The axial load, the eccentricities and the moments of the `[load]` table, as they were entered."""
    stated, load = case.stated_ends, {}
    for plane, keys, centre in zip(stated.planes, (IN_Y, IN_X), case.section.shape.centroid[::-1], strict=True):
        for key, value in zip(keys, plane, strict=False):
            if value is not None:
                load[key] = _in_unit(value, KNM) if "moment" in key else _from_origin(value, centre)
    return load if stated.axial is None else load | {"axial": stated.axial / KN}


def _as_stated(design: Design) -> dict[str, Any]:
    """The concrete before the code's factors, which would otherwise be applied again."""
    values = {"class": design.concrete_class, "strength": design.concrete_strength, "modulus": design.stated_modulus}
    return {key: value for key, value in values.items() if value not in (None, math.inf)}


def _stated(**values: float) -> dict[str, float]:
    return {key: value for key, value in values.items() if value}


def _from_origin(offset: float, centroid: float) -> float:
    """The short number that lies this far from the centroid, if there is one."""
    short = float(f"{offset + centroid:.12g}")
    return short if short - centroid == offset else offset + centroid


def _listed(value: Any) -> Any:
    return [_listed(item) for item in value] if isinstance(value, tuple) else value


def _in_unit(value: float, unit: float) -> float:
    """The short number that gives this value again, if there is one."""
    short = float(f"{value / unit:.12g}")
    return short if short * unit == value else value / unit


def restated(case: Case) -> dict[str, Any]:
    """The case as its author wrote it, so that a default follows the value that it came from when that is changed.

    A table that no longer gives this case, as after `dataclasses.replace`, is written out in full instead.
    """
    parts: list[tuple[Any, Mapping[str, Any], str]] = [(short_term(case.concrete), LAWS, "concrete.law")]
    parts += [(segment.section.shape, SHAPES, "section.shape") for segment in case.sound_segments]
    parts += [(case.section.prestress, STRAND_LAWS, "prestress.law")] if case.section.prestress else []
    parts += [(one.load, LATERAL_SHAPES, "load.lateral.shape") for one in case.lateral_loads]
    for part, kinds, key in parts:
        if part.name and kinds.get(part.name) is not type(part):
            raise case.error(
                f"{type(part).__name__} would be read back as '{part.name}'; give it a name of its own", key
            )
    data = to_dict(case, as_entered=True)
    if case.stated is None:
        return data
    original = to_dict(from_dict(case.stated, case.name, capacity=False), as_entered=True)
    # The member's tables depend on each other, so they are kept or written out together.
    member = ("section", "segments", "column", "load", "soil", "damage")
    for tables in (("concrete",), ("steel",), ("prestress",), ("realistic",), ("design",), member):
        if all(data.get(table) == original.get(table) for table in tables):
            data = {key: value for key, value in data.items() if key not in tables}
            data |= {table: case.stated[table] for table in tables if table in case.stated}
    return data


def _values(part: object, builder: Callable[..., object]) -> dict[str, Any]:
    values = {}
    for key, check in keys_of(builder).items():
        value = getattr(part, key, None)
        if value is not None and value != math.inf:
            in_newtons = dimension_of(check) is units.FORCE
            values[key] = value / KN if in_newtons and not isinstance(value, tuple) else _listed(value)
            if isinstance(check, NamesItsUnit) and check.is_doubtful(value):
                values[key] = f"{value!r} {check.dimension.unit}"
            elif isinstance(check, TopAndBottom) and len(value) == 1:
                values[key] = value[0]
    return values


def _section(segment: Segment) -> dict[str, Any]:
    section = segment.section
    data: dict[str, Any] = {"shape": section.shape.name} | _values(section.shape, section.shape.build)
    if segment.top_diameter is not None:
        data["top_diameter"] = segment.top_diameter
    data["net_area"] = section.net_area
    data["bars"] = [_values(group, group.build) for group in section.groups]
    if section.strand_groups:
        data["strands"] = [
            {"count": group.count, "area": float(f"{math.pi / 4 * group.diameter**2:.14g}")}
            | _values(group, strand_group)
            for group in section.strand_groups
        ]
    for group in (*data["bars"], *data.get("strands", ())):
        if "y" in group or "around" in group:
            del group["angle"]
    if section.hoops:
        data["hoops"] = _values(section.hoops, section.hoops.build)
        if not isinstance(section.shape, Rectangle):
            del data["hoops"]["legs"]
    return data


def _is_tables(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def flatten(data: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value of a dict in the file format, under its dotted key."""
    for key, value in data.items():
        if isinstance(value, dict):
            yield from flatten(value, f"{prefix}{key}.")
        elif _is_tables(value):
            for index, item in enumerate(value):
                yield from flatten(item, f"{prefix}{key}[{index}].")
        else:
            yield prefix + key, value


class Input(NamedTuple):
    key: str
    value: str
    unit: str
    origin: str  # given, default, from the class, or from the area


def inputs(case: Case) -> list[Input]:
    """Every input of a case, and whether the user gave it."""
    given = case.given | {key.removeprefix("segments[0].") for key in case.given}
    given |= {"column.length"} if "length" in given else set()
    rows = []
    for key, value in flatten(to_dict(case)):
        if key.startswith("random"):  # no input of the member itself
            continue
        origin = "given" if key.lower() in given or not given else "default"
        if origin == "default" and key.startswith("concrete.") and "concrete.class" in given:
            origin = "class or default"
        elif origin == "default" and key == "steel.strength" and "steel.grade" in given:
            origin = "from the grade"
        elif (key.endswith("eccentricity") and {"load.moment", "load.base_moment"} & given) or (
            key.endswith("eccentricity_x") and {"load.moment_y", "load.base_moment_y"} & given
        ):
            origin = "with the moment"
        elif key.removesuffix("diameter") + "area" in given:
            origin = "from the area"
        dimension = dimension_of(check_for(key)) or units.RATIO
        text = ", ".join(_text(item) for item in value) if isinstance(value, list) else _text(value)
        rows.append(Input(key, text, dimension.unit.replace("2", "²").replace("3", "³"), origin))
    return rows


@as_html.register
def _as_table(case: Case) -> str:
    return html_table(case.name, ["Key", "Value", "Unit", "Origin"], inputs(case))


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(_text, value))})"
    return f"{value:.8g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)


def to_toml(case: Case) -> str:
    """A case as a case file. See `cases.to_toml`."""
    import tomli_w

    return tomli_w.dumps(to_dict(case, as_entered=True))
