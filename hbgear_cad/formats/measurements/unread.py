"""Accounts for all that a file of measurements holds beside its readings. What is not understood withholds a pass."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Measurements, Stray, context_of, with_context
from hbgear_cad.formats.measurements.forms import (
    has_known_form,
    without_known_statements,
)
from hbgear_cad.formats.measurements.gear_sizes import gear_names_in, sizes_in
from hbgear_cad.formats.measurements.groups import identity, names_a_whole
from hbgear_cad.formats.measurements.harmless import Said, holds_a_point, understand
from hbgear_cad.formats.measurements.harmless_words import NAMED
from hbgear_cad.formats.measurements.setup import (
    adds_to_the_readings,
    puts_the_datum_in_the_groove,
    speaks_of_the_datum,
)
from hbgear_cad.formats.measurements.setup_sizes import SetupSizes
from hbgear_cad.formats.measurements.strays import as_bare_length, as_reading, may_hold_a_reading
from hbgear_cad.formats.measurements.tolerances import tolerances_in_columns, tolerances_in_lines
from hbgear_cad.formats.measurements.totals import Totals
from hbgear_cad.formats.measurements.unread_cells import MOST_TEXTS, NAMING, UnreadCells
from hbgear_cad.formats.measurements.vocabulary import (
    Role,
    names_a_gear_or_run,
    role_of_row,
)
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE, way_out_for
from hbgear_cad.formats.tables.cells import (
    MM_IN,
    coordinate,
    is_remark,
    numbers_in,
)
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.sheet import HEAD, SPACES, Row, Sheet
from hbgear_cad.model.errors import shown
from hbgear_cad.model.table_source import line_list

MOST_LINES = 200
"""Texts in one finding. The flag that it offers covers these, and those that differ only in a whole number."""
_PART = re.compile(rf"\b(?:{NAMED}|run|lauf|messung|date|datum|stats)\b", re.IGNORECASE)
_WHOLE = re.compile(r"(?<![\d.,])\d+(?![.,]?\d)")
_PLACE = re.compile(r"(?i)\b(tooth|zahn|point|punkt|flanke?|pt|pnt|[tp])[\s_#-]?\d+\b")
_SECTION = re.compile(rf"{_PLACE.pattern}([\s,]+(left|right|links|rechts|upper|lower|oben|unten|flanke?|helix))*:?")
_PAGE = re.compile(r"(?i)\b(?:page|seite|blatt)\s?(\d{1,4})\s?(?:of|von|/)\s?(\d{1,4})")


@dataclass
class Unread:
    """Is shown every row of a sheet but its headings: as a `row` that gave no reading, or for what is `beside` one."""

    sheet: Sheet
    choices: Choices
    heading: Heading = field(default_factory=Heading)
    rows: list[Row] = field(default_factory=list)
    rows_to_a_reading: int = 1
    """It is 3 where each coordinate has a row."""
    readings: set[int] = field(default_factory=set)
    """The lines among the `rows` that stand for a reading. No flag is offered for them, and they count as left out."""
    missing: set[int] = field(default_factory=set)
    """Those that the reader has counted already."""

    def __post_init__(self) -> None:
        self._cells = UnreadCells(self.sheet, self.choices, self.heading)
        self._sizes = SetupSizes(self.sheet, self.choices, self.heading)
        self._said: dict[str, Said] = {}
        self._first_read: list[list[str]] = []

    def row(self, line: int, cells: list[str]) -> None:
        self.rows.append((line, cells))

    def beside(self, line: int, cells: list[str]) -> None:
        if len(self._first_read) < HEAD:
            self._first_read.append(cells)
        if line not in self.choices.vouched:
            self._cells.add(line, cells)
            self._sizes.add(cells)

    def is_label(self, cells: list[str]) -> bool:
        """Whether a row starts with a word, and is all labels and their values, as in "Temperature;20.1;°C"."""
        return bool(re.fullmatch(r"[^\W\d]{4}.*", cells[0]) and not _PLACE.search(" ".join(cells))) and (
            understand(text_of(self.sheet, cells)) == Said()
        )

    def settle(
        self, measured: Measurements, used: Collection[int] = (), numeric: Collection[int] | None = None
    ) -> Measurements:
        """Adds the doubts, and the numbers that the design must weigh.

        The `used` columns were read, and the numbers in the `numeric` ones are accounted for: in all, if None.
        """
        texts = list(self._texts())
        self.readings.update(self._like_readings())
        if measured.points is not None:
            self.readings.update(line for line, cells in self.rows[:MOST_TEXTS] if any(map(holds_a_point, cells)))
        unknown, strays = self._sort_lines([each for each in texts if each[0] not in self.readings], measured)
        strays += self._in_vouched_lines(measured)
        harmless = [(line, text) for line, text in texts if self._said.get(text) == Said()]
        strays += [*self._sizes.uncertainties(measured, used), *self._sizes.balls(harmless, measured, used)]
        numbered = {text for _, text in unknown[:MOST_TEXTS] if may_hold_a_reading(text, measured)}
        remarks = [each for each in unknown if each[1] not in numbered]
        doubts = [self._about_lines(remarks)] if remarks else []
        if numbered:
            doubts.append(self._about_lines([each for each in unknown if each[1] in numbered], EVALUATE_OR_DELETE))
        if lost := sorted(line for line in self.readings - self.missing if line not in self.choices.vouched):
            doubts.append(
                f"Rows that look like readings were not read: {line_list(lost)} of {self.sheet.name}. Write them as "
                "the others are, under the headings, or delete them if they do not count."
            )
        doubts += self._cells.doubts(used, numeric, measured)
        if struck := sorted(line for line in self.sheet.struck() if line not in self.choices.vouched):
            doubts.append(self._about_lines([(line, "struck through") for line in struck]))
        for text in self._comments():
            said = f"{self.sheet.name} says {shown(text)} in a comment or text box."
            if (found := self.weighed(text, measured, f"{said} {EVALUATE_OR_DELETE}")) is None:
                has_readings = any(may_hold_a_reading(each, measured) for each in self._comments()[:MOST_TEXTS])
                doubts.append(
                    f"{said} {EVALUATE_OR_DELETE if has_readings else way_out_for(self.choices, ['comments'])}"
                )
                break
            strays += found
        doubts += self._about_empty_parts(texts, measured)
        measured = replace(measured, doubts=(*measured.doubts, *doubts), strays=(*measured.strays, *strays))
        naming = {" ".join(cells): line for line, cells in reversed(self.rows) if _PART.search(" ".join(cells))}
        part_lines = tuple(sorted(naming.values())[:MOST_TEXTS])
        measured = with_context(measured, whole_lines=_whole_lines(self.rows))
        units = measured.source.units.values() if measured.source else ()
        unit = next((each for each in units if each in MM_IN), "mm")
        tolerances = [*tolerances_in_lines(texts[:MOST_TEXTS], unit)]
        tolerances += tolerances_in_columns(self.heading, next(iter(self._first_read), []), unit)
        set_aside = len(self.readings - self.missing) // self.rows_to_a_reading
        measured = with_context(measured, part_lines=part_lines, tolerances=tuple(tolerances), set_aside=set_aside)
        return self._with_its_gear(measured, texts) if measured.points is None else measured

    def _in_vouched_lines(self, measured: Measurements) -> Iterator[Stray]:
        """--harmless is for what is not understood, so a stated error or result still counts."""
        for line, cells in [row for row in self.rows if row[0] in self.choices.vouched][:MOST_TEXTS]:
            text = text_of(self.sheet, cells)
            if line not in self.readings and (adds_to_the_readings(text) or re.search("(?i)symmetr|apex", text)):
                advice = self._about_lines([(line, text)], "If it does not count, delete it.", "would spoil a pass")
                yield from self.weighed(text, measured, advice) or ()

    def _like_readings(self) -> Iterator[int]:
        """The rows that are named as the readings are, and have numbers in the same cells."""
        shapes = set(map(_shape, self._first_read))
        lines = [
            line
            for line, cells in self.rows
            if _shape(cells) in shapes
            and any(number % 1 for number in numbers_in([cell.lstrip("# ") for cell in cells]))
            and role_of_row(cells) in (Role.PLAIN, Role.MEASURED)
        ]
        for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
            if len(found := [line for _, line in run]) >= self.rows_to_a_reading:
                yield from found

    def _with_its_gear(self, measured: Measurements, texts: list[tuple[int, str]]) -> Measurements:
        """Adds what the file says of the gear's sizes, and what it calls the gear."""
        own = [(text, f"Line {line}") for line, text in texts[:MOST_TEXTS]]
        own.append((self.sheet.title or "", "The sheet's name"))
        elsewhere = [(text, "The workbook") for text in self._comments()[:MOST_TEXTS]]
        context = context_of(measured)
        return with_context(
            measured,
            sizes=(*context.sizes, *(size for each in (*own, *elsewhere) for size in sizes_in(*each))),
            gear_names=(*context.gear_names, *(name for each in own for name in gear_names_in(*each))),
        )

    def _sort_lines(
        self, texts: list[tuple[int, str]], measured: Measurements
    ) -> tuple[list[tuple[int, str]], list[Stray]]:
        """Those that are not understood, and the numbers in the others."""
        unknown, strays = [], []
        last = int(measured.lines.max(initial=0))
        pages = max((int(page[1]) for _, text in texts if (page := _PAGE.search(text))), default=0)
        repeats: dict[str, list[tuple[int, str]]] = {}
        for line, text in texts:
            repeats.setdefault(text, []).append((line, text))
        advices = {
            text: self._about_lines(places, "Check its unit or, if it does not count, delete it.", "would spoil a pass")
            for text, places in repeats.items()
        }
        for line, text in texts:
            found = self.weighed(text, measured, advices[text])
            if found == [] and _PLACE.search(text) and not (line < last and _SECTION.fullmatch(text)):
                found = found if NAMING.match(text) else None  # It singles out a tooth, and gives no reading.
            if found is None or ((page := _PAGE.search(text)) and int(page[2]) > pages):
                unknown.append((line, text))
            strays += found or []
        return unknown, strays

    def _about_empty_parts(self, texts: list[tuple[int, str]], measured: Measurements) -> list[str]:
        """A title that differs from the first part's only in its number is another part's, and needs readings too."""
        scans = context_of(measured).scans
        read = np.sort(np.append(measured.lines, scans.lines if scans else []))
        titles: dict[str, dict[str, int]] = {}
        for line, text in texts:
            if names_a_gear_or_run(text) and not _PAGE.search(text):
                titles.setdefault(_WHOLE.sub("0", text), {}).setdefault(text, line)
        empty = []
        for starts in ([*each.values()] for each in titles.values()):
            before = np.searchsorted(read, [*starts, np.inf])
            if before[0] == 0:
                empty += [line for line, a, b in zip(starts, before, before[1:], strict=False) if a == b and a > 0]
        text = f"A part or run of {self.sheet.name} has a title and no readings: {line_list(sorted(empty))}."
        return [f"{text} {way_out_for(self.choices, sorted(empty))}"] if empty else []

    def _texts(self) -> Iterator[tuple[int, str]]:
        """The rows that gave no reading, less the figures that sum up the column above them."""
        totals = Totals(self.sheet, self.heading.line, {line for line, _ in self.rows})
        for line, cells in self.rows:
            if line in self.choices.vouched:
                continue
            if is_remark(cells) and not _PAGE.search("\t".join(cells)) and line > self.heading.line:
                cells = [cell for index, cell in enumerate(cells) if not totals.sums_up(index, cell)]
            yield line, text_of(self.sheet, cells)

    def weighed(self, text: str, measured: Measurements, advice: str) -> list[Stray] | None:
        """The text's numbers as readings, or None if it is not understood."""
        if puts_the_datum_in_the_groove(text):
            return []
        if text not in self._said and len(self._said) < MOST_TEXTS:
            self._said[text] = understand(without_known_statements(text))
        said = self._said.get(text)
        if said is None or said.unknown or said.count > len(measured.lines) or not has_known_form(said.rest):
            return None
        if speaks_of_the_datum(text, has_number=bool(said.numbers)):
            return None
        strays = [
            [
                *filter(None, [as_reading(number, text, measured, advice)]),
                *as_bare_length(number, text, measured, advice),
            ]
            for number in said.numbers
        ]
        return [each for found in strays for each in found] if all(strays) else None

    def _comments(self) -> tuple[str, ...]:
        return () if self.choices.vouched.comments else self.sheet.comments

    def _about_lines(self, found: list[tuple[int, str]], way_out: str = "", problem: str = "is not understood") -> str:
        forms: dict[str, str] = {}
        lines = []
        for line, text in found:
            if (form := _WHOLE.sub("0", text)) in forms or len(forms) < MOST_LINES:
                forms.setdefault(form, text)
                lines.append(line)
        texts = list(forms.values())
        more = " Others differ from these in a number." * (len({text for _, text in found[: len(lines)]}) > len(texts))
        more += " More follows." * (len(lines) < len(found))
        quotes = ", ".join(shown(" ".join(text.split())) for text in texts)
        way_out = way_out or way_out_for(self.choices, lines)
        return f"What {self.sheet.name} says in {line_list(lines)} {problem}: {quotes}.{more} {way_out}"


def _whole_lines(rows: list[Row]) -> tuple[int, ...]:
    """The titles of parts, runs and set-ups. One that recurs for another helix, page or time starts none."""
    first: dict[str, int] = {}
    for line, cells in rows:
        if names_a_whole(text := " ".join(cells)):
            first.setdefault(identity(_PAGE.sub("", text)), line)
    return tuple(sorted(first.values())[:MOST_TEXTS])


def form_of_name(name: str) -> str:
    """What names such as T9-L-2 and *T18-R-3 have in common."""
    return re.sub(r"\b[^\W\d]\b", "a", re.sub(r"\d+", "0", name.strip("*#!-+ ")))


def _shape(cells: list[str]) -> tuple[str, tuple[int, ...]]:
    """A row's form of name, and its cells with numbers, even if it is made a comment."""
    cells = [cells[0].lstrip("# "), *cells[1:]] if cells else [""]
    numeric = tuple(index for index, cell in enumerate(cells) if coordinate(cell) is not None)
    return "" if 0 in numeric else form_of_name(cells[0]), numeric


def text_of(sheet: Sheet, cells: list[str]) -> str:
    """A row as one text, with tabs between its cells. A comma that parted them may have been a decimal mark."""
    if sheet.separator == SPACES:
        return " ".join(cells)
    text = "\t".join(filter(None, cells))
    return re.sub(r"(?<![\d.])0\t(?=\d+(?![\d.]))", "0.", text) if sheet.separator == "," else text
