"""The member of the drawing, seen along x: its supports and springs, and each load with its size."""

import textwrap
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

import cases
from cases import Case
from cases.loads.morison import Wave
from cases.loads.several import DIRECTIONS, Directed
from cases.supports import Restraint
from cases.units import KN, KNM
from compare.core.assumed import accidental_eccentricity
from compare.core.formatter import as_entered, quantity, significant, unit
from compare.plots import style
from compare.plots.drawing_marks import TEXT, arrow, dimension
from compare.plots.ground import BED, strata
from compare.plots.members import elevation

_WIDEST = 0.2  # of the member. Across the panel, x runs from -1.05 to 1.05.
_ACROSS = 0.0102  # of those units, for a point on the paper
_MARGIN, _LINE = 10.6, 10.5  # points: what the panel lacks of the figure's height, and a line of text
_ABOVE, _BELOW = 30.0, 24.0  # points, for the arrows and the supports
_LETTERS = 46  # in a line
_ZONES_LISTED = 4
_LANES = 3  # lateral loads that are drawn side by side
# The tables of a case that the drawing has a place for, or that have no shape. It says so if there is any other.
_KNOWN = {"name", "section", "segments", "concrete", "steel", "column", "load", "realistic", "design", "project"}
_KNOWN |= {"reference", "random", "soil", "prestress", "damage"}


class _Paper(NamedTuple):
    """Heights are in metres."""

    ax: Axes
    length: float
    point: float  # the metres of one point on the paper


def not_drawn(case: Case) -> list[str]:
    """The parts of a case that the drawing does not show."""
    return sorted(cases.to_dict(case).keys() - _KNOWN)


def height_of(case: Case) -> float:
    """Of the drawing, in inches. A pile needs room for its layers."""
    return 4.1 if case.soil else 3.55


def draw_member(ax: Axes, case: Case) -> None:
    stated, unknown = case, not_drawn(case)
    if case.effective_length_factor:
        share = case.real_length / case.length
        case = replace(case, segments=tuple(replace(one, length=share * one.length) for one in case.segments))
    above, below = _lines(_at_the_top(stated)), _lines(_at_the_base(stated, unknown))
    top_room, bottom_room = _ABOVE + _LINE * len(above), _BELOW + _LINE * len(below)
    length, ends = case.length / 1000, case.restraints
    paper = _Paper(ax, length, length / max(72 * height_of(case) - _MARGIN - top_room - bottom_room, 70.0))
    sound = case.sound
    scale = _WIDEST / max(segment.section_at(share).depth for segment in sound.segments for share in (0, 1))
    elevation(ax, case, 0.0, scale)
    _zones(paper, case)
    if case.soil:  # it holds the base in place of a support
        _ground(paper, case)
    else:
        _support(paper, ends.base, 0.0, -1)
    _support(paper, ends.top, length, 1)
    for low, high in pairwise(np.array(sound.joints) / 1000) if len(sound.segments) > 1 else ():
        has_room = high - low > 42 * paper.point
        dimension(ax, (0.68, low), (0.68, high), quantity(high - low, "m") if has_room else "")
    dimension(ax, (0.9, 0), (0.9, length), quantity(length, "m"))
    _end_loads(paper, stated, scale)
    for lane, one in enumerate(case.lateral_loads[:_LANES]):
        _lateral_load(paper, stated, one, lane)
    if case.wave:
        level = case.length - case.exposed.length + case.wave.depth
        _water(paper, case.soil.bed / 1000 if case.soil else 0.0, level / 1000)
    arrow(ax, (0.36, -10 * paper.point), (0.54, -10 * paper.point), style.GREY, 0.8)
    ax.text(0.59, -10 * paper.point, "y", **TEXT)
    ax.text(0, length + _ABOVE * paper.point, "\n".join(above), **(TEXT | {"va": "bottom"}))
    ax.text(0, -_BELOW * paper.point, "\n".join(below), **(TEXT | {"va": "top"}))
    ax.set(xlim=(-1.05, 1.05), ylim=(-bottom_room * paper.point, length + top_room * paper.point))
    ax.set_axis_off()


def _lines(sentences: list[list[str]]) -> list[str]:
    """Each sentence is a list of phrases, which are not broken."""
    texts = (", ".join(phrase.replace(" ", "\0") for phrase in phrases) for phrases in sentences if phrases)
    return [line.replace("\0", " ") for text in texts for line in textwrap.wrap(text, _LETTERS, break_on_hyphens=False)]


def _size(name: str, value: float, si: str) -> str:
    return f"{name} = {as_entered(value, si)} {unit(si).name}"


def _moments(case: Case, at_the_top: bool) -> list[float | None]:
    """Mx and My at one end. At a clamped base there is none, unless it was stated."""
    ends = case.restraints
    return [
        one.moments(ends)[at_the_top]
        if one.has_moments and (at_the_top or (ends.hinged_base and case.soil is None) or one.base_moment is not None)
        else None
        for one in case.stated_ends.planes
    ]


def _end_phrases(case: Case, at_the_top: bool) -> list[str]:
    moments = zip(("Mx", "My"), _moments(case, at_the_top), strict=True)
    phrases = [_size(name, value / KNM, "kNm") for name, value in moments if value is not None]
    for name, plane in zip(("e", "ex"), case.stated_ends.planes, strict=True):
        if (offset := plane.eccentricity if at_the_top else plane.base_eccentricity) is not None:
            phrases.append(_size(name, offset, "mm"))
    return phrases


def _spring(end: Restraint, where: str) -> list[str]:
    has_one = 0 < end.rotation < np.inf
    return [_size(f"Spring at the {where}", end.rotation / KNM, "kNm/rad")] if has_one else []


def _at_the_top(case: Case) -> list[list[str]]:
    axial = "N" if case.axial is None else _size("N", case.axial / KN, "kN")
    offset = accidental_eccentricity(case)
    accidental = [f"accidental e = {quantity(offset, 'mm')}"] if offset else []
    pulls = ["tension"] if (case.axial or 0.0) < 0 else []
    # Beside a pile, the names of its layers take the room of those of its loads.
    lateral = [f"{_lateral_size(case, one)} ({one.load.name})" for one in case.lateral_loads[:_LANES] if case.soil]
    return [_spring(case.restraints.top, "top"), [axial, *pulls, *_end_phrases(case, True), *accidental], lateral]


def _at_the_base(case: Case, unknown: list[str]) -> list[list[str]]:
    given = {
        "K = {}": significant(case.effective_length_factor),
        "K in x = {}": significant(case.effective_length_factor_x),
        "tilt 1/{}": significant(1 / case.tilt if case.tilt else None),
        "bow {}": quantity(case.bow or None, "mm"),
        "own weight {}": quantity(case.weight / KN or None, "kN"),
    }
    member = [case.support.capitalize(), *(form.format(value) for form, value in given.items() if value != "-")]
    member += ["braced in x"] if case.braced else []
    if soil := case.soil:
        member[0] = f"{member[0]} with a free toe"
        member.append(f"embedded {quantity(soil.embedment / 1000, 'm')}")
        member += [f"scour {quantity(soil.scour / 1000, 'm')}"] if soil.scour else []
    wave, more = case.wave, [f"{len(case.lateral_loads) - _LANES} more lateral loads"]
    left_out = [*unknown, *(more if len(case.lateral_loads) > _LANES else [])]
    return [
        _end_phrases(case, False),
        _spring(case.restraints.base, "base"),
        member,
        _wave_phrases(wave) if wave else [],
        _zone_phrases(case),
        [f"NOT DRAWN: {left_out[0]}", *left_out[1:]] if left_out else [],
    ]


def _wave_phrases(wave: Wave) -> list[str]:
    height, depth = (quantity(size / 1000, "m") for size in (wave.height, wave.depth))
    return [f"Wave {height}", f"{wave.period:g} s", f"in {depth} of water"]


def _zone_phrases(case: Case) -> list[str]:
    share = case.real_length / case.length / 1000
    zones = [
        f"{zone.loss.number + 1}: {significant(share * zone.bottom, 'm')} to {quantity(share * zone.top, 'm')}"
        for zone in case.damage
    ]
    more = [f"and {len(zones) - _ZONES_LISTED} more"] if len(zones) > _ZONES_LISTED else []
    return [f"Damage {zones[0]}", *zones[1:_ZONES_LISTED], *more] if zones else []


def _zones(paper: _Paper, case: Case) -> None:
    """Each is hatched, on its own side if it has one, and numbered where that has room."""
    for bottom, top, loss in case.damage:
        low, high = bottom / 1000, top / 1000
        left, right = (0.0 if loss.face == "+y" else -0.11), (0.0 if loss.face == "-y" else 0.11)
        look: dict[str, Any] = {"facecolor": style.DAMAGE, "edgecolor": style.PURPLE, "hatch": "xxxxx", "alpha": 0.85}
        paper.ax.add_patch(Rectangle((left, low), right - left, high - low, zorder=3.5, gid="damage", **look))
        if high - low > _LINE * paper.point:
            label = TEXT | {"bbox": {"facecolor": "white", "linewidth": 0, "pad": 0.6}, "zorder": 4, "fontsize": 7.5}
            paper.ax.text(0, (low + high) / 2, str(loss.number + 1), **label)


def _support(paper: _Paper, restraint: Restraint, height: float, outward: int) -> None:
    ax, step = paper.ax, 6 * outward * paper.point
    hatched: dict[str, Any] = {"facecolor": "white", "edgecolor": style.INK, "hatch": "//////", "linewidth": 0.7}
    clamped = restraint.rotation == np.inf
    if clamped and outward < 0:
        ax.add_patch(Rectangle((-0.25, height), 0.5, step, **hatched))
    elif clamped:  # a clamp that may slide down, and as a guide sideways too
        for left in (-0.25, 0.12):
            ax.add_patch(Rectangle((left, height), 0.13, -step, **hatched))
            if restraint.sways:
                rollers: dict[str, Any] = {"color": style.INK, "markerfacecolor": "white", "markersize": 4}
                ax.plot([left + 0.03, left + 0.1], [height + step / 2] * 2, "o", **rollers)
    elif outward < 0:
        ax.fill([0, -0.09, 0.09], [height, height + 1.6 * step, height + 1.6 * step], **hatched)
    elif not restraint.sways:
        ax.fill([0.1, 0.25, 0.25], [height, height + step, height - step], **hatched)
    if restraint.rotation and not clamped:  # a coil, whose outer end is held
        turn = np.linspace(0, 5 * np.pi, 80)
        across, along = 12 * turn / turn[-1] * np.array([np.cos(turn), np.sin(turn)])
        across, along = np.append(across, [-22, -22, -22]), np.append(along, [0, 4, -4])
        ax.plot(_ACROSS * across, height + paper.point * along, color=style.BLUE, linewidth=1.1, zorder=4, gid="spring")


def _end_loads(paper: _Paper, case: Case, scale: float) -> None:
    ax, length, point = paper
    stated = case.stated_ends.planes[0].eccentricity
    offset = accidental_eccentricity(case) or stated or 0.0
    x = float(np.clip(offset * scale, -0.4, 0.4))
    ends = (x, length + (_ABOVE - 2) * point), (x, length + point)
    arrow(ax, *(ends[::-1] if (case.axial or 0.0) < 0 else ends), style.VERMILION, 1.5)
    ax.plot([0, x], [length] * 2, color=style.INK, linewidth=1)
    for at_the_top in (True, False):
        if moment := _moments(case, at_the_top)[0]:
            # A positive one compresses +y, so its arrow runs towards +y round the end of the member.
            angle = np.radians(np.linspace(160, 20, 15))[:: 1 if moment > 0 else -1]
            across = 19 * _ACROSS * np.cos(angle)
            along = length + 19 * point * np.sin(angle) if at_the_top else -19 * point * np.sin(angle)
            ax.plot(across[:-1], along[:-1], color=style.VERMILION, linewidth=1.2)
            arrow(ax, (across[-3], along[-3]), (across[-1], along[-1]), style.VERMILION, 1.2)


def _lateral_load(paper: _Paper, case: Case, one: Directed, lane: int) -> None:
    """On the left, with its arrows the way that it pushes. One in x is drawn as rings.

    A ring has a dot if the load pushes towards +x, which is out of the paper, and otherwise a cross.
    """
    ax, count = paper.ax, min(len(case.lateral_loads), _LANES)
    pattern, room = one.load.pattern(one.facing(case.exposed)), min(0.78 / count, 0.6)
    start, reach = -0.27 - lane * room if count > 1 or case.restraints.clamped_top else -0.14, room - 0.14
    in_metres = paper.length / case.length  # under a K, the case holds the longer length
    bed = case.length - case.exposed.length  # from which a pile's loads are measured
    pushes_right = (case.restraints.bow_side > 0) != one.load.negative

    def push(height: float, size: float, width: float) -> None:
        ends = (start - size, height), (start, height)
        if one.plane:
            ring: dict[str, Any] = {"color": style.VERMILION, "markersize": 4 * width + 3, "markeredgewidth": 0.8}
            ax.plot(start - 0.05, height, "o", markerfacecolor="white", **ring)
            ax.plot(start - 0.05, height, "." if pushes_right else "x", **(ring | {"markersize": 2.5 * width + 1.5}))
        else:
            arrow(ax, *(ends if pushes_right else ends[::-1]), style.VERMILION, width)

    if pattern.line_heights.size and (largest := np.abs(pattern.line_loads).max()):
        heights, sizes = in_metres * (bed + pattern.line_heights), reach * np.abs(pattern.line_loads) / largest
        if not one.plane:
            outline = start - np.array([0, *sizes, 0]), [heights[0], *heights, heights[-1]]
            ax.plot(*outline, color=style.VERMILION, linewidth=0.8)
        for height in np.linspace(heights[0], heights[-1], 9)[1:]:
            if (size := float(np.interp(height, heights, sizes))) > 0.05:
                push(height, size, 0.7)
    forces = np.abs(pattern.point_forces)
    for height, share in zip(in_metres * (bed + pattern.point_heights[:30]), forces, strict=False):
        if share:
            push(height, reach * (0.3 + 0.7 * share / forces.max()), 1.3)
            if lane:  # its arrow stands off the member
                ax.plot([start, -0.1], [height] * 2, ":", color=style.VERMILION, linewidth=0.7, zorder=1)
    if case.soil is None:
        direction = f" in {DIRECTIONS[one.plane]}" if one.plane or count > 1 else ""
        ax.text(start - reach - 0.07, paper.length / 2, _lateral_size(case, one) + direction, rotation=90, **TEXT)


def _lateral_size(case: Case, one: Directed) -> str:
    size = one.load.pattern(one.facing(case.exposed)).applied
    if size is None:
        return "H"
    return f"H = {quantity(size / KN, 'kN')}" if one.load is case.wave else _size("H", size / KN, "kN")


def _ground(paper: _Paper, case: Case) -> None:
    """The layers, each with its name if that has room, and what the scour has taken."""
    assert case.soil
    ax, (left, right) = paper.ax, (-1.05, 0.6)
    bed, original = case.soil.bed / 1000, case.soil.embedment / 1000
    for one in strata(case):
        low, high = one.bottom / 1000, one.top / 1000
        ax.fill_between([left, right], low, high, facecolor=one.shade, edgecolor=BED, linewidth=0.3, gid="layer")
        if high - low > _LINE * paper.point:
            ax.text(left + 0.04, (low + high) / 2, f"{one.number}: {one.model}", **(TEXT | {"ha": "left"}))
            ax.text(0.37, (low + high) / 2, f"{significant(high - low, 'm', 3)} {unit('m').name}", **TEXT)
    ax.plot([left, right], [bed] * 2, color=BED, linewidth=1.2, gid="bed")
    if case.soil.scour:
        ax.plot([left, right], [original] * 2, color=BED, linewidth=0.8, linestyle="--", gid="original bed")
        if original - bed > 0.9 * _LINE * paper.point:
            ax.text(left + 0.04, (bed + original) / 2, "Scour", **(TEXT | {"ha": "left", "color": BED}))


def _water(paper: _Paper, bed: float, level: float) -> None:
    ax = paper.ax
    ax.fill_between([0, 0.6], bed, level, color=style.WATER, linewidth=0, zorder=0)
    ax.plot([0.11, 0.6], [level] * 2, color=style.BLUE, linewidth=1, gid="water")
    ax.plot(0.42, level + 3 * paper.point, "v", color=style.BLUE, markersize=5)
    low = level - bed < 30 * paper.point
    look = TEXT | {"va": "bottom" if low else "top", "color": style.BLUE}
    if not low or level < paper.length:  # above the top it would meet the text of the loads
        ax.text(0.42, level + (8 if low else -3) * paper.point, "Water", **look)
