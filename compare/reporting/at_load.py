"""The state under the stated load, as a table with a column for each side."""

from collections.abc import Callable

from cases import Case
from cases.results.at_load import LoadedState, SectionForces
from cases.units import KN, KNM
from compare.core.at_load import AtLoad
from compare.core.formatter import heading, number
from compare.core.solving import METHODS
from compare.reporting.tables import Table

_NO_EQUILIBRIUM = "no equilibrium"
_SKEW = 0.005  # of the resultant: a moment in x that is worth a row
Row = tuple[str, str, Callable[[LoadedState], str]]


def _moment(value: float | None) -> str:
    return number(None if value is None else value / KNM, ".1f", "kNm")


def _share(forces: SectionForces) -> str:
    if forces.resistance is None:
        return "-"
    return f"{forces.share:.3f}" if forces.resistance else "above 1"


def _standing(show: Callable[[LoadedState], str]) -> Callable[[LoadedState], str]:
    return lambda state: show(state) if state.in_equilibrium else "-"


def _rows(found: AtLoad) -> list[Row]:
    def total(state: LoadedState) -> str:
        return _moment(state.largest.moment) if state.in_equilibrium else _NO_EQUILIBRIUM

    first = found.states[0]
    sections_alone = first.diagrams is None and not METHODS[first.method].code
    rows: list[Row] = [
        ("Largest first-order moment", "kNm", lambda state: _moment(state.first_order)),
        ("Moment M_Ed" if sections_alone else "With the second order, M_Ed", "kNm", total),
    ]
    if abs(first.largest.moments[1]) > _SKEW * first.largest.moment:
        rows += [
            ("Its part Mx", "kNm", _standing(lambda state: _moment(abs(state.largest.moments[0])))),
            ("Its part My", "kNm", _standing(lambda state: _moment(abs(state.largest.moments[1])))),
        ]
    rows += [
        ("Resistance of that section, M_Rd", "kNm", lambda state: _moment(state.largest.resistance)),
        ("M_Ed / M_Rd", "", _standing(lambda state: _share(state.largest))),
        ("Axial force there, N_Ed", "kN", lambda state: number(state.largest.axial / KN, ".1f", "kN")),
        ("Height of that section", "mm", lambda state: number(state.largest.height, ".0f", "mm")),
        ("Largest deflection", "mm", lambda state: number(state.deflection, ".1f", "mm")),
        ("Deflection at the scoured bed", "mm", lambda state: number(state.bed_deflection, ".1f", "mm")),
    ]
    if first.most_used is not first.largest:
        rows += [
            ("Most used section: height", "mm", lambda state: number(state.most_used.height, ".0f", "mm")),
            ("Most used section: M_Ed", "kNm", _standing(lambda state: _moment(state.most_used.moment))),
            ("Most used section: M_Rd", "kNm", lambda state: _moment(state.most_used.resistance)),
        ]
    return rows


def _remarks(case: Case, found: AtLoad) -> list[str]:
    first = found.states[0]
    if not all(state.in_equilibrium for state in found.states):
        remarks = ["No equilibrium: the member fails before the load is reached."]
    elif first.diagrams:
        remarks = ["M_Ed / M_Rd is not the utilisation, as the moment is not proportional to the load."]
    else:
        remarks = []
    if is_nominal(case, found):
        remarks.append("This resistance is nominal: it has no strength-reduction factor.")
    if first.diagrams and case.cambers:
        remarks.append("The camber counts in the deflection and in M_Ed, but not in the first-order moment.")
    if first.method == "sine":
        remarks.append("The sine shape gives too small a deflection.")
    if first.diagrams and abs(first.diagrams.height[-1] / case.real_length - 1) > 1e-6:
        remarks.append("Heights are along the pinned column of the effective length.")
    return remarks


def is_nominal(case: Case, found: AtLoad) -> bool:
    return bool(case.design and case.design.nominal and found.laws.design is None)


def table_at_load(case: Case, found: AtLoad, title: str = "Under the stated load") -> Table:
    labels = [METHODS[state.method].label for state in found.states]
    if found.states[0].diagrams is None and not METHODS[found.states[0].method].code:
        labels = ["Section alone"]
    rows = [[heading(label, si), *map(show, found.states)] for label, si, show in _rows(found)]
    rows = [row for row in rows if set(row[1:]) != {"-"}]
    remarks = " ".join(_remarks(case, found))
    return Table(f"{title}, in the check '{found.check}'", ["", *labels], rows, remarks=(remarks,) if remarks else ())
