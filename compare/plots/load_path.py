"""One case along its path, with every method on the same axes and the peaks marked."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cases import Case, Path, Solution, State
from cases.arrays import Array, spread
from cases.units import KN, KNM
from compare.core.bar_labels import alike_bars
from compare.core.comparison import Outcome, critical_section
from compare.core.formatter import force, quantity
from compare.plots import style
from compare.plots.damage_marks import mark_the_zones
from compare.plots.ground import REACTION_LABEL, mark_the_ground, reaction_along
from compare.plots.style import LABELS, STRAIN_LABEL, plain
from compare.plots.ticks import thin_out

_PRINTED: dict[str, Any] = {"marker": "x", "color": style.INK, "linestyle": "none", "markersize": 8, "zorder": 5}
_IN_X: dict[str, Any] = {"linewidth": 0.8, "color": style.INK}
_MAX_BARS = 7


def case_of(comparison: Outcome) -> Case:
    if comparison.case is None or not comparison.solutions:
        raise ValueError(f"{comparison.name} is {comparison.status}, so there is nothing to draw")
    return comparison.case


def across_the_axis(state: State) -> Array:
    """The unit vector square to the neutral axis: +y in one plane, and towards the compression in two."""
    slope = np.array([state.curvature_x or 0.0, state.curvature])
    return slope / np.hypot(*slope) if state.curvature_x else np.array([0.0, 1.0])


def load_label(case: Case) -> str:
    return "Lateral load H (kN)" if case.lateral else "Axial load (kN)"


def _curve(ax: Axes, solution: Solution, x: Array, y: Array, label: str, **changes: Any) -> None:
    peak = [int(solution.path.load.argmax())]
    ax.plot(
        x, y, markevery=peak, label=label, **(style.line(solution.method) | style.marker(solution.method) | changes)
    )


def _printed(ax: Axes, comparison: Outcome, key: str) -> None:
    """The paper's value at its strain, unless that is a misprint."""
    entry = comparison.published
    if entry and key in entry.printed and key not in entry.misprints and "strain" in entry.printed:
        ax.plot(1000 * entry.printed["strain"], entry.printed[key], label="Printed in the paper", **_PRINTED)


def _check_that_governs(ax: Axes, comparison: Outcome) -> None:
    """Where that is not the member as stated, the paths rise above what may be used."""
    lowest, check = comparison.lowest, comparison.governing
    if not (lowest and check and lowest.capacity < min(one.capacity for one in comparison.solutions)):
        return
    label = f"Check that governs: {check.name}, {force(lowest.capacity_kN)}"
    ax.axhline(lowest.capacity_kN, color=style.GREEN, linestyle="-.", linewidth=1.6, label=label)
    top = max(one.capacity_kN for one in comparison.solutions)
    ax.axhspan(lowest.capacity_kN, 1.05 * top, color=style.VERMILION, alpha=0.07, linewidth=0)


def _reference(ax: Axes, comparison: Outcome) -> None:
    """Its curve is drawn on the side to which the member deflects."""
    if (reference := comparison.reference) is None:
        return
    look: dict[str, Any] = {"color": style.PURPLE, "linewidth": 1.6, "zorder": 1.9}
    name, curve = plain(reference.label, 36), reference.curve
    if curve:
        side = -1 if comparison.solutions[0].peak.deflection < 0 else 1
        look |= {"marker": "D", "markersize": 5, "markevery": [curve.loads.index(curve.peak)]}
        label = f"{name}, peak {force(curve.peak / KN)}"
        ax.plot(side * np.array(curve.deflections), np.array(curve.loads) / KN, label=label, **look)
    if curve is None or curve.peak != reference.capacity:
        label = f"{name}, {force(reference.capacity / KN)}"
        ax.axhline(reference.capacity / KN, color=style.PURPLE, linestyle=(0, (6, 2)), linewidth=1.4, label=label)


def load_deflection(comparison: Outcome, ax: Axes | None = None, sound: Outcome | None = None) -> Axes:
    """The load that grows against the largest deflection, with any reference.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.
        sound: Of a damaged member, the result of `case.sound`, to draw beside it.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    case, ax = case_of(comparison), style.axes(ax)
    for solution in comparison.solutions:
        label = f"{LABELS[solution.method]}, peak {force(solution.capacity_kN)}"
        _curve(ax, solution, solution.path.deflection, solution.path.load_kN, label)
        if solution.path.deflection_x is not None:
            _curve(
                ax,
                solution,
                solution.path.deflection_x,
                solution.path.load_kN,
                f"{LABELS[solution.method]}, in x",
                **_IN_X,
            )
    for solution in sound.solutions[:1] if sound else ():
        label = f"Sound member, peak {force(solution.capacity_kN)}"
        grey = {"color": style.GREY, "markerfacecolor": style.GREY, "linewidth": 1.1, "zorder": 1.8}
        _curve(ax, solution, solution.path.deflection, solution.path.load_kN, label, **grey)
    _check_that_governs(ax, comparison)
    _reference(ax, comparison)
    if (entry := comparison.published) and entry.printed:
        load = entry.printed.get("failure_kN", entry.printed["capacity_kN"])
        label = f"Printed{' at failure (in error)' if case.lateral else ''}, {force(load)}"
        ax.plot(entry.printed["deflection_mm"], load, label=label, **_PRINTED)
        for program, value in entry.outside.items():
            ax.axhline(value, color=style.GREY, linestyle="-.", linewidth=1, label=f"{program}, {force(value)}")
    if case.demand:
        fails = comparison.carries is False
        label = f"Load to carry, {force(case.demand / KN)}{': NOT carried' if fails else ''}"
        look: dict[str, Any] = {"color": style.VERMILION if fails else style.INK, "linewidth": 2.5 if fails else 1}
        ax.axhline(case.demand / KN, linestyle=":", label=label, **look)
    ax.set_ylim(bottom=0)
    style.dress(ax, "Deflection (mm)", load_label(case))
    return style.caption(ax, f"{plain(case.name, 30)}: load against deflection, as stated")


def bar_stresses(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """Each level of bars at the critical section. With many levels, some that span the depth.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    return _steel_stresses(comparison, ax, "Bar", lambda path: path.bar_stresses)


def strand_stresses(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """Each level of strands at the critical section. With many levels, some that span the depth.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, or the member has no strands.
    """
    return _steel_stresses(comparison, ax, "Strand", lambda path: path.strand_stresses)


def _steel_stresses(comparison: Outcome, ax: Axes | None, kind: str, of: Callable[[Path], Array | None]) -> Axes:
    case, ax, first = case_of(comparison), style.axes(ax, (6.3, 5.0)), comparison.solutions[0]
    if (leading := of(first.path)) is None or not leading.size:
        raise ValueError(
            f"the critical section of {comparison.name} has no {kind.lower()}s, so there is nothing to draw"
        )
    lots = alike_bars(critical_section(case, first), first.peak, kind)
    found = ((one, of(one.path)) for one in comparison.solutions)
    alike = [(one, own) for one, own in found if own is not None and own.shape[1:] == leading.shape[1:]]
    for index, (bar, label) in enumerate(lots[place] for place in spread(len(lots), _MAX_BARS)):
        colour, shape = style.COLOURS[index], style.MARKERS[index]
        for solution, stresses in alike:
            dash = style.line(solution.method)["linestyle"]
            ax.plot(1000 * solution.path.strain, stresses[:, bar], color=colour, linestyle=dash, linewidth=1.2)
        strain = first.path.strain
        at = strain[0] + (strain[-1] - strain[0]) * (np.linspace(0.12, 0.88, 3) + 0.014 * index)
        ax.plot(1000 * at, np.interp(at, strain, leading[:, bar]), shape, color=colour, markersize=4.5, label=label)
    for solution, _ in alike:
        look = style.line(solution.method) | {"color": style.GREY, "linewidth": 1.0}
        ax.axvline(1000 * solution.peak.strain, label=f"{LABELS[solution.method]}, and its peak", **look)
    style.dress(ax, STRAIN_LABEL, f"{kind} stress (MPa)")
    return style.caption(ax, f"{plain(case.name)}: {kind.lower()} stresses, compression positive")


def neutral_axis(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """Its depth below the compressed face, at the critical section.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    case, ax = case_of(comparison), style.axes(ax)
    for solution in comparison.solutions:
        _curve(ax, solution, 1000 * solution.path.strain, solution.path.neutral_axis, LABELS[solution.method])
    _printed(ax, comparison, "neutral_axis_mm")
    first = comparison.solutions[0]
    depth = np.ptp(critical_section(case, first).shape.corners() @ across_the_axis(first.peak))
    ax.axhline(depth, color=style.GREY, linestyle=":", linewidth=1, label="Depth of the section")
    ax.set_ylim(0, min(ax.get_ylim()[1], 12 * depth))  # it is infinite while the strain is uniform
    style.dress(ax, STRAIN_LABEL, "Depth of the neutral axis (mm)")
    return style.caption(ax, f"{plain(case.name)}: neutral axis")


def _shares(comparison: Outcome, ax: Axes | None, what: str, unit: str, of: Callable[[Path, str], Array]) -> Axes:
    case, ax = case_of(comparison), style.axes(ax, (6.3, 4.6))
    for material, look in (("concrete", {"linewidth": 2.2}), ("steel", {"linewidth": 1.0, "color": style.INK})):
        for solution in comparison.solutions:
            label = f"{LABELS[solution.method]}, {material}"
            _curve(ax, solution, 1000 * solution.path.strain, of(solution.path, material), label, **look)
        _printed(ax, comparison, f"{material}_{unit}")
    style.dress(ax, STRAIN_LABEL, f"{what.capitalize()} ({unit})")
    return style.caption(ax, f"{plain(case.name)}: {what} in concrete and steel")


def forces(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """The axial force in the concrete and in the steel, at the critical section.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    return _shares(comparison, ax, "axial force", "kN", lambda path, material: getattr(path, f"{material}_force") / KN)


def moments(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """The moment of the concrete and of the steel, at the critical section.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    return _shares(comparison, ax, "moment", "kNm", lambda path, material: getattr(path, f"{material}_moment") / KNM)


def deflected_shape(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """Deflection, moment and curvature along the member at the peak, with a sine curve where one could be assumed.

    A pile also gets its soil's reaction and its depth of fixity.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    case = case_of(comparison)
    frame, panels = style.panels(ax, [1] * (4 if case.soil else 3), (7.0, 3.9 if case.soil else 3.4))
    shape, moment, curvature = panels[:3]
    for solution in comparison.solutions:
        profile = solution.profile
        distance = np.abs(profile.height - solution.critical_height)
        nearest = np.flatnonzero(distance <= distance.min() + 1e-9 * case.length)  # two, at a step
        critical = [int(nearest[0 if solution.critical_below else -1])]
        look = style.line(solution.method) | style.marker(solution.method) | {"markevery": critical, "clip_on": False}
        for panel, values in (
            (shape, profile.deflection),
            (moment, profile.moment / KNM),
            (curvature, 1e6 * profile.curvature),
        ):
            panel.plot(
                values,
                profile.height / 1000,
                label=f"{LABELS[solution.method]}{', in y' if case.two_planes else ''}, with its critical section",
                **look,
            )
        if case.soil:
            heights, reaction = reaction_along(case, profile.height, profile.deflection)
            panels[3].plot(reaction, heights / 1000, **style.line(solution.method))
        if profile.deflection_x is not None and profile.moment_y is not None and profile.curvature_x is not None:
            in_x = (
                (shape, profile.deflection_x),
                (moment, profile.moment_y / KNM),
                (curvature, 1e6 * profile.curvature_x),
            )
            for panel, values in in_x:
                panel.plot(values, profile.height / 1000, label=f"{LABELS[solution.method]}, in x", **(look | _IN_X))
    if not (case.restraints.redundant or case.two_planes or case.soil) and comparison.solutions[0].method != "sine":
        height = np.linspace(0, case.length, 60)
        angle = np.pi * height / case.effective_length
        sine = comparison.solutions[0].peak.deflection * (1 - np.cos(angle) if case.restraints.sways else np.sin(angle))
        shape.plot(
            sine, height / 1000, color=style.GREY, linestyle="-.", linewidth=1, label="Sine curve of equal deflection"
        )
    labels = "Deflection (mm)", "Moment (kNm)", "Curvature (1/km)", REACTION_LABEL.replace(" (", "\n(")
    for panel, label in zip(panels, labels, strict=False):
        mark_the_ground(panel, case)
        mark_the_zones(panel, case)
        if case.soil and (depth := comparison.fixity_depth_mm) is not None and depth < case.soil.bed:
            fixity = f"Depth of fixity, {quantity(depth / 1000, 'm', '.1f')}"
            panel.axhline((case.soil.bed - depth) / 1000, color=style.GREEN, linestyle="-.", linewidth=1, label=fixity)
        style.dress(panel, label, "Height (m)" * (panel is shape))
        panel.axvline(0, color=style.GREY, linewidth=0.7)
        for joint in case.joints[1:-1]:
            panel.axhline(joint / 1000, color=style.GREY, linewidth=0.7)
        panel.set_ylim(0, case.length / 1000)
        panel.margins(x=0.2)
        thin_out(panel)
        panel.tick_params(labelleft=panel is shape)
    return style.caption(
        frame,
        f"{plain(case.name, 30)}: the {case.support} {'pile' if case.soil else 'member'} at its peak",
        shape,
        drop=0.65 if case.soil else 0.55,
    )
