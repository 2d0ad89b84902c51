"""Reading each table of the case format by itself. `assemble` puts the parts together."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Generic, NamedTuple, TypeVar

from cases import units
from cases.case import Project, Segment
from cases.declaration import Key, Use
from cases.errors import CaseError, Missing, shown
from cases.fields import (
    Moment,
    Offset,
    Quantity,
    Size,
    Switch,
    Word,
    choose,
    keys_of,
    list_of_tables,
    normal_key,
    read,
    refuse_unknown,
    table_of,
)
from cases.hints import ADVICE
from cases.loads.lateral import LATERAL_SHAPES, LateralLoad
from cases.loads.morison import Wave
from cases.loads.several import DIRECTIONS, Directed, parts_of, together
from cases.materials import grades
from cases.materials.concrete import LAWS, ULTIMATE_STRAIN, ConcreteLaw, ModulusOnly, Table
from cases.materials.creep import with_creep
from cases.materials.overrides import Overrides
from cases.materials.steel import STRONGEST_BAR, Steel
from cases.notes import Note, remark, warning
from cases.schema import damage, prestress, random_inputs, reference, soil
from cases.schema.site import Bow, Creep, Spring, Tilt, UnitWeight
from cases.sections.bars import BarGroup, check_fit, check_strands_fit, strand_group
from cases.sections.piers import Box, Obround
from cases.sections.polygon import Polygon
from cases.sections.section import Hoops, Section
from cases.sections.shapes import SHAPES, Circle, Rectangle, Ring
from cases.supports import SUPPORTS, support_named
from cases.units import KN, KN_PER_M3, KNM

T = TypeVar("T")
Length = Annotated[float, Quantity(units.LENGTH, 1e-6, 1e8)]
AxialForce = Annotated[float, Quantity(units.FORCE, -1e12, 1e12)]
LengthFactor = Annotated[float, Quantity(units.RATIO, 0.5, 20)]
MAX_SEGMENTS = 50
MAX_LATERAL_LOADS = 20

# The keys that are words, which choose a builder or fill one in, and so are no builder's parameter.
WORD_KEYS = {
    "name": Key(),
    "section.shape": Key("shape of the section", headers=["shape"]),
    "concrete.law": Key("stress-strain law", headers=["law", "concrete_law"]),
    "concrete.class": Key("class", Use.STIFFNESS, headers=["concrete_class", "class"]),
    "steel.grade": Key("grade", Use.STEEL, later_headers=["steel_grade"]),
    "column.support": Key("supports", headers=["support"]),
    "load.lateral.shape": Key(),
    "design.code": Key("design code", Use.STIFFNESS),
    **{f"project.{key}": Key() for key in Project._fields},
    **soil.WORDS,
    **prestress.WORDS,
    **reference.WORDS,
    **random_inputs.WORDS,
}


@dataclass(frozen=True)
class Part(Generic[T]):
    """What one table of the file gave, with the notes that arose in reading it."""

    value: T
    notes: list[str] = field(default_factory=list)


def section_options(
    net_area: Annotated[
        bool, Switch(), Key("bars deducted from the concrete", Use.REINFORCEMENT, headers=["net_area"])
    ] = False,
    top_diameter: Annotated[Size, Key("diameter at the top", headers=["top_diameter"])] | None = None,
) -> tuple[bool, float | None]:
    return net_area, top_diameter


def segment_length(length: Length) -> float:
    return length


class Column(NamedTuple):
    """The `[column]` table."""

    length: float | None
    effective_length_factor: float | None
    base_stiffness: float | None  # N mm/rad
    tilt: float
    bow: float  # in mm, unless it is an `OfLength`
    braced: bool
    effective_length_factor_x: float | None
    sway: bool | None
    sway_x: bool | None
    top_stiffness: float | None = None  # N mm/rad
    support: str = "pinned"

    @property
    def factor_key(self) -> str | None:
        """The key of an effective-length factor, if one is given."""
        keys = (key for key in ("effective_length_factor", "effective_length_factor_x") if getattr(self, key))
        return next((f"column.{key}" for key in keys), None)

    def stands_for_sway(self, plane: int) -> bool:
        """Whether this is a pinned column that stands for one which sways in y (0), or in x (1)."""
        stated = self.sway_x if plane else self.sway
        if stated is None:
            return ((plane and self.effective_length_factor_x) or self.effective_length_factor or 1.0) > 1
        return stated and SUPPORTS[self.support].hinged_base


def column_values(
    length: Annotated[Length, Key("length", headers=["length"])] | None = None,
    effective_length_factor: Annotated[LengthFactor, Key(later_headers=["effective_length_factor"])] | None = None,
    base_stiffness: Annotated[Spring, Key("rotational spring at the base", later_headers=["base_stiffness"])]
    | None = None,
    tilt: Annotated[Tilt, Key("initial lean", later_headers=["tilt"])] = 0.0,
    bow: Annotated[Bow, Key("initial bow", later_headers=["bow"])] = 0.0,
    braced: Annotated[bool, Switch(), Key("held sideways all along its height", later_headers=["braced"])] = False,
    effective_length_factor_x: Annotated[
        LengthFactor, Key("effective-length factor in x", Use.ACROSS, later_headers=["effective_length_factor_x"])
    ]
    | None = None,
    sway: Annotated[bool, Switch(), Key("sways in y", later_headers=["sway"])] | None = None,
    sway_x: Annotated[bool, Switch(), Key("sways in x", Use.ACROSS, later_headers=["sway_x"])] | None = None,
    top_stiffness: Annotated[Spring, Key("rotational spring at the top", later_headers=["top_stiffness"])]
    | None = None,
) -> Column:
    base, top = (stiffness and stiffness * KNM for stiffness in (base_stiffness, top_stiffness))
    return Column(
        length, effective_length_factor, base, float(tilt), bow, braced, effective_length_factor_x, sway, sway_x, top
    )


def concrete_options(
    creep: Annotated[Creep, Key("effective creep ratio", Use.STIFFNESS, later_headers=["creep"])] = 0.0,
    unit_weight: Annotated[UnitWeight, Key("unit weight", Use.WEIGHT, later_headers=["unit_weight"])] = 0.0,
) -> tuple[float, float]:
    return creep, unit_weight * KN_PER_M3


class Loads(NamedTuple):
    """The `[load]` table, in N and mm."""

    eccentricity: float | None
    base_eccentricity: float | None
    axial: float | None
    moment: float | None
    base_moment: float | None
    eccentricity_x: float | None
    base_eccentricity_x: float | None
    moment_y: float | None
    base_moment_y: float | None
    lateral: LateralLoad | None = None

    @property
    def pushed_in_x(self) -> bool:
        return any(one.plane for one in parts_of(self.lateral))

    @property
    def pushed_backwards(self) -> bool:
        """Whether a lateral load in y is negative."""
        return any(one.load.negative and not one.plane for one in parts_of(self.lateral))


def load_values(
    eccentricity: Annotated[Offset, Key("eccentricity at the top", Use.AT_THE_TOP, headers=["eccentricity", "e0"])]
    | None = None,
    base_eccentricity: Annotated[Offset, Key("eccentricity at the base", headers=["base_eccentricity"])] | None = None,
    axial: Annotated[AxialForce, Key("axial load", headers=["axial", "axial_load", "axial_force"])] | None = None,
    moment: Annotated[Moment, Key("moment", Use.MOMENT, Use.AT_THE_TOP, later_headers=["moment"])] | None = None,
    base_moment: Annotated[Moment, Key("base moment", Use.MOMENT, later_headers=["base_moment"])] | None = None,
    eccentricity_x: Annotated[Offset, Key("eccentricity in x at the top", later_headers=["eccentricity_x"])]
    | None = None,
    base_eccentricity_x: Annotated[Offset, Key("eccentricity in x at the base", later_headers=["base_eccentricity_x"])]
    | None = None,
    moment_y: Annotated[Moment, Key("moment y", Use.MOMENT, Use.AT_THE_TOP, later_headers=["moment_y"])] | None = None,
    base_moment_y: Annotated[Moment, Key("base moment y", Use.MOMENT, later_headers=["base_moment_y"])] | None = None,
) -> Loads:
    if axial is None and any(one is not None for one in (moment, base_moment, moment_y, base_moment_y)):
        raise Missing("is missing; give the axial load that acts with the moment, even if it is 0", "axial")
    return Loads(
        eccentricity,
        base_eccentricity,
        axial and axial * KN,
        moment and moment * KNM,
        base_moment and base_moment * KNM,
        eccentricity_x,
        base_eccentricity_x,
        moment_y and moment_y * KNM,
        base_moment_y and base_moment_y * KNM,
    )


def all_keys(kinds: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys(key for kind in kinds.values() for key in keys_of(kind.build)))


def _is_zero(value: object) -> bool:
    return re.fullmatch(r"0\.?0*(\s*[^\W\d].*)?", str(value)[:100].strip()) is not None


def _read_kind(kinds: Mapping[str, Any], table: dict[str, Any], where: str, also: list[str]) -> Any:
    """Build the shape that `table` names, and say so if one of its keys belongs to another shape."""
    refuse_unknown(table, ["shape", *all_keys(kinds), *also], where)
    name = choose(table.get("shape"), kinds, f"{where}.shape")
    own = keys_of(kinds[name].build)
    # A schedule of mixed shapes writes 0 for a size that a shape has not.
    table = {key: value for key, value in table.items() if key in own or key in also or not _is_zero(value)}
    for key in table:
        if key not in own and key in all_keys(kinds):
            problem = f"does not belong to the shape '{name}', which takes {', '.join(own)}; remove it, or change shape"
            raise CaseError(problem, f"{where}.{key}")
    return read(kinds[name].build, table, where, ["shape", *also])


def read_section(value: object, where: str = "section") -> Part[tuple[Section, float | None]]:
    """The section, and its diameter at the top if it tapers."""
    table = table_of(value, where)
    shape = _read_kind(SHAPES, table, where, ["bars", "strands", "hoops", *keys_of(section_options)])
    net_area, top_diameter = read(section_options, table, where, table)
    groups = tuple(
        read(BarGroup.build, bars, key) for key, bars in list_of_tables(table.get("bars", []), f"{where}.bars")
    )
    hoops = (
        read(Hoops.build, table_of(table["hoops"], f"{where}.hoops"), f"{where}.hoops") if "hoops" in table else None
    )
    strands = tuple(_strands(one, key) for key, one in list_of_tables(table.get("strands", []), f"{where}.strands"))
    section = Section(shape, groups, net_area, hoops, strands)
    if top_diameter == section.depth:
        top_diameter = None
    try:
        check_section(section)
        if top_diameter is not None:
            _check_taper(section, top_diameter)
    except CaseError as error:
        raise error.under(where) from None
    return Part((section, top_diameter), _section_notes(section, where))


def _strands(table: dict[str, Any], where: str) -> BarGroup:
    if "diameter" in table:
        raise CaseError(ADVICE["section.strands.diameter"], f"{where}.diameter")
    return read(strand_group, table, where)


def _section_notes(section: Section, where: str) -> list[str]:
    notes: list[str] = []
    least = 0.0 if section.strand_groups else 0.000999
    if section.groups and not least <= section.steel_ratio <= 0.1:
        text = f"the steel ratio is {100 * section.steel_ratio:.2g} %; check the size of the bars."
        notes.append(warning(text, f"{where}.bars"))
    shape = section.shape
    for kind, groups in (("bars", section.groups), ("strands", section.strand_groups)):
        circles = [group for group in groups if group.on_a_circle(shape) and group.count > 1]
        if isinstance(shape, Rectangle | Box | Obround) and circles:
            text = (
                f"with cover or radius, the {kind} of this {shape.name} lie on a circle. For {kind} along its faces, "
                f'add around = "outer", or give layers, each with its y, and x to place the {kind} in it.'
            )
            notes.append(warning(text, f"{where}.{kind}"))
    if isinstance(shape, Polygon):
        x, y = (round(value, 1) + 0.0 for value in shape.centroid)
        text = f"The centroid is at x = {x:g} mm, y = {y:g} mm. Moments are about it, and any weight acts there."
        notes.append(remark(text, f"{where}.points"))
    return notes


def check_section(section: Section) -> None:
    """Raise if the bars or the hoops do not fit."""
    check_fit(section.groups, section.shape)
    if section.strand_groups:
        check_strands_fit(section.groups, section.strand_groups, section.shape)
    shape, hoops = section.shape, section.hoops
    room = (shape.diameter - shape.inner_diameter) / 2 if isinstance(shape, Ring) else min(shape.depth, shape.width) / 2
    if hoops and hoops.cover + hoops.diameter >= room:
        raise CaseError(f"{hoops.cover:g} mm leaves no core inside the hoops; make it smaller", "hoops.cover")


def _check_taper(section: Section, top_diameter: float) -> None:
    if not isinstance(section.shape, Circle):
        raise CaseError("tapers only a circle or a ring; step any other shape with segments", "top_diameter")
    if section.strand_groups:
        raise CaseError("cannot stand beside strands, which run straight; step the outline instead", "top_diameter")
    top = Segment(1, section, top_diameter).section_at(1)
    if isinstance(top.shape, Ring) and top.shape.inner_diameter <= 0:
        raise CaseError("closes the hole, as the wall keeps its thickness; make it larger", "top_diameter")
    try:
        check_section(top)
    except CaseError as error:
        raise CaseError(f"at the top, {error}", "top_diameter") from None


def read_segments(value: object) -> Part[tuple[Segment, ...]]:
    segments: list[Segment] = []
    notes = []
    for where, table in list_of_tables(value, "segments"):
        if len(segments) == MAX_SEGMENTS:
            raise CaseError(f"has more than {MAX_SEGMENTS} entries; merge some, or use top_diameter", "segments")
        length = read(segment_length, table, where, ["section"])
        if "section" not in table:
            raise Missing("is missing; add [segments.section] below this segment", f"{where}.section")
        section = read_section(table["section"], f"{where}.section")
        segments.append(Segment(length, *section.value))
        notes += section.notes
    if not segments:
        raise CaseError("is empty; list the segments from the base up", "segments")
    return Part(tuple(segments), notes)


def read_concrete(value: object) -> Part[tuple[ConcreteLaw, float]]:
    """The law, with any creep in it, and the unit weight."""
    table, options = table_of(value, "concrete"), keys_of(concrete_options)
    refuse_unknown(table, ["law", "class", *all_keys(LAWS), *options], "concrete")
    creep, unit_weight = read(concrete_options, table, "concrete", table)
    law = _read_law({key: item for key, item in table.items() if key not in options})
    return Part((with_creep(law.value, creep), unit_weight), law.notes)


def _read_law(table: dict[str, Any]) -> Part[ConcreteLaw]:
    if "modulus" in table and not {"class", "strength", "stresses"} & set(table):
        return Part(read(ModulusOnly.build, table, "concrete", table))
    grade = grades.class_name(table["class"]) if "class" in table else None
    if not {"law", "class"} & set(table):
        raise Missing(f"is missing; give a class, like C30/37, or use one of: {', '.join(LAWS)}", "concrete.law")
    name = choose(table.get("law", grade and grades.class_law(grade)), LAWS, "concrete.law")
    own = keys_of(LAWS[name].build)
    notes: list[str] = []
    if grade:
        taken = {key: v for key, v in grades.class_values(grade, name).items() if key in own and key not in table}
        words = [f"the {name} law"] * ("law" not in table)
        words += [f"{key} {v:.6g}{' MPa' if key in ('strength', 'modulus') else ''}" for key, v in taken.items()]
        gave = f"Class {grade} gave {', '.join(words) or 'nothing, as every value is stated'}."
        gave += f" {grades.class_basis(grade)}" * bool({"strength", "modulus"} & set(taken))
        notes += [remark(text, "concrete.class") for text in (gave, *grades.class_caveat(grade, name))]
        table |= taken
    law = read(LAWS[name].build, table, "concrete", table)
    for key in table:
        if key not in own and key not in ("law", "class"):
            _check_unused(key, table[key])
            notes.append(Note(f"concrete.{key} is not used by the {name} law.", "unused", f"concrete.{key}"))
    if isinstance(law, Table) and "ultimate_strain" not in table and law.strains[-1] > ULTIMATE_STRAIN:
        text = f"The table is followed to a strain of {ULTIMATE_STRAIN}; set ultimate_strain to go further."
        notes.append(remark(text, "concrete.strains"))
    if isinstance(law, Table) and law.stiffens:
        text = (
            "the table stiffens again as it is strained, so the column may have two equilibria under one load, and a "
            "method may find the higher. Run `piercheck compare`, and take the lowest capacity."
        )
        notes.append(warning(text, "concrete.stresses"))
    if law.strength < 5:
        text = f"a concrete strength of {law.strength:g} MPa is very low; is it in ksi?"
        notes.append(warning(text, "concrete.strength"))
    if law.ultimate_strain > 0.01:
        text = f"an ultimate strain of {law.ultimate_strain:g} needs well-confined concrete."
        notes.append(warning(text, "concrete.ultimate_strain"))
    return Part(law, notes)


def _check_unused(key: str, value: object) -> None:
    check = next(keys_of(law.build)[key] for law in LAWS.values() if key in keys_of(law.build))
    try:
        check(value)
    except CaseError as error:
        raise error.under(f"concrete.{key}") from None


def read_steel(
    value: object, under_code: Callable[[grades.SteelGrade], grades.SteelGrade] | None = None
) -> Part[Steel]:
    table = table_of(value, "steel")
    notes: list[str] = []
    if "grade" in table:
        grade = grades.steel_grade(table["grade"])
        if "strength" in table:
            notes.append(Note("steel.grade plays no part, as the strength is stated.", "unused", "steel.grade"))
        else:
            grade = under_code(grade) if under_code else grade
            table["strength"] = grade.strength
            text = f"Steel {grade.name} gave strength {grade.strength:.4g} MPa: {grade.basis}. {grade.caveat}"
            notes.append(remark(text.strip(), "steel.grade"))
    steel = read(Steel.build_elastic if set(table) <= {"modulus"} else Steel.build, table, "steel", ["grade"])
    if not 150_000 <= steel.modulus <= 220_000:
        text = f"a modulus of {steel.modulus:g} MPa is not that of steel; check its unit."
        notes.append(warning(text, "steel.modulus"))
    if STRONGEST_BAR < steel.strength < math.inf:
        text = (
            f"bars of {steel.strength:g} MPa are probably strands. As bars they have no prestress, which overrates a "
            "short pile. Give them as [[section.strands]], with a [prestress] table."
        )
        notes.append(warning(text, "steel.strength"))
    return Part(steel, notes)


def read_column(value: object) -> Part[Column]:
    table = table_of(value, "column")
    column = read(column_values, table, "column", ["support"])
    factor_key = column.factor_key
    for key in ("base_stiffness", "top_stiffness", "tilt", "bow"):
        if factor_key and getattr(column, key):
            raise CaseError(f"cannot stand beside column.{key}; give the real support instead", factor_key)
    if factor_key and "support" not in table:
        return Part(column)
    support = support_named(table.get("support"))
    ends = SUPPORTS[support]
    if factor_key and not ends.hinged_base:
        problem = f"would count twice, as a {support} column has its own; remove it, or make the support pinned"
        raise CaseError(problem, factor_key)
    for key in ("sway", "sway_x"):
        if not ends.hinged_base and getattr(column, key) not in (None, ends.sways):
            does = "sways" if ends.sways else "does not sway"
            cure = "remove it, or give effective_length_factor in place of the support"
            raise CaseError(f"contradicts the support, as a {support} column {does}; {cure}", f"column.{key}")
    if column.top_stiffness is not None and not ends.clamped_top:
        cure = f'write support = "{"guided" if ends.sways else "fixed"}"'
        if ends.hinged_base and column.base_stiffness is None:
            cure += ", and give column.base_stiffness too, as the base is then clamped"
        problem = f"takes the place of a clamp, and the top of a {support} column has none; {cure}"
        raise CaseError(problem, "column.top_stiffness")
    if column.base_stiffness is not None and SUPPORTS[support].hinged_base:
        problem = f"takes the place of a clamp, and a {support} column has none; with a spring, the support is propped"
        raise CaseError(problem, "column.base_stiffness")
    notes: list[str] = []
    if normal_key(table["support"]) != support:
        text = f"The support {shown(table['support'])} is taken as {support}: {SUPPORTS[support].description}."
        notes.append(remark(text, "column.support"))
    return Part(column._replace(support=support), notes)


class _Direction(Word):
    def __call__(self, value: object) -> str:
        if str(value).strip().startswith(("-", "\N{MINUS SIGN}")):  # which a word would lose
            raise CaseError(f'{shown(value)} has a sign; write "y" or "x", and make the size of the load negative')
        return super().__call__(value)


def lateral_options(direction: Annotated[str, _Direction(DIRECTIONS), Key("direction")] = "y") -> int:
    return DIRECTIONS.index(direction)


def _read_lateral(value: object) -> LateralLoad:
    """One table, or a list of them. A row of a table leaves the entries that it does not need empty."""
    if isinstance(value, list | tuple):
        tables = [(where, table) for where, table in list_of_tables(value, "load.lateral") if table]
    else:
        tables = [("load.lateral", table_of(value, "load.lateral"))]
    if not 0 < len(tables) <= MAX_LATERAL_LOADS:
        raise CaseError(f"has {len(tables)} loads; give 1 to {MAX_LATERAL_LOADS}, or leave it out", "load.lateral")
    parts: list[Directed] = []
    for where, table in tables:
        load = _read_kind(LATERAL_SHAPES, table, where, list(keys_of(lateral_options)))
        if len(tables) > 1 and getattr(load, "force", 0.0) is None:
            raise Missing("is missing; of several lateral loads, each needs its size", f"{where}.force")
        if isinstance(load, Wave) and any(isinstance(one.load, Wave) for one in parts):
            raise CaseError("is a second wave; check each wave as a case of its own", f"{where}.shape")
        parts.append(Directed(load, read(lateral_options, table, where, table)))
    return together(tuple(parts))


def read_load(value: object) -> Part[Loads]:
    table = table_of(value, "load")
    loads = read(load_values, table, "load", ["lateral"])
    if "lateral" in table:
        loads = loads._replace(lateral=_read_lateral(table["lateral"]))
    notes: list[str] = []
    for key in ("eccentricity", "base_eccentricity", "eccentricity_x", "base_eccentricity_x"):
        offset = getattr(loads, key)
        if offset and abs(offset) < 1 and not isinstance(table[key], str):
            text = f'load.{key} is {offset:g} mm; if metres were meant, write "{offset:g} m".'
            notes.append(warning(text, f"load.{key}"))
    return Part(loads, notes)


def read_realistic(value: object) -> Part[Overrides]:
    return Part(read(Overrides.build, table_of(value, "realistic"), "realistic"))


def read_name(value: object) -> Part[str]:
    if not isinstance(value, str | int | float) or not 0 < len(str(value).strip()) <= 1000:
        raise CaseError(f"{shown(value)} cannot be a name; give a text of 1 to 1,000 characters", "name")
    return Part(str(value))


def read_project(value: object) -> Part[Project]:
    table = table_of(value, "project")
    refuse_unknown(table, Project._fields, "project")
    for key, text in table.items():
        if isinstance(text, Mapping | list | tuple) or len(str(text)) > 1000:
            raise CaseError(
                f"{shown(text)} is not a text of up to 1,000 characters; write it in quotes", f"project.{key}"
            )
    return Part(Project(**{key: str(text) for key, text in table.items()}))


READERS: dict[str, Callable[[object], Part[Any]]] = {
    "name": read_name,
    "section": read_section,
    "segments": read_segments,
    "concrete": read_concrete,
    "steel": read_steel,
    "prestress": lambda value: Part(*prestress.prestress_of(value)),
    "damage": lambda value: Part(damage.zones_of(value)),
    "column": read_column,
    "load": read_load,
    "soil": lambda value: Part(*soil.soil_of(value)),
    "realistic": read_realistic,
    "project": read_project,
    "reference": lambda value: Part(reference.reference_of(value)),
    "random": lambda value: Part(random_inputs.random_entries(value)),
}
TABLES = (*READERS, "design")  # that one is read together with the materials
