"""Plane-section methods in NumPy and SciPy. Nothing here knows about the finite-element side."""

from analytic.methods import METHODS, capacities_kN, default_method, solve
from analytic.sine import state_at

__all__ = ["METHODS", "capacities_kN", "default_method", "solve", "state_at"]
