"""Array types, and many like objects turned into one that holds arrays."""

from collections.abc import Hashable, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

T = TypeVar("T")


def likeness(item: Any) -> Hashable:
    """Equal for dataclasses that differ in their numbers only, and so may be stacked."""
    values = (getattr(item, field.name) for field in fields(item))
    others = [None if isinstance(v, int | float) else likeness(v) if is_dataclass(v) else (v,) for v in values]
    try:
        hash(kind := (type(item), *others))
    except TypeError:  # it holds a list or an array
        return id(item)
    return kind


def _nested(item: Any) -> list[str]:
    return [field.name for field in fields(item) if hasattr(getattr(item, field.name), "__dataclass_fields__")]


def stack(items: Sequence[T]) -> T:
    """One dataclass like the `items`, in which each number is an array with an entry for each item.

    A law or a shape written with NumPy operations then serves thousands of columns at once.
    The items must have the same `likeness`, as fields that are not numbers are taken from the first.
    """
    first: Any = items[0]
    numbers = [f.name for f in fields(first) if isinstance(getattr(first, f.name), int | float)]
    parts = {name: stack([getattr(item, name) for item in items]) for name in _nested(first)}
    if not (numbers or parts):
        return items[0]  # with whatever it has cached
    stacked: T = replace(
        first, **parts, **{name: np.array([getattr(i, name) for i in items], float) for name in numbers}
    )
    return stacked


def take(stacked: T, index: Indices) -> T:
    """The entries `index` of a stacked dataclass."""
    source: Any = stacked
    arrays = {f.name: value for f in fields(source) if isinstance(value := getattr(source, f.name), np.ndarray)}
    parts = {name: take(getattr(source, name), index) for name in _nested(source)}
    if not (arrays or parts):
        return stacked
    taken: T = replace(source, **parts, **{name: value[..., index] for name, value in arrays.items()})
    return taken


def spread(count: int, most: int) -> Indices:
    """At most `most` of `count` places, evenly from the first to the last."""
    return np.unique(np.linspace(0, count - 1, most if count else 0).round().astype(np.intp))
