"""Whole piers: the wave on one, elastic diagrams, sizes, and the solid model."""

from itertools import chain, pairwise, repeat

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cases import Case
from cases.results.elastic import ElasticResponse
from cases.units import KN, KNM
from compare.core import formatter
from compare.plots import style
from compare.plots.ground import mark_the_ground
from compare.plots.style import plain
from compare.plots.ticks import thin_out
from compare.studies.cross_check import CrossCheck
from compare.studies.sizing import Sizing
from compare.studies.wave_report import WaveReport
from fem import SolidSolution
from fem.solid.results import SolidFields

_EVEN_DAMAGE = 0.02  # a field that varies by less would be one blank or black panel


def elevation(ax: Axes, case: Case, centre: float = 0.0, scale: float = 1e-3, bottom: float = 0.0) -> None:
    """The pier cut along its axis, in metres of height. Its base lies at `bottom`, in mm."""
    for segment, ends in zip(case.segments, pairwise(case.joints), strict=True):
        shapes = [segment.section_at(share).shape for share in (0, 1)]
        offset = case.offset_of(segment.section)[0]
        for rings, colour in zip(
            zip(*(one.outlines() for one in shapes), strict=True), chain(["#BDBDBD"], repeat("white")), strict=False
        ):
            low, high = centre + scale * (offset + np.array([[ring[:, 1].min(), ring[:, 1].max()] for ring in rings]).T)
            ax.fill_betweenx(
                (bottom + np.array(ends)) / 1000,
                low,
                high,
                facecolor=colour,
                edgecolor=style.INK,
                linewidth=0.7,
                zorder=3,
            )


def wave(report: WaveReport, ax: Axes | None = None) -> Axes:
    """The wave at the phase that bends the pier most, and its force on the pier.

    Args:
        report: From `compare.wave`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    frame, (sea, force) = style.panels(ax, [2.2, 1], (7.2, 4.4))
    load, motion = report.load, report.load.kinematics
    x = np.linspace(-0.5, 0.5, 240) * motion.wavelength
    surface = motion.surface(load.phase + 2 * np.pi * x / motion.wavelength)
    sea.fill_between(x, 0, surface, color=style.WATER)
    sea.plot(x, surface, color=style.BLUE, label=f"Surface, {motion.theory} wave, moving right")
    sea.axhline(motion.depth, color=style.GREY, linestyle="--", linewidth=1, label="Still water")
    buried = report.case.length - report.case.exposed.length
    elevation(sea, report.case, bottom=-buried)
    profile = report.profile()
    force.fill_betweenx(
        profile["height_m"],
        0,
        profile["force_kN_per_m"],
        facecolor="none",
        edgecolor=style.VERMILION,
        hatch="---",
        linewidth=1.3,
    )
    force.axhline(motion.depth, color=style.GREY, linestyle="--", linewidth=1)
    for panel in (sea, force):
        panel.set_ylim(0, 1.06 * max(surface.max(), report.case.exposed.length / 1000))
    sea.set_xlim(x[0], x[-1])
    style.dress(sea, "Distance from the pier (m)", "Height above the sea bed (m)")
    style.dress(force, "Force (kN/m)")
    force.tick_params(labelleft=False)
    total = float(load.forces.shear(0.0)) / KN
    title = f"{plain(report.name, 28)}: {np.degrees(load.phase):.0f}° before the crest, {total:.1f} kN from the wave"
    return style.caption(frame, title, sea)


def elastic_diagrams(check: CrossCheck[ElasticResponse], ax: Axes | None = None) -> Axes:
    """Moment, shear and deflection along the elastic pier.

    Args:
        check: From `compare.elastic`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    frame, (pier, *graphs) = style.panels(ax, [0.4, 1, 1, 1], (7.2, 4.8))
    elevation(pier, check.case)
    first = check.analytic or check.fem
    curves = [
        (check.analytic and check.analytic.second_order, style.line("analytic") | {"label": "Transfer matrix"}),
        (check.fem and check.fem.second_order, style.line("fem") | {"label": "FE model"}),
        (first and first.first_order, {"color": style.GREY, "linestyle": ":", "label": "First order"}),
    ]
    for bending, look in curves:
        if bending:
            diagrams = bending.diagrams
            for graph, values in zip(
                graphs, (diagrams.moment / KNM, diagrams.shear / KN, diagrams.deflection), strict=True
            ):
                graph.plot(values, diagrams.height / 1000, **look)
    for panel, label in zip((pier, *graphs), ("", "Moment (kNm)", "Shear (kN)", "Deflection (mm)"), strict=True):
        style.dress(panel, label, "Height (m)" * (panel is pier))
        panel.axvline(0, color=style.GREY, linewidth=0.7)
        mark_the_ground(panel, check.case)
        panel.set_ylim(0, check.case.length / 1000)
        thin_out(panel)
        panel.tick_params(labelleft=panel is pier)
    pier.set_xticks([])
    state = ", which buckles" * (check.status == "overloaded")
    return style.caption(
        frame, f"{plain(check.name, 36)}: elastic {check.case.support} pier{state}", graphs[0], columns=3
    )


def sizes(sizing: Sizing, ax: Axes | None = None) -> Axes:
    """The three piers side by side, with their widths enlarged alike.

    Args:
        sizing: From `compare.size`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (6.3, 4.8))
    widest = max((pier.diameter for pier in sizing.piers.values() if pier), default=1.0)
    labels = []
    for place, (kind, pier) in enumerate(sizing.piers.items()):
        if pier:
            elevation(ax, pier.case, place, 0.45 / widest)
        saving = pier and sizing.saving_percent(pier)
        lines = (
            [f"Ø {pier.diameter:.0f} mm", f"{pier.volume_m3:.4g} m³" + (f", saves {saving:.1f} %" if saving else "")]
            if pier
            else ["no size works"]
        )
        labels.append(formatter.text("\n".join([kind.capitalize(), *lines])))
    ax.set_xticks(range(len(labels)), labels)
    ax.set_xlim(-0.5, len(labels) - 0.5)
    ax.set_ylim(bottom=0)
    style.dress(ax, "", "Height (m)")
    ax.grid(False, axis="x")
    limit = f"{sizing.limit:g} MPa" if sizing.measure == "stress_MPa" else f"a utilisation of {sizing.limit:g}"
    return style.caption(ax, f"{plain(sizing.name, 28)}: least sizes for {limit}")


def _fields(solution: SolidSolution) -> SolidFields:
    assert solution.fields
    return solution.fields


def _side_view(ax: Axes, fields: SolidFields, values: np.ndarray | None, **look: object) -> PolyCollection:
    """The outer face of the half model, seen along x."""
    nodes, quads = fields.section.nodes, fields.section.quads
    # A row's outermost brick is the last before the next row starts.
    outer = np.flatnonzero(np.diff(quads[:, 0], append=-1) != 1)
    faces = [
        [(nodes[quads[quad, corner], 1], z / 1000) for corner, z in ((1, low), (2, low), (2, high), (1, high))]
        for low, high in pairwise(fields.levels)
        for quad in outer
    ]
    cells = PolyCollection(faces, edgecolors=style.GREY, linewidths=0.25, **look)  # type: ignore[arg-type]
    if values is not None:
        cells.set_array(values.reshape(-1, len(quads))[:, outer].ravel())
    ax.add_collection(cells)
    ax.margins(0)
    ax.autoscale_view()
    ax.set_xlabel("y (mm)")
    ax.locator_params(axis="x", nbins=3)
    return cells


def _height_label(case: Case) -> str:
    return "Height (m)" if case.restraints.sways else "Height above mid-height (m)"


def solid_mesh(case: Case, solution: SolidSolution, ax: Axes | None = None) -> Axes:
    """The half model's section and its side, with the bars.

    Args:
        case: From `cases.load`.
        solution: From `fem.solve_solid`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    fields = _fields(solution)
    frame, (plan, gap, side) = style.panels(ax, [1, 0.2, 1], (6.3, 4.8))
    gap.set_axis_off()
    plan.add_collection(
        PolyCollection(
            list(fields.section.nodes[fields.section.quads]),
            facecolors=style.CONCRETE,
            edgecolors=style.GREY,
            linewidths=0.5,
        )
    )
    bars = case.section.bars
    half = bars.x > -1e-6
    plan.plot(bars.x[half], bars.y[half], "o", color=style.INK, markersize=5, label="Bars", clip_on=False)
    plan.set(aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
    _side_view(side, fields, None, facecolors=style.CONCRETE)
    side.vlines(case.section.levels[0], 0, fields.levels[-1] / 1000, color=style.INK, linewidth=1.1)
    side.set_ylabel(_height_label(case))
    return style.caption(frame, f"{plain(case.name, 36)}: half model, {len(fields.bricks)} bricks", plan)


def solid_state(case: Case, solution: SolidSolution, ax: Axes | None = None) -> Axes:
    """Strain and damage on the side of the half model, at the peak.

    Args:
        case: From `cases.load`.
        solution: From `fem.solve_solid`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    fields = _fields(solution)
    shown: list[tuple[np.ndarray, str, dict[str, object]]] = [
        (1000 * fields.strain, "Axial strain (‰)", {"cmap": "cividis"})
    ]
    damages = {"Compression": fields.compression_damage}
    if solution.settings.get("materials") != "matched":  # without a tensile strength, any swelling counts as damage
        damages["Tension"] = fields.tension_damage
    shown += [
        (values, f"{kind} damage (-)", {"cmap": "Greys", "clim": (0, 1)})
        for kind, values in damages.items()
        if np.ptp(values) > _EVEN_DAMAGE
    ]
    frame, views = style.panels(ax, [1] * len(shown), (max(2.4 * len(shown), 5.6), 5.2))
    for view, (values, label, look) in zip(views, shown, strict=True):
        cells = _side_view(view, fields, values, **look)
        style.figure_of(frame).colorbar(
            cells, cax=view.inset_axes((0.06, -0.2, 0.88, 0.035)), orientation="horizontal", label=label
        )
        view.tick_params(labelleft=view is views[0])
    views[0].set_ylabel(_height_label(case))
    return style.caption(frame, f"{plain(case.name, 28)}: solid model at its peak, {solution.capacity_kN:.1f} kN")
