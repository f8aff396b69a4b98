"""A rack's keys, its mounting, its data block and its findings."""

import math
import re

import pytest

import hbgear_cad as hb
from hbgear_cad.model.table import rules
from tests.support.racks import on_rack

RADIUS = 18 / math.cos(math.radians(25))


def found(**tables):
    return {(each.code, each.part) for each in hb.plan_groove(on_rack(**tables)).findings}


def test_the_data_block_has_the_textbooks_figures():
    """A spur pinion on a standard rack has the contact ratio (√(ra² − rb²) − r sin α + m / sin α) / (π m cos α)."""
    design = on_rack(gear={"teeth": 20, "helix_angle": 0}, load={"torque": 50, "speed": 300})
    block, alpha = hb.dimensions(design), math.radians(20)
    path = math.sqrt(22**2 - (20 * math.cos(alpha)) ** 2) - 20 * math.sin(alpha) + 2 / math.sin(alpha)
    assert block.rack_pair.transverse_contact_ratio == pytest.approx(path / (2 * math.pi * math.cos(alpha)), abs=1e-4)
    assert block.rack_pair.mounting_distance_mm == pytest.approx(32)
    assert block.rack_pair.travel_per_turn_mm == pytest.approx(40 * math.pi)
    assert block.rack_pair.stroke_mm == pytest.approx(14 * math.pi - 4 / math.tan(alpha), abs=1e-3)
    assert (block.rack_pair.force_n, block.rack_pair.speed_m_per_s) == pytest.approx((2500, 0.2 * math.pi))
    assert (block.rack.pitch_line_height_mm, block.rack.root_height_mm) == (12, 9.5)
    assert block.mate is None and block.pair is None


def test_an_inch_rack_in_the_transverse_system_counts_in_that_module(tmp_path):
    gear = {"normal_module": None, "transverse_diametral_pitch": 8, "transverse_pressure_angle": 20, "helix_width": 1}
    gear |= {"addendum": 0.8, "dedendum": 1.0, "profile_shift": 0.25}
    design = on_rack(
        units="inch", gear=gear, rack={"teeth": 16, "height": 0.75, "dedendum": 1.1}, groove={"width": 0.25}
    )
    block = hb.dimensions(design)
    assert block.rack.length_mm / 25.4 == pytest.approx(2 * math.pi)
    assert (block.rack.addendum_mm / 25.4, block.rack.dedendum_mm / 25.4) == pytest.approx((0.1, 1.1 / 8))
    assert block.rack_pair.mounting_distance_mm / 25.4 == pytest.approx(9 / 8 + 0.25 / 8 + 0.65)
    assert hb.load(hb.save(design, tmp_path / "rack.toml")) == design


def test_the_rack_inherits_what_the_pinions_drawing_comes_to():
    gear = {"helix_width": None, "face_width": 40, "profile_shift": 0, "tooth_thickness": 3.05, "whole_depth": 4.7}
    rack = hb.dimensions(on_rack(gear=gear)).rack
    assert (rack.helix_width_mm, rack.normal_tooth_thickness_mm, rack.whole_depth_mm) == pytest.approx((17, 3.05, 4.7))
    assert rack.hand == "left"


def test_a_centre_distance_sets_an_absent_shift_and_then_a_thickness_sets_the_allowance():
    block = hb.dimensions(on_rack(gear={"tooth_thickness": 3.5}, pair={"center_distance": 32.5}))
    shift = (32.5 - 12 - RADIUS) / 2
    assert block.gear.profile_shift == pytest.approx(shift)
    assert block.rack.thickness_allowance_mm == pytest.approx(3.5 - math.pi - 4 * shift * math.tan(math.radians(20)))


def test_a_rounded_centre_distance_is_the_tight_one():
    tables = {"gear": {"profile_shift": 0.002}, "pair": {"center_distance": 31.86}}
    assert hb.dimensions(on_rack(**tables)).rack_pair.normal_backlash_mm == pytest.approx(0)
    assert ("center_distance_unrounded", "pair") in found(**tables)


@pytest.mark.parametrize("name", sorted(set(rules(hb.Mate)) - set(rules(hb.Rack))))
def test_any_other_key_of_a_gear_is_refused_by_name(name):
    with pytest.raises(hb.InputError, match=r"(?i)\. .*(leave it out|give )") as refusal:
        on_rack(rack={name: 1})
    assert refusal.value.key == f"rack.{name}" and "[mate]" not in str(refusal.value)


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        ({"mate": {"teeth": 30}}, "rack"),
        ({"planetary": {"planets": 3}}, "rack"),
        ({"gear": {"teeth": -60, "rim_diameter": 200}}, "gear.teeth"),
        ({"gear": {"helix_angle": None}, "pair": {"center_distance": 32}}, "gear.helix_angle"),
        ({"groove": {"mate_diameter": 20}}, "groove.mate_diameter"),
        ({"pair": {"axial": "fixed"}}, "pair.axial"),
        ({"pair": {"center_distance": -32}}, "pair.center_distance"),
        ({"pair": {"center_distance": 50}}, "pair.center_distance"),
        ({"pair": {"center_distance": 31.5}, "gear": {"profile_shift": 0}}, "pair.center_distance"),
        ({"pair": {"center_distance": 40}, "gear": {"profile_shift": 0}}, "pair.center_distance"),
        ({"load": {"torque": 1, "mate_driven_end": "upper"}}, "load.mate_driven_end"),
        ({"rack": {"thickness_allowance": 0.1}}, "rack.thickness_allowance"),
        ({"rack": {"groove_depth": 8}, "groove": {"width": 0}}, "rack.groove_depth"),
    ],
)
def test_what_cannot_be_is_refused(tables, key):
    with pytest.raises(hb.InputError) as refusal:
        hb.plan_groove(on_rack(**tables))
    assert refusal.value.key == key and "[mate]" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("height", 5),
        ("groove_depth", 4),
        ("addendum", 2.4),
        ("dedendum", 2.4),
        ("root_radius", 0.6),
        ("helix_width", 9e3),
    ],
)
def test_the_limit_that_a_refusal_names_works(name, value):
    with pytest.raises(hb.InputError) as refusal:
        hb.plan_groove(on_rack(rack={name: value}))
    assert refusal.value.key == f"rack.{name}"
    limit = float(re.search(r"at (?:least|most) (\d+\.\d+)", str(refusal.value))[1])
    assert hb.plan_groove(on_rack(rack={name: limit})).width_mm == 6
    with pytest.raises(hb.InputError):
        hb.plan_groove(on_rack(rack={name: limit + math.copysign(0.003, value - limit)}))


def test_a_distance_to_the_pitch_line_is_told_what_to_add():
    with pytest.raises(hb.InputError, match=r"pitch line, add 4\.0000 mm"):
        hb.plan_groove(on_rack(rack={"height": 6}, pair={"center_distance": 20}))


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"rack": {"addendum": 1.3}}, ("tip_in_root", "rack")),
        ({"rack": {"dedendum": 0.95}}, ("tip_in_root", "gear")),
        ({"rack": {"dedendum": 1.03, "root_radius": 0}}, ("small_tip_clearance", "gear")),
        ({"gear": {"teeth": 9}}, ("contact_lost_in_undercut", "gear")),
        ({"gear": {"helix_angle": 0, "addendum": 0.5}}, ("contact_lost", "pair")),
        ({"gear": {"addendum": 0.5}}, ("low_contact_ratio", "pair")),
        ({"rack": {"teeth": 1}}, ("rack_too_short", "rack")),
        ({"rack": {"addendum": 1.95}}, ("thin_tips", "rack")),
        ({"gear": {"profile_shift": 0}, "pair": {"center_distance": 32.6}}, ("unusual_backlash", "pair")),
        ({"gear": {"tip_relief": {"amount_um": 10, "length": 0.6}}}, ("not_on_rack", "rack")),
        ({"gear": {"thickness_tolerance": 0.03}}, ("not_on_rack", "rack")),
        ({"hob": {"diameter": 50}}, ("operation_not_planned", "rack")),
    ],
)
def test_findings(tables, expected):
    assert not found() and expected in found(**tables)


def test_a_collar_meets_only_a_rack_that_reaches_it():
    gear = {"shaft": {"upper": [{"diameter": 20, "length": 3}, {"diameter": 37, "length": 5}]}}
    assert not found(gear=gear, rack={"helix_width": 14.9})
    assert found(gear=gear, rack={"helix_width": 15.1}) == {("bodies_collide", "pair")}


def test_the_shorter_tips_that_are_advised_clear_the_fillets():
    (text,) = hb.plan_groove(on_rack(gear={"teeth": 30}, rack={"addendum": 1.2})).warnings
    addendum, height = map(float, re.search(r"addendum of (\S+) and a height of (\S+)", text).groups())
    assert not found(gear={"teeth": 30}, rack={"addendum": addendum, "height": height})
    assert height - 2 * addendum == pytest.approx(14 - 2.4)
    rack = {"dedendum": 1.08, "root_radius": 0.5}
    (text,) = hb.plan_groove(on_rack(rack=rack)).warnings
    assert not found(gear={"tip_diameter": float(re.search(r"tip_diameter of (\S+)", text)[1])}, rack=rack)


@pytest.mark.parametrize("module", [0.3, 8, 50])
def test_standard_teeth_of_any_size_run_with_no_finding(module):
    gear = {"normal_module": module, "helix_width": 6 * module}
    assert not found(gear=gear, rack={"height": 5 * module}, groove={"width": 6 + module})
