"""By how much the sine method overrates a column. Usage: python sine_error.py [FILE.png]"""

import sys
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

import analytic
import cases
from compare.plots import style

SLENDERNESS = np.array([10, 20, 30, 45, 60, 80, 100, 125, 150, 200])
ECCENTRICITIES = (0.02, 0.1, 0.25, 0.5, 1.5)  # of the depth

pier = cases.load("pier-3m")
bars = [{"count": 4, "diameter": 25, "y": y} for y in (245, -245)]
section = {"shape": "rectangle", "width": 400, "depth": 600, "bars": bars}
other = {"section": section, "concrete": {"class": "C30/37"}, "steel": {"strength": 435}}
columns = {
    "Circle of pier-3m, bilinear, 1.3 % steel": pier,
    "Rectangle, C30/37, 1.6 % steel": cases.load(cases.entry("pier-3m").data | other),
}


def error_percent(column: cases.Case, slenderness: float, eccentricity: float) -> float:
    segment = replace(column.segments[0], length=column.length * slenderness / column.slenderness)
    case = replace(column, segments=(segment,), eccentricity=eccentricity * column.section.depth)
    return 100 * (analytic.solve(case, "sine").capacity / analytic.solve(case, "general").capacity - 1)


figure = Figure(figsize=(8.4, 4), layout="constrained")
for ax, (title, column) in zip(figure.subplots(1, 2, sharey=True), columns.items(), strict=True):
    errors = [[error_percent(column, one, eccentricity) for one in SLENDERNESS] for eccentricity in ECCENTRICITIES]
    for index, (eccentricity, curve) in enumerate(zip(ECCENTRICITIES, errors, strict=True)):
        look = style.series(index) | {"marker": style.MARKERS[index], "markersize": 4}
        ax.plot(SLENDERNESS, curve, label=f"e/h = {eccentricity}", **look)
    style.dress(ax, "Effective length over radius of gyration (-)", "Sine over general method (%)")
    ax.label_outer()
    ax.set_title(title, loc="left", fontsize=10)
    print(f"{title}: up to {np.max(errors):.1f} %")
figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
figure.savefig(sys.argv[1] if sys.argv[1:] else "sine-error.png", dpi=110)
