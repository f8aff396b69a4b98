"""How fine a hexahedral mesh is."""

from __future__ import annotations

import math
from dataclasses import dataclass

from hbgear_cad.model.errors import InputError, shown, suggestion
from hbgear_cad.model.table import Table, key


@dataclass(frozen=True, kw_only=True)
class MeshDensity(Table):
    """Counts of 20-node elements on a fine tooth; an 8-node mesh has twice each. The defaults are "medium"."""

    flank: int = key(int, "Elements along the flank, from the fillet to the tip", default=8, low=1, high=200)
    fillet: int = key(int, "Elements round the fillet", default=6, low=2, high=200)
    depth: int = key(int, "Layers from the surface to the tooth's centre line", default=3, low=1, high=50)
    layers: int | None = key(
        int, "Layers across one helix; by default about four flank elements long", default=None, low=1, high=5000
    )
    body: int = key(int, "The fewest elements round any circle of the body", default=18, low=12, high=360)


PRESETS = {
    "coarse": MeshDensity(flank=5, fillet=3, depth=2, body=12),
    "medium": MeshDensity(),
    "fine": MeshDensity(flank=14, fillet=10, depth=4, body=30),
}


def idle_density(teeth: int, *, linear: bool) -> MeshDensity:
    """For teeth that only have to keep their volume and stiffness: the fewer they are, the more that takes."""
    if linear:
        flank = math.ceil(12 / math.sqrt(teeth))
        return MeshDensity(flank=flank, fillet=flank + 1, depth=1)
    return MeshDensity(flank=1, fillet=2, depth=1) if teeth >= 17 else MeshDensity(flank=2, fillet=3, depth=1)


def density_of(given: MeshDensity | str) -> MeshDensity:
    """The preset of this name, or the MeshDensity itself."""
    if isinstance(given, MeshDensity):
        return given
    if isinstance(given, str) and given in PRESETS:
        return PRESETS[given]
    raise InputError("density", f"is {shown(given)}. {suggestion(str(given), PRESETS)}")
