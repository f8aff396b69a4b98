"""A whole design file."""

from __future__ import annotations

from dataclasses import dataclass

from hbgear_cad.model.errors import InputError
from hbgear_cad.model.gear import Gear, Mate
from hbgear_cad.model.hob import Groove, Hob
from hbgear_cad.model.inheritance import complete_mate
from hbgear_cad.model.table import Table, key, length


@dataclass(frozen=True, kw_only=True)
class Pair(Table):
    """How the gear and its mate are mounted."""

    center_distance: float | None = length("Centre distance; no backlash at nominal thickness", default=None)


@dataclass(frozen=True, kw_only=True)
class Load(Table):
    """The load on [gear]."""

    torque: float = key(float, "Torque on the gear", unit="N m", low=1e-6, high=1e10)
    speed: float | None = key(float, "Speed of the gear", default=None, unit="rpm", low=0, high=1e6)


@dataclass(frozen=True, kw_only=True)
class Material(Table):
    """The material of both gears; steel by default."""

    youngs_modulus: float = key(float, "Young's modulus", default=210_000.0, unit="MPa", low=500, high=1.2e6)
    poisson_ratio: float = key(float, "Poisson's ratio", default=0.3, low=0, high=0.49)


@dataclass(frozen=True, kw_only=True)
class Design(Table):
    """A gear, with its hob, groove, mate and load where they are known."""

    gear: Gear = key(Gear, "The gear")
    hob: Hob | None = key(Hob, "The hob", default=None)
    groove: Groove = key(Groove, "The relief groove", default=Groove())
    mate: Mate | None = key(Mate, "The other gear of a pair", default=None)
    pair: Pair = key(Pair, "The mounting of the pair", default=Pair())
    load: Load | None = key(Load, "The load", default=None)
    material: Material = key(Material, "The material", default=Material())

    def _check(self) -> None:
        if self.mate:
            complete_mate(self.gear, self.mate)
        elif self.pair.center_distance is not None:
            raise InputError("pair.center_distance", "needs a second gear. Add [mate], or leave it out.")
        elif self.groove.mate_diameter is not None:
            raise InputError("groove.mate_diameter", "needs a second gear. Add [mate], or leave it out.")
        if self.groove.width is None and (self.gear.internal or (self.mate and self.mate.internal)):
            raise InputError(
                "groove.width",
                "is missing. An internal gear cannot be hobbed, so give the width that its cutter needs.",
            )
