"""Cross-sections to scale, and the material laws."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, PathPatch, RegularPolygon
from matplotlib.path import Path

from cases import Case, Section, State
from cases.arrays import Mask
from cases.results.section import CrackedSection
from compare.core.comparison import Outcome, critical_section
from compare.plots import style
from compare.plots.load_path import across_the_axis, case_of
from compare.plots.style import LABELS, plain
from compare.plots.ticks import thin_out
from compare.studies.cross_check import CrossCheck


def draw_outline(ax: Axes, section: Section) -> PathPatch:
    outer, *holes = (points + section.shape.centroid for points in section.shape.outlines())
    rings = [Path(np.vstack([points, points[:1]]), closed=True) for points in (outer, *(hole[::-1] for hole in holes))]
    patch = PathPatch(Path.make_compound_path(*rings), facecolor="white", edgecolor=style.INK, linewidth=1)
    ax.add_patch(patch)
    ax.set_aspect("equal", adjustable="box")
    middle, size = (outer.min(axis=0) + outer.max(axis=0)) / 2, np.ptp(outer, axis=0)
    ax.set_xlim(middle[0] - 0.56 * size[0], middle[0] + 0.56 * size[0])
    ax.set_ylim(middle[1] - 0.56 * size[1], middle[1] + 0.56 * size[1])
    ax.set_xlabel("x (mm)")
    ax.set_ylabel("y (mm)")
    ax.spines[["top", "right"]].set_visible(False)
    return patch


def _shade(ax: Axes, outline: PathPatch, section: Section, centre: float, slope_x: float, slope_y: float) -> None:
    """The part of the section in which a plane is positive."""
    reach, slope = 2 * (section.depth + section.shape.width), float(np.hypot(slope_x, slope_y))
    normal = np.array([slope_x, slope_y]) / slope if slope else np.array([0.0, 1.0])
    start = float(np.clip(-centre / max(slope, 1e-300), -reach, reach))
    corners = [
        section.shape.centroid + along * normal + across * reach * normal[::-1] * [1, -1]
        for along, across in ((start, -1), (start, 1), (reach, 1), (reach, -1))
    ]
    zone = ax.fill(*np.transpose(corners), color="#CFCFCF", linewidth=0, label="Compressed concrete")[0]
    zone.set_clip_path(outline)
    ax.add_patch(PathPatch(outline.get_path(), fill=False, edgecolor=style.INK, linewidth=1))


def _bars(ax: Axes, section: Section, filled: Mask, labels: tuple[str, str]) -> None:
    bars = section.bars
    for x, y, diameter, full in zip(bars.x, bars.y, bars.diameter, filled, strict=True):
        ax.add_patch(
            Circle(
                (x + section.shape.centroid[0], y + section.shape.centroid[1]),
                diameter / 2,
                facecolor=style.INK if full else "white",
                edgecolor=style.INK,
                linewidth=0.7,
                zorder=3,
            )
        )
    for full, label in zip((True, False), labels, strict=True):
        if (filled == full).any():
            ax.plot(
                [], [], "o", color=style.INK, markerfacecolor=style.INK if full else "white", markersize=5, label=label
            )


def draw_strands(ax: Axes, section: Section, least_radius: float = 0.0) -> None:
    """As hexagons of about their size, so that they differ from bars without colour too. Corroded ones are filled."""
    strands, (x, y) = section.strands, section.shape.centroid
    corroded = strands.diameter < section.sound.strands.diameter
    for across, up, diameter, lost in zip(strands.x, strands.y, strands.diameter, corroded, strict=True):
        radius, fill = max(0.6 * diameter, least_radius), style.PURPLE if lost else "white"
        look: dict[str, Any] = {"facecolor": fill, "edgecolor": style.GREEN, "linewidth": 1.1, "zorder": 3}
        ax.add_patch(RegularPolygon((x + across, y + up), 6, radius=radius, gid="strand", **look))


def _plane(section: Section, state: State) -> tuple[float, float, float]:
    """The strain at the centroid, and its slopes along x and y."""
    slopes = state.curvature_x or 0.0, state.curvature
    return state.strain - section.shape.reach(*slopes), *slopes


def _neutral_axis(ax: Axes, section: Section, plane: tuple[float, float, float], **look: Any) -> None:
    normal = np.array(plane[1:])
    foot = section.shape.centroid - plane[0] * normal / (normal @ normal)
    along = 5 * (section.depth + section.shape.width) * normal[::-1] * [1, -1] / np.hypot(*normal)
    ax.plot(*np.transpose([foot - along, foot + along]), scalex=False, scaley=False, **look)


def section(comparison: Outcome, ax: Axes | None = None) -> Axes:
    """The critical section at the peak: its bars, with those that have yielded filled, its strains and its stresses.

    Args:
        comparison: From `compare.run`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: No method found an answer, so there is nothing to draw.
    """
    case, first = case_of(comparison), comparison.solutions[0]
    cut = critical_section(case, first)
    aspect = float(np.clip(cut.shape.width / cut.depth, 0.5, 1.5))
    frame = style.axes(ax, (8.2, 1.45 + 13.4 / (2.1 * aspect + 3.7)))
    frame.set_axis_off()
    plan = frame.inset_axes((0, 0, 2.1 * aspect / (2.1 * aspect + 3.7), 1))
    # The graphs hang on the plan, so that they keep its height when it is drawn to scale.
    unit = 1 / (2.1 * aspect)
    shared, left = (None, 0.85) if case.two_planes else (plan, 0.23)
    wide = (3.23 - left) / 3
    graphs = [
        plan.inset_axes((1 + unit * (left + (wide + 0.23) * place), 0, wide * unit, 1), sharey=shared)
        for place in range(3)
    ]
    _shade(plan, draw_outline(plan, cut), cut, *_plane(cut, first.peak))
    reach, (x, y) = 0.56 * max(cut.depth, cut.shape.width / aspect), np.mean([plan.get_xlim(), plan.get_ylim()], axis=1)
    plan.set(xlim=(x - aspect * reach, x + aspect * reach), ylim=(y - reach, y + reach), anchor="W")
    _bars(
        plan, cut, np.abs(first.peak.bar_stresses) >= case.steel.strength * (1 - 1e-6), ("Yielded bar", "Elastic bar")
    )
    if cut.strand_groups:
        draw_strands(plan, cut, 0.012 * cut.depth)
        plan.plot([], [], "h", color=style.GREEN, markerfacecolor="white", markersize=5, label="Strand")
    thin_out(plan)
    across = across_the_axis(first.peak)
    origin = 0.0 if case.two_planes else cut.shape.centroid[1]
    y = origin + np.linspace(-cut.shape.reach(*-across), cut.shape.reach(*across), 200)
    bar_places = origin + across @ np.hstack([[steel.x, steel.y] for steel in (cut.bars, cut.strands)])
    for solution in comparison.solutions:
        stresses = (*solution.peak.bar_stresses, *(solution.peak.strand_stresses or ()))
        if len(stresses) != len(bar_places):
            continue  # its critical section lies in another segment
        plane, look = _plane(cut, solution.peak), style.line(solution.method)
        strain = plane[0] + (y - origin) * (across @ plane[1:])
        if case.two_planes and any(plane[1:]):
            angle = solution.peak.neutral_axis_angle
            _neutral_axis(plan, cut, plane, label=f"Neutral axis at {angle:.1f}°, {solution.method}", **look)
        graphs[0].plot(
            1000 * strain, y, label=LABELS[solution.method], **look, **style.marker(solution.method), markevery=[0, -1]
        )
        if solution.method != "solid" and solution.settings.get("materials", "matched") == "matched":
            graphs[1].plot(np.concatenate([[0], case.concrete.stress(strain), [0]]), [y[0], *y, y[-1]], **look)
        graphs[2].plot(stresses, bar_places, **(look | style.marker(solution.method) | {"linestyle": "none"}))
    steel = "Steel (MPa)" if cut.strand_groups else "Bars (MPa)"
    for graph, label in zip(graphs, ("Strain (‰)", "Concrete (MPa)", steel), strict=True):
        style.dress(graph, label)
        graph.axvline(0, color=style.GREY, linewidth=0.7)
        graph.margins(x=0.15)
        thin_out(graph)
        graph.tick_params(labelleft=case.two_planes and graph is graphs[0])
        if case.two_planes:
            graph.set_ylim(1.12 * y[0], 1.12 * y[-1])
    if case.two_planes:
        style.dress(graphs[0], "Strain (‰)", "Across the neutral axis (mm)")
    title = f"{plain(case.name)}: the section at {first.critical_height / 1000:.2f} m at the peak, compression positive"
    return style.caption(frame, title, plan, graphs[0], columns=3)


def materials(case: Case, ax: Axes | None = None) -> Axes:
    """The laws of the concrete and of the steel, as the case gives them.

    Args:
        case: From `cases.load`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    frame, (concrete, _, steel) = style.panels(ax, [1, 0.12, 1], (6.3, 3.1))
    _.set_axis_off()
    law = case.concrete
    strain = np.unique(np.minimum([*law.knots(), *np.linspace(0, law.ultimate_strain, 200)], law.ultimate_strain))
    concrete.plot(1000 * strain, law.stress(strain), color=style.BLUE, marker="|", markevery=[-1], markersize=9)
    concrete.set_ylim(bottom=0)
    style.dress(concrete, "Strain (‰)", "Concrete stress (MPa)")
    prestress = case.section.prestress
    if not prestress or any(segment.section.groups for segment in case.segments):
        strain = case.steel.yield_strain * np.array([-2.5, -1, 1, 2.5])
        steel.plot(1000 * strain, case.steel.stress(strain), color=style.INK)
    if prestress:
        strain = np.linspace(-prestress.ultimate_strain, 0, 200)
        steel.plot(1000 * strain, prestress.stress_at(strain), color=style.GREEN)
    kind = f"{prestress.name} strands" if prestress else "elastic-plastic steel"
    style.dress(steel, "Strain (‰)", "Steel stress (MPa)")
    return style.caption(
        frame,
        f"{plain(case.name, 30)}: {law.name} concrete{' with creep' if case.creep else ''}, {kind}",
    )


def cracked_section(check: CrossCheck[CrackedSection], ax: Axes | None = None) -> Axes:
    """The section under biaxial bending, with its compressed zone and the neutral axis by both routes.

    Args:
        check: From `compare.stresses`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (6.3, 5.6))
    answers = [answer for answer in (check.analytic, check.fem) if answer]
    first, cut = answers[0], check.case.section
    _shade(ax, draw_outline(ax, cut), cut, first.centre, first.slope_x, first.slope_y)
    _bars(ax, cut, first.bar_stresses >= 0, ("Bar in compression", "Bar in tension"))
    for answer in answers:
        if answer.condition == "cracked" and answer.neutral_axis is not None:
            route = "FE" if answer is check.fem else "Analytic"
            label = f"{route} neutral axis: {answer.neutral_axis:.1f} mm, {answer.neutral_axis_angle:.1f}°"
            _neutral_axis(
                ax, cut, (answer.centre, answer.slope_x, answer.slope_y), label=label, **style.line(answer.method)
            )
    return style.caption(
        ax, f"{plain(check.name, 28)}: {first.condition}, concrete up to {first.concrete_stress:.2f} MPa"
    )
