"""Whether the one cutter that a design gives for several gears can have the form of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from hbgear_cad.checks.infeed import root_stays
from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.tools import Shaper, is_formed
from hbgear_cad.tools.process import Process

SAME_RACK = 0.02
"""In modules: about what the rounding of two root diameters can make of one addendum."""


def shared_cutter_findings(processes: Sequence[Process]) -> Iterator[Finding]:
    for first, second in combinations(processes, 2):
        key = first.tooling.cutter_key
        if key == second.tooling.cutter_key and (reason := _unlike(first, second)):
            yield warning(
                "two_cutters_needed",
                second.teeth.name,
                f"One [{key}] cannot cut both the {first.teeth.name} and the {second.teeth.name}: {reason}. The plan "
                f"holds for two of this size. If you have two, give the second as [{second.teeth.name}.{key}].",
            )


def _unlike(first: Process, second: Process) -> str | None:
    """An end mill follows any form, and a shaper of stated diameter has its own check of the depth."""
    cutter, one, other = first.tooling.cutter, first.teeth, second.teeth
    if is_formed(cutter) and (one.count, one.shift) != (other.count, other.shift):
        return "a disc has the form of one tooth space, and theirs differ"
    if not isinstance(cutter, Hob | Shaper):
        return None
    miss = min(abs(own - theirs) for own in _addenda(one) for theirs in _addenda(other))
    if miss > SAME_RACK * one.module and (isinstance(cutter, Hob) or cutter.diameter is None):
        return f"a cutter that makes both thicknesses misses one root by {one.units.length(miss)}"
    is_finished = not (cutter.stock or first.tooling.wheel or second.tooling.wheel)
    return "their profile reliefs differ" if is_finished and _reliefs(one) != _reliefs(other) else None


def _addenda(teeth: Teeth) -> list[float]:
    """In mm: those of the racks that may cut it. Where the root is free, the rack may be fed deeper."""
    return [teeth.rack_addendum, *([] if root_stays(teeth) else [teeth.gear.dedendum * teeth.module])]


def _reliefs(teeth: Teeth) -> list[float]:
    return [relief.amount_um if relief else 0.0 for relief in (teeth.gear.tip_relief, teeth.gear.root_relief)]
