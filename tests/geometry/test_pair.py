"""Pair geometry against published examples, and warnings against brute force."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hbgear_cad as hb
from tests.support.designs import EXAMPLES


def pair(gear, mate, distance=None, width=10):
    return hb.Design(
        gear=hb.Gear(**{"normal_module": 3, "helix_angle": 30, "helix_width": 30} | gear),
        mate=hb.Mate(**mate),
        pair=hb.Pair(center_distance=distance),
        groove=hb.Groove(width=width),
    )


def warned(design, words):
    return any(words in warning for warning in hb.plan_groove(design).warnings)


def test_the_khk_shifted_helical_pair():
    data = hb.dimensions(pair({"teeth": 12, "profile_shift": 0.09809}, {"teeth": 60}))
    assert data.pair.working_pressure_angle_deg == pytest.approx(23.1126, abs=1e-4)
    assert data.pair.center_distance_mm == pytest.approx(125.000, abs=5e-4)
    assert data.pair.transverse_contact_ratio == pytest.approx(1.294, abs=5e-4)
    for gear, published in ((data.gear, (38.322, 48.153, 34.657)), (data.mate, (191.611, 213.842, 200.346))):
        assert (gear.base_diameter_mm, gear.tip_diameter_mm, gear.root_diameter_mm) == pytest.approx(
            published, abs=1e-3
        )


def test_one_absent_shift_is_solved_for():
    data = hb.dimensions(pair({"teeth": 12}, {"teeth": 60, "profile_shift": 0}, 125))
    assert (data.gear.profile_shift, data.mate.profile_shift) == pytest.approx((0.09809, 0), abs=1e-5)


def test_the_khk_internal_pair():
    ring = {"teeth": 24, "internal": True, "rim_diameter": 100, "profile_shift": 0.516}
    data = hb.dimensions(pair({"teeth": 16, "helix_angle": 0}, ring))
    angle = math.radians(data.pair.working_pressure_angle_deg)
    assert math.tan(angle) - angle == pytest.approx(0.061857, abs=1e-6)
    assert data.pair.center_distance_mm == pytest.approx(13.2, abs=2e-4)


def test_the_iso_6336_30_pair_is_accepted_as_drawn():
    gear = {"teeth": 17, "normal_module": 8, "helix_angle": 15.8, "profile_shift": 0.145, "tip_diameter": 159.66}
    mate = {"teeth": 103, "profile_shift": 0, "tip_diameter": 872.35}
    data = hb.dimensions(pair(gear | {"dedendum": 1.4, "root_radius": 0.39}, mate, 500))
    assert 0 <= data.pair.normal_backlash_mm < 0.002
    assert (data.gear.tip_diameter_mm, data.mate.tip_diameter_mm) == (159.66, 872.35)


def test_the_turbo_pair_shares_its_shifts_and_shortens_its_tips():
    data = hb.dimensions(hb.load(EXAMPLES / "turbo_pair.toml"))
    assert (data.gear.profile_shift, data.mate.profile_shift) == pytest.approx((0.2251 / 2,) * 2, abs=5e-5)
    assert data.gear.tip_diameter_mm / 2 == pytest.approx(41.479, abs=5e-4)
    assert data.pair.transverse_contact_ratio == pytest.approx(1.260, abs=5e-4)
    assert data.pair.overlap_ratio == pytest.approx(1.90986, abs=1e-5)


@given(st.integers(18, 90), st.integers(18, 90), st.floats(0, 45), st.floats(-0.1, 0.6), st.floats(-0.1, 0.6))
def test_shifts_and_centre_distance_undo_each_other_and_keep_the_clearance(first, second, angle, shift, other):
    gear = {"teeth": first, "helix_angle": angle, "profile_shift": shift}
    data = hb.dimensions(pair(gear, {"teeth": second, "profile_shift": other}))
    distance = data.pair.center_distance_mm
    assert hb.dimensions(pair(gear, {"teeth": second}, distance)).mate.profile_shift == pytest.approx(other, abs=1e-9)
    assert distance - (data.gear.tip_diameter_mm + data.mate.root_diameter_mm) / 2 == pytest.approx(0.75)


def test_given_shifts_report_backlash_or_refuse_an_overlap():
    gear, mate = {"teeth": 20, "helix_angle": 0, "profile_shift": 0}, {"teeth": 30, "profile_shift": 0}
    backlash = hb.dimensions(pair(gear, mate, 75.01)).pair.normal_backlash_mm
    assert backlash == pytest.approx(2 * 0.01 * math.sin(math.radians(20)), rel=1e-3)
    assert hb.dimensions(pair(gear, mate, 74.999)).pair.normal_backlash_mm < 0
    with pytest.raises(hb.InputError, match=r"center_distance makes the teeth overlap by 0.0014 mm.*75.0000"):
        hb.plan_groove(pair(gear, mate, 74.998))


@pytest.mark.parametrize(
    "mate", [{"hand": "right"}, {"stagger": 0.25}, {"normal_module": 2}, {"helix_angle": 20}, {"pressure_angle": 25}]
)
def test_a_mate_that_conflicts_is_refused(mate):
    with pytest.raises(hb.InputError, match=f"^mate.{next(iter(mate))}"):
        pair({"teeth": 20, "stagger": 0.25}, {"teeth": 30} | mate)


def test_the_mate_inherits_reliefs_given_by_length_only():
    reliefs = {"tip_relief": hb.Relief(amount_um=9, length=1), "root_relief": hb.Relief(amount_um=9, start_diameter=67)}
    mate = hb.dimensions(pair({"teeth": 20} | reliefs, {"teeth": 30})).mate
    assert mate.tip_relief_diameter_mm == pytest.approx(mate.tip_diameter_mm - 2)
    assert (mate.root_relief_diameter_mm, mate.hand) == (None, "left")


def test_a_pair_shares_the_wider_groove():
    plan = hb.plan_groove(pair({"teeth": 20}, {"teeth": 90}, width=None))
    assert plan.minimum_width_mm < plan.mate.minimum_width_mm - 5
    assert plan.width_mm == plan.mate.width_mm == math.ceil(2 * (plan.mate.minimum_width_mm + 1)) / 2


def test_warnings_for_interference_thin_tips_and_a_short_contact():
    assert not hb.plan_groove(pair({"teeth": 25}, {"teeth": 40})).warnings
    assert warned(pair({"teeth": 25}, {"teeth": 40, "addendum": 1.2}), "Tip-to-fillet interference: the mate's tip")
    assert warned(pair({"teeth": 25}, {"teeth": 40, "addendum": 1.3}), "into the gear's root circle")
    assert warned(pair({"teeth": 9, "profile_shift": 0.8}, {"teeth": 90, "profile_shift": -0.8}), "tips are thin")
    assert warned(pair({"teeth": 25, "addendum": 0.6}, {"teeth": 40}), "under 1")


@pytest.mark.parametrize(("ring", "largest"), [(60, 51), (80, 72), (100, 92)])
def test_tip_to_tip_interference_starts_at_the_khk_limits(ring, largest):
    mate = {"teeth": ring, "internal": True, "rim_diameter": 400}
    found = [warned(pair({"teeth": teeth, "helix_angle": 0}, mate), "Tip-to-tip") for teeth in largest + np.arange(2)]
    assert found == [False, True]


@pytest.mark.parametrize(("gear", "mate", "distance"), [(0.05, None, 87), (0, 0.05, None)])
def test_an_overlap_from_thick_teeth_names_the_allowance(gear, mate, distance):
    design = pair({"teeth": 20, "thickness_allowance": gear}, {"teeth": 30, "thickness_allowance": mate}, distance)
    with pytest.raises(
        hb.InputError, match=f"^{'mate' if mate else 'gear'}.thickness_allowance makes the teeth overlap"
    ):
        hb.plan_groove(design)


def test_a_fault_in_an_inherited_key_says_where_it_comes_from():
    relief = hb.Relief(amount_um=9, length=1, defined_on="rack")
    ring = {"teeth": 60, "internal": True, "rim_diameter": 260}
    with pytest.raises(hb.InputError, match=r"inherited from gear\.tip_relief.*amount_um = 0"):
        hb.plan_groove(pair({"teeth": 20, "tip_relief": relief}, ring))
    ring["tip_relief"] = hb.Relief(amount_um=0, length=1)
    assert hb.dimensions(pair({"teeth": 20, "tip_relief": relief}, ring)).mate.tip_relief_depth_um is None
