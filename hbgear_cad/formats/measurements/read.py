"""Reads measurements of any kind, and a budget."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from hbgear_cad.analysis.symmetry.readings import MAX_POINTS, Measurements, with_context
from hbgear_cad.formats.measurements.angle_columns import (
    ANGLE_COLUMNS,
    angle_score,
    check_is_no_angle_table,
    check_teeth_are_in_rows,
    is_angle_table,
    likely_angles,
)
from hbgear_cad.formats.measurements.angles import read_angles
from hbgear_cad.formats.measurements.characteristics import (
    BARE_VALUES,
    CHARACTERISTIC_COLUMNS,
    axis_column,
    characteristic_score,
    read_characteristics,
)
from hbgear_cad.formats.measurements.columns import POINT_COLUMNS, check_polar_points_are_stacked, point_score
from hbgear_cad.formats.measurements.dmis import is_dmis, read_dmis
from hbgear_cad.formats.measurements.feature_names import MIDDLE_STEMS, WALL_STEMS, names_a_wall, names_the_middle
from hbgear_cad.formats.measurements.other_sheets import is_plan, with_further_run, with_name, with_plan, with_remarks
from hbgear_cad.formats.measurements.pcdmis import is_pcdmis, read_pcdmis
from hbgear_cad.formats.measurements.points import read_points
from hbgear_cad.formats.measurements.sides import stated_sides
from hbgear_cad.formats.measurements.signs import check_angles_are_whole, check_brackets
from hbgear_cad.formats.measurements.vocabulary import ROLE_WORDS
from hbgear_cad.formats.table_file import read_table
from hbgear_cad.formats.tables.cells import numbers_in, words
from hbgear_cad.formats.tables.choices import Choices, Columns, Pick
from hbgear_cad.formats.tables.decimals import check_decimal_mark
from hbgear_cad.formats.tables.headings import Heading, any_heading, find_heading
from hbgear_cad.formats.tables.read import open_table
from hbgear_cad.formats.tables.sheet import HEAD, Sheet
from hbgear_cad.model.errors import FileError, InputError
from hbgear_cad.model.inspection import UncertaintyBudget

MAX_MEGABYTES = 200


def load_measurements(
    path: str | os.PathLike[str],
    *,
    units: str | None = None,
    sheet: str | int | None = None,
    columns: Columns = None,
    harmless: str | None = None,
) -> Measurements:
    """Reads points, or a table of differences in polar angle, from text, .xlsx, DMIS or PC-DMIS, in mm and degrees.

    `units`, "mm" or "inch", is that of the lengths. A file that says nothing is in mm. `sheet` and
    `columns`, such as "x=Xm,y=Ym,z=Zm" or {"x": 5, "y": 6, "z": 7}, choose where the file leaves that open.
    `harmless`, such as "1,52-54,column7,sheet2", vouches for lines, columns and sheets that are not understood.
    """
    choices = Choices(sheet, columns, units, harmless=harmless)
    choices.unit()
    vouched = choices.vouched
    picks = choices.picks((*POINT_COLUMNS, *ANGLE_COLUMNS, *CHARACTERISTIC_COLUMNS))
    table = open_table(
        path, choices, lambda each: _holds_table(each, picks), max_megabytes=MAX_MEGABYTES, max_lines=MAX_POINTS + HEAD
    )
    measured = _read(table, choices, picks)
    measured = _in_each_reading(measured, with_name, table, choices, is_reported=True)
    for other in table.others:
        rest = tuple(each for each in (table, *table.others) if each is not other)  # They may state its units.
        own_picks = picks if _outline(other) == _outline(table) else None
        measured = _with_other_sheet(measured, replace(other, others=rest), choices, own_picks)
    return _in_each_reading(
        measured, with_context, vouched=vouched, harmless=harmless, sides=stated_sides(table, measured)
    )


def _outline(sheet: Sheet) -> list[bool]:
    """Which cells of its longest row of numbers hold one. Columns that were chosen apply to any sheet like that."""
    row = max((cells for _, cells in sheet.head), key=lambda cells: len(numbers_in(cells)), default=[])
    return [bool(numbers_in([cell])) for cell in row]


def _with_other_sheet(
    measured: Measurements, sheet: Sheet, choices: Choices, picks: Sequence[Pick] | None
) -> Measurements:
    """It holds the plan, a further run, or remarks. `picks` is None unless it is laid out as the reported one is."""
    measured = _in_each_reading(measured, with_name, sheet, choices)
    known = find_heading(sheet, _score) or find_heading(sheet, characteristic_score)
    heading = known or any_heading(sheet)
    if is_plan(sheet, heading):
        if run := next(_readings_of(sheet, choices, picks or ()), None):
            measured = _in_each_reading(measured, with_plan, sheet, run)
        return _in_each_reading(measured, with_remarks, sheet, choices, heading)
    has_angles = bool(likely_angles(heading))
    if picks is not None or has_angles or _holds_table(sheet, ()):
        run = next(_readings_of(sheet, choices, picks or ()), None)
        if run or known or has_angles:
            return _in_each_reading(measured, with_further_run, sheet, run, choices)
    return _in_each_reading(measured, with_remarks, sheet, choices, None)


def _readings_of(sheet: Sheet, choices: Choices, picks: Sequence[Pick]) -> Iterator[Measurements]:
    """By its own headings or, failing that, by the columns that were chosen."""
    for chosen in ((), picks) if picks else ((),):
        with suppress(InputError):
            run = _read(sheet, Choices(sheet.title, choices.columns if chosen else None, choices.units), chosen)
            yield _in_each_reading(run, with_context, sides=stated_sides(sheet, run))


def _in_each_reading(
    measured: Measurements, change: Callable[..., Measurements], *arguments: Any, **named: Any
) -> Measurements:
    """What holds for the points as they stand also holds for their sum with the deviations."""
    if isinstance(measured.if_nominal, Measurements):
        measured = replace(measured, if_nominal=change(measured.if_nominal, *arguments, **named))
    return change(measured, *arguments, **named)


def _read(table: Sheet, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    if is_dmis(table):
        return read_dmis(table, choices)
    if is_pcdmis(table):
        return read_pcdmis(table, choices)
    check_angles_are_whole(table)
    check_brackets(table)
    measured = _read_table(table, choices, picks)
    if measured.points is None:
        return measured
    check_decimal_mark(table, int(measured.lines.min(initial=table.head[-1][0])) - 1, are_points=True)
    return _in_each_reading(measured, with_context, middle_lines=_middle_lines(table), wall_lines=_wall_lines(table))


def _wall_lines(table: Sheet) -> tuple[int, ...]:
    if table.text and not any(word in table.text.lower() for word in WALL_STEMS):
        return ()
    return tuple(line for line, cells in table.rows() if names_a_wall(" ".join(cells)))


def _middle_lines(table: Sheet) -> tuple[int, ...]:
    """The rows that are named as the groove's middle. A name may be parted into cells, or end in its axis."""
    if table.text and not any(word in table.text.lower() for word in MIDDLE_STEMS):
        return ()
    texts = ((line, [cell for cell in cells if re.search(r"[^\W\d]{3}", cell)]) for line, cells in table.rows())
    return tuple(
        line
        for line, cells in texts
        if cells and any(names_the_middle(re.sub(r"[ ._-][XYZ]$", "", name)) for name in (*cells, " ".join(cells)))
    )


def _read_table(table: Sheet, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    heading = find_heading(table, _score, picks)
    if picks:
        heading = heading or find_heading(table, _score) or any_heading(table)
        if not heading.cells and picks[0].name in CHARACTERISTIC_COLUMNS:  # A sparse last column shortens the rows.
            heading = find_heading(table, characteristic_score) or heading
        for names, read in (
            (POINT_COLUMNS, read_points),
            (ANGLE_COLUMNS, read_angles),
            (CHARACTERISTIC_COLUMNS, read_characteristics),
        ):
            if all(pick.name in names for pick in picks):
                return read(table, heading, choices, picks)
        raise InputError("columns", "mixes the names of points and of angle tables. Give those of one kind.")
    if heading:
        read = read_angles if is_angle_table(table, heading, choices) else read_points
        return read(table, heading, choices, picks)
    if (heading := find_heading(table, characteristic_score)) and axis_column(table, heading) is not None:
        return read_characteristics(table, heading, choices, picks)
    heading = any_heading(table)
    has_roles = any(word in (*ROLE_WORDS, *BARE_VALUES) for word in words(" ".join(heading.cells)))
    if has_roles and axis_column(table, heading) is not None:
        return read_characteristics(table, heading, choices, picks)
    check_polar_points_are_stacked(table, heading)
    check_teeth_are_in_rows(table)
    check_is_no_angle_table(table, heading, choices)
    return read_points(table, Heading(), choices, picks)


def _score(cells: Sequence[str]) -> int:
    return point_score(cells) + angle_score(cells)


def _holds_table(sheet: Sheet, picks: Sequence[Pick]) -> bool:
    if find_heading(sheet, _score, picks) or sum(len(numbers_in(cells)) >= 3 for _, cells in sheet.head) >= 6:
        return True
    heading = find_heading(sheet, characteristic_score)
    return heading is not None and axis_column(sheet, heading) is not None


def load_uncertainty_budget(path: str | os.PathLike[str]) -> UncertaintyBudget:
    """Reads an uncertainty budget, in TOML or JSON."""
    try:
        return read_table(path, UncertaintyBudget)
    except FileError:
        raise
    except InputError as error:  # It is read beside a design, so the message must say which file is meant.
        raise FileError(f"{os.fspath(path)}:", str(error)) from None
