"""Figures of sweeps, of interaction diagrams, and of the causes of a deviation."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from cases import CaseError, paths
from cases.arrays import Array
from cases.units import KN, KNM
from compare.diagrams import Interaction
from compare.explanation import Explanation
from compare.grid import Axis
from compare.plots import style
from compare.plots.many import MAX_CURVES
from compare.plots.style import LABELS, plain
from compare.presentation import spread

if TYPE_CHECKING:
    import pandas as pd

_FE_POINTS: dict[str, Any] = style.marker("fem") | {"color": style.VERMILION, "linestyle": "none", "markersize": 7}
_OWN_LOAD: dict[str, Any] = {
    "marker": "*",
    "color": style.INK,
    "linestyle": "none",
    "markersize": 11,
    "label": "The case's load",
}


def interaction(diagram: Interaction, ax: Axes | None = None) -> Axes:
    """The section's N-M curve and the slender member's, with FE points and the case's own load."""
    ax = style.axes(ax, (6.3, 5.0))
    looks: dict[str, dict[str, Any]] = {
        "section": {"color": style.INK, "linestyle": "-.", "linewidth": 1.2, "label": "Section alone"},
        "member": style.line(diagram.method) | {"label": f"Member, {LABELS[diagram.method].lower()}"},
        "fem": _FE_POINTS | {"label": "Member, FE fibre model"},
        "capacity": style.marker("sine")
        | {"color": style.BLUE, "linestyle": "none", "markersize": 7, "label": "At the case's eccentricity"},
        "load": _OWN_LOAD,
    }
    for name, (axial, moment) in diagram.curves.items():
        ax.plot(moment / KNM, axial / KN, **looks[name])
    ax.set_ylim(bottom=0)
    style.dress(ax, "First-order moment (kNm)", "Axial load (kN)")
    return style.caption(ax, f"{plain(diagram.name)}: interaction diagram")


def moment_curvature(diagram: Interaction, ax: Axes | None = None) -> Axes:
    """The section under its constant axial load."""
    ax = style.axes(ax)
    for side, curve in diagram.moment_curvature.items():
        label = f"{'FE fibre section' if side == 'fem' else 'Plane sections'}, peak {curve.peak_moment / KNM:.1f} kNm"
        peak = [int(np.abs(curve.moment).argmax())]
        ax.plot(
            1e6 * curve.curvature,
            curve.moment / KNM,
            label=label,
            markevery=peak,
            **style.line(side),
            **style.marker(side),
        )
    style.dress(ax, "Curvature (1/km)", "Moment (kNm)")
    return style.caption(ax, f"{plain(diagram.name, 30)}: moment-curvature under {diagram.axial / KN:g} kN")


def lateral_interaction(
    name: str, curves: dict[str, Array], load: tuple[float | None, float | None], ax: Axes | None = None
) -> Axes:
    """The lateral capacity against the axial load. `load` is the case's own axial and lateral load, in N."""
    ax = style.axes(ax)
    ax.plot(*curves["analytic"] / KN, label=LABELS["general"], **style.line("general"))
    ax.plot(*curves["fem"] / KN, label=LABELS["fem"], **_FE_POINTS)
    axial, lateral = load
    if axial is not None and lateral is not None:
        ax.plot(axial / KN, lateral / KN, **_OWN_LOAD)
    elif axial is not None:
        ax.axvline(axial / KN, color=style.GREY, linestyle=":", label="The case's axial load")
    ax.set_ylim(bottom=0)
    style.dress(ax, "Axial load (kN)", "Lateral capacity H (kN)")
    return style.caption(ax, f"{plain(name, 30)}: lateral capacity against axial load", columns=3)


def waterfall(explanation: Explanation, ax: Axes | None = None) -> Axes:
    """The capacity after each change of the model."""
    rows = [
        (step.name.removeprefix("the ").removeprefix("a "), step.capacity_kN, step.change_percent)
        for step in explanation.steps
    ]
    if explanation.reference_kN is not None and explanation.unexplained_percent is not None:
        rows.append(
            (f"unexplained, to {explanation.reference_name}", explanation.reference_kN, explanation.unexplained_percent)
        )
    ax = style.axes(ax, (6.8, 1.5 + 0.36 * len(rows)))
    names, values, changes = zip(*rows, strict=True)
    for row in range(1, len(rows)):
        look: dict[str, Any] = {"color": style.BLUE} if changes[row] < 0 else {"color": style.ORANGE}
        if row == len(explanation.steps):
            look = {"color": "white", "hatch": "///"}
        ax.barh(row, values[row] - values[row - 1], 0.6, values[row - 1], edgecolor=style.INK, linewidth=0.6, **look)
        ax.plot([values[row - 1]] * 2, [row - 1, row], color=style.GREY, linewidth=0.7)
    ax.plot(values, range(len(rows)), "o", color=style.INK, markersize=4)
    ax.set_yticks(range(len(rows)), [name[0].upper() + name[1:] for name in names])
    ax.use_sticky_edges = False
    ax.margins(x=0.05)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=4)
    ax.ticklabel_format(axis="x", useOffset=False)
    figures = ax.secondary_yaxis("right")
    labels = [
        f"{value:.1f} kN" + f"  ({change:+.2f} %)" * (row > 0)
        for row, (value, change) in enumerate(zip(values, changes, strict=True))
    ]
    figures.set_yticks(range(len(rows)), labels)
    figures.tick_params(length=0)
    style.dress(ax, "Capacity (kN)")
    return style.caption(ax, f"{plain(explanation.name, 24)}: step by step")


def _axis_label(key: str) -> str:
    unit = Axis(key, ()).unit if paths.is_known(key) else ""
    return plain(key) + f" ({unit})" * bool(unit)


def _value_label(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float | int) else plain(value, 24)


def require_drawable(keys: Sequence[str], deviation_map: bool) -> None:
    if len(keys) not in ((2,) if deviation_map else (1, 2)):
        need = "a deviation map needs two varied keys" if deviation_map else "curves need one or two varied keys"
        raise CaseError(f"{need}, and there are {len(keys)}; a table's rows count as one", "--plot")


def sweep_curves(frame: "pd.DataFrame", keys: Sequence[str], ax: Axes | None = None) -> Axes:
    """Capacity against the numeric key with the most values, with a curve for each value of a second key."""
    require_drawable(keys, False)
    ax = style.axes(ax, (6.3, 4.9))
    along, *across = sorted(keys, key=lambda key: (frame[key].dtype.kind not in "fi", -frame[key].nunique()))
    groups = list(frame.groupby(across[0], sort=False)) if across else [("", frame)]
    numeric = frame[along].dtype.kind in "fi"
    for index, place in enumerate(spread(len(groups), MAX_CURVES)):
        value, rows = groups[place]
        rows = rows.sort_values(along) if numeric else rows
        x = rows[along] if numeric else [_value_label(word) for word in rows[along]]
        look = style.series(index) | {
            "label": f"{_axis_label(across[0])} = {_value_label(value)}" if across else "Analytic"
        }
        main = "analytic_kN" if frame["analytic_kN"].notna().any() else "fem_kN"
        look |= {} if numeric and len(rows) > 1 else {"linestyle": "none", "marker": style.MARKERS[index]}
        ax.plot(x, rows[main], **(look | ({"label": LABELS["fem"]} if main == "fem_kN" and not across else {})))
        if main != "fem_kN" and rows["fem_kN"].notna().any():
            ax.plot(
                x,
                rows["fem_kN"],
                markevery=max(len(rows) // 25, 1),
                **(_FE_POINTS | {"color": look["color"], "markersize": 5}),
            )
    if frame["analytic_kN"].notna().any() and frame["fem_kN"].notna().any():
        ax.plot([], [], label=LABELS["fem"], **(_FE_POINTS | {"color": style.GREY, "markersize": 5}))
    ax.set_ylim(bottom=0)
    if not numeric:
        ax.tick_params(axis="x", labelrotation=20)
    style.dress(ax, _axis_label(along), "Capacity (kN)")
    title = f"Capacity over the sweep{f', {MAX_CURVES} of its {len(groups)} curves' * (len(groups) > MAX_CURVES)}"
    return style.caption(ax, title, drop=0.55 if numeric else 0.95)


def deviation_map(frame: "pd.DataFrame", keys: Sequence[str], ax: Axes | None = None) -> Axes:
    """The deviation over two keys. Cells without one stay white."""
    require_drawable(keys, True)
    ax = style.axes(ax, (6.3, 4.9))
    along, across = (list(dict.fromkeys(frame[key])) for key in keys)
    table = frame.drop_duplicates(list(keys)).pivot(index=keys[1], columns=keys[0], values="deviation_percent")
    values = table.reindex(index=across, columns=along).to_numpy(float)
    image = ax.imshow(values, origin="lower", aspect="auto", cmap="cividis", interpolation="nearest")
    style.figure_of(ax).colorbar(image, ax=ax, label="Deviation of FE from analytic (%)")
    for axis, labels in ((ax.xaxis, along), (ax.yaxis, across)):
        ticks = list(range(0, len(labels), -(-len(labels) // 7)))
        axis.set_ticks(ticks, [_value_label(labels[tick]) for tick in ticks])
    if len(along) <= 9 and len(across) <= 12:
        middle = np.interp(0.55, [0, 1], image.get_clim())
        for (row, column), value in np.ndenumerate(values):
            if np.isfinite(value):
                colour = "black" if value > middle else "white"
                ax.text(column, row, f"{value:.2f}", ha="center", va="center", fontsize=8, color=colour)
    ax.set(xlabel=_axis_label(keys[0]), ylabel=_axis_label(keys[1]))
    return style.caption(ax, "Deviation over the sweep")
