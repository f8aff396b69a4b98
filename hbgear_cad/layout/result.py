"""A design with every size settled, and the questions that it answers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from hbgear_cad.checks.rolling import overlap_ratio
from hbgear_cad.geometry.assembly import Piece, Pose
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import HELICES, Part, helix_name
from hbgear_cad.geometry.planetary import PlanetarySet
from hbgear_cad.geometry.rack_pair import RackPair
from hbgear_cad.geometry.rack_part import RackPart
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.fit import GrooveFit
from hbgear_cad.groove.plan import GroovePlan
from hbgear_cad.groove.planning import make_plan
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import Finding, note
from hbgear_cad.model.planetary import ROLES
from hbgear_cad.model.stage import Stage, stage_of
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
