"""What a list shows against a tool, each case beside its like that fits plainly."""

import math
from dataclasses import replace

import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from tests.formats.tool_list.test_read import read
from tests.formats.tool_list.test_remarks import HEAD, WIDE, reasons

DATA = "2,71,1,R,20"
SHAPERS = "name,kind,module,PA,teeth,x0,sharpening,rake,helix angle,hand,status"
SHAPER = "shaper,2,20,38,0,step,5"


def entries(tmp_path, text, design=WIDE):
    return {each.name: each for each in hb.rank_hobs(design, read(tmp_path, text)[0]).tools}


def is_plain(tmp_path, text, **choices):
    return not read(tmp_path, text, **choices)[0][-1].remarks


@pytest.mark.parametrize(
    ("other", "verdict"),
    [
        (f"L,{SHAPER},30,LH,", None),
        (f"L,{SHAPER},23,LH,", "each left-hand cutter on the list is ruled out"),
        (f"L,{SHAPER},30,LH,scrapped", "each left-hand cutter on the list is ruled out or out of use"),
        (f"L,{SHAPER},23,LH,\nR2,{SHAPER},30,RH,", "each left-hand cutter"),
        ("L,shaper,2,20,40,0,step,5,30,LH,", "Fits, if there is one of each hand."),
        (f"L,{SHAPER},23,LH,\nP,{SHAPER},30,pair,", "Fits, if there is one of each hand."),
        (f"R2,{SHAPER},30,RH,scrapped", "Fits, if there is one of each hand."),
        ("H,hob,2,20,,,,,,LH,scrapped", "Fits, if there is one of each hand."),
    ],
)
def test_a_shaper_needs_a_partner_that_can_be_used(tmp_path, other, verdict):
    ranking = hb.rank_hobs(WIDE, read(tmp_path, f"{SHAPERS}\nR,{SHAPER},30,RH,\n{other}")[0])
    (entry,) = (each for each in ranking.tools if each.name == "R")
    assert verdict in entry.reason if verdict else entry.reason is None
    assert ranking.fits == bool(entry.rank) == (verdict is None or verdict.startswith("Fits"))


def test_straight_teeth_need_no_partner(tmp_path):
    design = replace(WIDE, gear=replace(WIDE.gear, helix_angle=0))
    assert entries(tmp_path, f"{SHAPERS}\nR,{SHAPER},0,RH,\nL,{SHAPER},23,LH,", design)["R"].rank == 1


@pytest.mark.parametrize(
    ("name", "description", "taken"),
    [
        ("Hob M3 LH", "", ("left", None, None)),
        ("K1", "Gear hob 2 starts LH PA25", ("left", 2, 25)),
        ("Wälzfräser m3 linksgängig", "", ("left", None, None)),
        ("K1", "Hob for LH gears", None),
        ("K1", "Schrank links", None),
        ("K1", "Wälzfräser 2 St", None),
        ("Hob LH", "Hob RH", None),
    ],
)
def test_a_name_gives_what_the_row_leaves_out(tmp_path, name, description, taken):
    (tool,), _ = read(tmp_path, f"name,description,module,diameter\n{name},{description},3,80")
    if taken:
        assert (tool.hob.hand, tool.hob.starts, tool.pressure_angle) == taken
        assert "hand" not in tool.guessed and not tool.remarks
    else:
        assert tool.guessed[:2] == ("hand", "starts")


def test_shapers_are_paired_by_the_hands_in_their_names(tmp_path):
    found = entries(tmp_path, f"{SHAPERS}\nS1 RH,{SHAPER},30,,\nS2 LH,{SHAPER},30,,")
    assert [each.reason for each in found.values()] == [None, None]


def test_a_hob_too_short_to_rough_comes_last(tmp_path):
    """The approach is 23.77 mm at a swivel of 31.74°, and the path of contact takes 5.49 mm beyond the middle."""
    wanted = math.sqrt(35.5**2 - (31 * math.cos(math.radians(31.737))) ** 2) + 5.493
    found = entries(tmp_path, "\n".join([f"{HEAD},length", *(f"K{each},{DATA},{each}" for each in (13, 29, 30))]))
    assert [(name, each.guessed) for name, each in found.items()] == [
        ("K30", ()),
        ("K13", ("working_length",)),
        ("K29", ("working_length",)),
    ]
    assert f"can rough the teeth (the shop rule asks for {wanted:.2f}"[:-1] in found["K13"].reason


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Herringbone hobs\nname,DP,OD\nK1,8,76", False),
        ("name,module,OD\nHerringbone hobs\nK1,2,76\nLeft-hand hobs\nK2,2,76", False),
        ("name,type,DP,OD\nK1,Herringbone hob,8,76", False),
        ("Herringbone hobs\nname,NDP,DP,OD\nK1,,8,76", False),
        ("Herringbone hobs\nname,NDP,OD\nK1,8,76", True),
        ("Herringbone hobs\nname,DP (normal),OD\nK1,8,76", True),
        ("Herringbone hobs\nname,mn,OD\nK1,2,76", True),
        ("Herringbone hobs - normal pitch\nname,DP,OD\nK1,8,76", True),
        ("Herringbone hobs\nname,TDP,helix angle,OD\nK1,8,30,76", True),
        ("name,module,OD\nHerringbone hobs\nK1,2,76\nSpur gear hobs\nK2,2,76", True),
        (f"Spur shaper cutters\n{SHAPERS}\nS,{SHAPER},30,pair,", False),
        (f"Spur and helical shaper cutters\n{SHAPERS}\nS,{SHAPER},30,pair,", True),
        (f"Skiving cutters\n{SHAPERS}\nS,{SHAPER},30,pair,", False),
    ],
)
def test_what_the_tools_are_said_to_be_for(tmp_path, text, plain):
    assert is_plain(tmp_path, text) == plain


def test_the_user_may_say_that_a_pitch_is_normal(tmp_path):
    assert is_plain(tmp_path, "Herringbone hobs\nname,DP,OD\nK1,8,76", columns="diametral_pitch=2")


@pytest.mark.parametrize(
    ("headings", "good", "bad"),
    [  # At 30°, a normal module of 2 and 20° are 2.309 and 22.8° in the transverse section.
        ("mt,helix angle", "2.309,30", "2,30"),
        ("TDP,helix angle", "11,30", "12.7,30"),
        ("TPA,helix angle", "22.8,30", "20,30"),
        ("mt,TPA", "2.309,22.8", "2.309,21"),
        ("mt", "2.309", "1.732"),
        ("TPA", "22.8", "17.5"),
        ("Hub dia", "60", "64"),  # The root diameter is 62 mm.
        ("Bund-Ø", "Ø45", "80 mm"),
        ("Hub dia (in)", "2", "3"),
        ("length,OAL", "50,60", "50,10"),
        ("Type,Category", "hob,Gear hob", "hob,shaper"),
        ("Type,Description", "hob,Gear hob", "hob,Master gear"),
        ("Remark", "for gears", "for shaver"),
    ],
)
def test_a_cell_that_contradicts_its_row(tmp_path, headings, good, bad):
    tools, _ = read(tmp_path, f"{HEAD},Kind,{headings}\nK1,{DATA},hob,{good}\nK2,{DATA},hob,{bad}")
    assert [bool(each.remarks) for each in tools] == [False, True]


def test_a_wheels_hub_counts_as_its_bore_does(tmp_path):
    found = entries(tmp_path, "name,type,OD,hub dia\nA,form wheel,120,80\nB,form wheel,120,118")
    assert (found["A"].rank, found["A"].guessed, found["B"].rank) == (1, (), None)
    assert "1 mm above its bore or hub" in found["B"].reason


@pytest.mark.parametrize("wheel", [hb.Wheel(diameter=120), hb.Wheel(kind="threaded", diameter=200, starts=1)])
def test_a_wheels_rack_is_compared_with_the_gears(wheel):
    def entry(rack, **keys):
        design = hb.Design(gear=replace(WIDE.gear, **keys), groove=hb.Groove(width=60))
        return hb.rank_hobs(design, [hb.ShopTool(name="W", tool=wheel, module=2, basic_rack=rack)]).tools[0]

    assert "addendum" not in entry("DIN 867").guessed + entry(None, dedendum=1.4, root_radius=0.3).guessed
    assert "its addendum is 1.4 modules" in entry("DIN 867", dedendum=1.4, root_radius=0.3).reason
    assert "pressure angle is 20°, and the gear's 15°" in entry("DIN 867", pressure_angle=15).reason


def test_a_warning_after_many_harmless_comments(tmp_path):
    comments = "".join(f"# M2 {number}\n" for number in range(100, 125))
    assert is_plain(tmp_path, f"{HEAD}\nK1,{DATA}\n{comments}")
    assert not is_plain(tmp_path, f"{HEAD}\nK1,{DATA}\n{comments}# all are cracked")


def test_a_name_that_repeats_the_rows_pitch(tmp_path):
    good, bad = ["H-12.7DP", "H 12.7DP", "H-M2", "WF-M2-RH"], ["H-10DP", "PS-12.7DP", "H-12.7DP-X"]
    found = reasons(read(tmp_path, "\n".join([HEAD, *(f"{name},{DATA}" for name in good + bad)]))[0])
    assert {name for name, reason in found.items() if reason is None} == {*good}


@pytest.mark.parametrize(
    ("kinds", "noun"), [(["form wheel"], "width"), (["hob"], "length"), (["hob", "form wheel"], "length or width")]
)
def test_the_note_names_a_width(tmp_path, kinds, noun):
    (tmp_path / "list.csv").write_text("\n".join(["name,kind,module,OD,Width", *(f"K,{k},2,90,40" for k in kinds)]))
    found = read_hob_list(tmp_path / "list.csv", Choices())
    assert any(f", {noun} from 'Width' in mm" in each.text for each in found.findings)
    assert found.source.columns["length"] == "Width"
