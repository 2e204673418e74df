"""Stands for the package in clients/python, without installing it. docs/r-and-python.md is the manual."""

import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

_THIS = sys.modules.get(__name__)


def _source() -> Path:
    home = os.environ.get("BINDEX_HOME") or Path(__file__).resolve().parent.parent.parent
    return Path(home, "clients", "python", "bindex", "__init__.py")


def _load() -> Any:
    """The package, which takes this file's place as `bindex`."""
    loaded = sys.modules.get("bindex")
    if hasattr(loaded, "__path__") and loaded is not _THIS:
        return loaded
    spec = importlib.util.spec_from_file_location("bindex", _source())
    if spec is None or spec.loader is None or not _source().exists():
        raise FileNotFoundError(f"There is no {_source()}. Set BINDEX_HOME to the unpacked archive or the checkout.")
    package = sys.modules["bindex"] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(package)
    except ImportError:
        del sys.modules["bindex"]
        raise
    package._java.as_released = True
    return package


def __getattr__(name: str) -> Any:
    """A copy of this file may be imported before BINDEX_HOME is set."""
    if name.startswith("__") and name != "__all__":
        raise AttributeError(name)
    return getattr(_load(), name)


if _source().exists():
    globals().update({name: getattr(_load(), name) for name in _load().__all__})
