"""Whether a pair of teeth stays in contact until the next one takes over."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.pair import GearPair
from hbgear_cad.geometry.part import Part
from hbgear_cad.geometry.rack_pair import RackPair
from hbgear_cad.model.findings import Finding, fail, warning
from hbgear_cad.model.mounting import Axial

_SAMPLES = 401
"""Along the path of contact."""


def pair_contact_findings(pair: GearPair, gear: Part, mate: Part, axial: Axial | str) -> Iterator[Finding]:
    start = pair.path_of_contact[0] + gear.teeth.outward * max(pair.past_form(gear.profile), 0.0)
    rolls = np.linspace(
        start, start + gear.teeth.outward * pair.transverse_contact_ratio * pair.gear.base_pitch, _SAMPLES
    )
    total = _total_ratio([(gear, rolls), (mate, pair.other_roll(pair.gear, rolls))], math.inf)
    return _findings(pair.name, (gear, mate), pair.transverse_contact_ratio, total, axial)


def rack_contact_findings(pair: RackPair, pinion: Part, axial: Axial | str) -> Iterator[Finding]:
    start, end = pair.path_of_contact
    total = _total_ratio([(pinion, np.linspace(start, max(start, end), _SAMPLES))], pair.rack.helix_width)
    return _findings("pair", (pinion,), pair.transverse_contact_ratio, total, axial)


def _total_ratio(members: Sequence[tuple[Part, Floats]], widest: float) -> float:
    """The pitches for which a line of contact crosses the field that the chamfers leave, on the worse flank.

    Each member has its roll lengths along the path of contact.
    """
    teeth, rolls = members[0][0].teeth, members[0][1]
    inner, outer = np.zeros(len(rolls)), np.full(len(rolls), widest)
    for part, own in members:
        radius = np.hypot(part.teeth.base_radius, own)
        inner = np.maximum(inner, part.tooth_end(0, radius) * part.helix_width)
        outer = np.minimum(outer, part.tooth_end(1, radius) * part.helix_width)
    if not (is_left := inner < outer).any():
        return 0.0
    leads = np.array([inner, outer])[:, is_left] * math.tan(teeth.beta_b)
    return min(float(np.ptp(rolls[is_left] + way * leads)) for way in (1, -1)) / teeth.base_pitch


def _findings(
    name: str, parts: Sequence[Part], transverse: float, total: float, axial: Axial | str
) -> Iterator[Finding]:
    """Staggered helices take over from each other, unless one alone would push a floating gear aside."""
    teeth, stagger = parts[0].teeth, parts[0].gear.stagger % 1
    bridged = max(stagger, 1 - stagger)
    needed = bridged if axial == Axial.FIXED or not teeth.beta else 1.0
    if total < needed - 1e-9 or transverse < 1e-9:
        is_chamfered = any(part.chamfer(end)[0] for part in parts for end in (0, 1))
        chamfers = ", less what chamfers take," if is_chamfered else ""
        text = (
            f"The transverse contact ratio is {transverse:.3f} and the total{chamfers} {total:.3f}, so each pair of "
            "teeth lets go before the next takes over."
        )
        if bridged <= total < needed:
            text += " The stagger cannot bridge that, since a floating gear slides away from one helix alone."
        yield fail("contact_lost", name, f"{text} Lengthen the teeth, or widen the helices.")
    elif transverse < 1:
        yield warning(
            "low_contact_ratio",
            name,
            f"The transverse contact ratio is {transverse:.3f}, under 1: "
            "only the helices' overlap can keep the teeth in contact.",
        )
