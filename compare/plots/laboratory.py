"""The figures of laboratory tests, in the words of each kind of test."""

from dataclasses import replace

from matplotlib.axes import Axes

from compare.plots import overview
from compare.verification.laboratory import LabStudy


def _as_forces(study: LabStudy) -> LabStudy:
    """A lateral force is drawn as a failure load is."""
    return replace(study, results=tuple(replace(one, eccentric=True) for one in study.results))


def lab_scatter(study: LabStudy, ax: Axes | None = None) -> Axes:
    """Measured against predicted peak moments, failure loads or peak lateral forces.

    Args:
        study: From `compare.lab`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    if not study.lateral:
        return overview.lab_scatter(study, ax)
    ax = overview.lab_scatter(_as_forces(study), ax)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_label_text(axis.get_label_text().replace("failure load", "peak lateral force"))
    return ax


def lab_slenderness(study: LabStudy, ax: Axes | None = None) -> Axes:
    """Test over prediction against slenderness, for eccentric tests and cantilevers, with a mark for each series.

    Args:
        study: From `compare.lab`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = overview.lab_slenderness(study, ax)
    if study.lateral:
        ax.set_xlabel("Slenderness, twice the length over radius of gyration (-)")
        ax.set_title(f"Pushed cantilevers against {study.materials} materials", loc="left", fontsize=10, pad=9)
    return ax
