"""A dimensioned drawing of the column: its section with the bars, and the member with its supports and loads."""

import textwrap
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

import cases
from cases import Case, Ring, Section, Wave
from cases.arrays import Array
from cases.sections import regions
from cases.supports import Restraint
from cases.units import KN, KNM
from compare.core.formatter import force, quantity, significant, unit
from compare.plots import style
from compare.plots.members import elevation
from compare.plots.sections import draw_outline

_TEXT: dict[str, Any] = {"fontsize": 8.5, "color": style.INK, "ha": "center", "va": "center"}
_WIDEST = 0.2  # of the member, in the units of its panel


def drawing(case: Case, ax: Axes | None = None, governing: Section | None = None) -> Axes:
    """The section with its numbered bars and cover, and the member with its supports, segments, loads and water level.

    Args:
        case: From `cases.load`.
        ax: To draw on. By default a new figure.
        governing: A section to show beside that at the base. By default the one at the top, if it differs.

    Returns:
        The axes.
    """
    top = case.segments[-1].section_at(1)
    other = governing if governing and governing != case.section else top
    sections = (
        {"Section": case.section}
        if case.uniform or other == case.section
        else {"At the base": case.section, "At the top" if other == top else "Governing section": other}
    )
    frame, (*plans, member) = style.panels(ax, [1.3 / len(sections)] * len(sections) + [1.0], (7.0, 3.7))
    for plan, (title, section) in zip(plans, sections.items(), strict=True):
        _section(plan, section, title, 3.0 if len(sections) == 1 else 1.85)
    _member(member, case)
    return style.caption(frame, "")


def _dimension(ax: Axes, start: Any, end: Any, label: str, side: int = 1) -> None:
    arrows = {
        "arrowstyle": "<|-|>",
        "color": style.INK,
        "linewidth": 0.6,
        "shrinkA": 0,
        "shrinkB": 0,
        "mutation_scale": 6,
    }
    ax.annotate("", start, end, arrowprops=arrows, annotation_clip=False)
    upright = abs(start[0] - end[0]) < abs(start[1] - end[1])
    offset = (7 * side, 0) if upright else (0, -8)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    ax.annotate(
        label, middle, offset, textcoords="offset points", rotation=90 * upright, annotation_clip=False, **_TEXT
    )


def _section(ax: Axes, section: Section, title: str, inches: float) -> None:
    shape = section.shape
    draw_outline(ax, section).set_facecolor(style.CONCRETE)
    outer, *holes = (ring + shape.centroid for ring in shape.outlines())
    (left, low), (right, high) = outer.min(axis=0), outer.max(axis=0)
    size = max(shape.width, shape.depth)
    point = size / (72 * inches - 60)  # about, on the paper
    gap = 21 * point
    _dimension(ax, (left, low - gap), (right, low - gap), quantity(shape.width, "mm"))
    _dimension(ax, (left - gap, low), (left - gap, high), quantity(shape.depth, "mm"), -1)
    ax.plot(*shape.centroid, "+", color=style.GREY, markersize=7)
    ax.annotate("+y", ((left + right) / 2, high + gap), **_TEXT)
    lines = [f"Hole {_size(*np.ptp(hole, axis=0))}" for hole in holes[:2]]
    lines = [f"Hole Ø{quantity(shape.inner_diameter, 'mm')}"] if isinstance(shape, Ring) else lines
    lines += _bars(ax, section, point) if section.groups else []
    ax.set(xlim=(left - 1.6 * gap, right + 0.8 * gap), ylim=(low - 1.6 * gap, high + 1.3 * gap))
    ax.set_axis_off()
    ax.set_title(f"{title}: {shape.name}", fontsize=9, pad=3)
    ax.annotate(
        "\n".join(lines),
        (0.5, 0),
        (0, -3),
        xycoords="axes fraction",
        textcoords="offset points",
        **(_TEXT | {"va": "top"}),
    )


def _size(width: float, depth: float) -> str:
    return f"{significant(width, 'mm')} \N{MULTIPLICATION SIGN} {quantity(depth, 'mm')}"


def _bars(ax: Axes, section: Section, point: float) -> list[str]:
    """Draw them, number those that have room for it, and tell their sizes and their least cover."""
    bars, shape = section.bars, section.shape
    centres = np.column_stack([bars.x, bars.y])
    to_face = regions.nearest_on_a_face(shape.outlines(), centres) - centres
    distance = np.maximum(np.hypot(*to_face.T), 1e-9)
    centres, outward = centres + shape.centroid, to_face / distance[:, None]
    reach = np.where(distance < 22 * point, distance, bars.diameter / 2) + 7 * point
    taken: list[Array] = []
    for bar, (centre, label) in enumerate(zip(centres, centres + outward * reach[:, None], strict=True)):
        ax.add_patch(
            Circle(tuple(centre), max(bars.diameter[bar] / 2, 0.8 * point), color=style.INK, linewidth=0, zorder=3)
        )
        room = np.array([5.5 * len(str(bar + 1)) + 4, 10]) * point
        if not taken or (np.abs(np.array(taken) - label) > room).any(axis=1).all():
            ax.text(label[0], label[1], str(bar + 1), **(_TEXT | {"fontsize": 7.5, "color": style.BLUE}))
            taken.append(label)
    covers = distance - bars.diameter / 2
    if isinstance(shape, cases.Circle):  # whose outline is drawn in chords
        radius, hole = np.hypot(bars.x, bars.y), getattr(shape, "inner_diameter", -np.inf)
        covers = np.minimum(shape.diameter / 2 - radius, radius - hole / 2) - bars.diameter / 2
    bar = int(covers.round(1).argmin())
    ends = centres[bar] + np.outer([bars.diameter[bar] / 2, distance[bar]], outward[bar])
    ax.plot(*ends.T, color=style.VERMILION, linewidth=2, solid_capstyle="butt", zorder=4)
    sizes = [
        f"{count} Ø{significant(size, 'mm', 3)}" for size, count in Counter(bars.diameter.round(6).tolist()).items()
    ]
    listed = (
        " + ".join(sizes)
        if len(sizes) < 4
        else f"{len(bars)} bars, Ø up to {significant(bars.diameter.max(), 'mm', 3)}"
    )
    return [f"{listed} {unit('mm').name}", f"Least cover {significant(covers[bar], 'mm', 3)} {unit('mm').name}"]


def _support(ax: Axes, restraint: Restraint, height: float, step: float) -> None:
    """`step` is a short way out of the member, along it."""
    hatched: dict[str, Any] = {"facecolor": "white", "edgecolor": style.INK, "hatch": "//////", "linewidth": 0.7}
    if restraint.rotation and step < 0:
        ax.add_patch(Rectangle((-0.25, height), 0.5, step, **hatched))
    elif restraint.rotation:  # a clamp that may slide down, and as a guide sideways too
        for left in (-0.25, 0.12):
            ax.add_patch(Rectangle((left, height), 0.13, -step, **hatched))
            if restraint.sways:
                ax.plot(
                    [left + 0.03, left + 0.1],
                    [height + step / 2] * 2,
                    "o",
                    color=style.INK,
                    markerfacecolor="white",
                    markersize=4,
                )
    elif step < 0:
        ax.fill([0, -0.09, 0.09], [height, height + 1.5 * step, height + 1.5 * step], **hatched)
    elif not restraint.sways:
        ax.fill([0.1, 0.25, 0.25], [height, height + step, height - step], **hatched)


def _member(ax: Axes, case: Case) -> None:
    if case.effective_length_factor:
        case = replace(case, segments=(replace(case.segments[0], length=case.real_length),))
    length, ends = case.length / 1000, case.restraints
    scale = _WIDEST / max(segment.section_at(share).depth for segment in case.segments for share in (0, 1))
    elevation(ax, case, 0.0, scale)
    _support(ax, ends.base, 0.0, -0.03 * length)
    _support(ax, ends.top, length, 0.03 * length)
    for low, high in pairwise(np.array(case.joints) / 1000) if len(case.segments) > 1 else ():
        _dimension(ax, (0.62, low), (0.62, high), quantity(high - low, "m") * int(high - low > 0.16 * length))
    _dimension(ax, (0.86, 0), (0.86, length), quantity(length, "m"))
    _top_load(ax, case, length, scale)
    if case.lateral:
        _lateral_load(ax, case, length)
    given = {
        "K = {}": significant(case.effective_length_factor),
        "spring {}": quantity(case.base_stiffness and case.base_stiffness / KNM, "kNm/rad"),
        "tilt 1/{}": significant(1 / case.tilt if case.tilt else None),
        "bow {}": quantity(case.bow or None, "mm"),
    }
    words = [case.support.capitalize(), *(form.format(value) for form, value in given.items() if value != "-")]
    words += (
        _eccentricities("at the base", [plane.base_eccentricity for plane in case.planes()])
        if case.base_eccentricity is not None or case.base_eccentricity_x is not None
        else []
    )
    ax.text(
        0,
        -0.065 * length,
        textwrap.fill(", ".join(word.replace(" ", "\N{NO-BREAK SPACE}") for word in words), 42),
        **(_TEXT | {"va": "top"}),
    )
    ax.set(xlim=(-1.05, 1.05), ylim=(-0.2 * length, 1.27 * length))
    ax.set_axis_off()


def _eccentricities(where: str, offsets: list[float]) -> list[str]:
    return [
        f"{name} = {quantity(offset, 'mm')} {where}".strip() for name, offset in zip(("e", "ex"), offsets, strict=False)
    ]


def _arrow(ax: Axes, tail: tuple[float, float], tip: tuple[float, float], colour: str, width: float = 1.0) -> None:
    look = {
        "arrowstyle": "-|>",
        "color": colour,
        "linewidth": width,
        "shrinkA": 0,
        "shrinkB": 0,
        "mutation_scale": 8 * width,
    }
    ax.annotate("", tip, tail, arrowprops=look)


def _top_load(ax: Axes, case: Case, length: float, scale: float) -> None:
    clamped = case.restraints.clamped_top
    x = 0.0 if clamped else float(np.clip(case.eccentricity * scale, -0.4, 0.4))
    _arrow(ax, (x, 1.14 * length), (x, 1.005 * length), style.VERMILION, 1.5)
    ax.plot([0, x], [length] * 2, color=style.INK, linewidth=1)
    offsets = [] if clamped else _eccentricities("", [plane.eccentricity for plane in case.planes()])
    load = "N" if case.axial is None else f"N = {force(case.axial / KN)}"
    ax.text(0, 1.15 * length, "\n".join(filter(None, [load, ", ".join(offsets)])), **(_TEXT | {"va": "bottom"}))
    ax.text(0.15, 0.06 * length, "+y", **(_TEXT | {"ha": "left"}))


def _lateral_load(ax: Axes, case: Case, length: float) -> None:
    """On the left, with its arrows the way that it pushes."""
    pattern, pushes_right = case.pattern, case.restraints.bow_side > 0

    def arrow(height: float, size: float, width: float = 0.7) -> None:
        ends = (-0.14 - size, height), (-0.14, height)
        _arrow(ax, *(ends if pushes_right else ends[::-1]), style.VERMILION, width)

    if pattern.line_heights.size and (largest := np.abs(pattern.line_loads).max()):
        heights, sizes = pattern.line_heights / 1000, 0.42 * np.abs(pattern.line_loads) / largest
        ax.plot(
            -0.14 - np.array([0, *sizes, 0]), [heights[0], *heights, heights[-1]], color=style.VERMILION, linewidth=0.8
        )
        for height in np.linspace(heights[0], heights[-1], 11)[1:]:
            if (size := float(np.interp(height, heights, sizes))) > 0.06:
                arrow(height, size)
    for height, share in zip(pattern.point_heights[:30] / 1000, pattern.point_forces, strict=False):
        if share > 0:
            arrow(height, 0.1 + 0.32 * share / pattern.point_forces.max(), 1.3)
    ax.text(-0.72, length / 2, "H" if case.demand is None else f"H = {force(case.demand / KN)}", rotation=90, **_TEXT)
    if isinstance(case.lateral, Wave):
        water = case.lateral.depth / 1000
        ax.plot([0.11, 0.55], [water] * 2, color=style.BLUE, linewidth=1)
        ax.plot(0.35, water + 0.015 * length, "v", color=style.BLUE, markersize=5)
        ax.text(
            0.35,
            water - 0.015 * length,
            f"Water\n{quantity(water, 'm')}",
            **(_TEXT | {"va": "top", "color": style.BLUE}),
        )
        ax.text(
            -0.88,
            length / 2,
            f"Wave {quantity(case.lateral.height / 1000, 'm')}, {case.lateral.period:g} s",
            rotation=90,
            **_TEXT,
        )
