"""Names of several words, legends, and the sizes that only the gear or the rest of the list puts in doubt."""

from dataclasses import replace

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from hbgear_cad.model.units import Units
from hbgear_cad.report.ranking import ranking_section
from tests.formats.measurements.test_unread import workbook
from tests.formats.tool_list.test_read import read

HEAD, DATA = "Module,PA,OD,Length,Starts,Hand", "3,20,80,70,1,RH"
GEAR = hb.Design(gear=hb.Gear(teeth=40, normal_module=3, helix_angle=30, helix_width=40), groove=hb.Groove(width=45))
"""Its teeth are 6.75 mm deep."""
SHAPERS = "Name,Type,Module,PA,Teeth,Helix angle,Hand"


def is_plain(tool):
    return not tool.remarks and "description" not in tool.guessed


def ranked(tmp_path, text):
    return {each.name: each for each in hb.rank_hobs(GEAR, read(tmp_path, text)[0]).tools}


@pytest.mark.parametrize("columns", ["Name", "ID,Description"])
def test_a_phrase_is_judged_word_by_word(tmp_path, columns):
    good = ["Gear hob 80x70x27", "Wälzfräser m3 20° rechts", "HOB 3 MOD 20 P.A. R.H.", "Wälzfräser m3 BP II Kl. AA"]
    bad = [f"HOB M3 {end}" for end in ("25 P.A.", "L.H.", "L. H.", "P.G.", "RGH", "W/G", "U/C", "DNU", "25°", "BP I")]
    bad += ["HOB 8 D.P.", "HOB HTD 3M", "Fly hob M3", "VWF m3", "Wälzfräser m3 n.i.O.", "HOB-M3-RGH", "HOB_M3_DNU"]
    bad += [
        "Hob T5",
        "Hob CP10",
        "Hob ZK",
        "HOB 4 MOD 20 P.A.",
        "Hob 4 MOD",
        "Gear hob 90x70x27",
        "DNU H-201",
        "Hob 125 OD",
    ]
    code = "K1," if "," in columns else ""
    tools = {name: read(tmp_path, f"{columns},{HEAD}\n{code}{name},{DATA}")[0][0] for name in good + bad}
    assert [name for name, tool in tools.items() if is_plain(tool)] == good


def test_a_code_may_stand_among_words(tmp_path):
    names = ["H-201", "WF 4711", "Hob H-202", "Hob 4712 m3", "H-203 gear hob", "Hob WF 4713", "Hob C", "Hob 12 mod 3"]
    tools, _ = read(tmp_path, "\n".join([f"Name,{HEAD}", *(f"{name},{DATA}" for name in names)]))
    assert [each.name for each in tools if is_plain(each)] == names


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Lead", "9.43", "18.9"), ("Tooth thickness", "4.712", "4.69"), ("Bezugsprofil", "II", "III")],
)
def test_a_column_that_repeats_the_row(tmp_path, heading, good, bad):
    tools, _ = read(tmp_path, f"Name,{HEAD},{heading}\nK1,{DATA},{good}\nK2,{DATA},{bad}")
    assert [is_plain(each) for each in tools] == [True, False]
    assert tools[0].basic_rack == ("DIN 3972 II" if good == "II" else None)


@pytest.mark.parametrize(
    ("name", "helix", "hand", "plain"),
    [
        ("S2 RH", 30, "RH", True),
        ("S2 RH", 30, "pair", False),
        ("S2 RH", 30, "LH", False),
        ("S2 spur", 30, "pair", False),
        ("S2", -30, "LH", True),
        ("S2", -30, "RH", False),
        ("S2", -30, "pair", False),
    ],
)
def test_a_shapers_hand(tmp_path, name, helix, hand, plain):
    (tool,), _ = read(tmp_path, f"{SHAPERS}\n{name},shaper,3,20,30,{helix},{hand}")
    assert (is_plain(tool), tool.helix_angle) == (plain, 30)


@pytest.mark.parametrize(
    ("rows", "doubted"),
    [(["0.375", "0.500"], [0, 1]), (["0.5 in", "2"], [1]), (["0.5", "2"], []), (["0.375 mm", "2"], [])],
)
def test_a_doubted_unit_qualifies_the_tools_that_it_names(tmp_path, rows, doubted):
    lines = [f"E{number},ball end mill,{size}" for number, size in enumerate(rows)]
    tools, warnings = read(tmp_path, "\n".join(["Name,Type,OD", *lines, "W1,form wheel,150"]))
    assert [place for place, each in enumerate(tools) if each.remarks] == doubted
    assert [place for place, each in enumerate(tools) if each.name in " ".join(warnings)] == doubted


def test_a_tiny_end_mill_comes_after_a_doubted_hob(tmp_path):
    found = ranked(tmp_path, "Name,Type,Module,OD (mm),Note\nE1,ball end mill,,0.5\nH1,hob,3,80,odd")
    assert (found["H1"].rank, found["E1"].rank) == (1, 2)
    assert "reaches the root" in found["E1"].reason


def test_a_rim_must_be_as_deep_as_the_teeth(tmp_path):
    rows = ["W1,form wheel,150,130,127", "W2,form wheel,150,,140", "W3,form wheel,150,,134", "W4,form wheel,150,,32"]
    found = ranked(tmp_path, "\n".join(["Name,Type,OD,Min dia,Bore", *rows]))
    assert "1.5 mm above its bore" in found["W1"].reason and "5 mm above its bore" in found["W2"].reason
    assert [found[name].rank for name in ("W1", "W2", "W3", "W4")] == [None, None, 2, 1]
    assert "flanges" in found["W3"].reason and found["W4"].guessed == ()


def test_a_thin_wheels_size(tmp_path):
    (tool,), _ = read(tmp_path, "Name,Type,Dimensions\nW1,form wheel,200x3x50")
    assert (tool.tool.diameter, tool.width, tool.bore, tool.remarks) == (200, 3, 50, ())


@pytest.mark.parametrize("sheet", [None, "Hobs"])
@pytest.mark.parametrize(
    ("row", "plain"),
    [
        (["Modul = Stirnmodul"], False),
        (["Modul", "Stirnmodul"], False),
        (["Note: PA is transverse"], False),
        (["Module = transverse module"], False),
        (["OD: inch"], False),
        (["OD = outside diameter"], True),
        (["Name", "OD", "Price"], True),
    ],
)
def test_a_legend_on_another_sheet(tmp_path, row, plain, sheet):
    path = workbook(tmp_path, {"Hobs": [["Name", "Modul", "PA", "OD"], ["K1", 3, 20, 80]], "Legende": [row]})
    assert is_plain(read_hob_list(path, Choices(sheet)).hobs[0]) == plain


def test_a_part_of_a_cell_that_is_struck_through(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Module", "OD"])
    for number, strike in enumerate((True, False)):
        book.active.append([CellRichText(TextBlock(InlineFont(strike=strike), "K"), f"-{number}"), 3, 80])
    book.save(tmp_path / "rich.xlsx")
    assert [each.remarks for each in read_hob_list(tmp_path / "rich.xlsx", Choices()).hobs] == [("struck through",), ()]


@pytest.mark.parametrize(("size", "passes"), [("0.375", None), ("2 mm", True)])
def test_no_choice_passes_beside_a_doubted_unit(tmp_path, size, passes):
    (tmp_path / "list.csv").write_text(f"Name,Type,{HEAD}\nH1,hob,{DATA}\nE1,ball end mill,,,{size}")
    found = read_hob_list(tmp_path / "list.csv", Choices())
    ranking = replace(hb.rank_hobs(GEAR, found.hobs), findings=found.findings)
    (choice,) = (each for each in ranking_section(ranking, "list.csv", Units.MM).findings if each.code == "tool_chosen")
    assert choice.passed == passes
