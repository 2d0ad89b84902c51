"""Which keys of a case bear on each question, so that the user is told of those that were given and do not."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import NamedTuple

from analytic.methods import REGISTRY
from cases import Case, Circle, Rectangle, Ring
from cases.declaration import Use
from cases.loads.several import Several
from cases.materials.concrete import ULTIMATE_STRAIN, Table
from cases.materials.creep import short_term
from cases.notes import Note, key_of, kind_of
from cases.schema.dotted_keys import declaration, known_keys

_BESIDE_THE_MEMBER = ("reference", "random")  # these tables bear only on a scope that names them


class Scope(NamedTuple):
    """Patterns of keys without indices, or a `Use` for all the keys that declare it.

    A segment's keys go by the names of a uniform member's.
    """

    used: tuple[str, ...] = ("*",)
    unused: tuple[str, ...] = ()
    upper_sections: bool = True  # False if only the section at the base counts
    entries_left_out: tuple[str, ...] = ()  # of lists, like "load.lateral[1]"

    def without(self, *patterns: str) -> "Scope":
        return Scope(self.used, self.unused + patterns, self.upper_sections, self.entries_left_out)

    def with_table(self, table: str) -> "Scope":
        """For a command that uses `reference` or `random`."""
        return Scope((*self.used, f"{table}.*"), self.unused, self.upper_sections)

    def takes(self, key: str) -> bool:
        if not self.upper_sections and re.match(r"segments\[[1-9]\d*\]\.section", key):
            return False
        if key.startswith(("damage", "prestress")) and "damage.*" not in self.used:
            whole_member = self.upper_sections and "section*" not in self.unused
            if not whole_member:  # they belong to the stated sections
                return False
        if key.startswith(self.entries_left_out):
            return False
        plain = re.sub(r"\[\d+\]", "", key).replace("segments.length", "column.length").removeprefix("segments.")
        if (table := plain.partition(".")[0]) in _BESIDE_THE_MEMBER:
            return f"{table}.*" in self.used
        return _matches(plain, ("name", "project.*")) or (
            _matches(plain, self.used) and not _matches(plain, self.unused)
        )


def _matches(key: str, patterns: Iterable[str]) -> bool:
    uses = declaration(key).uses
    return any(pattern in uses if isinstance(pattern, Use) else fnmatchcase(key, pattern) for pattern in patterns)


_STEEL_PARTS = ("section.bars*", "section.strands*", "section.hoops*", Use.REINFORCEMENT)
_CONCRETE = (Use.MODULUS, Use.STIFFNESS, Use.STRENGTH)  # the elastic analysis needs the strength for a warning
_OF_REALISTIC_ONLY = ("section.hoops*", "realistic.*", Use.REALISTIC)

_ALL, _IN_ONE_PLANE = Scope(), Scope(unused=(Use.ACROSS,))
_ELASTIC = Scope(
    ("section*", "column*", "load*", "soil*", "damage*", Use.WEIGHT, Use.CODE_IMPERFECTION, *_CONCRETE),
    (*_STEEL_PARTS, Use.ACROSS, "soil.deflection_limit", "damage.face"),
)
STRESSES = Scope(("section*", "load.axial", Use.STEEL, *_CONCRETE), ("section.hoops*", "section.top_diameter"), False)


@cache
def _idle_in(method: str) -> tuple[str, ...]:
    return tuple(key for key in known_keys() if method in declaration(key).idle_in)


@cache
def _of_fibres_only() -> tuple[str, ...]:
    return tuple(key for key in known_keys() if key.startswith("realistic.") and Use.SOLID not in declaration(key).uses)


@cache
def _moments() -> frozenset[str]:
    return frozenset(key for key in known_keys() if Use.MOMENT in declaration(key).uses)


def _of_member(case: Case, scope: Scope, checked: bool = False) -> Scope:
    if case.section.strand_groups and not any(segment.section.groups for segment in case.segments):
        scope = scope.without("steel.*", "section.net_area", "damage.bar_loss")
    if case.design and (case.tilt or case.bow):
        scope = scope.without(Use.CODE_IMPERFECTION)
    if case.design and case.design.imperfection is not None:
        scope = scope.without("design.theta_0")
    if case.braced or not (checked or case.two_planes):
        scope = scope.without("column.effective_length_factor_x", "column.sway_x")
    elif not (case.two_planes or case.design):  # with no end loads in x, only a code's method asks for it
        scope = scope.without("column.sway_x")
    if case.soil and case.sections_only and not (checked and (case.weight or case.end_loads()["top"][1])):
        scope = scope.without("soil.layers*", "soil.loading", "soil.deflection_limit")
    if checked:  # the isolated member or the end sections take what goes into a clamp
        return scope
    if not case.restraints.hinged_base:
        scope = scope.without("load.base_moment*")
    return scope.without(Use.AT_THE_TOP) if case.restraints.clamped_top else scope


def of_elastic(case: Case) -> Scope:
    spalled = any(zone.loss.concrete_loss for zone in case.damage)
    return _of_member(case, _ELASTIC if spalled else _ELASTIC.without("damage*"))


def of_stresses(case: Case) -> Scope:
    """Of the section at the base, which a damaged zone may reach."""
    if not case.section.loss:
        return STRESSES
    others = tuple(zone.loss.key for zone in case.damage if zone.loss != case.section.loss)
    return STRESSES._replace(used=(*STRESSES.used, "damage.*"), entries_left_out=others).without("damage.to")


def of_wave(case: Case) -> Scope:
    scope = Scope(("section*", "column.length", "column.support", "load.lateral*", "soil.embedment"), _STEEL_PARTS)
    others = [f"load.lateral[{index}]" for index, one in enumerate(case.lateral_loads) if one.load is not case.wave]
    scope = scope._replace(entries_left_out=(*others, "load.lateral.together"))
    # In a redundant member, stiffness decides where the load goes, and so which phase is the worst.
    if case.restraints.redundant:
        scope = scope._replace(used=(*scope.used, "column.base_stiffness", "column.top_stiffness"))
    stiffness_counts = case.restraints.redundant and (case.restraints.has_spring or not case.uniform)
    return scope if stiffness_counts else scope.without(Use.VOID)


def of_capacity(case: Case, method: str, materials: str = "matched", checked: bool = False) -> Scope:
    """Of a method that gives a capacity. `materials` are those of the FE models. Does every check follow?"""
    across = method == "solid" or case.two_planes or (checked and not case.braced)
    scope = _of_member(case, _ALL if across else _IN_ONE_PLANE, checked)
    if case.design and case.design.nominal:
        scope = scope.without("section.net_area")
    if method in REGISTRY and REGISTRY[method].code:
        return scope.without(*_OF_REALISTIC_ONLY, *_idle_in(method))
    law = short_term(case.concrete)
    if materials == "matched" or method not in ("fem", "solid"):
        idle = not law.shaped_by_modulus or "concrete.elastic_strain" in case.given
        return scope.without(Use.CODE_METHOD, *_OF_REALISTIC_ONLY, *(["concrete.modulus"] if idle else []))
    scope = scope.without(Use.CODE_METHOD, Use.LAW_SHAPE)
    if method == "solid":
        scope = scope.without(*_of_fibres_only(), "section.hoops*", Use.REALISTIC, Use.MODULUS)
        return scope.without("concrete.law", "concrete.ultimate_strain")
    return _with_realistic_fibres(case, scope)


def _with_realistic_fibres(case: Case, scope: Scope) -> Scope:
    hooped = [segment.section.shape for segment in case.segments if segment.section.hoops]
    confined = [shape for shape in hooped if isinstance(shape, Circle | Rectangle) and not isinstance(shape, Ring)]
    if not confined:
        scope = scope.without("section.hoops*", "realistic.confined_*")
    elif not any(isinstance(shape, Rectangle) for shape in confined):
        scope = scope.without("section.hoops.legs")
    if case.realistic.modulus is not None:
        scope = scope.without(Use.MODULUS)
    if len(confined) == len(case.segments):
        return scope.without("concrete.law", "concrete.ultimate_strain")
    # The law still gives its own ultimate strain, and a table its strength.
    law = short_term(case.concrete)
    if law.ultimate_strain == ULTIMATE_STRAIN and not isinstance(law, Table):
        return scope.without("concrete.law")
    return scope


def without_demand(case: Case, scope: Scope) -> Scope:
    """For an answer that has no utilisation, so that the size of the load that grows does not matter."""
    if isinstance(case.lateral, Several):  # their signs and their ratios count
        return scope
    if case.lateral or _moments() & case.given:
        return scope.without(Use.LATERAL_SIZE)
    return scope.without("load.axial")


def notes_of(case: Case, *scopes: Scope) -> list[str]:
    """The case's own notes that bear on any of `scopes`, and one that names the given keys which bear on none."""
    notes = [note for note in case.notes if _bears_on(note, scopes)]
    told = frozenset(key_of(note) for note in notes if kind_of(note) == "unused")
    return notes + _unused(case.given, told, scopes)


def _bears_on(note: str, scopes: tuple[Scope, ...]) -> bool:
    return not key_of(note) or _taken(key_of(note), scopes)


@lru_cache(maxsize=1024)
def _taken(key: str, scopes: tuple[Scope, ...]) -> bool:
    return any(scope.takes(key) for scope in scopes)


@lru_cache(maxsize=256)
def _unused(given: frozenset[str], told: frozenset[str], scopes: tuple[Scope, ...]) -> list[str]:
    idle = sorted(
        {
            re.sub(r"(?:(?<=bars)|(?<=strands)|(?<=random))\[\d+\]", "", key)
            for key in given - told
            if not _taken(key, scopes)
        }
    )
    if not idle:
        return []
    text = f"{idle[0]} plays no part here." if len(idle) == 1 else f"These keys play no part here: {', '.join(idle)}."
    return [Note(text, "unused")]
