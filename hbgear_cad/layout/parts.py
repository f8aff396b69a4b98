"""From settled teeth to a Layout: the tools, the groove, the parts and their meshes, each with its findings."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from hbgear_cad.checks.bodies import body_findings, trapped_in_ring
from hbgear_cad.checks.contact import pair_contact_findings, rack_contact_findings
from hbgear_cad.checks.modifications import modification_findings
from hbgear_cad.checks.mounting import mounting_findings
from hbgear_cad.checks.planetary import in_set, set_findings
from hbgear_cad.checks.rack import rack_findings
from hbgear_cad.checks.rolling import rolling_findings
from hbgear_cad.checks.shared_cutter import shared_cutter_findings
from hbgear_cad.checks.shortened_tips import shortening_findings
from hbgear_cad.checks.slips import gear_slips, pair_slips, unjudged_undercut, unused_tools
from hbgear_cad.checks.teeth import process_findings, tooth_findings
from hbgear_cad.drawing.rack import make_rack, mounted_on
from hbgear_cad.drawing.settle import Settled
from hbgear_cad.geometry.pair import GearPair, with_flanks
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.part_checks import make_part
from hbgear_cad.geometry.planetary import PlanetarySet
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.groove.fit import fit_groove, make_processes
from hbgear_cad.layout.crowning_feed import crowning_feed_findings
from hbgear_cad.layout.result import Layout
from hbgear_cad.model.design import Design
from hbgear_cad.model.findings import Finding, worst_first
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.memo import shared
from hbgear_cad.model.mounting import Axial
from hbgear_cad.tools.process import Process


def with_teeth(design: Design, settled: Settled, read: Sequence[Finding], width: float | None = None) -> Layout:
    """`read` are the findings so far. A `width` holds the groove at that."""
    processes = make_processes(design, settled.members)
    fit = fit_groove(design, processes, width)
    made = [_part(process.finished, design.groove, fit.width) for process in processes]
    parts = {part.teeth.name: part for part, _ in made}
    found = [*read, *unused_tools(design), *(finding for _, own in made for finding in own)]
    found += [finding for process in processes for finding in process_findings(process)]
    if not fit.hob_assumed:
        found += [finding for each in processes for finding in modification_findings(parts[each.teeth.name], each)]
        found += [finding for each in processes for finding in crowning_feed_findings(parts[each.teeth.name], each)]
        found += shared_cutter_findings(processes)
    pairs, running = _meshing(settled, parts, processes, design.pair.axial)
    found += running
    if not (pairs or design.rack) and (cutter := processes[0].tooling.cutter):
        found += unjudged_undercut(parts["gear"], cutter.stock)
    planetary = PlanetarySet(pairs[0], pairs[1], design.planetary.planets) if design.planetary else None
    if pairs:
        found += mounting_findings(design.pair, pairs[0], (parts["gear"], parts["mate"]), planetary)
    if planetary and design.ring:
        whole = set_findings(planetary, list(parts.values()), design.ring.split, is_cut=bool(processes[2].operations))
        found = [*in_set(found, design.ring.split), *whole]
    elif pairs:
        found += trapped_in_ring(*parts.values())
    on_rack = None
    if design.rack:
        pinion, distance = parts["gear"], design.pair.center_distance
        on_rack = mounted_on(make_rack(design.rack, pinion), pinion, design.rack, distance)
        found += rack_findings(on_rack, pinion, processes[0], design.rack, distance)
        found += rack_contact_findings(on_rack, pinion, design.pair.axial)
    findings = worst_first([*fit.findings, *found])
    return Layout(design, fit, findings, tuple(parts.values()), pairs, tuple(processes), planetary, on_rack)


@shared(lambda profile, groove, width: (id(profile), groove, width))
def _part(profile: Profile, groove: Groove, width: float) -> tuple[Part, list[Finding]]:
    part = make_part(profile, groove, width)
    return part, [*gear_slips(part), *tooth_findings(part)]


def _what_meshes(
    settled: Settled, parts: dict[str, Part], processes: Sequence[Process], axial: Axial | str
) -> Hashable:
    profiles = (profile for process in processes for profile in (process.thinnest, *process.worn))
    return axial, *map(id, (settled, *parts.values(), *profiles))


@shared(_what_meshes)
def _meshing(
    settled: Settled, parts: dict[str, Part], processes: Sequence[Process], axial: Axial | str
) -> tuple[tuple[GearPair, ...], list[Finding]]:
    thinnest = {
        each.teeth.name: each.thinnest
        for each in processes
        if isinstance(each.thinnest, Profile) and each.thinnest is not each.finished
    }
    worn = {each.teeth.name: each.worn for each in processes}
    pairs, found = [], []
    for pair in settled.pairs:
        gear, mate = parts[pair.gear.name], parts[pair.mate.name]
        pair = with_flanks(pair, gear.profile, mate.profile)
        pairs.append(pair)
        found += [*pair_slips(pair), *rolling_findings(pair, gear, mate, thinnest, worn)]
        found += [*shortening_findings(pair), *pair_contact_findings(pair, gear, mate, axial)]
        found += body_findings(pair, gear, mate)
    return tuple(pairs), found
