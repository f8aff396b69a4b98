"""Types and codes whose words are harmless one by one, and that stand for another tool."""

import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from tests.formats.tool_list.test_read import read
from tests.formats.tool_list.test_remarks import HEAD, reasons

DATA = "2,70,1,R,20"


def plain(tmp_path, heading, cells, data=DATA):
    rows = (f"K{number},{data},{cell}" for number, cell in enumerate(cells))
    tools, _ = read(tmp_path, "\n".join([f"{HEAD},{heading}", *rows]))
    return [cell for cell, tool in zip(cells, tools, strict=True) if not tool.remarks]


def test_a_type_that_is_another_tool(tmp_path):
    hobs = ["Gear hob", "Solid carbide hob", "Hob DIN 867"]
    assert plain(tmp_path, "Type", [*hobs, "Rack hob", "Hob for rack", "Hob grinding wheel", "Hob / shaper"]) == hobs
    wheels = ["Gear grinding wheel", "Form grinding wheel", "Profilschleifscheibe", "Form wheel (grinding wheel)"]
    others = ["Tool grinding wheel", "Cutter grinding wheel", "Werkzeugschleifscheibe", "Fräser-Schleifscheibe"]
    assert plain(tmp_path, "Type", wheels + others, ",150,,,") == wheels


def test_abbreviations_in_a_name(tmp_path):
    good = ["PS-101", "ST-102", "WF2-1G", "H3-R", "HOB-104", "G105", "TR-106", "H-107-A"]
    bad = ["M2 PG", "PG-12", "H-2-BP3", "H4 BP IV", "WF2-2G", "H1-L", "H5-PS", "H6-ST", "H7 TOP", "H8-SPL", "H9 P/G"]
    bad += ["H1-RGH", "ROUGH1", "SPROCKET2", "H1-OBS"]
    found = reasons(read(tmp_path, "\n".join([HEAD, *(f"{name},{DATA}" for name in good + bad)]))[0])
    assert {name for name, reason in found.items() if reason is None} == {*good}
    assert reasons(read(tmp_path, f"{HEAD}\nWF2-2G-L,2,70,2,L,20")[0]) == {"WF2-2G-L": None}


def test_abbreviations_in_a_place_or_a_maker(tmp_path):
    assert plain(tmp_path, "Location", ["Hob rack 3", "NCR-1042", "NCR1042", "MRB 2"]) == ["Hob rack 3"]
    assert plain(
        tmp_path, "Maker", ["Sondermann", "Sonderprofil", "Special", "Gleason Semi-Topping", "Fette Stub"]
    ) == ["Sondermann"]


def test_a_column_of_racks_is_used(tmp_path):
    (tmp_path / "list.csv").write_text(f"{HEAD},Standard\nK1,{DATA},DIN 867\n")
    found = read_hob_list(tmp_path / "list.csv", Choices())
    assert (found.warnings, found.source.unused_columns, found.source.columns["basic_rack"]) == ((), (), "Standard")


def test_only_an_end_mill_may_be_under_a_millimetre(tmp_path):
    assert read(tmp_path, "name,kind,diameter\nE1,ball end mill,0.8")[0][0].tool.diameter == 0.8
    with pytest.raises(hb.InputError, match="diameter"):
        read(tmp_path, "name,module,diameter\nK1,2,0.8")


def test_either_hand_may_be_one_hob(tmp_path):
    tools, _ = read(tmp_path, f"{HEAD}\nK1,2,70,1,LH/RH,20\nK2,2,70,1,pair,20")
    assert reasons(tools) == {"K1": "Fits, if there is one of each hand.", "K2": None}
