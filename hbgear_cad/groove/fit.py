"""Whether every operation on every gear fits the groove. They share one width, which the widest need sets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.chips import chip_findings
from hbgear_cad.groove.collars import collar_findings
from hbgear_cad.groove.entering import entering_findings
from hbgear_cad.groove.need import Need, needs_of, width_for
from hbgear_cad.groove.old_rules import short_hob_findings
from hbgear_cad.model.design import Design
from hbgear_cad.model.findings import Finding, cutting_failures, fail, warning
from hbgear_cad.model.groove import Against
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.tooling import Tooling, tooling
from hbgear_cad.model.tools import WORK, Cutter, Wheel
from hbgear_cad.tools.hob_setting import assumed_hob_finding, lead_angle_findings, typical_hob
from hbgear_cad.tools.process import Process, make_process

_NO_TOOLS = Tooling()


class OperationFit(NamedTuple):
    """One tool on one gear. `given` is the tool's table, and `key` that table's dotted name.

    `fits` is false too if the tool strikes a collar.
    """

    need: Need
    given: Cutter | Wheel
    key: str
    minimum_width: float
    fits: bool


class GrooveFit(NamedTuple):
    """The verdict on a groove. `operations` has each gear's, by the name of its table and in the order of the work."""

    width: float
    hob_assumed: bool
    operations: Mapping[str, Sequence[OperationFit]]
    findings: Sequence[Finding]


def make_processes(design: Design, members: Sequence[Teeth]) -> list[Process]:
    """How each gear is made. With no tool at all and no width, a typical hob is assumed."""
    if _assumes_hob(design, members):
        return [make_process(teeth, Tooling(typical_hob(teeth.module), "hob")) for teeth in members]
    return [make_process(teeth, tooling(design, teeth.name)) for teeth in members]


def fit_groove(design: Design, processes: Sequence[Process], width: float | None = None) -> GrooveFit:
    """In this width, or else in the design's own, or else in the recommended one."""
    assumed = _assumes_hob(design, [each.teeth for each in processes])
    if width is None:
        width = design.stated_groove_width
    if width is None:
        width = recommended_width(design, processes)
    operations, found = {}, []
    for process in processes:
        operations[process.teeth.name], own = _fit_gear(process, width, design.groove.against)
        found += own
    found += [finding for process in processes for finding in chip_findings(process, width, design.groove.clearance)]
    for hob, hobbed in _gears_by_hob(processes).items():
        found += [assumed_hob_finding(hob, hobbed[0].units)] if assumed else lead_angle_findings(hobbed, hob, width)
        found += short_hob_findings(hobbed, hob)
    if any(operations.values()):
        found += [finding for process in processes for finding in _unplanned(process)]
    return GrooveFit(width, assumed, operations, found)


def operation_findings(need: Need, width: float) -> list[Finding]:
    """All that decides whether one operation fits a groove of this width."""
    narrow = [] if need.clears(width) else [_too_narrow(need, width)]
    return [*narrow, *collar_findings(need.operation, width), *need.operation.findings()]


def recommended_width(design: Design, processes: Sequence[Process]) -> float:
    """The width for a drawing, with the clearance."""
    needs = [need for process in processes for need in needs_of(process, design.groove.against)]
    return width_for(needs, design.groove.clearance)


def _assumes_hob(design: Design, members: Sequence[Teeth]) -> bool:
    return design.stated_groove_width is None and all(tooling(design, teeth.name) == _NO_TOOLS for teeth in members)


def _gears_by_hob(processes: Sequence[Process]) -> dict[Hob, list[Teeth]]:
    hobbed: dict[Hob, list[Teeth]] = {}
    for process in processes:
        if isinstance(process.tooling.cutter, Hob):
            hobbed.setdefault(process.tooling.cutter, []).append(process.teeth)
    return hobbed


def _fit_gear(process: Process, width: float, against: Against | str) -> tuple[list[OperationFit], list[Finding]]:
    tools, operations, found = process.tooling, [], list(entering_findings(process, against))
    for need in needs_of(process, against):
        own = operation_findings(need, width)
        given, key = (
            (tools.wheel, tools.wheel_key) if need.operation.tool == "wheel" else (tools.cutter, tools.cutter_key)
        )
        assert given
        operations.append(OperationFit(need, given, key, need.minimum_width(width), not cutting_failures(own)))
        found += own
    return operations, found


def _too_narrow(need: Need, width: float) -> Finding:
    """The width that it names is the next one up that clears."""
    operation, minimum = need.operation, need.least_width(width)
    teeth, noun, units = operation.teeth, operation.noun, operation.teeth.units
    groove = f"the {units.stated(width)} groove" if width else "a continuous herringbone"
    return fail(
        "groove_too_narrow",
        teeth.name,
        f"The {noun} does not fit {groove}, by {units.at_least(minimum - width)}: {WORK[operation.tool]} the "
        f"{teeth.name} needs {units.at_least(minimum)}, or the {noun} would cut into the other helix."
        + (" It can still be shaped or printed." if operation.tool == "hob" else ""),
    )


def _unplanned(process: Process) -> Iterator[Finding]:
    """Work that the gear needs, but that no tool is given for."""
    name, tools = process.teeth.name, process.tooling
    if tools.cutter is None:
        way_out = "Add a shaper." if process.teeth.gear.internal else "Add a hob, shaper or mill."
        text = f"No cutter is given for the {name}, so its cutting is not planned for. {way_out}"
        yield warning("operation_not_planned", name, text)
    if tools.cutter and tools.cutter.stock and tools.wheel is None:
        way_out = "Check its tool against the groove." if process.teeth.gear.internal else "Add [wheel]."
        text = f"{tools.cutter_key}.stock is left on the {name}, but its finishing is not planned for. {way_out}"
        yield warning("operation_not_planned", name, text)
