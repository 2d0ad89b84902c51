"""Each code's methods over the rigorous capacity, for a range of pinned columns. Give a file name for the figure."""

import sys
from itertools import product

from matplotlib.figure import Figure

import analytic
import cases
from compare.plots import style

SLENDERNESS = [20, 35, 50, 70, 95, 120]
ECCENTRICITIES = [0.05, 0.2, 0.6]  # of the depth
BARS = {"light": 16, "heavy": 32}  # eight bars in 400 x 400 mm: 1 and 4 % of steel
CODES = {
    "ec2-curvature": ({"strength": 30, "creep": 1.5}, 500, {"code": "ec2"}),
    "ec2-stiffness": ({"strength": 30, "creep": 1.5}, 500, {"code": "ec2"}),
    "aci-magnifier": ({"strength": 30}, 420, {"code": "aci318"}),
    "sp63-eta": ({"class": "B30"}, 435, {"code": "sp63"}),
}


def ratio(method: str, bar: float, eccentricity: float, slenderness: float) -> float:
    concrete, steel, design = CODES[method]
    layers = [{"count": 4, "diameter": bar, "y": y} for y in (150, -150)]
    case = cases.load(
        {
            "section": {"shape": "rectangle", "width": 400, "depth": 400, "bars": layers},
            "concrete": concrete,
            "steel": {"strength": steel},
            "column": {"length": slenderness * 400 / 12**0.5, "support": "pinned"},
            "load": {"eccentricity": 400 * eccentricity},
            "design": design,
        }
    )
    return analytic.solve(case, method).capacity / analytic.solve(case, "general").capacity


figure = Figure(figsize=(7.5, 6), layout="constrained")
for method, ax in zip(CODES, figure.subplots(2, 2, sharex=True, sharey=True).ravel(), strict=True):
    found = []
    for (index, eccentricity), (steel, bar) in product(enumerate(ECCENTRICITIES), BARS.items()):
        found += (ratios := [ratio(method, bar, eccentricity, slenderness) for slenderness in SLENDERNESS])
        look = {"color": style.COLOURS[index], "marker": style.MARKERS[index], "markersize": 4}
        look |= {"linestyle": "--", "markerfacecolor": "white"} if steel == "heavy" else {}
        ax.plot(SLENDERNESS, ratios, label=f"e/h = {eccentricity}, {steel} steel", **look)
    ax.axhline(1, color=style.INK, linewidth=0.8)
    ax.set_title(method, loc="left", fontsize=10)
    style.dress(ax, "Slenderness (-)", "Over the rigorous capacity (-)")
    ax.label_outer()
    print(f"{method}: {min(found):.2f} to {max(found):.2f}")
figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False, fontsize=8.5)
figure.savefig(sys.argv[1] if sys.argv[1:] else "code-study.png", dpi=130)
