"""A table with a row for each point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.readings import FurtherRun, Measurements, with_context
from hbgear_cad.formats.measurements.angle_columns import stated_angle_units
from hbgear_cad.formats.measurements.columns import (
    PointColumns,
    aligned,
    chosen_columns,
    counted_columns,
    first_values,
    headed_columns,
)
from hbgear_cad.formats.measurements.deviations import Deviations, deviation_unit_columns, steps_along_axes
from hbgear_cad.formats.measurements.misnamed import copied_places, misnamed_points, overruled_unit
from hbgear_cad.formats.measurements.rows import Rows, first_points, gather
from hbgear_cad.formats.measurements.signs import with_inch_marks_spelled
from hbgear_cad.formats.measurements.spare import normal_columns, repeats_a_coordinate, sets_of_places
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import NORMAL, Role, is_beside_the_point, meaning, role_of_row
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE
from hbgear_cad.formats.tables.cells import (
    ANGLE_WORDS,
    DEGREES_IN,
    MM_IN,
    angle_unit,
    cell_at,
    coordinate,
    length_unit,
    unit_beside,
)
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, any_heading, unit_of_titles
from hbgear_cad.formats.tables.read import listed, source_findings
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.formats.tables.titles import ANGLES, check_angle_notation, check_length_unit, stated_unit
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.model.errors import FileError, InputError, shown
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.table_source import TableSource, line_list


def read_points(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    lined_up = aligned(sheet, heading) if heading.cells else None
    lined_up = lined_up and with_inch_marks_spelled(lined_up)
    if picks:
        heading = lined_up or Heading(heading.line)
        columns = chosen_columns(sheet, heading, picks)
    elif lined_up:
        heading, columns = lined_up, headed_columns(sheet, lined_up, choices)
    else:
        columns = counted_columns(sheet, choices)
    names = Heading(heading.line, rows=heading.rows) if columns.count else heading
    place, normals, spare, repeats = _beside(first_points(sheet, heading, columns), names, columns)
    unread = Unread(sheet, choices, names)
    rows = gather(sheet, heading, columns, spare, unread)
    first = dict(sheet.head).get(int(rows.lines[0]), [])
    units, stated = _units(sheet, heading, columns, choices, int(rows.lines[0]))
    if rows.added is not None:
        check_length_unit(sheet, units["z"], "Export the actual values.")
    points = cartesian(rows.values[:, :3], units)
    deviations = Deviations(sheet, names, choices, columns, rows, units["z"], place, normals)
    misnamed = misnamed_points(sheet, heading, columns, choices, rows.values) if picks else ()
    if columns.count:  # Headings that are not understood as a whole may still call a column nominal.
        misnamed = misnamed_points(sheet, any_heading(sheet), replace(columns, place=place), choices, rows.values)
    misnamed += copied_places(sheet, names, columns, place, rows, choices)
    overruled: tuple[str, ...] = ()
    if "phi" in columns.units:
        index = columns.place["phi"]
        overruled = overruled_unit(sheet, names, index, stated_angle_units(sheet, names, index), units["phi"], choices)
    sets = sets_of_places(rows.values[:, :3].T, rows.spare, polar="phi" in place) if picks or choices.harmless else []
    in_sets = [index for each in sets for index in each]
    runs = tuple(
        further_run(
            rows.lines, cartesian(np.column_stack([rows.spare[i] for i in each]), units), [*map(names.name, each)]
        )
        for each in sets
        if any(map(deviations.may_be_measured, each))
    )

    def measurements(points: Floats, used: dict[str, int], units: dict[str, str], remark: str = "") -> Measurements:
        numeric = [index for index, cell in enumerate(first) if coordinate(cell) is not None]
        if columns.count:
            unused = numeric
            used = {name: numeric[index] if numeric else index for name, index in used.items()}
        else:
            unused = np.flatnonzero(np.isfinite(first_values(sheet, heading)).any(axis=1)).tolist()
        source = TableSource(
            sheet=sheet.title,
            columns={name: names.name(index) for name, index in used.items()},
            units=units,
            units_stated=stated,
            unused_columns=tuple(names.name(index) for index in unused if index not in used.values()),
        )
        found = as_points(sheet, replace(rows, remark=f"{rows.remark} {remark}".strip()), points, source)
        unknown = [] if picks or columns.count else _unknown_columns(sheet, source)
        found = replace(
            found,
            findings=(*found.findings, *unknown),
            doubts=(*columns.doubts, *rows.doubts, *misnamed, *overruled),
            spare=deviations.spare([*repeats, *in_sets], used),
            other_places=deviations.other_places(points, [index for index in repeats if index not in in_sets]),
        )
        found = with_context(found, further_runs=runs)
        return unread.settle(found, used.values(), None if columns.count else unused)

    as_they_stand = measurements(points, columns.place, units)
    if rows.added is not None:
        as_they_stand = _with_added_rows(as_they_stand, rows, units)
    role = rows.role if columns.role == Role.PLAIN else columns.role
    if role == Role.PLAIN or (role == Role.NOMINAL and not columns.deviation):
        doubts = _said_to_be_nominal(sheet, role, choices, place)
        as_they_stand = replace(as_they_stand, doubts=(*as_they_stand.doubts, *doubts))
    if not columns.deviation:
        return as_they_stand
    try:
        vectors, unit = deviations.vectors()
    except FileError as error:
        if role == Role.NOMINAL:
            raise
        return replace(as_they_stand, if_nominal=error)
    units = units | {name: unit for name in columns.deviation if name not in NORMAL}
    used = columns.place | columns.deviation
    summed = measurements(points + vectors, used, units, "The deviations are added to the places.")
    along = rows.values[:, 4:] if "deviation" in columns.deviation else None
    summed = replace(summed, as_planned=np.count_nonzero(vectors, axis=1) == 0)
    summed = replace(summed, doubts=(*summed.doubts, *deviations.overruled(unit)))
    summed = with_context(summed, normals=along, added=vectors, deviation_steps=deviations.steps(unit))
    return summed if role == Role.NOMINAL else replace(as_they_stand, if_nominal=summed)


def further_run(lines: Ints, points: Floats, headings: list[str]) -> FurtherRun:
    """The points of unused columns, less the rows that they leave empty."""
    filled = np.isfinite(points).all(axis=1)
    place = f"the unused points under {listed(headings)}"
    return FurtherRun(Measurements(lines[filled], points[filled]), place, EVALUATE_OR_DELETE)


def _with_added_rows(measured: Measurements, rows: Rows, units: dict[str, str]) -> Measurements:
    """Notes what rows of deviations added to the points, and how coarsely they are rounded."""
    assert rows.added is not None
    places = rows.values[:, :3]
    points, steps = cartesian(places, units), steps_along_axes(rows.added)
    return with_context(
        measured,
        added=points - cartesian(places - rows.added, units),
        deviation_steps=tuple(cartesian(places + step, units) - points for step in steps),
    )


def _beside(
    rows: list[list[str]], heading: Heading, columns: PointColumns
) -> tuple[dict[str, int], dict[str, int], list[int], list[int]]:
    """The cells of the place and of its normal, the others with numbers, and those of them that repeat a coordinate.

    `rows` are the first points.
    """
    if not rows:
        return columns.place, {}, [], []
    width = max(map(len, rows))
    table = np.array([[coordinate(cell_at(cells, index)) for cells in rows] for index in range(width)], dtype=float)
    table, place = np.clip(table, -1e9, 1e9), columns.place
    if columns.count:
        numeric = [index for index, cell in enumerate(rows[0]) if coordinate(cell) is not None]
        place = {axis: numeric[index] for axis, index in place.items()}
    own = table[list(place.values())]
    free = [index for index in range(width) if index not in place.values() and np.isfinite(table[index]).any()]
    normals = normal_columns(table, [heading.name(index) for index in range(width)], free)
    spare = [index for index in free if not any(index in trio for trio in normals)]
    repeats = [index for index in spare if repeats_a_coordinate(table[index], own, polar="phi" in place)]
    return place, dict(zip(NORMAL, normals[0], strict=True)) if normals else {}, spare, repeats


def _said_to_be_nominal(sheet: Sheet, role: Role, choices: Choices, place: dict[str, int]) -> list[str]:
    """Doubts about plain X, Y and Z: they are called nominal, or another sheet is called the measurement."""
    found = []
    if role == Role.NOMINAL:
        found.append(
            f"A title, a label or the sheet's name in {sheet.name} says that the points are nominal. Export the actual "
            f"ones or, if these are, say so with {choices.offer(place)}."
        )
    others = [other.title or "" for other in sheet.others if not choices.vouches_for_sheet(other.number)]
    roles = (Role.MEASURED, Role.DEVIATION) if choices.sheet is None else (Role.DEVIATION,)  # Points are tested.
    measured = [name for name in others if role_of_row([name]) in roles]
    if measured and role_of_row([sheet.title or ""]) != Role.MEASURED:
        found.append(
            f"The sheet {shown(measured[0])} was not read, and may hold the measurement. Put deviations beside their "
            "points or, if it does not count, delete that sheet."
        )
    return found


def as_points(sheet: Sheet, rows: Rows, points: Floats, source: TableSource) -> Measurements:
    findings = list(source_findings(sheet, source, rows.remark))
    if rows.skipped:
        text = f"No point was read from {line_list(rows.skipped)} of {sheet.name}."
        findings.append(warning("lines_unused", None, text))
    measured = Measurements(
        rows.lines,
        points,
        path=sheet.name,
        source=source,
        missing=rows.missing + rows.placeholders,
        groups=rows.groups,
        as_planned=rows.as_planned,
        findings=tuple(findings),
    )
    return with_context(measured, placeholders=rows.placeholders, whole_groups=rows.whole_groups)


def cartesian(values: Floats, units: dict[str, str]) -> Floats:
    """X Y Z in mm, from three columns whose quantities are the keys of `units`."""
    with np.errstate(all="ignore"):  # What is not finite is refused with its line, when it is evaluated.
        scaled = values * [DEGREES_IN[unit] if name == "phi" else MM_IN[unit] for name, unit in units.items()]
        if "phi" not in units:
            return scaled
        radius, angle = scaled[:, 0], np.radians(scaled[:, 1])
        return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), scaled[:, 2]])


def _units(
    sheet: Sheet, heading: Heading, columns: PointColumns, choices: Choices, line: int
) -> tuple[dict[str, str], bool]:
    """The unit of each coordinate, and whether that of length is stated. `line` has the first point."""
    for name, given in columns.units.items():
        if given not in (DEGREES_IN if name == "phi" else MM_IN):
            raise InputError(
                "columns", f"gives {name} in {given}. Use {'deg or rad' if name == 'phi' else 'mm or inch'}."
            )
    heads = {name: cell_at(list(heading.cells), index) for name, index in columns.place.items()}
    if columns.count:
        heads = {str(index): cell for index, cell in enumerate(heading.cells) if meaning(cell).quantity}
    cells = dict(sheet.head).get(line, [])
    numbers = cells if columns.count else [cell_at(cells, index) for index in columns.place.values()]
    of_deviations = deviation_unit_columns(heading, cells)
    cells = [cell for index, cell in enumerate(cells) if index not in of_deviations]
    titles = [
        (number, [cell for cell in row if row not in heading.rows or meaning(cell).role != Role.DEVIATION])
        for number, row in sheet.head
        if number < line
    ]
    unit = choices.unit()
    for found in (
        {unit for name, unit in columns.units.items() if name in columns.place and name != "phi"},
        {length_unit(cell) for name, cell in heads.items() if name != "phi"},
        {length_unit(cell) for cell in numbers if coordinate(cell) is not None} | {unit_beside(cells)},
        {unit_of_titles(titles)},
    ):
        named = set(filter(None, found))
        if unit is None and len(named) > 1:
            raise sheet.error(line, "X, Y and Z are in different units. Give all three in mm, or in inches.")
        unit = unit or next(iter(named), None)
    if "phi" in columns.place and "phi" not in columns.units:
        check_angle_notation(sheet, heading, heads.get("phi", ""))
    angle = columns.units.get("phi") or angle_unit(heads.get("phi", ""))
    if angle is None and "phi" in columns.place:
        angle = stated_unit(sheet, heading, ANGLES, ANGLE_WORDS)
    return {name: angle or "deg" if name == "phi" else unit or "mm" for name in columns.place}, unit is not None


def _unknown_columns(sheet: Sheet, source: TableSource) -> list[Finding]:
    def is_known(name: str) -> bool:
        said = meaning(name)
        return said.role != Role.OTHER or is_beside_the_point(name)

    unknown = [name for name in source.unused_columns if not is_known(name)]
    text = f"These columns of {sheet.name} hold numbers that are not used: {listed(unknown)}."
    return [warning("columns_unused", None, text)] if unknown else []
