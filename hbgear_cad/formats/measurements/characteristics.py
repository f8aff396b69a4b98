"""A report with a row for each coordinate: X, Y and Z of one point stand under each other."""

from __future__ import annotations

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hbgear_cad.analysis.symmetry.results import Measurements, OtherPlaces, SpareColumn, with_context
from hbgear_cad.formats.measurements.columns import SPLIT_DECIMALS, first_values
from hbgear_cad.formats.measurements.deviations import steps_along_axes
from hbgear_cad.formats.measurements.groups import Grouping
from hbgear_cad.formats.measurements.harmless import is_marked
from hbgear_cad.formats.measurements.misnamed import misnamed_value
from hbgear_cad.formats.measurements.points import as_points, cartesian, further_run
from hbgear_cad.formats.measurements.rows import Rows, may_lack_sign
from hbgear_cad.formats.measurements.signs import with_inch_marks_spelled
from hbgear_cad.formats.measurements.spare import NEAR, UNCLEAR_FROM, is_extreme, is_harmless_column, limit_pair
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, POLAR, Meaning, Role, meaning
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE
from hbgear_cad.formats.tables.cells import (
    MM_IN,
    cell_at,
    coordinate,
    length_unit,
    numbers_in,
    unbracketed,
    unit_beside,
)
from hbgear_cad.formats.tables.choices import Choices, Pick
from hbgear_cad.formats.tables.headings import Heading, joined, locate, unit_of_titles
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import SPACES, Row, Sheet
from hbgear_cad.formats.tables.titles import check_length_unit
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.errors import FileError, shown
from hbgear_cad.model.table_source import TableSource

CHARACTERISTIC_COLUMNS = ("value", "axis")
_AXIS = re.compile(r"(?<![^\W_])(x|y|z|pr|pa|r|phi)(?:\W?(?:value|wert|coord\w*|koord\w*))?(?![^\W\d_])", re.IGNORECASE)
_DIMENSION = re.compile(r"DIM [\w.-]+ ?= ?LOCATION OF POINT [\w.-]+(?: UNITS ?= ?(?:MM|IN))?")
"""How PC-DMIS heads each point's rows."""
_POLAR_AXES = {"pr": "r", "pa": "phi"}
BARE_VALUES = ("value", "wert")
"""Headings of actual values, or of nominal ones: the design tells."""
_ACTUAL = Meaning(None, Role.MEASURED)
_Triples = list[tuple[tuple[int, float, list[str]], ...]]
"""For each point and axis: the line, the actual value and the cells."""


def characteristic_score(cells: Sequence[str]) -> int:
    return int(len(cells) > 1 and _ACTUAL in map(meaning, cells) and not numbers_in(list(cells)))


def axis_column(sheet: Sheet, heading: Heading) -> int | None:
    """The column that names each row's axis, if there is one."""
    rows = [cells for line, cells in sheet.head if line > heading.line and numbers_in(cells)]
    for axes in (CARTESIAN, POLAR):
        for index in range(len(heading.cells)):
            if {_axis(cell_at(cells, index)) for cells in rows} >= {*axes}:
                return index
    return None


def read_characteristics(sheet: Sheet, heading: Heading, choices: Choices, picks: Sequence[Pick]) -> Measurements:
    """The n-th X belongs to the n-th Y and Z, and the rows' names must bear that out."""
    heading = with_inch_marks_spelled(heading)
    chosen = dict(zip((pick.name for pick in picks), locate(sheet, heading, picks), strict=True))
    actual = [index for index, cell in enumerate(heading.cells) if meaning(cell) == _ACTUAL]
    bare = (
        []
        if actual
        else [index for index, cell in enumerate(heading.cells) if unbracketed(cell).lower() in BARE_VALUES]
    )
    actual = actual or bare
    actual = [chosen["value"]] if "value" in chosen else actual
    naming = chosen.get("axis", axis_column(sheet, heading))
    if len(actual) != 1 or naming is None:
        actual = actual or [index for index in _open_columns(heading) if index in _numeric(sheet, heading)]
        offers = " or ".join(
            f"{choices.offer({'value': index})} ({quoted(heading.name(index))})" for index in actual[:5]
        )
        offers = "" if naming is None else offers
        way_out = offers or f"{choices.flag('columns')} axis=NUMBER,value=NUMBER"
        raise sheet.error(heading.line, f"does not tell the one column of actual values, or of axes. Give {way_out}.")

    found: dict[str | None, list[tuple[int, float, list[str]]]] = {}
    skipped, blank, unread = [], 0, Unread(sheet, choices, heading, rows_to_a_reading=3)
    settled = [
        index for index, cell in enumerate(heading.cells) if meaning(cell).role in (Role.NOMINAL, Role.TOLERANCE)
    ]

    def unused(line: int, cells: list[str]) -> None:
        """Another characteristic's limits and nominal value are no readings."""
        is_row = line > heading.line and coordinate(cell_at(cells, actual[0])) is not None
        unread.row(line, ["" if is_row and index in settled else cell for index, cell in enumerate(cells)])

    titles: list[Row] = []
    along_normal: list[Row] = []
    for line, cells in sheet.rows():
        if joined(sheet, cells) in heading.rows:
            continue
        if _DIMENSION.fullmatch(text := " ".join(" ".join(cells).split())) and not is_marked(text):
            titles.append((line, cells))
            continue
        if line <= heading.line:
            unused(line, cells)
            continue
        axis, cell = _axis(cell_at(cells, naming)), cell_at(cells, actual[0])
        if cell_at(cells, naming) == "T" and coordinate(cell) is not None:
            along_normal.append((line, cells))
        elif axis is None or not numbers_in(cells):
            is_blank = axis in CARTESIAN and bool(re.search(r"\d", cells[0]) or len(cell_at(cells, naming)) == 1)
            is_blank &= " " not in cell_at(cells, naming) or len(cells) > 1
            if numbers_in(cells) or is_blank:
                skipped.append(line)
            blank += is_blank
            unused(line, cells)
        elif len(cells) > len(heading.cells) > 0 and sheet.separator == ",":
            raise sheet.error(line, SPLIT_DECIMALS)
        elif sheet.separator == SPACES and len(numbers_in(cells)) != len(heading.cells) - naming - 1:
            raise sheet.error(line, "does not line up with the headings. Part the columns by tabs or semicolons.")
        elif (number := coordinate(cell)) is None:
            raise sheet.error(line, f"the actual value is {shown(cell)}. Give a number, or delete the point.")
        else:
            found.setdefault(axis, []).append((line, number, cells))
    axes = POLAR if "x" not in found and "phi" in found else CARTESIAN
    for axis, entries in found.items():
        for line, _, cells in entries:
            (unread.beside if axis in axes else unused)(line, cells)
            if axis not in axes:
                skipped.append(line)
    counts = {axis: len(found.get(axis, ())) for axis in axes}
    if len(set(counts.values())) > 1 or not counts["z"]:
        listed = ", ".join(f"{count} for {axis.upper()}" for axis, count in counts.items())
        raise FileError(sheet.name, f"has these rows: {listed}. Give every point all three.")
    triples = list(zip(*(found[axis] for axis in axes), strict=True))
    _check_names(sheet, triples)
    starts = np.array([triple[0][0] for triple in triples])
    for title, count in zip(
        titles, np.diff(np.searchsorted(starts, [*(line for line, _ in titles), np.inf])), strict=True
    ):
        if not count:  # The title of a point that has no rows.
            unread.row(*title)
    nominal = [index for index, cell in enumerate(heading.cells) if meaning(cell) == Meaning(None, Role.NOMINAL)]
    is_weighed = bool(nominal) and _are_the_points_own(along_normal, triples, naming, actual[0])
    for line, cells in along_normal:
        (unread.beside if is_weighed else unused)(line, cells)
        skipped += [] if is_weighed else [line]
    grouping = Grouping(sheet, heading, numbers=1)
    for triple in triples:
        grouping.add(triple[0][2])

    first = triples[0][2][2]
    unit = choices.unit() or length_unit(heading.name(actual[0])) or unit_beside(first) or length_unit(first[actual[0]])
    unit = unit or unit_of_titles(row for row in sheet.head if row[0] < heading.line)
    units = {axis: "deg" if axis == "phi" else unit or "mm" for axis in axes}
    source = TableSource(
        sheet=sheet.title,
        columns=dict.fromkeys(axes, heading.name(actual[0])) | {"axis": heading.name(naming)},
        units=units,
        units_stated=unit is not None,
        unused_columns=tuple(heading.name(index) for index in _numeric(sheet, heading) if index != actual[0]),
    )
    values = np.array([[number for _, number, _ in triple] for triple in triples])
    rows = Rows(starts, values, sorted(skipped), missing=math.ceil(blank / 3), groups=grouping.groups())
    if nominal:
        planned = _column(triples, nominal[0])
        rows = replace(rows, as_planned=(planned == values).all(axis=1))
    numeric = _numeric(sheet, heading)
    open_columns = [index for index in numeric if index != actual[0]]
    unknown = [
        index for index in open_columns if _could_be_readings(heading.name(index), _column(triples, index), values)
    ]
    runs = tuple(
        further_run(starts, cartesian(np.where(np.isnan(other), values, other), units), [heading.name(index)])
        for index in unknown
        if _is_near(other := _column(triples, index), values)
    )
    doubts = tuple(
        f"The unused numbers under {quoted(heading.name(index))} may be readings too. Choose the column that counts, "
        f"with {choices.offer({'value': actual[0]})}"
        + (f" or {choices.offer({'value': index})}." if _is_near(_column(triples, index), values) else ".")
        for index in unknown
        if "value" not in chosen and index not in choices.vouched.columns
    )
    doubts += misnamed_value(sheet, heading, actual[0], choices)
    points = cartesian(values, units)
    others = tuple(
        OtherPlaces(
            np.clip(np.nan_to_num([cartesian(each, units) - points for each in sets]), -1e9, 1e9),
            f"With the unused numbers under {names}, the gear would not pass. {EVALUATE_OR_DELETE}",
        )
        for names, sets in _other_values(heading, triples, values, nominal, unit or "mm", open_columns)
    )
    measured = replace(as_points(sheet, rows, points, source), doubts=doubts, other_places=others)
    deviations = [index for index in open_columns if meaning(heading.name(index)).role == Role.DEVIATION]
    if not nominal:  # The values may be the nominal ones themselves.
        way_out = "Export the actual values or, if these are, delete the column of deviations."
        spare = (_by_axis(heading.name(index), _column(triples, index), unit or "mm", way_out) for index in deviations)
        measured = replace(measured, spare=tuple(itertools.chain(*spare)))
    elif is_weighed:
        advice = f"The rows T are read as deviations along the normal. {EVALUATE_OR_DELETE}"
        along = np.clip(np.nan_to_num(numbers_in([cells[actual[0]] for _, cells in along_normal])), -1e9, 1e9)
        column = SpareColumn(along, (MM_IN[unit or "mm"],), advice, is_unknown=True, if_unrelated=advice)
        measured = replace(measured, spare=(column,))
    names_only_axes = all(_AXIS.fullmatch(cells[naming]) for triple in triples for _, _, cells in triple)
    used = [*actual, naming] if names_only_axes else actual
    measured = unread.settle(with_context(measured, further_runs=runs), used, numeric)
    if bare and not nominal and len(deviations) == 1 and axes == CARTESIAN:
        name, own = heading.name(deviations[0]), _column(triples, deviations[0])
        if (
            np.isfinite(own).all()
            and not may_lack_sign(own)
            and (length_unit(name) or np.abs(own).max() < UNCLEAR_FROM)
        ):
            try:
                if not length_unit(name):
                    check_length_unit(sheet, unit or "mm", f"Put the unit in the heading, as in {name} [mm].")
            except FileError as error:
                return replace(measured, if_nominal=error)
            rows = replace(rows, remark="The deviations are added to the values.")
            added = np.clip(own, -1e9, 1e9) * MM_IN[length_unit(name) or unit or "mm"]
            source = replace(source, unused_columns=tuple(each for each in source.unused_columns if each != name))
            found_sum = replace(as_points(sheet, rows, points + added, source), doubts=doubts, other_places=others)
            found_sum = with_context(found_sum, further_runs=runs, added=added, deviation_steps=steps_along_axes(added))
            return replace(measured, if_nominal=unread.settle(found_sum, used, numeric))
    return measured


def _are_the_points_own(rows: list[Row], triples: _Triples, naming: int, actual: int) -> bool:
    """Whether each point has one row T, PC-DMIS's deviation along the normal, that adds only that one number."""
    if len(rows) != len(triples):
        return False
    for (_, cells), triple in zip(rows, triples, strict=True):
        for index, cell in enumerate(cells):
            repeats = cell == cell_at(triple[0][2], index) or coordinate(cell) in (0, coordinate(cells[actual]))
            if index != naming and not repeats and not re.fullmatch(r"[-#]+", cell):
                return False
    return True


def _by_axis(name: str, values: Floats, unit: str, advice: str) -> list[SpareColumn]:
    values = np.clip(np.nan_to_num(values), -1e9, 1e9)
    is_unclear = not length_unit(name) and np.abs(values).max() >= UNCLEAR_FROM
    scale = MM_IN[length_unit(name) or unit]
    scales = (scale, MM_IN["µm"]) if is_unclear else (scale,)
    return [SpareColumn(each, scales, advice, if_unrelated=advice) for each in values.T if values.any()]


def _other_values(
    heading: Heading, triples: _Triples, actual: Floats, nominal: list[int], unit: str, columns: list[int]
) -> Iterator[tuple[str, list[Floats]]]:
    """The headings and the values that they give: nominal plus deviation, or the corners between Min and Max."""
    actual = np.clip(actual, -1e9, 1e9)
    planned = np.clip(_column(triples, nominal[0]), -1e9, 1e9) if nominal else np.zeros_like(actual)
    own, extremes = actual - planned, {}
    values = {index: np.clip(_column(triples, index), -1e9, 1e9) for index in columns}
    limits = limit_pair(values, heading.name) or limit_pair(
        {i: each - planned for i, each in values.items()}, heading.name
    )
    for index, other in values.items():
        name = heading.name(index)
        role = meaning(name).role
        if index in limits or not (role == Role.DEVIATION or is_extreme(name)):
            continue
        filled = np.isfinite(other + planned)
        if not filled.any():
            continue
        if np.median(np.abs(other - actual)[filled]) < NEAR * np.median(np.abs(actual)):
            extremes[quoted(name)] = np.where(filled, other, actual)
        elif not nominal and role != Role.DEVIATION:
            extremes[quoted(name)] = np.where(filled, actual + other, actual)
        elif nominal:
            scales = [MM_IN[length_unit(name) or unit] / MM_IN[unit]]
            if not length_unit(name) and np.abs(other[filled]).max() >= UNCLEAR_FROM:
                scales.append(MM_IN["µm"] / MM_IN[unit])
            misfits = [np.linalg.norm((np.abs(other * scale) - np.abs(own))[filled]) for scale in scales]
            if role != Role.DEVIATION or min(misfits) < np.linalg.norm(own[filled]) / 2:
                scales = [scales[int(np.argmin(misfits))]]
            if role == Role.DEVIATION and other[filled].min() >= 0:
                other = np.copysign(other, own)
            sets = [np.where(filled, planned + other * scale, actual) for scale in scales]
            if role == Role.DEVIATION:
                yield quoted(name), sets
            else:
                extremes[quoted(name)] = sets[0]
    if extremes:
        least, most = (pick([actual, *extremes.values()], axis=0) for pick in (np.min, np.max))
        corners = itertools.product((False, True), repeat=3)
        yield " and ".join(extremes), [np.where(corner, most, least) for corner in corners]


def _numeric(sheet: Sheet, heading: Heading) -> list[int]:
    return [int(index) for index in np.flatnonzero(np.isfinite(first_values(sheet, heading)).any(axis=1))]


def _open_columns(heading: Heading) -> list[int]:
    """Those that are not headed as nominal values, deviations or limits."""
    known = (Role.NOMINAL, Role.DEVIATION, Role.TOLERANCE)
    return [index for index, cell in enumerate(heading.cells) if meaning(cell).role not in known]


def _column(triples: _Triples, index: int) -> Floats:
    return np.array([[coordinate(cell_at(cells, index)) for _, _, cells in triple] for triple in triples], dtype=float)


def _could_be_readings(name: str, other: Floats, actual: Floats) -> bool:
    """Whether a column, however sparse, is neither harmless, the actual values again, nor weighed as other ones."""
    if meaning(name).role in (Role.NOMINAL, Role.DEVIATION) or is_extreme(name):
        return False
    filled = np.isfinite(other)
    apart = np.abs(np.clip(other, -1e9, 1e9) - np.clip(actual, -1e9, 1e9))[filled]
    if apart.any() and _is_near(other, actual):
        return meaning(name).role != Role.TOLERANCE
    return bool(apart.any()) and not is_harmless_column(other[filled], name)


def _is_near(other: Floats, actual: Floats) -> bool:
    apart = np.abs(np.clip(other, -1e9, 1e9) - np.clip(actual, -1e9, 1e9))[np.isfinite(other)]
    return bool(apart.size and np.median(apart) < NEAR * np.median(np.abs(actual)))


def _axis(cell: str) -> str | None:
    """The last axis that a cell such as X, P1_X, X1 or xValue names.

    Beside another axis, Z9 is a tooth, and the R within a name such as X_T9-R-U is the right flank.
    """

    def rank(match: re.Match[str]) -> tuple[bool, bool, int]:
        after = cell[match.end() :]
        is_flank = match[1].lower() == "r" and match.start() > 0 and bool(after)
        return not (is_flank or after[:1].isdecimal()), match[1].lower() != "r", match.start()

    found = max(_AXIS.finditer(cell[:100]), key=rank, default=None)
    return found and _POLAR_AXES.get(found[1].lower(), found[1].lower())


def _check_names(sheet: Sheet, triples: _Triples) -> None:
    """A column that gives most points one name of their own must do so for all."""
    for index in range(len(triples[0][0][2])):
        if "." in (sample := cell_at(triples[0][0][2], index)).replace(",", ".") and coordinate(sample) is not None:
            continue
        names = [frozenset(_AXIS.sub("", cell_at(cells, index)) for _, _, cells in triple) for triple in triples]
        own = {name for name, count in Counter(names).items() if count == 1 and len(name) == 1}
        mixed = [triple for triple, name in zip(triples, names, strict=True) if len(name) > 1]
        if mixed and len(own) > 1:
            lines = ", ".join(str(line) for line, _, _ in mixed[0])
            raise FileError(sheet.name, f"lines {lines} should be one point, but name several. Sort the rows by point.")
