"""A column given as a dict, solved by all three beam methods."""

import analytic
import cases
import fem

bars = [{"count": 4, "diameter": 25, "y": y} for y in (245, -245)]
case = cases.load(
    {
        "section": {"shape": "rectangle", "width": 400, "depth": 600, "bars": bars},
        "concrete": {"class": "C30/37"},
        "steel": {"strength": 435},
        "column": {"length": "12 m", "support": "pinned"},
        "load": {"eccentricity": 150},
    }
)
for solution in (analytic.solve(case, "sine"), analytic.solve(case, "general"), fem.solve(case)):
    print(f"{solution.method:8}{solution.capacity_kN:7.0f} kN, {solution.limit}, at {solution.peak.deflection:.0f} mm")
