"""Gathers a table's rows of numbers, and tells the measured ones from the nominal ones."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hbgear_cad.formats.measurements.columns import SPLIT_DECIMALS, PointColumns, point_score
from hbgear_cad.formats.measurements.groups import Grouping
from hbgear_cad.formats.measurements.spare import NEAR, UNCLEAR_FROM
from hbgear_cad.formats.measurements.unread import Unread, form_of_name
from hbgear_cad.formats.measurements.vocabulary import Meaning, Role, meaning, role_of_row, says_nominal
from hbgear_cad.formats.tables.cells import LENGTH_WORDS, cell_at, coordinate, is_remark, numbers_in, words
from hbgear_cad.formats.tables.headings import Heading, joined
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.model.errors import FileError, shown
from hbgear_cad.model.table_source import Vouched, line_list

LEAST_NEGATIVE = 0.05
"""The share of the deviations' sizes that must be negative to show that they have a sign. Less may be rounding."""


@dataclass(frozen=True)
class Rows:
    """`values` has a row for each of `lines`: the place and then the deviation, in the file's units.

    No reading was taken from the `skipped` lines; `missing` counts the points that ought to have had one.
    `spare` has the numbers of other columns, by index, and `groups` is as in Measurements. `role` is what the file
    says of all these rows, in their labels or above them. `deviation_rows` has a row of deviations for each, if
    the file has such rows and they were not added. `as_planned` marks the points that equal their nominal ones to
    the last digit. `added` has the rows of deviations that were added to the values, if any.
    """

    lines: Ints
    values: Floats
    skipped: list[int]
    missing: int = 0
    remark: str = ""
    spare: dict[int, Floats] = field(default_factory=dict)
    groups: dict[str, Ints] = field(default_factory=dict)
    whole_groups: tuple[str, ...] = ()
    role: Role = Role.PLAIN
    deviation_rows: Floats | None = None
    as_planned: Any = None
    doubts: tuple[str, ...] = ()
    added: Floats | None = None
    placeholders: int = 0
    """Rows of filler, which are missing readings too."""


def may_lack_sign(deviations: Floats) -> bool:
    sizes = np.abs(np.clip(np.nan_to_num(deviations), -1e9, 1e9))
    return bool(sizes[deviations < 0].sum() < LEAST_NEGATIVE * sizes.sum())


def gather(sheet: Sheet, heading: Heading, columns: PointColumns, spare: Sequence[int], unread: Unread) -> Rows:
    """`spare` are the other cells whose numbers are wanted."""
    place, extra = list(columns.place.values()), [*columns.deviation.values(), *spare]
    nominal = _nominal_columns(heading, columns)
    extra += nominal
    labelled, grouping = _has_labels(sheet, heading), Grouping(sheet, heading)
    names_of_points = {form_of_name(cells[0]) for cells in first_points(sheet, heading, columns)}
    values, lines, said, sections = array("d"), array("q"), array("b"), array("b")
    skipped: list[int] = []
    missing, section, titled_nominal = 0, Role.PLAIN, False
    for line, cells in sheet.rows():
        point = None
        if line > heading.line and not is_remark(cells):
            try:
                if columns.count:
                    point = _by_count(sheet, columns.count, place[0], line, cells, started=bool(lines))
                else:
                    point = _by_heading(sheet, heading, columns, line, cells)
            except FileError:
                if not unread.is_label(cells):
                    raise
        if point is not None:
            values.extend(point)
            for index in extra:
                number = coordinate(cell_at(cells, index))
                values.append(np.nan if number is None else number)
            lines.append(line)
            said.append(role_of_row(cells) if labelled else Role.PLAIN)
            sections.append(section)
            grouping.add(cells)
            unread.beside(line, cells)
            continue
        grouping.end_block()
        names, role = joined(sheet, cells), role_of_row([" ".join(cells)])
        if names in heading.rows:
            continue
        unread.row(line, cells)
        titled_nominal |= not lines and says_nominal(" ".join(cells))
        if line > heading.line and _is_unmeasured(cells, columns, names_of_points, bool(lines or heading.line)):
            skipped.append(line)
            is_named = form_of_name(cells[0]) in names_of_points and re.search(r"[^\W\d]", cells[0])
            if is_named or _decimals(cells) >= 3:
                unread.readings.add(line)
            if line not in unread.choices.vouched:
                missing += 1
                unread.missing.add(line)
        elif role != Role.PLAIN:
            section = role
        elif line <= heading.line:
            if len(numbers_in(cells)) > 1:
                skipped.append(line)
        elif heading.cells and point_score(names):
            raise sheet.error(line, "has other headings than the first block. Give every block the same.")
        elif lines or len(numbers_in(cells)) > 1:
            skipped.append(line)
    if not lines:
        raise FileError(sheet.name, "has headings but no points under them. Check the export.")
    table, own = np.frombuffer(values).reshape(len(lines), -1), 3 + len(columns.deviation)
    labels, in_section = np.frombuffer(said, np.int8), np.frombuffer(sections, np.int8)
    is_nominal = titled_nominal or says_nominal(sheet.title or "") or (labels == Role.NOMINAL).all()
    rows = Rows(
        np.frombuffer(lines, np.int64),
        table[:, :own],
        skipped,
        missing,
        spare=dict(zip(spare, table[:, own : own + len(spare)].T, strict=True)),
        as_planned=(table[:, -3:] == table[:, :3]).all(axis=1) if nominal else None,
        groups=grouping.groups(),
        whole_groups=grouping.whole_groups(),
        role=Role.NOMINAL if is_nominal and not (labels == Role.MEASURED).any() else Role.PLAIN,
    )
    rows = measured_rows(sheet, rows, labels if (labels != Role.PLAIN).any() else in_section)
    return replace(rows, placeholders=placeholders(rows.values[:, :3], rows.lines, unread.choices.vouched))


def _nominal_columns(heading: Heading, columns: PointColumns) -> list[int]:
    """The three that stand beside the measured ones, if there are such."""
    free = {meaning(cell): index for index, cell in enumerate(heading.cells) if index not in columns.place.values()}
    for role in (Role.NOMINAL, Role.PLAIN):
        wanted = [Meaning(axis, role) for axis in columns.place]
        if not columns.count and all(each in free for each in wanted):
            return [free[each] for each in wanted]
    return []


def first_points(sheet: Sheet, heading: Heading, columns: PointColumns) -> list[list[str]]:
    """The cells of those of the first rows that hold a point."""

    def holds_point(cells: list[str]) -> bool:
        if columns.count:
            return len(numbers_in(cells)) == columns.count
        return all(coordinate(cell_at(cells, index)) is not None for index in columns.place.values())

    return [cells for line, cells in sheet.head if line > heading.line and not is_remark(cells) and holds_point(cells)]


def measured_rows(sheet: Sheet, rows: Rows, roles: Any) -> Rows:
    """Of a table that mixes roles, the actual rows; or else the nominal ones, each plus its row of deviations."""
    if (roles == Role.PLAIN).all():
        return rows
    size = np.abs(rows.values[:, :3]).max(axis=1)
    are_places = roles <= Role.NOMINAL
    typical = np.median(size[are_places] if are_places.any() else size)
    roles = np.where(~are_places & (size > typical / 2), Role.PLAIN, roles)  # A point's status, such as "out of tol".
    measured, plain, nominal, deviation = (
        roles == role for role in (Role.MEASURED, Role.PLAIN, Role.NOMINAL, Role.DEVIATION)
    )
    if measured.all() or plain.all() or nominal.all():
        return rows
    unknown = plain & (size > typical / 2)
    if not nominal.any() and plain.sum() == measured.sum():
        nominal = plain
        unknown &= not _labels(sheet, rows.lines[plain]) <= _labels(sheet, rows.lines[measured])
    elif nominal.sum() != measured.sum() or not measured.any():
        measured = measured | plain
    if measured.any():
        taken, values, remark = measured, rows.values[measured], "Only the rows of actual values are taken"
    elif nominal.any() and nominal.sum() == deviation.sum():
        taken, values, remark = nominal, rows.values[nominal], "Each row of deviations is added to its nominal row"
        values[:, :3] += rows.values[deviation, :3]
        if np.abs(rows.values[deviation, :3]).max() >= UNCLEAR_FROM:
            problem = "starts deviations that may be in µm or in the coordinates' unit. Export the actual values."
            raise sheet.error(int(rows.lines[deviation][0]), problem)
        if may_lack_sign(rows.values[deviation, :3]) and rows.values[deviation, :2].any():
            problem = "starts deviations that are hardly ever negative, and may have no sign. Export the actual values."
            raise sheet.error(int(rows.lines[deviation][0]), problem)
    else:
        raise FileError(sheet.name, "has no rows of actual values, nor a deviation for each nominal row. Export them.")
    others = ~taken if measured.any() else ~(nominal | deviation)
    remark += f", and not {line_list(rows.lines[others])}." if others.any() else "."
    missing = rows.missing + _unmatched(rows.values[others & (nominal | plain), :3], values[:, :3], NEAR * typical)
    if nominal.sum() > len(values) + missing:  # A block of another kind may follow the nominal one.
        unknown |= nominal
    doubt = (
        (
            f"Rows that are not known to be nominal were left out, and may be readings: "
            f"{line_list(rows.lines[unknown & others])} of {sheet.name}. Label each row as nominal or actual, with one "
            "nominal row for a point, or delete those that do not count."
        )
        if (unknown & others).any()
        else ""
    )
    planned = set(map(tuple, rows.values[nominal, :3].tolist()))
    as_planned = np.array([tuple(point) in planned for point in values[:, :3].tolist()])
    return replace(
        rows,
        as_planned=as_planned if rows.as_planned is None else as_planned | rows.as_planned[taken],
        lines=rows.lines[taken],
        values=values,
        missing=missing,
        added=None if measured.any() else rows.values[deviation, :3],
        doubts=(doubt,) if doubt else (),
        remark=remark if not taken.all() else "",
        spare={index: each[taken] for index, each in rows.spare.items()},
        groups={name: each[taken] for name, each in rows.groups.items()},
        role=rows.role if taken.all() else Role.MEASURED,
        deviation_rows=rows.values[deviation, :3]
        if (taken == plain).all() and deviation.sum() == plain.sum()
        else None,
    )


def _labels(sheet: Sheet, lines: Ints) -> set[str]:
    """The words in these lines, without their digits."""
    wanted = set(lines.tolist())
    texts = {re.sub(r"[\d.,+-]+", " ", " ".join(cells)) for line, cells in sheet.rows() if line in wanted}
    return {word for text in texts for word in words(text)}


def _unmatched(dropped: Floats, taken: Floats, near: float) -> int:
    """How many of the dropped places have no reading beside them."""
    if not len(dropped) or not np.isfinite(dropped).all() or not np.isfinite(taken).all():
        return 0
    from scipy.spatial import KDTree

    return int(np.isinf(KDTree(taken).query(dropped, distance_upper_bound=near)[0]).sum())


def _has_labels(sheet: Sheet, heading: Heading) -> bool:
    """Bare numbers, as a scan has them, need no search for words."""
    rows = [cells for line, cells in sheet.head if line > heading.line and len(numbers_in(cells)) >= 3]
    return len(heading.cells) > 3 or any(len(numbers_in(cells)) < len(cells) for cells in rows)


def _is_unmeasured(cells: list[str], columns: PointColumns, names_of_points: set[str], started: bool) -> bool:
    """Whether a row with no point stands for one, as against a title or a total.

    It does if it starts as the points' rows do, has a point's worth of numbers, or has something else in their place.
    """
    numbers = numbers_in(cells)
    if is_remark(cells):
        return started and cells[0][0] == "#" and sum(number % 1 != 0 for number in numbers) >= 3
    if _decimals(cells) >= 3:
        return True
    if not started:
        return len(cells) > 1 and form_of_name(cells[0]) in names_of_points
    place = [] if columns.count else [cell_at(cells, index) for index in columns.place.values()]
    is_void = len(set(place)) == 1 and place[0].strip("[]() ").lower() not in ("", *LENGTH_WORDS)
    is_rule = not re.search(r"[^\W_]", "".join(cells)) and len(cells[0]) > 3
    return not is_rule and (form_of_name(cells[0]) in names_of_points or len(numbers) >= 3 or is_void)


def _decimals(cells: list[str]) -> int:
    """How many cells start as a reading does, whatever follows."""
    return sum(re.match(r"\W{0,2}\d+[.,]\d+(?![.,\d])", cell) is not None for cell in cells)


def placeholders(points: Floats, lines: Ints, vouched: Vouched) -> int:
    """Rows such as 9999, 9999, 9999 stand for points that were not found. One row of zeros may be the origin."""
    is_filler = (points == points[:, :1]).all(axis=1)
    if is_filler.sum() <= 1 and not points[is_filler].any():
        return 0
    return sum(line not in vouched for line in lines[is_filler].tolist())


def _by_heading(sheet: Sheet, heading: Heading, columns: PointColumns, line: int, cells: list[str]) -> Any:
    too_long = len(cells) > len(heading.cells) > 0
    x, y, z = columns.place.values()
    try:
        point = [coordinate(cells[x]), coordinate(cells[y]), coordinate(cells[z])]
    except IndexError:
        point = [coordinate(cell_at(cells, index)) for index in (x, y, z)]
    if None not in point and not too_long:
        return point
    if point.count(None) == 3 or (point.count(None) == 2 and len(cells) < 3):
        return None
    if too_long:
        problem = "has more cells than there are headings. Give every column a heading."
        raise sheet.error(line, SPLIT_DECIMALS if sheet.separator == "," and "." not in "".join(cells) else problem)
    axis, index = list(columns.place.items())[point.index(None)]
    cell = shown(cells[index]) if cell_at(cells, index) else "empty"
    raise sheet.error(line, f"{axis.upper()} is {cell}. Give a number, or delete the row.")


def _by_count(sheet: Sheet, count: int, first: int, line: int, cells: list[str], *, started: bool) -> Any:
    numbers = numbers_in(cells)
    if len(numbers) == count:
        return numbers[first : first + 3]
    if started and len(numbers) > 1:
        raise sheet.error(line, f"has {len(numbers)} numbers, where other rows have {count}. Mend it, or delete it.")
    return None
