"""A probing plan may replace an older plan, but no other table: that may be the only copy of a measurement."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from hbgear_cad.model.errors import FileError

_LARGEST = 50_000_000
"""In bytes. No plan is as large."""


def spare_other_tables(path: Path) -> None:
    if path.exists() and path.stat().st_size and not _is_plan(path):
        raise FileError(str(path), "already exists, and is not a probing plan. Choose another name, or delete it.")


def _is_plan(path: Path) -> bool:
    """Readings may keep a plan's headings and names, but not its exact mirror image of radii and heights."""
    if path.stat().st_size > _LARGEST:
        return False
    try:
        heading, *lines = path.read_text(encoding="utf-8").splitlines()
        named = heading.replace(" [in]", "") == "Name,X,Y,Z,I,J,K"
        table = np.array([line.split(",")[1 if named else 0 :] for line in lines], dtype=float)
    except (OSError, ValueError):
        return False
    if not (named or heading.startswith("XYZIJK")) or table.shape[1:] != (6,) or not np.isfinite(table).all():
        return False
    x, y, z = table[:, :3].T
    places = np.column_stack([np.hypot(x, y), np.abs(z)])
    upper, lower = places[z > 0], places[z <= 0]
    return upper.shape == lower.shape and bool(np.allclose(upper, lower, rtol=0, atol=3e-7))
