"""The main paper's study of concrete class and height, as a DataFrame."""

import compare

study = compare.sweep("pier-3m", {"concrete.class": ["B20", "B30", "B40"], "column.length": ["2 m", "3 m", "5 m"]})
print(study.pivot(index="column.length", columns="concrete.class", values="analytic_kN").round(1))
print(f"largest deviation {study['deviation_percent'].abs().max():.2f} %")
