"""Refuses points that are too few or do not belong to the design, and looks for the cause."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hbgear_cad.analysis.symmetry.nominal import Nominal
from hbgear_cad.analysis.symmetry.readings import MOST_LEFT_OUT, Measurements
from hbgear_cad.analysis.symmetry.sorting import PointStatus, SortedPoints, sort_points
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.units import MM_PER_INCH

LEAST_POINTS = 3
"""On each helix. Any two points lie on some gear, so fewer would test nothing."""

SAMPLE = 20_000

_MIRROR = (1, -1, 1)
WHICH_WAY_UP = (
    "If the gear lay upside down, keep the design: measure it again the other way up, or change the signs of Y and Z, "
    "and of any J, K, dY and dZ. Change hand only if the design has it wrong, since upper and lower modifications "
    "stay where they are."
)
_OTHER_HAND = f"They would fit with the other hand on top. {WHICH_WAY_UP}"


def check_fit(nominal: Nominal, measured: Measurements, found: SortedPoints, max_deviation: float) -> None:
    assert measured.points is not None
    problem = _problem(found, measured.points)
    left_out = np.count_nonzero(found.status != PointStatus.USED)
    if problem or left_out > MOST_LEFT_OUT * len(measured.points):
        sample = sample_of(measured.points)
        share, advice = max(
            (share_used(nominal, mended, max_deviation), advice) for mended, advice in _slips(sample, nominal.part)
        )
        if share > (0 if problem else 1 - MOST_LEFT_OUT / 2):
            missed = f"does not fit the design: {left_out} of {len(measured.points)} points miss the flanks."
            raise measured.error(f"{problem or missed} {advice}")
    if problem is None:
        if len(measured.points) <= SAMPLE and _other_hand_fits_better(nominal, measured.points, found, max_deviation):
            raise measured.error(f"has points that fit the design only in part, or by chance. {_OTHER_HAND}")
        return
    if _ends_fit_alone(nominal, measured.points, max_deviation):
        raise measured.error(
            f"{problem} Its first and its last points each fit alone, so it may hold two set-ups that are turned "
            "against each other. Give each its own file."
        )
    radius, height = np.hypot(*measured.points[:, :2].T), measured.points[:, 2]
    number = nominal.part.teeth.units.number
    raise measured.error(
        f"{problem} {flank_span(nominal.part)}; the points span radii {number(radius.min())} to {number(radius.max())} "
        f"and Z {number(height.min())} to {number(height.max())}. Check the design, and that Z is the gear's axis, "
        "with 0 in the middle of the groove."
    )


def _ends_fit_alone(nominal: Nominal, points: Floats, max_deviation: float) -> bool:
    counts = (len(points) // share for share in (2, 3, 4))
    return any(
        all(share_used(nominal, sample_of(end), max_deviation) > 0.5 for end in (points[:count], points[-count:]))
        for count in counts
        if count >= 2 * LEAST_POINTS
    )


def flank_span(part: Part) -> str:
    units = part.teeth.units
    low, high = sorted((part.profile.form_radius, part.teeth.tip_radius))
    return (
        f"The flanks span radii {units.number(low)} to {units.length(high)} and Z "
        f"±{units.short(part.groove_width / 2)} to ±{units.stated(part.face_width / 2)}"
    )


def sample_of(points: Floats) -> Floats:
    return points[np.random.default_rng(0).permutation(len(points))[:SAMPLE]]


def share_used(nominal: Nominal, points: Floats, max_deviation: float) -> float:
    """0 for points that do not fit well."""
    trial = sort_points(nominal, points, max_deviation)
    fits = _problem(trial, points) is None and np.mean(trial.status == PointStatus.OFF_SURFACE) < 0.1
    return float(np.mean(trial.status == PointStatus.USED)) if fits else 0.0


def _slips(points: Floats, part: Part) -> Iterator[tuple[Floats, str]]:
    """The points as they would be without each common mistake, and its cure."""
    yield points * MM_PER_INCH, "They would fit if they were in inches: give --units inch."
    yield points / MM_PER_INCH, "They would fit if they were in mm: give --units mm."
    yield points * _MIRROR, _OTHER_HAND
    radius, angle, height = points.T
    for turn, unit in ((np.radians(angle), "deg"), (angle, "rad")):
        advice = (
            f"They would fit if they were polar: head the columns R, Phi [{unit}] and Z, or name them with --columns."
        )
        yield np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height]), advice
    for pitches in (-1, -0.5, 0.5, 1):
        turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * pitches * part.teeth.pitch_angle * (height < 0))
        advice = (
            "They would fit if one helix were turned by half a pitch or more against the other: check "
            f"{part.teeth.name}.stagger, which is {part.gear.stagger:g}, and that the same teeth were probed on both "
            "helices, with Z 0 in the middle of the groove."
        )
        yield np.column_stack([turned.real, turned.imag, height]), advice


def _other_hand_fits_better(nominal: Nominal, points: Floats, found: SortedPoints, max_deviation: float) -> bool:
    """A few points can fit the wrong hand by chance: one to a tooth, or with every third left out."""
    patches = found.patch[found.status == PointStatus.USED]
    mirrored = sort_points(nominal, points * _MIRROR, max_deviation)
    others = mirrored.patch[mirrored.status == PointStatus.USED]
    on_fewer_patches = 3 * len(np.unique(others)) <= 2 * len(np.unique(patches))
    return len(others) > 1.2 * len(patches) or (len(others) >= len(patches) and on_fewer_patches)


def _problem(found: SortedPoints, points: Floats) -> str | None:
    used, off = found.status == PointStatus.USED, np.count_nonzero(found.status == PointStatus.OFF_SURFACE)
    in_reach = off + np.count_nonzero(used | (found.status == PointStatus.UNPAIRED))
    if 3 * off > in_reach:
        return (
            f"does not fit the design: {off} of {in_reach} points lie further from the flanks' surface than "
            "the maximum deviation."
        )
    upper = np.count_nonzero(used & (points[:, 2] >= 0))
    lower = np.count_nonzero(used) - upper
    if min(upper, lower) < LEAST_POINTS:
        return (
            f"has too few points: of {len(points)}, {upper} on the upper helix and {lower} on the lower share a "
            f"flank with the other helix. Each needs at least {LEAST_POINTS}."
        )
    return None
