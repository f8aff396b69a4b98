"""Drives in which each mesh is sound alone, and the whole is not."""

import math

import pytest

import hbgear_cad as hb
from tests.support.troubled_designs import design_of

GEAR = {"teeth": 22, "normal_module": 3, "helix_angle": 25, "helix_width": 30}
RING = {"teeth": 74, "rim_diameter": 300, "addendum": 0.8}
GROOVE = {"groove": {"width": 50}}


def found(**tables):
    return {each.code: each.severity for each in hb.plan_groove(design_of(GROOVE | tables)).findings}


def of_set(planets=4, ring=None, **pair):
    gear = GEAR | {"thickness_allowance": -0.02, "thinning": "tool"}
    tables = {"mate": {"teeth": 26}, "ring": RING | (ring or {"split": True}), "planetary": {"planets": planets}}
    return found(gear=gear, pair=pair, **tables)


@pytest.mark.parametrize(("planets", "farthest"), [(3, 120), (4, 180)])
def test_a_floating_set_jams_on_runout_between_its_planets(planets, farthest):
    """Each mesh lets a planet slide either way by j_n / (2 sin β_b), which is s / (2 sin β) for a thinning s."""
    slide = 2 * 0.04 / (2 * math.sin(math.radians(25)))
    most = 2 * slide / math.sin(math.radians(farthest / 2))
    assert ["apex_jams" in of_set(planets, apex_runout=most * share) for share in (0.99, 1.01)] == [False, True]


def test_it_slides_away_an_offset():
    assert "apex_jams" not in of_set(apex_offset=1.0)


def test_a_ring_that_is_cut_is_not_printed_in_place():
    assert of_set(ring={"split": False})["ring_in_one_piece"] == "note"
    assert of_set(ring={"split": False, "shaper": {"teeth": 25}})["ring_in_one_piece"] == "warning"


@pytest.mark.parametrize(("lower", "trapped"), [(241, True), (239, False)])
def test_a_pinion_must_pass_through_its_ring(lower, trapped):
    """The ring's tips have a diameter of 74 · 3 / cos 25° − 4.8 = 240.15."""
    ends = {"upper": 260, "lower": lower}
    shaft = {end: [{"diameter": 40, "length": 90}, {"diameter": size, "length": 20}] for end, size in ends.items()}
    assert ("not_assembled_axially" in found(gear=GEAR | {"shaft": shaft}, mate=RING | {"internal": True})) == trapped


@pytest.mark.parametrize(
    ("mate", "cutter", "two"),
    [
        ({"dedendum": 1.4}, "hob", True),
        ({"dedendum": 1.4}, "shaper", True),
        ({"dedendum": 1.26}, "hob", False),
        ({"thickness_allowance": -0.2, "thinning": "tool"}, "hob", True),
        ({"thickness_allowance": -0.2, "root_diameter": 227.52}, "hob", True),
        ({"thickness_allowance": -0.2, "root_diameter": 226.97}, "hob", False),
        ({"thickness_allowance": -0.2}, "hob", False),
        ({"tip_relief": {"amount_um": 20, "length": 2}}, "hob", True),
        ({"dedendum": 1.4, "thickness_allowance": -0.33, "thinning": "tool"}, "hob", False),
        ({"dedendum": 1.4, "hob": {"diameter": 80}}, "hob", False),
        ({}, "mill", True),
        ({"teeth": 22}, "mill", False),
    ],
)
def test_one_cutter_has_one_form(mate, cutter, two):
    """The mate's standard root is Ø227.52, and thinning by 0.2 mm through infeed takes 0.55 mm off that."""
    tool = {cutter: {"teeth": 25} if cutter == "shaper" else {"diameter": 80}}
    assert ("two_cutters_needed" in found(gear=GEAR, mate={"teeth": 71} | mate, **tool)) == two


@pytest.mark.parametrize(("end", "sign"), [("upper", 1), ("lower", -1)])
def test_a_collar_may_stop_a_floating_gear(end, sign):
    """An apex that is too high makes the gear sink, until its upper collar meets the mate, 0.1 mm below it."""
    shaft = {end: [{"diameter": 40, "length": 0.1}, {"diameter": 90, "length": 10}]}
    gear = GEAR | {"shaft": shaft, "thickness_allowance": -0.02, "thinning": "tool"}
    most = 0.1 + 0.04 / (2 * math.sin(math.radians(25)))
    offsets = [sign * share * most for share in (0.99, 1.01, -3)]
    jams = ["apex_jams" in found(gear=gear, mate={"teeth": 60}, pair={"apex_offset": each}) for each in offsets]
    assert jams == [False, True, False]
