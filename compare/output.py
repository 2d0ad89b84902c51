"""What `--out` writes for each kind of result, apart from the report."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cases import Case, Solution, Wave
from cases.keys import choose
from compare import diagrams, sea
from compare.comparison import Comparison
from compare.status import Result, document
from compare.storage import Folder, csv_of_columns, csv_of_rows, to_json
from fem import Settings, SolidSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Picture:
    title: str
    axes: "Axes"
    png: bytes | None


class Output(Folder):
    """A directory that also takes figures, in one format."""

    def __init__(self, path: str | os.PathLike[str], figure_format: str = "png", inputs: Iterable[str] = ()) -> None:
        self.format = choose(figure_format, FORMATS, "format")
        self.failures: list[str] = []  # of the further analyses that some figures need
        super().__init__(path, inputs)

    def figure(self, name: str, ax: "Axes") -> Picture:
        from compare.plots.style import render

        content = render(ax, self.format)
        self.write(f"{name}.{self.format}", content)
        return Picture(ax.get_title("left").replace(r"\$", "$"), ax, content if self.format == "png" else None)

    def results(self, results: Iterable[Result], **more: Any) -> None:
        self.write("results.json", to_json(document(results, **more)) + "\n")

    def data(self, stem: str, solution: Solution) -> None:
        """The path as CSV, and a solid model as VTK."""
        self.write(f"{stem}-path-{solution.method}.csv", csv_of_columns(solution.path.columns()))
        if isinstance(solution, SolidSolution):
            self.write(f"{stem}-solid.vtk", vtk(solution))

    def case_figures(self, stem: str, comparison: Comparison) -> list[Picture]:
        return [self.figure(f"{stem}-{name}", ax) for name, ax in self._drawings(stem, comparison)]

    def _drawings(self, stem: str, comparison: Comparison) -> Iterator[tuple[str, "Axes"]]:
        """Each figure, after the end of its file's name."""
        from compare import plots

        case = comparison.case
        if case is None:
            return
        if any(solution.limit != "axial" for solution in comparison.solutions):
            for draw in (plots.load_deflection, plots.bar_stresses, plots.neutral_axis, plots.forces, plots.moments):
                yield draw.__name__.replace("_", "-"), draw(comparison)
        if comparison.solutions:
            yield "section", plots.section(comparison)
            yield "deflected-shape", plots.deflected_shape(comparison)
        yield "materials", plots.materials(case)
        if isinstance(case.lateral, Wave):
            yield "wave", plots.wave(sea.wave(case))
        if case.lateral and len(comparison.solutions) > 1:
            yield "lateral-capacity", self._lateral_capacity(stem, case, comparison.settings)
        if isinstance(comparison.solid, SolidSolution):
            yield "solid-mesh", plots.solid_mesh(case, comparison.solid)
            yield "solid-state", plots.solid_state(case, comparison.solid)

    def _lateral_capacity(self, stem: str, case: Case, settings: Settings) -> "Axes":
        from compare import plots

        curves = diagrams.lateral_curves(case, self.failures, settings)
        self.write(f"{stem}-lateral-capacity.csv", csv_of_rows(diagrams.lateral_rows(curves)))
        return plots.lateral_interaction(case.name, curves, (case.axial, case.demand))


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
