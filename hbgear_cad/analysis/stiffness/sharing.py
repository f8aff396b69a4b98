"""How the slices share the force: those that touch push, and none pulls."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hbgear_cad.analysis.stiffness.lines import Slices
from hbgear_cad.geometry.numerics import Floats
from hbgear_cad.model.errors import InputError

MOST_STEPS = 2000


@dataclass(frozen=True)
class Springs:
    """A model of the slices' compliance, along the transverse line of action."""

    coupled: Floats
    """How far each slice gives, in mm, under 1 N on each."""
    own: Callable[[Floats], tuple[Floats, Floats]]
    """From each slice's load in N per mm of width, the secant and tangent compliance that it alone feels, in mm²/N."""


@dataclass(frozen=True)
class Shared:
    force: Floats
    """On each slice, in N."""
    approaches: Floats
    """Of each helix, in mm."""
    tangent: float
    """dF/dδ of one helix, in N/mm."""
    touching: Floats
    """Where on each slice the contact begins and ends (two rows), in its widths from its middle."""


def share_load(slices: Slices, springs: Springs, helix_force: float) -> Shared:
    """Each helix carries `helix_force`: one gear is free to slide along its axis until they do."""
    groups = (slices.helix[:, None] == np.unique(slices.helix)).astype(float)
    typical = helix_force * groups.shape[1] / slices.width.sum()
    load = np.full(len(slices.gap), typical)
    active = np.ones(len(load), dtype=bool)
    for step in range(MOST_STEPS):
        secant, tangent = springs.own(np.maximum(load, 1e-2 * typical))
        response = _solve(springs.coupled, secant / slices.width, active, np.column_stack([groups, slices.gap]))
        per_approach, per_gap = response[:, :-1], response[:, -1]
        approach = np.linalg.solve(groups.T @ per_approach, helix_force + groups.T @ per_gap)
        force = per_approach @ approach - per_gap
        closure = groups @ approach - slices.gap - springs.coupled @ force
        wrong = np.where(active, force < 0, closure > 1e-9 * approach.max())
        previous, load = load, force / slices.width
        if not wrong.any() and np.abs(load - previous).max() < 1e-3 * load.max():
            break
        if step > 30:  # Changing all at once can cycle; changing only the first cannot.
            wrong &= np.cumsum(wrong) == 1
        active ^= wrong
    else:
        raise InputError("load.torque", "finds no steady contact between these teeth. Check it, and the reliefs.")

    touching = _touching(slices, closure)
    width = slices.width * (touching[1] - touching[0])
    response = _solve(springs.coupled, tangent / np.maximum(width, 1e-12), width > 0, groups)
    return Shared(force, approach, float(1 / np.linalg.inv(groups.T @ response).sum(1).mean()), touching)


def _solve(coupled: Floats, own: Floats, active: np.ndarray, approaches: Floats) -> Floats:
    matrix = coupled[active][:, active]
    matrix[np.diag_indices_from(matrix)] += own[active]
    forces = np.zeros(approaches.shape)
    forces[active] = np.linalg.solve(matrix, approaches[active])
    return forces


def _touching(slices: Slices, closure: Floats) -> Floats:
    """The part of each slice over which the closure, taken as linear across it, is positive."""
    rise = np.zeros(len(closure))
    for line in slices.lines:
        if line.stop - line.start > 1:
            rise[line] = np.gradient(closure[line], slices.distance[line]) * slices.width[line]
    crossing = np.clip(-closure / np.where(np.abs(rise) > 1e-30, rise, 1e-30), -0.5, 0.5)
    return np.where(rise > -1e-30, [crossing, 0.5 + 0 * rise], [-0.5 + 0 * rise, crossing])
