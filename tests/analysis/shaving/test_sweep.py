import math

import pytest

import hbgear_cad as hb
from tests.support.shaving import job

TIGHT = job({"teeth": 49}, {"teeth": 41, "helix_angle": 5})


def test_the_margin_rises_with_tooth_difference_and_ring_shift():
    for quantity, stop, at_job in (("tooth_difference", 20, 8), ("ring_shift", 1, 0)):
        sweep = hb.sweep_shaving(TIGHT, quantity, stop=stop)
        margins = {row.value: row.margin_mm for row in sweep.rows}
        assert list(margins.values()) == sorted(margins.values())
        assert (sweep.job_value, max(margins)) == (at_job, stop)
        assert margins[at_job] == pytest.approx(-0.220195, abs=1e-6)


def test_in_a_spur_ring_the_margin_falls_as_the_shaft_angle_rises():
    rows = hb.sweep_shaving(job({"teeth": 70, "profile_shift": 0.5}, {"teeth": 41}), "shaft_angle").rows
    assert [row.shaft_angle_deg for row in rows] == pytest.approx(range(16))
    assert [row.margin_mm for row in rows] == sorted((row.margin_mm for row in rows), reverse=True)


@pytest.mark.parametrize(
    ("ring", "angle", "helix", "margin"),
    [
        ({"teeth": 46, "profile_shift": 0.5}, 5.799158, 5, 2.363382),
        ({"teeth": 60, "helix_angle": 30, "hand": "left"}, 10, 20, 17.031311),
    ],
)
def test_a_shaft_angle_gives_back_its_cutter(ring, angle, helix, margin):
    shaving = job(ring, {"teeth": 41, "helix_angle": 2, "hand": "left"})
    (row,) = hb.sweep_shaving(shaving, "shaft-angle", start=angle, stop=angle).rows
    assert (row.cutter_helix_angle_deg, row.margin_mm) == pytest.approx((helix, margin), abs=2e-6)
    assert row.cutter_hand == "left"


def test_values_with_no_mesh_stay_in_the_table():
    sweep = hb.sweep_shaving(TIGHT, "ring_shift", start=-0.3, stop=0)
    assert [row.margin_mm is None for row in sweep.rows] == [True, True, False, False]
    assert "no backlash-free mesh" in sweep.rows[0].problem
    assert sweep.warnings[0].startswith("2 of the sweep's 4 values")


@pytest.mark.parametrize(
    ("quantity", "options", "key"),
    [
        ("shift", {}, "quantity"),
        ("ring_shift", {"step": 0}, "step"),
        ("ring_shift", {"step": 1e-5}, "step"),
        ("ring_shift", {"start": math.nan}, "start"),
        ("shaft_angle", {"stop": math.inf}, "stop"),
        ("shaft_angle", {"start": 9, "stop": 3}, "stop"),
        ("tooth_difference", {"step": 1.5}, "step"),
    ],
)
def test_bad_ranges_are_refused(quantity, options, key):
    with pytest.raises(hb.InputError) as caught:
        hb.sweep_shaving(TIGHT, quantity, **options)
    assert caught.value.key == key
