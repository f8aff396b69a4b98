"""A table of differences in polar angle between corresponding points."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, with_context
from hbgear_cad.analysis.symmetry.rounding import ANGLE_UNITS, step_of
from hbgear_cad.formats.measurements.angle_columns import (
    POLAR_ANGLES,
    READINGS,
    angle_columns,
    chose_reading,
    offer_angles,
    states_angle_unit,
    units_of,
)
from hbgear_cad.formats.measurements.angle_rows import cell_value, last_place, reading_rows
from hbgear_cad.formats.measurements.beside_angles import (
    LIKE_A_READING,
    column_strays,
    column_values,
    is_lower_less_upper,
    may_be_readings,
    names_a_shift,
    polar_strays,
    reads_as_measurement,
    sort_columns,
)
from hbgear_cad.formats.measurements.forms import LOWER_LESS_UPPER
from hbgear_cad.formats.measurements.gear_sizes import gear_names_in_columns, sizes_in_columns
from hbgear_cad.formats.measurements.misnamed import misnamed_angles, overruled_angle_units
from hbgear_cad.formats.measurements.one_helix import hand_strays, one_helix_doubts
from hbgear_cad.formats.measurements.other_meanings import other_readings, packed_angles, untitled_blocks
from hbgear_cad.formats.measurements.signs import with_angle_marks_spelled
from hbgear_cad.formats.measurements.unequal_places import unequal_places
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import (
    says_nominal,
)
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE, way_out_for_column
from hbgear_cad.formats.tables.cells import (
    ANGLE_WORDS,
    LENGTH_WORDS,
    MM_IN,
    cell_at,
    words,
)
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.decimals import check_decimal_mark
from hbgear_cad.formats.tables.headings import Heading, unit_of_titles
from hbgear_cad.formats.tables.read import listed, source_findings
from hbgear_cad.formats.tables.sheet import Row, Sheet
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import warning
from hbgear_cad.model.inspection import AngleDifference
from hbgear_cad.model.table_source import TableSource, line_list

_READING = re.compile(rf"['+\-−–]{{0,2}}[.,]?\d[\d.,eE+\-°'\"′″ ]{{0,40}}({'|'.join([*ANGLE_WORDS, *LENGTH_WORDS])})?")


def read_angles(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    columns = angle_columns(sheet, heading, choices, picks)
    heading = with_angle_marks_spelled(sheet, heading, [index for name, index in columns.items() if name in READINGS])
    units, stated = units_of(sheet, heading, columns, choices, picks)
    unread = Unread(sheet, choices, heading)
    table, skipped, missing = reading_rows(sheet, heading, columns, units, unread)
    places = [columns.get("radius"), columns.get("height")]  # The design tells whether they lie on the teeth.
    check_decimal_mark(sheet, heading.line, lambda index: index not in places)
    rows, lines = _differences(sheet, table, columns, units, choices)

    unused = _unused(table, columns)
    open_columns = [index for index in unused if index not in choices.vouched.columns]
    source = TableSource(
        sheet=sheet.title,
        columns={name: heading.name(index) for name, index in columns.items()},
        units=units,
        units_stated=stated,
        unused_columns=tuple(map(heading.name, unused)),
    )
    findings = list(source_findings(sheet, source))
    if skipped:
        text = f"No angle difference was read from {line_list(skipped)} of {sheet.name}."
        findings.append(warning("lines_unused", None, text))
    readings = {name: index for name, index in columns.items() if name in READINGS}
    first, own = next(iter(readings)), choices.offer(readings)
    _check_sign(unread, table, readings, units, open_columns)
    rows_of = np.searchsorted([line for line, _ in table], lines)
    values = {index: column_values(table, index)[rows_of] for index in (*open_columns, *places) if index is not None}
    titled = unit_of_titles(row for row in sheet.head if row[0] < heading.line)
    length = units.get("height") or units.get("radius") or titled or "mm"
    if chosen_unit := choices.unit():
        length = max(chosen_unit, titled or chosen_unit, key=MM_IN.__getitem__)
    unequal = list(unequal_places(heading, values, columns, length, choices))
    weighed = [index for index in unused if not any(index in each for each, _ in unequal)]
    unknown, others, polar = sort_columns(heading, table, readings[first], units[first], weighed)
    angles = np.array([row.angle_difference for row in rows])
    pairs = [*polar_strays(heading, table, weighed, units[first])]
    strays = [stray for _, stray in pairs]
    strays += other_readings(sheet, heading, columns, units, picks, angles, length)
    if not any(pick.unit for pick in picks if pick.name in READINGS):
        strays += packed_angles(sheet, heading, table, columns)
        strays += untitled_blocks(sheet, heading, columns, units, np.array(lines), angles)
    strays += hand_strays(heading, table, columns, units)
    alike = [
        index for index in (*others, *unknown) if reads_as_measurement(heading, table, index, units[first], angles)
    ]
    shifts = [index for index in weighed if index not in open_columns and names_a_shift(heading.name(index))]
    for index in dict.fromkeys((*alike, *shifts, *(index for index in others if index in open_columns))):
        strays.append(column_strays(heading, table, index, units[first], EVALUATE_OR_DELETE))
    unknown = [index for index in unknown if index in open_columns]
    if "lower" in readings:
        polar = column_values(table, readings["lower"])
    if unknown:
        text = f"These columns of {sheet.name} hold numbers that are not used: {listed([*map(heading.name, unknown)])}."
        findings.append(warning("columns_unused", None, text))
    alike += [index for pair, _ in pairs for index in pair]
    rivals = [index for index in unknown if index in alike or LIKE_A_READING & set(words(heading.name(index)))]
    doubts = _about_rivals(sheet, heading, columns, rivals, choices) if rivals and not chose_reading(picks) else ()
    for index in (each for each in unknown if each not in alike):
        are_readings = may_be_readings(values[index], units[first])
        way_out = EVALUATE_OR_DELETE if are_readings else way_out_for_column(choices, index)
        doubts += (f"The unused numbers under {listed([heading.name(index)])} are not understood. {way_out}",)
    doubts += one_helix_doubts(sheet, heading, table, columns, unread.rows)
    doubts += overruled_angle_units(sheet, heading, columns, units, choices, picks)
    doubts += misnamed_angles(sheet, heading, {pick.name: columns[pick.name] for pick in picks}, choices)
    titles = [sheet.title or "", *(" ".join(cells) for line, cells in sheet.head if line < heading.line)]
    if any(map(says_nominal, titles)) and not chose_reading(picks):
        doubts += (f"A title or the sheet's name says that the angles are nominal. If not, say so with {own}.",)
    measured = Measurements(
        np.array(lines),
        angle_differences=tuple(rows),
        path=sheet.name,
        source=source,
        missing=missing,
        doubts=doubts,
        strays=tuple(strays),
        findings=tuple(findings),
    )
    steps = [_step(table, name, index, units, choices) for name, index in readings.items()]
    measured = with_context(
        measured,
        angle_step=sum(steps) if "upper" in readings else max(steps),
        gear_names=tuple(gear_names_in_columns(heading, table, choices)),
        sizes=tuple(sizes_in_columns(heading, table, columns.values(), choices)),
        unequal_places=tuple(each for _, each in unequal),
    )
    if polar is not None and units[first] == "deg":
        is_stated = any(pick.unit for pick in picks if pick.name in READINGS)
        is_stated |= all(states_angle_unit(sheet, heading, index) for index in readings.values())
        measured = with_context(measured, polar_angles=polar[rows_of], angle_unit_stated=is_stated)
    return unread.settle(measured, columns.values())


def _differences(
    sheet: Sheet, table: list[Row], columns: dict[str, int], units: dict[str, str], choices: Choices
) -> tuple[list[AngleDifference], list[int]]:
    """Each with its line. A row with a column for either flank gives two."""
    rows: list[AngleDifference] = []
    lines = []
    for line, cells in table:
        given = {name: cell for name, index in columns.items() if (cell := cell_at(cells, index))}
        values = {name: cell_value(name, cell, units, choices) for name, cell in given.items()}
        angles = {name: values.pop(name) for name in READINGS if name in values}
        for name in angles:
            if re.search(r"±|\+/?-|/|\d[.,]\d+[^\deE]+\d", given[name]):
                raise sheet.error(line, f"has the angle {shown(given[name])}. Give one number, with its own sign.")
        if "upper" in columns:
            upper, lower = (angles.get(name) for name in POLAR_ANGLES)
            if not (isinstance(upper, float) and isinstance(lower, float)):
                raise sheet.error(line, "lacks a number for a polar angle. Give both, or delete the row.")
            angles = {"angle_difference": round((upper - lower + 180) % 360 - 180, 12)}
        for name, angle in angles.items():
            side: dict[str, Any] = {} if name == "angle_difference" else {"flank": name}
            try:
                rows.append(AngleDifference(angle_difference=angle, **values | side))
            except InputError as error:
                raise sheet.error(line, str(error)) from None
            lines.append(line)
    return rows, lines


def _check_sign(
    unread: Unread, table: list[Row], readings: dict[str, int], units: dict[str, str], open_columns: list[int]
) -> None:
    sheet, heading, choices = unread.sheet, unread.heading, unread.choices
    reversed_at = [line for line, cells in unread.rows if LOWER_LESS_UPPER.search(" ".join(cells))]
    reversed_at = [line for line in reversed_at if line not in choices.vouched]
    for name, index in readings.items():
        is_stated = index not in choices.vouched.columns and LOWER_LESS_UPPER.search(heading.name(index))
        if is_stated or is_lower_less_upper(heading, table, index, units[name], open_columns):
            reversed_at.append(heading.line)
    if reversed_at:
        raise sheet.error(
            reversed_at[0],
            "shows that the differences are the lower helix's angle less the upper one's. Give the upper less the "
            "lower: change their signs, and any text that says so.",
        )


def _step(table: list[Row], name: str, index: int, units: dict[str, str], choices: Choices) -> float:
    """The step, in degrees, to which a column of readings is rounded. A cell may have lost its last zeros."""
    cells = [cell for _, row in table if (cell := cell_at(row, index))]
    angles = [cell_value(name, cell, units, choices) for cell in cells]
    if name not in POLAR_ANGLES:
        angles = [AngleDifference(angle_difference=each).angle_difference for each in angles]
    finest = min((last_place(cell, units[name]) for cell in cells), default=0.0)
    return step_of(np.array(angles), ANGLE_UNITS, finest)


def _unused(table: list[Row], columns: dict[str, int]) -> list[int]:
    """The columns that hold a number, perhaps with its unit, and are not read."""
    numeric = {index for _, cells in table for index, cell in enumerate(cells) if _READING.fullmatch(cell)}
    return sorted(numeric - set(columns.values()))


def _about_rivals(
    sheet: Sheet, heading: Heading, columns: dict[str, int], unknown: list[int], choices: Choices
) -> tuple[str, ...]:
    """These `unknown` columns may hold the angles, until one is chosen. One whose heading suggests so is refused."""
    readings = {name: index for name, index in columns.items() if name in READINGS}
    own = f"{choices.offer(readings)} ({listed([*map(heading.name, readings.values())])})"
    if alike := [index for index in unknown if LIKE_A_READING & set(words(heading.name(index)))]:
        way_out = offer_angles(sheet, heading, choices, sorted([*readings.values(), *alike]))
        if len(readings) > 1:
            way_out = f"Choose with {own}, or delete the columns that do not count."
        raise sheet.error(heading.line, f"has two columns that could hold the angles. {way_out}")
    names = listed([*map(heading.name, unknown)])
    return (f"The unused numbers under {names} may be angles too. If they are not, say so with {own}.",)
