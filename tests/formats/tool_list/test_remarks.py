"""What a list says beside its known columns."""

import re

import openpyxl
import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from tests.formats.tool_list.test_read import read
from tests.support.designs import reference

HEAD = "name,module,diameter,starts,hand,PA"
WIDE = hb.Design(gear=reference().gear, groove=hb.Groove(width=40))


def reasons(tools):
    return {entry.name: entry.reason for entry in hb.rank_hobs(WIDE, tools).hobs}


def test_a_number_that_could_be_the_present_diameter_qualifies_the_fit(tmp_path):
    tools, warnings = read(tmp_path, f"{HEAD},heute,Price\nA,2,70,1,R,20,64.5,60\nB,2,70,1,R,20,,60\n")
    assert reasons(tools) == {"A": "Fits, if it is not worn below its listed diameter.", "B": None}
    assert any("--columns worn_diameter=7 or --columns ignore=7" in text for text in warnings)
    with pytest.warns(match="Price"):
        (worn, _) = hb.load_hobs(next(tmp_path.iterdir()), columns="worn_diameter=7")
    assert (worn.hob.worn_diameter, worn.guessed) == (64.5, ())


@pytest.mark.parametrize(
    ("heading", "cell", "starts"),
    [("Thread", "2 LH", 2), ("Gewinde", "2-gängig links", 2), ("Starts", "L2", 2), ("Direction", "left", None)],
)
def test_a_thread_in_one_cell(tmp_path, heading, cell, starts):
    (tool,), warnings = read(tmp_path, f"name,module,diameter,{heading}\nA,2,70,{cell}\n")
    assert (tool.hob.hand, tool.hob.starts, "hand" in tool.guessed) == ("left", starts, False)
    assert not any("not used" in text for text in warnings)


def test_the_direction_of_cut_is_no_hand(tmp_path):
    (tool,), _ = read(tmp_path, "name,module,diameter,Schnittrichtung\nA,2,70,links\n")
    assert "hand" in tool.guessed


def test_a_status_leaves_a_tool_out_or_qualifies_it(tmp_path):
    states = {"A": "verschrottet 2030", "B": "at the sharpener", "C": "in stock", "D": ""}
    tools, warnings = read(tmp_path, f"{HEAD},Status\n" + "".join(f"{n},2,70,1,R,20,{s}\n" for n, s in states.items()))
    doubts = {"B": "at the sharpener", "D": "Status: blank"}
    assert reasons(tools) == {"C": None} | {
        name: f"Fits, unless '{text}' rules it out." for name, text in doubts.items()
    }
    assert any("scrapped" in text and "line 2" in text for text in warnings)


@pytest.mark.parametrize(
    ("name", "agrees"),
    [("m2 PA20 RH 1-start", True), ("M7", True), ("H-12 LH", False), ("2 starts", False), ("10DP 20° PA", False)],
)
def test_a_name_that_contradicts_its_row(tmp_path, name, agrees):
    tools, warnings = read(tmp_path, f"{HEAD}\n{name},2,70,1,R,20\n")
    assert (reasons(tools)[name] is None, not warnings) == (agrees, agrees)


@pytest.mark.parametrize(("cell", "name"), [("22", "A"), ("4711", "4711")])
def test_id_is_a_bore_if_it_has_that_size(tmp_path, cell, name):
    assert read(tmp_path, f"ID,Tool,module,OD\n{cell},A,2,70\n")[0][0].name == name


def test_a_sections_heading_holds_for_its_rows(tmp_path):
    head = "name,module,diameter\n"
    text = f"Left-hand hobs\n{head}A,2,70\nPA 25 RH\nB,2,70\nCabinet 4\n{head}C,2,70\n"
    found = [(each.hob.hand, "hand" in each.guessed, each.pressure_angle) for each in read(tmp_path, text)[0]]
    assert found == [("left", False, None), ("right", False, 25), ("right", True, None)]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Type", "timing pulley hob"),
        ("Description", "Kettenradwälzfräser"),
        ("Note", "chipped"),
        ("Note", "2 starts"),
        ("Qty", "0"),
        ("In stock", "no"),
        ("Missing since", "2031-02-03"),
        ("Depth", "3.1"),
    ],
)
def test_a_cell_that_is_not_understood_qualifies_the_fit(tmp_path, heading, cell):
    tools, warnings = read(tmp_path, f"{HEAD},{heading}\nB,2,70,1,R,20,\nA,2,60,1,R,20,{cell}\n")
    (first, plain), (_, qualified) = reasons(tools).items()
    assert (first, plain) == ("B", None)
    assert re.fullmatch(f"Fits, unless '.*{cell}' rules it out.", qualified)
    assert any("ignore=" in text for text in warnings)
    assert read_hob_list(next(tmp_path.iterdir()), Choices(columns="ignore=7")).hobs[0].remarks == ()


@pytest.mark.parametrize(
    ("text", "remarks"),
    [
        ("For ratchets\n{head}A{row}", {"A": ("For ratchets",)}),
        ("{head}A{row}On loan\nB{row}PA 20\nC{row}Gear hobs\nD{row}", dict.fromkeys("ABCD", ("On loan",))),
        ("{head}A*{row}B{row}* cracked\n", {"A*": ("A*", "* cracked")}),
        ("{head}A{row}All are metric threads\n", {"A": ("All are metric threads",)}),
        ("{head}A serration{row}", {"A serration": ("A serration",)}),
        ("Tool list 2031\nLocation: hall C\n{head}A{row}Cabinet 2:\nB{row}Total: 2 hobs\nPage 1 of 1\n", {}),
    ],
)
def test_titles_groups_and_footnotes(tmp_path, text, remarks):
    tools, _ = read(tmp_path, text.format(head=f"{HEAD}\n", row=",2,70,1,R,20\n"))
    assert {each.name: each.remarks for each in tools if each.remarks} == remarks


def test_harmless_columns_leave_a_plain_fit(tmp_path):
    head, row = "Maker,Bin,Bore (mm),Qty,Available,Broken,Note", "Any,61,27,2,yes,no,RH; 3 regrinds"
    assert reasons(read(tmp_path, f"{HEAD},{head}\nA,2,70,1,R,20,{row}\n")[0]) == {"A": None}


@pytest.mark.parametrize("lines", ["Verschrottet\nB,2,70,1,R,20", "B,2,70,1,R,20,May 2030"])
def test_scrap_by_its_group_or_its_date(tmp_path, lines):
    tools, warnings = read(tmp_path, f"{HEAD},Retired\nA,2,70,1,R,20\n{lines}\n")
    assert [each.name for each in tools] == ["A"]
    assert any(f"left out, at line {3 + lines.count(chr(10))} " in text for text in warnings)


def test_what_only_a_workbook_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEAD.split(","), ["A", 2, 2.75, 1, "R", 20], ["B", 2, 71, 1, "R", 20]):
        book.active.append(row)
    book.active.title = "Lent"
    book.active["A2"].font = openpyxl.styles.Font(strike=True)
    for cell, shown in (("C2", '0.00\\"'), ("B2", '0" mm"'), ("F2", "0°")):
        book.active[cell].number_format = shown
    book.save(tmp_path / "list.xlsx")
    first, second = read_hob_list(tmp_path / "list.xlsx", Choices()).hobs
    assert (first.remarks, second.remarks) == (("Lent", "struck through"), ("Lent",))
    assert (first.hob.diameter, first.module, first.pressure_angle) == (pytest.approx(69.85), 2, 20)


def test_a_hob_whose_groove_leaves_too_little_contact_is_ruled_out():
    gear = hb.Gear(teeth=30, normal_module=3, helix_angle=35, face_width=75, addendum=0.7)
    hobs = [
        hb.ShopHob(name=name, module=3, pressure_angle=20, hob=hb.Hob(diameter=diameter, length=200))
        for name, diameter in (("small", 80), ("large", 455))
    ]
    small, large = hb.rank_hobs(hb.Design(gear=gear, mate=hb.Mate(teeth=30)), hobs).hobs
    assert (small.status, large.status) == ("fits", "ruled_out")
    assert "the pair would not run" in large.reason
    assert "contact_lost" in {each.code for each in large.findings}


@pytest.mark.parametrize(
    ("name", "is_plain"),
    [
        *((f"Hob {text}", False) for text in ("m=2.5", "10DP", "M3", "Ø71", "OD 71", "71x32x22", "50x60", "D50 L60")),
        *((f"Hob {text}", False) for text in ("14.5°", "14.5 PA", "3gg")),
        *((name, True) for name in ("M3", "D71", "Hob 50x32x22", "Hob Ø50 20° m2", "Hob 1.97x1.26", "M2 PA20")),
    ],
)
def test_a_name_that_gives_other_data_than_its_row_qualifies_the_fit(tmp_path, name, is_plain):
    tools, _ = read(tmp_path, f"{HEAD},length\n{name},2,50,1,R,20,32\n")
    assert (reasons(tools)[name] is None) == is_plain


@pytest.mark.parametrize("text", [f"{HEAD},Unit\nA,2,20,1,R,20,cm\n", f"Dimensions in cm\n{HEAD}\nA,2,20,1,R,20\n"])
def test_centimetres_are_not_taken_for_millimetres(tmp_path, text):
    with pytest.raises(hb.InputError, match="is in cm"):
        read(tmp_path, text)


def test_trouble_in_a_harmless_column_or_in_another_row_qualifies_the_fit(tmp_path):
    rows = [("A", "scrap bin"), ("B", "missing"), ("C", "rack 2"), ("C", "scrapped"), ("D", "rack 2")]
    tools, _ = read(tmp_path, f"{HEAD},Location\n" + "".join(f"{name},2,70,1,R,20,{place}\n" for name, place in rows))
    assert [name for name, reason in reasons(tools).items() if reason is None] == ["D"]
    assert "scrapped too" in reasons(tools)["C"]


@pytest.mark.parametrize(
    ("heading", "cell", "is_plain"),
    [
        *(("Class", cell, False) for cell in ("spline", "Sprocket hob", "Schneckenrad", "reject", "AA, 3 start")),
        *(("Quality", "not usable", False), ("Maker", "Acme 3-start", False), ("Material", "HSS PA 14.5", False)),
        *(("Class", "DIN 3968 AA", True), ("Material", "M35", True), ("Maker", "Acme", True)),
    ],
)
def test_a_class_or_a_material_can_speak_against_a_tool(tmp_path, heading, cell, is_plain):
    tools, _ = read(tmp_path, f'{HEAD},{heading}\nA,2,70,1,R,20,"{cell}"\n')
    assert (reasons(tools)["A"] is None) == is_plain


def test_a_tool_that_is_also_on_a_sheet_of_scrapped_ones_is_qualified(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEAD.split(","), ["A", 2, 70, 1, "R", 20], ["B", 2, 70, 1, "R", 20]):
        book.active.append(row)
    book.create_sheet("Scrapped").append(["A", "last May"])
    book.save(tmp_path / "hobs.xlsx")
    found = reasons(read_hob_list(tmp_path / "hobs.xlsx", Choices()).hobs)
    assert found == {"A": "Fits, unless 'listed as scrapped too' rules it out.", "B": None}


@pytest.mark.parametrize(
    ("title", "name", "rack", "is_plain"),
    [
        ("Wälzfräserbestand der Verzahnerei, Stand März 2031", "F7", "DIN 3972 II", True),
        ("Bezugsprofil: DIN 3972 II", "F7 2,0", "-", True),
        ("Werkzeugliste", "F7", "DIN 3972 III", False),
        ("Bezugsprofil: DIN 3972 IV", "F7", "-", False),
        *(("Werkzeugliste", name, "-", False) for name in ("14-1/2", "F7 14½", "F7 14 1/2", "F7 17,5")),
    ],
)
def test_a_basic_rack_and_a_fraction_in_a_name(tmp_path, title, name, rack, is_plain):
    path = tmp_path / "list.csv"
    path.write_text(f"{title}\nName;Modul;EGW;Durchmesser;Bezugsprofil\n{name};2;20;63;{rack}\n", encoding="utf-8")
    (hob,) = read_hob_list(path, Choices()).hobs
    assert (not hob.remarks) == is_plain
