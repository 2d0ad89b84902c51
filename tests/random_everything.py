"""One stream of seeded random members from all the generators, for the survey in benchmarks/."""

import numpy as np

import cases
from fem import end_sections
from tests import random_cases
from tests.random_entries import entry
from tests.random_marine import marine


def mixed_keys(seed):
    """With any mixture of the keys of a case. ACI's tension is a formula, which FE does not check."""
    data = entry(seed)
    while not end_sections.covers(cases.load(data)):
        data = entry(seed := seed + 1)
    return data | {"name": f"mixed-keys-{seed}"}


KINDS = [random_cases.anything] * 11 + [random_cases.pile, marine, mixed_keys] * 3


def everything(seed):
    """Of 20 in a row, three are piles, three have strands or damage, and three mix every key."""
    own_seed = int(np.random.default_rng([seed, 29]).integers(10**6, 10**9))  # some kinds go by its remainders
    data = KINDS[seed % len(KINDS)](own_seed)
    return data | {"name": f"{data['name'].rpartition('-')[0]}-{seed}"}
