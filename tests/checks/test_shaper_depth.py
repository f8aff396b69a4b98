"""The root that a real shaper cutter leaves, against a brute-force cutter's centre distance."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.groove.plan import DOUBTFUL_TOOL
from tests.support.rolling_cutter import RollingCutter
from tests.support.troubled_designs import design_of

TEETH = {"normal_module": 4, "helix_angle": 30, "helix_width": 50}
PINION = TEETH | {"teeth": 26, "profile_shift": 0.3}
RING = {"teeth": 48, "internal": True, "rim_diameter": 290, "profile_shift": 0.8, "addendum": 0.9}
SHIFTED = TEETH | {"teeth": 17, "profile_shift": 0.5}
FOR_RING, FOR_SHIFTED = {"teeth": 31, "profile_shift": -0.3}, {"teeth": 25, "profile_shift": 0.4}


def usual_diameter(shaper, addendum=1.25):
    return 4 * (shaper["teeth"] / math.cos(math.radians(30)) + 2 * (addendum + shaper["profile_shift"]))


def root_as_cut(gear, shaper, diameter):
    cutter = RollingCutter(TEETH | gear | {"root_radius": 0}, shaper)
    return 2 * cutter.a - cutter.side * diameter


def ring_pair(shaper=FOR_RING, **ring):
    tools = {"hob": {"diameter": 90}} | ({"shaper": shaper} if shaper else {})
    return design_of({"gear": PINION, "mate": RING | ring, "groove": {"width": 60}} | tools)


def lone(gear, shaper, **groove):
    return design_of({"gear": gear, "shaper": shaper, "groove": {"width": 12} | groove})


def doubts(design):
    return {each.code: each.text for each in hb.plan_groove(design).findings if each.code in DOUBTFUL_TOOL}


def quoted_root(text):
    return float(re.search(r"root to a diameter of ([\d.]+)", text)[1])


def test_a_usual_cutter_leaves_a_shifted_ring_too_shallow_for_its_pinion():
    diameter = usual_diameter(FOR_RING)
    root = root_as_cut(RING, FOR_RING, diameter)
    text = doubts(ring_pair())["shaper_diameter_assumed"]
    assert quoted_root(text) == pytest.approx(root, abs=6e-4)
    assert "tip-to-fillet" in text
    with pytest.raises(hb.InputError, match=r"shaper\.diameter.*tip-to-fillet"):
        hb.plan_groove(ring_pair(FOR_RING | {"diameter": diameter}))
    as_cut = hb.plan_groove(ring_pair(FOR_RING | {"diameter": diameter}, root_diameter=root))
    assert "tip_in_fillet" in {each.code for each in as_cut.findings}


def test_the_diameter_that_the_warning_names_settles_it():
    planned = re.search(r"planned for ([\d.]+)", doubts(ring_pair())["shaper_diameter_assumed"])[1]
    assert not doubts(ring_pair(FOR_RING | {"diameter": float(planned)}))


def test_a_small_miss_counts_only_where_it_cuts_the_grooves_floor():
    gear, shaper = SHIFTED | {"profile_shift": 0.2}, FOR_SHIFTED
    drawn, cut = 2 * RollingCutter(gear, shaper).r_f, root_as_cut(gear, shaper, usual_diameter(shaper))
    assert 0.05 < drawn - cut < 0.4
    assert not doubts(lone(gear, shaper, diameter=cut - 0.05))
    assert "groove.diameter" in doubts(lone(gear, shaper, diameter=cut + 0.01))["shaper_diameter_assumed"]


def test_infeed_and_the_cutters_own_depth_add_up():
    gear = SHIFTED | {"profile_shift": 0.2, "thickness_allowance": -0.08}
    floor = root_as_cut(gear, FOR_SHIFTED, usual_diameter(FOR_SHIFTED))
    assert set(doubts(lone(gear, FOR_SHIFTED, diameter=floor + 0.01))) == {"thinning_not_stated"}
    assert not doubts(lone(gear, FOR_SHIFTED, diameter=floor - 0.05))


def test_a_worn_cutter_is_judged_too():
    gear, new = SHIFTED | {"teeth": 30, "profile_shift": -0.3}, {"teeth": 25, "profile_shift": 0.3}
    shaper = new | {"diameter": usual_diameter(new)}
    assert not doubts(lone(gear, shaper))
    worn = new | {"profile_shift": -0.5}
    text = doubts(lone(gear, shaper | {"worn_profile_shift": -0.5}))["shaper_root_differs"]
    assert "worn to a shift of -0.5" in text
    assert quoted_root(text) == pytest.approx(root_as_cut(gear, worn, usual_diameter(worn)), abs=6e-4)


def test_a_stub_cutter_is_refused_for_full_teeth():
    with pytest.raises(hb.InputError, match=r"shaper\.diameter is .* A new cutter of"):
        hb.plan_groove(lone(SHIFTED, FOR_SHIFTED | {"diameter": usual_diameter(FOR_SHIFTED, 0.8)}))


def test_no_cutter_passes_in_silence_that_misses_the_root_by_a_twentieth_of_a_module():
    random, outcomes = np.random.default_rng(3), set()
    for _ in range(24):
        gear = TEETH | {"teeth": int(random.integers(25, 50)), "profile_shift": random.uniform(-0.2, 0.6)}
        gear |= {"thickness_allowance": random.choice([0, -0.1]), "thinning": str(random.choice(["tool", "infeed"]))}
        if random.random() < 0.4:
            gear |= {"teeth": gear["teeth"] + 50, "internal": True, "rim_diameter": 560, "addendum": 0.8}
        shaper = {"teeth": int(random.integers(22, 32)), "profile_shift": random.uniform(-0.1, 0.3)}
        diameter = usual_diameter(shaper, random.uniform(1.1, 1.35))
        drawn = hb.dimensions(lone(gear, shaper)).gear.root_diameter_mm
        cut = root_as_cut(gear, shaper, diameter)
        text = doubts(lone(gear, shaper | {"diameter": diameter})).get("shaper_root_differs")
        assert bool(text) == (abs(cut - drawn) / 2 > 0.05 * 4)
        assert not text or quoted_root(text) == pytest.approx(cut, abs=6e-4)
        outcomes.add(bool(text))
    assert outcomes == {True, False}


def test_a_listed_cutter_is_ruled_out_by_its_rack_and_doubted_without_one():
    listed = hb.ShopTool(name="A", tool=hb.Shaper(**FOR_RING), module=4, pressure_angle=20, helix_angle=30)
    tools = [listed, replace(listed, name="B", basic_rack="ISO 53 A")]
    unknown, standard = hb.rank_hobs(ring_pair(None), tools).tools
    assert unknown.reason.startswith("Fits, if its diameter reaches the root")
    assert standard.status == "ruled_out"
    assert "tip-to-fillet" in standard.reason


def test_a_pair_that_runs_only_with_a_small_corner_asks_it_of_the_hob():
    def verdicts(ring_addendum):
        gear = {"teeth": 31, "normal_module": 3, "helix_angle": 30, "helix_width": 40, "root_radius": 0.2}
        ring = {"teeth": 120, "internal": True, "rim_diameter": 480, "addendum": ring_addendum}
        design = design_of({"gear": gear, "mate": ring, "shaper": {"teeth": 40}, "groove": {"width": 60}})
        racks = (None, "DIN 867", "DIN 3972 II", "ISO 53 A")
        hob = {"module": 3, "pressure_angle": 20, "hob": hb.Hob(diameter=80)}
        ranking = hb.rank_hobs(design, [hb.ShopHob(name=str(rack), basic_rack=rack, **hob) for rack in racks])
        return {each.name: each.status if each.rank is None else each.guessed for each in ranking.hobs}

    asked = ("tip_radius",)
    assert verdicts(1.0) == {"None": asked, "DIN 867": asked, "DIN 3972 II": (), "ISO 53 A": "ruled_out"}
    assert verdicts(0.8) == {"None": (), "DIN 867": (), "DIN 3972 II": (), "ISO 53 A": asked}
