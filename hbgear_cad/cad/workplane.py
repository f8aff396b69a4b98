"""The CadQuery plugin."""

from __future__ import annotations

import cadquery

from hbgear_cad.cad.solid import build_solid
from hbgear_cad.model.design import Design


def register_cadquery() -> None:
    """Adds the method `herringbone_gear` to every cadquery.Workplane."""
    cadquery.Workplane.herringbone_gear = herringbone_gear


def herringbone_gear(
    self: cadquery.Workplane, design: Design, part: str = "gear", *, combine: bool | str = True
) -> cadquery.Workplane:
    """Puts the gear at each point on the stack, with its axis along the workplane's normal.

    The middle of the groove lies in the workplane. `combine` acts as for CadQuery's own solids.
    """
    solid = build_solid(design, part)
    return self.eachpoint(solid.moved, useLocalCoordinates=True, combine=combine, clean=False)
