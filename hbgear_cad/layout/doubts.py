"""Lays a design out as it is given, and again as the shop might cut it, to find where the verdict is in doubt."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from hbgear_cad.checks.infeed import infeed_findings
from hbgear_cad.checks.length_units import length_slips, with_unit_hint
from hbgear_cad.checks.shaper_depth import CutRoot, cut_roots, depth_findings
from hbgear_cad.drawing.settle import Settled
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.groove.retooling import with_tools
from hbgear_cad.layout.parts import with_teeth
from hbgear_cad.layout.result import Layout
from hbgear_cad.layout.settling import fed_deeper, settled_and_read
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError, shown
from hbgear_cad.model.findings import Finding, worst_first
from hbgear_cad.model.inheritance import traced_to_gear


def lay_out(design: Design) -> Layout:
    """Settles shifts, groove and body, or raises the InputError that says why it cannot."""
    if not isinstance(design, Design):
        raise InputError("design", f"is {shown(design)}. Pass a Design, from load(path) or Design(gear=...).")
    try:
        return _lay_out(design)
    except InputError as error:
        raise traced_to_gear(error, design) from None


def _lay_out(design: Design) -> Layout:
    settled, read = settled_and_read(design)
    try:
        return _with_doubts(design, settled, [*read, *length_slips(design, settled.members)])
    except InputError as error:
        raise with_unit_hint(error, design, settled.members) from None


def _with_doubts(design: Design, settled: Settled, read: Sequence[Finding]) -> Layout:
    layout = with_teeth(design, settled, read)

    shaped = partial(_findings_as_shaped, layout)
    doubts = [each for process in layout.processes for each in depth_findings(process, layout.findings, shaped)]

    def with_infeed_too(names: tuple[str, ...]) -> list[Finding]:
        fed = with_teeth(design, fed_deeper(design, settled, names), (), layout.fit.width)
        in_doubt = {each.part for each in doubts}
        roots = [root for process in fed.processes if process.teeth.name not in in_doubt for root in cut_roots(process)]
        return [*fed.findings, *(each for root in roots for each in _findings_as_shaped(fed, root))]

    doubts += list(infeed_findings(design, settled.members, layout.findings, with_infeed_too))
    return replace(layout, findings=worst_first([*doubts, *layout.findings])) if doubts else layout


def findings_with(layout: Layout, changed: Iterable[Teeth]) -> tuple[Finding, ...]:
    """Those of the same design in the same groove, if some gears had other roots; or the InputError."""
    members = {teeth.name: teeth for teeth in (*(part.teeth for part in layout.parts), *changed)}
    pairs = (GearPair(members[each.gear.name], members[each.mate.name], each.center_distance) for each in layout.pairs)
    return with_teeth(layout.design, Settled(tuple(members.values()), tuple(pairs)), (), layout.fit.width).findings


def _findings_as_shaped(layout: Layout, root: CutRoot) -> tuple[Finding, ...]:
    design = with_tools(layout.design, {root.key: root.shaper.worn_to(root.mesh.shift)})
    teeth = root.teeth.deepened(root.deeper)
    return findings_with(replace(layout, design=design), [teeth])
