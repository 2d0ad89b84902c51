"""Naming bars in tables and figures."""

import numpy as np

from cases import Section, State
from compare.core.formatter import number, quantity


def alike_bars(section: Section, state: State, kind: str = "Bar") -> list[tuple[int, str]]:
    """One bar of each level, from the top, with a label. In two planes every bar, from the most compressed.

    `kind` is "Bar" or "Strand".
    """
    steel = section.strands if kind == "Strand" else section.bars
    x, y = (np.array([steel.x, steel.y]).T + section.shape.centroid).round(6).T
    if state.curvature_x is not None:
        order = np.argsort(-(state.curvature * y + state.curvature_x * x), kind="stable").tolist()
        return [
            (bar, f"{kind} {bar + 1} (x = {number(x[bar], '.0f', 'mm')}, y = {quantity(y[bar], 'mm', '.0f')})")
            for bar in order
        ]
    lots = []
    for level in np.unique(y)[::-1]:
        bars = np.flatnonzero(y == level).tolist()
        names = ", ".join(str(bar + 1) for bar in bars[:3]) + ", ..." * (len(bars) > 3)
        lots.append((bars[0], f"{kind}{'s' * (len(bars) > 1)} {names} (y = {quantity(level, 'mm', '.0f')})"))
    return lots
