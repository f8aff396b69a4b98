"""A hob makes a crowning or an end relief by feeding deeper, and so reaches further than the plan has it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hbgear_cad.geometry.part import HELICES, SIDES, Part
from hbgear_cad.model.findings import Finding, warning
from hbgear_cad.tools.hob import Hobbed
from hbgear_cad.tools.hob_setting import minimum_width
from hbgear_cad.tools.process import Process

LEAST_FEED = 1e-3
"""In mm."""


def crowning_feed_findings(part: Part, process: Process) -> Iterator[Finding]:
    """For the tool that finishes the flanks, if that is a hob or a threaded wheel."""
    last = process.operations[-1] if process.operations else None
    if part.deviation.is_zero or not isinstance(last, Hobbed) or last.hob.stock or not part.groove_width:
        return
    if (feed := _feed_at_the_groove(part)) < LEAST_FEED:
        return
    teeth, units = last.finished, part.teeth.units
    deeper = teeth.changed(dedendum=teeth.gear.dedendum + feed / teeth.module)
    troubles = []
    if minimum_width([teeth], last.hob) <= part.groove_width < (needed := minimum_width([deeper], last.hob)) < math.inf:
        troubles.append(f"needs a groove of {units.at_least(needed)}")
    if last.tool == "hob" and deeper.root_circle_radius < part.groove_radius:
        troubles.append(f"needs a floor of at most {units.at_most(2 * deeper.root_circle_radius)}")
    if troubles:
        yield warning(
            "crowning_feed",
            teeth.name,
            f"To make the {teeth.name}'s lead modification, the {last.noun} is fed {units.length(feed)} deeper at the "
            f"groove. It then {' and '.join(troubles)}.",
        )


def _feed_at_the_groove(part: Part) -> float:
    """A feed takes alike from both flanks. It is counted from the place on the helix where they lose least."""
    deviation, across = part.deviation, np.linspace(0, 1, 41)
    depths = [
        np.mean([deviation.depth(helix, side, deviation.roll_at(0.5), across) for side in SIDES], axis=0)
        for helix in HELICES
    ]
    lost = max(float(each[0] - each.min()) for each in depths)
    return lost * math.cos(part.teeth.beta_b) / math.sin(part.teeth.alpha_n)
