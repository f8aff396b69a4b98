"""A shaving job: an internal gear and the crossed-axis cutter that finishes it."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any

from hbgear_cad.model.gear import Gear, Hand
from hbgear_cad.model.table import Table, key, rules


def _as_in_gear(name: str, default: Any = dataclasses.MISSING) -> Any:
    return dataclasses.field(default=default, metadata={"rule": rules(Gear)[name]})


@dataclass(frozen=True, kw_only=True)
class ShavingCutter(Table):
    """The cutter's middle section. It has the ring's normal module and pressure angle."""

    teeth: int = _as_in_gear("teeth")
    helix_angle: float = _as_in_gear("helix_angle", 0.0)
    hand: Hand | str = key(Hand, "Hand of the helix", default=Hand.RIGHT)
    profile_shift: float = key(float, "Times the normal module; positive is outward", default=0.0, low=-3, high=3)
    addendum: float = _as_in_gear("addendum", 1.0)
    tip_diameter: float | None = _as_in_gear("tip_diameter", None)
    thickness_allowance: float = _as_in_gear("thickness_allowance", 0.0)


@dataclass(frozen=True, kw_only=True)
class ShavedRing(Table):
    """A spur or helical internal gear, or one helix of an internal herringbone gear, at its finished size."""

    teeth: int = _as_in_gear("teeth")
    normal_module: float | None = _as_in_gear("normal_module", None)
    normal_diametral_pitch: float | None = _as_in_gear("normal_diametral_pitch", None)
    pressure_angle: float = _as_in_gear("pressure_angle", 20.0)
    helix_angle: float = _as_in_gear("helix_angle", 0.0)
    hand: Hand | str = key(Hand, "Hand of the helix", default=Hand.RIGHT)
    profile_shift: float = key(float, "Times the normal module; positive is outward", default=0.0, low=-3, high=3)
    addendum: float = _as_in_gear("addendum", 1.0)
    dedendum: float = _as_in_gear("dedendum", 1.25)
    tip_diameter: float | None = _as_in_gear("tip_diameter", None)
    thickness_allowance: float = _as_in_gear("thickness_allowance", 0.0)

    def _check(self) -> None:
        self._one_of("normal_module", "normal_diametral_pitch", required=True)


@dataclass(frozen=True, kw_only=True)
class ShavingJob(Table):
    """A whole shaving file."""

    ring: ShavedRing = key(ShavedRing, "The internal gear")
    cutter: ShavingCutter = key(ShavingCutter, "The shaving cutter")
