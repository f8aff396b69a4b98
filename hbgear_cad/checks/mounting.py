"""Whether the gears have the backlash for those apex errors that floating cannot take up."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hbgear_cad.checks.bodies import room_to_slide
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import HELICES, Part
from hbgear_cad.geometry.planetary import PlanetarySet
from hbgear_cad.model.findings import Finding, fail
from hbgear_cad.model.mounting import Axial, Pair

_ROUNDING = 1e-9
"""In mm."""


def mounting_findings(
    mounting: Pair, pair: GearPair, gears: PlanetarySet | None, *, measured: bool = False
) -> Iterator[Finding]:
    """`gears` is the set that the pair is one mesh of, if any."""
    if mounting.axial == Axial.FIXED:
        yield from _held(mounting, pair, measured)
    elif gears:
        yield from _between_planets(mounting.apex_runout, gears)


def stopped_slide(mounting: Pair, pair: GearPair, gear: Part, mate: Part) -> Iterator[Finding]:
    """A floating gear must slide by as much of its apex error as the backlash does not take up."""
    if mounting.axial == Axial.FIXED or not pair.gear.beta_b:
        return
    play, units = max(pair.normal_backlash, 0.0) / (2 * math.sin(pair.gear.beta_b)), pair.gear.units
    for way in HELICES:
        slide = -way * mounting.apex_offset + mounting.apex_runout / 2 - play
        room, stop = room_to_slide(pair, gear, mate, way)
        if slide > max(room, 0.0) + _ROUNDING:
            yield fail(
                "apex_jams",
                "pair",
                f"The gear must slide by {units.length(slide, 4)} for its apex error, but {stop} stops it after "
                f"{units.length(max(room, 0.0), 4)}, so the teeth jam. Give it more room, or thin the teeth.",
            )
            return


def _between_planets(runout: float, gears: PlanetarySet) -> Iterator[Finding]:
    """Sliding cannot take up a runout that two planets meet in opposite senses. Each has the play of two meshes."""
    sun = gears.sun_pair.gear
    share = max(abs(math.sin((one - other) / 2)) for one in gears.angles for other in gears.angles)
    backlash = sum(max(pair.normal_backlash, 0.0) for pair in (gears.sun_pair, gears.ring_pair))
    needed = runout * share * math.sin(sun.beta_b)
    if needed > backlash + _ROUNDING:
        yield fail(
            "apex_jams",
            "planetary",
            f"An apex runout of {sun.units.length(runout, 4)} moves the planets opposite ways at once, so the teeth "
            f"jam, unless the gear that has it can tilt. The two meshes have {sun.units.length(backlash, 4)} of normal "
            f"backlash together, and need {sun.units.at_least(needed, 4)}: thin the teeth with thickness_allowance.",
        )


def _held(mounting: Pair, pair: GearPair, measured: bool) -> Iterator[Finding]:
    """An offset e turns the helices opposite ways, each by e sin β_b square to its flanks.

    Where one's working flanks touch, the other's idle flanks have lost twice that. The backlash is the least that the
    drawing allows: that of the thickest teeth.
    """
    offset = abs(mounting.apex_offset) + mounting.apex_runout / 2
    taken = 2 * math.sin(pair.gear.beta_b)
    backlash = max(pair.normal_backlash, 0.0)
    if offset * taken <= backlash + _ROUNDING:
        return
    units = pair.gear.units
    keys = ["pair.apex_offset"] if mounting.apex_offset else []
    keys += ["half of pair.apex_runout"] if mounting.apex_runout else []
    source = "as measured" if measured else " plus ".join(keys)
    allowed = units.at_most(backlash / taken, 4) if backlash > _ROUNDING else "none"
    yield fail(
        "apex_jams",
        "pair",
        f"The gears cannot float, and the apexes stand up to {units.length(offset, 4)} apart ({source}), "
        f"so the teeth jam: a normal backlash of {units.length(backlash, 4)} allows "
        f"{allowed}. Thin the teeth with thickness_allowance for a normal backlash of "
        f'{units.at_least(offset * taken, 4)}, or set pair.axial = "floating".',
    )
