import math
from dataclasses import replace

import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.cad.measure import helix_envelopes
from tests.support.designs import EXAMPLES, reference
from tests.support.hobbing import LARGE, fits, hobbed, minimum, with_hob


def test_the_width_is_the_minimum_plus_the_clearance_rounded_up():
    plan = hb.plan_groove(hobbed())
    assert (plan.width_mm, plan.fits, plan.governing_helix) == (28.5, True, "lower")
    assert plan.margin_mm == pytest.approx(28.5 - 27.297722, abs=1e-6)


@pytest.mark.parametrize(
    ("gear", "hob", "governs", "expected"),
    [
        ("right", "left", "upper", 27.297722),
        ("left", "right", "upper", 27.297722),
        ("left", "left", "lower", 27.297722),
        ("left", "matched", "both", 25.557904),
    ],
)
def test_the_helix_of_the_other_hand_governs(gear, hob, governs, expected):
    plan = hb.plan_groove(hobbed({"hand": gear}, hand=hob))
    assert (plan.governing_helix, plan.minimum_width_mm) == (governs, pytest.approx(expected, abs=1e-6))


def test_a_pair_takes_the_larger_need():
    plan = hb.plan_groove(replace(hobbed(), mate=hb.Mate(teeth=90)))
    alone = minimum(hobbed({"teeth": 90}))
    assert plan.mate.minimum_width_mm == pytest.approx(alone)
    assert plan.width_mm == plan.mate.width_mm == math.ceil(2 * (alone + 1)) / 2 > 28.5


def test_no_hob_is_assumed_for_a_stated_width():
    plan = hb.plan_groove(reference(10))
    assert (plan.fits, plan.minimum_width_mm, plan.shop_rule_mm, plan.table_too_narrow) == (None,) * 4
    assert not plan.failed
    assumed = hb.plan_groove(reference(None))
    assert assumed.hob_assumed
    assert "assumed: Ø71" in assumed.warnings[0]


@pytest.mark.parametrize(
    ("hob", "key", "words"),
    [
        ({"overhang": 5.49}, "hob.overhang", "5.493 mm"),
        ({"length": 10}, "hob.length", "no roughing teeth"),
        ({"length": 50, "overhang": 45}, "hob.overhang", "far end"),
        ({"diameter": 8}, "hob.diameter", "at least 11.287"),
        ({"worn_diameter": 8}, "hob.worn_diameter", "at least 11.287"),
        ({"worn_diameter": 72}, "worn_diameter", "smaller"),
    ],
)
def test_a_hob_that_cannot_cut_is_refused(hob, key, words):
    with pytest.raises(hb.InputError, match=words) as raised:
        hb.plan_groove(hobbed(**hob))
    assert raised.value.key == key


def test_too_much_swivel_at_the_end_of_life_is_refused():
    design = hobbed({"helix_angle": 70}, diameter=40, starts=4)
    assert fits(design)
    with pytest.raises(hb.InputError, match="swivel"):
        hb.plan_groove(with_hob(design, worn_diameter=30))


@pytest.mark.parametrize(
    ("gear", "hob", "worn", "worst"),
    [
        (LARGE, {"diameter": 160}, 135, 135),
        ({}, {"diameter": 71}, 60, 71),
        (LARGE | {"profile_shift": 0.5}, {"diameter": 200, "overhang": 50, "starts": 3}, 150, 200),
    ],
)
def test_a_worn_hob_holds_over_its_whole_life(gear, hob, worn, worst):
    design = hobbed(gear, **hob)
    life = [hb.plan_groove(with_hob(design, diameter=each)) for each in np.linspace(worn, hob["diameter"], 21)]
    plan = hb.plan_groove(with_hob(design, worn_diameter=worn))
    for index, helix in enumerate(plan.helices):
        for name in ("minimum_width_mm", "least_overhang_mm"):
            assert getattr(helix, name) == pytest.approx(max(getattr(each.helices[index], name) for each in life))
    assert max(plan.helices, key=lambda helix: helix.minimum_width_mm).hob_diameter_mm == pytest.approx(worst)


def test_regrinding_steepens_a_stated_lead_angle():
    lead = math.degrees(math.asin(10 / (160 - 25)))
    assert minimum(hobbed(LARGE, diameter=160, lead_angle=lead, worn_diameter=135)) == pytest.approx(193.98, abs=0.005)


def test_the_solid_and_the_kernel_honour_the_worn_hob():
    new = hobbed({"teeth": 60, "helix_angle": 40}, diameter=40, starts=3)
    worn = with_hob(new, worn_diameter=32)
    need = minimum(with_hob(new, diameter=32))
    assert need > minimum(new) + 1
    assert 2 * helix_envelopes(hb.build_solid(worn).wrapped)[1].wall == pytest.approx(math.ceil(2 * (need + 1)) / 2)
    plan = hb.verify_groove(replace(worn, groove=hb.Groove(width=need - 0.01)))
    assert plan.kernel_agrees
    assert [helix.kernel_collides for helix in plan.helices] == [False, True]


def test_the_shop_rule_would_crash_the_mill_gear():
    plan = hb.plan_groove(hb.load(EXAMPLES / "mill_gear.toml"))
    assert plan.shop_rule_mm == pytest.approx(105.62, abs=0.005)
    assert (plan.shop_rule_too_narrow, plan.table_mm, plan.table_too_narrow) == (True, 28, True)
    checks = plan.shop_checks
    assert checks.approach_mm == pytest.approx(math.sqrt(80**2 - (57.5 * math.cos(math.radians(34.248023))) ** 2))
    assert checks.overtravel_mm == pytest.approx(54.414, abs=1e-3)
    assert checks.half_working_length_mm == pytest.approx(157.08, abs=0.01)
    assert checks.working_length_assumed
    assert checks.working_length_enough


@pytest.mark.parametrize(("angle", "modules"), [(0, 3), (15, 3), (15.1, 4), (25, 4), (25.1, 5)])
def test_the_shop_rules_allowance(angle, modules):
    plan = hb.plan_groove(hobbed({"teeth": 20, "normal_module": 10, "helix_angle": angle}, diameter=160, length=100))
    assert plan.shop_rule_mm == pytest.approx(55.62 + 10 * modules, abs=0.005)
    assert plan.shop_rule_too_narrow is False
    assert plan.shop_checks.working_length_enough is False
    assert (plan.shop_checks.overtravel_mm is None) == (angle == 0)


@pytest.mark.parametrize(("length", "is_short"), [(80, True), (100, False)])
def test_a_hob_that_no_shift_makes_long_enough(length, is_short):
    """The approach is 55.6 mm, and the path of contact takes 12.5 / tan 20° = 34.3 mm on the other side."""
    plan = hb.plan_groove(hobbed({"teeth": 20, "normal_module": 10, "helix_angle": 0}, diameter=160, length=length))
    assert ("hob_short" in [each.code for each in plan.findings]) == is_short


@pytest.mark.parametrize(
    ("module", "angle", "width"),
    [(2, 0, 10), (3.25, 17, 16), (10, 25, 26), (8, 45, 31), (1.5, 30, None), (12, 30, None)],
)
def test_the_handbook_table(module, angle, width):
    assert hb.plan_groove(reference(normal_module=module, helix_angle=angle, bore=0)).table_mm == width
