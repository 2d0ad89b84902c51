"""Cases with a few keys changed, and processes."""

import json
import sys
import time
from pathlib import Path

import analytic
import cases
import fem
from cases.schema import dotted_keys

ROOT = Path(__file__).parent.parent
INPUTS = ROOT / "tests" / "inputs"
PIERCHECK = [sys.executable, "-m", "compare"]
RECTANGLE = {
    "shape": "rectangle",
    "width": 400,
    "depth": 600,
    "bars": [{"count": 4, "diameter": 25, "y": 245}, {"count": 4, "diameter": 25, "y": -245}],
}
RING = {"shape": "ring", "diameter": 800, "inner_diameter": 500, "bars": [{"count": 16, "diameter": 20, "cover": 60}]}
CIRCLE = cases.entry("pier-3m").data["section"]
SECTIONS = {"circle": CIRCLE, "ring": RING, "rectangle": RECTANGLE}
HOOPS = {"diameter": 10, "spacing": 75, "strength": 400, "cover": 10}


def changed(data, changes):
    """The case with dotted keys set. None removes one."""
    for key, value in changes.items():
        data = data | {key: value} if key == "segments" else dotted_keys.with_value(data, dotted_keys.steps(key), value)
    return data


def pier(**changes):
    """pier-3m as a dict. Two underscores stand for the dot of a key."""
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    return changed(cases.entry("pier-3m").data | {"name": "pier"}, dotted)


def solve(data, method, **options):
    case = cases.load(data)
    return fem.solve(case, **options) if method == "fem" else analytic.solve(case, method, **options)


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items() if item is not None) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return str(value) if isinstance(value, float) else json.dumps(value)


def toml_file(data, path="case.toml"):
    """Writes any dict, valid or not."""
    lines = (f"{key} = {_inline(value)}\n" for key, value in data.items() if value is not None)
    Path(path).write_text("".join(lines), encoding="utf-8")
    return str(path)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return found
