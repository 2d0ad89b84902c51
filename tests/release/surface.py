"""What a release offers and writes, read off the installed version.

`python -m tests.release.surface FOLDER` stores it beside the case files and tables in FOLDER/files. Run that once,
at the release, and never again: the tests hold every later version to what it stored.
"""

import contextlib
import importlib
import inspect
import io
import json
import sys
from pathlib import Path
from typing import NamedTuple

import typer

import cases
from compare.cli import app, main

MODULES = [
    *("cases", "cases.materials.concrete", "cases.sections.shapes", "analytic", "fem"),
    *("compare", "compare.testing", "compare.plots", "compare.plots.style"),
]


class Release(NamedTuple):
    """What is recorded of a release, besides its exported names, its flags and its files."""

    results: dict[str, list[str]]  # classes by module: not exported, but public functions return them
    json_commands: list[str]
    sweeps: dict[str, list[str]]


RELEASES = {
    "v0_1_0": Release(
        {
            "cases.bars": ["Bars"],
            "cases.kinematics": ["Kinematics"],
            "cases.lateral": ["LateralLoad", "Points", "Tip", "Trapezoid", "Triangular", "Uniform"],
            "cases.library": ["Entry"],
            "cases.pattern": ["LoadPattern"],
            "cases.realistic": ["Overrides"],
            "cases.responses": ["Bending", "CrackedSection", "Diagrams", "ElasticResponse", "MomentCurvature"],
            "compare.diagrams": ["Interaction"],
            "compare.explanation": ["Explanation", "Step"],
            "compare.laboratory": ["LabStudy", "Prediction"],
            "compare.sea": ["WaveReport"],
            "compare.sizing": ["Pier", "Sizing"],
            "compare.validation": ["Finding"],
            "fem.solid": ["SolidFields"],
        },
        [
            "compare pier-3m",
            "compare files/plain.csv",
            "compare files/template.toml --materials realistic",
            "run pier-3m --method sine",
            "run pier-3m --method general",
            "run pier-3m --method solid --mesh coarse",
            "explain pier-3m",
            "interaction files/pushed.toml",
            "wave files/storm.toml",
            "elastic stepped-wind",
            "stresses files/pushed.toml --mx 200 --my 50",
            "size stepped-wind --allowable 5",
            "baseline pier-3m --check baseline.json",
            "lab lab.csv --materials matched",
            "cases",
        ],
        {
            "sweep-of-a-case.csv": ["pier-3m", "--vary", "column.length=2 m:5 m:3", "--vary", "law=bilinear,hognestad"],
            "sweep-of-a-table.csv": ["files/plain.csv", "--vary", "fy=350,435", "--only", "analytic"],
        },
    ),
    "v0_2_0": Release(
        {
            "cases.case": ["Plane", "Project"],
            "cases.catalogue.entries": ["Entry"],
            "cases.design": ["Aci318", "Design", "Eurocode2", "Sp63"],
            "cases.files.rows": ["Origin"],
            "cases.loads.distribution": ["LoadPattern"],
            "cases.loads.lateral": ["LateralLoad", "Points", "Tip", "Trapezoid", "Triangular", "Uniform"],
            "cases.materials.creep": ["Crept"],
            "cases.materials.overrides": ["Overrides"],
            "cases.notes": ["Note"],
            "cases.results.code": ["CodeSolution", "Step"],
            "cases.results.elastic": ["Bending", "Diagrams", "ElasticResponse"],
            "cases.results.section": ["CrackedSection", "MomentCurvature"],
            "cases.sections.bars": ["Bars"],
            "cases.supports": ["Restraint", "Restraints"],
            "compare.core.comparison": ["Outcome", "Run"],
            "compare.studies.causes": ["Explanation", "Step"],
            "compare.studies.code_check": ["CodeCheck"],
            "compare.studies.interaction_diagram": ["Interaction"],
            "compare.studies.sizing": ["Pier", "Sizing"],
            "compare.studies.wave_report": ["WaveReport"],
            "compare.verification.laboratory": ["LabStudy", "Prediction"],
            "compare.verification.published": ["Finding"],
            "fem.solid.results": ["SolidFields"],
        },
        [
            "compare files/ell.toml",
            "compare files/symbols.csv",
            "run files/storey.toml --loads loads.csv --method general",
            "run files/storey.toml --method ec2-stiffness",
            "codes files/storey.toml",
            "codes files/us-column.toml",
            "codes files/symbols.csv",
            "elastic files/guided.toml",
            "sweep files/guided.toml --vary length=9000,10000 --only analytic --out keys.csv --overwrite",
        ],
        {
            "sweep-of-a-case.csv": ["files/guided.toml", "--vary", "tilt=1/200,1/300,1/400", "--vary", "creep=0,1"],
            "sweep-of-a-table.csv": [
                *("files/symbols.csv", "--vary", "length=3000:5000:3", "--only", "analytic", "--analytic", "general")
            ],
        },
    ),
}


def arguments_of(function):
    """Name, kind and default of each argument. A default that is no plain value is only marked."""
    return [
        [one.name, one.kind.name]
        + ([] if one.default is one.empty else [repr(one.default) if _plain(one.default) else "an object"])
        for one in inspect.signature(function).parameters.values()
    ]


def _plain(value):
    return value is None or isinstance(value, str | int | float | tuple)


def members_of(kind):
    ours = [base for base in kind.__mro__ if base.__module__.split(".")[0] in MODULES]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    members = {name: getattr(kind, name, None) for name in sorted(names) if not name.startswith("_")}
    return {
        name: arguments_of(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
        for name, member in members.items()
    }


def describe(thing):
    if inspect.isclass(thing):
        return {"arguments": arguments_of(thing), "members": members_of(thing)}
    return {"arguments": arguments_of(thing)} if inspect.isfunction(thing) else {}


def public_names(release):
    """Each under the module that exports it, and under the one that defines it."""
    found = {}
    for path, names in (dict.fromkeys(MODULES) | release.results).items():
        module = importlib.import_module(path)
        own = [
            name
            for name, thing in vars(module).items()
            if not name.startswith("_") and (name.isupper() or getattr(thing, "__module__", "") == path)
        ]
        for name in names or getattr(module, "__all__", own):
            thing = getattr(module, name)
            found[f"{path}:{name}"] = describe(thing)
            if inspect.isclass(thing) or inspect.isfunction(thing):
                found.setdefault(f"{thing.__module__}:{name}", {})
    return dict(sorted(found.items()))


def flags():
    """Of each command: every spelling of a flag, whether it takes a value, whether it is needed, and its default."""
    return {
        name: {
            spelling if spelling.startswith("-") else "ARGUMENT": [
                not getattr(one, "is_flag", False),
                one.required,
                None if one.required else str(one.default),
            ]
            for one in command.params
            for spelling in one.opts
        }
        for name, command in typer.main.get_command(app).commands.items()
    }


def key_paths(value, path=""):
    """Every key of a JSON document, with the type of its value."""
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in key_paths(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}[]"} | {found for item in value for found in key_paths(item, f"{path}[]")}
    kind = "number" if type(value) in (int, float) else type(value).__name__
    return {path} if value is None else {path, f"{path}: {kind}"}


def flattened(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {key: leaf for step, item in items for key, leaf in flattened(item, f"{path}/{step}").items()}


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()


def readings(file):
    """What each case of a file is taken to be, and what it carries."""
    results = json.loads(printed("compare", file, "--json"))["results"]
    return [
        {key: one.get(key) for key in ("name", "status", "extra")}
        | {"inputs": flattened(one["inputs"]), "kN": [one[side]["capacity_kN"] for side in ("analytic", "fem")]}
        for one in results
    ]


def _store(name, data):
    lines = (f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in data.items())
    Path(name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(release):
    files = sorted(path.as_posix() for path in Path("files").iterdir())
    printed("baseline", "pier-3m", "--write", "baseline.json")
    printed("baseline", *files, *cases.names()[::12], "--write", "baseline-of-files.json")
    _store("names.json", public_names(release))
    _store("flags.json", flags())
    documents = {one: json.loads(printed(*one.split(), "--json")) for one in release.json_commands}
    _store("keys.json", {one: sorted(key_paths(document)) for one, document in documents.items()})
    _store("readings.json", {file: readings(file) for file in files})
    for name, arguments in release.sweeps.items():
        printed("sweep", *arguments, "--out", name, "--overwrite")
        whole = Path(name).read_bytes()
        Path(f"whole-{name}").write_bytes(whole)
        Path(name).write_bytes(whole[: 2 * len(whole) // 3])


if __name__ == "__main__":
    with contextlib.chdir(sys.argv[1]):
        record(RELEASES[Path.cwd().name])
