"""The codes' limits for bars."""

import pytest
from pytest import approx

import cases
from analytic.codes.bar_limits import broken_limits, usual_diameters


def column(code, count, diameter, length=3000, shape="rectangle", **design):
    size = {"width": 400, "depth": 400} if shape == "rectangle" else {"diameter": 500}
    bars = [{"around": "outer", "cover": 40, "count": count, "diameter": diameter}]
    data = {"section": {"shape": shape, **size, "bars": bars}, "column": {"length": length, "support": "pinned"}}
    data |= {"concrete": {"strength": 25} | ({} if code else {"law": "bilinear"}), "steel": {"strength": 460}}
    return cases.load(data | {"design": code and {"code": code, **design}})


@pytest.mark.parametrize(("case", "axial", "expected"), [
    (column("ec2", 4, 12), 1.8e6, []),
    (column("ec2", 4, 12), 2.0e6, ["0.28 % of the section, and EN 1992-1-1:2004 asks for at least 0.31 %"]),
    (column("ec2", 8, 32), 0, ["allows at most 4 %"]),
    (column("ec2", 16, 6), 0, ["a bar is 6 mm thick"]),
    (column("ec2", 3, 20, shape="circle"), 0, ["the count of bars is 3"]),
    (column("aci318", 4, 22), 0, ["at least 1.00 %"]),
    (column("aci318-25", 4, 28, shape="circle"), 0, []),
    (column("aci318-25", 4, 28, shape="circle", spiral=True), 0, ["asks for at least 6"]),
    (column("aci318", 16, 30), 0, ["the clear gap between two bars is 42.5 mm, and ACI 318-19 asks for 45 mm"]),
    (column("sp63", 4, 12, 3000), 0, []),
    (column("sp63", 4, 12, 6004), 0, ["at least 0.35 %"]),
    (column("sp63", 20, 16), 0, ["asks for 50 mm"]),
    (column(None, 8, 32), 0, []),
    (column(None, 12, 40), 0, ["common practice allows at most 8 %"]),
])  # fmt: skip
def test_each_limit_is_named_where_it_is_broken(case, axial, expected):
    found = broken_limits(case, axial)
    assert len(found) == len(expected), found
    assert all(part in text for part, text in zip(expected, found, strict=True))


def test_the_usual_diameters_are_those_of_the_code_s_country():
    designs = [column(code, 4, 20).design for code in (None, "aci318-25", "sp63")]
    assert [usual_diameters(design)[1] for design in designs] == approx([16, 19.05, 14])
