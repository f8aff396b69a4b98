"""Whether a listed tool reaches the root and spans the cut. A design's own has no bore, shank or width."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hbgear_cad.geometry.part import HELICES
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.collars import collars
from hbgear_cad.groove.old_rules import wanting_length
from hbgear_cad.model.hob import least_diameter
from hbgear_cad.model.shop_hob import Listed, ShopTool, ToolKind, kind_of
from hbgear_cad.model.tools import Shaper
from hbgear_cad.tools.hob import Hobbed
from hbgear_cad.tools.mill import USUAL_REACH, stick_out

THINNEST_WALL = 1.0
"""In modules, between a tool's bore and the root of its teeth."""
SPARE_WIDTH = 1.0
"""In modules. The swivel and the tolerances may ask this much more of a form wheel than the tooth space does."""


def lacks_rim(members: Sequence[Teeth], listed: Listed) -> str | None:
    """The reason, if its arbor would run into the teeth."""
    rim, depth, units = _rim(listed), max(each.depth for each in members), members[0].units
    if rim is None or rim >= depth:
        return None
    return (
        f"At its least diameter it stands {units.brief(max(rim, 0))} above its bore or hub, and the teeth are "
        f"{units.brief(depth)} deep."
    )


def lacks_width(members: Sequence[Teeth], listed: Listed) -> str | None:
    """The reason, if a form wheel cannot span a tooth space."""
    width, space, units = getattr(listed, "width", None), max(map(_tip_space, members)), members[0].units
    if width is None or width >= space:
        return None
    return f"It is {units.brief(width)} wide, and the tooth space is {units.brief(space)} wide at the tips."


def width_guesses(members: Sequence[Teeth], listed: Listed) -> list[str]:
    """What a wheel has beyond the plan's width stays outside the tip cylinder, where it can meet only a collar."""
    if (width := getattr(listed, "width", None)) is None:
        return []
    doubts = {
        "width": any(width < _tip_space(each) + SPARE_WIDTH * each.module for each in members),
        "sides": any(map(_has_high_collar, members)),
    }
    return [name for name, holds in doubts.items() if holds]


def length_conditions(hobbed: Sequence[Hobbed]) -> dict[str, str]:
    """For a hob that is too short to rough the teeth. A threaded wheel does no roughing."""
    lengths = (wanting_length(each.finished, each.hob) for each in hobbed if each.tool == "hob")
    wanted = [each for each in lengths if each]
    if not wanted:
        return {}
    length = hobbed[0].finished.units.at_least(max(wanted))
    return {"working_length": f"so short a hob can rough the teeth (the shop rule asks for {length})"}


def _has_high_collar(teeth: Teeth) -> bool:
    return any(step.radius > teeth.tip_radius for helix in HELICES for step in collars(teeth, helix))


def _tip_space(teeth: Teeth) -> float:
    """The chord between the tips, in the normal section."""
    half_angle = teeth.pitch_angle / 2 - float(teeth.involute_half_angle(teeth.tip_radius))
    return 2 * teeth.tip_radius * math.sin(half_angle) * math.cos(math.atan(teeth.twist_rate * teeth.tip_radius))


def reach_guesses(members: Sequence[Teeth], listed: Listed) -> list[str]:
    depth, rim = max(each.depth for each in members), _rim(listed)
    if kind_of(listed.tool) == ToolKind.END_MILL:
        diameter = listed.tool.diameter or 0
        return ["reach"] if any(stick_out(each, diameter) > USUAL_REACH * diameter for each in members) else []
    return ["rim"] if rim is not None and rim < depth + THINNEST_WALL * members[0].module else []


def _rim(listed: Listed) -> float | None:
    if not isinstance(listed, ShopTool) or listed.bore is None or isinstance(listed.tool, Shaper):
        return None
    return (least_diameter(listed.tool) - listed.bore) / 2
