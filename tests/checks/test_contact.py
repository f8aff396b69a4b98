"""Contact that is lost, and tips that may be longer than they were taken to be."""

import math

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.troubled_designs import design_of


def codes(tables):
    return {each.code: each.text for each in hb.dimensions(design_of(tables | {"groove": {"width": 10}})).findings}


@pytest.mark.parametrize(("axial", "is_lost"), [("fixed", False), ("floating", True)])
def test_a_stagger_bridges_only_if_no_gear_slides_away(axial, is_lost):
    gear = {"teeth": 24, "normal_module": 3, "helix_angle": 15, "helix_width": 4, "addendum": 0.4, "stagger": 0.5}
    assert ("contact_lost" in codes({"gear": gear, "mate": {"teeth": 40}, "pair": {"axial": axial}})) == is_lost


@pytest.mark.parametrize("chamfer", [0, 1, 2])
def test_chamfers_take_corners_off_the_field_of_contact(chamfer):
    """By a grid over the plane of action, less the points that lie in a chamfer of 45°."""
    beta = math.radians(15)
    alpha = math.atan(math.tan(math.radians(20)) / math.cos(beta))
    along, across = np.meshgrid(np.linspace(-6, 6, 1201), np.linspace(0, 12, 601))
    touches = np.ones(along.shape, bool)
    for teeth, way in ((24, 1), (40, -1)):
        radius = 1.5 * teeth / math.cos(beta)
        depth = radius + 1.35 - np.hypot(radius * math.cos(alpha), radius * math.sin(alpha) + way * along)
        touches &= (depth >= 0) & (depth + np.minimum(across, 12 - across) >= chamfer)
    total = np.ptp((along + across * math.tan(beta) * math.cos(alpha))[touches]) / (
        3 * math.pi * math.cos(alpha) / math.cos(beta)
    )
    assert (total < 1) == (chamfer == 2)
    ends = {"face_chamfer": chamfer, "groove_chamfer": chamfer}
    gear = {"teeth": 24, "normal_module": 3, "helix_angle": 15, "helix_width": 12, "addendum": 0.45}
    text = codes({"gear": gear | ends, "mate": {"teeth": 40} | ends}).get("contact_lost", "")
    assert bool(text) == (total < 1)
    assert not text or float(text.split("take, ")[1][:5]) == pytest.approx(total, abs=0.003)


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ({}, {"tips_shortened"}),
        ({"whole_depth": 7.857}, {"tips_shortened"}),
        ({"whole_depth": 9}, {"tips_in_doubt", "tip_in_root"}),
    ],
)
def test_a_whole_depth_that_may_be_of_full_length_teeth(sizes, expected):
    """At full length, tips of 91.821 and roots of 99.361 at a centre distance of 95.448 overlap by 0.143."""
    gear = {"teeth": 18, "normal_module": 4, "helix_angle": 20, "helix_width": 50, "profile_shift": 0.9}
    found = codes({"gear": gear | sizes, "mate": {"teeth": 24, "profile_shift": 0.9} | sizes})
    assert found.keys() & {"tips_shortened", "tips_in_doubt", "tip_in_root"} == expected
    assert "cut 0.143 mm" in found.get("tip_in_root", found.get("tips_shortened"))


@pytest.mark.parametrize(("tolerance", "code"), [(0.002, None), (0.03, "thin_tips"), (0.06, "tips_pointed")])
def test_the_tip_of_the_thinnest_tooth(tolerance, code):
    """By the involute, the land is 0.0662 mm on the thickest tooth, and -0.0065 mm on one that is 0.06 thinner."""
    gear = {"teeth": 12, "normal_module": 0.3, "helix_angle": 20, "helix_width": 4.8, "profile_shift": 0.6}
    found = codes({"gear": gear | {"thickness_allowance": -0.02, "thickness_tolerance": tolerance}})
    assert found.keys() & {"thin_tips", "tips_pointed"} == {code} - {None}
    assert code != "thin_tips" or "0.030 mm" in found[code]


@pytest.mark.parametrize(
    ("groove", "words"),
    [({"width": 18.65}, "a groove of 18.9"), ({"width": 20, "diameter": 43.71}, "at most 43.45"), ({"width": 20}, "")],
)
def test_the_deeper_feed_that_crowns_the_teeth(groove, words):
    """50 µm take 0.050 cos β_b / sin 20° = 0.144 mm of feed, which puts the root of 43.740 at 43.452."""
    lead = {"crowning_um": 25, "end_relief_um": 25, "end_relief_length": 6}
    gear = {"teeth": 24, "normal_module": 2, "helix_angle": 10, "helix_width": 60, "lead": lead}
    plan = hb.plan_groove(design_of({"gear": gear, "hob": {"diameter": 71, "hand": "matched"}, "groove": groove}))
    texts = [each.text for each in plan.findings if each.code == "crowning_feed"]
    assert [words in text and "0.144 mm deeper" in text for text in texts] == [True] * bool(words), texts


@pytest.mark.parametrize(("shoulder", "is_struck"), [(188.3, True), (187.9, False)])
def test_the_feed_that_crowns_may_reach_a_shoulder(shoulder, is_struck):
    """70 µm take 0.184 mm of feed, which puts the hob's tip at 188.026 for a root of 188.393."""
    lead = {"crowning_um": 30, "end_relief_um": 40, "end_relief_length": 10}
    shaft = {"upper": [{"diameter": shoulder, "length": 60}]}
    gear = {"teeth": 23, "normal_module": 8, "helix_angle": 28, "helix_width": 100, "lead": lead, "shaft": shaft}
    plan = hb.plan_groove(design_of({"gear": gear, "hob": {"diameter": 140}}))
    assert any("strikes a step" in each.text for each in plan.findings if each.code == "crowning_feed") == is_struck
