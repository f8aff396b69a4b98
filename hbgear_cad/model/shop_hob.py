"""A hob, or another tool, on the shop's list."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.gear import Gear
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.table import Rule, rules
from hbgear_cad.model.tools import Cutter, Mill, MillKind, Shaper, Wheel, WheelKind, is_formed

# Wider than a gear's, since a shop's list also holds spline hobs.
_PRESSURE_ANGLE = Rule(float, "Normal pressure angle", unit="degrees", low=0, high=60)


class ToolKind(StrEnum):
    HOB = "hob"
    SHAPER = "shaper"
    DISC_CUTTER = "disc cutter"
    END_MILL = "end mill"
    FORM_WHEEL = "form wheel"
    THREADED_WHEEL = "threaded wheel"


GENERATING = (ToolKind.HOB, ToolKind.SHAPER, ToolKind.THREADED_WHEEL)
"""The kinds that have a module and a pressure angle of their own."""

RACK_ADDENDUM = 1.25
"""Of a tool of any of the `RACKS`, in modules."""
OTHER_RACK = 0.05
"""In modules. A root that misses its depth by more is another rack's."""
RACKS = {"DIN 3972 II": (0.2, 0.2), "DIN 867": (0.2, 0.38), "ISO 53 A": (0.38, 0.38)}
"""The basic racks that a list may state, each with the least and the largest tip radius of its tools, in modules."""

_GUESSES = {
    ToolKind.HOB: ("hand", "starts", "protuberance", "protuberance_angle", "other_hand"),
    ToolKind.THREADED_WHEEL: ("hand", "starts", "other_hand", "profile"),
    ToolKind.FORM_WHEEL: ("profile",),
    ToolKind.SHAPER: ("profile_shift", "sharpening", "rake_angle", "other_hand"),
    ToolKind.END_MILL: ("ball_end",),
}
_DOUBTS = ("worn_diameter", "description")
"""For any kind: the list hints at a smaller diameter, or at other data in the name."""


def kind_of(tool: Cutter | Wheel) -> ToolKind:
    if isinstance(tool, Wheel):
        return ToolKind.FORM_WHEEL if tool.kind == WheelKind.FORM else ToolKind.THREADED_WHEEL
    if isinstance(tool, Mill):
        return ToolKind.DISC_CUTTER if tool.kind == MillKind.DISC else ToolKind.END_MILL
    return ToolKind.HOB if isinstance(tool, Hob) else ToolKind.SHAPER


@dataclass(frozen=True, kw_only=True)
class ShopHob:
    """A named hob, with its normal module in mm and, if known, its pressure angle in degrees.

    `guessed` names what the list did not give and `hob` holds a default for: "hand", "starts", "protuberance_angle",
    "protuberance" for one that is listed with no size, and "other_hand" for a set that may be a single hob.
    `protuberance_listed` is False if the list is silent on a protuberance.
    `remarks` quotes what the list says of it that was not understood. `basic_rack` is "DIN 3972 II", "DIN 867" or
    "ISO 53 A", if the list states one.
    """

    name: str
    module: float
    hob: Hob
    pressure_angle: float | None = None
    guessed: tuple[str, ...] = ()
    protuberance_listed: bool = True
    remarks: tuple[str, ...] = ()
    basic_rack: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.hob, Hob):
            raise InputError("hob", f"is {shown(self.hob)}. Give a Hob.")
        _check(self)

    @property
    def tool(self) -> Hob:
        return self.hob


@dataclass(frozen=True, kw_only=True)
class ShopTool:
    """A named wheel, shaper cutter or mill. A shaper stands for two cutters, one of each hand.

    A shaper and a threaded wheel need their normal `module`, in mm. `pressure_angle` and a shaper's `helix_angle` are
    in degrees. `guessed` names what the list did not give: a threaded wheel's "hand" and "starts"; a shaper's
    "profile_shift", "sharpening", "rake_angle" and "other_hand"; an end mill's "ball_end"; the "profile" of a
    wheel that is made for one gear. `remarks` and `basic_rack` are as in ShopHob.

    A form wheel's or disc's `bore`, in mm, must leave it a rim as deep as the teeth. A form wheel's `width`, in mm,
    must span the tooth space.
    """

    name: str
    tool: Shaper | Mill | Wheel
    module: float | None = None
    pressure_angle: float | None = None
    helix_angle: float | None = None
    guessed: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    basic_rack: str | None = None
    bore: float | None = None
    width: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.tool, Shaper | Mill | Wheel):
            raise InputError("tool", f"is {shown(self.tool)}. Give a Wheel, Shaper or Mill; a hob goes in a ShopHob.")
        _check(self)
        if self.bore is not None:
            if not is_formed(self.tool):
                raise InputError("bore", "is for a form wheel or a disc cutter. Leave it out.")
            object.__setattr__(self, "bore", rules(Gear)["bore"].check("bore", self.bore))
        if self.width is not None:
            if kind_of(self.tool) != ToolKind.FORM_WHEEL:
                raise InputError("width", "is for a form wheel. Leave it out.")
            object.__setattr__(self, "width", rules(Hob)["length"].check("width", self.width))
        if self.helix_angle is not None:
            if not isinstance(self.tool, Shaper):
                raise InputError("helix_angle", "is for a shaper cutter. Leave it out.")
            object.__setattr__(self, "helix_angle", rules(Gear)["helix_angle"].check("helix_angle", self.helix_angle))


Listed = ShopHob | ShopTool


def tip_radii(listed: Listed) -> tuple[float, float]:
    """The least and the largest that a cutter may have, in modules. With no rack stated, it is of a standard one."""
    racks = [RACKS[listed.basic_rack]] if listed.basic_rack else RACKS.values()
    return min(least for least, _ in racks), max(largest for _, largest in racks)


def _check(listed: Listed) -> None:
    kind = kind_of(listed.tool)
    if not isinstance(listed.name, str) or not listed.name.strip():
        raise InputError("name", f"is {shown(listed.name)}. Give the {kind} a name.")
    known = (*_GUESSES.get(kind, ()), *_DOUBTS)
    if not isinstance(listed.guessed, tuple) or not all(each in known for each in listed.guessed):
        way_out = f"Give a tuple of any of: {', '.join(known)}."
        raise InputError("guessed", f"is {shown(listed.guessed)}. {way_out}")
    if not isinstance(listed.remarks, tuple) or not all(isinstance(each, str) for each in listed.remarks):
        raise InputError("remarks", f"is {shown(listed.remarks)}. Give a tuple of texts.")
    if listed.basic_rack not in (None, *RACKS):
        raise InputError("basic_rack", f"is {shown(listed.basic_rack)}. Give one of: {', '.join(RACKS)}.")
    if listed.module is not None or kind in GENERATING:
        object.__setattr__(listed, "module", rules(Gear)["normal_module"].check("module", listed.module))
    if listed.pressure_angle is not None:
        object.__setattr__(listed, "pressure_angle", _PRESSURE_ANGLE.check("pressure_angle", listed.pressure_angle))
