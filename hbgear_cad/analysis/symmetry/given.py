"""Checks the measurements that a caller passes."""

from __future__ import annotations

from typing import Any

import numpy as np

from hbgear_cad.analysis.symmetry.readings import MAX_ANGLE_ROWS, MAX_POINTS, Measurements, context_of
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.inspection import AngleDifference

FARTHEST = 1e6
"""In mm."""


def as_measurements(given: Any) -> Measurements:
    """A file's rows as they are, or a list of angle differences or an array of points with its rows numbered."""
    if isinstance(given, Measurements):
        measured = given
    elif isinstance(given, list | tuple) and given and all(isinstance(row, AngleDifference) for row in given):
        measured = Measurements(np.arange(1, len(given) + 1), angle_differences=tuple(given))
    else:
        try:
            points = np.asarray(given, dtype=float)
        except (TypeError, ValueError):
            points = np.empty(0)
        if points.ndim != 2 or points.shape[1] != 3:
            raise InputError(
                "measurements",
                "is of the wrong kind. Pass load_measurements(path), an (n, 3) array or a list of AngleDifference.",
            )
        measured = Measurements(np.arange(1, len(points) + 1), points)

    scans = context_of(measured).scans
    count = len(measured.lines) + (len(scans.lines) if scans else 0)
    limit = MAX_ANGLE_ROWS if measured.points is None else MAX_POINTS
    if not 0 < count <= limit:
        raise measured.error(f"has {count:,} rows. Give 1 to {limit:,}.")
    if measured.points is not None and not (sound := (np.abs(measured.points) < FARTHEST).all(axis=1)).all():
        line = measured.lines[np.argmin(sound)]
        raise measured.error(
            f"line {line}: a coordinate is not a number within ±{FARTHEST / 1000:g} m. Remove the point."
        )
    return measured
