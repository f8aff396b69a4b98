"""Values that are legal, but almost surely not what the drawing says. Each warning names the likely slip."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hbgear_cad.checks.length_units import is_labelled
from hbgear_cad.geometry.deviation import TABLES
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.design import Design
from hbgear_cad.model.findings import Finding, note, warning
from hbgear_cad.model.grid import Grid
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.inheritance import gears_of
from hbgear_cad.model.modules import MODULE_KEYS
from hbgear_cad.model.table import Table
from hbgear_cad.model.tooling import tooling
from hbgear_cad.model.units import Units

USUAL_ADDENDA = (0.35, 1.6)
"""Times the module: wider than the range from stub teeth to deep ones."""
USUAL_COEFFICIENTS = {"addendum": (0.75, 1.2), "dedendum": (0.95, 1.5), "root_radius": (0.19, 0.45)}
STANDARD_COEFFICIENTS = {"addendum": (1.0, 0.8), "dedendum": (1.25, 1.157, 1.0), "root_radius": (0.38,)}
"""The commonest comes first."""
DEEPEST_DEDENDUM = 1.85
WIDEST_HELIX = 100
"""Times the module."""
_IN_INCHES = 'If the drawing is in inches, put units = "inch" at the top of the file.'
LEAST_MICROMETRES = 0.5
"""No machine holds a smaller modification."""
THINNEST_WALL = 0.5
"""Times the module. Behind the usual floor, the rim is then under half a tooth's depth."""


def most_backlash(module: float) -> float:
    """In mm: the most that shifts and a centre distance are likely to be meant to give."""
    return 0.06 * module + 0.3


def most_thinning(module: float) -> float:
    """In mm: the largest likely allowance or tolerance of the thickness."""
    return 0.1 * module + 0.4


def unused_tools(design: Design) -> Iterator[Finding]:
    """Only a hob can be one: the design refuses any other tool that makes no gear."""
    if design.hob and all(tooling(design, name).cutter_key != "hob" for name in gears_of(design)):
        text = "[hob] is not used, since an internal gear cannot be hobbed. Leave it out: a ring takes only [shaper]."
        yield warning("tool_unused", "gear", text)


def gear_slips(part: Part) -> Iterator[Finding]:
    name = part.teeth.name
    for code, texts in (
        ("angle_in_radians", _radians(part)),
        ("unusual_tooth_height", _heights(part)),
        ("unusual_tooth_height", _lengths_as_coefficients(part)),
        ("length_unit", _lengths(part)),
        ("modification_unit", _modifications(part)),
        ("unusual_allowance", _allowance(part)),
        ("thin_wall", _wall(part)),
    ):
        yield from (warning(code, name, text) for text in texts)


def pair_slips(pair: GearPair) -> Iterator[Finding]:
    """Backlash that comes from the shifts and the centre distance, as against the allowances, is seldom meant."""
    module, loose = pair.gear.module, pair.nominal_backlash
    turned = {
        pair.mate.name: replace(pair, mate=replace(pair.mate, shift=-pair.mate.shift)),
        pair.gear.name: replace(pair, gear=replace(pair.gear, shift=-pair.gear.shift)),
    }
    stated = [teeth.name for teeth in (pair.mate, pair.gear) if (teeth.given or teeth.gear).profile_shift is not None]
    culprit = next((name for name in stated if abs(turned[name].nominal_backlash) < 0.1 * loose), None)
    if loose < (0.005 * module if culprit else most_backlash(module)):
        return
    if culprit:
        slip = f"With the other sign of {culprit}.profile_shift, the shifts would suit the centre distance."
    else:
        slip = "Check pair.center_distance, the tooth numbers, and both shifts with their signs."
    if pair.sense < 0 and not (pair.gear.iso_ring or pair.mate.iso_ring):
        slip += (
            " With internal = true, a positive shift moves a ring's teeth outward. "
            "For ISO's signs, give it negative teeth instead."
        )
    yield warning(
        "unusual_backlash",
        culprit or pair.name,
        f"The normal backlash is {pair.gear.units.length(pair.normal_backlash)}, of which "
        f"{pair.gear.units.length(loose)} comes from the shifts and the centre distance. {slip}",
    )


def unjudged_undercut(part: Part, stock: float) -> Iterator[Finding]:
    """For a gear with no mate or rack, whose tip would show how much of the flank is needed."""
    teeth, profile = part.teeth, part.profile
    if not (depth := profile.fillet.protuberance):
        return
    text = (
        f"The hob's protuberance undercuts the {teeth.name}'s flanks by {teeth.units.length(depth)}, "
        f"up to a root form diameter of {teeth.units.length(2 * profile.form_radius)}. Check that against the drawing, "
        "or add the [mate]."
    )
    if stock:
        yield note("undercut_not_judged", teeth.name, text)
    else:
        yield warning("protuberance_without_stock", teeth.name, f"{text} If the gear is ground, give the hob's stock.")


def _radians(part: Part) -> Iterator[str]:
    angle = part.gear.helix_angle
    if part.teeth.key("helix_angle") == "gear.helix_angle" and 0 < angle < 1.35:
        yield (
            f"The helix angle is only {angle:g}°. If gear.helix_angle was typed in radians, "
            f"give {math.degrees(angle):.4g} degrees."
        )


def _heights(part: Part) -> Iterator[str]:
    teeth, gear = part.teeth, part.gear
    low, high = USUAL_ADDENDA
    if gear.tip_diameter is not None:
        middle = teeth.reference_radius + teeth.shift * teeth.module
        addendum = teeth.outward * (teeth.tip_radius - middle) / (teeth.module * teeth.scale)
        if not low - teeth.tip_shortening / teeth.module <= addendum <= high:
            usual = 2 * (middle + teeth.outward * teeth.module * teeth.scale)
            yield (
                f"{teeth.name}.tip_diameter is {teeth.units.stated(gear.tip_diameter)}, an addendum of {addendum:.2f} "
                f"modules. The reference diameter is {teeth.units.length(2 * teeth.reference_radius)}, and a usual tip "
                f"{teeth.units.length(usual)}. Check that it is not another diameter of the drawing, and check the "
                "module and the shift."
            )
    elif not low <= gear.addendum / teeth.scale <= high:
        yield _coefficient(part, "addendum")
    dedendum, key = gear.dedendum / teeth.scale, teeth.key("dedendum")
    if low <= dedendum <= DEEPEST_DEDENDUM:
        return
    if key.endswith(".dedendum"):
        yield _coefficient(part, "dedendum")
    else:
        yield f"{key} makes a dedendum of {dedendum:.2f} modules. Check it, the module and the shift."


def _coefficient(part: Part, name: str) -> str:
    teeth, value = part.teeth, getattr(part.gear, name)
    return (
        f"{teeth.name}.{name} is {value / teeth.scale:g}, which counts in modules and makes "
        f"{teeth.units.length(value * part.teeth.module)}. If the drawing gives a length, divide it by the module; and "
        "check that it is not the whole depth."
    )


def _lengths_as_coefficients(part: Part) -> Iterator[str]:
    """A coefficient that is unusual as it stands, or just what a drawing would give as a length."""
    teeth = part.teeth
    for name, (low, high) in USUAL_COEFFICIENTS.items():
        value = getattr(teeth.given, name, None)
        module = teeth.module * (1 if name == "root_radius" else teeth.scale)
        if not value or value == STANDARD_COEFFICIENTS[name][0]:
            continue
        as_length = value * teeth.units.size / module
        shift = {"addendum": 1, "dedendum": -1}.get(name, 0) * teeth.outward * teeth.shift / teeth.scale
        meant = as_length - shift  # A drawing's addendum and dedendum have the shift in them.
        standard = any(abs(meant - each) < 1e-3 < abs(as_length - value) for each in STANDARD_COEFFICIENTS[name])
        if (standard and teeth.units is Units.INCH) or (not low <= value <= high and low <= as_length <= high):
            yield (
                f"{teeth.name}.{name} is {value:g}, which counts in modules. If it is the drawing's "
                f"{value:g} {teeth.units.symbol}, give {meant:.4g}."
            )


def _lengths(part: Part) -> Iterator[str]:
    teeth, gear, units = part.teeth, part.gear, part.teeth.units
    by_pitch = teeth.given is not None and any(name.endswith("pitch") for name in teeth.given.given(MODULE_KEYS))
    width = f"{units.stated(part.helix_width)} wide, {part.helix_width / teeth.module:.3g} modules"
    is_bare = not any(is_labelled(getattr(teeth.given, name, 0)) for name in ("helix_width", "face_width"))
    if units is Units.INCH:
        if is_bare and part.helix_width > WIDEST_HELIX * teeth.module:
            yield f'The {teeth.name}\'s helices are {width}. Bare lengths here are inches: write others as "24 mm".'
    elif is_bare and part.helix_width < (2 if by_pitch else 1) * teeth.module:
        yield f"The {teeth.name}'s helices are only {width}. {_IN_INCHES}"
    elif by_pitch and not is_labelled(gear.bore) and 0 < gear.bore < teeth.root_circle_radius / 12:
        yield f"{teeth.name}.bore is only {units.stated(gear.bore)}. {_IN_INCHES}"


def _modifications(part: Part) -> Iterator[str]:
    units = part.teeth.units
    for table in ("tip_relief", "root_relief", *TABLES):
        for name, value in _micrometres(getattr(part.gear, table), f"{part.teeth.name}.{table}"):
            most = max(map(max, value)) if isinstance(value, Grid) else value
            if 0 < abs(most) < LEAST_MICROMETRES:
                yield (
                    f"{name} is {'at most ' * isinstance(value, Grid)}{most:g} µm, too little to make. "
                    f"If that is in {units.symbol}, give {1000 * units.size * most:g}."
                )


def _micrometres(table: Table | None, where: str) -> Iterator[tuple[str, Any]]:
    """Each key in µm of a table and of those inside it, by its dotted name."""
    for name, value in vars(table).items() if table else ():
        if isinstance(value, Table):
            yield from _micrometres(value, f"{where}.{name}")
        elif name.endswith("_um") and value:
            yield f"{where}.{name}", value


def _wall(part: Part) -> Iterator[str]:
    """Between the groove's floor, or the roots if there is no groove, and the bore, keyway or rim."""
    teeth, gear, back = part.teeth, part.gear, part.back_radius
    key = "rim_diameter" if gear.internal else "bore"
    if gear.keyway:
        key, back = "keyway", part.hollow_radius
    floor = part.groove_radius if part.groove_width else teeth.deepest.root_circle_radius
    wall = teeth.outward * (floor - back)
    if back and wall < THINNEST_WALL * teeth.module - 1e-9:
        where, other = "root circle", ""
        if part.groove_width:
            where, other = "groove's floor", f", and groove.{Groove.diameter_key(teeth.name)}"
        yield (
            f"{teeth.name}.{key} leaves a wall of only {teeth.units.length(max(wall, 0))} to the {where}, whose "
            f"diameter is {teeth.units.length(2 * floor)}. The {teeth.name} may break there. Check that key{other}."
        )


def _allowance(part: Part) -> Iterator[str]:
    teeth, allowance = part.teeth, part.gear.thickness_allowance
    key, amount = teeth.key("thickness_allowance"), teeth.units.length(abs(allowance))
    stated, most = key.endswith("allowance"), most_thinning(teeth.module)
    if stated and teeth.given and teeth.given.thickness_allowance is None:
        key = f"The allowance that the {teeth.name} inherits, for want of its own {key},"
    if allowance > (0.0005 if stated else 0.003):  # A measured size is rounded.
        way_out = "For backlash, give it a minus sign." if stated else "Check it, and the profile shift."
        yield f"{key} makes the teeth {amount} thicker than nominal. {way_out}"
    elif -allowance > most:
        suspect = "its unit and its zeros" if stated else "it, and the profile shift"
        yield f"{key} thins the teeth by {amount}. Check {suspect}."
    if (part.gear.thickness_tolerance or 0) > most:
        tolerance = teeth.units.length(part.gear.thickness_tolerance or 0)
        yield f"{teeth.key('thickness_tolerance')} lets the thickness vary by {tolerance}. Check its unit."
