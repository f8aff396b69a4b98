"""Which of the shop's tools to take."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from hbgear_cad.analysis.hob_ranking import HobRanking, rank
from hbgear_cad.analysis.tool_roles import places_of
from hbgear_cad.analysis.tool_search import not_hobbed, starting_layout
from hbgear_cad.checks.rack import RACK_NOT_PLANNED
from hbgear_cad.formats.output import PathLike
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.shop_hob import Listed, ToolKind, kind_of
from hbgear_cad.model.units import Units


def rank_hobs(design: Design, hobs: Iterable[Listed]) -> HobRanking:
    """Ranks hobs and other tools, such as `load_hobs` reads, for the design's gear or pair.

    Each is tried in place of the design's own cutter or wheel, with that one's stock or way of grinding, and with
    the design's other tools as they are.
    """
    listed = list(hobs) if isinstance(hobs, Iterable) else []
    if not listed or not all(isinstance(each, Listed) for each in listed):
        raise InputError("hobs", f"is {shown(hobs)}. Pass one or more ShopHob or ShopTool, as from load_hobs(path).")
    places = [*places_of(design, (each.tool for each in listed)).values()] if isinstance(design, Design) else []
    layout = starting_layout(design, {table for place in places if place.gears for table in place.replaces})
    if not any(place.gears for place in places):
        kinds = list(dict.fromkeys(kind_of(each.tool) for each in listed))
        if kinds == [ToolKind.HOB]:
            raise not_hobbed("gear")
        fault = f"is true, and no {' or '.join(kinds)} is planned for an internal gear."
        raise InputError("gear.internal", fault, "List a shaper, or use an external gear.")
    ranking = rank(layout, design, listed)
    return replace(ranking, findings=(*ranking.findings, RACK_NOT_PLANNED)) if design.rack else ranking


def rank_hob_list(design: Design, path: PathLike, choices: Choices | None = None) -> HobRanking:
    """`rank_hobs` for a file, with what was assumed in reading it among the findings."""
    listed = read_hob_list(path, choices or Choices(), Units(design.units))
    ranking = rank_hobs(design, listed.hobs)
    return replace(ranking, source=listed.source, findings=(*listed.findings, *ranking.findings))
