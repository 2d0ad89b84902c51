"""Axes in the chosen units. The data stays in SI, and the ticks are placed and named in the other unit."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, Locator, NullFormatter, NullLocator

from compare.core import formatter


class _Scaled(Locator):
    def __init__(self, plain: Locator, factor: float) -> None:
        self._plain, self._factor = plain, factor

    def __call__(self) -> Sequence[float]:
        assert self.axis
        low, high = np.multiply(self.axis.get_view_interval(), self._factor)
        return [tick / self._factor for tick in self._plain.tick_values(low, high)]


def _family(ax: Axes) -> Iterator[Axes]:
    yield ax
    for child in ax.child_axes:
        if isinstance(child, Axes):
            yield from _family(child)


def _scale(axis: Axis, factor: float) -> None:
    if not isinstance(locator := axis.get_major_locator(), _Scaled):
        axis.set_major_locator(_Scaled(locator, factor))
        axis.set_major_formatter(
            FuncFormatter(lambda value, _: formatter.significant(round(value * factor, 9), digits=6))
        )
        axis.set_minor_locator(NullLocator())
        axis.set_minor_formatter(NullFormatter())


def convert_axes(ax: Axes) -> None:
    """Each axis of `ax` and its panels whose label ends in an SI unit, and those beside it with the same range."""
    panels = [] if formatter.is_si() else list(_family(ax))
    for axis in (axis for panel in panels for axis in (panel.xaxis, panel.yaxis)):
        named = re.fullmatch(r"(.*)\((.+)\)", axis.get_label_text(), re.DOTALL)
        if named and (unit := formatter.unit(named[2])).factor != 1:
            axis.set_label_text(f"{named[1]}({unit.name})")
            _scale(axis, unit.factor)
            for other in panels:
                if not other.get_ylabel() and other.get_ylim() == tuple(axis.get_view_interval()):
                    _scale(other.yaxis, unit.factor)
