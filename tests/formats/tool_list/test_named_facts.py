"""What a name or a heading states is used, agrees with the row, or qualifies the fit."""

from dataclasses import replace

import pytest

import hbgear_cad as hb
from hbgear_cad.formats.tool_list.facts import length_of
from tests.formats.tool_list.test_read import read

ROWS = {
    "hob": {"module": 3, "PA": 20, "OD": 80, "starts": 1, "hand": "R"},
    "threaded wheel": {"module": 3, "PA": 20, "OD": 80, "starts": 1, "hand": "R"},
    "shaper": {"module": 3, "PA": 20, "OD": 80, "teeth": 21, "helix angle": 30, "x0": 0, "hand": "R"},
    "form wheel": {"module": 3, "PA": 20, "OD": 80},
    "disc cutter": {"module": 3, "PA": 20, "OD": 80},
    "end mill": {"OD": 80},
}
FACTS = [
    ("M4", "module"),
    ("8 DP", "module"),
    ("PA25", "PA"),
    ("25°", "PA"),
    ("LH", "hand"),
    ("2 starts", "starts"),
    ("⌀90", "OD"),
    ("90mm", "OD"),
    ("L50", "length"),
    ("80×50", "length"),
    ("80x50x27", "length"),
    ("80×40×22", "bore"),
]
"""Each differs from the row, under that heading."""
GEAR = hb.Gear(teeth=34, normal_module=3, helix_angle=30, helix_width=40)
DESIGN = hb.Design(gear=GEAR, groove=hb.Groove(width=80))


def one(tmp_path, row, above=""):
    (tool,), _ = read(tmp_path, f"{','.join(row)}\n{above}{','.join(map(str, row.values()))}")
    return tool


@pytest.mark.parametrize("kind", ROWS)
@pytest.mark.parametrize("place", ["name", "description", "heading"])
def test_no_fact_is_passed_over(tmp_path, kind, place):
    for fact, heading in FACTS:
        full = {"name": "K1", "kind": kind, **ROWS[kind]}
        full |= {"length": 40, "bore": 27} if kind not in ("disc cutter", "end mill") else {}
        if heading not in full and heading not in ("length", "bore"):
            continue
        is_needed = heading == "OD" or (heading == "module" and "hand" in full)
        for row in [full, *([] if is_needed else [{key: full[key] for key in full if key != heading}])]:
            text = f"{kind} {fact}"
            tool = one(tmp_path, row, f"{text}:\n") if place == "heading" else one(tmp_path, row | {place: text})
            silent = one(tmp_path, row)
            is_guessed = heading in {*tool.guessed} or (heading == "PA" and "hand" in row and not tool.pressure_angle)
            is_guessed = is_guessed or (heading == "hand" and "other_hand" in tool.guessed and heading not in row)
            has_bore = heading == "bore" and heading not in row and length_of(tool) == 40  # Its wall is tested below.
            assert is_guessed or has_bore or replace(tool, name="K1") != silent, (text, row)


@pytest.mark.parametrize("kind", ["hob", "threaded wheel", "form wheel"])
@pytest.mark.parametrize(("size", "length"), [("80x50x27", 50), ("3.15x2x1.25", 50.8)])
def test_a_size_in_a_name_is_used(tmp_path, kind, size, length):
    tool = one(tmp_path, {"name": f"{kind} {size}", **ROWS[kind]})
    assert (length_of(tool), tool.remarks) == (pytest.approx(length), ())


@pytest.mark.parametrize(
    ("more", "is_plain"),
    [
        ({"name": "Hob 80x70x62", "length": 70}, False),  # Its root diameter is 66.5 mm.
        ({"name": "Hob 2 starts", "starts": "", "lead angle": 2.37}, False),
        ({"name": "K1 DIN 867", "Standard": "ISO 53 A"}, False),
        ({"Profile": "Involute"}, True),
        ({"Profile": "Involute spline"}, False),
        ({"Min. Dia.": "0.00", "DP": 0, "length": 0, "lead angle": 0}, True),
    ],
)
def test_what_qualifies_a_hob(tmp_path, more, is_plain):
    assert (one(tmp_path, {"name": "K1", **ROWS["hob"], **more}).remarks == ()) == is_plain


def test_a_form_wheel_must_span_the_space(tmp_path):
    """By hand, the space is 8.70 mm across at the tips, whose helix angle of 31.25° makes 7.44 mm of that."""
    sizes = ["100x7.3x32", "100x7.6x32", "100x11x32", "100x20x90"]
    rows = (f"{number};Profilschleifscheibe {size};100" for number, size in enumerate(sizes))
    tools, _ = read(tmp_path, "\n".join(["Werkzeug-Nr.;Bezeichnung;Außen-Ø", *rows]))
    found = {each.name.split()[1]: each for each in hb.rank_hobs(DESIGN, tools).tools}
    narrow, tight, ample, bored = (found[size] for size in sizes)
    assert (narrow.rank, tight.guessed, ample.guessed, bored.rank) == (None, ("width",), (), None)
    assert "tooth space" in narrow.reason and "above its bore" in bored.reason and ample.rank == 1


@pytest.mark.parametrize(("collar", "guessed"), [(120, ()), (130, ("sides",))])
def test_a_wide_wheel_may_meet_a_collar_above_the_tips(collar, guessed):
    steps = [hb.ShaftStep(diameter=40, length=70), hb.ShaftStep(diameter=collar, length=10)]
    design = replace(DESIGN, gear=replace(GEAR, shaft=hb.Shaft(upper=steps)))
    (entry,) = hb.rank_hobs(design, [hb.ShopTool(name="W", tool=hb.Wheel(diameter=100), width=40)]).tools
    assert (entry.rank, entry.guessed) == (1, guessed)


def test_a_ring_names_the_kind_that_cannot_make_it():
    ring = replace(DESIGN, gear=replace(GEAR, teeth=80, internal=True, rim_diameter=340, addendum=0.8))
    with pytest.raises(hb.InputError, match="no form wheel is planned for an internal gear"):
        hb.rank_hobs(ring, [hb.ShopTool(name="W", tool=hb.Wheel(diameter=100))])
