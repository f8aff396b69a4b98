"""Lists that hold more than hobs."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbgear_cad as hb
from hbgear_cad.model.shop_hob import kind_of
from tests.formats.tool_list.test_read import read
from tests.support.designs import EXAMPLES

GERMAN = """\
Werkzeug-Nr.;Werkzeugart;Modul;Außen-Ø [mm];z0;Gangrichtung;Protuberanz;Profilverschiebung;x min;Schliff;Spanwinkel;β
1;Wälzfräser;2,5;80;2;links;0,15;;;;;
2;Schneidrad;2,5;;36;rechts;;0,3;-0,2;Kegelschliff;6;30
3;Schneidrad;2,5;;36;links;;0,3;-0,2;Kegelschliff;6;30
4;Stoßrad;2,5;;40;links;;;;;;
5;Schleifschnecke;2,5;240;3;;;;;;;
6;Profilschleifscheibe;;300;;;;;;;;
7;Scheibenfräser;2,5;90;;;;;;;;
8;Kugelfräser;;2;;;;;;;;
9;Schaftfräser;;2;;;;;;;;
10;Schabrad;2,5;220;73;;;;;;;
"""


def test_each_kind_takes_its_own_columns(tmp_path):
    tools, warnings = read(tmp_path, GERMAN)
    shaper = hb.Shaper(teeth=36, profile_shift=0.3, worn_profile_shift=-0.2, sharpening="flat", rake_angle=6)
    assert [(each.tool, each.guessed) for each in tools] == [
        (hb.Hob(diameter=80, starts=2, hand="left", protuberance=0.15), ("protuberance_angle",)),
        (shaper, ()),
        (shaper, ()),
        (hb.Shaper(teeth=40), ("profile_shift", "sharpening", "rake_angle", "other_hand")),
        (hb.Wheel(kind="threaded", diameter=240, starts=3), ("hand",)),
        (hb.Wheel(diameter=300), ()),
        (hb.Mill(diameter=90), ()),
        (hb.Mill(kind="end", diameter=2), ()),
        (hb.Mill(kind="end", diameter=2), ("ball_end",)),
    ]
    assert (tools[1].helix_angle, tools[3].helix_angle) == (30, None)
    assert any("left out" in text and "11" in text for text in warnings)


@pytest.mark.parametrize(
    ("content", "kinds"),
    [
        ("name,module,diameter\nGrinding worm 7,2,240\nPre-grind hob,2,71", ["threaded wheel", "hob"]),
        ("name,module,diameter\nWorm wheel hob,2,71\nSun wheel 34T,2,71", ["hob", "hob"]),
        ("ID,description,module,diameter\n7,Involute gear cutter No. 5,2,63", ["disc cutter"]),
        ("name,module,diameter,class\nA,2,220,Shaving cutter\nB,2,71,AA", ["hob"]),
        ("name,module,diameter,teeth,shift\nA,2,100,38,0.2\nB,2,71,12,", ["shaper", "hob"]),
        ("Shaper cutters\nname,module,diameter,teeth\nA,2,100,38", ["shaper"]),
        ("name,module,diameter\nHobs\nA,2,71\nForm wheels\nB,,300", ["hob", "form wheel"]),
        ("name,type,module,diameter\nA,solid,2,71\nB,topping,2,71", ["hob", "hob"]),
        ("name,type,module,diameter\nA,hob,2,71\nB,rougher,2,71", ["hob", "hob"]),
        ("name,kind,diameter\nA,grinding wheel,300", ["form wheel"]),
        ("name,kind,module,diameter,starts\nA,wheel,2,240,3", ["threaded wheel"]),
    ],
    ids=range(11),
)
def test_only_hobs_are_taken_for_hobs(tmp_path, content, kinds):
    assert [kind_of(each.tool) for each in read(tmp_path, content)[0]] == kinds


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,kind,module,diameter\nA,form wheel,,300\nB,,2,71", "line 3: kind is missing"),
        ("name,kind,module,diameter\nA,form wheel,,300\nB,shapre,2,71", "kind is 'shapre'"),
        ("name,kind,module,diameter\nShaper 38,hob,2,100", "describes a shaper"),
        ("name,module,diameter\nWheel 300,2,300", "not its kind"),
        ("Hobs and shaper cutters\nname,module,diameter\nA,2,100", "Add a column kind"),
        ("name,kind,module,diameter\nA,shaper,2,100", "teeth is missing"),
        ("name,kind,diameter\nA,threaded wheel,240", "module is missing"),
        ("name,kind,module,teeth,profile shift (mm)\nA,shaper,2,38,0.4", "is a length"),
        ("name,kind,module,teeth,shift after resharpening\nA,shaper,2,38,-0.4", "worn_profile_shift=5"),
    ],
    ids=range(9),
)
def test_a_row_in_doubt_is_refused(tmp_path, content, words):
    with pytest.raises(hb.InputError, match=words):
        read(tmp_path, content)


def test_a_protuberance_may_be_given_as_yes_or_no(tmp_path):
    rows = "A,2,71,1,R,yes\nB,2,71,1,R,no\nC,2,71,1,R,"
    hobs, _ = read(tmp_path, "name,module,diameter,starts,hand,Protuberance (y/n)\n" + rows)
    assert [(each.guessed, each.protuberance_listed) for each in hobs] == [
        (("protuberance",), True),
        ((), True),
        ((), False),
    ]


def test_a_figure_that_a_kind_has_no_use_for_is_named(tmp_path):
    _, warnings = read(tmp_path, "name,kind,module,diameter,width,starts,hand\nA,hob,2,71,50,1,R\nB,disc cutter,,90,20")
    assert "For a disc cutter, these are not used: 'width'." in warnings


@pytest.mark.parametrize(
    ("headings", "row", "agreeing", "doubtful"),
    [
        ("module,teeth,helix angle,Lead angle", "shaper,2,38,30", "30", "23"),
        ("module,teeth,helix angle,Diameter", "shaper,2,38,30", "93.5", "160"),
        ("module,teeth,Starts", "shaper,2,38", "-", "2"),
        ("module,diameter,starts,Helix angle", "hob,2,50,1", "2°33'", "7°40'"),  # sin γ = starts · 2 / 45
        ("module,diameter,starts,Helix angle", "hob,2,50,3", "7°40'", "30"),
        ("module,diameter,Profile shift", "hob,2,50", "0", "0.3"),
        ("diameter,Width", "disc cutter,120", "", "2"),
        ("diameter,OAL", "ball end mill,1.5", "", "3"),
    ],
)
def test_such_a_figure_agrees_with_its_row_or_qualifies_the_fit(tmp_path, headings, row, agreeing, doubtful):
    tools, _ = read(tmp_path, f"name,kind,{headings}\nA-1,{row},{agreeing}\nA-2,{row},{doubtful}")
    assert [each.remarks for each in tools] == [(), (f"{headings.split(',')[-1]}: {doubtful}",)]


@pytest.mark.parametrize(
    ("more", "is_sure"),
    [
        ("S-2,shaper,2,38,LH,", True),
        ("S-2,shaper,2,38,LH,tooth missing", False),
        ("S-2,shaper,2,38,LH,on order\nS-3,shaper,2,38,LH,", True),
        ("S-2,shaper,2,38,LH,\nS-2,shaper,2,38,LH,scrapped", False),
        ("S-2,shaper,2,38,LH,\nS-9,shaper,3,38,LH,S-2 is chipped", False),
    ],
)
def test_a_shaper_is_only_as_sure_as_its_partner(tmp_path, more, is_sure):
    first = read(tmp_path, f"name,kind,module,teeth,hand,remark\nS-1,shaper,2,38,RH,\n{more}")[0][0]
    assert "other_hand" not in first.guessed
    assert [text[:4] for text in first.remarks] == ([] if is_sure else ["S-2:"])


@settings(max_examples=80)
@given(place=st.integers(0, 650), cut=st.integers(0, 9), noise=st.text(',;"\n\t .-e09(Ø#', max_size=4))
def test_a_damaged_list_makes_no_hob_of_another_tool(tmp_path, place, cut, noise):
    text = (EXAMPLES / "tools.csv").read_text()
    try:
        tools, _ = read(tmp_path, text[:place] + noise + text[place + cut :])
    except hb.InputError:
        return
    assert not any(isinstance(each, hb.ShopHob) and each.name[0] in "SDEWT" for each in tools)
