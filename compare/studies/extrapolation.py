"""Richardson's extrapolation from three meshes, each twice as fine as the last."""

import math
from typing import NamedTuple

# The second change must be at most this share of the first. Nearer 1, the limit would lie far beyond all three meshes.
SLOWEST = 0.8
FASTEST = 2.0**-6  # no solver here has so high an order, so a smaller second change is chance


class Trend(NamedTuple):
    order: float | None = None  # None if the changes show none
    limit: float | None = None  # None if the values do not converge


def trend(coarse: float, middle: float, fine: float, noise: float) -> Trend:
    """`noise` is the share of a value within which the solver finds it, on any mesh."""
    first, second = middle - coarse, fine - middle
    if first * second > 0 and FASTEST * abs(first) <= abs(second) <= SLOWEST * abs(first):
        ratio = first / second
        return Trend(math.log2(ratio), fine + second / (ratio - 1))
    if abs(second) <= max(noise * abs(fine), FASTEST * abs(first)):
        return Trend(None, fine)
    return Trend()
