"""Whether the one cutter that a design gives for several gears can have the form of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from hbgear_cad.geometry.teeth import Teeth
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.model.hob import Hob
from hbgear_cad.model.shop_hob import OTHER_RACK
from hbgear_cad.model.tools import is_formed
from hbgear_cad.tools.process import Process


def shared_cutter_findings(processes: Sequence[Process]) -> Iterator[Finding]:
    """A shaper's depth has its own check, and an end mill follows any form."""
    for first, second in combinations(processes, 2):
        key, cutter = first.tooling.cutter_key, first.tooling.cutter
        if key != second.tooling.cutter_key:
            continue
        one, other = first.teeth, second.teeth
        if isinstance(cutter, Hob) and _need_two_racks(one, other):
            reason = f"the {one.name}'s dedendum is {one.gear.dedendum:.3g} modules and the {other.name}'s "
            reason += f"{other.gear.dedendum:.3g}"
        elif is_formed(cutter) and (one.count, one.shift) != (other.count, other.shift):
            reason = f"a disc has the form of one tooth space, and the {one.name}'s and the {other.name}'s differ"
        else:
            continue
        yield warning(
            "two_cutters_needed",
            other.name,
            f"One [{key}] cannot cut both gears: {reason}. The plan holds for two of this size. If the second has "
            f"another, give it as [{other.name}.{key}].",
        )


def _need_two_racks(one: Teeth, other: Teeth) -> bool:
    """Unequal dedenda may come from one hob that is fed deeper to thin the teeth."""
    by_thickness = (one.rack_addendum - other.rack_addendum) / one.module
    return min(abs(one.gear.dedendum - other.gear.dedendum), abs(by_thickness)) > OTHER_RACK
