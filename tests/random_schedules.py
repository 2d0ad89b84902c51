"""A seeded schedule of a building's columns with its table of forces, for tests and for the benchmark."""

import csv
from pathlib import Path

import numpy as np

CODES = {
    "": {"class": "C30/37", "steel_grade": "B500B"},
    "ec2": {"class": "C30/37", "steel_grade": "B500B", "design.code": "ec2", "creep": 1.2},
    "aci318": {"fc": 30, "fy": 420, "design.code": "aci318", "design.sustained": 0.6},
}


def building(columns, combinations, code="ec2", seed=0):
    """The rows of both tables. Nearly every combination bends two planes, and one in twenty is uplift."""
    rng, schedule, forces = np.random.default_rng([seed, 24]), [], []
    for number in range(1, columns + 1):
        width, depth = (50 * int(size) for size in rng.integers(6, 13, 2))
        section = {"shape": "rectangle", "width": width, "depth": depth, "around": "outer", "cover": 40}
        bars = {"bar_count": 8, "bar_diameter": int(rng.choice([20, 25]))}
        member = {"length": 100 * int(rng.integers(30, 65)), "support": "pinned"}
        schedule.append({"member": f"C{number}"} | section | bars | member | CODES[code])
        axial, moment = width * depth * 0.012, width * depth * 1.6e-6
        for name in range(1, combinations + 1):
            pull = rng.random() < 0.05
            tops = moment * np.array([depth, width]) * rng.uniform(-1, 1, 2) * (0.3 if pull else 1)
            moments = np.round([*tops, *(tops * rng.uniform(-1, 0.6, 2))], 1).tolist()
            load = {"axial": round(axial * (-0.1 if pull else rng.uniform(0.3, 1)))}
            load |= dict(zip(("moment", "moment_y", "base_moment", "base_moment_y"), moments, strict=True))
            forces.append({"member": f"C{number}", "Combination": f"ULS{name}"} | load)
    return schedule, forces


def write_table(path, rows):
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def write_building(folder, *arguments):
    """The paths of the schedule and of the forces."""
    Path(folder).mkdir(exist_ok=True)
    schedule, forces = building(*arguments)
    return write_table(Path(folder) / "schedule.csv", schedule), write_table(Path(folder) / "forces.csv", forces)
