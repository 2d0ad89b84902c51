"""Figures of sweeps."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from cases import CaseError
from cases.arrays import spread
from cases.schema import dotted_keys
from compare.core import formatter
from compare.plots import style
from compare.plots.overview import MAX_CURVES
from compare.plots.style import LABELS, plain
from compare.sweeps.points import Axis

if TYPE_CHECKING:
    import pandas as pd


def _unit(key: str) -> str:
    return Axis(key, ()).unit if dotted_keys.is_known(key) else ""


def _axis_label(key: str, unit: str | None = None) -> str:
    """With the SI unit of an axis that is converted later, or with the one that is shown."""
    unit = formatter.unit(_unit(key)).name if unit is None else unit
    return plain(key) + f" ({unit})" * bool(unit)


def _value_label(key: str, value: Any) -> str:
    return formatter.significant(value, _unit(key), 5) if isinstance(value, float | int) else plain(value, 24)


def require_drawable(keys: Sequence[str], deviation_map: bool) -> None:
    if len(keys) not in ((2,) if deviation_map else (1, 2)):
        need = "a deviation map needs two varied keys" if deviation_map else "curves need one or two varied keys"
        raise CaseError(f"{need}, and there are {len(keys)}; a table's rows count as one", "--plot")


def sweep_curves(frame: "pd.DataFrame", keys: Sequence[str], ax: Axes | None = None) -> Axes:
    """Capacity against the numeric key with the most values, with a curve for each value of a second key.

    Args:
        frame: From `compare.sweep`.
        keys: The varied keys.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        CaseError: There are too many keys, or too few.
    """
    require_drawable(keys, False)
    ax = style.axes(ax, (6.3, 4.9))
    along, *across = sorted(keys, key=lambda key: (frame[key].dtype.kind not in "fi", -frame[key].nunique()))
    groups = list(frame.groupby(across[0], sort=False)) if across else [("", frame)]
    numeric = frame[along].dtype.kind in "fi"
    for index, place in enumerate(spread(len(groups), MAX_CURVES)):
        value, rows = groups[place]
        rows = rows.sort_values(along) if numeric else rows
        x = rows[along] if numeric else [_value_label(along, word) for word in rows[along]]
        look = style.series(index) | {
            "label": f"{_axis_label(across[0])} = {_value_label(across[0], value)}" if across else "Analytic"
        }
        main = "analytic_kN" if frame["analytic_kN"].notna().any() else "fem_kN"
        look |= {} if numeric and len(rows) > 1 else {"linestyle": "none", "marker": style.MARKERS[index]}
        ax.plot(x, rows[main], **(look | ({"label": LABELS["fem"]} if main == "fem_kN" and not across else {})))
        if main != "fem_kN" and rows["fem_kN"].notna().any():
            ax.plot(
                x,
                rows["fem_kN"],
                markevery=max(len(rows) // 25, 1),
                **(style.FE_POINTS | {"color": look["color"], "markersize": 5}),
            )
    if frame["analytic_kN"].notna().any() and frame["fem_kN"].notna().any():
        ax.plot([], [], label=LABELS["fem"], **(style.FE_POINTS | {"color": style.GREY, "markersize": 5}))
    ax.set_ylim(bottom=0)
    if not numeric:
        ax.tick_params(axis="x", labelrotation=20)
    style.dress(ax, _axis_label(along, _unit(along) if numeric else ""), "Capacity (kN)")
    title = f"Capacity over the sweep{f', {MAX_CURVES} of its {len(groups)} curves' * (len(groups) > MAX_CURVES)}"
    return style.caption(ax, title, drop=0.55 if numeric else 0.95)


def deviation_map(frame: "pd.DataFrame", keys: Sequence[str], ax: Axes | None = None) -> Axes:
    """The deviation over two keys. Cells without one stay white.

    Args:
        frame: From `compare.sweep`.
        keys: The varied keys.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        CaseError: There are too many keys, or too few.
    """
    require_drawable(keys, True)
    ax = style.axes(ax, (6.3, 4.9))
    along, across = (list(dict.fromkeys(frame[key])) for key in keys)
    table = frame.drop_duplicates(list(keys)).pivot(index=keys[1], columns=keys[0], values="deviation_percent")
    values = table.reindex(index=across, columns=along).to_numpy(float)
    image = ax.imshow(values, origin="lower", aspect="auto", cmap="cividis", interpolation="nearest")
    style.figure_of(ax).colorbar(image, ax=ax, label="Deviation of FE from analytic (%)")
    for axis, labels, key in ((ax.xaxis, along, keys[0]), (ax.yaxis, across, keys[1])):
        ticks = list(range(0, len(labels), -(-len(labels) // 7)))
        axis.set_ticks(ticks, [_value_label(key, labels[tick]) for tick in ticks])
    if len(along) <= 9 and len(across) <= 12:
        middle = np.interp(0.55, [0, 1], image.get_clim())
        for (row, column), value in np.ndenumerate(values):
            if np.isfinite(value):
                colour = "black" if value > middle else "white"
                ax.text(column, row, f"{value:.2f}", ha="center", va="center", fontsize=8, color=colour)
    ax.set(xlabel=_axis_label(keys[0]), ylabel=_axis_label(keys[1]))
    return style.caption(ax, "Deviation over the sweep")
