"""The versions that a result may depend on."""

import platform
from importlib import metadata

_LIBRARIES = ("piercheck", "openseespy", "numpy", "scipy", "raschii")


def version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {library: version_of(library) for library in _LIBRARIES}
