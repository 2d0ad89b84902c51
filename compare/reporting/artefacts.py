"""What `--out` writes for each kind of result, apart from the report."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cases import Solution
from cases.fields import choose
from compare.core.comparison import Outcome
from compare.core.safe_files import Folder, csv_of_columns, csv_of_rows, to_json
from compare.core.verdict import Result, document
from compare.studies.interaction_diagram import lateral_rows
from compare.studies.supplements import Supplement
from fem import SolidSolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Picture:
    title: str
    axes: "Axes"


class Output(Folder):
    """A directory that also takes figures, in one format."""

    def __init__(self, path: str | os.PathLike[str], figure_format: str = "png", inputs: Iterable[str] = ()) -> None:
        self.format = choose(figure_format, FORMATS, "format")
        super().__init__(path, inputs)

    def figure(self, name: str, ax: "Axes") -> Picture:
        from compare.plots.style import render

        content = render(ax, self.format)
        self.write(f"{name}.{self.format}", content)
        return Picture(ax.get_title("left").replace(r"\$", "$"), ax)

    def results(self, results: Iterable[Result], **more: Any) -> None:
        self.write("results.json", to_json(document(results, **more)) + "\n")

    def data(self, stem: str, solution: Solution) -> None:
        """The path as CSV, and a solid model as VTK."""
        if solution.has_states:
            self.write(f"{stem}-path-{solution.method}.csv", csv_of_columns(solution.path.columns()))
        if isinstance(solution, SolidSolution):
            self.write(f"{stem}-solid.vtk", vtk(solution))

    def case_figures(self, stem: str, result: Outcome, more: Supplement) -> list[Picture]:
        if more.lateral_curves:
            self.write(f"{stem}-lateral-capacity.csv", csv_of_rows(lateral_rows(more.lateral_curves)))
        return [self.figure(f"{stem}-{name}", ax) for name, ax in self._drawings(result, more)]

    @staticmethod
    def _drawings(comparison: Outcome, more: Supplement) -> Iterator[tuple[str, "Axes"]]:
        """Each figure, after the end of its file's name."""
        from compare import plots

        case = comparison.case
        if case is None or not all(solution.has_states for solution in comparison.solutions):
            return
        if any(solution.limit != "axial" for solution in comparison.solutions):
            for draw in (plots.load_deflection, plots.bar_stresses, plots.neutral_axis, plots.forces, plots.moments):
                yield draw.__name__.replace("_", "-"), draw(comparison)
        if comparison.solutions:
            yield "section", plots.section(comparison)
            yield "deflected-shape", plots.deflected_shape(comparison)
        yield "materials", plots.materials(case)
        if more.wave:
            yield "wave", plots.wave(more.wave)
        if more.lateral_curves:
            yield (
                "lateral-capacity",
                plots.lateral_interaction(case.name, more.lateral_curves, (case.axial, case.demand)),
            )
        for solution in comparison.solutions:
            if isinstance(solution, SolidSolution):
                yield "solid-mesh", plots.solid_mesh(case, solution)
                yield "solid-state", plots.solid_state(case, solution)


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
