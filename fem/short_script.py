"""A short OpenSeesPy script of a plain column, to read and to change. It is run once before it is handed out."""

import subprocess
import sys
import textwrap
from collections.abc import Iterable
from dataclasses import MISSING, fields
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from cases import Case, CaseError, Circle, Problem, Rectangle, Ring, Section, Shape, Unsolved
from cases.loads.lateral import Tip
from cases.supports import SUPPORTS
from cases.units import KN
from fem.fibre.model import problems_of
from fem.fibre.solver import solve_weakest
from fem.materials.matched import concrete_points
from fem.settings import TIME_LIMIT, Settings

MAX_LINES = 100
MAX_DEVIATION = 0.01  # from the full model
_CHORDS = 36
_CURE = "leave out --short for the full script"
# All that the script models, or that cannot matter to it. Any other field must have its default.
_COVERED = {
    "problem": ("segments", "concrete", "steel", "restraints", "planes", "stages", "lateral", "realistic", "source"),
    "segment": ("length", "section"),
    "section": ("shape", "groups", "net_area", "hoops"),
    "steel": ("strength", "modulus", "ultimate_strength", "compressive_limit"),
}
_KEYS = {"unit_weight": "concrete.unit_weight", "top_diameter": "section.top_diameter"}


def short_script(case: Case, settings: Settings) -> str:
    """Raises `CaseError` for all that it does not model, and if its answer is not that of the full model."""
    if settings.materials != "matched":
        raise CaseError(f"the short script has the case's own laws only; {_CURE}", "materials")
    _require_plain(case)
    problems = problems_of(case, settings)
    for one in problems:
        _require_covered(case, one)
    full, problem = solve_weakest(problems, Settings(time_limit=settings.time_limit))
    if full.limit == "axial":
        raise case.error("is more than the member carries, so there is no lateral capacity to find", "load.axial")
    script = _script(case.name, problem, settings)
    if script.count("\n") > MAX_LINES:
        key = "section.bars" if len(problem.section.levels[0]) > _CHORDS else "concrete.law"
        raise case.error(f"has too many values for a script of {MAX_LINES} lines; {_CURE}", key)
    found = _capacity_by(script, settings.time_limit or TIME_LIMIT)
    if found is None or abs(found / full.capacity - 1) > MAX_DEVIATION:
        gives = "finds no capacity" if found is None else f"gives {found / KN:.1f} kN"
        text = f"the short script {gives}, where the full model gives {full.capacity_kN:.1f} kN; {_CURE}"
        raise case.error(text, "--short")
    return script


def _refusal(case: Case, what: str, key: str) -> CaseError:
    return case.error(f"the short script does not cover {what}; {_CURE}", key)


def _require_plain(case: Case) -> None:
    case.require_no_strands_or_damage("the short script", _CURE)
    if case.in_tension:
        raise _refusal(case, "tension, or moments with no axial load", "load.axial")
    if case.two_planes:
        key, words = case.unlike_a_plain_column() or ("load", "bending in two planes")
        raise _refusal(case, words, key)
    if len(case.segments) > 1:
        raise _refusal(case, "stepped members", "segments")
    if case.restraints.redundant:
        raise _refusal(case, f"{case.support} members", "column.support")
    if case.base_stiffness is not None:
        raise _refusal(case, "a spring at the base", "column.base_stiffness")
    if type(case.section.shape) not in (Circle, Ring, Rectangle):
        raise _refusal(case, "other shapes than a circle, a ring and a rectangle", "section.shape")
    if case.lateral and not (type(case.lateral) is Tip and case.restraints.sways):
        raise _refusal(case, "other lateral loads than one force at the top of a cantilever", "load.lateral")


def _require_covered(case: Case, problem: Problem) -> None:
    """A whitelist, so that whatever a `Problem` learns later is refused here, and never dropped."""
    parts = {"problem": problem, "segment": problem.segments[0], "section": problem.section, "steel": problem.steel}
    for name, part in parts.items():
        for field in fields(part):  # type: ignore[arg-type]
            default = field.default if field.default_factory is MISSING else field.default_factory()
            in_one_plane = field.name == "length_ratio_x"  # it has no effect there
            if field.name not in _COVERED[name] and not in_one_plane and getattr(part, field.name) != default:
                raise _refusal(case, "a case with this key", _KEYS.get(field.name, field.name))
    if len(problem.segments) > 1 or problem.restraints not in (SUPPORTS["pinned"], SUPPORTS["cantilever"]):
        raise _refusal(case, "other members than a uniform pinned column or cantilever", "column.support")
    if [stage.load for stage in problem.stages] not in (["axial"], ["axial", "lateral"]):
        raise _refusal(case, "these loads", "load")


def _listed(name: str, items: Iterable[str]) -> str:
    text = " ".join(item.replace(" ", "\0") + "," for item in items).removesuffix(",")
    lines = textwrap.wrap(f"{name} = [{text}]", 118, subsequent_indent="    ", break_on_hyphens=False)
    return "\n".join(lines).replace("\0", " ")


def _width(shape: Shape) -> str:
    """Python for the width of the concrete at the height y."""
    if isinstance(shape, Rectangle):
        return f"{shape.width:.8g}"
    outer = "math.sqrt(DEPTH**2 - 4 * y**2)"
    if isinstance(shape, Ring):
        return f"{outer} - math.sqrt(max({shape.inner_diameter:.8g}**2 - 4 * y**2, 0))"
    return outer


def _bars(section: Section) -> str:
    return _listed("BARS", (f"({round(y, 2) + 0:g}, {area:.6g})" for y, area in zip(*section.levels, strict=True)))


def _script(name: str, problem: Problem, settings: Settings) -> str:
    law, plane, steel = problem.concrete, problem.planes[0], problem.steel
    strains = np.array([float(f"{strain:.4g}") for strain in concrete_points(law, _CHORDS)[1:]])
    strains = np.unique(strains)
    values: dict[str, Any] = {
        "length": problem.length,
        "depth": problem.section.depth,
        "top": plane.eccentricity,
        "base": plane.base_eccentricity if problem.restraints.hinged_base else 0.0,
        "tilt": plane.tilt,
        "bow": plane.bow,
        "fy": steel.strength,
        "fyc": min(steel.strength, steel.compressive_limit),
        "es": steel.modulus,
        "ultimate": law.ultimate_strain,
    }
    template = Template((files("fem") / "short_script.txt").read_text(encoding="utf-8"))
    return template.substitute(
        {key: f"{value + 0.0:.8g}" for key, value in values.items()},
        name=ascii(name[:60]),
        cantilever=problem.restraints.sways,
        held=f"{problem.stages[0].size:.8g}" if problem.lateral else None,
        net=problem.section.net_area,
        width=_width(problem.section.shape),
        bars=_bars(problem.section),
        strains=_listed("STRAINS", (f"{strain:g}" for strain in strains)),
        stresses=_listed("STRESSES", (f"{stress:.5g}" for stress in law.stress(strains))),
        elements=settings.elements or (32 if problem.lateral else 20),
        points=settings.points or 3,
        strips=settings.strips or 80,
    )


def _capacity_by(script: str, time_limit: float) -> float | None:
    """In N: what the script prints, in a process of its own."""
    try:
        finished = subprocess.run(
            [sys.executable, "-P", "-"], input=script, capture_output=True, text=True, timeout=time_limit
        )
    except subprocess.TimeoutExpired:
        raise Unsolved(f"the short script ran for more than {time_limit:g} s") from None
    return KN * float(finished.stdout.split()[-2]) if finished.returncode == 0 else None
