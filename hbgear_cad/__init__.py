"""Herringbone gears from drawing numbers. The names exported here are the whole public API.

Each is imported on first use, so that planning a groove never loads the CAD kernel.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from hbgear_cad.version import __version__ as __version__

if TYPE_CHECKING:
    from hbgear_cad.api import *  # noqa: F403


def _homes() -> dict[str, str]:
    """Each public name with its module, read from the import lines of api.pyi."""
    import ast
    from pathlib import Path

    stub = ast.parse(Path(__file__).with_name("api.pyi").read_text(encoding="utf-8"))
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    return {alias.name: node.module or "" for node in imports for alias in node.names}


_HOMES = _homes()
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hbgear_cad' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
