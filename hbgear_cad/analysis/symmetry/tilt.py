"""A tilt of the gear's axis against Z, as faces, lines or a bore show it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import ErrorSource, Rival
from hbgear_cad.analysis.symmetry.flanks import Probed
from hbgear_cad.analysis.symmetry.left_out import vouch
from hbgear_cad.analysis.symmetry.readings import Measurements, StrayPoints, context_of
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.table_source import line_list

ON_THE_AXIS = 0.5
"""Times the module: a circle whose centre is further from Z is a bolt hole, or in another frame."""
LEAST_APART = 0.2
"""Times the face width: circles that are nearer to each other show no direction."""
MOST_TILT = 0.1
"""In radians: a direction that is further from Z, and from the plane across it, is not meant to follow either."""


def tilt_rivals(probed: Probed, measured: Measurements, read: float) -> Iterator[Rival]:
    """A tilt lifts one side of the gear, and moves the helices sideways. `read` is the worst offset."""
    part, (x, y, z) = probed.nominal.part, probed.points.T
    lever = float(np.hypot(x, y).max() + np.abs(z).max() / abs(math.tan(part.teeth.beta_b)))
    for tilt, lines in _tilts(part, measured):
        text = (
            f"A face, a line or a bore shows a tilt of {1000 * tilt:.2g} mm in a metre, with which the gear may "
            f"not pass: {line_list(lines)}. Align Z with the gear's axis. If they are no datum, "
            f"{vouch(measured, lines)}"
        )
        yield Rival(read + tilt * lever, text, source=ErrorSource.TILT, error=tilt * lever)


def _tilts(part: Part, measured: Measurements) -> Iterator[tuple[float, Ints]]:
    context = context_of(measured)
    lines, planes = _counting(context.planes, measured)
    faces = np.abs(planes[:, 0]) >= part.face_width / 2 - part.teeth.module
    faces &= ~np.isin(lines, context.middle_lines) & (planes[:, 1] > 0)
    if faces.any():
        yield float(planes[faces, 1].max()), lines[faces]
    lines, directions = _counting(context.directions, measured)
    from_z = np.arctan2(np.hypot(directions[:, 0], directions[:, 1]), np.abs(directions[:, 2]))
    tilts = np.minimum(from_z, np.pi / 2 - from_z)
    if (tilted := (tilts > 0) & (tilts < MOST_TILT)).any():
        yield float(tilts[tilted].max()), lines[tilted]
    lines, centres = _counting(context.centres, measured)
    on_axis = np.hypot(centres[:, 0], centres[:, 1]) < ON_THE_AXIS * part.teeth.module
    lines, centres = lines[on_axis], centres[on_axis]
    if len(centres) and np.ptp(centres[:, 2]) > LEAST_APART * part.face_width:
        apart = centres[centres[:, 2].argmax()] - centres[centres[:, 2].argmin()]
        if tilt := math.hypot(*apart[:2]) / apart[2]:
            yield float(tilt), lines


def _counting(features: StrayPoints | None, measured: Measurements) -> tuple[Ints, Floats]:
    """The lines and values of those that are not vouched for."""
    if features is None:
        return np.empty(0, np.int64), np.empty((0, 3))
    counts = np.array([line not in context_of(measured).vouched for line in features.lines.tolist()])
    return features.lines[counts], features.points[counts]
