"""A shaper's diameters, rows that contradict themselves, names, and headings with several meanings."""

import pytest

import hbgear_cad as hb
from tests.formats.tool_list.test_read import read

SHAPER = "name,kind,module,teeth,hand,helix angle,x0,{}\nS1,shaper,3,30,pair,{}"
"""At 30° its pitch diameter is 103.923 mm, and its tip diameter 111.423 mm with no shift."""


@pytest.mark.parametrize(
    ("headings", "cells", "diameter", "shift", "worn", "is_doubted"),
    [
        ("OD", "30,0,97.5", 97.5, 0, None, False),
        ("Außen-Ø", "30,0,108.7", 108.7, 0, None, False),
        ("Kopfkreis-Ø", "30,0,105", 105, 0, None, False),
        ("da0 (in)", "30,0,4.25", 107.95, 0, None, False),
        ("OD", ",0.1,112", 112, 0.1, None, False),
        ("Diameter", "30,0,111.4", 111.4, 0, None, False),
        ("D", "30,0.5,114.4", 114.4, 0.5, None, False),
        ("Ø", "30,0,103.9", None, 0, None, False),
        ("Nominal diameter", "30,0,100", None, 0, None, False),
        ("Diameter (in)", "30,0,4", None, 0, None, False),
        ("Nominal diameter,OD", "30,0,100,111.42", 111.42, 0, None, False),
        ("Diameter", "30,0,108.7", None, 0, None, True),  # A stub tooth.
        ("Diameter", "30,0,110", None, 0, None, True),  # A nominal size, or short teeth.
        ("Diameter", "30,0,90", None, 0, None, True),  # The pitch diameter, if the module is transverse.
        ("Diameter", "30,0.4,100", None, 0.4, None, True),  # Its tip diameter is then 99.9 mm.
        ("Diameter", ",0,97.5", None, 0, None, True),
        ("OD", "30,,113.223", 113.223, 0.3, None, False),
        ("OD", "30,,97.5", None, 0, None, True),
        ("OD", ",,113.223", None, 0, None, True),
        ("OD,x min", "30,,108.423,-0.2", None, 0, -0.2, True),
        ("OD,Min. Dia.", "30,0.2,113,110", 113, 0.2, -0.3, False),
        ("OD,Min. Dia.", "30,,113.223,110.223", 113.223, 0.3, -0.2, False),
        ("Min. Dia.", "30,0,109.023", None, 0, -0.4, False),
        ("Min. Dia.", "30,0,90", None, 0, None, True),
        ("Min. Dia.,x min", "30,0,109.023,-0.4", None, 0, -0.4, False),
        ("Min. Dia.,x min", "30,0,109.023,-0.1", None, 0, -0.1, True),
        ("Bore", "30,0,31.75", None, 0, None, False),
        ("Bore", "30,0,100", None, 0, None, True),
    ],
)
def test_a_shapers_diameters(tmp_path, headings, cells, diameter, shift, worn, is_doubted):
    (listed,), _ = read(tmp_path, SHAPER.format(headings, cells))
    tool = listed.tool
    assert (tool.diameter, tool.profile_shift, tool.worn_profile_shift) == pytest.approx((diameter, shift, worn))
    assert bool(listed.remarks) == is_doubted
    assert ("profile_shift" in listed.guessed) == (cells.split(",")[1] == "")


@pytest.mark.parametrize(
    ("headings", "possible", "impossible"),
    [
        ("OD", "30", "18"),
        ("OD,Min. Dia.", "30,27", "30,20"),
        ("OD,Bore", "80,32", "80,70"),
        ("OD,Bohrung", "63,Ø27 H7", "63,Ø50 H7"),
        ("OD (in),Bore", "3,1 1/4", "3,2 1/2"),
        ("OD (in),Bore", "3,32", "3,64"),
        ("OD,Bore (in)", "80,1.25", "80,2.75"),
        ("D,L,d", "80,70,32", "32,70,27"),
        ("Abmessung", "80x70x32", "50x50x32"),
    ],
)
def test_a_hob_needs_steel_under_its_teeth(tmp_path, headings, possible, impossible):
    tools, _ = read(tmp_path, f"name,module,{headings}\nH1,3,{possible}\nH2,3,{impossible}")
    assert [bool(each.remarks) for each in tools] == [False, True]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("Werkzeug-Nr.,Bezeichnung\n11,Wälzfräser\n12,Wälzfräser", ["Wälzfräser (11)", "Wälzfräser (12)"]),
        ("name,Drawing No.\nHob,Z-1\nHob,Z-2", ["Hob (Z-1)", "Hob (Z-2)"]),
        ("name,ID\nH1,A1\nH2,A2", ["H1", "H2"]),
        ("name\nHob\nH2\nHob", ["Hob (line 2)", "H2", "Hob (line 4)"]),
    ],
)
def test_names_tell_the_tools_apart(tmp_path, content, names):
    header, *rows = content.splitlines()
    tools, _ = read(tmp_path, "\n".join([f"{header},module,OD", *(f"{row},3,80" for row in rows)]))
    assert [each.name for each in tools] == names


def test_a_helix_is_a_shapers_angle_and_a_hobs_hand(tmp_path):
    (shaper, hob), _ = read(tmp_path, "name,kind,module,teeth,OD,Helix\nS1,shaper,3,30,,23°\nH1,hob,3,,80,LH")
    assert (shaper.helix_angle, hob.tool.hand, shaper.remarks, hob.remarks) == (23, "left", (), ())


def test_symbols_for_headings(tmp_path):
    (hob,), _ = read(tmp_path, "Tool,m,D,L,d\nH1,M3,90,70,32")
    assert (hob.module, hob.tool, hob.remarks) == (3, hb.Hob(diameter=90, length=70), ())


@pytest.mark.parametrize(
    ("cells", "choices", "modules", "doubted"),
    [
        (("3", "8 DP"), {}, [3, 3.175], [True, False]),
        (("M3", "8"), {}, [3, 3.175], [False, True]),
        (("1", "8 DP"), {}, [1, 3.175], [False, False]),  # No hob of 1 DP is as small as 100 mm.
        (("M3", "DP8", "4"), {}, [3, 3.175, 4], [False, False, True]),
        (("3",), {}, [3], [True]),
        (("8",), {"columns": "diametral_pitch=2"}, [3.175], [False]),
    ],
)
def test_one_column_for_modules_and_pitches(tmp_path, cells, choices, modules, doubted):
    rows = "".join(f"\nH{number},{cell},100" for number, cell in enumerate(cells))
    tools, _ = read(tmp_path, f"Tool,Module/DP,OD{rows}", **choices)
    assert [each.module for each in tools] == pytest.approx(modules)
    assert [bool(each.remarks) for each in tools] == doubted


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Tool,Module,Abmessung\nH1,3,100x32", "size is '100x32'"),
        ("Tool,Module,Abmessung\nH1,3,32x100x100", "size is '32x100x100'"),
        ("Tool,Module,OD\nH1,3,80\n\nTool,DP,OD\nH2,8,80", "line 4.* second header row"),
    ],
)
def test_a_refusal_names_the_fault(tmp_path, content, words):
    with pytest.raises(hb.InputError, match=words):
        read(tmp_path, content)
