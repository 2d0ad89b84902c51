"""How high a wave the bundled jetty pier can take, with its deck load held."""

import cases
import compare

data = cases.entry("jetty-storm").data
for height in (6, 8.5, 10):
    data["load"]["lateral"]["height"] = f"{height} m"
    comparison = compare.run(data, tolerance=1)
    print(f"{height:4} m: utilisation {comparison.utilisation:.2f}, {comparison.status}")
