"""How sure a capacity is: its meshes, the effect of each input, and its scatter."""

import numpy as np
from matplotlib.axes import Axes

from compare.core import formatter
from compare.core.formatter import force
from compare.plots import style
from compare.plots.style import plain
from compare.studies.convergence import Convergence
from compare.studies.uncertainty_results import Swing, Uncertainty, unit_of

MAX_BARS = 15
LEAST_RANGE = 0.005  # of the capacity: a narrower axis would make the solvers' noise look like a trend


def convergence(result: Convergence, ax: Axes | None = None, check: int = 0) -> Axes:
    """The capacity on each mesh, with the value that it tends to.

    Args:
        result: From `compare.converge`.
        ax: To draw on. By default a new figure.
        check: Which of `result.checks`. The first is the member as stated.

    Returns:
        The axes.
    """
    ax, studied = style.axes(ax), result.checks[check]
    for side in studied.sides:
        look, label = style.line(side.method), style.LABELS[side.method]
        refinements, capacities = [one.refinement for one in side.meshes], np.array(side.capacities_kN, float)
        order = "" if side.order is None else f", order {side.order:.1f}"
        said = f"{label}{order}" if side.converges is not False else f"{label}: does not converge"
        ax.plot(refinements, capacities, label=said, **look, **style.marker(side.method))
        if side.extrapolated_kN is not None:
            extrapolated = (
                f"Extrapolated, {force(side.extrapolated_kN)} ({'FE' if side.method == 'fem' else 'general'})"
            )
            ax.axhline(side.extrapolated_kN, color=look["color"], linestyle=":", linewidth=1, label=extrapolated)
    low, high = ax.get_ylim()
    if (lacking := LEAST_RANGE * high - (high - low)) > 0:
        ax.set_ylim(low - lacking / 2, high + lacking / 2)
    ticks = sorted({mesh.refinement for side in studied.sides for mesh in side.meshes})
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.set_xscale("log", base=2)
    ax.set_xticks(ticks, ["usual" if one == 1 else f"{one:g} times as fine" for one in ticks])
    style.dress(ax, "Mesh", "Capacity (kN)")
    return style.caption(ax, f"{plain(result.name, 24)}: three meshes, {studied.name}")


def tornado(result: Uncertainty, ax: Axes | None = None, by_deviation: bool = False) -> Axes:
    """How far the capacity to use moves as each input is lowered and raised, the largest effect first.

    Args:
        result: From `compare.uncertainty`.
        ax: To draw on. By default a new figure.
        by_deviation: Move each random input by its standard deviation, in place of every input by 1 %.

    Returns:
        The axes.
    """
    every, step = (result.random_swings, "one deviation") if by_deviation else (result.swings, "1 %")
    swings = every[:MAX_BARS]
    ax, rows = style.axes(ax, (6.8, 1.9 + 0.3 * len(swings))), np.arange(len(swings))
    sides = np.array([(one.lowered_kN, one.raised_kN) for one in swings], float).reshape(-1, 2)
    lowered, raised = 100 * (sides.T / result.capacity_kN - 1)
    edge = {"edgecolor": style.INK, "linewidth": 0.6}
    # Where both sides move the capacity the same way, each takes half of the row.
    alike = lowered * raised > 0
    height, shift = np.where(alike, 0.32, 0.64), np.where(alike, 0.16, 0.0)
    ax.barh(rows - shift, lowered, height, color=style.ORANGE, hatch="///", label=f"Lowered by {step}", **edge)  # type: ignore[arg-type]
    ax.barh(rows + shift, raised, height, color=style.BLUE, label=f"Raised by {step}", **edge)  # type: ignore[arg-type]
    ax.axvline(0, color=style.INK, linewidth=0.8)
    ax.set_yticks(rows, [_name(one, by_deviation) for one in swings], fontsize=8.5)
    ax.set_ylim(len(swings) - 0.4, -0.6)
    style.dress(ax, f"Change of the capacity from {formatter.text(force(result.capacity_kN))} (%)")
    what = "effect of each input" if len(every) == len(swings) else f"the {MAX_BARS} inputs of most effect"
    return style.caption(ax, f"{plain(result.name, 24)}: {what}")


def _name(swing: Swing, with_step: bool) -> str:
    unit = unit_of(swing.key)
    if with_step:
        return f"{swing.key}, {formatter.significant(swing.value, unit)} ± {formatter.quantity(swing.step, unit)}"
    return f"{swing.key}, {formatter.quantity(swing.value, unit)}"


def capacity_scatter(result: Uncertainty, ax: Axes | None = None) -> Axes:
    """The sampled capacities, with their mean and their 5 % fractile.

    Args:
        result: From `compare.uncertainty`, of a case with `[[random]]`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    if result.scatter is None:
        raise result.case.missing("a scatter needs a random input of the member", "random")
    ax, scatter = style.axes(ax), result.scatter
    solved = [one for one in scatter.capacities_kN if one is not None]
    failed = f"; {scatter.failed_samples} more have no capacity" if scatter.failed_samples else ""
    label, bins = f"{len(solved)} samples{failed}", min(max(round(len(solved) ** 0.5), 3), 60)
    ax.hist(solved, bins, color=style.CONCRETE, edgecolor=style.GREY, linewidth=0.6, label=label)
    if scatter.mean_kN is not None and scatter.fractile_5_percent_kN is not None:
        fractile = scatter.fractile_5_percent_kN
        ax.axvline(scatter.mean_kN, color=style.BLUE, label=f"Mean, {force(scatter.mean_kN)}")
        ax.axvline(fractile, color=style.VERMILION, linestyle="--", label=f"5 % fractile, {force(fractile)}")
    style.dress(ax, "Capacity, without the model error (kN)", "Samples")
    return style.caption(ax, f"{plain(result.name, 24)}: scatter of the capacity", columns=3)
