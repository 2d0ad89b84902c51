"""Reading `[soil]`, and what does not go with it."""

from typing import Annotated, Any

import numpy as np

from cases import units
from cases.case import Case
from cases.declaration import Key
from cases.errors import CaseError, Missing
from cases.fields import Quantity, Word, choose, keys_of, list_of_tables, read, refuse_unknown, table_of
from cases.loads.lateral import Tip
from cases.notes import Note, remark, warning
from cases.soil.checks import NamesItsUnit
from cases.soil.ground import Layer, Soil
from cases.soil.layers import SOIL_MODELS

MAX_LAYERS = 50
SOIL_CAVEAT = warning(
    "bearing capacity and settlement are not checked: the soil only holds the pile sideways. No field test backs its "
    "p-y curves here.",
    "soil.embedment",
)
WORDS = {"soil.layers.model": Key("model")}
# Each with the largest usual value, and what a larger one may be.
_UNUSUAL = {
    "effective_unit_weight": (13, "is above 13 kN/m3; under water, give the total weight less 10"),
    "friction_angle": (42, "is above 42 degrees, which is beyond API's curves"),
    "undrained_strength": (0.1, "is above 100 kPa, and the curves are for soft clay; check its unit"),
    "modulus": (300, "is above 300 MPa, which only rock has; check its unit"),
}

Depth = Annotated[float, NamesItsUnit(units.LENGTH, 1, 1e6, (1000, 60_000), (0, 100), "m")]
Scour = Annotated[float, NamesItsUnit(units.LENGTH, 0, 1e6, (300, 5000), (0, 20), "m")]
Movement = Annotated[float, NamesItsUnit(units.LENGTH, 0.01, 1e6, (10, 300), (0, 2), "m")]


def soil_values(
    embedment: Annotated[Depth, Key("from the toe to the original bed", later_headers=["embedment"])],
    scour: Annotated[Scour, Key("depth of scour", later_headers=["scour"])] = 0.0,
    loading: Annotated[str, Word(("static", "cyclic")), Key("kind of loading")] = "static",
    deflection_limit: Annotated[Movement, Key("limit of the deflection", later_headers=["deflection_limit"])]
    | None = None,
) -> dict[str, Any]:
    if scour >= embedment:
        raise CaseError(f"{scour:g} mm leaves no soil around a pile that is embedded {embedment:g} mm", "scour")
    return {"embedment": embedment, "scour": scour, "loading": loading, "deflection_limit": deflection_limit}


def layer_values(
    thickness: Annotated[Depth, Key("thickness")],
    multiplier: Annotated[float, Quantity(units.RATIO, 0, 10), Key("multiplier on the resistance")] = 1.0,
) -> tuple[float, float]:
    return thickness, multiplier


def _layer(table: dict[str, Any], where: str) -> Layer:
    common = ["model", *keys_of(layer_values)]
    refuse_unknown(table, [*common, *{key: 0 for one in SOIL_MODELS.values() for key in keys_of(one.build)}], where)
    model = SOIL_MODELS[choose(table.get("model"), SOIL_MODELS, f"{where}.model")]
    own = keys_of(model.build)
    for key in table:
        if key not in own and key not in common:
            problem = f"does not belong to the model '{model.name}', which takes {', '.join(own)}; remove it"
            raise CaseError(problem, f"{where}.{key}")
    thickness, multiplier = read(layer_values, table, where, table)
    return Layer(thickness, read(model.build, table, where, common), multiplier)


def soil_of(value: object) -> tuple[Soil, list[str]]:
    """The table with its notes."""
    table = table_of(value, "soil")
    values = read(soil_values, table, "soil", ["layers"])
    tables = list(list_of_tables(table.get("layers", []), "soil.layers"))
    if not tables:
        raise Missing("is missing; add a [[soil.layers]] for each layer, from the original bed down", "soil.layers")
    if len(tables) > MAX_LAYERS:
        raise CaseError(f"has more than {MAX_LAYERS} entries; merge some", "soil.layers")
    soil = Soil(layers=tuple(_layer(one, where) for where, one in tables), **values)
    if (short := soil.levels[-1]) > 1e-6 * soil.embedment:
        problem = f"the layers end {short:g} mm above the toe; make the last one thicker, or add one"
        raise CaseError(problem, f"{tables[-1][0]}.thickness")
    notes: list[str] = [SOIL_CAVEAT, *_on_the_layers(soil)]
    empirical = any(layer.model.empirical for layer in soil.layers)
    if empirical and "loading" not in table:
        text = 'soil.loading is not given, so the static curves are used. Under waves, give "cyclic".'
        notes.append(warning(text, "soil.loading"))
    elif "loading" in table and not empirical:
        notes.append(Note("soil.loading plays no part, as no layer is sand or soft clay.", "unused", "soil.loading"))
    return soil, notes


def _on_the_layers(soil: Soil) -> list[str]:
    """Raises for a weight that the layers below need."""
    notes: list[str] = []
    for index, (layer, top, bottom) in enumerate(zip(soil.layers, soil.levels, soil.levels[1:], strict=False)):
        where, model = f"soil.layers[{index}]", layer.model
        weight, weighs = f"{where}.effective_unit_weight", any(one.model.empirical for one in soil.layers[index:])
        if weighs and model.effective_unit_weight is None:
            raise Missing("is missing; the sand or the clay below needs the weight of this layer", weight)
        if model.effective_unit_weight and not weighs:
            notes.append(Note(f"{weight} plays no part, as no sand or clay lies below.", "unused", weight))
        if top <= 0 or bottom >= soil.bed:
            why = "lies below the toe" if top <= 0 else "is scoured away"
            notes.append(remark(f"{where} {why}, so it does not hold the pile.", f"{where}.thickness"))
        for key, (largest, text) in _UNUSUAL.items():
            if np.max(getattr(model, key, None) or 0.0) > largest:
                notes.append(warning(f"{where}.{key} {text}.", f"{where}.{key}"))
    return notes


def refuse_beside_soil(given: frozenset[str], hinged_base: bool) -> None:
    """Raise for a key that tells how the base is held or loaded. A pile's toe is free."""
    free = "the soil holds the pile, whose toe is free"
    for key in ("column.effective_length_factor", "column.effective_length_factor_x", "column.base_stiffness"):
        if key in given:
            raise CaseError(f"cannot stand beside [soil], as {free}; remove it", key)
    if hinged_base:
        cure = "the support tells only of the top, so write propped for a hinge there"
        raise CaseError(f"pinned cannot stand beside [soil], as {free}; {cure}", "column.support")
    for key in sorted(given):
        if key.startswith("load.base_"):
            raise CaseError(f"cannot stand beside [soil], as {free}; give only the loads above the bed", key)


def check_pile(case: Case) -> None:
    """Raise if the soil does not suit this member, or its loads."""
    soil, depth = case.soil, case.section.depth
    assert soil
    if soil.embedment > case.length * (1 + 1e-9):
        problem = f"{soil.embedment:g} mm is more than the pile's length, {case.length:g} mm, which runs from its toe"
        raise CaseError(f"{problem} to its top; correct one of the two", "soil.embedment")
    held = sum(
        max(min(top, soil.bed) - max(bottom, 0.0), 0.0)
        for layer, top, bottom in zip(soil.layers, soil.levels, soil.levels[1:], strict=False)
        if layer.multiplier
    )
    if held < depth:
        problem = f"leaves {held:g} mm of the pile in soil, which is less than its section's depth; embed it further"
        raise CaseError(problem, "soil.scour" if soil.scour else "soil.embedment")
    _require_one_plane(case)
    if case.exposed.length < depth / 20 and not all(isinstance(one.load, Tip) for one in case.lateral_loads):
        problem = "spans from the original bed to the top, and this pile is buried; give a tip force"
        raise CaseError(problem, "load.lateral.shape")


def _require_one_plane(case: Case) -> None:
    if not case.in_one_plane:
        problem = (
            "is for one plane, and this outline is not symmetric about y; give a symmetric one that lies within it"
        )
        raise CaseError(problem, "soil")
    keys = ["load.lateral.direction" for one in case.lateral_loads if one.plane]
    keys += [key for key in ("load.eccentricity_x", "load.moment_y") if key in case.given]
    if keys:
        cure = (
            "on a round pile, give the resultant in y. Otherwise check each direction as a case of its own, or clamp "
            "the member at its depth of fixity without [soil]"
        )
        raise CaseError(f"acts in x, and soil is for one plane; {cure}", keys[0])
