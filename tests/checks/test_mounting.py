"""A pair's apex errors against its backlash and its room to slide, judged by Booleans of the two gears."""

import math
import re
from dataclasses import replace

import manifold3d
import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from hbgear_cad.mesh.triangles import triangulate
from tests.support.troubled_designs import design_of, found

JAMS = ("apex_jams", "pair")
RING = {"teeth": 40, "internal": True, "rim_diameter": 170, "addendum": 0.7}


def pair(allowance=-0.15, mate=None, **mounting):
    gear = {"teeth": 19, "normal_module": 3, "helix_angle": 32, "helix_width": 5, "thickness_allowance": allowance}
    mate = (mate or {"teeth": 23}) | {"thickness_allowance": allowance}
    return design_of({"gear": gear, "mate": mate, "groove": {"width": 4}, "pair": {"axial": "fixed"} | mounting})


def jam(design):
    return next((each for each in hb.dimensions(design).findings if each.code == "apex_jams"), None)


def in_mesh(design):
    """With the backlash shared between both flanks, which by symmetry leaves the most room."""
    layout, solids = lay_out(design), []
    for part in layout.parts[:2]:
        points, triangles = triangulate(part, 0.004)
        solids.append(manifold3d.Manifold(manifold3d.Mesh(points.astype(np.float32), triangles.astype(np.uint32))))
    axis, turn = layout.pair.mate_placement()
    return solids[0], solids[1].rotate((0, 0, math.degrees(turn))).translate((axis, 0, 0))


def shared_volume(design):
    gear, mate = in_mesh(design)
    return (gear.translate((0, 0, design.pair.apex_offset)) ^ mate).volume()


@pytest.mark.parametrize(("mate", "sign"), [(None, 1), (RING, -1)])
def test_the_teeth_jam_just_beyond_the_offset_that_the_finding_allows(mate, sign):
    allowed = float(re.search(r"allows ([\d.]+) mm", jam(pair(mate=mate, apex_offset=2)).text)[1])
    within, beyond = (pair(mate=mate, apex_offset=sign * factor * allowed) for factor in (0.94, 1.06))
    assert shared_volume(within) == 0 and not jam(within)
    assert shared_volume(beyond) > 0 and JAMS in found(hb.dimensions(beyond), "fail")
    assert not jam(pair(mate=mate, apex_offset=allowed))


def test_half_of_the_runout_adds_to_the_offset():
    assert not jam(pair(apex_offset=-0.2)) and not jam(pair(apex_runout=0.5))
    assert "half of pair.apex_runout" in jam(pair(apex_offset=-0.2, apex_runout=0.2)).text


def test_both_ways_out_work():
    assert not jam(pair(0))
    needed = float(re.search(r"for a normal backlash of ([\d.]+) mm", jam(pair(0, apex_offset=0.02)).text)[1])
    assert not jam(pair(-needed / 2 / math.cos(math.radians(20)), apex_offset=0.02))
    assert not jam(pair(0, apex_offset=0.02, axial="floating"))


def with_collar(gear, end, at, diameter=80):
    steps = [hb.ShaftStep(diameter=20, length=at), hb.ShaftStep(diameter=diameter, length=2)]
    return replace(gear, shaft=hb.Shaft(**{end: steps}))


def jams_with_slide(design, slide):
    """A positive slide is toward +Z. It comes on top of the s / (2 sin β) that a thinning s takes up."""
    play = math.copysign(0.3 / (2 * math.sin(math.radians(32))), slide)
    return bool(jam(replace(design, pair=replace(design.pair, apex_offset=-slide - play))))


@pytest.mark.parametrize(("end", "own", "other"), [("upper", 3, 5.2), ("upper", 5.2, 3), ("lower", 3, 5.2)])
def test_a_collar_may_be_stopped_by_the_other_gears_collar(end, own, other):
    design = pair(axial="floating")
    design = replace(design, gear=with_collar(design.gear, end, own), mate=with_collar(design.mate, end, other))
    gear, mate = (each.trim_by_plane((0, 0, 1 if end == "upper" else -1), 8) for each in in_mesh(design))
    slides = (-0.21, -0.19, 0.19, 0.21)
    struck = [(gear.translate((0, 0, slide)) ^ mate).volume() > 0 for slide in slides]
    assert struck.count(True) == 1
    assert [jams_with_slide(design, slide) for slide in slides] == struck


def test_a_planets_collar_may_stop_a_floating_sun():
    design, ring = pair(axial="floating"), hb.Ring(teeth=65, rim_diameter=280, addendum=0.8, split=False)
    planet = with_collar(design.mate, "upper", 0.2)
    design = replace(design, mate=planet, ring=ring, planetary=hb.Planetary(planets=3))
    sun, planet = in_mesh(design)
    collar, slides = planet.trim_by_plane((0, 0, 1), 7.01), (-0.21, 0.19, 0.21)
    struck = [(sun.translate((0, 0, slide)) ^ collar).volume() > 0 for slide in slides]
    assert [jams_with_slide(design, slide) for slide in slides] == struck == [False, False, True]


@pytest.mark.parametrize(("stagger", "is_trapped"), [(0, False), (0.5, True)])
def test_staggered_straight_teeth_cannot_slide_into_their_ring(stagger, is_trapped):
    """This pinion runs in its ring, but cannot be moved into mesh along the line of centres."""
    gear = {"teeth": 34, "normal_module": 2, "helix_angle": 0, "helix_width": 5, "thickness_allowance": -0.02}
    ring = {"teeth": 44, "internal": True, "rim_diameter": 120, "addendum": 0.8}
    design = design_of({"gear": gear | {"stagger": stagger}, "mate": ring, "groove": {"width": 4}})
    pinion, ring = in_mesh(design)
    assert (pinion ^ ring).volume() == 0
    assert ((pinion.translate((0, 0, 9)) ^ ring).volume() > 0) == is_trapped
    assert (("not_assembled_radially", "pair") in found(hb.dimensions(design))) == is_trapped
