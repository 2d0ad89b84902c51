"""A case's inputs in an engineer's words, and the assumptions that hold for it."""

import re

from analytic.methods import REGISTRY
from cases import Case
from cases.notes import key_of, kind_of
from cases.schema.dotted_keys import declaration
from cases.schema.writer import Input, entered_loads, inputs
from compare.core import formatter
from compare.core.typed_inputs import as_typed, us_bar
from compare.reporting.loads import END_LOADS
from compare.reporting.piles import assumptions_of_the_soil
from compare.reporting.sheets import Sheet
from compare.reporting.strands_and_damage import assumptions_of_strands_and_damage
from compare.reporting.tables import Table

# What the keys of each table belong to. A table that is not here goes unnamed.
_OWNERS = {
    "segments": "segment", "bars": "bars", "hoops": "hoops", "concrete": "concrete", "steel": "steel",
    "lateral": "lateral load", "realistic": "realistic materials", "soil": "soil", "layers": "layer",
    "reference": "reference", "random": "random input", "strands": "strands", "prestress": "prestress",
    "damage": "damage",
}  # fmt: skip
_FACTOR_KEYS = ("concrete.class", "steel.grade", "design.code")


def in_words(key: str) -> str:
    """Like "Segment 2, bars 1: clear cover"."""
    plain = re.sub(r"^segments\[\d+\]\.|\[\d+\]", "", key)
    owners = [
        _OWNERS[table] + (f" {int(index) + 1}" if index else "")
        for table, index in re.findall(r"(\w+)(?:\[(\d+)\])?\.", key)
        if table in _OWNERS
    ]
    label = declaration(plain.lower()).label or plain.rpartition(".")[2].replace("_", " ")
    words = ": ".join(filter(None, [", ".join(owners), label]))
    return words[0].upper() + words[1:]


def _shown(case: Case, one: Input) -> str:
    factor, si = (1000, "kPa") if one.key.endswith(".undrained_strength") else (1, one.unit)

    def convert(match: re.Match[str]) -> str:
        return formatter.as_entered(factor * float(match[0]), si)

    if not one.unit:
        return one.value
    if one.origin == "given" and (typed := as_typed(case, one.key)):
        return typed
    if re.search(r"(bars\[\d+\]|hoops)\.diameter$", one.key) and (bar := us_bar(float(one.value))):
        return bar
    numbers = re.sub(r"-?\d[\d.]*(e[-+]\d+)?", convert, one.value.removesuffix(" mm"))
    return f"{numbers} {formatter.unit(si).name}"


def _with_the_loads_as_entered(case: Case, found: list[Input]) -> list[Input]:
    """A case keeps its moments as eccentricities, which nobody entered."""
    entered = {f"load.{key}": value for key, value in entered_loads(case).items()}
    if not any("moment" in key for key in entered):
        return found
    own = [
        Input(key, f"{value:.8g}", END_LOADS[key.removeprefix("load.")][1], "given") for key, value in entered.items()
    ]
    of_the_ends = [one.key.removeprefix("load.") in END_LOADS for one in found]
    first = of_the_ends.index(True)
    return [
        *found[:first],
        *own,
        *(one for one, skip in zip(found[first:], of_the_ends[first:], strict=True) if not skip),
    ]


def _label(key: str) -> str:
    return END_LOADS[name][0] if (name := key.removeprefix("load.")) in END_LOADS else in_words(key)


def table_of_inputs(case: Case) -> Table:
    rows = [
        [_label(one.key), _shown(case, one), one.key, one.origin]
        for one in _with_the_loads_as_entered(case, inputs(case))
        if one.key != "name" and not one.key.startswith("project.")
    ]
    header = ["Input", "Value", "Key", "Origin"]
    return Table("", header, rows, tuple(header))


def factor_notes(sheet: Sheet) -> list[str]:
    """Those that tell what a class, a grade or a code applied."""
    return [note for note in sheet.notes if key_of(note) in _FACTOR_KEYS and kind_of(note) == "remark"]


def _has_bars(case: Case) -> bool:
    return any(segment.section.groups for segment in case.segments)


def assumptions(sheet: Sheet, general: list[str]) -> list[str]:
    """This case's factors and omissions, then what its methods assume. `general` is of work that is no capacity."""
    case = sheet.case
    assert case
    found = factor_notes(sheet)
    materials = {"concrete": "class", "steel": "grade"} if _has_bars(case) else {"concrete": "class"}
    if not (case.design or general):
        stated = [
            name
            for name, key in materials.items()
            if f"{name}.{key}" not in case.given or f"{name}.strength" in case.given
        ]
        found += [f"The strength of the {' and of the '.join(stated)} is taken as given, with no factor."] * bool(
            stated
        )
        found.append("Loads are taken as given, with no factor.")
    clamped_base = case.soil is None and case.base_stiffness is None and not case.restraints.hinged_base
    left_out = {
        "the column's own weight": not case.unit_weight,
        "creep": not case.creep,
        "any tilt or bow": not (case.tilt or case.bow or any(case.imperfections)),
        "any turning of the foundation": clamped_base,
        "scour": case.soil is not None and not case.soil.scour,
        "buckling sideways, as it is braced": case.braced,
    }
    omitted = [what for what, is_left_out in left_out.items() if is_left_out]
    found += [f"Left out of this case: {'; '.join(omitted)}. Each omission errs on the unsafe side."] * bool(omitted)
    of_piles = "bearing capacity, pull-out, settlement, driving, " if case.soil else ""
    found.append(
        f"Never checked: {of_piles}shear, torsion, bar buckling, the local buckling of thin walls, detailing and fire."
    )
    found += assumptions_of_the_soil(case)
    found += [] if general else assumptions_of_strands_and_damage(case)
    return [*map(formatter.text, found), *(general or _of_the_methods(sheet, case))]


_METHODS = {
    "sine": "The sine method takes the deflected axis as a half sine wave over the effective length (Hajiyev et al., "
    "doi:10.5510/OGP20250201073). It errs on the unsafe side, by up to about 6 %.",
    "general": "The general method finds equilibrium on the true deflected shape, at stations along the member.",
    "fem": "The FE model has force-based fibre elements with P-Delta, under displacement control in OpenSees. It "
    "shares the case with the analytic method, so their agreement cannot check the inputs.",
    "solid": "The solid model is a half model in bricks with discrete bars. It does not assume plane sections.",
}


def _of_the_methods(sheet: Sheet, case: Case) -> list[str]:
    bars = "Bars are fully bonded, and elastic, perfectly plastic. " if _has_bars(case) else ""
    areas = {"net" if segment.section.net_area else "gross" for segment in case.segments}
    found = [
        f"Plane sections stay plane. Concrete carries no tension, and fills the {' or '.join(sorted(areas))} area. "
        f"{bars}Compression is positive."
    ]
    if not sheet.solutions:
        return found
    planes = (
        "two planes" if case.two_planes else "one plane" if case.braced else "one plane, and is also checked out of it"
    )
    found.append(
        f"The member bends in {planes}. Its capacity is the highest load before the ultimate strain or a section's "
        "peak "
        "moment. Stability governs if the load falls before that, and crushing if it does not."
    )
    if case.soil:
        limit = formatter.quantity(case.soil_deflection_limit, "mm")
        found.append(f"The capacity also ends where any point in the soil has moved {limit}. The soil then governs.")
    found += ["The axial load is held, and the capacity is the largest lateral load H."] * bool(case.lateral)
    if any(solution.settings.get("materials") == "realistic" for solution in sheet.solutions):
        found.append(
            "The FE side has realistic materials, which soften, crack, harden and unload. They give no design "
            "resistance."
        )
    return found + [_of_a_method(solution.method) for solution in sheet.solutions]


def _of_a_method(name: str) -> str:
    if name in _METHODS:
        return _METHODS[name]
    method = REGISTRY.get(name)
    label, caveat = (method.label, method.caveat) if method else (name, "")
    return f"{label}: {caveat or 'piercheck does not know what this method assumes.'}"
