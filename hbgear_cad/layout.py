"""From a Design to parts with every size settled. All outputs and analyses start here."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from hbgear_cad.checks.bodies import body_findings, trapped_in_ring
from hbgear_cad.checks.infeed import infeed_findings, is_depth_open, with_infeed
from hbgear_cad.checks.length_units import length_slips, with_unit_hint
from hbgear_cad.checks.modifications import modification_findings
from hbgear_cad.checks.mounting import mounting_findings, stopped_slide
from hbgear_cad.checks.planetary import in_set, set_findings
from hbgear_cad.checks.rack import rack_findings
from hbgear_cad.checks.rolling import overlap_ratio, rolling_findings
from hbgear_cad.checks.shaper_depth import CutRoot, cut_roots, depth_findings
from hbgear_cad.checks.shared_cutter import shared_cutter_findings
from hbgear_cad.checks.slips import gear_slips, pair_slips, unjudged_undercut, unused_tools
from hbgear_cad.checks.teeth import process_findings, tooth_findings
from hbgear_cad.drawing.rack import make_rack, mounted_on
from hbgear_cad.drawing.readings import readings
from hbgear_cad.drawing.repeats import check_repeats
from hbgear_cad.drawing.settle import Settled, settle
from hbgear_cad.geometry.assembly import Piece, Pose
from hbgear_cad.geometry.pair import GearPair, check_backlash, with_flanks
from hbgear_cad.geometry.part import HELICES, Part, helix_name
from hbgear_cad.geometry.part_checks import make_part
from hbgear_cad.geometry.planetary import PlanetarySet
from hbgear_cad.geometry.profile import Profile
from hbgear_cad.geometry.rack_pair import RackPair
from hbgear_cad.geometry.rack_part import RackPart
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.fit import GrooveFit, fit_groove, make_processes
from hbgear_cad.groove.plan import GroovePlan
from hbgear_cad.groove.planning import make_plan
from hbgear_cad.groove.retooling import with_tools
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import Finding, note, worst_first
from hbgear_cad.model.groove import Groove
from hbgear_cad.model.inheritance import traced_to_gear
from hbgear_cad.model.memo import shared
from hbgear_cad.model.planetary import ROLES
from hbgear_cad.model.stage import Stage, stage_of
from hbgear_cad.model.tools import TOOLS
from hbgear_cad.model.units import Units
from hbgear_cad.tools.process import Process
from hbgear_cad.tools.protocol import Operation


@dataclass(frozen=True)
class Layout:
    """A design that can be built: its gears, the first of which is [gear], the pairs in which they mesh,
    and how each gear is made. `planetary` is None unless they are a planetary set, and `rack_pair` unless
    [gear] drives a rack, which is not among the parts.

    `findings` are everything that an engineer should know about the design, worst first.
    """

    design: Design
    fit: GrooveFit
    findings: tuple[Finding, ...]
    parts: tuple[Part, ...]
    pairs: tuple[GearPair, ...]
    processes: tuple[Process, ...]
    planetary: PlanetarySet | None = None
    rack_pair: RackPair | None = None

    @property
    def gear(self) -> Part:
        return self.parts[0]

    @property
    def mate(self) -> Part | None:
        return self.part(self.pair.mate.name) if self.pair else None

    @property
    def rack(self) -> RackPart | None:
        return self.rack_pair.rack if self.rack_pair else None

    @property
    def pair(self) -> GearPair | None:
        """[gear] with the gear that it drives."""
        return self.pairs[0] if self.pairs else None

    def poses(self, roll: float = 0.0) -> dict[str, tuple[Pose, ...]]:
        """By table, where each gear stands in mesh when [gear] has turned by `roll` radians."""
        if self.planetary:
            return self.planetary.poses(roll)
        if self.rack_pair:
            return {"gear": (Pose(turn=roll),), "rack": (Pose(self.rack_pair.rack_position(roll)),)}
        mate = {"mate": (Pose(*self.pair.mate_placement(roll)),)} if self.pair else {}
        return {"gear": (Pose(turn=roll),), **mate}

    def pieces(self, stage: Stage | str = Stage.FINISHED, *, whole: bool = False) -> list[Piece]:
        """The bodies to be made. A split ring gives two, unless it is wanted `whole`."""
        pieces, poses = [], self.poses()
        for part in self.parts_at(stage):
            table = part.teeth.name
            if table == "ring" and self.design.ring and self.design.ring.split and not whole:
                for helix in HELICES:
                    pieces.append(Piece(replace(part, half=helix), f"{helix_name(helix)} ring half", poses[table]))
            else:
                pieces.append(Piece(part, ROLES[table] if self.planetary else table, poses[table]))
        return [*pieces, Piece(self.rack, "rack", poses["rack"])] if self.rack else pieces

    @property
    def units(self) -> Units:
        return self.gear.teeth.units

    @property
    def external_teeth(self) -> list[Teeth]:
        """The gears that the design's hob cuts, or would if there were one."""
        return [
            process.teeth
            for process in self.processes
            if not process.teeth.gear.internal and process.tooling.cutter_key in ("", "hob")
        ]

    @cached_property
    def groove(self) -> GroovePlan:
        """The groove's fit with all its figures, and the design's findings."""
        return make_plan(self.fit, self.processes, self.findings)

    def part(self, name: str) -> Part:
        """The part of the table of this name."""
        for part in self.parts:
            if part.teeth.name == name:
                return part
        if self.rack and name == "rack":
            raise InputError("part", 'is "rack", but this applies to round gears alone. Use "gear", for the pinion.')
        if name == "mate" and not self.rack:
            raise InputError("mate", "is missing. Add a [mate] table to the design.")
        names = " or ".join(f'"{part.teeth.name}"' for part in self.parts)
        roles = ' The sun is "gear", and the planet "mate".' if self.planetary else ""
        raise InputError("part", f"is {shown(name)}. Use {names}.{roles}")

    def parts_at(self, stage: Stage | str, name: str | None = None) -> tuple[Part, ...]:
        """All the parts, or the one of this name, at a stage. Before grinding they have the same groove and body."""
        parts = self.parts if name is None else (self.part(name),)
        if stage_of(stage) is Stage.FINISHED:
            return parts
        processes = [self.process(part.teeth.name) for part in parts]
        if all(process.cut is process.finished for process in processes):
            raise InputError(
                "stage",
                f'is "cut", but no stock is left on the {" or the ".join(part.teeth.name for part in parts)}.',
                "Leave it out, or give the cutter's stock.",
            )
        return tuple(replace(part, profile=process.cut) for part, process in zip(parts, processes, strict=True))

    def stage_findings(self, stage: Stage | str, name: str | None = None) -> tuple[Finding, ...]:
        """Says what `parts_at` gives before grinding, so that nobody takes it for the finished gear."""
        if stage_of(stage) is Stage.FINISHED:
            return ()
        found = []
        for part in self.parts_at(stage, name):
            own, cutter = part.teeth.name, self.process(part.teeth.name).tooling.cutter
            text = f"The {own} has no stock, so it is the finished one."
            if cutter and cutter.stock:
                text = (
                    f"The {own} is as cut, with {self.units.stated(cutter.stock)} of stock on each flank and no flank "
                    "modification."
                )
            found.append(note("before_grinding", own, text))
        if self.pairs and name is None:
            found.append(note("before_grinding", "pair", "Teeth with stock cannot mesh, so each gear stands alone."))
        if self.rack and name is None:
            found.append(
                note("before_grinding", "rack", "The rack has no stock, so it is the finished one, and stands alone.")
            )
        return tuple(found)

    def process(self, name: str) -> Process:
        """How the part of this name is made."""
        return self.processes[self.parts.index(self.part(name))]

    def operation(self, name: str, tool: str) -> Operation:
        """The "hob", "shaper", "mill" or "wheel" on the part of this name."""
        operations = self.process(name).operations
        for operation in operations:
            if operation.tool == tool:
                return operation
        used = " or ".join(f'"{each.tool}"' for each in operations)
        raise InputError(
            "tool",
            f"is {shown(tool)}, which does not make the {name}. "
            f"{f'Use {used}.' if used else 'Add a tool to the design.'}",
        )

    @property
    def overlap_ratio(self) -> float:
        """The overlap ratio of one helix, over the width that the gears share."""
        if self.rack_pair:
            return self.rack_pair.overlap_ratio(self.gear.helix_width)
        return overlap_ratio(self.gear, self.mate or self.gear)

    def parts_of(self, pair: GearPair) -> tuple[Part, Part]:
        return self.part(pair.gear.name), self.part(pair.mate.name)


def lay_out(design: Design) -> Layout:
    """Settles shifts, groove and body, or raises the InputError that says why it cannot."""
    if not isinstance(design, Design):
        raise InputError("design", f"is {shown(design)}. Pass a Design, from load(path) or Design(gear=...).")
    try:
        return _lay_out(design)
    except InputError as error:
        raise traced_to_gear(error, design) from None


def _lay_out(design: Design) -> Layout:
    settled, read = _settled(design)
    try:
        return _with_doubts(design, settled, [*read, *length_slips(design, settled.members)])
    except InputError as error:
        raise with_unit_hint(error, design, settled.members) from None


def _with_doubts(design: Design, settled: Settled, read: Sequence[Finding]) -> Layout:
    layout = _with_teeth(design, settled, read)

    shaped = partial(_findings_as_shaped, layout)
    doubts = [each for process in layout.processes for each in depth_findings(process, layout.findings, shaped)]

    def with_infeed_too(names: tuple[str, ...]) -> list[Finding]:
        fed = _with_teeth(design, _fed(design, settled, names), (), layout.fit.width)
        in_doubt = {each.part for each in doubts}
        roots = [root for process in fed.processes if process.teeth.name not in in_doubt for root in cut_roots(process)]
        return [*fed.findings, *(each for root in roots for each in _findings_as_shaped(fed, root))]

    doubts += list(infeed_findings(design, settled.members, layout.findings, with_infeed_too))
    return replace(layout, findings=worst_first([*doubts, *layout.findings])) if doubts else layout


def findings_with(layout: Layout, changed: Iterable[Teeth]) -> tuple[Finding, ...]:
    """Those of the same design in the same groove, if some gears had other roots; or the InputError."""
    members = {teeth.name: teeth for teeth in (*(part.teeth for part in layout.parts), *changed)}
    pairs = (GearPair(members[each.gear.name], members[each.mate.name], each.center_distance) for each in layout.pairs)
    return _with_teeth(layout.design, Settled(tuple(members.values()), tuple(pairs)), (), layout.fit.width).findings


def _findings_as_shaped(layout: Layout, root: CutRoot) -> tuple[Finding, ...]:
    design = with_tools(layout.design, {root.key: root.shaper.worn_to(root.mesh.shift)})
    teeth = root.teeth.changed(dedendum=root.teeth.gear.dedendum + root.deeper)
    return findings_with(replace(layout, design=design), [teeth])


def _with_teeth(design: Design, settled: Settled, read: Sequence[Finding], width: float | None = None) -> Layout:
    processes = make_processes(design, settled.members)
    fit = fit_groove(design, processes, width)
    made = [_part(process.finished, design.groove, fit.width) for process in processes]
    parts = {part.teeth.name: part for part, _ in made}
    found = [*read, *unused_tools(design), *(finding for _, own in made for finding in own)]
    found += [finding for process in processes for finding in process_findings(process)]
    if not fit.hob_assumed:
        found += [finding for each in processes for finding in modification_findings(parts[each.teeth.name], each)]
        found += shared_cutter_findings(processes)
    pairs, running = _meshing(settled, parts, processes)
    found += running
    if not (pairs or design.rack) and (cutter := processes[0].tooling.cutter):
        found += unjudged_undercut(parts["gear"], cutter.stock)
    planetary = None
    if design.planetary and design.ring:
        planetary = PlanetarySet(pairs[0], pairs[1], design.planetary.planets)
        found += mounting_findings(design.pair, pairs[0], planetary)
        whole = set_findings(planetary, list(parts.values()), design.ring.split, is_cut=bool(processes[2].operations))
        found = [*in_set(found, design.ring.split), *whole]
    elif pairs:
        found += [*mounting_findings(design.pair, pairs[0], None), *trapped_in_ring(*parts.values())]
        found += stopped_slide(design.pair, pairs[0], parts["gear"], parts["mate"])
    on_rack = None
    if design.rack:
        pinion, distance = parts["gear"], design.pair.center_distance
        on_rack = mounted_on(make_rack(design.rack, pinion), pinion, design.rack, distance)
        found += rack_findings(on_rack, pinion, processes[0], design.rack, distance)
    findings = worst_first([*fit.findings, *found])
    return Layout(design, fit, findings, tuple(parts.values()), pairs, tuple(processes), planetary, on_rack)


def settled_teeth(design: Design) -> tuple[Teeth, ...]:
    """Those of each gear, as `lay_out` finds them with any tools."""
    return _settled(design)[0].members


def fed_teeth(design: Design) -> tuple[Teeth, ...]:
    """The same, as `lay_out` tries them with infeed. There are none if the design leaves no depth open."""
    settled = _settled(design)[0]
    names = tuple(teeth.name for teeth in settled.members if is_depth_open(teeth))
    try:
        return _fed(design, settled, names).members if names else ()
    except InputError:
        return ()


@shared(lambda design: tuple(value for name, value in vars(design).items() if name not in TOOLS))
def _settled(design: Design) -> tuple[Settled, list[Finding]]:
    settled = settle(design)
    check_repeats(design, settled)
    for pair in settled.pairs:
        check_backlash(pair)
    return settled, list(readings(design, settled))


@shared(lambda design, settled, names: (id(settled), names))
def _fed(design: Design, settled: Settled, names: tuple[str, ...]) -> Settled:
    return settle(with_infeed(design, settled.members, names))


@shared(lambda profile, groove, width: (id(profile), groove, width))
def _part(profile: Profile, groove: Groove, width: float) -> tuple[Part, list[Finding]]:
    part = make_part(profile, groove, width)
    return part, [*gear_slips(part), *tooth_findings(part)]


def _what_meshes(settled: Settled, parts: dict[str, Part], processes: Sequence[Process]) -> Hashable:
    profiles = (profile for process in processes for profile in (process.thinnest, *process.worn))
    return tuple(map(id, (settled, *parts.values(), *profiles)))


@shared(_what_meshes)
def _meshing(
    settled: Settled, parts: dict[str, Part], processes: Sequence[Process]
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
        found += body_findings(pair, gear, mate)
    return tuple(pairs), found
