"""Finds each shaper cutter its partner of the other hand."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import fields, replace
from typing import Any

from hbgear_cad.analysis.tool_partners import LoneShaper
from hbgear_cad.formats.tool_list.shaper_diameters import ROUNDING
from hbgear_cad.model.gear import Hand
from hbgear_cad.model.shop_hob import Listed
from hbgear_cad.model.table import rules
from hbgear_cad.model.tools import Shaper

USUAL_WEAR = 1.0
"""In modules: the most by which sharpening makes the diameters of a pair differ."""


def paired(tools: list[Listed], shaper_hands: list[str | None], scrapped_hands: Collection[str]) -> list[Listed]:
    """Each helix takes a shaper cutter of its own hand. A cutter is only as sure as its best listed partner."""
    places = [index for index, each in enumerate(tools) if isinstance(each.tool, Shaper)]
    alike: dict[tuple[Listed, str | None], dict[object, Listed]] = {}
    for index, hand in sorted(zip(places, shaper_hands, strict=True), key=lambda each: len(tools[each[0]].remarks)):
        alike.setdefault((_apart_from_wear(tools[index]), hand), {}).setdefault(tools[index].tool, tools[index])
    paired, listed_hands = list(tools), {*shaper_hands, *scrapped_hands}
    for index, hand in zip(places, shaper_hands, strict=True):
        tool, other = tools[index], Hand(hand).other if hand and hand in tuple(Hand) else None
        others = alike.get((_apart_from_wear(tool), other), {}) if other else {}
        partner = others.get(tool.tool) or next((each for each in others.values() if _as_one(tool, each)), None)
        if partner:
            doubts = (f"{partner.name}: {text}" for text in partner.remarks if text not in tool.remarks)
            both: Any = {"tool": _as_one(tool, partner), "remarks": (*tool.remarks, *doubts)}
            paired[index] = replace(tool, **both)
        elif hand != "matched":
            tool = replace(tool, guessed=(*tool.guessed, "other_hand"))
            paired[index] = _lone(tool, hand) if hand and other in listed_hands else tool
    return paired


def _lone(listed: Listed, hand: str) -> LoneShaper:
    return LoneShaper(hand=str(hand), **{each.name: getattr(listed, each.name) for each in fields(listed)})


def _apart_from_wear(listed: Any) -> Listed:
    tool = listed.tool
    if tool.diameter:
        tool = replace(tool, diameter=None, profile_shift=0.0, worn_profile_shift=None)
    bare: Listed = replace(listed, name="sized" if listed.tool.diameter else "any", remarks=(), tool=tool)
    return bare


def _as_one(first: Any, second: Any) -> Shaper | None:
    """The larger cutter, worn down to the smaller, so that both are judged. None if wear does not explain them."""
    if first.tool == second.tool:
        same: Shaper = first.tool
        return same
    small, large = sorted((first.tool, second.tool), key=lambda each: (each.diameter, each.profile_shift))
    wear = (large.diameter - small.diameter) / first.module
    lowered = large.profile_shift - small.profile_shift
    if wear > USUAL_WEAR or (lowered and abs(wear - 2 * lowered) > ROUNDING):
        return None
    shifts = (large.profile_shift - wear / 2, small.profile_shift, small.worn_profile_shift, large.worn_profile_shift)
    worn = round(min(each for each in shifts if each is not None), 3) + 0.0
    if worn < rules(Shaper)["worn_profile_shift"].low:
        return None
    one: Shaper = replace(large, worn_profile_shift=min(worn, large.profile_shift))
    return one
