"""A probing plan: nominal points and normals on both helices."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from hbgear_cad.analysis.symmetry.ball import ball_fits, least_across
from hbgear_cad.analysis.symmetry.misfit import LEAST_POINTS
from hbgear_cad.analysis.symmetry.naming import part_label
from hbgear_cad.analysis.symmetry.nominal import PROBE_RADIUS, part_with_apex
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.part import HELICES, SIDES, UPPER, Part, to_points
from hbgear_cad.layout import lay_out
from hbgear_cad.model.design import Design
from hbgear_cad.model.errors import InputError
from hbgear_cad.model.findings import Checked, warning
from hbgear_cad.model.table import Rule
from hbgear_cad.model.units import Units

MAX_PLAN = 200_000
MARGIN = 0.15
"""The share of the flank's height and width that is left out at each edge."""
LEAST_SPAN = 0.2
"""The share of the flank's height and width that the ball must reach."""


@dataclass(frozen=True, eq=False)
class ProbingPlan(Checked):
    """Surface `points` and unit `normals` out of the material, each of shape (n, 3), with a label for each.

    A label such as T1-L-U-2 gives the tooth, the left or right flank, the upper or lower helix and the point.
    """

    probe_radius_mm: float
    teeth: tuple[int, ...]
    radii_mm: tuple[float, ...]
    heights_mm: tuple[float, ...]
    labels: tuple[str, ...]
    points: Floats
    normals: Floats
    display_units: Units = Units.MM
    part_label: str | None = None


def plan_probing(
    design: Design,
    *,
    probe_radius: float | None = None,
    teeth: int | None = None,
    points_per_flank: int = 3,
    part: str = "gear",
) -> ProbingPlan:
    """Where to probe: on both flanks and both helices of four evenly spaced teeth, or of `teeth` teeth.

    The points run diagonally over as much of each flank as a ball of `probe_radius` reaches.
    With none given, a radius of a quarter of the module is assumed.
    """
    layout = lay_out(design)
    gear, findings = part_with_apex(layout, part)
    count = gear.teeth.count
    teeth = Rule(int, "", low=1, high=count).check("teeth", min(4, count) if teeth is None else teeth)
    fewest, most = -(-LEAST_POINTS // (2 * teeth)), min(MAX_PLAN // (4 * teeth), 1000)
    points_per_flank = Rule(int, "", low=fewest, high=most).check("points_per_flank", points_per_flank)
    if probe_radius is None:
        probe_radius = gear.teeth.module / 4
        findings += (
            warning(
                "probe_assumed",
                part,
                "No probe radius is given, so the plan is for a ball of radius "
                f"{gear.teeth.units.stated(probe_radius)}.",
            ),
        )
    probe_radius = PROBE_RADIUS.check("probe_radius", probe_radius)

    ranges = _reachable(gear, probe_radius)
    if ranges is None:
        raise _out_of_reach(gear, probe_radius)
    steps = np.linspace(0, 1, points_per_flank) if points_per_flank > 1 else np.array([0.5])
    radii, across = (start + (end - start) * steps for start, end in ranges)
    sides = sorted(SIDES, key=gear.flank_name)
    first_tooth = {each: _on_flank(gear, *each, radii, across) for each in itertools.product(sides, HELICES)}

    chosen = [round(index * count / teeth) for index in range(teeth)]
    labels, blocks = [], []
    for tooth, ((side, helix), vectors) in itertools.product(chosen, first_tooth.items()):
        name = f"T{tooth + 1}-{gear.flank_name(side).name[0]}-{'U' if helix == UPPER else 'L'}"
        labels += [f"{name}-{number + 1}" for number in range(points_per_flank)]
        turned = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * tooth * gear.teeth.pitch_angle)
        blocks.append(to_points(turned, vectors[..., 2]))
    points, normals = np.concatenate(blocks, axis=1)
    return ProbingPlan(
        probe_radius_mm=probe_radius,
        teeth=tuple(tooth + 1 for tooth in chosen),
        radii_mm=tuple(radii.tolist()),
        heights_mm=tuple(gear.height(UPPER, across).tolist()),
        labels=tuple(labels),
        points=points,
        normals=normals,
        display_units=gear.teeth.units,
        part_label=part_label(layout, gear),
        findings=findings,
    )


def _reachable(part: Part, probe_radius: float) -> tuple[tuple[float, float], tuple[float, float]] | None:
    """The range of radius, from the root up, and of `across`, in which the ball touches nothing but its flank."""
    form, tip = part.profile.form_radius, part.teeth.tip_radius
    shares = np.linspace(MARGIN, 1 - MARGIN, 36)
    radii = form + (tip - form) * shares
    blocked = np.flatnonzero(~ball_fits(part, radii, probe_radius))
    lowest = blocked[-1] + 1 if blocked.size else 0  # The ball comes in past the tip, so it stops at the first block.
    start, end = (float(part.tooth_end(end, radii[-1])) for end in (0, 1))
    inner, outer = max(start + MARGIN * (end - start), least_across(part, probe_radius)), end - MARGIN * (end - start)
    if lowest == len(radii) or shares[-1] - shares[lowest] < LEAST_SPAN or outer - inner < LEAST_SPAN * (end - start):
        return None
    return (radii[lowest], radii[-1]), (inner, outer)


def _out_of_reach(part: Part, probe_radius: float) -> InputError:
    fits, too_large = 0.0, min(probe_radius, 3 * part.teeth.module)
    for _ in range(12):
        middle = (fits + too_large) / 2
        fits, too_large = (middle, too_large) if _reachable(part, middle) else (fits, middle)
    units = part.teeth.units
    way_out = f"Use a radius of at most {units.at_most(fits)}." if fits > 0.003 else "No ball fits these teeth."
    return InputError(
        "probe_radius", f"is {units.stated(probe_radius)}, and that ball cannot reach into the spaces. {way_out}"
    )


def _on_flank(part: Part, side: int, helix: int, radii: Floats, across: Floats) -> Floats:
    """Points and normals of tooth 0, of shape (2, n, 3)."""
    found = np.empty((2, len(radii), 3))
    for segment in part.profile.flank:
        here = part.teeth.outward * (radii - abs(segment.curve(0.0))) >= 0
        place = segment, helix, side, segment.fraction_at(radii[here]), across[here]
        found[:, here] = part.surface(*place), part.normal(*place)
    return found
