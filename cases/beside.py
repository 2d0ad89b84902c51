"""What a case may state beside the member and its loads. No solver reads it."""

from typing import NamedTuple

MODEL_ERROR = "model_error"  # the key of the random factor on the capacity


class Reference(NamedTuple):
    """A result from elsewhere, such as another program or a test."""

    capacity: float | None = None  # N; under a lateral load it is H
    curve: str | None = None  # the full path of a CSV file, which `cases.files.curve.read_curve` reads
    name: str = ""


class RandomInput(NamedTuple):
    """An input that scatters. The mean and the deviation are its own, not its logarithm's, in the file's units."""

    key: str  # dotted, or `MODEL_ERROR`
    distribution: str  # normal, lognormal or gumbel
    mean: float
    deviation: float
