"""A listed tool is not credited with the tooth form that the design asks of its own."""

from dataclasses import replace

import pytest

import hbgear_cad as hb
from hbgear_cad.analysis.tool_roles import Role
from hbgear_cad.model.gear import Ring
from hbgear_cad.model.modules import MODULE_KEYS
from hbgear_cad.model.table import rules
from hbgear_cad.model.tools import TOOLS
from hbgear_cad.model.units import Units
from hbgear_cad.report.ranking import ranking_section
from hbgear_cad.wording.ranking import ranking_summary

GEAR = hb.Gear(teeth=34, normal_module=2, helix_angle=30, helix_width=24)
PLAIN = hb.Design(gear=GEAR, groove=hb.Groove(width=40))
HOB = hb.ShopHob(name="H", module=2, pressure_angle=20, hob=hb.Hob(diameter=63, length=50), basic_rack="DIN 867")
SHAPER = hb.ShopTool(name="S", module=2, pressure_angle=20, helix_angle=30, tool=hb.Shaper(teeth=38))
PRE_GRIND = replace(HOB, basic_rack=None, hob=replace(HOB.hob, protuberance=0.25, protuberance_angle=8))
RELIEF = hb.Relief(amount_um=40, length=0.8)
THINS = "it thins the teeth without being fed deeper"

IN_THE_EDGE = {
    "normal_module": ({"normal_module": 2.5}, "Its module"),
    "pressure_angle": ({"pressure_angle": 25}, "Its pressure angle"),
    "addendum": ({"addendum": 1.15}, "2.4 modules deep"),
    "tip_diameter": ({"tip_diameter": 83.12}, "2.4 modules deep"),
    "dedendum": ({"dedendum": 1.28}, "its addendum is 1.28"),
    "root_diameter": ({"root_diameter": 73.4}, "its addendum is 1.28"),
    "whole_depth": ({"whole_depth": 4.56}, "its addendum is 1.28"),
    "root_radius": ({"root_radius": 0.1}, "its tip radius"),
    "thinning": ({"thickness_allowance": -0.2, "thinning": "tool"}, THINS),
    "thickness_allowance": ({"thickness_allowance": -0.2, "whole_depth": 4.5}, THINS),
    "thickness_tolerance": ({"thickness_tolerance": 0.1, "thinning": "tool"}, THINS),
    "tip_relief": ({"tip_relief": replace(RELIEF, defined_on="rack")}, "made to cut gear.tip_relief"),
    "root_relief": ({"root_relief": hb.Relief(amount_um=10, length=0.5)}, "made to cut gear.root_relief"),
    "profile": ({"profile": hb.ProfileCorrection(crowning_um=8)}, "made to cut gear.profile"),
    "topography": ({"topography": hb.Topography(depths_um=[[0, 0], [9, 9]])}, "made to cut gear.topography"),
    "lead": ({"lead": hb.Lead(twist_um=10)}, "made in another way"),
}
"""Each key that a cutter's own edge must carry, with a gear that needs a special one and the words that say so."""
SETTLED_INTO_THOSE = (
    *MODULE_KEYS,
    *("transverse_pressure_angle", "span", "span_teeth", "size_over_balls", "size_over_pins", "gauge_diameter"),
    *("tooth_thickness", "transverse_tooth_thickness", "thinnest_size", "reference_diameter", "base_diameter"),
)
SET_ON_THE_MACHINE = ("teeth", "helix_angle", "helix_lead", "hand", "profile_shift", "stagger", "accuracy_class")
OF_THE_BLANK = (
    *("helix_width", "face_width", "internal", "rim_diameter", "bore", "keyway", "hub", "shaft", "split"),
    *("face_chamfer", "groove_chamfer", "chamfer_angle"),
)
LISTED = (
    *("kind", "diameter", "worn_diameter", "length", "overhang", "hand", "starts", "lead_angle", "protuberance"),
    *("protuberance_angle", "teeth", "profile_shift", "worn_profile_shift", "sharpening", "rake_angle", "width"),
)
DRESSED_OR_SET = ("grinds_root", "corner_radius", "swivel")


def tried(design, tool=HOB):
    return hb.rank_hobs(design, [tool]).tools[0]


def with_gear(design=PLAIN, **keys):
    given = {"teeth": 34, "normal_module": 2, "helix_angle": 30, "helix_width": 24}
    return replace(design, gear=hb.Gear(**given | keys))


def test_every_key_is_classified():
    """A new key that a tool's edge must carry needs a condition in analysis/tool_form.py."""
    of_gears = {*IN_THE_EDGE, *SETTLED_INTO_THOSE, *SET_ON_THE_MACHINE, *OF_THE_BLANK, *TOOLS, "ground"}
    assert {key for table in (hb.Gear, hb.Mate, Ring) for key in rules(table)} == of_gears
    of_tools = {*LISTED, *DRESSED_OR_SET, "stock"}
    assert {key for table in (hb.Hob, hb.Shaper, hb.Mill, hb.Wheel) for key in rules(table)} == of_tools


@pytest.mark.parametrize("tool", [HOB, SHAPER], ids=["hob", "shaper"])
@pytest.mark.parametrize("key", IN_THE_EDGE)
def test_a_special_edge_is_never_a_plain_fit(key, tool):
    keys, words = IN_THE_EDGE[key]
    entry = tried(with_gear(**keys), tool)
    assert words in entry.reason
    assert entry.status == "ruled_out" or entry.guessed


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"tip_relief": replace(RELIEF, amount_um=0)},
        {"lead": hb.Lead(crowning_um=8)},
        {"thickness_allowance": -0.2},
        {"thickness_allowance": -0.2, "thinning": "infeed"},
    ],
)
def test_a_standard_edge_fits_plainly(keys):
    assert tried(with_gear(**keys)).reason is None


def test_the_conditions_cover_each_gear_that_the_tool_finishes():
    pair = replace(PLAIN, mate=hb.Mate(teeth=61, tip_relief=RELIEF))
    assert tried(pair).reason.startswith("Fits, if it is made to cut mate.tip_relief. One [hob] cannot cut both")
    assert tried(replace(pair, mate=replace(pair.mate, hob=HOB.hob))).reason is None
    ring = replace(PLAIN, mate=hb.Mate(teeth=120, internal=True, rim_diameter=320), shaper=SHAPER.tool)
    assert "gear.tip_relief and" in tried(with_gear(ring, tip_relief=RELIEF), SHAPER).reason


def test_a_wheel_makes_the_relief_and_the_cutter_must_leave_the_stock():
    hob = replace(PRE_GRIND.hob, stock=0.15)
    design = replace(with_gear(tip_relief=RELIEF), hob=hob, wheel=hb.Wheel(diameter=100))
    assert tried(design, PRE_GRIND).reason == "Fits, if it leaves 0.15 mm of stock at full depth."
    assert tried(design, hb.ShopTool(name="W", tool=hb.Wheel(diameter=90))).reason is None


def test_a_conditional_fit_ranks_behind_a_plain_one_and_gets_no_pass():
    design, mill = with_gear(tip_relief=RELIEF), hb.ShopTool(name="E", tool=hb.Mill(kind="end", diameter=1.5))
    assert [each.name for each in hb.rank_hobs(design, [SHAPER, mill]).in_role(Role.CUTTER)] == ["E", "S"]
    for each, passed in ((PLAIN, True), (design, None)):
        assert ranking_section(hb.rank_hobs(each, [HOB]), "list.csv", Units.MM).findings[0].passed is passed


def test_the_summary_explains_a_negative_margin_and_points_to_the_conditions():
    ranking = hb.rank_hobs(replace(PLAIN, groove=hb.Groove(width=25)), [HOB])
    margins, choice, _ = ranking_summary(ranking, Role.CUTTER, Units.MM)
    assert ranking.hobs[0].margin_mm < 0 and "negative margin" in margins
    assert choice == "First choice: H, shifted to fit the groove of 25 mm, subject to its verdict in the table."


def test_an_undercut_that_the_design_does_not_have_is_named():
    entry = tried(PLAIN, PRE_GRIND)
    words = "the gear may be undercut to a root form diameter of 77.367 mm in place of 75.125 mm"
    assert (entry.reason, entry.guessed) == (f"Fits, if {words}.", ("undercut",))
    assert tried(replace(PLAIN, hob=PRE_GRIND.hob), PRE_GRIND).reason is None


@pytest.mark.parametrize(
    ("stock", "mate", "codes"),
    [
        (0, None, {"protuberance_without_stock"}),
        (0.15, None, {"undercut_not_judged"}),
        (0.3, None, set()),
        (0, hb.Mate(teeth=80), set()),
    ],
)
def test_a_designs_own_undercut_with_no_mate_to_judge_it(stock, mate, codes):
    plan = hb.plan_groove(replace(PLAIN, hob=replace(PRE_GRIND.hob, stock=stock), mate=mate))
    assert {each.code for each in plan.findings} & {"protuberance_without_stock", "undercut_not_judged"} == codes


@pytest.mark.parametrize(("width", "hob"), [(26.5, None), (26.5, HOB.hob), (25, None)])
@pytest.mark.parametrize("thinning", [None, "tool"])
def test_a_hob_that_would_crash_when_fed_deeper(width, hob, thinning):
    design = replace(with_gear(thickness_allowance=-0.2, thinning=thinning), hob=hob, groove=hb.Groove(width=width))
    entry = tried(design)
    assert entry.reason.count(THINS) == 1
    fed = replace(design.gear, thinning="infeed")
    assert hb.plan_groove(replace(design, gear=fed, hob=replace(HOB.hob, overhang=entry.longest_overhang_mm))).failed
