"""Arguments of functions and flags that are quantities."""

from cases import CaseError, units


def percentage(value: object, key: str) -> float:
    """A tolerance or a drift, in percent."""
    try:
        number = units.convert(value.strip().removesuffix("%") if isinstance(value, str) else value, units.RATIO)
    except CaseError as error:
        raise error.under(key) from None
    if number < 0:
        raise CaseError(f"{number:g} is negative; give it in percent, like 10", key)
    return number


def quantity(value: object, dimension: units.Dimension, key: str) -> float:
    """An argument that is a bare number or carries its unit, in the units of the case file."""
    try:
        number = units.convert(value, dimension)
    except CaseError as error:
        raise error.under(key) from None
    if abs(number) > 1e12:
        raise CaseError(f"{number:g} is beyond any structure; check its unit", key)
    return number
