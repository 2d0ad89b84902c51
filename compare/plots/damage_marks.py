"""How damage is shown: the concrete that a section has lost, and the zones along a member."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from cases import Section
from cases.body import Body
from cases.sections.damage import Loss
from compare.core.formatter import quantity, significant
from compare.plots import style


def loss_in_words(loss: Loss) -> str:
    shares = {"bars": loss.bar_loss, "strands": loss.strand_loss}
    words = [f"{significant(100 * share)} % of the {steel}" for steel, share in shares.items() if share]
    words += [f"{quantity(loss.concrete_loss, 'mm')} of concrete"] if loss.concrete_loss else []
    where = f"on the {loss.face} face" if loss.face else "all round"
    return f"Lost {where}: {', '.join(words) or 'nothing'}"


def draw_lost_concrete(ax: Axes, section: Section) -> None:
    """The sound outline, behind what is left of it."""
    if section.loss and section.loss.concrete_loss:
        sound = section.sound_shape
        outer, *holes = (ring + sound.centroid for ring in sound.outlines())
        ax.add_patch(
            Polygon(outer, facecolor=style.DAMAGE, edgecolor=style.PURPLE, linestyle="--", zorder=0.5, gid="lost")
        )
        for hole in holes:
            ax.add_patch(Polygon(hole, facecolor="white", linewidth=0, zorder=0.6))


def mark_the_zones(ax: Axes, member: Body) -> None:
    """Behind a diagram whose y is the height in metres."""
    for zone in member.damage:
        low, high = np.array([zone.bottom, zone.top]) / 1000
        ax.axhspan(low, high, color=style.DAMAGE, alpha=0.7, linewidth=0, zorder=0.1, label="Damaged")
