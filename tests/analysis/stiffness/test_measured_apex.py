"""From probed points to the load: a gear whose flanks are moved along Z, and then measured."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hbgear_cad as hb
from hbgear_cad.layout import lay_out
from tests.support.loaded_pairs import mounted, small, solve

DESIGN = mounted(small({"teeth": 20}, teeth=16), axial="fixed")


def probed(part, rise, runout=0.0, design=DESIGN):
    """`rise` is that of the left and the right flanks."""
    plan = hb.plan_probing(design, probe_radius=0.3, part=part)
    points = plan.points.copy()
    points[:, 2] += np.where(["-L-" in label for label in plan.labels], *rise)
    points[:, 2] += runout / 2 * np.repeat([1, 0, -1, 0], len(points) // 4)
    return np.random.default_rng(1).normal(points, 2e-5)


def measured(part, *errors):
    return hb.evaluate_symmetry(DESIGN, probed(part, *errors), part=part)


def quickly(design=DESIGN, **options):
    return solve(design, model="slices", **options)


@pytest.mark.parametrize("clockwise", [False, True])
def test_the_helix_whose_measured_flank_stands_out_takes_the_load(clockwise):
    """By the points alone: each loaded flank's advance along its normal, on linear springs."""
    plan, points = hb.plan_probing(DESIGN, probe_radius=0.3), probed("gear", (0.01, -0.006))
    loaded = np.cross(plan.points, plan.normals)[:, 2] * (-1 if clockwise else 1) > 0
    advance = ((points - plan.points) * plan.normals).sum(axis=1) / np.cos(lay_out(DESIGN).gear.teeth.beta_b)
    upper, lower = (1000 * advance[loaded & (side * points[:, 2] > 0)].mean() for side in (1, -1))
    plain = quickly(clockwise=clockwise)
    found = quickly(clockwise=clockwise, symmetry=hb.evaluate_symmetry(DESIGN, points))
    moved = plain.mean_stiffness * 12 * (upper - lower) / 2 / plain.force_n
    assert found.helix_load_shares[0] - 0.5 == pytest.approx(moved, rel=0.01)


def test_the_mate_counts_against_the_gear_and_the_runouts_add_up():
    gear, mate = measured("gear", (0.01, 0.01), 0.004), measured("mate", (0.003, 0.003), 0.002)
    found = quickly(mounted(DESIGN, apex_offset=-0.02), symmetry=[gear, mate])
    assert (found.apex_offset_mm, found.apex_runout_mm) == pytest.approx((0.007, 0.006), abs=1e-4)
    keyed = quickly(mounted(DESIGN, apex_offset=0.007, apex_runout=0.006))
    assert found.axial_force_range_n == pytest.approx(keyed.axial_force_range_n, rel=0.02)
    assert "measured_apex_used" in [each.code for each in found.findings]
    with pytest.raises(hb.InputError, match="given twice for the gear"):
        quickly(symmetry=[gear, gear])


def test_a_measurement_in_doubt_is_used_with_a_warning():
    doubtful = replace(measured("gear", (0.01, 0.01)), verdict="withheld", left_offset_mm=None, apex_runout_mm=None)
    found = quickly(symmetry=doubtful)
    assert found.apex_offset_mm == doubtful.apex_offset_mm
    (text,) = (each.text for each in found.findings if each.code == "measured_apex_in_doubt")
    assert all(word in text for word in ("left flanks", "no runout", "withheld"))


@pytest.mark.parametrize(
    ("left", "right", "drawn", "count"),
    [(0.23, 0.23, 0, 0), (0.245, 0.245, 0, 1), (0.01, 0.45, 0, 0), (0.01, -0.48, 0, 1), (0.245, 0.245, 0.25, 1)],
)
def test_measured_errors_beyond_the_backlash_jam_once(left, right, drawn, count):
    """A normal backlash of 0.2 cos 20° mm allows a mean offset of 0.237 mm, at a base helix angle of 23.4°."""
    apex = replace(measured("gear", (0.01, 0.01)), left_offset_mm=left, right_offset_mm=right, apex_runout_mm=0.0)
    found = quickly(mounted(DESIGN, apex_offset=drawn), symmetry=apex, positions=3)
    assert [each.code for each in found.findings].count("apex_jams") == count


@pytest.mark.parametrize("other", [{"teeth": 17}, {"normal_module": 3.1}, {"helix_angle": 24}, {"hand": "left"}])
def test_the_measurement_of_another_gear_is_refused(other):
    with pytest.raises(hb.InputError, match="was measured on 16 teeth of normal module 3 mm at 25°, right hand"):
        quickly(replace(DESIGN, gear=replace(DESIGN.gear, **other)), symmetry=measured("gear", (0.01, 0.01)))


@pytest.mark.parametrize(
    ("choose", "figure"),
    [(hb.choose_lead, "peak_contact_pressure_mpa"), (hb.choose_relief, "unrelieved_peak_load_n_per_mm")],
)
def test_a_choice_is_made_for_the_measured_apex(choose, figure):
    apex = replace(measured("gear", (0.01, 0.01)), left_offset_mm=0.01, apex_runout_mm=0.0)
    found = choose(DESIGN, symmetry=apex, model="slices", positions=3)
    keyed = choose(mounted(DESIGN, apex_offset=0.01), model="slices", positions=3)
    assert getattr(found, figure) == pytest.approx(getattr(keyed, figure))
    assert found.stiffness.helix_load_shares == pytest.approx(keyed.stiffness.helix_load_shares)
    assert found.design.pair == DESIGN.pair


def test_the_commands_pass_it_on_as_json(hbgear):
    hb.save(DESIGN, "pair.toml")
    np.savetxt("points.csv", probed("gear", (0.01, 0.01)), "%.6f", ",", header="X,Y,Z", comments="")
    printed = hbgear("symmetry", "pair.toml", "points.csv", "--json").stdout
    Path("apex.json").write_text(printed, encoding="utf-16")  # As PowerShell redirects it.
    data = hbgear("stiffness", "pair.toml", "--symmetry", "apex.json", "--model", "slices", "--json").data
    assert data["apex_offset_mm"] == pytest.approx(0.01, abs=1e-4)
    quick = ("pair.toml", "--symmetry", "apex.json", "--model", "slices", "--positions", "3", "--json")
    saved = json.loads(printed)
    assert saved["teeth"] == {"count": 16, "normal_module_mm": 3, "helix_angle_deg": 25, "hand": "right"}
    Path("apex.json").write_text(json.dumps({key: saved[key] for key in saved if key != "teeth"}), encoding="utf-8")
    assert any("which teeth" in each for each in hbgear("relief", *quick, "--lead").data["warnings"])
    assert not any("which teeth" in each for each in data["warnings"])
    wrong = [{"left_offset_mm": "much"}, {"teeth": 16}, {"teeth": saved["teeth"] | {"count": "many"}}]
    for damaged in ([], {"part": "gear"}, *(saved | each for each in wrong)):
        Path("apex.json").write_text(json.dumps(damaged), encoding="utf-8")
        refused = hbgear("stiffness", "pair.toml", "--symmetry", "apex.json")
        assert refused.exit_code == 2
        assert "apex.json" in refused.stderr


def test_ball_centres_are_not_taken_as_compensated_on_any_text():
    with pytest.raises(hb.InputError, match=r"^compensated is 'no'"):
        hb.evaluate_symmetry(DESIGN, probed("gear", (0, 0)), probe_radius=0.3, compensated="no")


@pytest.mark.parametrize(
    ("left", "right", "runout", "words"),
    [
        (0.33, 0.33, 0, None),
        (0.345, 0.345, 0, "gear.shaft.upper stops it"),
        (0.3, 0.3, 0.09, "gear.shaft.upper stops it"),
        (0.2, 0.49, 0, "gear.shaft.upper stops it"),
        (0.49, 0.17, 0, None),
        (-0.5, -0.5, 0, None),
        (0.01, -0.46, 0, None),
        (0.01, -0.47, 0, "Sliding cannot take that up"),
    ],
)
def test_a_floating_gear_needs_room_for_its_measured_errors(left, right, runout, words):
    """The backlash takes 0.237 mm either way, and the gear can sink by 0.1 mm more before its collar meets the mate."""
    shaft = hb.Shaft(upper=[hb.ShaftStep(diameter=40, length=0.1), hb.ShaftStep(diameter=70, length=5)])
    design = mounted(replace(DESIGN, gear=replace(DESIGN.gear, shaft=shaft)), axial="floating")
    apex = replace(measured("gear", (0.01, 0.01)), left_offset_mm=left, right_offset_mm=right, apex_runout_mm=runout)
    jams = [each.text for each in quickly(design, symmetry=apex, positions=3).findings if each.code == "apex_jams"]
    assert [words in text for text in jams] == [True] * bool(words)


def test_the_report_needs_no_load_to_see_a_jam_and_refuses_another_gears_result(tmp_path):
    """The backlash takes 0.237 mm either way."""
    report = hb.write_report(replace(DESIGN, load=None), tmp_path / "r.html", symmetry=measured("gear", (0.3, 0.3)))
    assert not report.passed
    assert [each.code for each in report.findings if each.severity == "fail"] == ["apex_jams"]
    for part in ("gear", "mate"):
        other = hb.Design(gear=replace(DESIGN.gear, teeth=17), groove=DESIGN.groove)
        with pytest.raises(hb.InputError, match=r"^symmetry .* own result"):
            hb.write_report(other, tmp_path / "r.html", symmetry=measured(part, (0.01, 0.01)))
