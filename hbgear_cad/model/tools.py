"""The tools besides the hob, and the one list of them all.

Each has its `details` for a sentence and its `sizes` for a table's cell. A cutter has a `stock`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, TypeVar

from hbgear_cad.model import table
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.hob import Hob, HobHand, check_wear, diameter_detail, diameter_range, stock
from hbgear_cad.model.table import Table, key, rules
from hbgear_cad.model.units import Units


class WheelKind(StrEnum):
    FORM = "form"
    THREADED = "threaded"


class Sharpening(StrEnum):
    """STEP grinds each tooth's face square to its helix, and FLAT the whole face as one cone."""

    STEP = "step"
    FLAT = "flat"


class MillKind(StrEnum):
    DISC = "disc"
    END = "end"


def _diameter(doc: str, **default: Any) -> Any:
    return key(float, doc, unit="mm", low=0.01, high=5000, **default)


def _swivel() -> Any:
    doc = "Of the axis to the gear's transverse plane; the helix angle"
    return key(float, doc, default=None, unit="degrees", low=0, high=85)


@dataclass(frozen=True, kw_only=True)
class Wheel(Table):
    """A grinding wheel: a disc dressed to one tooth space, or a threaded one that generates like a hob."""

    kind: WheelKind | str = key(WheelKind, "A form wheel or a threaded one", default=WheelKind.FORM)
    diameter: float = _diameter("Outside diameter")
    worn_diameter: float | None = _diameter(
        "After the last dressing; the groove then suits its whole life", default=None
    )
    grinds_root: bool = key(bool, "Otherwise it stops at the root form circle", default=False)
    corner_radius: float = table.length("Of the rim, where the wheel stops short of the root", default=0.0, low=0)
    swivel: float | None = _swivel()
    length: float | None = table.length("A threaded wheel's length", default=None)
    overhang: float | None = table.length("From its crossing point to the end nearest the other helix", default=None)
    starts: int | None = key(int, "A threaded wheel's starts; 1", default=None, low=1, high=rules(Hob)["starts"].high)
    hand: HobHand | str | None = key(HobHand, "Hand of a threaded wheel; right", default=None)

    def _check(self) -> None:
        check_wear(self.diameter, self.worn_diameter)
        if self.grinds_root and self.corner_radius:
            raise InputError(
                "corner_radius", "is for a wheel that stops short of the root. Give the gear's root_radius."
            )
        if self.kind == WheelKind.FORM:
            for name in self.given(("length", "overhang", "starts", "hand")):
                raise InputError(name, 'is for a threaded wheel. Leave it out, or give kind = "threaded".')
        elif self.swivel is not None:
            raise InputError("swivel", "is for a form wheel: a threaded one's follows from its starts. Leave it out.")
        else:
            self.as_hob()

    def as_hob(self) -> Hob:
        """A threaded wheel, as the hob that moves as it does."""
        shared = self.given(("diameter", "worn_diameter", "length", "overhang", "starts", "hand"))
        return Hob(**{name: getattr(self, name) for name in shared})

    def details(self, units: Units) -> list[str]:
        shape = self.as_hob().details(units) if self.kind == WheelKind.THREADED else [diameter_detail(self, units)]
        return [*shape, "grinds the root" if self.grinds_root else "stops at the root form circle"]

    def sizes(self, units: Units) -> list[str]:
        return self.as_hob().sizes(units) if self.kind == WheelKind.THREADED else [diameter_range(self, units)]


@dataclass(frozen=True, kw_only=True)
class Shaper(Table):
    """A helical shaper cutter. Its corner is the gear's root_radius, and its `diameter` must suit the gear's root."""

    teeth: int = key(int, "Number of teeth", low=5, high=500)
    profile_shift: float = key(float, "Of the new cutter, times the normal module", default=0.0, low=-3, high=3)
    worn_profile_shift: float | None = key(
        float, "After the last sharpening; the groove then suits its whole life", default=None, low=-3, high=3
    )
    diameter: float | None = _diameter("Outside, of the new cutter; the one that reaches the root", default=None)
    sharpening: Sharpening | str = key(
        Sharpening, "Step: each tooth's face is square to its helix", default=Sharpening.STEP
    )
    rake_angle: float = key(float, "Of the cutting face", default=5.0, unit="degrees", low=0, high=30)
    width: float | None = table.length("The cutter's thickness, for the check against collars", default=None)
    stock: float = stock()

    def _check(self) -> None:
        if self.worn_profile_shift is not None and self.worn_profile_shift > self.profile_shift:
            raise InputError(
                "worn_profile_shift", "is larger than the new cutter's, but sharpening lowers it. Mend either."
            )

    def worn_to(self, shift: float) -> Shaper:
        """The cutter at this one stage of its life, with no diameter stated."""
        return replace(self, profile_shift=shift, worn_profile_shift=None, diameter=None)

    def details(self, units: Units) -> list[str]:
        worn = "" if self.worn_profile_shift is None else f" worn to {self.worn_profile_shift:g}"
        sharpening = f"{self.sharpening} sharpened at a rake of {self.rake_angle:g}°"
        outside = [f"Ø{units.brief(self.diameter)}"] if self.diameter else []
        return [f"{self.teeth} teeth", f"shift {self.profile_shift:g}{worn}", *outside, sharpening]

    def sizes(self, units: Units) -> list[str]:
        worn = "" if self.worn_profile_shift is None else f" to {self.worn_profile_shift:g}"
        return [f"{self.teeth} teeth", f"shift {self.profile_shift:g}{worn}"]


@dataclass(frozen=True, kw_only=True)
class Mill(Table):
    """A disc cutter formed to one tooth space, or a ball-end mill with its axis along the gear's radius."""

    kind: MillKind | str = key(MillKind, "A disc cutter or an end mill", default=MillKind.DISC)
    diameter: float = _diameter("Outside diameter")
    worn_diameter: float | None = _diameter(
        "After the last regrind; the groove then suits its whole life", default=None
    )
    swivel: float | None = _swivel()
    stock: float = stock()

    def _check(self) -> None:
        check_wear(self.diameter, self.worn_diameter)
        if self.kind == MillKind.END and self.swivel is not None:
            raise InputError("swivel", "is for a disc cutter: an end mill stands along the radius. Leave it out.")

    def details(self, units: Units) -> list[str]:
        return [diameter_detail(self, units)]

    def sizes(self, units: Units) -> list[str]:
        return [diameter_range(self, units)]


@dataclass(frozen=True, kw_only=True)
class ToolKeys(Table):
    """The tools that a design can have, and a mate or a ring of its own."""

    hob: Hob | None = key(Hob, "The hob", default=None)
    shaper: Shaper | None = key(Shaper, "The shaper cutter", default=None)
    mill: Mill | None = key(Mill, "The disc cutter or end mill", default=None)
    wheel: Wheel | None = key(Wheel, "The grinding wheel", default=None)


Cutter = Hob | Shaper | Mill
WORK = {"hob": "hobbing", "mill": "milling", "shaper": "shaping", "wheel": "grinding"}
"""Each tool's table, with the word for its work. Of several cutters, an external gear takes the first."""
TOOLS = tuple(WORK)
CUTTERS = tuple(tool for tool in TOOLS if tool != "wheel")
RING_TOOLS = ("shaper",)
Tool = TypeVar("Tool", bound=Table)


def wears(tool: Cutter | Wheel) -> bool:
    """Whether a worn size is given for it."""
    return worn_key(tool) is not None


def worn_key(tool: Table) -> str | None:
    """The key that gives its worn size, if one does. It is the new size's, with "worn_" before it."""
    return next((name for name in rules(type(tool)) if name.startswith("worn_") and tool.is_given(name)), None)


def stages_of_life(tool: Tool) -> dict[str, Tool]:
    """The tool when "new" and, if it wears, when "worn": each as one that wears no further."""
    if (worn := worn_key(tool)) is None:
        return {"new": tool}
    size = worn.removeprefix("worn_")
    stages = {"new": replace(tool, **{worn: None})}
    if getattr(tool, worn) != getattr(tool, size):
        stages["worn"] = replace(stages["new"], **{size: getattr(tool, worn)})
    return stages


def is_formed(tool: Cutter | Wheel | None) -> bool:
    """Whether it is a disc with the shape of one tooth space, under which the gear does not spin."""
    return isinstance(tool, Wheel | Mill) and tool.kind in (WheelKind.FORM, MillKind.DISC)
