"""The parameters of realistic materials, each from a published formula unless the `[realistic]` table sets it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cases import Circle, Problem, Rectangle, Ring, Section
from cases.materials.creep import short_term

MANDER = "Mander, Priestley and Park (1988)"
PAULAY = "Paulay and Priestley (1992)"
PRIESTLEY = "Priestley, Calvi and Kowalsky (2007)"


class Parameter(NamedTuple):
    name: str  # the key that overrides it
    value: float
    unit: str
    source: str


@dataclass(frozen=True)
class Core:
    """Concrete inside the hoops."""

    strength: float
    peak_strain: float
    ultimate_strain: float


class Parameters:
    """Of one member, before any creep. `listed` tells every value that was taken, and where it came from."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.listed: dict[str, Parameter] = {}
        strength, steel = problem.concrete.strength, problem.steel
        self.strength = strength
        formula = max(0.002, min(0.0007 * strength**0.31, 0.0028))
        self.peak_strain = self._take(
            "peak_strain", formula, "", f"0.002, {MANDER}; or if larger 0.0007 f^0.31, at most 0.0028, Eurocode 2"
        )
        if modulus := short_term(problem.concrete).modulus:
            self.modulus = self._take("modulus", modulus, "MPa", "concrete.modulus")
        else:
            formula = max(5000 * math.sqrt(strength), 1.1 * strength / self.peak_strain)
            self.modulus = self._take("modulus", formula, "MPa", f"5000 √f, {MANDER}; at least 1.1 f / peak_strain")
        self._require(self.modulus > 1.01 * strength / self.peak_strain, "modulus", "above strength / peak_strain")
        self.crushing_strain = self._take("crushing_strain", 2 * self.peak_strain, "", f"2 peak_strain, {MANDER}")
        self._require(self.crushing_strain > self.peak_strain, "crushing_strain", "above peak_strain")
        self.spalling_strain = self._take("spalling_strain", 0.0064, "", PRIESTLEY)
        self._require(self.spalling_strain > self.crushing_strain, "spalling_strain", "above crushing_strain")
        self.tensile_strength = self._take(
            "tensile_strength", 0.33 * math.sqrt(strength), "MPa", "0.33 √f, Vecchio and Collins (1986)"
        )
        self.fracture_energy = self._take(
            "fracture_energy", 0.073 * strength**0.18, "N/mm", "0.073 f^0.18, fib Model Code 2010"
        )
        self.hinge_length = self._take("hinge_length", problem.section.depth / 2, "mm", f"half the depth, {PAULAY}")

        self.steel_ultimate_strength = steel.ultimate_strength or 1.35 * steel.strength
        source = "given" if steel.ultimate_strength else f"1.35 fy, {PRIESTLEY}"
        self._list(Parameter("steel.ultimate_strength", self.steel_ultimate_strength, "MPa", source))
        formula = max(0.008, 1.2 * steel.yield_strain)
        self.hardening_strain = self._take(
            "hardening_strain", formula, "", f"0.008, {PRIESTLEY}; at least 1.2 times the yield strain"
        )
        self._require(self.hardening_strain > steel.yield_strain, "hardening_strain", "above the yield strain")
        self.steel_ultimate_strain = self._take(
            "steel_ultimate_strain", 0.12, "", f"{PRIESTLEY}; bars are followed to 0.6 of it"
        )
        self._require(
            self.steel_ultimate_strain > self.hardening_strain, "steel_ultimate_strain", "above hardening_strain"
        )

    def _list(self, parameter: Parameter) -> None:
        self.listed.setdefault(parameter.name, parameter)

    def _take(self, key: str, value: float, unit: str, source: str, where: str = "") -> float:
        given: float | None = getattr(self.problem.realistic, key)
        taken = value if given is None else given
        self._list(Parameter(f"realistic.{key}{where}", taken, unit, source if given is None else "given"))
        return taken

    def _require(self, holds: bool, key: str, bound: str) -> None:
        if not holds:
            value = self.listed[f"realistic.{key}"].value
            raise self.problem.error(f"is {value:g}, which gives no curve; set it {bound}", f"realistic.{key}")

    def core(self, section: Section, where: str = "") -> Core | None:
        """Mander's confined concrete. None without hoops, and in a ring, whose wall can burst inwards."""
        if (
            section.hoops is None
            or isinstance(section.shape, Ring)
            or not isinstance(section.shape, Circle | Rectangle)
        ):
            return None
        (lower, higher), volume_ratio = _confinement(section)
        source = f"{MANDER}, for a pressure of {lower:.3g} MPa"
        if higher > 1.001 * lower:
            source += f" one way and {higher:.3g} MPa the other, by Chang and Mander (1994)"
        formula = self.strength * _strength_ratio(lower / self.strength, higher / self.strength)
        strength = self._take("confined_strength", formula, "MPa", source, where)
        formula = self.peak_strain * (1 + 5 * max(strength / self.strength - 1, 0))
        peak_strain = self._take("confined_peak_strain", formula, "", MANDER, where)
        formula = 0.004 + 1.4 * volume_ratio * section.hoops.strength * self.steel_ultimate_strain / strength
        ultimate_strain = self._take(
            "confined_ultimate_strain", formula, "", f"0.004 + 1.4 rho fyh esu / fcc, {PAULAY}", where
        )
        if self.modulus <= 1.01 * strength / peak_strain:
            raise self.problem.error(
                "gives no curve; set it above confined_strength / modulus", "realistic.confined_peak_strain"
            )
        return Core(strength, peak_strain, ultimate_strain)


def hoop_inset(section: Section) -> float:
    """From the face to the centre line of the hoops."""
    assert section.hoops
    return section.hoops.cover + section.hoops.diameter / 2


def held_bars(section: Section) -> tuple[int, int]:
    """Of a rectangle: how many bars the legs can hold on a face across the width, and on one along the depth."""
    assert section.hoops
    bars = section.bars
    rows = np.split(order := np.argsort(bars.y), np.flatnonzero(np.diff(bars.y[order]) > bars.diameter.mean() / 2) + 1)
    across, along = min(len(rows[0]), len(rows[-1])), sum(len(row) > 1 for row in rows)
    return min(max(across, 2), section.hoops.legs), min(max(along, 2), section.hoops.legs)


def _strength_ratio(lower: float, higher: float) -> float:
    """Confined over plain strength, from the two lateral pressures over the plain strength.

    Mander's closed form holds for equal pressures. It is scaled by Chang and Mander's fit to the whole failure surface.
    """
    mean = min((lower + higher) / 2, 1.0)

    def surface(r: float) -> float:
        a = 6.8886 - (0.6069 + 17.275 * r) * math.exp(-4.989 * r)
        b = 4.5 / (5 / a * (0.9849 - 0.6306 * math.exp(-3.8939 * r)) - 0.1) - 5
        return 1 + a * mean * (0.1 + 0.9 / (1 + b * mean))

    equal = -1.254 + 2.254 * math.sqrt(1 + 7.94 * mean) - 2 * mean
    return equal * surface(lower / higher) / surface(1.0) if higher else equal


def _confinement(section: Section) -> tuple[list[float], float]:
    """The two effective lateral pressures, the lower first, and the volume of the hoops over that of the core."""
    hoops, core = section.hoops, section.shape.grown(-hoop_inset(section))
    assert hoops
    clear = hoops.spacing - hoops.diameter
    share = max(1 - clear / (2 * core.width), 0.0) * max(1 - clear / (2 * core.depth), 0.0)
    legs = 2
    if isinstance(core, Rectangle):
        # The concrete arches between the bars that the legs hold.
        legs, bar = hoops.legs, float(section.bars.diameter.mean())
        arches = 0.0
        for side, held in zip((core.width, core.depth), held_bars(section), strict=True):
            arches += 2 * (held - 1) * max((side - hoops.diameter - bar) / (held - 1) - bar, 0.0) ** 2 / 6
        share *= max(1 - arches / core.area, 0.0)
    effectiveness = min(share / max(1 - section.steel_area / core.area, 0.5), 1.0)
    across, along = (
        legs * math.pi / 4 * hoops.diameter**2 / (hoops.spacing * side) for side in (core.depth, core.width)
    )
    return sorted(effectiveness * ratio * hoops.strength for ratio in (across, along)), across + along
