"""Realistic materials, from OpenSees' `ASDConcrete1D` and `MultiLinear`: they soften, crack, harden and unload.

Softening gathers in one integration point, so its result would depend on the mesh. The sections where it can start
therefore lie in elements of a fixed length, which give that point the weight of the hinge length.
"""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from cases import Problem, Rectangle, Section
from cases.arrays import Array
from cases.notes import remark, warning
from fem.engine.description import Place, Rules
from fem.loading import statical_moments
from fem.materials.fibres import fibres, strip_edges
from fem.materials.hinges import Hinge
from fem.materials.matched import CONCRETE, Matched
from fem.materials.parameters import Core, Parameters, held_bars, hoop_inset

DISCLAIMER = remark("Realistic materials predict behaviour with the strengths given. This is no design resistance.")
_VISCOSITY = 1e-30  # far below any step of pseudo-time, so it acts only where fem.engine.viscous asks for it
_RESIDUAL = 1e-3  # of a strength: what is left after cracking or spalling


def popovics(strain: Array, strength: float, peak_strain: float, modulus: float) -> Array:
    """The curve that Mander's model uses for both the cover and the core."""
    r, x = modulus / (modulus - strength / peak_strain), strain / peak_strain
    return np.asarray(strength * x * r / (r - 1 + x**r))


def tension_curve(modulus: float, strength: float, fracture_energy: float, band: float) -> tuple[Array, Array]:
    """Linear, then exponential softening that spends the fracture energy over a crack band of the given width."""
    cracking = strength / modulus
    decay = max(fracture_energy / band / strength - cracking / 2, cracking / 2)
    opening = np.array([0, 0.3, 0.7, 1.2, 2, 3, 4.5, -math.log(_RESIDUAL)])
    strains, stresses = cracking + decay * opening, strength * np.exp(-opening)
    return np.concatenate([[0], strains, [strains[-1] + 1]]), np.concatenate([[0], stresses, stresses[-1:]])


def curve_flags(
    letter: str, modulus: float, strains: Array, stresses: Array, plastic: Array | float = 0.0
) -> list[Any]:
    """A curve as the ASD materials take it. The damage makes it unload to the `plastic` strain."""
    damage = np.clip(1 - stresses / (modulus * np.maximum(strains - plastic, 1e-30)), 0, 1)
    damage = np.maximum.accumulate(np.append([0, 0], damage[2:]))
    return [f"-{letter}e", *strains.tolist(), f"-{letter}s", *stresses.tolist(), f"-{letter}d", *damage.tolist()]


class Realistic(Matched):
    """The materials, the fibres and the rules of the path that go with realistic laws."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.parameters = given = Parameters(problem)
        self._stretch = 1 + problem.creep  # of every strain of the concrete, in tension too
        self._tags: dict[Core, int] = {}
        self._cores: dict[Section, Core | None] = {}
        for index, segment in enumerate(problem.segments):
            self._core(segment.section, f" (segment {index + 1})" if len(problem.segments) > 1 else "")
        strains = self._strains(given.peak_strain, given.crushing_strain)
        stresses = popovics(strains, given.strength, given.peak_strain, given.modulus)
        strains = np.append(strains, [given.spalling_strain, 1.0])
        stresses = np.append(stresses, [min(_RESIDUAL * given.strength, stresses[-1])] * 2)
        self.materials = [self._steel(), self._concrete(strains, stresses, given.peak_strain)]

    def _strains(self, peak: float, end: float) -> Array:
        chords = 120 if self.nearly_straight else 30
        return np.concatenate([[0, 1e-3 * peak], np.linspace(0, peak, chords + 1)[1:], np.geomspace(peak, end, 17)[1:]])

    def _concrete(self, strains: Array, stresses: Array, peak_strain: float) -> list[Any]:
        given = self.parameters
        # The material moves the first point onto the line of its modulus, so take the modulus from that point.
        x, strains, peak_strain = strains / peak_strain, strains * self._stretch, peak_strain * self._stretch
        modulus = float(stresses[1] / strains[1])
        plastic = peak_strain * np.where(
            x < 2, 0.145 * x**2 + 0.13 * x, 0.707 * (x - 2) + 0.84
        )  # Karsan and Jirsa (1969)
        strength = max(given.tensile_strength, 1e-4 * given.strength)
        energy = given.fracture_energy * self._stretch if given.tensile_strength else 0.0
        tension = curve_flags("T", modulus, *tension_curve(modulus, strength, energy, given.hinge_length))
        return [
            "ASDConcrete1D",
            modulus,
            *tension,
            *curve_flags("C", modulus, strains, stresses, plastic),
            "-eta",
            _VISCOSITY,
            "-tangent",
        ]

    def _steel(self) -> list[Any]:
        """A plateau, then a parabola that levels out at the ultimate strength."""
        given, steel = self.parameters, self.problem.steel
        rest = np.linspace(1, 0, 13) ** 0.7
        strains = given.steel_ultimate_strain - rest * (given.steel_ultimate_strain - given.hardening_strain)
        stresses = given.steel_ultimate_strength - rest**2 * (given.steel_ultimate_strength - steel.strength)
        strains, stresses = np.append(strains, 10.0), np.append(stresses, stresses[-1])
        stresses += 1e-6 * steel.modulus * (strains - steel.yield_strain)  # a trace of stiffness on the level parts
        return [
            "MultiLinear",
            steel.yield_strain,
            steel.strength,
            *np.column_stack([strains, stresses]).ravel().tolist(),
        ]

    def _core(self, section: Section, where: str = "") -> Core | None:
        if section not in self._cores:
            listed = dict(self.parameters.listed)
            self._cores[section] = self.parameters.core(section, where)
            if all(section != segment.section for segment in self.problem.segments):
                self.parameters.listed = listed  # along a taper the values vary; those at its foot are shown
        return self._cores[section]

    def displaced_material(self, section: Section) -> int:
        core = self._core(section)
        if core is None:
            return CONCRETE
        if core not in self._tags:
            strains = self._strains(core.peak_strain, 2 * max(core.ultimate_strain, core.peak_strain))
            stresses = popovics(strains, core.strength, core.peak_strain, self.parameters.modulus)
            self.materials.append(
                self._concrete(np.append(strains, 1.0), np.append(stresses, stresses[-1]), core.peak_strain)
            )
            self._tags[core] = len(self.materials)
        return self._tags[core]

    def concrete_fibres(self, section: Section, strips: int) -> list[tuple[Any, ...]]:
        if self._core(section) is None:
            return super().concrete_fibres(section, strips)
        core = section.shape.grown(-hoop_inset(section))
        inside = strip_edges(core.depth, strips)
        outside = np.linspace(core.depth / 2, section.depth / 2, 4)[1:]
        cover = fibres(np.concatenate([-outside[::-1], inside, outside]), section.shape, core)
        lots = ((cover, CONCRETE), (fibres(inside, core), self.displaced_material(section)))
        return [
            (y, area, tag) for (ys, areas), tag in lots for y, area in zip(ys.tolist(), areas.tolist(), strict=True)
        ]

    def limits(self, section: Section) -> list[tuple[Place, float]]:
        core, levels = self._core(section), section.levels[0]
        bars: list[tuple[Place, float]] = [
            ((float(y),), -0.6 * self.parameters.steel_ultimate_strain) for y in (levels[0], levels[-1])
        ]
        if core is None:
            return super().limits(section) + bars
        reach = section.depth / 2 - hoop_inset(section)
        return [*(((side * reach,), core.ultimate_strain * self._stretch) for side in (1, -1)), *bars]

    def default_strips(self) -> int:
        return min(super().default_strips(), 24)  # these materials cost ten times as much a fibre

    def hinges(self) -> list[Hinge]:
        problem, ends, hinges = self.problem, self.problem.restraints, []
        for bottom, top in pairwise(problem.joints):
            # The two-point rule gives each end of its element half the length.
            reach = min(2 * self.parameters.hinge_length, (top - bottom) / (2.5 if ends.sways else 4.5))
            hinges.append(Hinge(bottom, bottom + reach, 2))
            if top < problem.length or ends.redundant or not ends.sways:
                hinges.append(Hinge(top - reach, top, 2))
            if not ends.sways and bottom < (middle := self._span_hinge()) <= top:
                # The three-point rule gives its middle two thirds, and a span hinge spreads both ways.
                middle = min(max(middle, bottom + 1.9 * reach), top - 1.9 * reach)
                hinges.append(Hinge(middle - 0.75 * reach, middle + 0.75 * reach, 3))
        return hinges

    def _span_hinge(self) -> float:
        problem, ends = self.problem, self.problem.restraints
        lopsided = not ends.hinged_base and not ends.clamped_top  # one end is held against turning
        if problem.lateral is None:
            return problem.length * (0.65 if lopsided else 0.5)
        heights = np.linspace(0, problem.length, 401)
        moments = statical_moments(problem, heights)
        if lopsided:
            moments = moments - 0.7 * moments.max() * (1 - heights / problem.length)
        return float(heights[(moments >= (1 - 1e-9) * moments.max()).argmax()])

    def rules(self) -> Rules:
        return {
            "reversible": False,
            "softening_strain": math.inf,  # the path goes on beyond a section's peak
            "recovery_strain": self.parameters.peak_strain * self._stretch,
            "cracking_strain": self.parameters.tensile_strength / self.parameters.modulus * self._stretch,
            "viscosity": _VISCOSITY,
            "strain_step": 1.5e-4 * self._stretch,
            "growth": 0.25,
            "peak_tolerance": 2e-3,
            "fall": 0.2,
        }

    def report(self) -> dict[str, Any]:
        return {"parameters": [parameter._asdict() for parameter in self.parameters.listed.values()]}

    def notes(self) -> list[str]:
        notes: list[str] = [DISCLAIMER]
        if self.problem.creep:
            notes.append(
                remark(f"Creep multiplies the concrete's listed strains by {self._stretch:g}.", "concrete.creep")
            )
        for section in (segment.section for segment in self.problem.segments):
            if section.hoops and self._core(section) is None:
                notes.append(
                    remark("Mander's model is for solid circles and rectangles, so these hoops confine nothing.")
                )
            elif (
                section.hoops and isinstance(section.shape, Rectangle) and min(held_bars(section)) < section.hoops.legs
            ):
                across, along = held_bars(section)
                text = (
                    f"{section.hoops.legs} legs each way need as many bars on each face, and there are {across} across "
                    f"and {along} along the depth. The concrete is taken to arch between the bars that are there."
                )
                notes.append(warning(text, "section.hoops.legs"))
        return list(dict.fromkeys(notes))
