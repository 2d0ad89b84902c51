"""The sine method's own parts."""

import cases
from analytic.sine import solver
from tests import random_cases


def test_the_short_way_to_a_plain_column_s_check_gives_what_its_problems_give():
    drawn = [cases.load(random_cases.column(seed)) for seed in range(150)]
    plain = [case for case in drawn if case.unlike_a_plain_column() is None]
    plain += [cases.change(case, eccentricity=None) for case in plain[:30]]
    assert len(plain) == 180
    for case in plain:
        assert solver._checks(case) == [check for one in case.problems() for check in solver._checks_of(one)]
