"""Values that are legal, but almost surely not what the drawing says. Each warning names the likely slip."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hbgear_cad.checks.length_units import is_labelled
from hbgear_cad.checks.tooth_height import height_slips
from hbgear_cad.geometry.deviation import TABLES
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.design import Design
from hbgear_cad.model.findings import Finding, note, warning
from hbgear_cad.model.grid import Grid
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.inheritance import gears_of
from hbgear_cad.model.modules import MODULE_KEYS
from hbgear_cad.model.table import Table
from hbgear_cad.model.tooling import tooling
from hbgear_cad.model.units import Units

WIDEST_HELIX = 100
"""Times the module."""
NARROWEST_HELIX = {"face_width": (2.0, 0.5), "helix_width": (0.5, 0.1)}
"""By the key that sets it: times the module, and times the groove. A width that is only left over is doubted sooner."""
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
        ("angle_in_radians", radian_slips(part.teeth) if name == "gear" else ()),
        ("unusual_tooth_height", height_slips(part.teeth)),
        ("narrow_helices", _narrow_helices(part)),
        ("length_unit", _lengths(part)),
        ("modification_unit", _modifications(part)),
        ("unusual_allowance", allowance_slips(part.teeth)),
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


def radian_slips(teeth: Teeth) -> Iterator[str]:
    angle, key = teeth.gear.helix_angle, teeth.key("helix_angle")
    if key.endswith(".helix_angle") and 0 < angle < 1.35:
        yield (
            f"The helix angle is only {angle:g}°. If {key} was typed in radians, "
            f"give {math.degrees(angle):.4g} degrees."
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


def _narrow_helices(part: Part) -> Iterator[str]:
    """A mate that inherits its width is judged on the gear."""
    teeth, units = part.teeth, part.teeth.units
    key = "face_width" if part.gear.helix_width is None else "helix_width"
    stated, (modules, grooves) = getattr(teeth.given, key, None), NARROWEST_HELIX[key]
    if not stated or part.helix_width >= max(modules * teeth.module, grooves * part.groove_width) - 1e-9:
        return
    size = f"{part.helix_width / teeth.module:.3g} modules"
    if part.groove_width:
        size += f", beside a groove of {units.length(part.groove_width)}"
    if key == "face_width":
        yield (
            f"{teeth.name}.face_width is {units.stated(stated)}, which leaves each helix only "
            f"{units.length(part.helix_width)}: {size}. That key counts both helices and the groove. In its place, "
            f"give {teeth.name}.helix_width: {units.stated(stated / 2)} if the drawing's figure is the net width of "
            f"both helices, or {units.stated(stated)} if it is one helix's."
        )
    elif not any(_lengths(part)):
        yield f"{teeth.name}.helix_width is only {units.stated(stated)}: {size}. Check it, the module and groove.width."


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


def allowance_slips(teeth: Teeth) -> Iterator[str]:
    allowance = teeth.gear.thickness_allowance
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
    if (teeth.gear.thickness_tolerance or 0) > most:
        tolerance = teeth.units.length(teeth.gear.thickness_tolerance or 0)
        yield f"{teeth.key('thickness_tolerance')} lets the thickness vary by {tolerance}. Check its unit."
