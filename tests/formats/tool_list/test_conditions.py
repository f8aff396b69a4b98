"""Lists and designs beside which a tool must not plainly fit, each with its like beside which it does."""

from dataclasses import replace

import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from tests.formats.measurements.test_unread import workbook
from tests.formats.tool_list.test_read import read
from tests.formats.tool_list.test_remarks import HEAD, WIDE, reasons

SHAPERS = "name,kind,module,PA,OD,teeth,helix angle,hand,shift,sharpening,rake"


@pytest.mark.parametrize(
    ("keys", "depth"),
    [
        ({"thickness_allowance": -0.2, "thickness_tolerance": 0.05, "thinning": "infeed"}, "2.59"),
        ({"thickness_allowance": -0.1, "thickness_tolerance": 0.15, "thinning": "infeed"}, "2.59"),
        ({"thickness_allowance": -0.25}, "2.59"),  # 2.25 + 0.25 / (2 tan 20°)
        ({"thickness_allowance": -0.07, "thickness_tolerance": 0.04, "thinning": "infeed"}, None),
        ({"thickness_allowance": -0.25, "thinning": "infeed", "addendum": 0.8}, None),
    ],
)
def test_infeed_beyond_a_standard_hobs_room(keys, depth):
    design = hb.Design(gear=hb.Gear(teeth=60, normal_module=1, helix_angle=30, helix_width=12, **keys))
    (entry,) = hb.rank_hobs(design, [hb.ShopHob(name="H", module=1, pressure_angle=20, hob=hb.Hob(diameter=50))]).hobs
    assert f"Fits, if it clears teeth that are {depth} modules deep" in entry.reason if depth else entry.reason is None


def test_a_protuberances_angle_with_no_size(tmp_path):
    rows = "A,2,70,1,R,20,,8\nB,2,70,1,R,20,0,8\nC,2,70,1,R,20,,0"
    found = reasons(read(tmp_path, f"{HEAD},protuberance,protuberance angle\n{rows}")[0])
    assert "size is not listed" in found["A"] and found["B"] is found["C"] is None
    assert "size is not listed" in reasons(read(tmp_path, f"{HEAD},Protuberanzwinkel\nA,2,70,1,R,20,8")[0])["A"]


@pytest.mark.parametrize("own", [None, hb.Shaper(teeth=30, diameter=74.28)])
def test_a_tool_with_which_the_gears_cannot_run(tmp_path, own):
    gear = hb.Gear(teeth=9, normal_module=2, helix_angle=30, helix_width=24)
    design = hb.Design(gear=gear, mate=hb.Mate(teeth=60), shaper=own)
    ranking = hb.rank_hobs(design, read(tmp_path, f"{SHAPERS}\nS,shaper,2,20,74.28,30,30,pair,0,step,5")[0])
    assert (ranking.fits, ranking.tools[0].status) == (False, "ruled_out")
    assert "tip_in_fillet" in {each.code for each in ranking.tools[0].findings}
    assert hb.rank_hobs(design, [hb.ShopHob(name="H", module=2, hob=hb.Hob(diameter=71))]).fits


@pytest.mark.parametrize(
    ("title", "table", "is_plain"),
    [
        ("Pre-grind", [["name"], ["K1"]], False),
        ("Details", [["name", "Protuberance"], ["K1", 0.13]], False),
        ("Details", [["name", "Profile"], ["K1", "DIN 3972 III"]], False),
        ("Details", [["name", "OD"], ["K1", 64]], False),
        ("Stock", [["name", "Qty"], ["K1", 0]], False),
        ("Stock", [["name", "Qty", "Location"], ["K1", 2, "Shelf 3"]], True),
        ("Prices", [["name", "Price"], ["K1", 410]], True),
        ("Details", [HEAD.split(","), ["K1", 2, 70, 1, "RH", 20]], True),
    ],
)
def test_another_sheet_beside_the_chosen_one(tmp_path, title, table, is_plain):
    hobs = [HEAD.split(","), *([name, 2, 70, 1, "R", 20] for name in ("K1", "K2"))]
    found = read_hob_list(workbook(tmp_path, {"Hobs": hobs, title: table}), Choices("Hobs")).hobs
    assert [not each.remarks for each in found] == [is_plain, True]


def test_a_wheel_that_is_made_for_one_gear(tmp_path):
    rows = ["A,form wheel,120,corundum,17", "B,form wheel,120,CBN,", "C,form wheel,120,corundum,"]
    rows.append("E,form wheel,120,B91,")
    tools, _ = read(tmp_path, "\n".join(["name,type,OD,material,teeth", *rows, "CBN wheels", "D,form wheel,120,,"]))
    design = replace(WIDE, shaper=hb.Shaper(teeth=38, stock=0.1), wheel=hb.Wheel(diameter=100, grinds_root=True))
    entries = hb.rank_hobs(design, tools).tools
    assert {each.name for each in entries if "formed to this gear" in (each.reason or "")} == {*"ABDE"}


@pytest.mark.parametrize(("diameter", "shift", "worn"), [(73.48, 0, -0.2), (73.48, -0.2, -0.2), (71, 0, None)])
def test_a_pair_of_shapers_that_are_worn_unequally(tmp_path, diameter, shift, worn):
    rows = f"R,shaper,2,20,74.28,30,30,R,0,step,5\nL,shaper,2,20,{diameter},30,30,L,{shift},step,5"
    for each in read(tmp_path, f"{SHAPERS}\n{rows}")[0]:
        assert (each.tool.worn_profile_shift, "other_hand" in each.guessed) == (worn, worn is None)
        assert worn is None or each.tool.diameter == 74.28


def test_a_mill_takes_no_hand_from_above(tmp_path):
    tools, _ = read(tmp_path, "name,kind,module,diameter,hand\nH,hob,2,71,left\nE,ball end mill,,1.2,")
    assert tools[1].remarks == ()


def test_a_diameter_over_outside_and_bore(tmp_path):
    rows = [["Name", "Module", "Diameter", None], [None, None, "Outside", "Bore"], ["H1", 2, 125, 40]]
    (tool,) = read_hob_list(workbook(tmp_path, {"Hobs": rows}), Choices()).hobs
    assert (tool.hob.diameter, tool.remarks) == (125, ())


def test_an_export_of_materials(tmp_path):
    head = "Material;Materialkurztext;Modul;Durchmesser;Werk;LOrt;Frei verwendbar;BME"
    tools, _ = read(
        tmp_path, f"{head}\n100234;Wälzfräser m2;2,000;71;1000;WZ01;1;ST\n100235;Wälzfräser m3;3;80;1000;WZ01;0;ST"
    )
    assert [(each.hob.diameter, bool(each.remarks)) for each in tools] == [(71, False), (80, True)]


def test_a_standard_as_a_groups_heading(tmp_path):
    (tool,), _ = read(tmp_path, f"{HEAD}\nDIN 3972 III\nK1,2,70,1,R,20")
    assert tool.remarks == ("DIN 3972 III",)


def test_a_wheels_size_is_refused_with_a_way_out(tmp_path):
    with pytest.raises(hb.InputError, match="outside diameter alone"):
        read(tmp_path, "Name,Type,Size\nW2,Schleifscheibe,3x120x32")


def test_a_collar_that_stops_the_shift_is_named():
    shaft = hb.Shaft(upper=[hb.ShaftStep(diameter=100, length=40), hb.ShaftStep(diameter=150, length=20)])
    gear = hb.Gear(teeth=40, normal_module=3, helix_angle=30, helix_width=40, shaft=shaft)
    hob = hb.ShopHob(name="H1", module=3, hob=hb.Hob(diameter=80, length=70))
    [ranked] = hb.rank_hobs(hb.Design(gear=gear, groove=hb.Groove(width=37)), [hob]).hobs
    assert "A collar keeps it" in ranked.reason
