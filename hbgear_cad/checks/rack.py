"""Findings on a rack and its pinion. Those on their running have the codes and the limits of a pair's."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.checks.bodies import rack_body_findings
from hbgear_cad.checks.rack_rolling import fillet_findings
from hbgear_cad.checks.running import clearance_findings
from hbgear_cad.checks.slips import NARROWEST_HELIX, most_backlash, most_thinning
from hbgear_cad.checks.teeth import THIN_TIP
from hbgear_cad.checks.tooth_height import DEEPEST_DEDENDUM, USUAL_ADDENDA
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.rack_pair import RackPair
from hbgear_cad.geometry.rack_part import RackPart
from hbgear_cad.model.findings import Finding, note, warning
from hbgear_cad.model.gear import Mate, Thinning
from hbgear_cad.model.inheritance import inherits
from hbgear_cad.model.rack import Rack
from hbgear_cad.tools.process import Process

RACK_NOT_PLANNED = warning(
    "operation_not_planned",
    "rack",
    "The rack's own cutting is not planned for: the groove is checked for the pinion's tools alone, and the rack "
    "shares its width. Check the rack's tool against it.",
)


def rack_findings(
    pair: RackPair, pinion: Part, process: Process, given: Rack, stated: float | None
) -> Iterator[Finding]:
    """`stated` is the design's centre distance."""
    gear, rack, units = pair.gear, pair.rack, pair.gear.units
    if process.operations:
        yield RACK_NOT_PLANNED
    if stated and stated != pair.distance:
        text = f"The centre distance is taken as {units.length(pair.distance, 4)}, where the teeth mesh."
        yield note("center_distance_unrounded", "pair", text)
    yield from _not_inherited(rack)
    yield from _slips(pair, given)
    if (tip := rack.thickness(rack.height)) < THIN_TIP * rack.module:
        yield warning(
            "thin_tips",
            "rack",
            f"The rack's tips are thin: {units.length(tip)} in the normal section, under {THIN_TIP:g} modules. "
            "Reduce rack.addendum.",
        )
    for names, clearance in zip((("rack", "gear"), ("gear", "rack")), pair.tip_clearances, strict=True):
        yield from clearance_findings(gear, *names, clearance)
    yield from fillet_findings(pair, process)
    yield from rack_body_findings(pair, pinion)
    if not pair.stroke:
        yield warning(
            "rack_too_short",
            "rack",
            f"The rack is {units.length(rack.length)} long, which is shorter than the mesh: alone, it never has the "
            "full contact ratio. Give more rack.teeth, or butt several lengths.",
        )


def _not_inherited(rack: RackPart) -> Iterator[Finding]:
    """What a mate would take from the pinion, and a rack cannot have."""
    gear, bare = rack.pinion.gear, Mate(teeth=rack.pinion.count)
    for name in ("tip_relief", "root_relief"):
        relief = getattr(gear, name)
        if relief and relief.amount_um and inherits(gear, bare, name):
            text = f"The rack's flanks are planes, so gear.{name} is on the pinion alone. A mate would have it too."
            yield warning("not_on_rack", "rack", text)
    for given, name, outcome in (
        (gear.thickness_tolerance, "thickness_tolerance", "the backlash's limits are for a rack of exact thickness"),
        (gear.accuracy_class, "accuracy_class", "ISO 1328-1 does not cover racks"),
        (gear.thinning == Thinning.INFEED and rack.allowance, "thinning", "the rack's root stays at its dedendum"),
    ):
        if given:
            yield note("not_on_rack", "rack", f"{rack.pinion.key(name)} holds for the pinion alone: {outcome}.")


def _slips(pair: RackPair, given: Rack) -> Iterator[Finding]:
    """For the rack's own keys. Those that it inherits are judged on the pinion."""
    rack, units = pair.rack, pair.gear.units
    for name, highest in (("addendum", USUAL_ADDENDA[1]), ("dedendum", DEEPEST_DEDENDUM)):
        if (value := getattr(given, name)) and not USUAL_ADDENDA[0] <= value <= highest:
            yield warning(
                "unusual_tooth_height",
                "rack",
                f"rack.{name} is {value:g}, which counts in modules and makes {units.length(getattr(rack, name))}. "
                "If the drawing gives a length, divide it by the module.",
            )
    modules, grooves = NARROWEST_HELIX["helix_width"]
    if given.helix_width and given.helix_width < max(modules * rack.module, grooves * rack.groove_width):
        size = f"{units.stated(given.helix_width)}: {given.helix_width / rack.module:.3g} modules"
        yield warning("narrow_helices", "rack", f"rack.helix_width is only {size}. Check it, and its unit.")
    if given.thickness_allowance and not -most_thinning(rack.module) <= rack.allowance <= 0.0005:
        text = f"rack.thickness_allowance is {units.stated(rack.allowance)}. Check its unit, and its minus sign."
        yield warning("unusual_allowance", "rack", text)
    if pair.nominal_backlash >= most_backlash(rack.module):
        yield warning(
            "unusual_backlash",
            "pair",
            f"The normal backlash is {units.length(pair.normal_backlash)}, of which "
            f"{units.length(pair.nominal_backlash)} comes from the shift and the centre distance. Check "
            "pair.center_distance, from the axis to the rack's back, rack.height and gear.profile_shift.",
        )
