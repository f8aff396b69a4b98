"""Headings and codes that are harmless in one meaning, and a size in another."""

import pytest

from tests.formats.tool_list.test_read import read

HOB = "Tool No.,Module,PA,OD,Length,Starts,Hand"
DATA = "3,20,80,70,1,RH"


@pytest.mark.parametrize(
    ("heading", "cell", "bore"),
    [
        ("ID", "127", 127),
        ("ID", "10", 10),
        ("I.D.", "Ø127 H7", 127),
        ("ID (in)", "5", 127),
        ("ID mm", "127", 127),
        ("Inside Dia.", "127", 127),
        ("Innen-Ø", "127", 127),
        ("Bore", "127", 127),
    ],
)
@pytest.mark.parametrize("name", ["Tool No.", "Name"])
def test_an_inside_diameter_is_the_bore(tmp_path, name, heading, cell, bore):
    rows = f"W-1,form wheel,150,30,{cell}\nW-2,form wheel,300,30,{cell}"
    tools, warnings = read(tmp_path, f"{name},Type,OD (mm),Width (mm),{heading}\n{rows}")
    assert [(each.name, each.bore, each.remarks) for each in tools] == [("W-1", bore, ()), ("W-2", bore, ())]
    assert not warnings


def test_an_id_that_names_the_tool_is_checked_as_a_bore_too(tmp_path):
    tools, _ = read(tmp_path, "ID,Type,OD\n127,form wheel,150\n4711,form wheel,150\n12-A,form wheel,150")
    assert [(each.name, each.bore) for each in tools] == [("127", 127), ("4711", None), ("12-A", None)]


@pytest.mark.parametrize(
    ("heading", "harmless", "doubted"),
    [
        ("ID", "32", "66"),
        ("LOC", "A-3", "14"),
        ("LOC (in)", "", "1"),
        ("Location", "14", "14 mm"),
        ("Flute", "12", "3/8"),
        ("Flutes", "12", "0.375"),
        ("Gash (deg)", "", "5"),
        ("Material", "1.3343", "3 mm"),
        ("Nachschliffe", "14", "72.5"),
        ("Teeth", "12", "12-20"),
        ("z", "12", "17 only"),
        ("Zähnezahl", "12", "85"),
        ("Grit", "", "60"),
    ],
)
def test_a_hobs_column(tmp_path, heading, harmless, doubted):
    tools, _ = read(tmp_path, f"{HOB},{heading}\nH-1,{DATA},{harmless}\nH-2,{DATA},{doubted}")
    assert [bool(each.remarks) for each in tools] == [False, True]


def test_a_rack_run_into_a_code(tmp_path):
    good = ["HOB-3MOD", "HOBM3", "3M", "M3-20", "M3-017", "M2-017", "HM4", "HM101", "H-101M", "M3-12", "M4"]
    bad = ["HOB-4MOD", "WFM2.5", "HM2.5", "HOBM4", "4M", "M3-25", "M3/30", "M4-20", "WFDP8", "WFPA25", "M3_25"]
    for name in good + bad:
        (hob,), _ = read(tmp_path, f"{HOB}\n{name},{DATA}")
        assert bool(hob.remarks) == (name in bad), name


def test_a_stub_pitch_qualifies_its_own_tool(tmp_path):
    tools, _ = read(tmp_path, "Tool No.,DP,OD\nH-1,8/10,80\nH-2,8,80")
    assert [(each.module, each.remarks) for each in tools] == [(3.175, ("DP: 8/10",)), (3.175, ())]


def test_a_radius_or_a_grit(tmp_path):
    rows = ["Kugelfräser R1,ball end mill,2", "Kugelfräser R3,ball end mill,2", "E-1,ball end mill,2,1"]
    rows += ["E-2,ball end mill,2,0.5", "W-1,form wheel,80,,60"]
    tools, _ = read(tmp_path, "\n".join(["name,kind,diameter,Radius,Grit", *rows]))
    assert [bool(each.remarks or each.guessed) for each in tools] == [False, True, False, True, False]


def test_an_inch_code(tmp_path):
    good, bad = ["8DP20", "8P20"], ["8DP14.5", "HOB10DP20PA", "10P20", "8DP25", "8DP20STUB", "8TDP", "STUB2"]
    for name in good + bad:
        (hob,), _ = read(tmp_path, f"Tool No.,DP,PA,OD\n{name},8,20,80")
        assert bool(hob.remarks or "description" in hob.guessed) == (name in bad), name
