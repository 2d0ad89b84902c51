"""The surface and the water's motion in a regular wave, from raschii. Units here are metres and seconds."""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cases.arrays import Array
from cases.errors import CaseError

GRAVITY = 9.81
URSELL_LIMIT = 25  # a Stokes wave grows a false second crest from about 34
STEEP = 0.9  # of the highest wave: beyond it Stokes theory underrates the drag under the crest, by up to a tenth
_DEEP = 1.5  # wavelengths: below this the water is still, and deeper beds overflow raschii's cosh


@dataclass(frozen=True)
class Kinematics:
    """A solved wave. The phase is k x - omega t, in radians: zero at the crest and positive before it arrives."""

    theory: str
    depth: float
    period: float
    ursell: float
    near_breaking: bool
    model: Any

    @property
    def wavelength(self) -> float:
        return float(self.model.length)

    @property
    def steepness(self) -> float:
        """The height over that of the highest wave of this length."""
        return _steepness(self.model, self.depth)

    def surface(self, phase: ArrayLike) -> Array:
        """Height of the surface above the bed."""
        elevation = self.model.surface_elevation(self._x(np.atleast_1d(phase)), 0.0)
        return np.asarray(elevation).reshape(np.shape(phase)) + self._false_bed

    def motion(self, phase: float, heights: Array) -> tuple[Array, Array]:
        """Horizontal velocity and local acceleration at heights above the bed."""
        step = 1e-4
        phases = np.repeat(phase + np.array([0.0, step, -step]), len(heights))
        z = np.tile(np.maximum(heights - self._false_bed, 0.0), 3)
        now, before, after = self.model.velocity(self._x(phases), z, 0.0, all_points_wet=True)[:, 0].reshape(3, -1)
        return now, (after - before) / (2 * step) * 2 * np.pi / self.period

    @property
    def _false_bed(self) -> float:
        return self.depth - float(self.model.depth)

    def _x(self, phase: ArrayLike) -> Array:
        return np.asarray(phase, float) / (2 * np.pi) * self.wavelength


@lru_cache(maxsize=256)
def solve_wave(height: float, period: float, depth: float) -> Kinematics:
    """Fifth-order Stokes theory where it holds, and otherwise the stream-function wave. Raises for a breaking wave."""
    import raschii

    linear_length = float(raschii.AiryWave(height, depth, period=period, g=GRAVITY).length)
    model_depth = min(depth, _DEEP * linear_length)
    # A steep wave is up to a fifth longer than a linear one, so this refuses only what is past all doubt.
    _refuse_breaking(height, depth, 1.25 * linear_length)
    theory, model = "fifth-order Stokes", None
    if height * linear_length**2 / depth**3 <= URSELL_LIMIT:
        model = _solved(raschii.StokesWave, height, model_depth, period=period, N=5)
    if model is not None and height * model.length**2 / depth**3 > URSELL_LIMIT:
        model = None
    if model is None or _steepness(model, depth) > STEEP:
        attempts = (_stream_function(height, model_depth, period, linear_length, order) for order in (20, 32, 12))
        if found := next((attempt for attempt in attempts if attempt is not None), None):
            theory, model = "stream-function", found
    if model is None:
        problem = (
            "no steady wave was found, so it is near breaking or too long for this depth; lower its height or period"
        )
        raise CaseError(problem, "load.lateral.height")
    near_breaking = _refuse_breaking(height, depth, model.length) or _steepness(model, depth) > STEEP
    return Kinematics(theory, depth, period, height * model.length**2 / depth**3, near_breaking, model)


def _steepness(model: Any, depth: float) -> float:
    """By the highest wave of Fenton (1990), Nonlinear wave theories, eq. 32."""
    x = model.length / depth
    highest = x * (0.141063 + x * (0.0095721 + x * 0.0077829)) / (1 + x * (0.078834 + x * (0.0317567 + x * 0.0093407)))
    return float(model.height / (highest * depth))


def _stream_function(height: float, depth: float, period: float, linear_length: float, order: int) -> Any:
    """Find the length from above. raschii starts from the linear length, at which a steep wave would break."""
    import raschii

    length, before = 1.25 * linear_length, None
    for _ in range(12):
        model = _solved(raschii.FentonWave, height, depth, length=length, N=order)
        if model is None or abs(model.period / period - 1) < 1e-6:
            return model
        rate = (length - before.length) / (model.period - before.period) if before else length / model.period
        length, before = length + rate * (period - model.period), model
    return None


def _solved(theory: Any, height: float, depth: float, **options: float) -> Any:
    """The wave, or None if the theory fails or gives a surface that is no single crest of this height."""
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            model = theory(height, depth, g=GRAVITY, **options)
            surface = model.surface_elevation(np.linspace(0, model.length / 2, 60), 0.0)
    except Exception:  # raschii fails with whatever its arithmetic raises
        return None
    single_crest = np.diff(surface).max() < 2e-3 * height and abs(surface[0] - surface[-1] - height) < 0.01 * height
    return model if single_crest else None


def _refuse_breaking(height: float, depth: float, length: float) -> bool:
    """Raise for a breaking wave, and tell whether this one comes close."""
    import raschii

    error, warning = raschii.check_breaking_criteria(height, depth, length)
    if error:
        problem = (
            f"a {height:g} m wave of this period breaks in {depth:g} m of water; Morison's equation needs a lower one"
        )
        raise CaseError(problem, "load.lateral.height")
    return bool(warning)
