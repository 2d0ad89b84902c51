"""Laboratory tests, predicted and measured: a peak moment, an eccentric failure load, or a peak lateral force.

The moment includes the axial load's share, so it is the peak of the base section's moment-curvature curve. The lateral
force is net of that share, so it checks the whole cantilever.
"""

import os
import statistics
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import fem
from cases import Case, CaseError
from cases.files.columns import Reading
from cases.notes import Note, remark, warning
from cases.tabular import Tabular
from cases.units import KN, KNM
from compare.core.verdict import Status, heading, status_of
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.verification.specimens import Specimen, read_specimens

FACES = ("+y", "-y")


@dataclass(frozen=True)
class Prediction:
    name: str
    status: Status
    notes: tuple[str, ...] = ()
    id: str | None = None
    test_kNm: float | None = None
    predicted_kNm: float | None = None

    test_kN: float | None = None
    predicted_kN: float | None = None
    series: str | None = None
    slenderness: float | None = None  # the length over the radius of gyration
    eccentric: bool = False  # the test is of a failure load, and not of a moment
    lateral: bool = False  # the test is of the peak lateral force on a cantilever
    test_other_way_kN: float | None = None  # that force in the weaker direction
    predicted_other_way_kN: float | None = None
    compressed_face: str | None = None  # of a section that is not symmetric: "+y" or "-y"

    @property
    def values(self) -> tuple[float | None, float | None]:
        """The test and the prediction, in kN or in kNm."""
        if self.eccentric or self.lateral:
            return self.test_kN, self.predicted_kN
        return self.test_kNm, self.predicted_kNm

    @property
    def ratio(self) -> float | None:
        """Test over prediction."""
        test, predicted = self.values
        return test / predicted if test and predicted else None

    @property
    def ratio_both_ways(self) -> float | None:
        """The mean of the two directions' lateral forces, over that of their predictions."""
        if not (self.test_kN and self.test_other_way_kN and self.predicted_kN):
            return None
        return (self.test_kN + self.test_other_way_kN) / (self.predicted_kN + (self.predicted_other_way_kN or 0.0))

    def to_dict(self) -> dict[str, Any]:
        keys = ["test_kNm", "predicted_kNm", "ratio"]
        if self.eccentric or self.lateral:
            keys = ["series", "slenderness", "test_kN", "predicted_kN", "ratio"]
        if self.lateral:
            keys += ["test_other_way_kN", "ratio_both_ways"]
        return heading(self) | {key: getattr(self, key) for key in ("id", *keys, "compressed_face")}


@dataclass(frozen=True)
class LabStudy(Tabular):
    materials: str
    results: tuple[Prediction, ...]
    unused_headers: tuple[str, ...] = ()

    @property
    def ratios(self) -> list[float]:
        return [result.ratio for result in self.results if result.ratio]

    @property
    def mean(self) -> float | None:
        return _statistics_of(self.ratios)["mean"]

    @property
    def coefficient_of_variation(self) -> float | None:
        return _statistics_of(self.ratios)["coefficient_of_variation"]

    @property
    def eccentric(self) -> bool:
        return any(result.eccentric for result in self.results)

    @property
    def lateral(self) -> bool:
        return any(result.lateral for result in self.results)

    def by_series(self) -> dict[str, "LabStudy"]:
        names = dict.fromkeys(result.series for result in self.results if result.series)
        return {name: LabStudy(self.materials, tuple(r for r in self.results if r.series == name)) for name in names}

    def _statistics(self) -> dict[str, Any]:
        return _statistics_of(self.ratios)

    def summary(self) -> dict[str, Any]:
        series = {name: part._statistics() for name, part in self.by_series().items()}
        summary = {"materials": self.materials} | self._statistics() | ({"series": series} if series else {})
        both_ways = [result.ratio_both_ways for result in self.results if result.ratio_both_ways]
        return summary | ({"both_ways": _statistics_of(both_ways)} if both_ways else {})

    def to_dict(self) -> dict[str, Any]:
        return {"summary": self.summary(), "results": [result.to_dict() for result in self.results]}

    def _summary(self) -> dict[str, Any]:
        return {"name": "Test over prediction"} | self.summary()

    def to_rows(self) -> list[dict[str, Any]]:
        return [result.to_dict() | {"notes": " ".join(result.notes)} for result in self.results]


def _statistics_of(ratios: Sequence[float]) -> dict[str, float | None]:
    mean = statistics.fmean(ratios) if ratios else None
    variation = statistics.stdev(ratios) / mean if mean and len(ratios) > 1 else None
    return {"count": len(ratios), "mean": mean, "coefficient_of_variation": variation}


def _unmeasured(specimen: Specimen) -> Prediction:
    test = Prediction(specimen.name, "solved", id=specimen.text("id"), series=specimen.series)
    return replace(test, eccentric=specimen.eccentric, lateral=specimen.pushed)


def _measured(specimen: Specimen) -> Prediction:
    """The test alone."""

    def peak(header: str) -> float | None:
        if (measured := specimen.number(header)) is not None and measured <= 0:
            raise CaseError("must be positive; give the size of the peak", header)
        return measured

    test = _unmeasured(specimen)
    if specimen.pushed:
        return replace(test, test_kN=peak("H_test_kN"), test_other_way_kN=peak("H_test_other_way_kN"))
    return replace(test, test_kN=peak("P_test_kN")) if test.eccentric else replace(test, test_kNm=peak("M_test_kNm"))


def _predict(materials: str, specimen: Specimen) -> Prediction:
    test, (case, notes) = _measured(specimen), specimen.case()
    test = replace(test, notes=tuple(notes))
    if specimen.eccentric:
        return _of_a_failure_load(test, case, materials)
    if (case.axial or 0) > 2 * case.plastic_load:
        raise CaseError("is far above the squash load; check its unit", "axial_kN")
    if specimen.pushed:
        return _of_a_lateral_force(test, case, materials)
    sides = [1] if case.section.symmetric else [1, -1]  # cyclic loading finds the stronger way
    curves = [fem.moment_curvature(case, case.axial or 0.0, side, materials=materials) for side in sides]
    peaks = [abs(curve.peak_moment) / KNM for curve in curves]
    return _the_stronger_way(replace(test, predicted_kNm=max(peaks)), peaks, "kNm")


def _of_a_failure_load(test: Prediction, case: Case, materials: str) -> Prediction:
    if not case.plastic_load / 1000 < KN * (test.test_kN or case.plastic_load / KN) < 10 * case.plastic_load:
        raise CaseError("is nowhere near what this section carries; check its unit", "P_test_kN")
    solution = fem.solve(case, materials=materials)
    test = replace(test, predicted_kN=solution.capacity_kN, slenderness=case.slenderness)
    if case.section.symmetric:
        return test
    face = FACES[solution.peak.curvature < 0]
    text = f"The section is not symmetric. Its load bent it so that the {face} face is the more compressed."
    return replace(test, compressed_face=face, notes=(*test.notes, remark(text)))


def _of_a_lateral_force(test: Prediction, case: Case, materials: str) -> Prediction:
    scale = case.plastic_load * case.section.depth / case.length / KN  # a few times any lateral capacity
    for header, measured in (("H_test_kN", test.test_kN), ("H_test_other_way_kN", test.test_other_way_kN)):
        if measured and not scale / 1000 < measured < 2 * scale:
            raise CaseError("is nowhere near what this cantilever carries; check its unit", header)
    ways = [case] if case.section.symmetric else [case, _turned_over(case)]
    peaks = [fem.solve(one, materials=materials).capacity_kN for one in ways]
    test = replace(test, predicted_kN=max(peaks), predicted_other_way_kN=min(peaks), slenderness=case.slenderness)
    if not max(peaks):
        text = "the model falls under the axial load alone, so this test has no ratio and is not in the statistics."
        return replace(test, notes=(*test.notes, warning(text, "axial_kN")))
    return _the_stronger_way(test, peaks, "kN")


def _turned_over(case: Case) -> Case:
    """With the y of every bar negated. A specimen's outline is symmetric."""
    groups = tuple(
        replace(one, angle=one.angle + 180) if one.y is None else replace(one, y=-one.y) for one in case.section.groups
    )
    return replace(case, segments=(replace(case.segments[0], section=replace(case.section, groups=groups)),))


def _the_stronger_way(test: Prediction, peaks: Sequence[float], unit: str) -> Prediction:
    """`peaks` are with each of `FACES` compressed. A symmetric section has only one."""
    if len(peaks) == 1:
        return test
    face = FACES[peaks[1] > peaks[0]]
    text = (
        f"The section is not symmetric. It was bent the stronger way, with its {face} face compressed; the other way "
        f"it gives {min(peaks):.4g} {unit}."
    )
    return replace(test, compressed_face=face, notes=(*test.notes, remark(text)))


def _unpredicted(specimen: Specimen, reason: Note) -> Prediction:
    test = _unmeasured(specimen)
    with suppress(CaseError):
        test = _measured(specimen)
    return replace(test, status=status_of(reason), notes=(reason,))


def lab(
    path: str | os.PathLike[str],
    materials: str = "realistic",
    jobs: int | None = None,
    encoding: str | None = None,
    on_result: Callable[[], None] | None = None,
    *,
    map: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    sheet: str | None = None,
) -> LabStudy:
    """Predictions of laboratory tests, against the measured values.

    Args:
        path: A CSV or XLSX file with a test in each row: of peak moments, with `P_test_kN` of eccentric loads, or
            with `H_test_kN` of the peak lateral forces on cantilevers.
        materials: "realistic", or "matched" for the parabola-rectangle law.
        jobs: Worker processes. By default one for each core.
        encoding: Of a text file, like "cp1250". By default it is detected.
        on_result: Is called after each test, as for a progress bar.
        map: The headers that `lab` reads, by those of the file.
        ignore: Headers to carry through unread.
        sheet: Of a workbook. By default the active one.

    Returns:
        A prediction for each row, and the mean and the scatter of test over prediction.

    Raises:
        CaseError: The whole file is at fault. A bad row has the status "invalid".
    """
    materials = fem.Settings(materials).materials
    origin, specimens = read_specimens(Path(path), Reading(encoding, map or {}, ignore, sheet))
    results = []
    with Workforce(jobs) as workforce:
        for result in batch.answers(specimens, partial(_predict, materials), _unpredicted, workforce):
            results.append(result)
            if on_result:
                on_result()
    return LabStudy(materials, tuple(results), origin.unused_headers)
