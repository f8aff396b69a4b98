"""A shop's list of hobs and other tools, from a spreadsheet or typed by hand."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from hbgear_cad.formats.tables.cells import cell_at
from hbgear_cad.formats.tables.choices import Choices, Columns, Pick
from hbgear_cad.formats.tables.decimals import check_decimal_mark
from hbgear_cad.formats.tables.headings import Heading, any_heading, find_heading, joined, unit_of_titles
from hbgear_cad.formats.tables.read import listed, open_table, source_findings
from hbgear_cad.formats.tables.sheet import Row, Sheet
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.facts import length_of, rack_in
from hbgear_cad.formats.tool_list.findings import list_warnings
from hbgear_cad.formats.tool_list.header import are_headings, hob_columns, hob_score, name_a_tool
from hbgear_cad.formats.tool_list.headings import HOB_COLUMNS, MODULES
from hbgear_cad.formats.tool_list.inches import maybe_in_inches
from hbgear_cad.formats.tool_list.kinds import KindReader, needs_no_module
from hbgear_cad.formats.tool_list.labels import unknown_words
from hbgear_cad.formats.tool_list.legends import definitions
from hbgear_cad.formats.tool_list.lines import general_texts, is_no_tool
from hbgear_cad.formats.tool_list.listing import Listing
from hbgear_cad.formats.tool_list.mentions import notes_on_other_sheets, with_mentions
from hbgear_cad.formats.tool_list.names import told_apart
from hbgear_cad.formats.tool_list.notes import (
    MOST_QUOTED,
    Notes,
    filled_down,
    is_free_text,
    remarks_in_headings,
)
from hbgear_cad.formats.tool_list.rows import RowReader
from hbgear_cad.formats.tool_list.sections import Sections
from hbgear_cad.formats.tool_list.shaper_pairs import paired
from hbgear_cad.formats.tool_list.ticks import Ticks
from hbgear_cad.model.errors import FileError, InputError, raise_warnings, shown
from hbgear_cad.model.findings import Checked, warning
from hbgear_cad.model.shop_hob import Listed, ToolKind, kind_of
from hbgear_cad.model.table_source import TableSource, line_list
from hbgear_cad.model.units import Units

MAX_LINES = 10_000
_SECOND_HEADER = (
    "is a second header row, which differs from the first. Put all the columns in one header and leave empty the "
    "cells that do not apply, or give each table a file or sheet of its own."
)


@dataclass(frozen=True, kw_only=True)
class HobList(Checked):
    """The tools, with findings on what was read, ignored or assumed."""

    hobs: tuple[Listed, ...]
    source: TableSource


def load_hobs(
    path: str | os.PathLike[str], *, units: str | None = None, sheet: str | int | None = None, columns: Columns = None
) -> tuple[Listed, ...]:
    """Reads a list of hobs, as text or .xlsx, with columns such as name, module, diameter, length, starts and hand.

    Each is a ShopHob. A row that a column `kind` or its name shows to be a wheel, shaper or mill is a ShopTool.

    `units`, "mm" or "inch", is for lengths whose unit the list does not state; without it they are in mm. `sheet`
    and `columns`, such as "pressure_angle=Winkel,ignore=7", choose where the file leaves that open.
    """
    found = read_hob_list(path, Choices(sheet, columns, units))
    raise_warnings(found.warnings)
    return found.hobs


def read_hob_list(path: str | os.PathLike[str], choices: Choices, design_units: Units = Units.MM) -> HobList:
    """Beside a design in inches, a length with no unit could be in either, and is refused."""
    picks = choices.picks(HOB_COLUMNS)
    if choices.unit() not in (None, "mm", "inch"):
        raise InputError("units", f"is {shown(choices.units)}. Use mm or inch.")
    sheet = open_table(path, choices, lambda each: bool(_heading(each, picks)), max_megabytes=5, max_lines=MAX_LINES)
    heading, columns = _header(sheet, choices, picks)
    plain = (None, "name", *(MODULES if sheet.separator == ";" else ()))  # No module runs into thousands.
    sizes = {column.index for column in columns if column.key not in plain}
    check_decimal_mark(sheet, heading.line, sizes.__contains__)
    titles = (row for row in sheet.head if row[0] < heading.line and re.search(r"(?i)unit|einheit|\bin ", str(row[1])))
    reader = RowReader(columns, choices, choices.unit() or unit_of_titles(titles), sheet.separator)
    rows = [
        (line, cells)
        for line, cells in sheet.rows()
        if line > heading.line and joined(sheet, cells) not in heading.rows and not is_no_tool(cells)
    ]
    above = [
        " ".join(cells)
        for line, cells in sheet.head
        if line <= heading.line - len(heading.rows) and cells not in heading.rows  # Merged headings stand twice.
    ]
    kinds = KindReader(columns, choices, [cells for _, cells in rows], [sheet.title or "", *above])
    reader.used.update(kinds.used)
    sections = Sections()
    reader.section = sections.start(above[-1] if above else "")
    repeats = {line for line, cells in sheet.rows() if joined(sheet, cells) in heading.rows}
    listing = Listing(reader, kinds, _notes(sheet, heading, columns, choices, above, rows), sections)
    for line, cells in rows:
        try:
            listing.add(line, cells, above_headings=line + 1 in repeats)
        except InputError as error:
            problem = _SECOND_HEADER if are_headings(cells) else str(error)
        else:
            problem = ""
        if reader.cells.assumed and design_units is Units.INCH:
            problem = (
                f"{listed(list(reader.cells.assumed))} states no unit, and the design is in inches. Put the unit in "
                f"the heading, as in diameter (in), or give {choices.flag('units')} inch or {choices.flag('units')} mm."
            )
        if problem:
            raise sheet.error(line, problem)
    return _finished(sheet, listing, _loose_texts(columns, rows))


def _finished(sheet: Sheet, listing: Listing, loose_texts: list[str]) -> HobList:
    """With what the rows say of one another, and the findings."""
    hobs, scrapped, reader = listing.tools, listing.scrapped, listing.reader
    if scrapped and not hobs:
        raise FileError(
            sheet.name, f"lists only tools that are scrapped or out of use: {line_list(scrapped)}. Add others."
        )
    if not hobs:
        raise FileError(sheet.name, "lists no hobs, wheels, shapers or mills. Add a row for each, under the header.")
    hobs = [
        replace(each, remarks=(*each.remarks, "listed as scrapped too"))
        if each.name in listing.scrapped_names
        else each
        for each in hobs
    ]
    hobs = with_mentions(hobs, listing.codes, loose_texts, sheet, is_chosen=reader.choices.sheet is not None)
    if legend := tuple(islice(definitions(sheet, reader.columns), MOST_QUOTED)):
        hobs = [replace(each, remarks=(*each.remarks, *legend)) for each in hobs]
    hobs = told_apart(hobs, listing.rows, reader.columns)
    has_inches = any("inch" in units for units in reader.cells.units.values())
    in_inches = maybe_in_inches(hobs, listing.bare_lengths, has_inches=has_inches)
    source = _source(sheet, reader)
    findings = list(source_findings(sheet, _as_worded(source, hobs)))
    findings += list_warnings(hobs, reader, [hobs[each].name for each in in_inches])
    for place in in_inches:
        hobs[place] = replace(hobs[place], remarks=(*hobs[place].remarks, "a size that may be in inches"))
    hobs = paired(hobs, reader.shaper_hands, listing.scrapped_hands)
    if others := [str(line) for line in listing.not_planned]:
        text = f"Tools of a kind that is not planned for are left out, at line {listed(others)} of the list."
        findings.append(warning("lines_unused", None, text))
    if scrapped:
        text = f"Tools that are scrapped or out of use are left out, at {line_list(scrapped)} of the list."
        findings.append(warning("lines_unused", None, text))
    return HobList(hobs=tuple(hobs), source=source, findings=tuple(findings))


def _notes(
    sheet: Sheet, heading: Heading, columns: list[Column], choices: Choices, above: list[str], rows: list[Row]
) -> Notes:
    table = [cells for _, cells in rows if len(cells) > 1]
    marks = {mark for cells in table for mark in re.findall("[*†‡]", "".join(cells))}
    names = (cell_at(cells, column.index) for column in columns if column.key == "name" for cells in table)
    elsewhere = notes_on_other_sheets(sheet, names, is_chosen=choices.sheet is not None)
    general = [*general_texts(sheet, heading, above, rows), *elsewhere, *remarks_in_headings(columns, table)]
    rack = rack_in(above[-1]) if above else None
    ticks = Ticks(columns, table, [column for column in columns if is_free_text(column)])
    return Notes(columns, general, sheet.struck(), marks, ticks, filled_down(columns, table), group_rack=rack)


def _loose_texts(columns: list[Column], rows: list[Row]) -> list[str]:
    """Those that may speak of a tool in another row."""
    remarks = [
        cell_at(cells, column.index)
        for column in columns
        if is_free_text(column) and not column.dismissed and not column.describes
        for _, cells in rows
    ]
    lone = [cells[0] for _, cells in rows if len(cells) == 1]
    return [*lone, *filter(unknown_words, remarks)]


def _source(sheet: Sheet, reader: RowReader) -> TableSource:
    columns = reader.columns
    used = {column.key: column for column in reversed(columns) if column.key and not reader.is_idle(column)}
    others = [column for column in columns if not column.key and column.index in reader.used]
    bores, hubs = [column for column in others if column.is_bore], [column for column in others if column.is_hub]
    threads = [column for column in others if column not in bores + hubs]
    racks = [column for column in columns if column.index in reader.rack_columns]
    used |= {"basic_rack": racks[0]} if racks else {}
    used |= {"bore": bores[0]} if bores else {}
    used |= {"hub": hubs[0]} if hubs else {}
    used |= {"thread": threads[0]} if threads else {}
    return TableSource(
        sheet=sheet.title,
        columns={key: column.heading for key, column in reversed(used.items())},
        units={key: " and ".join(sorted(units)) for key, units in reader.cells.units.items()},
        units_stated=not reader.cells.assumed,
        unused_columns=tuple(
            column.heading
            for column in columns
            if column.key not in used and column.index in reader.filled and column not in others + racks
        ),
    )


def _as_worded(source: TableSource, tools: Sequence[Listed]) -> TableSource:
    """The quantity `length` is the width of a shaper or a form wheel."""
    kinds = {kind_of(each.tool) for each in tools if length_of(each)}
    nouns = {"width" if kind in (ToolKind.SHAPER, ToolKind.FORM_WHEEL) else "length" for kind in kinds}
    worded = {"length": " or ".join(sorted(nouns)) or "length"}
    return replace(
        source,
        columns={worded.get(key, key): heading for key, heading in source.columns.items()},
        units={worded.get(key, key): unit for key, unit in source.units.items()},
    )


def _has_kinds(sheet: Sheet) -> bool:
    return any(needs_no_module(cell) for _, cells in sheet.head for cell in cells)


def _heading(sheet: Sheet, picks: Sequence[Pick]) -> Heading | None:
    """One with a column of modules or kinds comes first."""
    found = find_heading(sheet, hob_score, picks)
    if found is None and _has_kinds(sheet):
        return find_heading(sheet, lambda cells: hob_score(cells, has_kinds=True), picks)
    return found


def _header(sheet: Sheet, choices: Choices, picks: Sequence[Pick]) -> tuple[Heading, list[Column]]:
    heading = _heading(sheet, picks) or (any_heading(sheet) if picks and sheet.head else None)
    columns = hob_columns(sheet, heading, choices, picks) if heading else []
    keys = {column.key for column in columns}
    if heading is None or not name_a_tool(keys, has_kinds=_has_kinds(sheet)):
        raise FileError(
            sheet.name,
            "has no header row that names the columns name, module and diameter. Start it with "
            f"name,module,diameter,length,starts,hand or give {choices.flag('columns')} "
            "name=N,module=N,diameter=N,length=N, with each column's number for N. Tools with no module need a column "
            "kind. A column size may give the diameter, length and bore, in that order, as in 50x32x22.",
        )
    return heading, columns
