"""What `--out` writes for each kind of result, apart from the report."""

import os
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cases import Solution
from cases.fields import choose
from compare.core.safe_files import Folder, csv_of_columns, to_json
from compare.core.verdict import Result, document
from fem import SolidSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Picture:
    """A figure as a page shows it."""

    title: str
    content: bytes
    media_type: str
    inches: float  # its width


class Output(Folder):
    """A directory that also takes figures, in one format."""

    def __init__(self, path: str | os.PathLike[str], figure_format: str = "png", inputs: Iterable[str] = ()) -> None:
        self.format = choose(figure_format, FORMATS, "format")
        super().__init__(path, inputs)

    def figure(self, name: str, ax: "Axes") -> Picture:
        """It is drawn once, for the file and the page alike. Only a PDF, which no page can show, is drawn again."""
        from compare.plots import style

        content = style.as_png(ax) if self.format == "png" else style.render(ax, self.format)
        self.write(f"{name}.{self.format}", content)
        title, inches = ax.get_title("left").replace(r"\$", "$"), style.figure_of(ax).get_figwidth()
        if self.format == "svg":
            return Picture(title, content, "image/svg+xml", inches)
        return Picture(title, content if self.format == "png" else style.as_png(ax), "image/png", inches)

    def page_figure(self, name: str, ax: "Axes") -> Picture:
        """The same, in a shape of which three fit on a sheet."""
        from compare.plots.style import for_the_page

        return self.figure(name, for_the_page(ax))

    def results(self, results: Iterable[Result], **more: Any) -> None:
        self.write("results.json", to_json(document(results, **more)) + "\n")

    def data(self, stem: str, solution: Solution) -> None:
        """The path as CSV, and a solid model as VTK."""
        if solution.has_states:
            self.write(f"{stem}-path-{solution.method}.csv", csv_of_columns(solution.path.columns()))
        if isinstance(solution, SolidSolution):
            self.write(f"{stem}-solid.vtk", vtk(solution))


def vtk(solution: SolidSolution) -> bytes:
    """The half model at its peak, for ParaView."""
    import meshio

    fields = solution.fields
    assert fields
    on_bars, on_bricks = np.zeros(len(fields.bars)), np.zeros(len(fields.bricks))
    cell_data = {
        "axial_strain": [fields.strain, on_bars],
        "tension_damage": [fields.tension_damage, on_bars],
        "compression_damage": [fields.compression_damage, on_bars],
        "bar_stress_MPa": [on_bricks, fields.bar_stress],
    }
    cells = [("hexahedron", fields.bricks), ("line", fields.bars)]
    with tempfile.TemporaryDirectory() as scratch:  # meshio writes only to a path
        path = Path(scratch) / "solid.vtk"
        meshio.write(
            path, meshio.Mesh(fields.points, cells, {"displacement_mm": fields.displacements}, cell_data), "vtk42"
        )
        return path.read_bytes()
