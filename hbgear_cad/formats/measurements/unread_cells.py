"""Accounts for the cells beside the readings, in their own rows, and for the headings above them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from hbgear_cad.analysis.symmetry.readings import Measurements
from hbgear_cad.formats.measurements.forms import (
    OTHER_DIFFERENCE,
    has_known_form,
    is_plain_qualifier,
)
from hbgear_cad.formats.measurements.harmless import UNLABELLED, Said, is_marked, is_name, understand, words_of
from hbgear_cad.formats.measurements.harmless_words import NAMED, PERSON, TROUBLE, is_known
from hbgear_cad.formats.measurements.setup import (
    DATUM,
    puts_the_datum_in_the_groove,
    speaks_of_the_datum,
)
from hbgear_cad.formats.measurements.signs import has_unread_sign
from hbgear_cad.formats.measurements.strays import may_hold_a_reading
from hbgear_cad.formats.measurements.vocabulary import (
    Role,
    meaning,
)
from hbgear_cad.formats.measurements.ways_out import EVALUATE_OR_DELETE, way_out_for_column
from hbgear_cad.formats.tables.cells import (
    BLANKS,
    cell_at,
    coordinate,
    length_unit,
    unbracketed,
    unmarked,
)
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import quoted
from hbgear_cad.formats.tables.sheet import ZEROS, Row, Sheet
from hbgear_cad.model.errors import shown

MOST_TEXTS = 5000
"""Different ones. Any further one counts as not understood."""
NAMING = re.compile(rf"(?:{PERSON}|{NAMED})\W*(?:no|nr|number|name|id)?\W*", re.IGNORECASE)
MOST_QUOTED = 8
"""Cells of one column."""
USUAL = 0.4
"""A word in this share of the points' names is how they are named, and no remark."""
_JUDGING = re.compile(
    r"(?i)stat|result|remark|note|comment|flag|valid|ok|check|tol|limit|ergebnis|bemerk|komment|hinweis|bewert|gültig"
)
_VERDICTS = re.compile(r"(?i)status|result|valid|\bok\b|ergebnis|bewert|gültig|^(measured|gemessen)$")
_AFFIRMED = re.compile(r"(valid|ok|pass|passed|measured|in tol\w*|gueltig|gemessen|io): (yes|y|true|ja|j|wahr|✓)")


@dataclass
class UnreadCells:
    """Is shown each row of readings. Those that differ only in their digits are judged once."""

    sheet: Sheet
    choices: Choices
    heading: Heading
    forms: dict[str, Row] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)

    def add(self, line: int, cells: list[str]) -> None:
        form = "\t".join(cells).translate(ZEROS)
        self.forms.setdefault(form, (line, cells))
        self.counts[form] += 1

    def doubts(self, used: Collection[int], numeric: Collection[int] | None, measured: Measurements) -> list[str]:
        """`used` and `numeric` are as in `Unread.settle`."""
        are_points = measured.points is not None
        return [*self._about_columns(used, numeric, measured), *self._about_headings(used, are_points=are_points)]

    def _open_cells(self, used: Collection[int]) -> dict[int, dict[str, tuple[int, str]]]:
        """For each column, a line and a cell of each form that was not read, or has a mark."""
        cells: dict[int, dict[str, tuple[int, str]]] = {}
        for line, row in self.forms.values():
            for index, cell in enumerate(row + [""] * (len(self.heading.cells) - len(row))):
                is_open = index not in used or unmarked(cell) != cell
                is_filled = cell.lower() not in BLANKS or _VERDICTS.search(self.heading.name(index))
                if is_open and is_filled and index not in self.choices.vouched.columns:
                    cells.setdefault(index, {}).setdefault(cell.translate(ZEROS), (line, cell))
        return cells

    def _usual_words(self) -> set[str]:
        counts: Counter[str] = Counter()
        for form, (_, row) in self.forms.items():
            counts.update(dict.fromkeys(words_of(row[0]), self.counts[form]))
        return {word for word, count in counts.items() if count >= USUAL * self.counts.total()}

    def _about_columns(
        self, used: Collection[int], numeric: Collection[int] | None, measured: Measurements
    ) -> list[str]:
        cells, usual = self._open_cells(used), self._usual_words()
        doubts = []
        for index, texts in sorted(cells.items()):
            name = cell_at(list(self.heading.cells), index)
            is_of_points = bool(meaning(name).quantity) or meaning(name).role in (Role.NOMINAL, Role.DEVIATION)
            is_empty = all(cell.lower() in BLANKS for _, cell in texts.values())
            unknown = []
            for number, (line, cell) in enumerate(() if is_empty else texts.values()):
                if coordinate(cell) is not None:
                    is_settled = index not in used and (numeric is None or index in numeric)
                    is_settled &= not (cell.isdecimal() and _VERDICTS.search(name))
                    is_settled &= is_of_points or not length_unit(cell) or not (name or self.heading.cells)
                else:
                    is_settled = number < MOST_TEXTS and _is_harmless(name, cell, usual if index == 0 else None)
                if not is_settled:
                    unknown.append((line, cell))
            if unknown:
                samples = ", ".join(f"{shown(cell)} in line {line}" for line, cell in unknown[:MOST_QUOTED])
                has_readings = any(may_hold_a_reading(cell, measured) for cell in self._cells_under(index))
                way_out = EVALUATE_OR_DELETE if has_readings else way_out_for_column(self.choices, index)
                doubts.append(
                    f"What {self.sheet.name} says under {quoted(self.heading.name(index))} is not understood: "
                    f"{samples}{' and more' * (len(unknown) > MOST_QUOTED)}. {way_out}"
                )
        return doubts

    def _cells_under(self, index: int) -> list[str]:
        """Each different text in a column, digits and all."""
        rows = (cells for line, cells in self.sheet.rows() if line > self.heading.line)
        return [*dict.fromkeys(cell for cells in rows if coordinate(cell := cell_at(cells, index)) is None)][
            :MOST_TEXTS
        ]

    def _about_headings(self, used: Collection[int], *, are_points: bool) -> Iterator[str]:
        """A remark may stand in the brackets of a heading, or in place of one above an empty column."""
        filled = {index for _, row in self.forms.values() for index, cell in enumerate(row) if cell}
        for index, name in enumerate(self.heading.cells):
            is_told_apart = [*map(unbracketed, self.heading.cells)].count(unbracketed(name)) > 1 and not is_marked(name)
            if index in used and not (is_told_apart and self.choices.columns):  # The choice says what "X (réel)" is.
                is_plain = all(map(is_plain_qualifier, re.findall(r"[\[(]([^\])]*)", name)))
            elif index not in filled and (name.split()[2:] or re.search(r"\d", name)):
                is_plain = (said := understand(name)) == Said() and has_known_form(said.rest)
            else:
                is_plain = True
            is_plain &= not (
                index in used and (OTHER_DIFFERENCE.search(name) or has_unread_sign(name, over_points=are_points))
            )
            if not is_plain and index not in self.choices.vouched.columns:
                way_out = way_out_for_column(self.choices, index)
                yield f"The heading {shown(name)} in {self.sheet.name} is not understood. {way_out}"


def _is_harmless(heading: str, cell: str, usual: Collection[str] | None) -> bool:
    """A text in a row of readings. Its heading gives it meaning: an x under "Rejected" is no axis.

    The first column names the rows, in the `usual` words. A blank among verdicts is a verdict that is wanting.
    """
    if cell.lower() in BLANKS:
        return False
    if DATUM.search(said_with := f"{heading} {cell}"):
        if puts_the_datum_in_the_groove(said_with):
            return True
        if speaks_of_the_datum(said_with, has_number=False):
            return False
    if _AFFIRMED.fullmatch(f"{' '.join(words_of(heading))}: {cell.lower()}"):
        return True
    if NAMING.fullmatch(heading) and not re.fullmatch(r"(?i)name|id", heading):
        return is_name(cell, is_person=re.match(PERSON, heading, re.IGNORECASE) is not None)
    if meaning(heading).role == Role.TOLERANCE and re.fullmatch(r"(±|\+/-) ?[\d.,]+|[-#|]+", cell):
        return True
    is_judging = _JUDGING.search(heading) is not None
    said = understand(cell, has_codes=not is_judging)
    is_numbered = usual is not None and all(each.unit is None and each.value % 1 == 0 for each in said.numbers)
    if usual is not None and (
        re.match(r"#[^\d ]", cell)
        or any(word[2:] and word not in usual and not is_known(word) for word in words_of(cell))
    ):
        return False
    allowed = () if is_judging or usual is None else (*usual, UNLABELLED)
    unknown = [word for word in said.unknown if word not in allowed or TROUBLE.fullmatch(word)]
    return not unknown and (is_numbered or not said.numbers) and not understand(heading).unknown
