"""Makes the tool of a row from its values, and names those that had to be guessed."""

from __future__ import annotations

from typing import Any

from hbgear_cad.formats.tool_list.kinds import is_ball_ended
from hbgear_cad.formats.tool_list.values import ANGLE
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.shop_hob import Listed, ShopHob, ShopTool, ToolKind
from hbgear_cad.model.tools import Mill, MillKind, Shaper, Wheel, WheelKind


def make_tool(
    kind: ToolKind, values: dict[str, Any], rack: dict[str, Any], helix: str | None, cells: list[str]
) -> Listed:
    """`rack` has the name, the module and the pressure angle. `helix` is the cell of the helix angle."""
    if kind == ToolKind.HOB:
        return _hob(values, rack)
    if kind == ToolKind.SHAPER:
        guessed = _missing(values, "profile_shift", "sharpening", "rake_angle")
        helix_angle = ANGLE.check("helix_angle", helix) if helix else None
        return ShopTool(
            tool=Shaper(width=values.pop("length", None), **values),
            helix_angle=helix_angle,
            guessed=guessed,
            **rack,
        )
    if kind == ToolKind.THREADED_WHEEL:
        return ShopTool(
            tool=Wheel(kind=WheelKind.THREADED, **values), guessed=_missing(values, "hand", "starts"), **rack
        )
    if kind == ToolKind.END_MILL:
        guessed = () if is_ball_ended(cells) else ("ball_end",)
        return ShopTool(tool=Mill(kind=MillKind.END, **values), guessed=guessed, **rack)
    return ShopTool(tool=(Wheel if kind == ToolKind.FORM_WHEEL else Mill)(**values), **rack)


def _hob(values: dict[str, Any], rack: dict[str, Any]) -> ShopHob:
    """A protuberance that is listed with no size comes as None. Its angle alone shows that there is one, too."""
    if values.get("protuberance_angle"):
        values = {"protuberance": None} | values
    known = {key: value for key, value in values.items() if value is not None}
    guessed = _missing(known, "hand") + (() if "lead_angle" in known else _missing(known, "starts"))
    if "protuberance" in values:
        guessed += _missing(known, "protuberance_angle" if known.get("protuberance") else "protuberance")
    return ShopHob(hob=Hob(**known), guessed=guessed, protuberance_listed="protuberance" in values, **rack)


def _missing(values: dict[str, Any], *keys: str) -> tuple[str, ...]:
    return tuple(key for key in keys if key not in values)
