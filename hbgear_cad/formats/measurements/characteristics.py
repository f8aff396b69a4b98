"""A report with a row for each coordinate: X, Y and Z of one point stand under each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.readings import FurtherRun, Measurements, OtherPlaces, with_context
from hbgear_cad.formats.measurements.beside_triples import could_be_readings, is_near, other_values, spare_deviations
from hbgear_cad.formats.measurements.columns import first_values
from hbgear_cad.formats.measurements.deviations import steps_along_axes
from hbgear_cad.formats.measurements.misnamed import misnamed_value
from hbgear_cad.formats.measurements.points import as_points, cartesian, further_run
from hbgear_cad.formats.measurements.rows import may_lack_sign
from hbgear_cad.formats.measurements.signs import with_inch_marks_spelled
from hbgear_cad.formats.measurements.spare import UNCLEAR_FROM, reads_as_deviations
from hbgear_cad.formats.measurements.triples import Triples, axis_of
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, POLAR, Meaning, Role, meaning
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE, way_out_for_column
from hbgear_cad.formats.tables.cells import (
    MM_IN,
    cell_at,
    length_unit,
    numbers_in,
    unbracketed,
    unit_beside,
)
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, locate, unit_of_titles
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tables.titles import check_length_unit
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.errors import FileError
from hbgear_cad.model.table_source import TableSource

CHARACTERISTIC_COLUMNS = ("value", "axis")
BARE_VALUES = ("value", "wert")
"""Headings of actual values, or of nominal ones: the design tells."""
_ACTUAL = Meaning(None, Role.MEASURED)


def characteristic_score(cells: Sequence[str]) -> int:
    return int(len(cells) > 1 and _ACTUAL in map(meaning, cells) and not numbers_in(list(cells)))


def axis_column(sheet: Sheet, heading: Heading) -> int | None:
    """The column that names each row's axis, if there is one."""
    rows = [cells for line, cells in sheet.head if line > heading.line and numbers_in(cells)]
    for axes in (CARTESIAN, POLAR):
        for index in range(len(heading.cells)):
            if {axis_of(cell_at(cells, index)) for cells in rows} >= {*axes}:
                return index
    return None


def read_characteristics(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    heading = with_inch_marks_spelled(heading)
    chosen = dict(zip((pick.name for pick in picks), locate(sheet, heading, picks), strict=True))
    naming, actual = _columns(sheet, heading, choices, chosen)
    unread = Unread(sheet, choices, heading, rows_to_a_reading=3)
    triples, numeric = Triples(sheet, heading, naming, actual, unread), _numeric(sheet, heading)
    rows, others = triples.rows(), [index for index in numeric if index != actual]
    stated = _unit(triples, choices)
    unit = stated or "mm"
    source = TableSource(
        sheet=sheet.title,
        columns=dict.fromkeys(triples.axes, heading.name(actual)) | {"axis": heading.name(naming)},
        units={axis: "deg" if axis == "phi" else unit for axis in triples.axes},
        units_stated=stated is not None,
        unused_columns=tuple(map(heading.name, others)),
    )
    points = cartesian(triples.values, source.units)
    unknown = [index for index in others if could_be_readings(triples, index)]
    runs = tuple(_further_run(triples, index, source) for index in unknown if is_near(triples, index))
    doubts = tuple(_doubts(triples, unknown, choices, is_chosen="value" in chosen))
    doubts += misnamed_value(sheet, heading, actual, choices)
    places = tuple(_other_places(triples, others, source, unit))

    def settled(measured: Measurements) -> Measurements:
        measured = with_context(replace(measured, doubts=doubts, other_places=places), further_runs=runs)
        return unread.settle(measured, triples.used_columns(), numeric)

    deviations = [index for index in others if meaning(heading.name(index)).role == Role.DEVIATION]
    spare = spare_deviations(triples, deviations, unit)
    measured = settled(replace(as_points(sheet, rows, points, source), spare=spare))
    try:
        added = _deviations_to_add(triples, deviations, unit)
    except FileError as error:
        return replace(measured, if_nominal=error)
    if added is None:
        return measured
    rows, name = replace(rows, remark="The deviations are added to the values."), heading.name(deviations[0])
    source = replace(source, unused_columns=tuple(each for each in source.unused_columns if each != name))
    summed = as_points(sheet, rows, points + added, source)
    summed = with_context(summed, added=added, deviation_steps=steps_along_axes(added))
    return replace(measured, if_nominal=settled(summed))


def _columns(sheet: Sheet, heading: Heading, choices: Choices, chosen: dict[str, int]) -> tuple[int, int]:
    """That of the axes, and that of the actual values."""
    actual = [chosen["value"]] if "value" in chosen else _headed_actual(heading) or _headed_bare(heading)
    naming = chosen.get("axis", axis_column(sheet, heading))
    if len(actual) == 1 and naming is not None:
        return naming, actual[0]
    actual = actual or [index for index in _open_columns(heading) if index in _numeric(sheet, heading)]
    offers = [f"{choices.offer({'value': index})} ({quoted(heading.name(index))})" for index in actual[:5]]
    way_out = " or ".join(offers) if offers and naming is not None else None
    way_out = way_out or f"{choices.flag('columns')} axis=NUMBER,value=NUMBER"
    raise sheet.error(heading.line, f"does not tell the one column of actual values, or of axes. Give {way_out}.")


def _headed_actual(heading: Heading) -> list[int]:
    return [index for index, cell in enumerate(heading.cells) if meaning(cell) == _ACTUAL]


def _headed_bare(heading: Heading) -> list[int]:
    return [index for index, cell in enumerate(heading.cells) if unbracketed(cell).lower() in BARE_VALUES]


def _unit(triples: Triples, choices: Choices) -> str | None:
    heading, first = triples.heading, triples.entries[0][2].cells
    unit = choices.unit() or length_unit(heading.name(triples.actual))
    unit = unit or unit_beside(first) or length_unit(first[triples.actual])
    return unit or unit_of_titles(row for row in triples.sheet.head if row[0] < heading.line)


def _further_run(triples: Triples, index: int, source: TableSource) -> FurtherRun:
    other = triples.column(index)
    points = cartesian(np.where(np.isnan(other), triples.values, other), source.units)
    return further_run(triples.starts, points, [triples.heading.name(index)])


def _doubts(triples: Triples, unknown: list[int], choices: Choices, *, is_chosen: bool) -> Iterator[str]:
    """A choice settles only which of two columns of coordinates is reported. The other is tested."""
    for index in (each for each in unknown if each not in choices.vouched.columns):
        name, values = triples.heading.name(index), triples.column(index)
        problem = f"The unused numbers under {quoted(name)} may be readings too."
        if not is_near(triples, index):
            are_readings = reads_as_deviations(values[np.isfinite(values)], name)
            yield f"{problem} {EVALUATE_OR_DELETE if are_readings else way_out_for_column(choices, index)}"
        elif not is_chosen:
            offers = " or ".join(choices.offer({"value": each}) for each in (triples.actual, index))
            yield f"{problem} Choose the column that counts, with {offers}."


def _other_places(triples: Triples, columns: list[int], source: TableSource, unit: str) -> Iterator[OtherPlaces]:
    points = cartesian(triples.values, source.units)
    for names, sets in other_values(triples, columns, unit):
        moves = np.clip(np.nan_to_num([cartesian(each, source.units) - points for each in sets]), -1e9, 1e9)
        yield OtherPlaces(
            moves, f"With the unused numbers under {names}, the gear would not pass. {EVALUATE_OR_DELETE}"
        )


def _deviations_to_add(triples: Triples, columns: list[int], unit: str) -> Floats | None:
    """In mm, if the values are headed barely, and so may be nominal, and one clear column has their deviations."""
    heading = triples.heading
    may_be_nominal = _headed_bare(heading) and not _headed_actual(heading) and triples.nominal is None
    if not may_be_nominal or len(columns) != 1 or triples.axes != CARTESIAN:
        return None
    name, own = heading.name(columns[0]), triples.column(columns[0])
    if not np.isfinite(own).all() or may_lack_sign(own):
        return None
    if not length_unit(name):
        if np.abs(own).max() >= UNCLEAR_FROM:
            return None
        check_length_unit(triples.sheet, unit, f"Put the unit in the heading, as in {name} [mm].")
    return np.clip(own, -1e9, 1e9) * MM_IN[length_unit(name) or unit]


def _numeric(sheet: Sheet, heading: Heading) -> list[int]:
    return [int(index) for index in np.flatnonzero(np.isfinite(first_values(sheet, heading)).any(axis=1))]


def _open_columns(heading: Heading) -> list[int]:
    """Those that are not headed as nominal values, deviations or limits."""
    known = (Role.NOMINAL, Role.DEVIATION, Role.TOLERANCE)
    return [index for index, cell in enumerate(heading.cells) if meaning(cell).role not in known]
