"""The facets of a round face that has spalled are integrated by a short rule."""

import numpy as np
import pytest
from pytest import approx

import cases
from analytic.section import skew_concrete
from cases.sections.damage import Loss


@pytest.mark.parametrize("concrete", [{"class": "B30"}, {"class": "C30/37"}])
def test_they_give_what_the_whole_rule_gives(concrete, monkeypatch):
    law = cases.load(cases.entry("pier-3m").data | {"concrete": concrete}).concrete
    shape = Loss(concrete_loss=40, face="+y").left_of(cases.Ring(800, 400))
    rng = np.random.default_rng(29)
    curvature = rng.normal(0, 3e-6, (2, 40)) * (np.arange(40) > 0)
    centre = rng.uniform(0.001, 0.0035, 40) - 400 * np.hypot(*curvature)

    def integrated():
        sections = skew_concrete.SkewConcrete([shape], np.zeros(40, np.intp), law)
        return sections._facets.shape[1], sections.gross_concrete(centre, curvature)[0]

    facets, quick = integrated()
    monkeypatch.setattr(skew_concrete, "_MANY_FACETS", np.inf)
    none, whole = integrated()
    assert (facets > 300, none) == (True, 0)
    levers = np.array([[1], [400], [400]])
    assert quick / levers / whole[0] == approx(
        whole / levers / whole[0], abs=1e-4
    )  # twice what the facets lose of the area
