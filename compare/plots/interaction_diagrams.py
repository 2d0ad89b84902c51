"""Interaction diagrams, and moment against curvature."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analytic.codes.registry import METHODS
from cases.arrays import Array
from cases.units import KN, KNM
from compare.plots import style
from compare.plots.style import LABELS, plain
from compare.studies.interaction_diagram import Interaction

_FARTHEST = 1.5  # of the section's largest moment: design forces beyond it are drawn there, as an arrow
_OWN_LOAD: dict[str, Any] = {
    "marker": "*",
    "color": style.INK,
    "linestyle": "none",
    "markersize": 11,
    "label": "The case's load",
}


def _looks(method: str) -> dict[str, dict[str, Any]]:
    return {
        "section": {"color": style.INK, "linestyle": "-.", "linewidth": 1.2, "label": "Section alone"},
        "member": style.line(method) | {"label": f"Member, {LABELS[method].lower()}"},
        "fem": style.FE_POINTS | {"label": "Member, FE fibre model"},
        "capacity": style.marker("sine")
        | {"color": style.BLUE, "linestyle": "none", "markersize": 7, "label": "At the case's eccentricity"},
        "load": _OWN_LOAD,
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
    for name, (about_x, about_y) in diagram.contours.items():
        ax.plot(about_y / KNM, about_x / KNM, **_look(name, "general"))
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    ax.axvline(0, color=style.GREY, linewidth=0.7)
    ax.locator_params(nbins=7)
    style.dress(ax, "First-order My, which compresses +x (kNm)", "First-order Mx, which compresses +y (kNm)")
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
        look = _look(name, diagram.method)
        if name.startswith("code") and name.endswith("load") and abs(moment[0]) > farthest:
            look |= {"marker": ">" if moment[0] > 0 else "<", "label": f"{look['label']}: {moment[0] / KNM:.0f} kNm"}
            moment = np.sign(moment) * farthest
        ax.plot(moment / KNM, axial / KN, **look)
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    ax.axvline(0, color=style.GREY, linewidth=0.7)
    style.dress(ax, "Moment (kNm)" if diagram.case.design else "First-order moment (kNm)", "Axial load (kN)")
    return style.caption(ax, f"{plain(diagram.name)}: interaction diagram")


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
    name: str, curves: dict[str, Array], load: tuple[float | None, float | None], ax: Axes | None = None
) -> Axes:
    """The lateral capacity against the axial load.

    Args:
        name: For the title.
        curves: The `lateral` of `compare.interaction`.
        load: The case's own axial and lateral load, in N.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax)
    ax.plot(*curves["analytic"] / KN, label=LABELS["general"], **style.line("general"))
    ax.plot(*curves["fem"] / KN, label=LABELS["fem"], **style.FE_POINTS)
    axial, lateral = load
    if axial is not None and lateral is not None:
        ax.plot(axial / KN, lateral / KN, **_OWN_LOAD)
    elif axial is not None:
        ax.axvline(axial / KN, color=style.GREY, linestyle=":", label="The case's axial load")
    ax.set_ylim(bottom=0)
    style.dress(ax, "Axial load (kN)", "Lateral capacity H (kN)")
    return style.caption(ax, f"{plain(name, 30)}: lateral capacity against axial load", columns=3)
