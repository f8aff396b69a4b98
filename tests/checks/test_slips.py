"""Values that are legal but almost surely a slip get a warning, and ordinary gears get none."""

import math
import random
import re
import tomllib

import pytest

import hbgear_cad as hb
from tests.support.designs import EXAMPLES, ROOT
from tests.support.troubled_designs import design_of, diameter, found

_MANUAL = (ROOT / "docs/findings.md").read_text("utf-8")
SLIPS = set(re.findall(r"^\| `(\w+)` \|", _MANUAL.split("## Likely slips")[1].split("\n## ")[0], re.MULTILINE))
GEAR = {"teeth": 41, "normal_module": 3, "helix_angle": 26, "helix_width": 35}
BY_PITCH = {"normal_module": None, "normal_diametral_pitch": 6}


def plan(gear=None, **tables):
    keys = {key: value for key, value in (GEAR | (gear or {})).items() if value is not None}
    return hb.plan_groove(design_of({"gear": keys, "groove": {"width": 30}} | tables))


def slips(result):
    return {(code, part) for code, part in found(result) if code in SLIPS}


@pytest.mark.parametrize(
    ("keys", "code", "named"),
    [
        ({"helix_angle": math.radians(26)}, "angle_in_radians", "26"),
        ({"helix_angle": math.radians(75)}, "angle_in_radians", "75"),
        ({"tip_diameter": 135}, "unusual_tooth_height", f"{diameter(GEAR):.3f}"),
        ({"tip_diameter": diameter(GEAR)}, "unusual_tooth_height", f"{diameter(GEAR) + 6:.3f}"),
        ({"normal_module": 0.25, "addendum": 0.25}, "unusual_tooth_height", "gear.addendum"),
        ({"normal_module": 1.6, "dedendum": 2.0}, "unusual_tooth_height", "gear.dedendum"),
        (BY_PITCH | {"helix_width": 2.25}, "length_unit", "2.25"),
        (BY_PITCH | {"bore": 1.75}, "length_unit", "gear.bore"),
        ({"helix_width": 0.035}, "length_unit", "0.035"),
        ({"tip_relief": {"amount_um": 0.018, "length": 1}}, "modification_unit", "18"),
        ({"root_relief": {"amount_um": 0.012, "length": 1}}, "modification_unit", "12"),
        ({"lead": {"crowning_um": 0.008}}, "modification_unit", "gear.lead.crowning_um"),
        ({"lead": {"slope_um": -0.02}}, "modification_unit", "-20"),
        ({"thickness_allowance": 0.07}, "unusual_allowance", "gear.thickness_allowance"),
        ({"thickness_allowance": -0.9}, "unusual_allowance", "0.9"),
    ],
)
def test_a_slip_is_a_warning_that_names_it(keys, code, named):
    result = plan(keys)
    assert slips(result) == {(code, "gear")}
    assert all(each.severity == "warning" and named in each.text for each in result.findings if each.code == code)


def test_the_mates_warnings_are_on_the_mates_plan_and_the_gears_are_not():
    mate = {"teeth": 10, "lead": {"crowning_um": 0.01}, "thickness_allowance": 0}
    result = plan({"thickness_allowance": -0.9}, mate=mate)
    own = {("undercut", "mate"), ("modification_unit", "mate")}
    assert found(result) >= own | {("unusual_allowance", "gear")}
    assert found(result.mate) >= own
    assert "gear" not in {part for _, part in found(result.mate)}
    assert result.mate.warnings == tuple(each.text for each in result.mate.findings)


def tight_distance(teeth, shifts):
    """ISO 21771, by bisection, for a sum or a ring's difference of teeth and of shifts."""
    alpha = math.atan(math.tan(math.radians(20)) / math.cos(math.radians(26)))
    wanted, low, high = math.tan(alpha) - alpha + 2 * shifts * math.tan(math.radians(20)) / teeth, 0.0, 1.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if math.tan(middle) - middle < wanted else (low, middle)
    return diameter(GEAR | {"teeth": teeth}) / 2 * math.cos(alpha) / math.cos(low)


@pytest.mark.parametrize("shift", [0.04, 0.15, 0.3])
def test_a_rings_shift_in_isos_sign_is_named(shift):
    """On the data sheet the ring has x = +shift, which moves its teeth inward."""

    def ring(typed):
        mate = {"teeth": 110, "internal": True, "rim_diameter": 420, "profile_shift": typed}
        distance = round(tight_distance(110 - 41, -shift - 0.3), 4)
        return plan({"profile_shift": 0.3, "thickness_allowance": -0.06}, mate=mate, pair={"center_distance": distance})

    assert not slips(ring(-shift))
    assert slips(ring(shift)) == {("unusual_backlash", "mate")}
    assert any("mate.profile_shift" in text for text in ring(shift).mate.warnings)


def test_a_lost_sign_or_tooth_in_an_external_pair_shows_as_backlash():
    def pair(shift, teeth):
        mate, distance = {"teeth": teeth, "profile_shift": 0.1}, round(tight_distance(41 + 58, 0.35), 3) + 0.001
        return plan({"profile_shift": shift}, mate=mate, pair={"center_distance": distance})

    assert not slips(pair(0.25, 58))
    assert slips(pair(-0.25, 58)) == {("unusual_backlash", "gear")}
    assert slips(pair(0.25, 57)) == {("unusual_backlash", "pair")}


def test_the_examples_have_no_slip():
    designs = [path for path in EXAMPLES.glob("*.toml") if "gear" in tomllib.loads(path.read_text("utf-8"))]
    assert len(designs) > 8 and len(SLIPS) >= 6
    assert {path.name: slips(hb.plan_groove(hb.load(path))) for path in designs} == {p.name: set() for p in designs}


def ordinary_design(seed):
    """Stub to deep teeth, with a drawing's allowances, reliefs and rounded centre distance."""
    rng = random.Random(seed)
    m = rng.choice([0.5, 1, 2, 4, 8, 20])
    gear = rng.choice([{"normal_module": m}, {"normal_diametral_pitch": 25.4 / m}])
    gear |= {"teeth": rng.randint(20, 160), "helix_angle": rng.choice([0, rng.uniform(8, 45)])}
    gear |= rng.choice([{}, {"addendum": 0.8, "dedendum": 1.0}, {"dedendum": 1.4}, {"addendum": 1.2, "dedendum": 1.5}])
    gear |= {"helix_width": m * rng.uniform(4, 25), "bore": m * gear["teeth"] * rng.choice([0, rng.uniform(0.12, 0.6)])}
    gear |= {"profile_shift": round(rng.uniform(-0.2, 0.4), 3), "thickness_allowance": -rng.uniform(0, 0.04 + 0.03 * m)}
    gear |= {"tip_relief": {"amount_um": 2 + 4 * m, "length": 0.3 * m}, "lead": {"crowning_um": rng.choice([0, 2, 9])}}
    tables = {"gear": gear, "mate": {"teeth": rng.randint(20, 160), "profile_shift": round(rng.uniform(0, 0.4), 3)}}
    sizes = hb.dimensions(design_of(tables))
    gear |= {"tip_diameter": round(sizes.gear.tip_diameter_mm, 1)} if rng.random() < 0.5 else {}
    return tables | {"pair": {"center_distance": math.ceil(sizes.pair.center_distance_mm * 100) / 100}}


def test_ordinary_gears_have_no_slip():
    for seed in range(20):
        tables = ordinary_design(seed)
        assert not slips(hb.plan_groove(design_of(tables))), tables


@pytest.mark.parametrize(("wall", "is_thin"), [(0.06, True), (1.45, True), (1.55, False)])
def test_a_thin_wall_behind_the_floor(wall, is_thin):
    root, ring_floor = diameter(GEAR) - 7.5, diameter(GEAR) + 7.5 + 3
    depth = math.sqrt(((root - 3) / 2 - wall) ** 2 - 10**2) - 50
    for keys, groove, key in [
        ({"bore": root - 3 - 2 * wall}, {"width": 30}, "bore"),
        ({"bore": 100 - 2 * wall}, {"width": 30, "diameter": 100}, "bore"),
        ({"bore": root - 2 * wall}, {"width": 0}, "bore"),
        ({"bore": 100, "keyway": {"width": 20, "depth": depth}}, {"width": 30}, "keyway"),
        ({"internal": True, "rim_diameter": ring_floor + 2 * wall}, {"width": 30}, "rim_diameter"),
    ]:
        texts = [each.text for each in plan(keys, groove=groove).findings if each.code == "thin_wall"]
        assert [f"gear.{key} leaves a wall of only {wall:.3f} mm" in text for text in texts] == [True] * is_thin


@pytest.mark.parametrize(
    ("tables", "is_unused"),
    [
        ({}, True),
        ({"shaper": hb.Shaper(teeth=25)}, True),
        ({"mate": hb.Mate(teeth=25, hob=hb.Hob(diameter=63))}, True),
        ({"mate": hb.Mate(teeth=25)}, False),
    ],
)
def test_a_hob_that_cuts_no_gear_is_named(tables, is_unused):
    ring = hb.Gear(teeth=70, internal=True, rim_diameter=200, normal_module=2, helix_angle=25, helix_width=30)
    result = hb.plan_groove(hb.Design(gear=ring, hob=hb.Hob(diameter=71), groove=hb.Groove(width=40), **tables))
    named = [(each.severity, "[hob]" in each.text) for each in result.findings if each.code == "tool_unused"]
    assert named == [("warning", True)] * is_unused


@pytest.mark.parametrize(
    ("keys", "groove", "words"),
    [
        ({"face_width": 35}, 30, "gear.helix_width: 17.5 mm if the drawing's figure is the net width"),
        ({"face_width": 58}, 30, "leaves each helix only 14.000 mm"),
        ({"face_width": 10}, 0, "or 10 mm if it is one helix's"),
        ({"helix_width": 12}, 130, "gear.helix_width is only 12 mm"),
        ({"face_width": 60}, 30, None),
        ({"face_width": 12}, 0, None),
        ({"helix_width": 14}, 30, None),
    ],
)
def test_helices_that_are_too_narrow_are_named_once(keys, groove, words):
    result = plan({"helix_width": None} | keys, groove={"width": groove}, mate={"teeth": 50})
    assert [words in each.text for each in result.findings if each.code == "narrow_helices"] == [True] * bool(words)


def test_a_mates_or_racks_own_width_is_judged_too():
    assert slips(plan(mate={"teeth": 50, "face_width": 40})) == {("narrow_helices", "mate")}
    assert slips(plan(rack={"teeth": 30, "height": 30, "helix_width": 1.4})) == {("narrow_helices", "rack")}
