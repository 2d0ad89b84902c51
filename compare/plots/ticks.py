"""Ticks for a narrow panel, whose numbers must not run together."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

_LETTER, _SPACE = 6.8, 4.0  # points: the widest digit, and the least room between two numbers


class _Sparse(MaxNLocator):
    """Evenly spaced ticks if their numbers have room. Otherwise 0, and the farthest round number on each side."""

    def __init__(self, ax: Axes) -> None:
        super().__init__(4, steps=[1, 2, 5, 10])
        self._ax = ax

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        scale = 72 * self._ax.bbox.width / self._ax.figure.dpi / (vmax - vmin)  # points for a unit
        kept: list[float] = []
        for bins in (4, 7, 12):
            ticks = np.array(MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(vmin, vmax))
            decimals = max(-int(np.floor(np.log10(ticks[1] - ticks[0]) + 1e-9)), 0)
            halves = _LETTER / 2 * np.array([min(len(f"{tick:.{decimals}f}"), 8) for tick in ticks])
            inside = scale * np.minimum(ticks - vmin, vmax - ticks) > np.maximum(halves - _SPACE, -1e-6)
            ticks, halves = ticks[inside], halves[inside]
            if not ticks.size:
                continue
            apart = scale * np.abs(ticks[:, None] - ticks) >= halves[:, None] + halves + _SPACE
            middle = int(np.abs(ticks).argmin())
            ends = (end for end in (0, len(ticks) - 1) if apart[middle, end])
            kept = list(ticks if np.diagonal(apart, 1).all() else ticks[sorted({middle, *ends})])
            if len(kept) > 1:
                break
        return kept


def thin_out(ax: Axes) -> None:
    """The ticks along x."""
    ax.xaxis.set_major_locator(_Sparse(ax))
