"""Which keys of a case bear on each question, so that the user is told of those that were given and do not."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

from cases import Case, Circle, Rectangle, Ring
from cases.materials.concrete import ULTIMATE_STRAIN, Table
from cases.materials.creep import short_term
from cases.notes import Note, key_of, kind_of


class Scope(NamedTuple):
    """Patterns of keys without indices. A segment's keys go by the names of a uniform member's."""

    used: tuple[str, ...] = ("*",)
    unused: tuple[str, ...] = ()
    upper_sections: bool = True  # False if only the section at the base counts

    def without(self, *patterns: str) -> "Scope":
        return Scope(self.used, self.unused + patterns, self.upper_sections)

    def takes(self, key: str) -> bool:
        if not self.upper_sections and re.match(r"segments\[[1-9]\d*\]\.section", key):
            return False
        plain = re.sub(r"\[\d+\]", "", key).replace("segments.length", "column.length").removeprefix("segments.")
        return _matches(plain, ("name", "project.*")) or (
            _matches(plain, self.used) and not _matches(plain, self.unused)
        )


def _matches(key: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(key, pattern) for pattern in patterns)


_STEEL_PARTS = ("section.bars*", "section.hoops*", "section.net_area")
_MODULUS = ("concrete.modulus", "design.gamma_ce")
_STIFFNESS = (*_MODULUS, "concrete.class", "concrete.creep", "design.code")
_STRENGTH = ("concrete.strength", "concrete.stresses", "design.gamma_[bc]", "design.alpha_cc")  # for a warning
_OF_REALISTIC_ONLY = ("section.hoops*", "realistic.*", "steel.ultimate_strength")
_SHAPE_OF_THE_LAW = ("elastic_strain", "peak_strain", "exponent", "n", "k", "strains")
_OF_CODE_METHODS = ("design.c", "design.c0", "design.sustained", "design.spiral", "design.stiffness")
_IDLE_IN_A_CODE = {
    "ec2-curvature": ("design.c0", "design.gamma_ce", "concrete.modulus"),
    "ec2-stiffness": ("design.c",),
    "aci-magnifier": (),
    "sp63-eta": (),
}

_ALL, _IN_ONE_PLANE = Scope(), Scope(unused=("section.bars.x",))
_ELASTIC = Scope(
    (
        "section*",
        "column*",
        "load*",
        "concrete.unit_weight",
        "design.theta_0",
        "design.imperfection",
        *_STIFFNESS,
        *_STRENGTH,
    ),
    _STEEL_PARTS,
)
STRESSES = Scope(
    (
        "section*",
        "steel.modulus",
        "steel.strength",
        "steel.grade",
        "design.gamma_s",
        "load.axial",
        *_STIFFNESS,
        *_STRENGTH,
    ),
    ("section.hoops*", "section.top_diameter"),
    False,
)


def _of_member(case: Case, scope: Scope) -> Scope:
    if case.design and (case.tilt or case.bow):
        scope = scope.without("design.imperfection", "design.theta_0")
    if case.design and case.design.imperfection is not None:
        scope = scope.without("design.theta_0")
    return scope.without("load.eccentricity", "load.moment", "load.moment_y") if case.restraints.clamped_top else scope


def of_elastic(case: Case) -> Scope:
    return _of_member(case, _ELASTIC)


def of_wave(case: Case) -> Scope:
    scope = Scope(("section*", "column.length", "column.support", "load.lateral*"), _STEEL_PARTS)
    # In a redundant member, stiffness decides where the load goes, and so which phase is the worst.
    if case.restraints.redundant:
        scope = scope._replace(used=(*scope.used, "column.base_stiffness"))
    stiffness_counts = case.restraints.redundant and (case.base_stiffness or not case.uniform)
    return scope if stiffness_counts else scope.without("section.inner_diameter", "section.wall", "section.holes")


def of_capacity(case: Case, method: str, materials: str = "matched", out_of_plane: bool = False) -> Scope:
    """Of a method that gives a capacity. `materials` are those of the FE models."""
    across = method == "solid" or case.two_planes or (out_of_plane and not case.braced)
    scope = _of_member(case, _ALL if across else _IN_ONE_PLANE)
    if case.design and case.design.nominal:
        scope = scope.without("section.net_area")
    if method in _IDLE_IN_A_CODE:
        return scope.without(*_OF_REALISTIC_ONLY, *_IDLE_IN_A_CODE[method])
    law = short_term(case.concrete)
    if materials == "matched" or method not in ("fem", "solid"):
        idle = not law.shaped_by_modulus or "concrete.elastic_strain" in case.given
        return scope.without(*_OF_CODE_METHODS, *_OF_REALISTIC_ONLY, *(["concrete.modulus"] if idle else []))
    scope = scope.without(*_OF_CODE_METHODS, *(f"concrete.{key}" for key in _SHAPE_OF_THE_LAW))
    if method == "solid":
        kept = ("peak_strain", "tensile_strength", "fracture_energy")
        rest = (f"realistic.{key}" for key in vars(case.realistic) if key not in kept)
        scope = scope.without(*rest, "section.hoops*", "steel.ultimate_strength", *_MODULUS)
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
        scope = scope.without(*_MODULUS)
    if len(confined) == len(case.segments):
        return scope.without("concrete.law", "concrete.ultimate_strain")
    # The law still gives its own ultimate strain, and a table its strength.
    law = short_term(case.concrete)
    if law.ultimate_strain == ULTIMATE_STRAIN and not isinstance(law, Table):
        return scope.without("concrete.law")
    return scope


def without_demand(case: Case, scope: Scope) -> Scope:
    """For an answer that has no utilisation, so that the size of the load that grows does not matter."""
    if case.lateral or _has_moments(case):
        return scope.without("load.lateral.force", "load.lateral.density")
    return scope.without("load.axial")


def _has_moments(case: Case) -> bool:
    return bool({"load.moment", "load.base_moment", "load.moment_y", "load.base_moment_y"} & case.given)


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
    idle = sorted({re.sub(r"(?<=bars)\[\d+\]", "", key) for key in given - told if not _taken(key, scopes)})
    if not idle:
        return []
    text = f"{idle[0]} plays no part here." if len(idle) == 1 else f"These keys play no part here: {', '.join(idle)}."
    return [Note(text, "unused")]
