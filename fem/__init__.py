"""OpenSeesPy models and the processes that they run in. Nothing here knows about the analytic side."""

from fem.fibre import solve
from fem.settings import Settings

__all__ = ["Settings", "solve"]
