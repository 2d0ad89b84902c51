"""Importing OpenSeesPy."""

import ctypes
import importlib
import importlib.util
import os
import sys
from typing import Any


def import_opensees() -> Any:
    """OpenSeesPy, also where its Linux wheel cannot find the BLAS library that it ships."""
    wheel = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
    if wheel and wheel.origin:
        blas = os.path.join(os.path.dirname(wheel.origin), "lib", "libblas.so.3")
        if os.path.exists(blas):
            ctypes.CDLL(blas)
    return importlib.import_module("openseespy.opensees")
