"""Columns that were chosen as angles, and whose headings do not say that they are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hbgear_cad.analysis.symmetry.results import Stray, StrayKind
from hbgear_cad.formats.measurements.angle_columns import HALF, READINGS, quantity_of, states_angle_unit
from hbgear_cad.formats.tables.cells import MM_IN
from hbgear_cad.formats.tables.choices import Pick
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.geometry.numerics import Floats


def other_readings(
    sheet: Sheet, heading: Heading, columns: dict[str, int], picks: Sequence[Pick], angles: Floats, length: str
) -> Iterator[Stray]:
    """The `angles` that were read, in degrees, as what else they could be. `length` is the file's unit."""
    for pick in (each for each in picks if each.name in READINGS):
        index = columns[pick.name]
        name = heading.name(index)
        if HALF.search(name):
            text = f"If {quoted(name)} holds half angles, the gear would not pass. Export the whole differences."
            yield Stray(2 * angles, StrayKind.ANGLE, text)
        if quantity_of(name) in READINGS or pick.unit or states_angle_unit(sheet, heading, index):
            continue
        text = (
            f"{quoted(name)} in {sheet.name} was read in degrees, but may hold lengths, and the gear would then not "
            "pass. Export the points or the angle differences. Only if these are angles, state their unit, as in "
            f"{pick.name}={index + 1}:deg."
        )
        yield Stray(angles * MM_IN[length], StrayKind.LENGTH, text)
        yield Stray(angles, StrayKind.BARE_LENGTH, text)
