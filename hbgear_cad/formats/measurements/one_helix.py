"""Signs that a table of angles gives each helix's own deviation, which is about half their difference."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from hbgear_cad.analysis.symmetry.readings import Stray, StrayKind
from hbgear_cad.formats.measurements.angle_columns import helix_of
from hbgear_cad.formats.measurements.beside_angles import column_values
from hbgear_cad.formats.tables.cells import DEGREES_IN, cell_at, words
from hbgear_cad.formats.tables.headings import Heading
from hbgear_cad.formats.tables.read import listed, quoted
from hbgear_cad.formats.tables.sheet import HEAD, Row, Sheet
from hbgear_cad.model.errors import shown

_HELIX = re.compile(r"(?i)heli(x|ces)|schr(ä|ae)g|\bhand\b|h(ä|ae)lfte|\bhalf\b")
_HANDS = re.compile(r"(?i)(?<![a-z])(?:([lr])h|([lr])(?:eft|ight)[ _-]?hand|([lr])(?:inks|echts)steig)")
_OF_SOMETHING_ELSE = re.compile(r"(?i)tol|limit|grenz|wall|wand|face|stirn|flank")
_UPPER_IN_A_NAME = re.compile(r"(?i)(?<![a-z])[uo](?![a-z])")
_WAY_OUT = 'Give each pair of points one row, with its two angles under "phi upper" and "phi lower".'


def one_helix_doubts(
    sheet: Sheet, heading: Heading, table: list[Row], columns: Mapping[str, int], others: Sequence[Row]
) -> tuple[str, ...]:
    """`others` are the rows that hold no reading. No flag lifts this, since a difference is never of one helix."""
    if "upper" in columns:
        return ()
    places = [quoted(heading.name(index)) for index in _helix_columns(heading, table, columns)]
    titles = [sheet.title or "", *(" ".join(cells) for _, cells in others[:HEAD])]
    places += [shown(title) for title in titles if _heads_one_helix(title)]
    if not places:
        return ()
    problem = f"By {places[0]}, a row of {sheet.name} is of one helix, and so holds no difference between the two."
    return (f"{problem} {_WAY_OUT} If the rows are differences, delete that text or column.",)


def hand_strays(
    heading: Heading, table: list[Row], columns: Mapping[str, int], units: Mapping[str, str]
) -> Iterator[Stray]:
    """LH and RH may be the hands of the helices, as well as the sides of a tooth."""
    sides = [side for side in ("left", "right") if side in columns]
    names = [heading.name(columns[side]) for side in sides]
    if len(sides) == 2 and not any(_OF_SOMETHING_ELSE.search(name) or not _HANDS.search(name) for name in names):
        left, right = (column_values(table, columns[side]) * DEGREES_IN[units[side]] for side in sides)
        text = (
            f'If {listed(names)} are the helices, the gear would not pass. {_WAY_OUT} Head flanks "left" and "right".'
        )
        yield Stray(np.nan_to_num(left - right), StrayKind.ANGLE, text)


def _helix_columns(heading: Heading, table: list[Row], columns: Mapping[str, int]) -> Iterator[int]:
    for index in range(max(len(cells) for _, cells in table)):
        name, texts = heading.name(index), {cell_at(cells, index) for _, cells in table} - {""}
        if index == columns.get("height"):
            heights = np.nan_to_num(column_values(table, index))
            is_of_helices = heights.min() < 0 < heights.max()
        elif index in columns.values():
            is_of_helices = False
        else:
            is_of_helices = bool(_HELIX.search(name)) and len(texts) == 2
            is_of_helices |= any(helix_of(text) and not _OF_SOMETHING_ELSE.search(text) for text in texts)
            is_of_helices |= len(set(map(_hand, texts)) - {None}) == 2
            is_of_helices |= len({bool(_UPPER_IN_A_NAME.search(text)) for text in texts}) == 2
        if is_of_helices:
            yield index


def _heads_one_helix(title: str) -> bool:
    """As "Upper helix" and "LH" do. "Upper helix: right hand" describes the gear."""
    is_short = len(words(title)) <= 5 and not _OF_SOMETHING_ELSE.search(title)
    if ":" in title and _hand(title):
        return False
    return is_short and bool(helix_of(title) or (_hand(title) and (_HELIX.search(title) or len(words(title)) == 1)))


def _hand(text: str) -> str | None:
    hands = {"".join(match).lower() for match in _HANDS.findall(text)}
    return hands.pop() if len(hands) == 1 else None
