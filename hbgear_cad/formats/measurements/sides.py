"""Which side of its tooth each point is on, by the normal or the name in its row."""

from __future__ import annotations

import re

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, StatedSides
from hbgear_cad.formats.measurements.angle_columns import SIDES
from hbgear_cad.formats.measurements.spare import normal_columns
from hbgear_cad.formats.tables.cells import cell_at, coordinate
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.geometry.numerics import Floats

MOST_POINTS = 50_000
SAMPLE = 200
WIDEST = 40
"""In cells."""
SIDEWAYS = 0.3
"""The least part of a flank's normal that points around the axis."""


def stated_sides(sheet: Sheet, measured: Measurements) -> StatedSides | None:
    """For a sample of the points."""
    if measured.points is None or not 0 < len(measured.lines) <= MOST_POINTS:
        return None
    sample = np.random.default_rng(0).permutation(len(measured.lines))[:SAMPLE]
    lines = measured.lines[sample]
    wanted = set(lines.tolist())
    found = {line: cells[:WIDEST] for line, cells in sheet.rows() if line in wanted}
    rows = [found.get(line, []) for line in lines.tolist()]
    sides, slopes = _by_normal(rows, measured.points[sample])
    return StatedSides(lines, sides, np.array([*map(_by_name, rows)]), slopes)


def _by_normal(rows: list[list[str]], points: Floats) -> tuple[Floats, Floats]:
    """The sides, and the slopes."""
    width = max(map(len, rows))
    numbers = [[coordinate(cell_at(cells, index).strip("<>")) for cells in rows] for index in range(width)]
    table = np.clip(np.array(numbers, dtype=float), -1e9, 1e9)
    free = [index for index in range(width) if np.isfinite(table[index]).any()]
    heading = np.arctan2(points[:, 1], points[:, 0])
    for i, j, k in normal_columns(table, [""] * width, free):
        with np.errstate(invalid="ignore"):
            sideways = np.nan_to_num(table[j] * np.cos(heading) - table[i] * np.sin(heading))
        if (sides := np.sign(sideways) * (np.abs(sideways) > SIDEWAYS)).any():
            return np.asarray(sides), np.where(sides, np.arctan2(sides * table[k], np.abs(sideways)), np.nan)
    return np.zeros(len(rows)), np.full(len(rows), np.nan)


def _by_name(cells: list[str]) -> float:
    """The first word for a side counts, since the second L of T9-L-L-2 is the lower helix."""
    named = (SIDES[word] for word in re.findall(r"[^\W\d_]+", " ".join(cells).lower()) if word in SIDES)
    return {"left": 1.0, "right": -1.0}.get(next(named, ""), 0.0)
