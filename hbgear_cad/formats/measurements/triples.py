"""Gathers a report's rows, one for each coordinate, into points."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hbgear_cad.formats.measurements.columns import SPLIT_DECIMALS
from hbgear_cad.formats.measurements.groups import Grouping
from hbgear_cad.formats.measurements.harmless import is_marked
from hbgear_cad.formats.measurements.rows import Rows
from hbgear_cad.formats.measurements.unread import Unread
from hbgear_cad.formats.measurements.vocabulary import CARTESIAN, POLAR, Meaning, Role, meaning
from hbgear_cad.formats.tables.cells import (
    cell_at,
    coordinate,
    numbers_in,
)
from hbgear_cad.formats.tables.headings import Heading, joined
from hbgear_cad.formats.tables.sheet import SPACES, Row, Sheet
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.errors import FileError, shown

_AXIS = re.compile(r"(?<![^\W_])(x|y|z|pr|pa|r|phi)(?:\W?(?:value|wert|coord\w*|koord\w*))?(?![^\W\d_])", re.IGNORECASE)
_DIMENSION = re.compile(r"DIM [\w.-]+ ?= ?LOCATION OF POINT [\w.-]+(?: UNITS ?= ?(?:MM|IN))?")
"""How PC-DMIS heads each point's rows."""
_POLAR_AXES = {"pr": "r", "pa": "phi"}


class Entry(NamedTuple):
    """One coordinate's row, with its actual value."""

    line: int
    value: float
    cells: list[str]


class Triples:
    """The n-th X belongs to the n-th Y and Z, and the rows' names must bear that out.

    `naming` is the column of axes, and `actual` that of the values. All that is no coordinate goes to `unread`.
    """

    def __init__(self, sheet: Sheet, heading: Heading, naming: int, actual: int, unread: Unread) -> None:
        self.sheet, self.heading, self.naming, self.actual, self.unread = sheet, heading, naming, actual, unread
        roles = [meaning(cell) for cell in heading.cells]
        self.nominal = next((index for index, each in enumerate(roles) if each == Meaning(None, Role.NOMINAL)), None)
        self._settled = {index for index, each in enumerate(roles) if each.role in (Role.NOMINAL, Role.TOLERANCE)}
        self._by_axis: dict[str, list[Entry]] = {}
        self._titles: list[Row] = []
        self._rows_t: list[Row] = []
        self._skipped: list[int] = []
        self._blank = 0
        for line, cells in sheet.rows():
            self._sort(line, cells)
        self.axes = POLAR if "x" not in self._by_axis and "phi" in self._by_axis else CARTESIAN
        self.entries = self._paired()
        _check_names(sheet, self.entries)
        self.starts = np.array([triple[0].line for triple in self.entries])
        self.values = np.array([[entry.value for entry in triple] for triple in self.entries])
        self._report_bare_titles()
        self.along_normal = self._deviations_along_normal()

    def column(self, index: int) -> Floats:
        """Shape (n, 3), with NaN where a cell is no number."""
        cells = [[coordinate(cell_at(entry.cells, index)) for entry in triple] for triple in self.entries]
        return np.array(cells, dtype=float)

    def rows(self) -> Rows:
        grouping = Grouping(self.sheet, self.heading, numbers=1)
        for triple in self.entries:
            grouping.add(triple[0].cells)
        missing = math.ceil(self._blank / 3)
        rows = Rows(
            self.starts,
            self.values,
            sorted(self._skipped),
            missing=missing,
            groups=grouping.groups(),
            whole_groups=grouping.whole_groups(),
        )
        if self.nominal is None:
            return rows
        return replace(rows, as_planned=(self.column(self.nominal) == self.values).all(axis=1))

    def used_columns(self) -> list[int]:
        """The column of axes is among them if it names nothing else."""
        only_axes = all(_AXIS.fullmatch(entry.cells[self.naming]) for triple in self.entries for entry in triple)
        return [self.actual, self.naming] if only_axes else [self.actual]

    def _sort(self, line: int, cells: list[str]) -> None:
        name, cell = cell_at(cells, self.naming), cell_at(cells, self.actual)
        if joined(self.sheet, cells) in self.heading.rows:
            return
        if _DIMENSION.fullmatch(text := " ".join(" ".join(cells).split())) and not is_marked(text):
            self._titles.append((line, cells))
        elif line <= self.heading.line:
            self._unused(line, cells)
        elif name == "T" and coordinate(cell) is not None:
            self._rows_t.append((line, cells))
        elif (axis := axis_of(name)) and numbers_in(cells):
            self._by_axis.setdefault(axis, []).append(self._entry(line, cells))
        else:
            is_blank = axis in CARTESIAN and bool(re.search(r"\d", cells[0]) or len(name) == 1)
            is_blank &= " " not in name or len(cells) > 1
            if numbers_in(cells) or is_blank:
                self._skipped.append(line)
            self._blank += is_blank
            self._unused(line, cells)

    def _entry(self, line: int, cells: list[str]) -> Entry:
        sheet, width, cell = self.sheet, len(self.heading.cells), cell_at(cells, self.actual)
        if len(cells) > width > 0 and sheet.separator == ",":
            raise sheet.error(line, SPLIT_DECIMALS)
        if sheet.separator == SPACES and len(numbers_in(cells)) != width - self.naming - 1:
            raise sheet.error(line, "does not line up with the headings. Part the columns by tabs or semicolons.")
        if (number := coordinate(cell)) is None:
            raise sheet.error(line, f"the actual value is {shown(cell)}. Give a number, or delete the point.")
        return Entry(line, number, cells)

    def _unused(self, line: int, cells: list[str]) -> None:
        """Another characteristic's limits and nominal value are no readings."""
        is_row = line > self.heading.line and coordinate(cell_at(cells, self.actual)) is not None
        self.unread.row(line, ["" if is_row and index in self._settled else cell for index, cell in enumerate(cells)])

    def _account_for(self, line: int, cells: list[str], *, is_used: bool) -> None:
        if is_used:
            self.unread.beside(line, cells)
        else:
            self._unused(line, cells)
            self._skipped.append(line)

    def _paired(self) -> list[tuple[Entry, ...]]:
        for axis, entries in self._by_axis.items():
            for line, _, cells in entries:
                self._account_for(line, cells, is_used=axis in self.axes)
        counts = {axis: len(self._by_axis.get(axis, ())) for axis in self.axes}
        if len(set(counts.values())) > 1 or not counts["z"]:
            listed = ", ".join(f"{count} for {axis.upper()}" for axis, count in counts.items())
            raise FileError(self.sheet.name, f"has these rows: {listed}. Give every point all three.")
        return list(zip(*(self._by_axis[axis] for axis in self.axes), strict=True))

    def _report_bare_titles(self) -> None:
        """A title with no rows under it is of a point that was not measured."""
        counts = np.diff(np.searchsorted(self.starts, [*(line for line, _ in self._titles), np.inf]))
        for title, count in zip(self._titles, counts, strict=True):
            if not count:
                self.unread.row(*title)

    def _deviations_along_normal(self) -> list[float] | None:
        """Those in PC-DMIS's rows T, if each point has one that adds only that number."""
        is_used = self.nominal is not None and len(self._rows_t) == len(self.entries)
        is_used = is_used and all(map(self._adds_one_number, self._rows_t, self.entries))
        for line, cells in self._rows_t:
            self._account_for(line, cells, is_used=is_used)
        return numbers_in([cells[self.actual] for _, cells in self._rows_t]) if is_used else None

    def _adds_one_number(self, row: Row, triple: tuple[Entry, ...]) -> bool:
        _, cells = row
        return all(
            index == self.naming
            or cell == cell_at(triple[0].cells, index)
            or coordinate(cell) in (0, coordinate(cells[self.actual]))
            or re.fullmatch(r"[-#]+", cell)
            for index, cell in enumerate(cells)
        )


def axis_of(cell: str) -> str | None:
    """The last axis that a cell such as X, P1_X, X1 or xValue names.

    Beside another axis, Z9 is a tooth, and the R within a name such as X_T9-R-U is the right flank.
    """

    def rank(match: re.Match[str]) -> tuple[bool, bool, int]:
        after = cell[match.end() :]
        is_flank = match[1].lower() == "r" and match.start() > 0 and bool(after)
        return not (is_flank or after[:1].isdecimal()), match[1].lower() != "r", match.start()

    found = max(_AXIS.finditer(cell[:100]), key=rank, default=None)
    return found and _POLAR_AXES.get(found[1].lower(), found[1].lower())


def _check_names(sheet: Sheet, triples: list[tuple[Entry, ...]]) -> None:
    """A column that gives most points one name of their own must do so for all."""
    for index in range(len(triples[0][0].cells)):
        if "." in (sample := cell_at(triples[0][0].cells, index)).replace(",", ".") and coordinate(sample) is not None:
            continue
        names = [frozenset(_AXIS.sub("", cell_at(cells, index)) for _, _, cells in triple) for triple in triples]
        own = {name for name, count in Counter(names).items() if count == 1 and len(name) == 1}
        mixed = [triple for triple, name in zip(triples, names, strict=True) if len(name) > 1]
        if mixed and len(own) > 1:
            lines = ", ".join(str(line) for line, _, _ in mixed[0])
            raise FileError(sheet.name, f"lines {lines} should be one point, but name several. Sort the rows by point.")
