import math

import numpy as np
import pytest

import hbgear_cad as hb
from tests.support.designs import reference
from tests.support.probing import helicoid

LARGE = reference(teeth=52, normal_module=600 * math.cos(math.radians(30)) / 52, helix_width=100)


def test_published_example():
    result = hb.evaluate_symmetry(LARGE, [hb.AngleDifference(angle_difference=0.002, radius=300)])
    assert result.symmetry_error_mm == pytest.approx(0.018138, abs=1e-6)
    assert (result.apex_runout_mm, result.expanded_uncertainty_mm, result.verdict) == (None, None, None)


@pytest.mark.parametrize("hand", ["right", "left"])
@pytest.mark.parametrize("stagger", [0, 0.5, -0.2])
def test_rows_taken_from_a_shifted_gear_give_that_shift_at_every_radius(hand, stagger):
    design, rows = reference(hand=hand, stagger=stagger), []
    for tooth, shift in ((1, 0.02), (9, -0.005)):
        for radius, across in ((38, 0.2), (41, 0.7)):
            upper, lower = (
                helicoid(design, tooth, 1, helix, radius, across - helix * shift / 24)[0] for helix in (1, -1)
            )
            angle = np.angle(complex(*upper[:2]) / complex(*lower[:2]), deg=True)
            rows.append(hb.AngleDifference(angle_difference=angle, tooth=tooth, radius=radius, height=5 + 24 * across))
    result = hb.evaluate_symmetry(design, rows)
    assert [each.offset_mm for each in result.offsets] == pytest.approx([0.02, 0.02, -0.005, -0.005])
    assert (result.symmetry_error_mm, result.apex_runout_mm) == pytest.approx((0.04, 0.025))
    assert result.helix_angle_difference_deg == pytest.approx(0, abs=1e-9)


def test_a_designed_difference_of_slope_is_taken_out():
    design = reference(lead=hb.Lead(slope_um=20, lower_slope_um=0))
    angle = -math.degrees(0.015 / 36.193274)  # Three quarters across, the upper left flank has lost 15 µm.
    row = hb.AngleDifference(angle_difference=angle, flank="left", height=23)
    assert hb.evaluate_symmetry(design, [row]).symmetry_error_mm == pytest.approx(0, abs=1e-8)
    with pytest.raises(hb.InputError, match="give the flank and the height"):
        hb.evaluate_symmetry(design, [hb.AngleDifference(angle_difference=angle)])


def test_rows_off_the_flank_are_listed_or_refused():
    rows = [hb.AngleDifference(angle_difference=0.002, radius=radius) for radius in (39, 300)]
    assert hb.evaluate_symmetry(reference(), rows).unused[0].lines.tolist() == [2]
    with pytest.raises(hb.InputError, match="no row on a flank"):
        hb.evaluate_symmetry(reference(), rows[1:])
    with pytest.raises(hb.InputError, match="tooth is 40"):
        hb.evaluate_symmetry(reference(), [hb.AngleDifference(angle_difference=0, tooth=40)])
