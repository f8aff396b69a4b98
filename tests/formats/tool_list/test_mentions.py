"""News of a tool in its name, its location, a heading far above it, or another row or sheet."""

import openpyxl
import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tables.choices import Choices
from hbgear_cad.formats.tool_list.read import read_hob_list
from tests.formats.measurements.test_unread import workbook
from tests.formats.tool_list.test_read import read
from tests.formats.tool_list.test_remarks import HEAD

DATA = "2,70,1,R,20"


def plain(tmp_path, *lines):
    return [each.name for each in read(tmp_path, "\n".join(lines))[0] if not each.remarks]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        (
            "Location",
            ["Shelf B-3", "CAB-12", "Tool crib", "Halle II", "top drawer"],
            ["gone", "with Bob", "out", "?", "none"],
        ),
        ("Lagerort", ["Schrank 4 / Fach 2", "Werkzeugausgabe"], ["verkauft", "weg", "unterwegs", "beim Härter"]),
        ("Maker", ["Vane & Roß", "fette", "Acme Tool Co."], ["Returned", "never came", "Not Found"]),
        ("Material", ["PM-HSS", "ASP 2030", "S390", "M35"], ["burnt", "soft"]),
        ("Class", ["AA", "DIN 3968 A", "7"], ["DIN 5482", "5480", "BP III", "BP I", "B92.1"]),
        ("Price", ["410.50", "€ 410", "410 EUR"], ["quoted"]),
        ("Hub dia", ["40"], ["75"]),
        ("Remarks", ["checked"], ["to be checked", "checked out"]),
        ("Qty", ["2"], ["-"]),
    ],
)
def test_what_a_harmless_column_may_hold(tmp_path, heading, good, bad):
    rows = [f"K{number},{DATA},{cell}" for number, cell in enumerate(good + bad)]
    assert plain(tmp_path, f"{HEAD},{heading}", *rows) == [f"K{number}" for number in range(len(good))]


def test_a_name_is_one_code(tmp_path):
    good = ["WF 12-AB", "K1 DIN 3972 II", "K2 DIN 3968 AA", "Hob m2 no 4711"]
    bad = ["K3 DIN 3972 I", "DIN5482-7", "K4 ISO 53 C", "K5 HTD", "K6 AT10", "K7 5480", "(K8)"]
    assert plain(tmp_path, HEAD, *(f"{name},{DATA}" for name in good + bad)) == good


@pytest.mark.parametrize(("heading", "end"), [("Retired", "In stock"), ("Spline hobs", "Gear hobs")])
def test_a_heading_outlasts_its_sub_headings(tmp_path, heading, end):
    rows = [heading, "Small hobs", f"K1,{DATA}", "Large hobs", f"K2,{DATA}", "RH hobs", f"K3,{DATA}", end, f"K4,{DATA}"]
    assert plain(tmp_path, HEAD, *rows) == ["K4"]


def test_a_type_on_a_groups_first_row(tmp_path):
    rows = [f"{kind},K{number},{DATA}" for number, kind in enumerate(["Spline hob", "", "Gear hob", ""])]
    assert plain(tmp_path, f"Type,{HEAD}", *rows) == ["K2", "K3"]


@pytest.mark.parametrize("row", [",,,,,,flank broken", ",,,,,,runs out", "K-01 is broken", "K1,2,90,1,R,20"])
def test_more_of_a_tool_in_another_row(tmp_path, row):
    assert plain(tmp_path, f"{HEAD},Note", f"K1,{DATA}", row, f"K2,{DATA}")[:1] in ([], ["K2"])


def test_a_remark_beside_a_total(tmp_path):
    assert plain(tmp_path, HEAD, f"K1,{DATA}", "Total,1") == ["K1"]
    assert plain(tmp_path, HEAD, f"K1,{DATA}", "Total,1,awaiting delivery") == []


@pytest.mark.parametrize(
    ("row", "left"),
    [(["K1", "2031-04-03", 66.5], ["K12"]), (["lent k-1 to Vane"], ["K12"]), (["Acme", 12], ["K1", "K12"])],
)
def test_a_name_on_another_sheet(tmp_path, row, left):
    hobs = [HEAD.split(","), *([name, 2, 70, 1, "R", 20] for name in ("K1", "K12"))]
    found = read_hob_list(workbook(tmp_path, {"Hobs": hobs, "Log": [row]}), Choices())
    assert [each.name for each in found.hobs if not each.remarks] == left


@pytest.mark.parametrize("shown", ['0" DP"', '"DP "0'])
def test_a_pitch_by_its_number_format(tmp_path, shown):
    def load(heading):
        rows = [["name", heading, "diameter"], ["K1", 10, 70]]
        return read_hob_list(workbook(tmp_path, {"Hobs": rows}, [("B", shown)]), Choices()).hobs[0]

    with pytest.raises(hb.InputError, match="DP"):
        load("module")
    assert load("DP").module == pytest.approx(2.54)


def test_the_overall_length_stands_in_for_that_of_the_teeth(tmp_path):
    for headings, cells, length in (("OAL", "60", 60), ("OAL,Face width", "60,50", 50)):
        (tool,), _ = read(tmp_path, f"{HEAD},{headings}\nK1,{DATA},{cells}")
        assert (tool.hob.length, tool.remarks) == (length, ())


def test_headings_under_one_another_all_give_their_data(tmp_path):
    rows = ["PA 14.5", "RH hobs", "K1,2,70", "LH hobs", "K2,2,70", "Small hobs", "K3,2,50", "PA 20 RH", "K4,2,50"]
    tools, _ = read(tmp_path, "\n".join(["name,module,diameter", *rows]))
    assert [(each.pressure_angle, each.hob.hand, each.remarks) for each in tools] == [
        (14.5, "right", ()),
        (14.5, "left", ()),
        (None, "right", ("PA 14.5", "LH hobs")),
        (20, "right", ()),
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "left"),
    [
        ("PA", ["14.5", "", "20", ""], ["K0", "K2", "K3"]),
        ("PA", ["14.5", "14.5", ""], ["K0", "K1", "K2"]),
        ("Status", ["scrapped", "", "ok", ""], ["K2"]),
        ("Status", ["", "scrapped", ""], ["K0", "K2"]),
        ("Location", ["at the grinder", "do.", "Shelf 2", "s.o."], ["K2", "K3"]),
        ("Note", ["K1-K3 cracked", "", "", "", ""], ["K4"]),
        ("Note", ["K1, 3 cracked", "", "", "", ""], ["K2", "K4"]),
        ("all for splines only", [""], []),
    ],
)
def test_a_cell_that_speaks_for_other_rows(tmp_path, heading, cells, left):
    rows = [f'K{number},2,70,"{cell}"' for number, cell in enumerate(cells)]
    assert plain(tmp_path, f"name,module,diameter,{heading}", *rows) == left


@pytest.mark.parametrize("again", [f"K1,{DATA},cracked", "K1,2,70,1,R,14.5"])
def test_one_number_in_two_rows(tmp_path, again):
    assert plain(tmp_path, f"{HEAD},Note", f"K1,{DATA}", f"K2,{DATA}", again) == ["K2"]


def test_a_size_in_one_cell(tmp_path):
    (tool,), _ = read(tmp_path, "name,module,size\nK1,2,50 x 32 x 22")
    assert (tool.hob.diameter, tool.hob.length, tool.remarks) == (50, 32, ())
    with pytest.raises(hb.InputError, match="diameter, length and bore"):
        read(tmp_path, "name,module,size\nK1,2,50x32x22\nK2,2,50x22x32")
    assert plain(tmp_path, "name,module,OD,length,size", "K1,2,50,32,50x32x22", "K2,2,50,32,63x32x22") == ["K1"]


@pytest.mark.parametrize(
    ("note", "left"),
    [
        (["Note: the modules in this list are transverse modules (30° helix)"], []),
        (["Modulangaben im Stirnschnitt"], []),
        (["Basic rack", "DIN 3972 III"], []),
        (["These are spline hobs"], []),
        (["Ø = PCD"], []),
        (["H1 has the wrong pitch"], ["H2"]),
        (["Ask at the gate for the key"], ["H1", "H2"]),
    ],
)
def test_a_note_on_the_whole_list(tmp_path, note, left):
    rows = [HEAD.split(","), *([name, *DATA.split(",")] for name in ("H1", "H2"))]
    for choices in (Choices(), Choices("Hobs")):
        tools = read_hob_list(workbook(tmp_path, {"Hobs": rows, "Notes": [note]}), choices).hobs
        assert [each.name for each in tools if not each.remarks] == left


def test_a_footnote_with_a_figure_and_a_remark_in_a_format(tmp_path):
    assert plain(tmp_path, HEAD, f"H1,{DATA}", "Basic rack: DIN 3972 III") == []
    rows = [HEAD.split(","), ["H1", *DATA.split(",")]]
    book = openpyxl.load_workbook(path := workbook(tmp_path, {"Hobs": rows}))
    book["Hobs"]["A2"].number_format = '@" (bent)"'
    book.save(path)
    assert read_hob_list(path, Choices()).hobs[0].remarks
