"""Whether a pair's teeth roll through the mesh without striking, and without losing contact.

Each point of one outline crosses the circle of each point of the other twice in a turn, at angles that
the law of cosines gives. Comparing the two points' angles there finds any overlap, with no steps of roll.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hbgear_cad.checks.running import (
    GRAZING,
    clearance_findings,
    form_findings,
    root_way_out,
    sampled,
)
from hbgear_cad.geometry.numerics import Complexes, Floats
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.profile import Profile, Segment
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, fail, warning, worst_first

Advice = Callable[[bool], str]
"""The words for shortening a tip, given whether it strikes."""


def rolling_findings(
    pair: GearPair, gear: Part, mate: Part, thinnest: Mapping[str, Profile], worn: Mapping[str, Sequence[Profile]]
) -> Iterator[Finding]:
    """`thinnest` holds, by name, the profiles at the lower limit of the thickness, where there is one.

    `worn` holds those that a worn shaper cutter leaves.
    """
    struck = _tips_collide(pair, gear.profile, mate.profile)
    if struck:
        yield fail(
            "tips_collide",
            pair.name,
            "Tip-to-tip interference: the pinion's tips strike the ring's as they leave the mesh. "
            "Widen the difference in teeth, raise the ring's profile_shift or shorten the tips.",
        )
    elif pair.sense < 0 and (pair.gear.beta or gear.gear.stagger % 1):
        yield from _assembly_findings(pair, gear.profile, mate.profile)
    for own, other in ((gear.profile, mate.profile), (mate.profile, gear.profile)):
        yield from clearance_findings(own.teeth, own.teeth.name, other.teeth.name, pair.tip_clearance(other.teeth))
        states = [(profile, "once the shaper cutter is worn") for profile in worn[own.teeth.name]]
        if thin := thinnest.get(own.teeth.name):
            states.insert(0, (thin, f"with the {own.teeth.name}'s thinnest tooth"))
        shorten = partial(_shorter_tip, pair, [own, *(profile for profile, _ in states)], other)
        found = list(_fillet_findings(pair, own, other, shorten))
        for profile, when in states:
            found += _as_cut_otherwise(pair, profile, other, shorten, when)
        yield from worst_first(found)[:1]


def overlap_ratio(gear: Part, mate: Part) -> float:
    """The overlap ratio of one helix, over the width that the gears share."""
    return min(gear.helix_width, mate.helix_width) * math.sin(gear.teeth.beta) / (math.pi * gear.teeth.module)


def _as_cut_otherwise(pair: GearPair, own: Profile, other: Profile, shorten: Advice, when: str) -> Iterator[Finding]:
    """A tool that is fed deeper, or a worn shaper cutter, moves the root form circle: down, or in an undercut up."""
    for finding in _fillet_findings(_with_teeth(pair, own.teeth), own, other, shorten):
        yield replace(finding, text=f"{finding.text} That is {when}.")


def _with_teeth(pair: GearPair, teeth: Teeth) -> GearPair:
    return replace(pair, gear=teeth) if teeth.name == pair.gear.name else replace(pair, mate=teeth)


def _shorter_tip(pair: GearPair, profiles: Sequence[Profile], other: Profile, strikes: bool) -> str:
    """The advice that keeps the `other` gear's tip above the root form circle of each of one gear's `profiles`.

    A tip that stays above it may still strike the fillet as it swings, so one that `strikes` is tried shorter still.
    """
    teeth, past = other.teeth, max(map(pair.past_form, profiles))
    radius = math.hypot(teeth.base_radius, float(teeth.roll_length(teeth.tip_radius)) - teeth.outward * max(past, 0))
    if strikes and teeth.outward * (radius - other.form_radius) > 0:
        radii = np.linspace(radius, (radius + other.form_radius) / 2, 200)
        corners, struck = radii * np.exp(1j * other.half_angle(radii)), np.zeros(len(radii), dtype=bool)
        for own in (each for each in profiles if each.root):
            overlaps = _overlaps(_with_teeth(pair, own.teeth), own, sampled(own.root, 200)[:, None], other, corners)
            struck |= overlaps.max(axis=(0, 1)) > GRAZING * teeth.module / 2
        after_last_strike = np.flatnonzero(struck).max(initial=-1) + 1
        radius = radii[after_last_strike] if after_last_strike < len(radii) else teeth.tip_radius
    if abs(radius - teeth.tip_radius) < 1e-4:
        return f"Shorten the {teeth.name}'s tip"
    size = teeth.units.at_least(2 * radius) if teeth.gear.internal else teeth.units.at_most(2 * radius)
    return f"Shorten the {teeth.name}'s tip to a tip_diameter of {size}"


def _fillet_findings(pair: GearPair, own: Profile, other: Profile, shorten: Advice) -> Iterator[Finding]:
    strikes = bool(own.root) and _deepest_overlap(pair, own, own.root, other) > GRAZING * own.teeth.module
    return form_findings(own, other.teeth.name, pair.past_form(own), root_way_out(own, shorten(strikes)), strikes)


def _tips_collide(pair: GearPair, gear: Profile, mate: Profile) -> bool:
    """Whether, outside the path of contact, a pinion's tooth runs into its ring's."""
    if pair.sense > 0:
        return False
    pinion, ring = (mate, gear) if gear.teeth.gear.internal else (gear, mate)
    if pinion.teeth.tip_radius - pair.center_distance >= ring.teeth.tip_radius:  # They never leave the mesh.
        return True
    return _deepest_overlap(pair, ring, ring.flank, pinion) > GRAZING * ring.teeth.module


def _assembly_findings(pair: GearPair, gear: Profile, mate: Profile) -> Iterator[Finding]:
    """Drawn straight out of mesh, no tip corner of the pinion may lie further to the side than the ring's beside it."""
    pinion, ring = (mate, gear) if gear.teeth.gear.internal else (gear, mate)
    turn = np.linspace(0, math.pi, 2001)
    corner = pinion.teeth.tip_radius * np.exp(1j * (turn + pinion.tip_half_angle))
    ring_angle = turn * pinion.teeth.count / ring.teeth.count + ring.teeth.pitch_angle / 2 - ring.tip_half_angle
    in_mesh = (np.abs(corner + pair.center_distance) > ring.teeth.tip_radius) & (ring_angle < math.pi / 2)
    overlap = float(np.max(corner.imag - ring.teeth.tip_radius * np.sin(ring_angle), initial=0, where=in_mesh))
    if overlap > GRAZING * ring.teeth.module:
        yield warning(
            "not_assembled_radially",
            pair.name,
            "Moved into mesh along the line of centres, the pinion's tips strike the ring's by "
            f"{ring.teeth.units.length(overlap)}, and herringbone or staggered teeth cannot be slid in along the axis. "
            "Make the ring in two halves, or widen the difference in teeth.",
        )


def _deepest_overlap(pair: GearPair, own: Profile, segments: Sequence[Segment], other: Profile) -> float:
    """How far in mm, round the circle, the other gear's flank enters these segments while the flanks touch."""
    points = sampled(segments, 200)[:, None]
    return float(_overlaps(pair, own, points, other, sampled(other.flank, 24)).max())


def _overlaps(pair: GearPair, own: Profile, points: Complexes, other: Profile, passing: Complexes) -> Floats:
    """For each of this gear's `points` and each of the other's `passing` ones; −∞ where their circles do not cross.

    The mesh lies on +X of both axes, or between them. Angles count from the line of centres, toward +Y.
    """
    teeth, radius, arm = own.teeth, np.abs(points), np.abs(passing)
    axis, facing = other.teeth.outward * pair.center_distance, -pair.sense
    cosine = (radius**2 - axis**2 - arm**2) / (2 * axis * facing * arm)
    crossings = np.arccos(cosine.clip(-1, 1)) * np.array([1, -1])[:, None, None]
    polar = np.arctan2(arm * np.sin(crossings), axis + facing * arm * np.cos(crossings))
    turn = (crossings - np.angle(passing)) * other.teeth.count / teeth.count
    play = pair.normal_backlash / (2 * teeth.base_radius * math.cos(teeth.beta_b))
    half_space = teeth.pitch_angle / 2 - np.angle(points)
    return np.where(np.abs(cosine) <= 1, (polar - turn + play - half_space) * radius, -np.inf)
