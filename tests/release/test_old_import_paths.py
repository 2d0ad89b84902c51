"""Modules that have moved say so, and give the very same objects."""

import importlib
import sys

import pytest

import cases
from cases import moved


@pytest.mark.parametrize("old", sorted(moved.MOVED.keys() - {"compare.testing"}))
def test_an_old_path_warns_and_gives_what_was_there(old):
    home = importlib.import_module(f"{old.partition('.')[0]}.{moved.MOVED[old].split()[0]}")
    name, thing = next(item for item in vars(home).items() if getattr(item[1], "__module__", "") == home.__name__)
    with pytest.warns(DeprecationWarning, match=home.__name__):
        assert getattr(importlib.import_module(old), name) is thing


def test_an_old_module_is_an_attribute_of_its_package_and_can_be_imported_whole(monkeypatch):
    monkeypatch.delitem(sys.modules, "cases.concrete", raising=False)
    monkeypatch.delitem(vars(cases), "concrete", raising=False)
    names = {}
    with pytest.warns(DeprecationWarning, match="has moved"):
        exec("import cases; law = cases.concrete.Bilinear\nfrom cases.concrete import *", names)
    assert names["law"] is names["LAWS"]["bilinear"]
    assert not hasattr(cases, "nothing")
