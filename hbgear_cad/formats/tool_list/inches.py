"""The tools whose lengths state no unit, and may be in inches."""

from __future__ import annotations

from collections.abc import Sequence

from hbgear_cad.checks.length_units import LARGEST_TOOL
from hbgear_cad.model.shop_hob import Listed, ToolKind, kind_of
from hbgear_cad.model.units import MM_PER_INCH

SMALLEST_DISC = 20.0
"""In mm. A smaller form wheel or disc cutter was more likely listed in inches."""


def maybe_in_inches(tools: Sequence[Listed], bare: Sequence[Sequence[float]], *, has_inches: bool) -> list[int]:
    """Their places. `bare` has each tool's lengths with no unit. One sign of inches counts for the whole list."""
    odd = {place for place, each in enumerate(tools) if bare[place] and _looks_like_inches(each)}
    if not (odd or has_inches):
        return []
    return [
        place
        for place, lengths in enumerate(bare)
        if place in odd or any(0 < each * MM_PER_INCH <= LARGEST_TOOL for each in lengths)
    ]


def _looks_like_inches(each: Listed) -> bool:
    size = each.tool.diameter
    if size is None:
        return False
    if kind_of(each.tool) == ToolKind.END_MILL:  # In 64ths, as 0.375 is, and not in tenths.
        return size < 1 and abs(size - round(64 * size) / 64) < 6e-4 and round(size, 1) != size
    return size < (5 * each.module if each.module else SMALLEST_DISC)
