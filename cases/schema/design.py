"""Reading `[design]`, and the materials as its code takes them."""

import math
from dataclasses import replace
from typing import Any

from cases.case import Case
from cases.design import CODES, Design, Eurocode2
from cases.errors import CaseError, Missing, shown
from cases.fields import ConcreteModulus, ConcreteStrength, choose, keys_of, read, refuse_unknown, table_of
from cases.materials import grades
from cases.materials.concrete import LAWS, ConcreteLaw, ModulusOnly
from cases.materials.creep import with_creep
from cases.notes import Note, remark, warning
from cases.schema.readers import Part, all_keys, concrete_options, read_steel

_AS_STRENGTH = {
    "concrete": ("fck", "fc", "f'c", "characteristic_strength"),
    "steel": ("fyk", "characteristic_strength"),
}


def read_design(value: object) -> Design:
    table = table_of(value, "design")
    refuse_unknown(table, ["code", *all_keys(CODES)], "design")
    code = CODES[choose(table.get("code"), CODES, "design.code")]
    for key in table.keys() - {"code", *keys_of(code.build)}:
        raise CaseError(
            f"does not belong to {code.name}, which takes {', '.join(keys_of(code.build))}; remove it", f"design.{key}"
        )
    return read(code.build, table, "design", ["code"])


def parts_under_a_code(tables: dict[str, Any]) -> dict[str, Part[Any]]:
    """`design`, with `concrete` and `steel` as the solvers take them. Each factor is applied here, and only here."""
    design = read_design(tables["design"])
    if "concrete" not in tables:
        raise Missing("is missing; add a [concrete] table, with its class or its strength", "concrete")
    materials = {name: table_of(tables[name], name) for name in _AS_STRENGTH}
    for name, table in materials.items() if design.characteristic else ():
        for key in table.keys() & _AS_STRENGTH[name]:
            raise CaseError("is no key; under [design], give the characteristic value as strength", f"{name}.{key}")
    design, concrete = _concrete(design, materials["concrete"])
    steel = read_steel(materials["steel"], lambda grade: _steel_grade(design, grade))
    design = replace(design, steel_strength=steel.value.strength)
    return {
        "design": Part(design),
        "concrete": concrete,
        "steel": Part(design.steel(steel.value), steel.notes),
    }


def _stated(
    strength: ConcreteStrength = math.inf, modulus: ConcreteModulus | None = None
) -> tuple[float, float | None]:
    return strength, modulus


def _concrete(design: Design, table: dict[str, Any]) -> tuple[Design, Part[tuple[ConcreteLaw, float]]]:
    refuse_unknown(table, ["law", "class", *all_keys(LAWS), *keys_of(concrete_options)], "concrete")
    creep, unit_weight = read(concrete_options, table, "concrete", table)
    if creep and not isinstance(design, Eurocode2):
        problem = f"is no part of {design.name}, which takes lasting loads by design.sustained; give that instead"
        raise CaseError(problem, "concrete.creep")
    name = grades.class_name(table["class"]) if "class" in table else None
    taken = {key: value for key, value in _class_values(design, name).items() if key not in table}
    strength, modulus = read(_stated, table | taken, "concrete", table)
    if strength == math.inf and modulus is None:
        raise Missing("is missing; give it, or the class", "concrete.strength")
    if isinstance(design, Eurocode2) and 90 < strength < math.inf:
        raise CaseError(f"{strength:g} MPa is beyond Eurocode 2, which ends at an fck of 90 MPa", "concrete.strength")
    design = replace(design, concrete_strength=strength, stated_modulus=modulus, concrete_class=name)
    notes: list[str] = [
        Note(f"concrete.{key} plays no part, as the code sets the law.", "unused", f"concrete.{key}")
        for key in table
        if key not in ("class", "strength", "modulus", *keys_of(concrete_options))
    ]
    if taken:
        gave = ", ".join(f"{key} {value:g} MPa" for key, value in taken.items())
        notes.append(remark(f"Class {name} gave {gave}, before the code's factors.", "concrete.class"))
    if strength < (10 if design.characteristic else 5):
        notes.append(
            warning(f"a concrete strength of {strength:g} MPa is very low; is it in ksi?", "concrete.strength")
        )
    try:
        law = design.law() if strength < math.inf else ModulusOnly.build(modulus or 0.0)
    except CaseError as error:
        raise error.under("concrete") from None
    return design, Part((with_creep(law, creep), unit_weight), notes)


def _class_values(design: Design, name: str | None) -> dict[str, float]:
    if name is None:
        return {}
    if grades.is_european(name) != design.characteristic:
        cure = "one like C30/37, or the cylinder strength" if design.characteristic else "one like B30, or Rb"
        raise CaseError(f"{shown(name)} is not a class of {design.name}; give {cure} as strength", "concrete.class")
    return (
        {"strength": grades.characteristic_strength(name)} if design.characteristic else grades.class_values(name, "")
    )


def _steel_grade(design: Design, grade: grades.SteelGrade) -> grades.SteelGrade:
    if (grade.characteristic is not None) != design.characteristic:
        kind = "characteristic" if design.characteristic else "design"
        raise CaseError(f"{shown(grade.name)} is not a grade of {design.name}; give its {kind} strength", "steel.grade")
    return (
        grade._replace(strength=grade.characteristic, basis="before the code's factor")
        if grade.characteristic
        else grade
    )


def design_notes(case: Case) -> list[str]:
    """What the code has done to the case."""
    design = case.design
    assert design
    notes: list[str] = []
    if max(design.concrete_strength, case.steel.strength) < math.inf:
        creep = f", and an effective creep ratio of {case.creep:g}" * isinstance(design, Eurocode2)
        notes.append(remark(f"{design.title}: {design.describe()}{creep}. Loads are taken as factored.", "design.code"))
    if case.tilt or case.bow:
        what = "tilt" if case.tilt else "bow"
        notes.append(remark(f"The given {what} replaces the code's imperfection.", f"column.{what}"))
    elif size := case.imperfections[0]:
        source = (
            f" (theta_0 {design.theta_0:g})" if isinstance(design, Eurocode2) and design.imperfection is None else ""
        )
        text = f"An imperfection of {size:.4g} mm{source} is added to the eccentricity, on the side that carries less."
        notes.append(remark(text, "column.length"))
    if 0 < (design.imperfection or 0) < 1:
        notes.append(
            warning(f"design.imperfection is {design.imperfection:g} mm; check its unit.", "design.imperfection")
        )
    if case.unit_weight:
        text = "The weight is taken as given: factor concrete.unit_weight yourself, like the other loads."
        notes.append(remark(text, "concrete.unit_weight"))
    return (
        notes + design.notes([segment.section for segment in case.segments], case.given) + _lasting_loads(case, design)
    )


def _lasting_loads(case: Case, design: Design) -> list[str]:
    """A warning for a slender column of which the case does not say how much of the load lasts."""
    key, shape = design.lasting_key, case.section.shape
    if key in case.given or (case.axial is not None and case.axial <= 0):
        return []
    if max(design.concrete_strength, case.steel.strength) == math.inf:
        return []
    slenderness = case.slenderness
    if not case.braced:
        slenderness = max(slenderness, case.effective_length_x / math.sqrt(shape.inertia_about_y / shape.area))
    if slenderness <= design.slender_from(case.section, case.axial):
        return []
    text = (
        f"the column is slender, and {key} is not given, so no part of the load is taken to last. That is unsafe "
        "under a permanent load. Give it, even as 0."
    )
    return [warning(text, key)]
