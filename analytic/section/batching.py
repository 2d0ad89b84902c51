"""Sorting sections into lots that are alike enough to be integrated side by side."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from analytic.section.response import Materials, Sections, distinct_objects
from cases.arrays import Indices, likeness

_CACHE_POINTS = 48_000  # integration points in one batch: its arrays then stay in the processor's cache


def _likenesses(items: Sequence[object]) -> list[int]:
    """A number for each item, the same for those that may be stacked."""
    distinct, which = distinct_objects(items)
    numbers: dict[Hashable, int] = {}
    found: list[int] = np.array([numbers.setdefault(likeness(item), len(numbers)) for item in distinct])[which].tolist()
    return found


def batches(items: Sequence[Materials]) -> Iterator[tuple[Indices, Sections]]:
    """The items sorted into like sections, each lot with its places among the items."""
    kinds: defaultdict[object, list[int]] = defaultdict(list)
    shapes, laws = _likenesses([item[0].shape for item in items]), _likenesses([item[1] for item in items])
    for index, (section, _, _) in enumerate(items):
        kinds[shapes[index], laws[index], section.net_area, len(section.levels[0]) // 32].append(index)
    for indices in kinds.values():
        section, concrete, _ = items[indices[0]]
        size = max(_CACHE_POINTS // (10 * len(concrete.knots()) + len(section.levels[0])), 256)
        for start in range(0, len(indices), size):
            lot = indices[start : start + size]
            yield np.array(lot), Sections.of([items[index] for index in lot])
