"""Lateral loads, and how each is spread along a member."""

from cases.loads import lateral, morison

__all__ = ["lateral", "morison"]  # importing them registers their shapes of load
