"""A number in a remark, taken as the reading that it could be."""

from __future__ import annotations

import re

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, Stray, StrayKind
from hbgear_cad.formats.measurements.harmless import STATEMENT, Number, holds_a_point, understand
from hbgear_cad.formats.measurements.setup import (
    adds_to_the_readings,
)
from hbgear_cad.formats.tables.cells import (
    DEGREES_IN,
    MM_IN,
)

FARTHEST = 2.0
"""In degrees or mm. A number beyond this is no reading."""
_SYMMETRY = re.compile(r"(?i)symmetr")
_OFFSET = re.compile(r"(?i)apex|offset|versatz|spitze")
_SUMMARY = re.compile(r"(?i)^\W*(mean|average|mittelwert|range|spannweite|std|standard ?(dev|abw))")
_RANGE = re.compile(r"(?i)range|spannweite")


def as_reading(number: Number, text: str, measured: Measurements, advice: str) -> Stray | None:
    """None if it cannot be one of these, or has no unit that can be told."""
    units = measured.source.units if measured.source else {}
    is_of_angles = measured.points is None
    is_offset, is_symmetry = _OFFSET.search(text) is not None, _SYMMETRY.search(text) is not None
    wants_length = not is_of_angles or is_offset or is_symmetry
    unit = number.unit or next((unit for unit in units.values() if (unit in MM_IN) == wants_length), None)
    value = number.value / (2 if _RANGE.search(text) or (is_symmetry and not is_offset and unit in MM_IN) else 1)
    adds = adds_to_the_readings(text)
    if unit in MM_IN:
        kind = StrayKind.OFFSET if is_of_angles or is_offset or is_symmetry else StrayKind.DEVIATION
        return Stray(np.array([value * MM_IN[unit]]), kind, advice, adds)
    if unit in DEGREES_IN and is_of_angles:
        if _SUMMARY.search(text) and not _summarises(number.value * DEGREES_IN[unit], measured):
            return None
        return Stray(np.array([value * DEGREES_IN[unit]]), StrayKind.ANGLE, advice, adds)
    return None


def as_bare_length(number: Number, text: str, measured: Measurements, advice: str) -> list[Stray]:
    """Beside angles, an error of the set-up that has no unit may as well be a length, in the file's or the design's."""
    if measured.points is not None or number.unit or not adds_to_the_readings(text):
        return []
    units = measured.source.units.values() if measured.source else ()
    size, value = max((MM_IN[unit] for unit in units if unit in MM_IN), default=1.0), np.array([number.value])
    return [
        Stray(value * size, StrayKind.LENGTH, advice, adds=True),
        Stray(value, StrayKind.BARE_LENGTH, advice, adds=True),
    ]


def may_hold_a_reading(text: str, measured: Measurements) -> bool:
    """Whether a remark that is not understood has a point, or a number that could be a worse reading than any."""
    if holds_a_point(text):
        return True
    if measured.points is None and re.search(r"(?<![\d:.])0:\d\d:\d\d", text):
        return True
    if STATEMENT.match(text):
        return False
    largest = max((abs(row.angle_difference) for row in measured.angle_differences), default=0.0)
    for number in understand(text).numbers:
        if stray := as_reading(number, "", measured, ""):
            size, is_angle = abs(stray.values[0]), stray.kind == StrayKind.ANGLE
            is_count = number.unit is None and number.value % 1 == 0 and size >= 1
            if not is_count and (largest if is_angle else 0) < size < FARTHEST:
                return True
    return False


def _summarises(figure: float, measured: Measurements) -> bool:
    """A mean or a spread beyond both the largest angle and their range shows that readings are not in the file."""
    angles = np.array([row.angle_difference for row in measured.angle_differences])
    return bool(abs(figure) <= 1.1 * max(np.abs(angles).max(), np.ptp(angles)))
