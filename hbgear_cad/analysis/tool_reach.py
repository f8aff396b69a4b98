"""Whether a listed wheel or mill reaches the root. A design's own tool has no bore, shank or holder to show that."""

from __future__ import annotations

from collections.abc import Sequence

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.hob import least_diameter
from hbgear_cad.model.shop_hob import Listed, ShopTool, ToolKind, kind_of
from hbgear_cad.model.tools import Shaper

USUAL_REACH = 5.0
"""Of an end mill, in diameters."""
THINNEST_WALL = 1.0
"""In modules, between a tool's bore and the root of its teeth."""


def lacks_rim(members: Sequence[Teeth], listed: Listed) -> str | None:
    """The reason, if its arbor would run into the teeth."""
    rim, depth, units = _rim(listed), max(each.depth for each in members), members[0].units
    if rim is None or rim >= depth:
        return None
    return (
        f"At its least diameter it stands {units.brief(max(rim, 0))} above its bore, and the teeth are "
        f"{units.brief(depth)} deep."
    )


def reach_guesses(members: Sequence[Teeth], listed: Listed) -> list[str]:
    depth, rim = max(each.depth for each in members), _rim(listed)
    if kind_of(listed.tool) == ToolKind.END_MILL:
        return ["reach"] if depth > USUAL_REACH * (listed.tool.diameter or 0) else []
    return ["rim"] if rim is not None and rim < depth + THINNEST_WALL * members[0].module else []


def _rim(listed: Listed) -> float | None:
    if not isinstance(listed, ShopTool) or listed.bore is None or isinstance(listed.tool, Shaper):
        return None
    return (least_diameter(listed.tool) - listed.bore) / 2
