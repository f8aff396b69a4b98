"""The contact overrun, which the kernel cannot see, against the contact of the hob's worm with the flank.

Both surfaces are involute helicoids. As its body turns, each runs through the level sets of one phase
function, so the two touch wherever their gradients are parallel. No rack is involved.
"""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import root

import hbgear_cad as hb
from tests.support.hobbing import hobbed


def normal(point, frame, base_radius, twist, flank):
    """The unit normal of an involute helicoid about a frame's third axis, by complex-step differentiation."""
    gradient = []
    for step in np.eye(3) * 1e-20j:
        x, y, z = frame @ (point + step)
        roll = np.sqrt(x * x + y * y - base_radius**2) / base_radius
        gradient.append((np.arctan(y / x) - twist * z + flank * (roll - np.arctan(roll))).imag)
    return np.array(gradient) / np.linalg.norm(gradient)


class Contact:
    """A right-hand helix and its hob. The crossing point is at z = 0."""

    def __init__(self, design):
        gear, hob = design.gear, design.hob
        module, shift = gear.module, gear.profile_shift or 0
        beta, alpha = math.radians(gear.helix_angle), math.radians(gear.pressure_angle)
        radius, worm_radius = gear.teeth * module / (2 * math.cos(beta)), hob.diameter / 2 - 1.25 * module
        gamma = math.asin(hob.starts * module / (2 * worm_radius))
        hand = 1 if hob.hand == "right" else -1
        swivel = beta - hand * gamma
        self.module, self.radius = module, radius
        self.axis = np.array([0, math.cos(swivel), -math.sin(swivel)])
        self.centre = np.array([radius + shift * module + worm_radius, 0, 0])
        self.frame = np.array([[-1, 0, 0], np.cross(self.axis, [-1, 0, 0]), self.axis])
        alpha_t = math.atan(math.tan(alpha) / math.cos(beta))
        self.gear = radius * math.cos(alpha_t), math.tan(beta) / radius
        worm_base = worm_radius * math.cos(math.atan(math.tan(alpha) / math.sin(gamma)))
        self.worm = worm_base, hand / (worm_radius * math.tan(gamma))
        # The two flanks of the thread are told apart by which one faces the gear's at the pitch point.
        pitch = np.array([radius + shift * module, 0, 0]) if shift > 0 else np.array([radius, 0, 0])
        self.pairs = [(own, min((1, -1), key=lambda other, own=own: self.angle(pitch, own, other))) for own in (1, -1)]
        flank_depth = (1.25 - 0.38 * (1 - math.sin(alpha))) * module
        self.worm_flank_end = worm_radius + flank_depth
        self.form_roll = radius * math.sin(alpha_t) - (flank_depth - shift * module) / math.sin(alpha_t)
        self.form_radius = math.hypot(self.gear[0], self.form_roll)
        self.tip_radius = radius + (1 + shift) * module

    def cross(self, point, own, other):
        thread = normal(point - self.centre, self.frame, *self.worm, other)
        return np.cross(normal(point, np.eye(3), *self.gear, own), thread)

    def angle(self, point, own, other):
        return np.linalg.norm(self.cross(point, own, other))

    def points(self, radius):
        """Where each flank is cut at this radius of the gear."""
        found = []
        for pair in self.pairs:

            def place(unknown, at):
                angle, height = unknown - 1  # The solver scales its steps by the unknowns, so they start at 1.
                return np.array([at * math.cos(angle), at * math.sin(angle), height * self.module])

            guess = np.ones(2)
            for at in np.linspace(self.radius, radius, 5):
                solved = root(
                    lambda unknown, at=at, pair=pair: self.cross(place(unknown, at), *pair),
                    guess,
                    method="lm",
                    tol=1e-14,
                )
                guess = solved.x
            assert self.angle(place(guess, radius), *pair) < 1e-10
            found.append(place(guess, radius))
        return found

    def ends(self):
        return np.array(self.points(self.tip_radius) + self.points(self.form_radius))


def check(design):
    contact, helix = Contact(design), hb.plan_groove(design).helices[0]
    ends = contact.ends()
    assert helix.contact_overrun_mm == pytest.approx(np.abs(ends[:, 2]).max(), abs=1e-6, rel=0)
    assert helix.least_overhang_mm == pytest.approx(np.abs(ends @ contact.axis).max(), abs=1e-6, rel=0)
    # The worm's flank stops at or before the form circle, so no contact lies beyond these ends.
    on_worm = (ends[2:] - contact.centre) @ contact.frame.T
    assert np.hypot(on_worm[:, 0], on_worm[:, 1]).min() >= contact.worm_flank_end - 1e-9


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize(
    ("gear", "hob"),
    [
        ({}, {"starts": 1}),
        ({"teeth": 12, "normal_module": 10, "helix_angle": 45, "profile_shift": 0.8}, {"diameter": 150, "starts": 1}),
        ({"teeth": 60, "normal_module": 4, "helix_angle": 4, "profile_shift": -0.3}, {"diameter": 90, "starts": 3}),
    ],
    ids=["reference", "large shift", "lead angle above the helix angle"],
)
def test_contact_overrun_and_least_overhang(gear, hob, hand):
    check(hobbed(gear, hand=hand, **hob))


@settings(max_examples=25)
@given(
    teeth=st.integers(20, 200),
    module=st.floats(0.5, 20),
    beta=st.floats(0, 45),
    shift=st.floats(-0.4, 0.8),
    size=st.floats(15, 40),
    starts=st.integers(1, 4),
    hand=st.sampled_from(["right", "left"]),
)
def test_random_set_ups(teeth, module, beta, shift, size, starts, hand):
    gear = {"teeth": teeth, "normal_module": module, "helix_angle": beta, "profile_shift": shift}
    design = hobbed(gear, diameter=size * module, starts=starts, hand=hand)
    assume(Contact(design).form_roll > module / 2)
    check(design)
