"""Makes a Part, and refuses one whose features would run into each other."""

from __future__ import annotations

import math

import numpy as np

from hbgear_cad.geometry.numerics import root_between
from hbgear_cad.geometry.part import HELICES, LOWER, SIDES, UPPER, Part, body_steps, helix_name
from hbgear_cad.geometry.profile import Kind, Profile, Segment
from hbgear_cad.geometry.root_limit import working_limit
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.modifications import FOUR_FLANKS

MAX_TURNS = 10
MAX_OVERLAP = 300
"""Teeth times turns, which bounds the number of the solid's faces."""
LEAST_WALL = 0.005
"""Times the module: the thinnest wall or land that is made."""
LARGEST_STEP = 1e-9
"""In mm: between two helices that meet with no groove. It allows for rounding alone."""


def make_part(profile: Profile, groove: Groove, groove_width: float) -> Part:
    """The gear with a groove of this width."""
    teeth, gear = profile.teeth, profile.teeth.gear
    helix_width = gear.helix_width or ((gear.face_width or 0) - groove_width) / 2
    if helix_width < 0.01:
        raise InputError(
            f"{teeth.name}.face_width",
            f"is {teeth.units.stated(gear.face_width or 0)}, but the groove alone takes "
            f"{teeth.units.stated(groove_width)}. Widen the face, or narrow the groove. If that is one helix's "
            f"width, give it as {teeth.name}.helix_width.",
        )
    diameter = getattr(groove, Groove.diameter_key(teeth.name))
    corner = groove.corner_radius if groove_width else 0.0
    floor = diameter / 2 if diameter else _usual_floor(teeth, corner)
    part = Part(profile, helix_width, groove_width, floor if groove_width else teeth.root_circle_radius, corner)
    _check_helix(part)
    _check_end_relief(part)
    _check_tip(part)
    if groove_width:
        _check_groove(part)
    else:
        _check_continuous(part)
    _check_chamfers(part)
    _check_body(part)
    return part


def _usual_floor(teeth: Teeth, corner: float) -> float:
    """Half a module under the root, or a tenth under the thinnest tooth's root if that is deeper still."""
    infeed = teeth.outward * (teeth.root_circle_radius - teeth.deepest.root_circle_radius)
    return teeth.root_circle_radius - teeth.outward * (max(teeth.module / 2, infeed + teeth.module / 10) + corner)


def _groove_key(part: Part) -> str:
    return f"groove.{Groove.diameter_key(part.teeth.name)}"


def _check_helix(part: Part) -> None:
    teeth = part.teeth
    turns, limit = abs(part.twist) / (2 * math.pi), min(MAX_TURNS, MAX_OVERLAP / part.teeth.count)
    if turns > limit:
        by_face = part.gear.helix_width is None
        key, given = ("face_width", part.face_width) if by_face else ("helix_width", part.helix_width)
        most = given - (2 if by_face else 1) * part.helix_width * (1 - limit / turns)
        raise InputError(
            f"{part.teeth.name}.{key}",
            f"is {teeth.units.stated(given)}, over which a helix makes {turns:.3g} turns; the limit for these teeth "
            f"is {limit:.3g}. Keep it under {teeth.units.at_most(most)}, or reduce the angle.",
        )


def _check_tip(part: Part) -> None:
    teeth, profile = part.teeth, part.profile
    deviation = part.deviation
    thinning = 0.0 if deviation.is_zero else float(deviation.thinning(deviation.roll_at(1.0)).max())
    lost = float(teeth.involute_half_angle(teeth.tip_radius)) - profile.tip_half_angle
    lost += thinning / (2 * teeth.base_radius)

    def spare(radius: float) -> float:
        return 2 * radius * (float(teeth.involute_half_angle(radius)) - lost) - LEAST_WALL * teeth.module

    if spare(profile.form_radius) <= 0 or any(_thinnest(part, segment) <= 0 for segment in profile.root):
        plain = f"{teeth.name}.{'tip_relief' if teeth.gear.tip_relief else 'thickness_allowance'}"
        raise InputError(
            plain if deviation.is_zero else deviation.deepest_table,
            "leaves no tooth above the fillet. Remove less, or change profile_shift.",
        )
    if spare(teeth.tip_radius) < 0:
        limit = 2 * root_between(spare, profile.form_radius, teeth.tip_radius)
        works = working_limit(teeth, limit, is_largest=not teeth.gear.internal)
        raise InputError(
            f"{teeth.name}.tip_diameter",
            f"is {teeth.units.length(2 * teeth.tip_radius)}, where the teeth are already pointed; the "
            f"{works}. Set it, or change profile_shift.",
        )
    if deviation.varies_with_roll and any(_thinnest(part, segment) <= 0 for segment in profile.flank):
        raise InputError(deviation.deepest_table, "cuts right through the tooth under its tip. Remove less.")


def _thinnest(part: Part, segment: Segment) -> float:
    """The least angle between the tooth's two sides, along a segment and across both helices."""
    deviation = part.deviation
    if deviation.is_zero:
        return float(2 * np.angle(segment.curve(np.linspace(0, 1, 33))).min())
    u, across = deviation.stations()
    fractions = np.linspace(0, 1, 33 if segment.kind == Kind.FILLET else max(len(u), 33))[:, None]
    depths = [sum(deviation.on_segment(segment, helix, side, fractions, across) for side in SIDES) for helix in HELICES]
    return float((2 * np.angle(segment.curve(fractions)) - np.array(depths) / part.teeth.base_radius).min())


def _check_end_relief(part: Part) -> None:
    lead, units = part.gear.lead, part.teeth.units
    if lead is None:
        return
    for flank in FOUR_FLANKS:
        values = lead.in_force(*flank)
        if values["end_relief_um"] and values["end_relief_length"] > part.helix_width / 2 * (1 + 1e-9):
            raise InputError(
                f"{part.teeth.name}.lead.{lead.source('end_relief_length', *flank)}",
                f"is {units.stated(values['end_relief_length'])} at each end of a helix "
                f"{units.stated(part.helix_width)} wide, so the two reliefs overlap. Make it at most half of that "
                "width.",
            )


def _check_groove(part: Part) -> None:
    teeth = part.teeth
    wall, root = LEAST_WALL * teeth.module, teeth.deepest.root_circle_radius
    limit = root - teeth.outward * (wall + part.corner_radius)
    if teeth.outward * (part.groove_radius - limit) > 0:
        bound = (
            f"at least {teeth.units.at_least(2 * limit)}"
            if teeth.gear.internal
            else f"at most {teeth.units.at_most(2 * limit)}"
        )
        raise InputError(
            _groove_key(part),
            f"is {teeth.units.stated(2 * part.groove_radius)}, but the "
            f"groove{' with its corners' if part.corner_radius else ''} must clear the root diameter, "
            f"{teeth.units.length(2 * root)}. Make it {bound}.",
        )
    if part.groove_radius < wall:
        raise InputError(
            _groove_key(part),
            f"would be {teeth.units.length(2 * part.groove_radius)}, which parts the helices. "
            f"Give one under the root diameter, {teeth.units.length(2 * teeth.root_circle_radius)}, or reduce "
            "groove.corner_radius.",
        )
    floor = part.groove_width - 2 * part.corner_radius
    if floor < wall and abs(floor) > 1e-9:
        raise InputError(
            "groove.corner_radius",
            f"is {teeth.units.stated(part.corner_radius)}, in a groove {teeth.units.stated(part.groove_width)} wide. "
            f"Give {teeth.units.stated(part.groove_width / 2)} for a round floor, or clearly less.",
        )


def _check_continuous(part: Part) -> None:
    name = part.teeth.name
    if part.gear.stagger:
        raise InputError(
            f"{name}.stagger", "needs a groove between the helices. Give groove.width above 0, or no stagger."
        )
    if part.gear.groove_chamfer:
        raise InputError(f"{name}.groove_chamfer", "needs a groove. Give groove.width above 0, or leave it out.")
    if part.deviation.mirrored:
        return
    for side in SIDES:
        step = np.abs(part.deviation.maps[UPPER, side] - part.deviation.maps[LOWER, side])[:, 0].max()
        if step > LARGEST_STEP:
            raise InputError(
                part.deviation.unlike_key(side, at_groove=True),
                f"leaves a step of {1000 * step:.3g} µm where the helices meet. Give groove.width above 0, or make "
                "both helices equally deep there.",
            )


def _check_chamfers(part: Part) -> None:
    teeth = part.teeth
    deepest = 0.99 * teeth.depth
    for end, name in enumerate(("groove_chamfer", "face_chamfer")):
        if part.chamfer(end)[0] > deepest:
            raise InputError(
                f"{teeth.name}.{name}",
                f"is {teeth.units.stated(getattr(part.gear, name))}, but a chamfer must end above the root circle. "
                f"Make it at most {teeth.units.at_most(deepest)}.",
            )
    axial = part.chamfer(0)[1] + part.chamfer(1)[1]
    if axial > 0.99 * part.helix_width:
        raise InputError(
            f"{teeth.name}.{'face_chamfer' if part.gear.face_chamfer else 'groove_chamfer'}",
            f"leaves no tip: the chamfers take {teeth.units.length(axial)} of a helix "
            f"{teeth.units.stated(part.helix_width)} wide. Reduce them.",
        )


def _check_body(part: Part) -> None:
    teeth, gear = part.teeth, part.gear
    name, wall = teeth.name, LEAST_WALL * teeth.module
    what = "groove's" if part.groove_width else "root"
    narrowest = f"the {what} diameter is {teeth.units.length(2 * part.groove_radius, 2)}"
    if gear.internal:
        if part.back_radius < part.groove_radius + wall:
            raise InputError(
                f"{name}.rim_diameter",
                f"is {teeth.units.stated(2 * part.back_radius)}, but {narrowest}. Enlarge the rim.",
            )
        return

    hollow, culprit, size = gear.bore / 2, "bore", f"is {teeth.units.stated(gear.bore)}"
    if gear.keyway and hollow <= part.groove_radius - wall:
        if gear.keyway.width > 0.95 * gear.bore:
            raise InputError(
                f"{name}.keyway.width",
                f"is {teeth.units.stated(gear.keyway.width)}, in a bore of {teeth.units.stated(gear.bore)}. Narrow it.",
            )
        hollow = part.hollow_radius
        culprit, size = "keyway", f"reaches diameter {teeth.units.length(2 * hollow, 2)}"
    if hollow > part.groove_radius - wall:
        way_out = (
            f" or raise {_groove_key(part)}"
            if hollow < teeth.root_circle_radius - 2 * wall and part.groove_width
            else ""
        )
        raise InputError(f"{name}.{culprit}", f"{size}, but {narrowest}. Reduce the {culprit}{way_out}.")

    for helix in HELICES:
        for index, (radius, _, _) in enumerate(body_steps(gear, helix)):
            is_hub = gear.hub is not None and radius == gear.hub.diameter / 2
            key = f"{name}.hub.diameter" if is_hub else f"{name}.shaft.{helix_name(helix)}"
            size_here = (
                f"is {teeth.units.stated(2 * radius)}"
                if is_hub
                else f"has a step of diameter {teeth.units.stated(2 * radius)}"
            )
            if index == 0 and radius > teeth.root_circle_radius - wall:
                raise InputError(
                    key,
                    f"{size_here}, beside the teeth, whose root diameter is "
                    f"{teeth.units.length(2 * teeth.root_circle_radius)}. Reduce it.",
                )
            if radius < hollow + wall:
                raise InputError(key, f"{size_here}, but the {culprit} {size}. Enlarge it, or reduce the {culprit}.")
