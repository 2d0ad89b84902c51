"""The import paths of earlier versions. They keep working, with a warning that names the new one."""

import importlib
import importlib.abc
import importlib.machinery
import importlib.util
import sys
import types
import warnings
from collections.abc import Callable
from typing import Any

# Each old module, and where its objects are now, within the same package.
MOVED = {
    "cases.bars": "sections.bars",
    "cases.concrete": "materials.concrete",
    "cases.describe": "schema.writer",
    "cases.files": "files.sources",
    "cases.keys": "fields",
    "cases.kinematics": "loads.wave_theory",
    "cases.lateral": "loads.lateral",
    "cases.library": "catalogue.entries",
    "cases.member": "case",
    "cases.pattern": "loads.distribution",
    "cases.realistic": "materials.overrides",
    "cases.responses": "results.elastic results.section",
    "cases.results": "results.capacity",
    "cases.section": "sections.section",
    "cases.shapes": "sections.shapes",
    "cases.steel": "materials.steel",
    "cases.tables": "files.rows",
    "cases.waves": "loads.morison case",
    "analytic.beam_column": "elastic_member",
    "analytic.cracked": "section.cracked",
    "analytic.general": "general.solver",
    "analytic.interaction": "section.curves sine.section_curve",
    "analytic.sine": "sine.solver",
    "fem.beam_column": "elastic_member",
    "fem.fibre": "fibre.solver",
    "fem.script": "standalone",
    "fem.sections": "section_analysis",
    "fem.solid": "solid.solver solid.results",
    "compare.batch": "execution.tables execution.batch",
    "compare.checks": "studies.cross_check studies.elastic_check studies.stress_check",
    "compare.comparison": "core.comparison checks.outcomes core.solving",
    "compare.core.judging": "checks.outcomes checks.words",
    "compare.diagrams": "studies.interaction_diagram",
    "compare.execution.batch": "execution.tables",
    "compare.explanation": "studies.causes",
    "compare.laboratory": "verification.laboratory",
    "compare.plots.many": "plots.overview",
    "compare.plots.paths": "plots.load_path",
    "compare.plots.piers": "plots.members",
    "compare.plots.studies": "plots.sweeps plots.interaction_diagrams plots.causes",
    "compare.report": "reporting.html",
    "compare.sea": "studies.wave_report",
    "compare.sizing": "studies.sizing",
    "compare.sweeps": "sweeps.runner",
    "compare.testing": "reporting.junit",
    "compare.validation": "verification.published",
}


def _homes(old: str) -> list[types.ModuleType]:
    return [importlib.import_module(f"{old.partition('.')[0]}.{new}") for new in MOVED.get(old, "").split()]


def forward(old: str) -> Callable[[str], Any]:
    """The `__getattr__` of an old module, or of a package that was one or held some."""

    def look_up(name: str) -> Any:
        if f"{old}.{name}" in MOVED:
            return importlib.import_module(f"{old}.{name}")
        if name == "__all__":
            return sorted({found for home in _homes(old) for found in vars(home) if not found.startswith("_")})
        # Python asks a package for a submodule before it imports that.
        is_submodule = "__path__" in vars(sys.modules[old]) and name.isidentifier() and _exists(f"{old}.{name}")
        for home in [] if name.startswith("__") or is_submodule else _homes(old):
            if name in vars(home):
                warnings.warn(f"{old}.{name} has moved to {home.__name__}", DeprecationWarning, stacklevel=2)
                return vars(home)[name]
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return look_up


def _exists(module: str) -> bool:
    return importlib.util.find_spec(module) is not None


class _OldModules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Asked last, so only for modules that have no file."""

    def find_spec(self, fullname: str, *_: Any, **__: Any) -> importlib.machinery.ModuleSpec | None:
        return importlib.machinery.ModuleSpec(fullname, self) if fullname in MOVED else None

    def exec_module(self, module: types.ModuleType) -> None:
        homes = " and ".join(home.__name__ for home in _homes(module.__name__))
        warnings.warn(f"{module.__name__} has moved to {homes}", DeprecationWarning, stacklevel=2)
        vars(module)["__getattr__"] = forward(module.__name__)


sys.meta_path.append(_OldModules())
