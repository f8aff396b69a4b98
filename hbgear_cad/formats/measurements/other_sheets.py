"""The sheets of a workbook that are not reported. They count alike, whether or not one was chosen."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from hbgear_cad.analysis.symmetry.readings import FurtherRun, Measurements, context_of, with_context
from hbgear_cad.formats.measurements.angle_columns import quantity_of
from hbgear_cad.formats.measurements.gear_sizes import sizes_in
from hbgear_cad.formats.measurements.harmless import is_marked, is_name, understand
from hbgear_cad.formats.measurements.unread import Unread, text_of
from hbgear_cad.formats.measurements.unread_cells import MOST_TEXTS
from hbgear_cad.formats.measurements.vocabulary import (
    Role,
    is_beside_the_point,
    meaning,
    named_role,
    role_of_row,
    says_nominal,
)
from hbgear_cad.formats.measurements.ways_out import way_out_for
from hbgear_cad.formats.tables.cells import cell_at, coordinate, numbers_in
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.sheet import Sheet
from hbgear_cad.model.errors import shown

FEWEST_ROWS = 3
"""So many rows of unexplained whole numbers may be readings."""


def is_plan(sheet: Sheet, heading: Heading) -> bool:
    """Whether it is called nominal, by its name, a title or its headings, and has no numbers of another kind."""
    rows = [cells for line, cells in sheet.rows() if line > heading.line]
    if any(role_of_row(cells) in (Role.MEASURED, Role.DEVIATION) for cells in rows):
        return False
    titles = [sheet.title or "", *(" ".join(cells) for line, cells in sheet.head if line < heading.line)]
    is_called_so = any(map(says_nominal, titles))
    numbers = [(index, number) for cells in rows for index, number in enumerate(map(coordinate, cells)) if number]
    if not heading.cells:  # X Y Z, and perhaps I J K.
        return is_called_so and len({index for index, number in numbers if number % 1}) in (0, 1, 2, 3, 6)
    names = [cell_at(list(heading.cells), index) for index in {index for index, _ in numbers}]
    is_headed_so = any(meaning(name).quantity and named_role(name) == Role.NOMINAL for name in names)
    return (is_called_so or is_headed_so) and all(_is_planned(name, is_called_so=is_called_so) for name in names)


def _is_planned(name: str, *, is_called_so: bool) -> bool:
    quantity = meaning(name).quantity or quantity_of(name)
    is_plain = named_role(name) == Role.PLAIN or (quantity_of(name) is not None and named_role(name) != Role.MEASURED)
    if quantity and is_plain:
        return is_called_so or quantity in ("i", "j", "k", "tooth")
    return named_role(name) == Role.NOMINAL or is_beside_the_point(name)


def with_further_run(measured: Measurements, sheet: Sheet, run: Measurements | None, choices: Choices) -> Measurements:
    """For a sheet of measurements. `run` is None if they cannot be read."""
    place, is_vouched = f"the sheet {shown(sheet.title)}", choices.vouches_for_sheet(sheet.number)
    way_out = f"Evaluate it with {choices.flag('sheet')} {shown(sheet.title)} or, if it does not count, delete it."
    if run is None:
        return _with_doubt(
            measured, f"{sheet.name} has measurements on {place} too, which could not be read. {way_out}"
        )
    if (run.doubts or run.missing) and not is_vouched:
        are_remarks = not run.missing and all(choices.flag("harmless") in each for each in run.doubts)
        offer = f" {_way_out(sheet, choices)}" if are_remarks and not any(map(is_marked, sheet.forms)) else ""
        measured = _with_doubt(measured, f"In {sheet.name}, {place} raises doubts of its own. {way_out}{offer}")
    further = FurtherRun(run, place, way_out, must_be_understood=not is_vouched, is_sheet=True)
    return with_context(measured, further_runs=(*context_of(measured).further_runs, further))


def with_plan(measured: Measurements, sheet: Sheet, run: Measurements) -> Measurements:
    """A title such as "Nominal: 0" may stand over readings too."""
    way_out = "It is called nominal, but its values are not. If it does not count, delete it."
    further = FurtherRun(run, f"the sheet {shown(sheet.title)}", way_out, is_plan=True)
    return with_context(measured, further_runs=(*context_of(measured).further_runs, further))


def with_name(measured: Measurements, sheet: Sheet, choices: Choices, *, is_reported: bool = False) -> Measurements:
    """A sheet's name may be a remark. The flag that would lift it also covers the rows, unless they are reported."""
    if sheet.title is None or is_name(sheet.title) or choices.vouches_for_sheet(sheet.number):
        return measured
    rows = [] if is_reported else [text_of(sheet, cells) for _, cells in sheet.rows()]
    return _with_texts(measured, sheet, [sheet.title], "as a sheet's name", choices, rows)


def with_remarks(measured: Measurements, sheet: Sheet, choices: Choices, plan: Heading | None) -> Measurements:
    """For a sheet with no measurements. If it holds nominal values, `plan` has their headings."""
    if choices.vouches_for_sheet(sheet.number):
        return measured
    texts = [text_of(sheet, cells) for cells in _remarks(sheet, plan)]
    return _with_texts(measured, sheet, texts, f"on the sheet {shown(sheet.title)}, which was not read", choices)


def _remarks(sheet: Sheet, plan: Heading | None) -> Iterator[list[str]]:
    for line, cells in sheet.rows():
        if plan is None or not (cells in plan.rows or (line > plan.line and numbers_in(cells)[1:])):
            yield cells
        elif cells not in plan.rows:
            yield [re.sub(r"\d+", "1", cell) for cell in cells if coordinate(cell) is None]


def _with_texts(
    measured: Measurements, sheet: Sheet, texts: list[str], place: str, choices: Choices, beside: Sequence[str] = ()
) -> Measurements:
    unread, delete = Unread(sheet, choices), "If it does not count, delete it."
    if measured.points is None:
        sizes = (size for text in texts[:MOST_TEXTS] for size in sizes_in(text, "The workbook"))
        measured = with_context(measured, sizes=(*context_of(measured).sizes, *sizes))
    strays = list(measured.strays)
    for text in dict.fromkeys(texts):
        said = f"{sheet.name} says {shown(text)} {place}."
        if (found := unread.weighed(text, measured, f"{said} {delete}")) is None:
            way_out = delete if _may_be_results([*texts, *beside]) else _way_out(sheet, choices)
            measured = _with_doubt(measured, f"{said} {way_out}")
            break
        strays += found
    return replace(measured, strays=tuple(strays))


def _may_be_results(texts: list[str]) -> bool:
    """Whether they have a word such as NOK, or numbers that could be readings."""
    rows = [numbers for text in islice(texts, MOST_TEXTS) if (numbers := understand(text).numbers)]
    has_reading = any(each.unit or each.value % 1 for numbers in rows for each in numbers)
    return has_reading or len(rows) >= FEWEST_ROWS or any(map(is_marked, texts))


def _way_out(sheet: Sheet, choices: Choices) -> str:
    return way_out_for(choices, [f"sheet{sheet.number}"])


def _with_doubt(measured: Measurements, doubt: str) -> Measurements:
    return replace(measured, doubts=(*measured.doubts, doubt))
