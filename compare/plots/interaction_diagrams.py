"""Interaction diagrams, and moment against curvature."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analytic.codes.registry import METHODS
from cases.arrays import Array
from cases.units import KN, KNM
from compare.core.formatter import force
from compare.plots import style
from compare.plots.load_marks import BEYOND, own_load
from compare.plots.style import LABELS, plain
from compare.studies.interaction_diagram import Interaction
from compare.studies.load_diagram import crossing, radius
from compare.studies.stated_load import another_check_governs

_FARTHEST = 1.5  # of the section's largest moment: design forces beyond it are drawn there, as an arrow


def _looks(method: str) -> dict[str, dict[str, Any]]:
    return {
        "section": {"color": style.INK, "linestyle": "-.", "linewidth": 1.2, "label": "Section alone"},
        "member": style.line(method) | {"label": f"Member, {LABELS[method].lower()}"},
        "fem": style.FE_POINTS | {"label": "Member, FE fibre model"},
        "capacity": style.marker("sine")
        | {"color": style.BLUE, "linestyle": "none", "markersize": 7, "label": "Capacity under the case's loads"},
        "all": {"color": style.PURPLE, "linewidth": 2.0, "label": "Member, by the lowest of all checks"},
    }


def _look(name: str, method: str) -> dict[str, Any]:
    """Of a curve by its name. The code's are green, or purple for a second method."""
    kind, *rest = name.split("_")
    if kind != "code":
        return _looks(method)[kind]
    if rest[0] == "section":
        return {"color": style.GREEN, "linewidth": 2.0, "label": "Section, the code's design strength"}
    place = [one.name for one in METHODS.values() if one.code == METHODS[rest[0]].code].index(rest[0]) % 2
    colour, label = (style.GREEN, style.PURPLE)[place], LABELS[rest[0]].lower()
    if rest[-1] == "load":
        return {"color": colour, "marker": "DX"[place], "linestyle": "none", "label": f"Design forces, {label}"}
    return {"color": colour, "linestyle": ("--", ":")[place], "linewidth": 1.6, "label": f"Member, {label}"}


def moment_contours(diagram: Interaction, ax: Axes | None = None) -> Axes:
    """The moments about both axes that the section and the member carry, for a case in two planes.

    Args:
        diagram: From `compare.interaction`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (6.3, 5.4))
    contours = diagram.contours
    for name, (about_x, about_y) in contours.items():
        if name != "load":
            ax.plot(about_y / KNM, about_x / KNM, **_look(name, "general"))
    if "member" in contours:
        ax.fill(
            *contours["member"][::-1] / KNM, color=style.SKY, alpha=0.2, linewidth=0, label="What the member carries"
        )
    for moments in contours.get("load", np.zeros((2, 0))).T:
        size = float(np.hypot(*moments))
        unit = moments / size if size else np.array([1.0, 0.0])
        limit = radius(contours.get("member", contours["section"]), unit.tolist())
        beyond = (1 + 2 * BEYOND) * radius(contours["section"], unit.tolist()) * unit / KNM
        outside = (beyond[1], beyond[0]) if size <= limit else None
        own_load(ax, (moments[1] / KNM, moments[0] / KNM), diagram.carries, outside)
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    ax.axvline(0, color=style.GREY, linewidth=0.7)
    ax.locator_params(nbins=7)
    style.dress(ax, "First-order My (kNm)", "First-order Mx (kNm)")
    return style.caption(ax, f"{plain(diagram.name, 30)}: both moments under {diagram.axial / KN:g} kN")


def interaction(diagram: Interaction, ax: Axes | None = None) -> Axes:
    """The section's N-M curve and the slender member's, with FE points and the case's own load.

    Args:
        diagram: From `compare.interaction`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (6.3, 5.0))
    farthest = _FARTHEST * np.abs(diagram.curves["section"][1]).max(initial=0.0)
    for name, (axial, moment) in diagram.curves.items():
        if name == "load" or (name == "capacity" and (diagram.case.sections_only or not axial.size)):
            continue
        look = _look(name, "general" if diagram.lateral and diagram.case.demand is not None else diagram.method)
        if name.startswith("code") and name.endswith("load") and abs(moment[0]) > farthest:
            look |= {"marker": ">" if moment[0] > 0 else "<", "label": f"{look['label']}: {moment[0] / KNM:.0f} kNm"}
            moment = np.sign(moment) * farthest
        ax.plot(moment / KNM, axial / KN, **look)
    _stated_load(ax, diagram)
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    ax.axvline(0, color=style.GREY, linewidth=0.7)
    style.dress(ax, "Moment (kNm)" if diagram.case.design else "First-order moment (kNm)", "Axial load (kN)")
    return style.caption(ax, f"{plain(diagram.name)}: interaction diagram")


def _stated_load(ax: Axes, diagram: Interaction) -> None:
    """The member's curve is of the member as stated. If another check gives less, its limit is drawn too."""
    curves, verdict, case = diagram.curves, diagram.verdict, diagram.case
    limit = verdict.capacity_kN if verdict and not (case.lateral or case.sections_only) else None
    if verdict and limit is not None and (another_check_governs(verdict) or _hides_a_failure(diagram)):
        what = "Capacity to use" if verdict.capacity_to_use is not None and not verdict.unchecked else "At the most"
        label = f"{what} at this load's eccentricities: {force(limit)}, by the check '{verdict.governing_check}'"
        ax.axhline(limit, color=style.PURPLE, linewidth=2.0, label=label)
        ax.axhspan(limit, max(ax.get_ylim()[1], limit), color=style.VERMILION, alpha=0.07, linewidth=0)
    loads = curves.get("load", np.zeros((2, 0))).T.tolist()
    for place, (axial, moment) in enumerate(loads):
        outside, side = None, -1 if moment < 0 else 1
        # In tension both ends are drawn, and the larger moment bears the verdict.
        worst = place == max(range(len(loads)), key=lambda one: abs(loads[one][1]))
        if diagram.carries is False and not worst:
            continue
        if limit is None and abs(moment) <= _limit_at(diagram, axial, side):
            reach = max(crossing(side * curve[1], curve[0] - axial) for curve in curves.values())
            outside = side * (reach + BEYOND * np.abs(curves["section"][1]).max()) / KNM, axial / KN
        own_load(ax, (moment / KNM, axial / KN), diagram.carries, outside)


def _hides_a_failure(diagram: Interaction) -> bool:
    """Whether the load fails, although the member's curve alone would carry it."""
    capacity = diagram.curves["capacity"]
    return diagram.carries is False and not (capacity.size and (diagram.case.axial or 0.0) > capacity[0, 0])


def _limit_at(diagram: Interaction, axial: float, side: int) -> float:
    """The moment of the innermost curve that limits a load in tension, or under a lateral load."""
    curves = diagram.curves
    if diagram.lateral and curves["capacity"].size and curves["capacity"][0, 0] == axial:
        return float(abs(curves["capacity"][1, 0]))
    names = [name for name in curves if name.startswith("code_section" if diagram.case.design else "section")]
    return max(crossing(side * curves[name][1], curves[name][0] - axial) for name in names)


def moment_curvature(diagram: Interaction, ax: Axes | None = None) -> Axes:
    """The section under its constant axial load.

    Args:
        diagram: From `compare.interaction`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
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
    name: str,
    curves: dict[str, Array],
    load: tuple[float | None, float | None],
    ax: Axes | None = None,
    *,
    carries: bool | None = None,
) -> Axes:
    """The lateral capacity against the axial load.

    Args:
        name: For the title.
        curves: The `lateral` of `compare.interaction`.
        load: The case's own axial and lateral load, in N.
        ax: To draw on. By default a new figure.
        carries: The verdict on that load, by which it is marked.

    Returns:
        The axes.
    """
    ax = style.axes(ax)
    ax.plot(*curves["analytic"] / KN, label=f"{LABELS['general']}, as stated", **style.line("general"))
    ax.plot(*curves["fem"] / KN, label=f"{LABELS['fem']}, as stated", **style.FE_POINTS)
    if "all_checks" in curves:
        ax.plot(*curves["all_checks"] / KN, **_look("all_checks", "general"))
    if "capacity" in curves:
        ax.plot(
            *curves["capacity"] / KN, **_look("capacity", "general") | {"label": "Lowest check, at this axial load"}
        )
    axial, lateral = load
    if axial is not None and lateral is not None:
        own_load(ax, (axial / KN, lateral / KN), carries)
    elif axial is not None:
        ax.axvline(axial / KN, color=style.GREY, linestyle=":", label="The case's axial load")
    ax.set_ylim(bottom=0)
    style.dress(ax, "Axial load (kN)", "Lateral capacity H (kN)")
    return style.caption(ax, f"{plain(name, 30)}: lateral capacity against axial load")
