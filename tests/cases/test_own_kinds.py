"""A user's own laws and shapes, and sweeps of cases that are loaded already."""

import dataclasses
from types import SimpleNamespace
from typing import Annotated

import numpy as np
import pytest
from pytest import approx

import analytic
import cases
import compare
from analytic.methods import REGISTRY, Method
from cases import units
from cases.declaration import Key, Use
from cases.design import CODES, Eurocode2
from cases.fields import ListOf, Quantity
from cases.materials.concrete import LAWS, Bilinear
from cases.sections.shapes import SHAPES
from compare.core import unused_keys
from compare.reporting.inputs import assumptions, in_words
from tests.helpers import pier, solve


@pytest.fixture(autouse=True)
def _forget_new_kinds():
    before = dict(LAWS), dict(SHAPES), dict(CODES)
    yield
    for registry, old in zip((LAWS, SHAPES, CODES), before, strict=True):
        registry.clear()
        registry.update(old)


def test_a_new_law_is_one_class_for_files_sweeps_batches_and_both_sides():
    @dataclasses.dataclass(frozen=True)
    class Saturating(cases.ConcreteLaw):
        scales: tuple[float, ...]
        name = "saturating"

        @classmethod
        def build(cls, scales: Annotated[tuple[float, ...], ListOf(Quantity(units.RATIO, 0, 1))]):
            return cls(20.0, 0.0035, None, scales)

        def respond(self, strain):
            x = strain / self.scales[0]
            return self.strength * np.tanh(x), self.strength / self.scales[0] / np.cosh(x) ** 2

        def knots(self):
            return [0.0, 0.0015]

    stiff, soft = (pier(length=9000, concrete={"law": "saturating", "scales": [scale]}) for scale in (0.001, 0.003))
    alone = [solve(data, "sine").capacity_kN for data in (stiff, soft)]
    assert alone[0] > 1.5 * alone[1]
    assert analytic.capacities_kN(map(cases.load, (stiff, soft))) == approx(alone)
    assert list(compare.sweep(stiff, {"concrete.scales": [[0.001], [0.003]]})["analytic_kN"]) == approx(alone)
    assert abs(compare.run(stiff, analytic="general").deviation_percent) < 0.2


def test_a_subclass_without_a_name_leaves_its_parent_alone():
    class Weak(Bilinear):
        def respond(self, strain):
            return tuple(values / 2 for values in super().respond(strain))

    class Wide(cases.Circle):
        pass

    case = cases.load("pier-3m")
    assert (type(case.concrete), type(case.section.shape)) == (Bilinear, cases.Circle)
    with pytest.raises(cases.CaseError, match="a name of its own"):
        compare.sweep(dataclasses.replace(case, concrete=Weak.build(17.0)), {"fy": [350]})


def test_a_subclass_of_a_code_replaces_it_only_under_its_own_name():
    class Annex(Eurocode2):
        pass

    class Named(Eurocode2):
        name = "ec2-annex"

    assert (CODES["ec2"], CODES["ec2-annex"]) == (Eurocode2, Named)


def test_a_new_method_has_its_place_in_the_report(monkeypatch):
    def own(case):
        return dataclasses.replace(analytic.solve(case, "sine"), method="own")

    monkeypatch.setitem(REGISTRY, "own", Method("own", "Our method", own, caveat="It is only a trial."))
    case = cases.load("pier-3m")
    sheet = SimpleNamespace(case=case, notes=[], solutions=[analytic.solve(case, "own")])
    assert assumptions(sheet, [])[-1] == "Our method: It is only a trial."


def test_one_declaration_gives_a_key_its_header_its_label_and_its_uses():
    class Softened(Bilinear):
        name = "softened"

        @classmethod
        def build(
            cls, knee: Annotated[float, Quantity(units.RATIO, 0, 1), Key("the knee", Use.LAW_SHAPE, headers=["eps_k"])]
        ):
            return super().build(17.0, knee)

    case = cases.load(pier(concrete={"law": "softened"}, eps_k=0.002))
    assert case.concrete.elastic_strain == 0.002
    assert in_words("concrete.knee") == "Concrete: the knee"
    takes = [unused_keys.of_capacity(case, "fem", kind).takes("concrete.knee") for kind in ("matched", "realistic")]
    assert takes == [True, False]


def test_a_new_shape_has_its_own_area_in_a_wave():
    @dataclasses.dataclass(frozen=True)
    class Slab(cases.Shape):
        width: float
        depth: float
        name = "slab"
        build, quadrature, outlines = (vars(cases.Rectangle)[name] for name in ("build", "quadrature", "outlines"))

    wave = {"shape": "wave", "height": "3 m", "period": 8, "depth": "10 m", "drag": 0, "inertia": 2}
    sections = [{"shape": shape, "width": 1000, "depth": 3000} for shape in ("slab", "rectangle")]
    slab, rectangle, circle = (
        compare.wave(pier(section=section, length=15_000, load__lateral=wave)).load.base_shear
        for section in (*sections, {"shape": "circle", "diameter": 1000})
    )
    assert (slab, rectangle) == approx((circle * 3 / (np.pi / 4),) * 2)


@pytest.mark.parametrize(
    ("changes", "vary"),
    [
        ({"concrete": {"law": "popovics-collins", "strength": 30}}, {"concrete.strength": [60]}),
        ({"concrete": {"law": "trilinear", "strength": 15, "modulus": 30_000}}, {"concrete.strength": [30]}),
        ({"concrete": {"class": "C30/37"}}, {"concrete.class": ["C90/105"]}),
        ({"steel": {"grade": "B500B"}}, {"steel.grade": ["A240"]}),
        ({"load": {"axial": 1000, "moment": 100}}, {"axial": [2000]}),
        ({"column": {"length": 7000, "effective_length_factor": 2}}, {"length": [5000]}),
    ],
    ids=lambda value: next(iter(value)),
)
def test_sweeping_a_loaded_case_derives_its_defaults_anew(changes, vary):
    data = pier(length=7000) | changes
    ((key, (value,)),) = vary.items()
    right = solve(pier(**data, **{key: value}), "sine").capacity_kN
    for source in (data, cases.load(data), dataclasses.replace(cases.load(data), name="other")):
        assert compare.sweep(source, vary, only="analytic")["analytic_kN"][0] == approx(right)


def test_a_sweep_keeps_what_was_replaced_in_a_case_and_not_what_changed_in_its_dict():
    data = pier()
    case = dataclasses.replace(cases.load(data), eccentricity=200.0)
    data["concrete"]["strength"] = 50
    found = compare.sweep(case, {"fy": [400]}, only="analytic")["analytic_kN"][0]
    assert found == approx(solve(pier(eccentricity=200, fy=400), "sine").capacity_kN)
