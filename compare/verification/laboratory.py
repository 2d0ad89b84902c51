"""Laboratory tests, predicted and measured: the peak moment under a constant axial load, or an eccentric failure load.

That moment includes the axial load's share, so it is the peak of the base section's moment-curvature curve.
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
from cases import CaseError
from cases.files.columns import Reading
from cases.notes import Note
from cases.units import KN, KNM
from compare.core.verdict import Status, heading, status_of
from compare.execution import batch
from compare.execution.executor import Workforce
from compare.verification.specimens import Specimen, read_specimens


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

    @property
    def values(self) -> tuple[float | None, float | None]:
        """The test and the prediction, in kN or in kNm."""
        return (self.test_kN, self.predicted_kN) if self.eccentric else (self.test_kNm, self.predicted_kNm)

    @property
    def ratio(self) -> float | None:
        """Test over prediction."""
        test, predicted = self.values
        return test / predicted if test and predicted else None

    def to_dict(self) -> dict[str, Any]:
        keys = ("series", "slenderness", "test_kN", "predicted_kN") if self.eccentric else ("test_kNm", "predicted_kNm")
        return heading(self) | {key: getattr(self, key) for key in ("id", *keys, "ratio")}


@dataclass(frozen=True)
class LabStudy:
    materials: str
    results: tuple[Prediction, ...]
    unused_headers: tuple[str, ...] = ()

    @property
    def ratios(self) -> list[float]:
        return [result.ratio for result in self.results if result.ratio]

    @property
    def mean(self) -> float | None:
        return statistics.fmean(self.ratios) if self.ratios else None

    @property
    def coefficient_of_variation(self) -> float | None:
        return statistics.stdev(self.ratios) / statistics.fmean(self.ratios) if len(self.ratios) > 1 else None

    @property
    def eccentric(self) -> bool:
        return any(result.eccentric for result in self.results)

    def by_series(self) -> dict[str, "LabStudy"]:
        names = dict.fromkeys(result.series for result in self.results if result.series)
        return {name: LabStudy(self.materials, tuple(r for r in self.results if r.series == name)) for name in names}

    def _statistics(self) -> dict[str, Any]:
        return {"count": len(self.ratios), "mean": self.mean, "coefficient_of_variation": self.coefficient_of_variation}

    def summary(self) -> dict[str, Any]:
        series = {name: part._statistics() for name, part in self.by_series().items()}
        return {"materials": self.materials} | self._statistics() | ({"series": series} if series else {})


def _measured(specimen: Specimen) -> Prediction:
    """The test alone."""
    header = "P_test_kN" if specimen.eccentric else "M_test_kNm"
    if (measured := specimen.number(header)) is not None and measured <= 0:
        raise CaseError("must be positive; give the size of the peak", header)
    test = Prediction(
        specimen.name, "solved", id=specimen.text("id"), series=specimen.series, eccentric=specimen.eccentric
    )
    return replace(test, test_kN=measured) if specimen.eccentric else replace(test, test_kNm=measured)


def _predict(materials: str, specimen: Specimen) -> Prediction:
    test, (case, notes) = _measured(specimen), specimen.case()
    if specimen.eccentric:
        if not case.plastic_load / 1000 < KN * (test.test_kN or case.plastic_load / KN) < 10 * case.plastic_load:
            raise CaseError("is nowhere near what this section carries; check its unit", "P_test_kN")
        predicted = fem.solve(case, materials=materials).capacity_kN
        return replace(test, notes=tuple(notes), predicted_kN=predicted, slenderness=case.slenderness)
    if (case.axial or 0) > 2 * case.plastic_load:
        raise CaseError("is far above the squash load; check its unit", "axial_kN")
    sides = [1] if case.section.symmetric else [1, -1]  # cyclic loading finds the stronger way
    peaks = [
        abs(fem.moment_curvature(case, case.axial or 0.0, side, materials=materials).peak_moment) for side in sides
    ]
    return replace(test, notes=tuple(notes), predicted_kNm=max(peaks) / KNM)


def _unpredicted(specimen: Specimen, reason: Note) -> Prediction:
    test = Prediction(specimen.name, "invalid", id=specimen.text("id"), eccentric=specimen.eccentric)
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
        path: A CSV or XLSX file with a test in each row: of peak moments, or with `P_test_kN` of eccentric loads.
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
