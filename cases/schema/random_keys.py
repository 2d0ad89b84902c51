"""Each `[[random]]` table, checked against the key that it names."""

from functools import lru_cache

from cases import units
from cases.beside import MODEL_ERROR, RandomInput
from cases.errors import CaseError, shown
from cases.fields import Quantity, normal_key
from cases.schema import dotted_keys
from cases.schema.random_inputs import Written
from cases.schema.site import OfLength

_MODEL_ERROR = Quantity(units.RATIO, 0.2, 5)  # the true capacity over the calculated one


@lru_cache(maxsize=64)  # a sweep asks at every point
def random_inputs(entries: tuple[Written, ...]) -> tuple[RandomInput, ...]:
    found: list[RandomInput] = []
    for index, entry in enumerate(entries):
        try:
            one = _checked(entry)
            if twin := next((other.key for other in found if _overlap(other.key, one.key)), None):
                raise CaseError(f"{twin} is random already; keep one of the two tables", "key")
        except CaseError as error:
            raise error.under(f"random[{index}]") from None
        found.append(one)
    return tuple(found)


def _overlap(one: str, other: str) -> bool:
    """A list without an index stands for all its entries."""
    ways = [dotted_keys.steps(key) for key in (one, other)]
    words = [[step for step in way if isinstance(step, str)] for way in ways]
    indices = [{way[at - 1]: step for at, step in enumerate(way) if isinstance(step, int)} for way in ways]
    return words[0] == words[1] and all(indices[1].get(name, index) == index for name, index in indices[0].items())


def _checked(entry: Written) -> RandomInput:
    part = "key"
    try:
        key, check = _key_and_check(entry.key)
        part = "mean"
        mean = _plain(check(entry.mean), entry.mean, check)
        if entry.distribution == "lognormal" and mean <= 0:
            raise CaseError(f"is {mean:g}, and a lognormal input is positive; use the normal distribution")
        part = "deviation"
        return RandomInput(key, entry.distribution, mean, _deviation(entry.deviation, mean, check))
    except CaseError as error:
        raise CaseError(error.problem, part) from None


def _key_and_check(text: str) -> tuple[str, Quantity]:
    if normal_key(text) == MODEL_ERROR:
        return MODEL_ERROR, _MODEL_ERROR
    if not dotted_keys.is_known(text):
        raise CaseError(f"{shown(text)}: {dotted_keys.unknown_key(text).problem}")
    way, check = dotted_keys.steps(text), dotted_keys.check_for(text)
    key = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in way).lstrip(".")
    if way[0] in ("reference", "random") or not isinstance(check, Quantity):
        raise CaseError(f"{key} cannot scatter; name a measure of the member or its load, or {MODEL_ERROR}")
    return key, check


def _plain(number: float, written: object, check: Quantity) -> float:
    if isinstance(number, OfLength) and check.dimension is units.LENGTH:
        raise CaseError(f"{shown(written)} is a share of the length; give it in mm")
    return float(number)


def _deviation(written: float | str, mean: float, check: Quantity) -> float:
    if isinstance(written, str) and written.endswith("%"):
        if "%" in check.dimension.factors and check is not _MODEL_ERROR:
            raise CaseError(f"{shown(written)} may be a value or a share of the mean; give it as a plain number")
        deviation = abs(mean) * units.convert(written, units.RATIO)
    else:
        deviation = _plain(check.number(written), written, check)
    if deviation <= 0:
        raise CaseError(f"is {deviation:g}; give a standard deviation above 0, or remove this table")
    if check.low > 0 and deviation > mean:
        raise CaseError(f'{deviation:g} is more than the mean; for a share of the mean, write it like "15 %"')
    return deviation
