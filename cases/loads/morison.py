"""The force of a regular wave on a pier that stands on the sea bed, by Morison's equation."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Self

import numpy as np

from cases import units
from cases.arrays import Array
from cases.declaration import Key, Use
from cases.errors import CaseError
from cases.fields import Quantity
from cases.loads.distribution import LoadPattern
from cases.loads.lateral import LateralLoad
from cases.loads.member import Member
from cases.loads.wave_theory import STEEP, URSELL_LIMIT, Kinematics, solve_wave
from cases.notes import remark, warning
from cases.sections.shapes import Circle, Shape
from cases.supports import Restraints

Density = Annotated[float, Quantity(units.DENSITY, 900, 1400, (990, 1100))]
Coefficient = Annotated[float, Quantity(units.RATIO, 0, 10)]
MORISON_LIMIT = 0.2  # width over wavelength, beyond which the pier scatters the wave
_PIECES = 160
_MODULUS = 30_000.0  # MPa: near enough to weigh a spring against the member, in choosing a phase
_KEY = "load.lateral"


class _WaveHeight(Quantity):
    """Every real wave, typed in metres, is also a possible ripple in mm, so a small one has to name its unit."""

    def __call__(self, value: object) -> float:
        height = super().__call__(value)
        if height < 40 and not (isinstance(value, str) and units.split_quantity(value)[1]):
            raise CaseError(
                f'a bare {height:g} is in mm; did you mean "{height:g} m"? For a ripple, write "{height:g} mm"'
            )
        return height


@dataclass(frozen=True)
class Wave(LateralLoad):
    """A regular wave, in mm, seconds and kg/m³. H is the base shear of the profile that bends the pier most."""

    height: float
    period: float
    depth: float
    drag: float
    inertia: float
    slap: float = 0.0
    density: float = 1025.0

    name = "wave"

    @classmethod
    def build(
        cls,
        height: Annotated[float, _WaveHeight(units.LENGTH, 0.01, 100_000, (100, 35_000)), Key("wave height")],
        period: Annotated[float, Quantity(units.TIME, 0.3, 60, (2, 25))],
        depth: Annotated[float, Quantity(units.LENGTH, 300, 1e6, (1000, 300_000)), Key("water depth")],
        drag: Annotated[Coefficient, Key("drag coefficient")],
        inertia: Annotated[Coefficient, Key("inertia coefficient")],
        slap: Annotated[Coefficient, Key("slap coefficient")] = 0.0,
        density: Annotated[Density, Key("density of the water", Use.LATERAL_SIZE)] = 1025.0,
    ) -> Self:
        if drag + inertia == 0:
            raise CaseError("is zero, like inertia, so the wave has no force; give at least one of them", "drag")
        return cls(height, period, depth, drag, inertia, slap, density)

    @property
    def kinematics(self) -> Kinematics:
        return solve_wave(self.height / 1000, self.period, self.depth / 1000)

    def load_on(self, member: Member) -> "WaveLoad":
        """The largest forces of this wave on a pier, and their phases."""
        return _wave_load(self, _Pier(member))

    def pattern(self, case: Member) -> LoadPattern:
        forces = self.load_on(case).forces
        total = float(forces.shear(0.0))
        return replace(forces, line_loads=forces.line_loads / total, applied=total)

    def notes(self, case: Member) -> list[str]:
        wave = self.kinematics
        notes: list[str] = []
        if wave.theory == "stream-function":
            reason = f"Ursell number {wave.ursell:.0f}, limit {URSELL_LIMIT}"
            if wave.ursell <= URSELL_LIMIT:
                reason = f"{100 * wave.steepness:.0f} % of the highest wave, limit {100 * STEEP:.0f} %"
            notes.append(
                remark(
                    f"Stokes theory does not hold for this wave ({reason}), so the stream-function wave is used.", _KEY
                )
            )
        elif wave.steepness > STEEP:
            notes.append(
                warning(
                    "no stream-function wave was found, and Stokes theory underrates so steep a wave.",
                    _KEY,
                )
            )
        if wave.near_breaking:
            notes.append(warning("the wave is close to breaking, and the impact of a breaker is not included.", _KEY))
        crest = 1000 * float(wave.surface(0.0))
        wetted = np.linspace(0, min(crest, case.length), 50)
        width = max(case.section_at(height).shape.width for height in wetted) / 1000
        if width > MORISON_LIMIT * wave.wavelength:
            text = (
                f"the pier is too wide for Morison's equation: {width / wave.wavelength:.2f} of the wavelength, "
                f"where diffraction matters above {MORISON_LIMIT}."
            )
            notes.append(warning(text, _KEY))
        if crest > case.length:
            text = (
                f"the crest passes {(crest - case.length) / 1000:.2f} m over the top of the pier. "
                "Only the load on the pier is included, and none on a deck."
            )
            notes.append(warning(text, _KEY))
        if not all(isinstance(shape, Circle) for shape in _outlines(case)):
            notes.append(remark("The inertia force is taken on the area within the outline.", _KEY))
        return notes


@dataclass(frozen=True, eq=False)
class WaveLoad:
    """What a wave does to one pier, in N, mm and radians."""

    kinematics: Kinematics
    base_shear: float  # the largest, at shear_phase
    shear_phase: float
    base_moment: float  # about the sea bed, the largest, at moment_phase
    moment_phase: float
    phase: float  # of the largest first-order moment in the member, on its own supports
    forces: LoadPattern  # at that phase, at their full size

    @property
    def crest(self) -> float:
        """Above still water."""
        return 1000 * (float(self.kinematics.surface(0.0)) - self.kinematics.depth)


class _Pier:
    """A member, compared by the parts that a wave load depends on."""

    def __init__(self, member: Member) -> None:
        self.member = member
        self.key = (member.restraints, *member.joints, *_outlines(member))

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Pier) and self.key == other.key


def _outlines(member: Member) -> list[Shape]:
    """At both ends of each segment."""
    ends = ((height, below) for low, high in pairwise(member.joints) for height, below in ((low, False), (high, True)))
    return [member.section_at(height, below).shape for height, below in ends]


@lru_cache(maxsize=64)
def _wave_load(wave: Wave, pier: _Pier) -> WaveLoad:
    case, ends = pier.member, pier.member.restraints
    forces_at = lru_cache(maxsize=None)(lambda phase: _forces(wave, case, phase))
    shear_phase = _worst_phase(lambda phase: float(forces_at(phase).shear(0.0)))
    phase = moment_phase = _worst_phase(lambda phase: float(forces_at(phase).moment(0.0)))
    if ends.redundant or not ends.sways:
        heights = np.linspace(0, case.length, 81)
        flexibility = np.array([1 / case.section_at(height).shape.inertia for height in heights])
        phase = _worst_phase(lambda phase: _largest_moment(forces_at(phase), heights, flexibility, ends))
    shear, moment = float(forces_at(shear_phase).shear(0.0)), float(forces_at(moment_phase).moment(0.0))
    return WaveLoad(wave.kinematics, shear, shear_phase, moment, moment_phase, phase, forces_at(phase))


def _largest_moment(forces: LoadPattern, heights: Array, flexibility: Array, ends: Restraints) -> float:
    """To the first order, with the sign of the total force. The redundant end moments follow from least work."""
    share = heights / heights[-1]
    moments = forces.moment(heights) if ends.sways else forces.span_moment(heights)
    shapes = [] if ends.sways or ends.hinged_base else [1 - share]
    if ends.clamped_top:
        shapes.append(np.ones_like(share) if ends.sways else share)
    if shapes:
        weight = np.convolve(np.diff(heights), [0.5, 0.5]) * flexibility
        basis = np.array(shapes)
        if 0 < ends.base.rotation < np.inf:  # a spring is a length of member more, at the base
            weight[0] += _MODULUS / ends.base.rotation
        if ends.top_spring:
            weight[-1] += _MODULUS / ends.top.rotation
        moments = moments - np.linalg.solve((basis * weight) @ basis.T, (basis * weight) @ moments) @ basis
    return float(np.abs(moments).max() * np.sign(forces.shear(0.0)))


def _worst_phase(effect: Callable[[float], float]) -> float:
    """Drag peaks at the crest and inertia up to a quarter period earlier. Scan that range, then close in."""
    from scipy.optimize import minimize_scalar

    step = np.radians(6)
    best = max((step * index for index in range(-2, 18)), key=effect)
    found = minimize_scalar(lambda phase: -effect(phase), bounds=(best - step, best + step), options={"xatol": 1e-4})
    return float(max(best, found.x, key=effect))


def _forces(wave: Wave, case: Member, phase: float) -> LoadPattern:
    """The line load at one phase, from the bed to the surface or to the top of the pier."""
    kinematics = wave.kinematics
    wet = min(1000 * float(kinematics.surface(phase)), case.length)
    lively = max(wet - 700 * kinematics.wavelength, 0.0)  # in deep water, only the top moves much
    cuts = sorted({0.0, wet, *(height for height in (*case.joints, wave.depth, lively) if height < wet)})
    parts = []
    for low, high in pairwise(cuts):
        z = np.linspace(low, high, 3 + int(_PIECES * min((high - low) / (wet - lively), 1.0)))
        lower, upper = case.section_at(low).shape, case.section_at(high, below=True).shape
        width = np.linspace(lower.width, upper.width, len(z)) / 1000
        area = lower.enclosed_area * (width / lower.width) ** 2
        parts.append([z, width, area, np.full(len(z), wave.slap * (low >= wave.depth))])
    heights, width, area, slap = np.concatenate(parts, axis=1)
    velocity, acceleration = kinematics.motion(phase, heights / 1000)
    # Morison, O'Brien, Johnson and Schaaf (1950): inertia on the displaced area, and drag on the width.
    per_metre = wave.inertia * area * acceleration + (wave.drag + slap) / 2 * width * velocity * np.abs(velocity)
    return LoadPattern(case.length, line_heights=heights, line_loads=wave.density * per_metre / 1000)
