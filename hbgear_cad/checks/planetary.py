"""Whether a planetary set can be put together: its planets' spacing, their room, and its ring."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from hbgear_cad.checks.bodies import body_findings
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import HELICES, Part, body_steps, helix_name, step_name
from hbgear_cad.geometry.planetary import Counts, PlanetarySet
from hbgear_cad.model.findings import Finding, fail, note, warning
from hbgear_cad.model.planetary import MESHES, ROLES

LEAST_ROOM = 0.2
"""Times the module: about what the tolerances of two tips and of the carrier's pins take up."""


def set_findings(gears: PlanetarySet, parts: Sequence[Part], split: bool | None, *, is_cut: bool) -> Iterator[Finding]:
    """`parts` are the sun, the planet and the ring; `split` is the ring's key. A ring that `is_cut` is not printed."""
    sun, planet, ring = parts
    yield from _room_findings(gears, planet)
    yield from _spacing_findings(gears)
    yield from body_findings(GearPair(sun.teeth, ring.teeth, 0.0), sun, ring)
    if split:
        yield from _blocked_halves(gears, parts)
        yield note(
            "ring_in_halves",
            "ring",
            "The ring is built in two halves: stand the planets round the sun, and screw each half on from its end. "
            "Its tools, blank, sizes and stiffness are those of the halves fastened together.",
        )
    elif ring.teeth.beta or ring.gear.stagger % 1:
        text = "A one-piece herringbone ring cannot be slid on over the planets"
        if split is None:
            way_out = "Give ring.split = true for a ring in two halves, or false for a set that is printed in place."
            yield warning("ring_in_one_piece", "ring", f"{text}. {way_out}")
        elif is_cut:
            way_out = "Its cutter shows that it is not printed in place, so give ring.split = true."
            yield warning("ring_in_one_piece", "ring", f"{text}. {way_out}")
        else:
            yield note("ring_in_one_piece", "ring", f"{text}: print the set in place.")


def in_set(findings: Iterable[Finding], split: bool | None) -> Iterator[Finding]:
    """The findings of a set's gears and meshes, each saying which gear or mesh it means.

    A ring in halves need not pass the planet radially.
    """
    labels = MESHES | {"gear": "Sun", "mate": "Planet"}
    for finding in findings:
        if not (split and finding.code == "not_assembled_radially"):
            label = labels.get(finding.part or "")
            yield replace(finding, text=f"{label}: {finding.text}") if label else finding


def print_findings(
    gears: PlanetarySet, parts: Sequence[Part], tolerance: float, *, in_place: bool
) -> Iterator[Finding]:
    """For triangles that lie within `tolerance` mm of the true surfaces, and may be meant to print `in_place`."""
    tightest, units = min(gears.sun_pair, gears.ring_pair, key=lambda pair: pair.normal_backlash), parts[0].teeth.units
    gap = max(tightest.normal_backlash / 2, 0.0)
    if gap <= 2 * tolerance:
        yield warning(
            "fuses_in_print",
            "planetary",
            f"{MESHES[tightest.name]}: the flanks stand only {units.length(gap)} apart, so their triangles, which may "
            f"each be {units.brief(tolerance)} off, can touch. To print the set in place, make "
            f"{tightest.gear.name}.thickness_allowance and {tightest.mate.name}.thickness_allowance both negative, by "
            "the gap that the printer needs.",
        )
    if in_place and (floating := _off_the_bed(parts)):
        yield warning(
            "print_needs_support",
            "planetary",
            f"On either end face, {floating} would start in mid-air. To print the set in place with no supports, give "
            "all three gears one width, no groove, and no hub or shaft at one end.",
        )


def _off_the_bed(parts: Sequence[Part]) -> str:
    """What a printer must support whichever way up the set lies, if anything."""
    if parts[0].groove_width:
        return "the teeth above the groove"
    widest = max(part.face_width for part in parts)
    if narrower := [ROLES[part.teeth.name] for part in parts if part.face_width < widest - 1e-6]:
        return f"the {' and the '.join(narrower)}"
    return "the teeth" if all(any(body_steps(part.gear, helix) for part in parts) for helix in HELICES) else ""


def _blocked_halves(gears: PlanetarySet, parts: Sequence[Part]) -> Iterator[Finding]:
    """A half follows the planets' teeth along its helix, but cannot pass a full circle that reaches its tips."""
    sun, planet, ring = parts
    units = ring.teeth.units
    for part, off_axis in ((sun, 0.0), (planet, gears.sun_pair.center_distance)):
        room = ring.teeth.tip_radius - off_axis
        for helix in HELICES:
            for step in body_steps(part.gear, helix):
                if step.radius > room:
                    yield fail(
                        "ring_half_blocked",
                        part.teeth.name,
                        f"The ring's {helix_name(helix)} half cannot be screwed on past the "
                        f"{step_name(part.teeth, helix, step)}. Reduce that to a diameter of "
                        f"{units.at_most(2 * room)}, or make it a separate part, fitted afterward.",
                    )


def _room_findings(gears: PlanetarySet, planet: Part) -> Iterator[Finding]:
    teeth = planet.teeth
    steps = {step_name(teeth, helix, step): step.radius for helix in HELICES for step in body_steps(planet.gear, helix)}
    what, radius = max(({"tip circle": teeth.tip_radius} | steps).items(), key=lambda each: each[1])
    room = gears.least_spacing - 2 * radius
    if room <= 0:
        most = next(n for n in range(gears.planets, 0, -1) if replace(gears, planets=n).least_spacing > 2 * radius)
        yield fail(
            "planets_collide",
            "planetary",
            f"Each of the {gears.planets} planets runs into the next one's {what}, by {teeth.units.length(-room)}. "
            f"There is room for {most}: reduce planetary.planets, or give the sun more teeth and the planet fewer.",
        )
    elif room < LEAST_ROOM * teeth.module:
        text = f"Each planet's {what} clears the next one's by only {teeth.units.length(room)}."
        yield warning("planets_close", "planetary", f"{text} Check the carrier's tolerances against that.")


def _spacing_findings(gears: PlanetarySet) -> Iterator[Finding]:
    if gears.is_even:
        return
    angles = ", ".join(f"{math.degrees(angle):.4f}°" for angle in gears.angles[1:])
    others = "; ".join(map(_counts, gears.nearest_even()))
    text = (
        f"The planets cannot be spaced evenly: the sun's and the ring's teeth add up to {gears.steps}, which is no "
        f"multiple of {gears.planets}. The nearest spacing that assembles is used, and the carrier must have it: "
        f"0°, {angles}."
    )
    if others:
        text += (
            " For even spacing give sun, planet and ring these teeth, and have the shifts and the centre distance "
            f"solved again: {others}."
        )
    yield warning("planets_uneven", "planetary", text)


def _counts(counts: Counts) -> str:
    return (
        f"{counts.sun}, {counts.planet}, {counts.ring} (ratio {counts.ratio:.3f}{', unshifted' * (not counts.excess)})"
    )
