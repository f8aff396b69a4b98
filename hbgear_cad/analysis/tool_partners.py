"""Each helix takes a shaper cutter of its own hand, so one hand alone makes no herringbone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hbgear_cad.analysis.tool_trial import Candidate, HobStatus, RankedTool
from hbgear_cad.model.gear import Hand
from hbgear_cad.model.shop_hob import ShopTool, ToolKind


@dataclass(frozen=True, kw_only=True)
class LoneShaper(ShopTool):
    """A cutter of one `hand`, in a list that has cutters of the other hand too, but none like it."""

    hand: str


def with_partners(candidates: Sequence[Candidate], tried: Sequence[RankedTool]) -> list[RankedTool]:
    """The entries, with each lone shaper ruled out unless a cutter that may be of the other hand fits too."""
    hands = [each.listed.hand if isinstance(each.listed, LoneShaper) else None for each in candidates]
    usable = {
        hand
        for hand, entry in zip(hands, tried, strict=True)
        if entry.kind == ToolKind.SHAPER and entry.status != HobStatus.RULED_OUT
    }
    return [
        _without_partner(entry, hand) if hand and usable == {hand} and "other_hand" in entry.guessed else entry
        for hand, entry in zip(hands, tried, strict=True)
    ]


def _without_partner(entry: RankedTool, hand: str) -> RankedTool:
    if entry.status == HobStatus.RULED_OUT:
        return entry
    reason = f"It is {hand}-handed, and each {Hand(hand).other}-hand cutter on the list is ruled out or out of use."
    return replace(entry, status=HobStatus.RULED_OUT, reason=reason, fits_alone=False)
