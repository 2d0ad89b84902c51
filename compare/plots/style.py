"""What all figures share. Series differ in dash and marker as well as in colour, which is from Okabe and Ito's set.

Figures are made without pyplot, so they need no screen and leave the caller's settings alone.
"""

import io
import textwrap
import warnings
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from compare.core import formatter
from compare.core.safe_files import one_line
from compare.core.solving import METHODS
from compare.plots.axis_units import convert_axes

BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
INK, GREY, CONCRETE, WATER = "#1A1A1A", "#6E6E6E", "#E3E3E3", "#DCEEF8"
DAMAGE = "#F0D3E3"
COLOURS = (BLUE, VERMILION, GREEN, INK, PURPLE, ORANGE, SKY)
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<")
LABELS = {name: method.label for name, method in METHODS.items()}
STRAIN_LABEL = "Strain of the compressed face (‰)"
SIZE = (6.3, 4.4)  # inches: the width of a page's text
_DOTS_AN_INCH = 170
_MISSING_GLYPH = "Glyph .* missing|Matplotlib currently does not support"  # in a case's name


def line(method: str) -> dict[str, Any]:
    if method == "fem":
        return {"color": VERMILION, "linestyle": "--", "linewidth": 1.5}
    if method == "solid":
        return {"color": GREEN, "linestyle": ":", "linewidth": 1.9}
    return {"color": BLUE, "linestyle": "-", "linewidth": 1.5}


def marker(method: str) -> dict[str, Any]:
    """Marks that stay visible when they lie on top of one another."""
    shape, size, fill = {"fem": ("s", 9, "none"), "solid": ("^", 9, "none")}.get(method, ("o", 5, BLUE))
    return {"marker": shape, "markersize": size, "markerfacecolor": fill, "markeredgewidth": 1.2}


FE_POINTS: dict[str, Any] = marker("fem") | {"color": VERMILION, "linestyle": "none", "markersize": 7}


def series(index: int) -> dict[str, Any]:
    """For one of many curves."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)], "linewidth": 1.4}


def plain(text: object, limit: int = 48) -> str:
    """A user's text, which Matplotlib must take neither as mathematics nor as a hidden label."""
    text = formatter.literal(one_line(text, limit)).replace("\\$", "\\ $").replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def axes(ax: Axes | None, size: tuple[float, float] = SIZE) -> Axes:
    return ax if ax is not None else Figure(figsize=size, layout="constrained").add_subplot()


def panels(ax: Axes | None, widths: list[float], size: tuple[float, float]) -> tuple[Axes, list[Axes]]:
    """A frame that holds the title and the legend, and panels side by side in it."""
    frame = axes(ax, size)
    frame.set_axis_off()
    gap = 0.045
    unit = (1 - gap * (len(widths) - 1)) / sum(widths)
    return frame, [frame.inset_axes((unit * sum(widths[:i]) + gap * i, 0, unit * w, 1)) for i, w in enumerate(widths)]


def dress(ax: Axes, x_label: str, y_label: str = "") -> None:
    ax.set_xlabel(x_label)
    ax.set_ylabel(y_label)
    ax.grid(True, color="#DDDDDD", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def caption(ax: Axes, title: str, *sources: Axes, columns: int = 2, drop: float = 0.55) -> Axes:
    """The title above and the legend below, `drop` inches under the axes, where it can cover nothing."""
    from matplotlib.transforms import ScaledTranslation

    convert_axes(ax)
    ax.set_title(formatter.text(title), loc="left", fontsize=10, pad=9)
    entries = {
        formatter.text(label): handle
        for one in sources or [ax]
        for handle, label in zip(*one.get_legend_handles_labels(), strict=True)
    }
    if entries:
        below = ax.transAxes + ScaledTranslation(0, -drop, figure_of(ax).dpi_scale_trans)
        options: dict[str, Any] = {"frameon": False, "fontsize": 8.5, "handlelength": 3.2, "borderaxespad": 0}
        ax.legend(
            entries.values(),
            entries,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=columns,
            **options,
        )
    return ax


def for_the_page(ax: Axes) -> Axes:
    """Reshape a figure so that three fit on a sheet of A4 at their true size, with the legend beside it."""
    figure, legend = figure_of(ax), ax.get_legend()
    if figure.get_figwidth() > 7.5 or figure.get_figheight() < 4.2:
        return ax
    figure.set_size_inches(7.0, 3.3 if legend else 4.4)
    if legend:
        labels = [
            textwrap.fill(one.get_text(), 36 if len(legend.get_texts()) > 6 else 28) for one in legend.get_texts()
        ]
        handles = [handle for handle in legend.legend_handles if handle]
        ax.legend(
            handles, labels, loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize=8.5, handlelength=2.6
        )
    return ax


def figure_of(ax: Axes) -> Figure:
    figure = ax.get_figure(root=True)
    assert figure
    return figure


def render(ax: Axes, file_format: str = "png", dpi: int = 200) -> bytes:
    """The figure as the content of a file, without a date, so that the same figure gives the same file."""
    buffer = io.BytesIO()
    undated: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", _MISSING_GLYPH)
        figure_of(ax).savefig(buffer, format=file_format, dpi=dpi, metadata=undated.get(file_format))
    return buffer.getvalue()


def as_png(ax: Axes) -> bytes:
    """The figure in one pass, where `savefig` takes two. Few colours make a line drawing a third of the size."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    figure = figure_of(ax)
    figure.set_dpi(_DOTS_AN_INCH)
    canvas: Any = FigureCanvasAgg(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", _MISSING_GLYPH)
        canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
    image = image.quantize(128, Image.Quantize.FASTOCTREE)
    image.putpalette([255 if value > 250 else value for value in image.getpalette() or []])  # keep the paper white
    buffer = io.BytesIO()
    image.save(buffer, "png", dpi=(_DOTS_AN_INCH, _DOTS_AN_INCH), compress_level=3)
    return buffer.getvalue()
