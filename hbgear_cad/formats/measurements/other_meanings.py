"""What else a column of angles could hold, where its own heading does not say what it is, or in which unit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Stray, StrayKind
from hbgear_cad.formats.measurements.angle_columns import (
    HALF,
    POLAR_ANGLES,
    READINGS,
    has_own_unit,
    names_a_length,
    quantity_of,
    states_angle_unit,
)
from hbgear_cad.formats.measurements.beside_angles import column_values
from hbgear_cad.formats.tables.cells import DEGREES_IN, MM_IN
from hbgear_cad.formats.tables.choices import Pick
from hbgear_cad.formats.tables.headings import Heading, joined
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Row, Sheet
from hbgear_cad.geometry.numerics import Floats, Ints

LARGEST = 0.5
"""In degrees. Larger numbers are not likely to be differences in that unit."""


def other_readings(
    sheet: Sheet,
    heading: Heading,
    columns: dict[str, int],
    units: dict[str, str],
    picks: Sequence[Pick],
    angles: Floats,
    length: str,
) -> Iterator[Stray]:
    """The `angles` that were read, in degrees, as what else they could be. `length` is the file's unit."""
    for pick in (each for each in picks if each.name in READINGS):
        index = columns[pick.name]
        name = heading.name(index)
        if HALF.search(name):
            text = f"If {quoted(name)} holds half angles, the gear would not pass. Export the whole differences."
            yield Stray(2 * angles, StrayKind.ANGLE, text)
        if names_a_length(name):
            way_out = 'correct their heading, as in "xi [deg]"'
        elif quantity_of(name) in READINGS or pick.unit or states_angle_unit(sheet, heading, index):
            continue
        else:
            way_out = f"state their unit, as in {pick.name}={index + 1}:deg"
        text = (
            f"{quoted(name)} in {sheet.name} was read as angles, but may hold lengths, and the gear would then not "
            f"pass. Export the points or the angle differences. Only if these are angles, {way_out}."
        )
        numbers = angles / DEGREES_IN[units[pick.name]]
        yield Stray(numbers * MM_IN[length], StrayKind.LENGTH, text)
        yield Stray(numbers, StrayKind.BARE_LENGTH, text)


def packed_angles(sheet: Sheet, heading: Heading, table: list[Row], columns: dict[str, int]) -> Iterator[Stray]:
    """Polar angles with no unit, none of whose pairs of decimals reaches 60, may be written as DD.MMSS."""
    indices = [columns[name] for name in POLAR_ANGLES if name in columns]
    if not indices or any(states_angle_unit(sheet, heading, index) for index in indices):
        return
    values = np.array([column_values(table, index) for index in indices])
    degrees, rest = np.divmod(np.round(1e4 * np.abs(values), 4), 1e4)
    minutes, seconds = np.divmod(rest, 100)
    if (minutes < 60).all() and (seconds < 60).all():
        upper, lower = np.sign(values) * (degrees + minutes / 60 + seconds / 3600)
        text = (
            f"The polar angles in {sheet.name} may be written as DD.MMSS, and the gear would then not pass. Convert "
            "them to decimal degrees, and put [deg] in their headings."
        )
        yield Stray(upper - lower, StrayKind.ANGLE, text)


def untitled_blocks(
    sheet: Sheet, heading: Heading, columns: dict[str, int], units: dict[str, str], lines: Ints, angles: Floats
) -> Iterator[Stray]:
    """If only a title gives the unit, a later block with headings of its own may be in degrees."""
    titled = {
        units[name] for name, index in columns.items() if name in READINGS and not has_own_unit(sheet, heading, index)
    }
    for unit in titled - {"deg"}:
        starts = [line for line, cells in sheet.rows() if joined(sheet, cells) in heading.rows]
        block = np.searchsorted(starts, lines)
        for first in np.flatnonzero(np.diff(block)) + 1:
            numbers = angles[block == block[first]] / DEGREES_IN[unit]
            if np.abs(numbers).max() < LARGEST:
                text = (
                    f"The block from line {lines[first]} of {sheet.name} was read in {unit}, as an earlier title says. "
                    f"In degrees it would not pass. Put the unit in every heading, as in xi [{unit}]."
                )
                yield Stray(numbers, StrayKind.ANGLE, text)
