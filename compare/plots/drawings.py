"""A dimensioned drawing of the column: its section with the bars, and the member with its supports and loads."""

import textwrap
from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

import cases
from cases import Case, Ring, Section
from cases.arrays import Array
from cases.sections import regions
from compare.core.assumed import accidental_eccentricity
from compare.core.formatter import quantity, significant, unit
from compare.core.typed_inputs import us_bar
from compare.plots import style
from compare.plots.damage_marks import draw_lost_concrete, loss_in_words
from compare.plots.drawing_marks import TEXT, arrow, dimension
from compare.plots.member_drawing import draw_member, height_of
from compare.plots.sections import draw_outline, draw_strands

_WIDTH = 3.6  # inches, which the sections share
_LINE = 10.5  # points
_LETTERS_AN_INCH = 14


def drawing(case: Case, ax: Axes | None = None, governing: Section | None = None) -> Axes:
    """The section with its axes, its steel and the load's place, and the member with its supports, springs and loads.

    Args:
        case: From `cases.load`.
        ax: To draw on. By default a new figure.
        governing: A section to show beside that at the base. By default the one at the top, if it differs.

    Returns:
        The axes.
    """
    sections = _sections_shown(case, governing)
    frame, (*plans, member) = style.panels(ax, [1.3 / len(sections)] * len(sections) + [1.0], (7.0, height_of(case)))
    for plan, (title, section) in zip(plans, sections.items(), strict=True):
        room = _WIDTH / len(sections), height_of(case) - 0.15
        _section(plan, section, title, room, case if plan is plans[0] else None)
    draw_member(member, case)
    return style.caption(frame, "")


def _sections_shown(case: Case, governing: Section | None) -> dict[str, Section]:
    """By their titles. Of a damaged member, the last is the zone that governs, or else the first zone."""
    if zones := case.damage:
        damaged = governing if governing and governing.loss else case.section_at(zones[0].bottom)
        assert damaged.loss
        others = {} if damaged.sound == case.section.sound else {"At the base": case.section}
        if governing and not governing.loss:
            others = {"Governing section": governing}
        return others | {f"In damage {damaged.loss.number + 1}": damaged}
    top = case.segments[-1].section_at(1)
    other = governing if governing and governing != case.section else top
    if case.uniform or other == case.section:
        return {"Section": case.section}
    return {"At the base": case.section, "At the top" if other == top else "Governing section": other}


def _section(ax: Axes, section: Section, title: str, inches: tuple[float, float], case: Case | None) -> None:
    """`inches` are the panel's width and height. Given the `case`, the place of its load is marked."""
    shape = section.sound_shape
    draw_outline(ax, section).set_facecolor(style.CONCRETE)
    draw_lost_concrete(ax, section)
    outer, *holes = (ring + shape.centroid for ring in shape.outlines())
    (left, low), (right, high) = outer.min(axis=0), outer.max(axis=0)
    point = max(shape.width / (72 * inches[0] - 85), shape.depth / 125)  # about, on the paper
    gap = 21 * point
    dimension(ax, (left, low - gap), (right, low - gap), quantity(shape.width, "mm"))
    dimension(ax, (left - gap, low), (left - gap, high), quantity(shape.depth, "mm"), -1)
    ax.plot(*shape.centroid, "+", color=style.GREY, markersize=7)
    _axes(ax, (right + 0.9 * gap, high + 0.1 * gap), point)
    lines = [f"Hole {_size(*np.ptp(hole, axis=0))}" for hole in holes[:2]]
    lines = [f"Hole Ø{quantity(shape.inner_diameter, 'mm')}"] if isinstance(shape, Ring) else lines
    # The sizes are those of the sound section, and the losses follow them.
    lines += _bars(ax, section.sound, point) if section.groups else []
    lines += _strands_in_words(section.sound) if section.strand_groups else []
    _circles(ax, section, point)
    draw_strands(ax, section, 1.7 * point)
    if section.loss:
        lines = ["As built:", *lines] if lines else []
        lines += textwrap.wrap(loss_in_words(section.loss), int(_LETTERS_AN_INCH * inches[0]))
    if case:
        corners = np.array([left, low]) - 0.7 * gap, np.array([right, high]) + 0.7 * gap
        lines += _place_of_the_load(ax, case, *corners, narrow=inches[0] < _WIDTH)
    left, right, low, high = left - 1.6 * gap, right + 2.2 * gap, low - 1.6 * gap, high + 1.5 * gap
    # The title and the lines stand within the panel, so that the layout cannot push them off the figure.
    below = _LINE * len(lines) + 4
    point = max((right - left) / (72 * inches[0]), (high - low) / (72 * inches[1] - below - _LINE))
    ax.set(xlim=(left, right), ylim=(low - below * point, high + _LINE * point))
    ax.set_axis_off()
    ax.set_title(f"{title}: {shape.name}", fontsize=9, y=1, pad=-9)
    ax.text((left + right) / 2, low - 3 * point, "\n".join(lines), **(TEXT | {"va": "top"}))


def _axes(ax: Axes, origin: tuple[float, float], point: float) -> None:
    x, y = origin
    for name, (right, up) in (("x", (point, 0.0)), ("y", (0.0, point))):
        arrow(ax, origin, (x + 17 * right, y + 17 * up), style.GREY, 0.8)
        ax.text(x + 22 * right, y + 23 * up, name, **TEXT)


def _place_of_the_load(ax: Axes, case: Case, low: Array, high: Array, narrow: bool) -> list[str]:
    """At the top, with its moments as eccentricities. A place beyond `low` or `high` is pointed at."""
    stated, centroid = case.stated_ends, np.array(case.section.shape.centroid)
    in_y, in_x = (stated.eccentricities(plane, case.restraints)[1] for plane in (0, 1))
    in_y = accidental_eccentricity(case) or in_y
    offset = np.array([in_x, in_y])
    with np.errstate(divide="ignore"):
        share = min(1.0, *np.abs(np.where(offset < 0, low - centroid, high - centroid) / offset))
    place = centroid + share * offset
    if share < 1:
        arrow(ax, tuple(centroid), tuple(place), style.VERMILION)
    else:
        ax.plot(*place, "o", color=style.VERMILION, markersize=5, zorder=5, gid="load")
    where = f"x = {significant(in_x, 'mm')}, y = {quantity(in_y, 'mm')}"
    moments = stated.has_moments and not stated.in_tension
    if narrow:  # two sections share the room
        return ["N and M at the top:" if moments else "N at the top:", where]
    return [f"Place of N at the top{', with its moments' if moments else ''}:", f"{where} from the centroid"]


def _size(width: float, depth: float) -> str:
    return f"{significant(width, 'mm')} \N{MULTIPLICATION SIGN} {quantity(depth, 'mm')}"


def _circles(ax: Axes, section: Section, point: float) -> None:
    """The bars, of which those that have corroded stand out."""
    bars, (x, y) = section.bars, section.shape.centroid
    for across, up, diameter, whole in zip(bars.x, bars.y, bars.diameter, section.sound.bars.diameter, strict=True):
        colour = style.PURPLE if diameter < whole else style.INK
        ax.add_patch(Circle((x + across, y + up), max(diameter / 2, 0.8 * point), color=colour, linewidth=0, zorder=3))


def _strands_in_words(section: Section) -> list[str]:
    areas = np.unique(section.strands.area.round(6))
    largest = quantity(float(areas[-1]), "mm2").removesuffix("2") + "²"
    each = f"up to {largest}" if len(areas) > 1 else largest
    stress = [f"Prestress {quantity(section.prestress.stress, 'MPa')}"] if section.prestress else []
    return [f"{len(section.strands)} strands of {each}", *stress]


def _bars(ax: Axes, section: Section, point: float) -> list[str]:
    """Number those that have room for it, and tell their sizes and their least cover."""
    bars, shape = section.bars, section.shape
    centres = np.column_stack([bars.x, bars.y])
    to_face = regions.nearest_on_a_face(shape.outlines(), centres) - centres
    distance = np.maximum(np.hypot(*to_face.T), 1e-9)
    centres, outward = centres + shape.centroid, to_face / distance[:, None]
    reach = np.where(distance < 22 * point, distance, bars.diameter / 2) + 7 * point
    taken: list[Array] = []
    for bar, label in enumerate(centres + outward * reach[:, None]):
        room = np.array([5.5 * len(str(bar + 1)) + 4, 10]) * point
        if not taken or (np.abs(np.array(taken) - label) > room).any(axis=1).all():
            ax.text(label[0], label[1], str(bar + 1), **(TEXT | {"fontsize": 7.5, "color": style.BLUE}))
            taken.append(label)
    covers = distance - bars.diameter / 2
    if isinstance(shape, cases.Circle):  # whose outline is drawn in chords
        radius, hole = np.hypot(bars.x, bars.y), getattr(shape, "inner_diameter", -np.inf)
        covers = np.minimum(shape.diameter / 2 - radius, radius - hole / 2) - bars.diameter / 2
    bar = int(covers.round(1).argmin())
    ends = centres[bar] + np.outer([bars.diameter[bar] / 2, distance[bar]], outward[bar])
    ax.plot(*ends.T, color=style.VERMILION, linewidth=2, solid_capstyle="butt", zorder=4)
    sizes = Counter(bars.diameter.round(6).tolist())
    listed = " + ".join(f"{count} {_bar_size(size)}" for size, count in sizes.items())
    if len(sizes) > 2:
        listed = f"{len(bars)} bars, up to {_bar_size(float(bars.diameter.max()))}"
    return [listed, f"Least cover {significant(covers[bar], 'mm', 3)} {unit('mm').name}"]


def _bar_size(diameter: float) -> str:
    return us_bar(diameter) or f"Ø{significant(diameter, 'mm', 3)} {unit('mm').name}"
