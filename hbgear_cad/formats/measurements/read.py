"""Reads measurements of either kind, and a budget."""

from __future__ import annotations

import itertools
import os

from hbgear_cad.analysis.symmetry.results import MAX_POINTS, Measurements
from hbgear_cad.formats.measurements.angles import angle_heading, read_angles
from hbgear_cad.formats.measurements.columns import numbers_in
from hbgear_cad.formats.measurements.headings import LENGTH_UNITS, point_heading
from hbgear_cad.formats.measurements.points import read_points
from hbgear_cad.formats.sheet import read_sheet
from hbgear_cad.formats.table_file import read_table
from hbgear_cad.model.errors import FileError, InputError, shown
from hbgear_cad.model.inspection import UncertaintyBudget

MAX_MEGABYTES = 200
HEAD = 300
"""The rows that are searched for headings, and that settle the columns."""


def load_measurements(path: str | os.PathLike[str], *, units: str | None = None) -> Measurements:
    """Reads X Y Z points, or a table of differences in polar angle, and converts them to mm and degrees.

    `units`, "mm" or "inch", overrides what the file says. A file that says nothing is in mm.
    """
    unit = None if units is None else LENGTH_UNITS.get(str(units).lower())
    if units is not None and unit is None:
        raise InputError("units", f"is {shown(units)}. Use mm or inch.")
    sheet = read_sheet(path, max_megabytes=MAX_MEGABYTES, max_lines=MAX_POINTS + HEAD)
    head = list(itertools.islice(sheet.rows(), HEAD))
    heading = None
    for line, cells in head:  # A title may read like a heading, so the last one before the numbers counts.
        if heading and numbers_in(cells):
            break
        heading = point_heading(sheet, line, cells) or angle_heading(sheet, line, cells) or heading
    if heading and "angle_difference" in heading.columns:
        return read_angles(sheet, head, heading, unit)
    return read_points(sheet, head, heading, unit)


def load_uncertainty_budget(path: str | os.PathLike[str]) -> UncertaintyBudget:
    """Reads an uncertainty budget, in TOML or JSON."""
    try:
        return read_table(path, UncertaintyBudget)
    except FileError:
        raise
    except InputError as error:  # It is read beside a design, so the message must say which file is meant.
        raise FileError(f"{os.fspath(path)}:", str(error)) from None
