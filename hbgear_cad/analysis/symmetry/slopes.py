"""What slope errors of helix and profile do to the offsets, where the helices are not probed in mirror image."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from hbgear_cad.analysis.symmetry.apexes import Rival
from hbgear_cad.analysis.symmetry.flanks import Probed, group_means
from hbgear_cad.analysis.tolerances import flank_tolerances
from hbgear_cad.geometry.numerics import Floats, Ints
from hbgear_cad.geometry.part import Part
from hbgear_cad.model.findings import Finding, warning

USUAL_CLASS = 8
"""Of ISO 1328-1, for a design that states none."""
OUTSIDE_STANDARD_UM = 30.0
"""The slope error of a gear that the standard does not cover."""
LEAST_SPREAD = 0.05
"""As a share of the flank: the root mean square distance from their middle at which points show a slope."""
FAR_APART = 0.1
"""As a share of the flank: places that differ by more get a warning, whatever the verdict."""
MIRRORED = 0.01
"""As a share of the flank: places that differ by less are mirror images."""
FEWEST_SPARE = 10
"""Degrees of freedom. With fewer, fitted slopes could swallow a true scatter."""
NEGLIGIBLE = 1e-4
"""In mm of offset."""


@dataclass(frozen=True)
class _Slopes:
    """What one side of one helix shows. `directions` has a column for each in which its points spread.

    `values` are the slopes along those, in radians over the whole flank, and `errors` are twice their standard errors.
    """

    directions: Floats
    values: Floats
    errors: Floats

    def over(self, moves: Floats, usual: Floats) -> tuple[Floats, Floats]:
        """The change of turn over each move, and its doubt. Slopes that are not shown may be the `usual` ones."""
        along = moves @ self.directions
        unseen = moves - along @ self.directions.T
        return along @ self.values, np.abs(along) @ self.errors + np.abs(unseen) @ usual


def at_one_place(probed: Probed, hidden: float) -> tuple[list[Rival], list[Finding]]:
    """The gear must also pass with both helices brought to one place. `hidden` is what rounding may add, in mm."""
    part, teeth, paired = probed.nominal.part, probed.nominal.part.teeth, probed.counts.min(axis=1) > 0
    places, turn, apart = _centred(probed)
    apart *= paired[:, None]
    usual_um, source = _usual_slopes(part)
    usual = usual_um / 1000 / teeth.base_radius

    change, doubt = np.zeros((2, len(apart)))
    for side in (0, 1):
        kinds = (probed.patch % 4 == 2 * side + helix for helix in (0, 1))
        upper, lower = (_fitted(places[here], turn[here], probed.patch[here]) for here in kinds)
        # They meet half way, unless one shows more of its slopes: then that one goes all the way.
        share = (1 + np.sign(len(upper.values) - len(lower.values))) / 2
        on_upper, upper_doubt = upper.over(share * apart[side::2], usual)
        on_lower, lower_doubt = lower.over((share - 1) * apart[side::2], usual)
        change[side::2], doubt[side::2] = on_lower - on_upper, upper_doubt + lower_doubt
    change, doubt = (change / probed.rates)[paired], np.abs(doubt / probed.rates)[paired]
    most = float((np.abs(change) + doubt).max())
    if most < NEGLIGIBLE:
        return [], []

    largest = float((np.abs(probed.offsets(probed.errors) + change) + doubt).max())
    in_width, in_profile = np.abs(apart).max(axis=0)
    rival = Rival(
        largest + hidden,
        f"With both helices brought to one place, the symmetry error could be {teeth.units.length(2 * largest, 4)}. "
        f"That is with the slopes that the points show, and otherwise with {usual_um[0]:g} µm on the helix and "
        f"{usual_um[1]:g} µm on the profile, {source}. Probe the helices in mirror image, as --plan does.",
    )
    text = (
        f"The helices were probed at places that differ by up to {in_width:.0%} of their width and {in_profile:.0%} of "
        f"the profile, so slope errors may change the symmetry error by {teeth.units.length(2 * most, 4)}. Probe them "
        "in mirror image."
    )
    return [rival], [warning("places_not_mirrored", teeth.name, text)] if max(in_width, in_profile) > FAR_APART else []


def levelled_scatter(probed: Probed) -> float | None:
    """In mm, about the slopes that all teeth and both helices share. None unless the places are mirror images.

    Such slopes move no apex, whereas a mixture of parts turns the helices opposite ways, and so stays in the scatter.
    The figure is large enough that, expanded with k = 2, it covers the point that lies furthest off.
    """
    if np.abs(_centred(probed)[2]).max() > MIRRORED:
        return None
    turn, freedom = levelled_turns(probed)
    if freedom < FEWEST_SPARE:
        return None
    return probed.nominal.arm * max(math.sqrt(turn @ turn / freedom), float(np.abs(turn).max()) / math.sqrt(2))


def levelled_turns(probed: Probed) -> tuple[Floats, int]:
    """The turns about their patch's mean and the slopes that both helices share, and their degrees of freedom."""
    places, turn, _ = _centred(probed)
    freedom = len(turn) - int(np.count_nonzero(probed.counts))
    for here in (probed.patch // 2 % 2 == side for side in (0, 1)):
        shared = _fitted(places[here], turn[here], probed.patch[here])
        turn[here] -= places[here] @ shared.directions @ shared.values
        freedom -= len(shared.values)
    return turn, freedom


def _centred(probed: Probed) -> tuple[Floats, Floats, Floats]:
    """The places and turns about the middles of their patches, and each flank's lower middle less its upper one."""
    places = _places(probed.nominal.part, probed.points)
    middles = np.column_stack([group_means(probed.patch, each, probed.counts.size) for each in places.T])
    turn = probed.turn - group_means(probed.patch, probed.turn)[probed.patch]
    return places - middles[probed.patch], turn, middles[1::2] - middles[::2]


def _places(part: Part, points: Floats) -> Floats:
    """Shape (n, 2): the height as a share of the helix's width, and the roll length as one of the profile's."""
    teeth = part.teeth
    profile = abs(teeth.roll_length(teeth.tip_radius) - teeth.roll_length(part.profile.form_radius))
    roll = teeth.roll_length(np.hypot(points[:, 0], points[:, 1]))
    return np.column_stack([np.abs(points[:, 2]) / part.helix_width, roll / profile])


def _fitted(places: Floats, turn: Floats, patch: Ints) -> _Slopes:
    """The slopes that all teeth share. Places and turns are given about the middles of their flanks."""
    squares, directions = np.linalg.eigh(places.T @ places)
    shown = squares > len(turn) * LEAST_SPREAD**2
    freedom = len(turn) - np.count_nonzero(np.bincount(patch)) - np.count_nonzero(shown)
    shown &= freedom > 0
    along = places @ directions[:, shown]
    values = turn @ along / squares[shown]
    scatter = math.sqrt(np.sum((turn - along @ values) ** 2) / max(freedom, 1))
    return _Slopes(directions[:, shown], values, 2 * scatter / np.sqrt(squares[shown]))


def _usual_slopes(part: Part) -> tuple[Floats, str]:
    """The slope errors of helix and profile to allow for, in µm, and where they come from."""
    grade = part.gear.accuracy_class or USUAL_CLASS
    graded = part.teeth.changed(accuracy_class=grade)
    tolerances = flank_tolerances(replace(part, profile=replace(part.profile, teeth=graded)))
    if tolerances is None:
        return np.full(2, OUTSIDE_STANDARD_UM), "which are assumed"
    assumed = "" if part.gear.accuracy_class else "an assumed "
    return np.array([tolerances.helix_slope, tolerances.profile_slope]), f"as {assumed}accuracy_class {grade} allows"
