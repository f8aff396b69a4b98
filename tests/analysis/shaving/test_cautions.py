"""A tip diameter that belies the shift, and a cutter that cannot be fed in radially."""

import math

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.shaving import Machine, job

RING = {"teeth": 60, "helix_angle": 25, "profile_shift": -0.25}
CUTTER = {"teeth": 23, "helix_angle": 15}


def tip(member, height):
    return member["teeth"] * 4 / math.cos(math.radians(member["helix_angle"])) + 8 * height


def doubts(ring, cutter):
    return {
        each.part: each.text for each in hb.check_shaving(job(ring, cutter)).findings if each.code == "shift_in_doubt"
    }


def test_a_cutters_shift_that_is_left_out():
    cutter = CUTTER | {"tip_diameter": tip(CUTTER, 1 - 0.4)}
    assert not hb.check_shaving(job(RING, cutter)).interferes
    assert hb.check_shaving(job(RING, cutter | {"profile_shift": -0.4})).interferes
    assert "cutter.profile_shift = -0.4. With that shift, the job fails" in doubts(RING, cutter)["cutter"]
    assert not doubts(RING, cutter | {"profile_shift": -0.4})
    assert not doubts(RING, cutter | {"addendum": 0.6})


@pytest.mark.parametrize("typed", [0, -0.3])
def test_a_rings_shift_that_is_left_out_or_turned(typed):
    ring = RING | {"tip_diameter": tip(RING, 0.3 - 1), "profile_shift": typed}
    text = doubts(ring, CUTTER | {"teeth": 31})["ring"]
    assert "ring.profile_shift = 0.3." in text and "the job clears" in text
    assert ("ISO" in text) == bool(typed)


def test_a_usual_shortening_is_quiet():
    assert not doubts(RING | {"tip_diameter": tip(RING, -0.25 - 0.85)}, CUTTER | {"teeth": 31})


@pytest.mark.parametrize(
    ("ring", "cutter", "strikes"),
    [
        ({"teeth": 50, "profile_shift": 0.3}, {"teeth": 41, "helix_angle": 5}, True),
        ({"teeth": 49}, {"teeth": 40, "helix_angle": 5}, True),
        ({"teeth": 60, "helix_angle": 30}, {"teeth": 61, "helix_angle": 20}, True),
        ({"teeth": 70, "profile_shift": 0.3}, {"teeth": 41, "helix_angle": 5}, False),
        ({"teeth": 50, "helix_angle": 25, "profile_shift": 0.3}, {"teeth": 31, "helix_angle": 15}, False),
    ],
)
def test_radial_infeed_against_a_sweep(ring, cutter, strikes):
    check = hb.check_shaving(given := job(ring, cutter))
    machine, deepest = Machine(given, check), 0.0
    for distance in np.linspace(machine.ring.tip - machine.cutter.tip + 2, check.center_distance_mm, 60):
        machine.distance = distance
        deepest = max(deepest, machine.deepest_in_steel(steps=2000))
    assert not check.interferes
    assert (deepest > 0.02) == strikes == any(each.code == "cutter_not_fed_radially" for each in check.findings)


@pytest.mark.parametrize(
    ("ring", "cutter", "code", "words"),
    [
        ({"addendum": 0.2}, {}, "unusual_tooth_height", "ring.addendum is 0.2"),
        ({}, {"addendum": 0.2}, "unusual_tooth_height", "cutter.addendum is 0.2"),
        ({}, {"addendum": 1.4}, "unusual_tooth_height", "cutter.addendum is 1.4"),
        ({"addendum": 0.2, "tip_diameter": 278.4}, {}, "unusual_tooth_height", "ring.addendum is 0.2"),
        ({"normal_module": 0.7, "addendum": 0.7}, {}, "unusual_tooth_height", "0.7 mm, give 1."),
        ({"normal_module": 2, "dedendum": 2.5}, {}, "unusual_tooth_height", "2.5 mm, give 1.25."),
        ({"helix_angle": math.radians(25)}, {}, "angle_in_radians", "ring.helix_angle was typed in radians, give 25"),
        ({"thickness_allowance": 0.1}, {}, "unusual_allowance", "ring.thickness_allowance"),
        ({"addendum": 0.8, "thickness_allowance": -0.1}, {"addendum": 1.15, "thickness_allowance": 0.1}, None, ""),
        ({"addendum": 0.2, "tip_diameter": 272}, {}, None, ""),
    ],
)
def test_a_likely_slip_is_named(ring, cutter, code, words):
    found = hb.check_shaving(job({"teeth": 70} | ring, {"teeth": 41, "helix_angle": 8} | cutter)).findings
    slips = [each for each in found if each.code in ("unusual_tooth_height", "angle_in_radians", "unusual_allowance")]
    assert {each.code for each in slips} == {code} - {None}
    assert words in " ".join(each.text for each in slips)
