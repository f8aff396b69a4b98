"""What an engineer should know about one gear's teeth."""

from __future__ import annotations

from collections.abc import Iterator

from hbgear_cad.geometry.part import Part
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Finding, fail, note, warning
from hbgear_cad.tools.process import Process

THIN_TIP = 0.2
"""Times the module: a tip thinner than this hardens through, and chips."""


def tooth_findings(part: Part) -> list[Finding]:
    profile, teeth = part.profile, part.teeth
    found = []
    if profile.undercut:
        found.append(
            warning(
                "undercut",
                teeth.name,
                f"The {teeth.name}'s teeth are undercut up to diameter {teeth.units.length(2 * profile.form_radius)}. "
                f"Raise {teeth.name}.profile_shift to avoid it.",
            )
        )
    if (tip := _thinnest_tip(part)) < THIN_TIP * teeth.module:
        way_out = f"Reduce {teeth.name}.tip_diameter or profile_shift."
        if teeth.gear.internal:
            way_out = f"Shorten the teeth with a larger {teeth.name}.tip_diameter."
        if tip <= 0:
            text = (
                f"At the lower limit of their thickness, the {teeth.name}'s teeth come to a point under the tip circle."
            )
            found.append(fail("tips_pointed", teeth.name, f"{text} Check the thickness's tolerance. {way_out}"))
        else:
            limit = " of the thinnest tooth" if teeth.gear.thickness_tolerance else ""
            text = f"The {teeth.name}'s tips are thin: {teeth.units.length(tip)} in the normal section{limit}"
            found.append(warning("thin_tips", teeth.name, f"{text}, under {THIN_TIP:g} modules. {way_out}"))
    return found


def _thinnest_tip(part: Part) -> float:
    """In the normal section, at the lower limit of the thickness."""
    teeth, profile = part.teeth, part.profile
    half_angle = (teeth.gear.thickness_tolerance or 0.0) / (teeth.count * teeth.module)
    return part.normal_tip_thickness - profile.normal_tip_thickness * half_angle / profile.tip_half_angle


def process_findings(process: Process) -> Iterator[Finding]:
    """What the tools leave in the root, and whether they can make the thinnest tooth too."""
    teeth, tools, notch = process.teeth, process.tooling, process.finished.fillet.notch
    if isinstance(process.thinnest, InputError):
        text = f"The {teeth.name}'s thinnest tooth cannot be cut as designed. There, {process.thinnest}"
        yield warning("thinnest_tooth_differs", teeth.name, text)
    if process.cut is not process.finished and tools.wheel is None:
        tool = "tool" if teeth.gear.internal else "generating tool"
        text = (
            f"No wheel is given for the {teeth.name}, so its root is the one left by a sharp-cornered {tool} that "
            "takes the stock off down to the root form circle."
        )
        yield note("finishing_assumed", teeth.name, text)
    if notch:
        way_out = "Leave less stock."
        if not teeth.gear.internal:
            way_out = "Hob it with a protuberance larger than the stock, or grind the root too."
        yield warning(
            "grinding_notch",
            teeth.name,
            f"Grinding leaves a notch {teeth.units.length(notch)} deep in the {teeth.name}'s root, under diameter "
            f"{teeth.units.length(2 * process.finished.form_radius)}, which raises the root stress. {way_out}",
        )
