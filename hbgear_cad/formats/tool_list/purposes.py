"""Words for the gears that a tool is meant for. Most are harmless, but two cast doubt on the figures in its row."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hbgear_cad.formats.tables.cells import BLANKS
from hbgear_cad.formats.tool_list.columns import Column
from hbgear_cad.formats.tool_list.labels import NORMAL_PITCH
from hbgear_cad.model.shop_hob import GENERATING, Listed, kind_of

_MARKED_NORMAL = re.compile(r"(?i)(?<![a-z])(ndp|mn)(?![a-z])")


class Purpose(NamedTuple):
    """Whether tools are said to be for `herringbone` gears, of a `normal` pitch, or for `spur` gears only."""

    herringbone: bool = False
    normal: bool = False
    spur: bool = False

    def under(self, earlier: Purpose) -> Purpose:
        """Nothing shows where a heading for herringbone tools ends, so it holds until one for spur gears."""
        return earlier if earlier.herringbone and not (self.herringbone or self.spur) else self


def purpose_in(texts: Iterable[str]) -> Purpose:
    text = "\n".join(texts).lower()
    herringbone = "herringbone" in text
    is_spur = "spur" in text and re.search(r"(?<![a-z])spur(?![a-z])", text) is not None
    return Purpose(
        herringbone, NORMAL_PITCH.search(text) is not None, is_spur and not herringbone and "helical" not in text
    )


def purpose_doubts(listed: Listed, own: Sequence[tuple[Column, str]], above: Sequence[Purpose]) -> Iterator[str]:
    """`own` are the cells of its row. Herringbone tools are by custom made to a transverse pitch."""
    purposes = [purpose_in(cell for column, cell in own if column.key or not column.dismissed), *above]
    is_herringbone = kind_of(listed.tool) in GENERATING and any(each.herringbone for each in purposes)
    stated = (_names_its_section(column, cell) for column, cell in own if cell.lower() not in BLANKS)
    if is_herringbone and not (any(each.normal for each in purposes) or any(stated)):
        yield "herringbone, so maybe transverse"
    if getattr(listed, "helix_angle", None) and any(each.spur for each in purposes):
        yield "spur, beside a helix angle"


def _names_its_section(column: Column, cell: str) -> bool:
    is_marked = column.key in ("name", "module", "diametral_pitch") and _MARKED_NORMAL.search(cell)
    return column.says_normal or bool(is_marked) or column.key in ("transverse_module", "transverse_diametral_pitch")
