"""Both curves of the main paper's pier in one figure. Usage: python comparison_figure.py [FILE.png]"""

import sys

import compare
from compare import plots

comparison = compare.run("pier-3m")
ax = plots.load_deflection(comparison)
ax.figure.savefig(sys.argv[1] if sys.argv[1:] else "pier-3m.png", dpi=120)
print(f"deviation {comparison.deviation_percent:+.2f} %")
