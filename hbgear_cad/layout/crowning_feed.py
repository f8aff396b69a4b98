"""A hob makes a crowning or an end relief by feeding deeper, and so reaches further than the plan has it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hbgear_cad.geometry.part import HELICES, SIDES, Part
from hbgear_cad.groove.collars import collar_findings
from hbgear_cad.model.findings import Finding, failures, warning
from hbgear_cad.tools.hob import Hobbed
from hbgear_cad.tools.hob_setting import minimum_width
from hbgear_cad.tools.process import Process

LEAST_FEED = 1e-3
"""In mm."""


def crowning_feed_findings(part: Part, process: Process) -> Iterator[Finding]:
    """For the tool that finishes the flanks, if that is a hob or a threaded wheel."""
    last = process.operations[-1] if process.operations else None
    if part.deviation.is_zero or not isinstance(last, Hobbed) or last.hob.stock:
        return
    teeth, units, width = last.finished, part.teeth.units, part.groove_width
    at_groove, at_face = _feeds(part)
    troubles = []
    if width and at_groove >= LEAST_FEED:
        deeper = teeth.deepened(at_groove / teeth.module)
        if minimum_width([teeth], last.hob) <= width < (needed := minimum_width([deeper], last.hob)) < math.inf:
            troubles.append(f"needs a groove of {units.at_least(needed)}")
        if last.tool == "hob" and deeper.root_circle_radius < part.groove_radius:
            troubles.append(f"needs a floor of at most {units.at_most(2 * deeper.root_circle_radius)}")
    feed = max(at_groove, at_face)
    if feed >= LEAST_FEED and part.gear.shaft and not failures(collar_findings(last, width)):
        fed = replace(last, finished=teeth.deepened(feed / teeth.module))
        if minimum_width([fed.finished], last.hob) == math.inf or failures(collar_findings(fed, width)):
            troubles.append("strikes a step of the shaft")
    if troubles:
        yield warning(
            "crowning_feed",
            teeth.name,
            f"To make the {teeth.name}'s lead modification, the {last.noun} is fed up to {units.length(feed)} deeper "
            f"at a helix's ends. It then {' and '.join(troubles)}.",
        )


def _feeds(part: Part) -> tuple[float, float]:
    """At the groove and at the end face. A feed takes alike from both flanks, and counts from where they lose least."""
    deviation, across = part.deviation, np.linspace(0, 1, 41)
    depths = [
        np.mean([deviation.depth(helix, side, deviation.roll_at(0.5), across) for side in SIDES], axis=0)
        for helix in HELICES
    ]
    rate = math.cos(part.teeth.beta_b) / math.sin(part.teeth.alpha_n)
    at_groove, at_face = (rate * max(float(each[end] - each.min()) for each in depths) for end in (0, -1))
    return at_groove, at_face
