"""The general method's test of stability, whose determinant comes from the matrix of Newton's last step."""

import pytest

import cases
from analytic.general.continuation import follow
from analytic.general.equilibrium import Member
from analytic.general.stations import lay_out
from tests.helpers import pier


@pytest.mark.parametrize("changes", [{}, {"eccentricity_x": 40}])
def test_a_slender_pier_is_stable_just_as_far_as_its_load_rises(changes):
    (problem,) = cases.load(pier(length=9000, eccentricity=100, **changes)).problems()
    member = Member(problem, lay_out(problem, 8))
    points = follow(member, member.add_load(member.statics.action(problem.stages[-1]), member.unloaded())).points[1:]
    top = max(points, key=lambda point: point.load).load
    assert [point.stable for point in points] == [point.tangent[-1] > 0 for point in points]
    assert any(not point.stable and point.load > 0.9999 * top for point in points)
