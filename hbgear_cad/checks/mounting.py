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
    mounting: Pair,
    pair: GearPair,
    parts: tuple[Part, Part],
    gears: PlanetarySet | None,
    *,
    idle_offset: float | None = None,
) -> Iterator[Finding]:
    """`parts` are the pair's, and `gears` is the set that it is one mesh of, if any.

    Only a measurement gives an `idle_offset`: that of the idle flanks, where `mounting` has the working ones'.
    """
    working = mounting.apex_offset
    idle = working if idle_offset is None else idle_offset
    if mounting.axial == Axial.FIXED:
        # The working flanks' offset takes backlash from one helix or the other, and so does the idle flanks'.
        yield from _held(mounting, (abs(working) + abs(idle)) / 2, pair, measured=idle_offset is not None)
    elif pair.gear.beta_b:
        yield from _unlike_helices(abs(working - idle), pair)
        yield from _stopped_slide((working + idle) / 2, mounting.apex_runout, pair, parts)
        if gears:
            yield from _between_planets(mounting.apex_runout, gears)


def _unlike_helices(apart: float, pair: GearPair) -> Iterator[Finding]:
    """Where the two flanks' apexes stand `apart`, one helix's teeth are thicker, wherever the gear slides."""
    needed, backlash, units = apart * math.sin(pair.gear.beta_b), max(pair.normal_backlash, 0.0), pair.gear.units
    if needed > backlash + _ROUNDING:
        yield fail(
            "apex_jams",
            "pair",
            f"The apexes of the left and the right flanks stand {units.length(apart, 4)} apart (as measured). Sliding "
            f"cannot take that up, so one helix jams in a normal backlash of {units.length(backlash, 4)}. Thin the "
            f"teeth for a normal backlash of {units.at_least(needed, 4)}.",
        )


def _stopped_slide(offset: float, runout: float, pair: GearPair, parts: tuple[Part, Part]) -> Iterator[Finding]:
    """A floating gear must slide by as much of its apex error as the backlash does not take up."""
    play, units = max(pair.normal_backlash, 0.0) / (2 * math.sin(pair.gear.beta_b)), pair.gear.units
    for way in HELICES:
        slide = -way * offset + runout / 2 - play
        room, stop = room_to_slide(pair, *parts, way)
        if slide > max(room, 0.0) + _ROUNDING:
            yield fail(
                "apex_jams",
                "pair",
                f"The {pair.gear.name} must slide by {units.length(slide, 4)} for the apex error, but {stop} stops it "
                f"after {units.length(max(room, 0.0), 4)}, so the teeth jam. Give it more room, or thin the teeth.",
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


def _held(mounting: Pair, steady: float, pair: GearPair, *, measured: bool) -> Iterator[Finding]:
    """An offset e turns the helices opposite ways, each by e sin β_b square to its flanks.

    Where one's working flanks touch, the other's idle flanks have lost twice that. The backlash is the least that the
    drawing allows: that of the thickest teeth. `steady` is the size of the offset without the runout.
    """
    offset = steady + mounting.apex_runout / 2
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
