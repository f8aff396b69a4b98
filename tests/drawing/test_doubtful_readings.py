"""Data blocks that can be read in two ways give the right gear, or say which way they were read."""

import math

import pytest

import hbgear_cad as hb

PINION = "[gear]\nteeth = 25\nnormal_module = 3\nhelix_angle = 25\nhelix_width = 60\n"
DIAMETER = 25 * 3 / math.cos(math.radians(25))
COARSE = 'units = "inch"\n[gear]\nteeth = 28\ntransverse_diametral_pitch = 2\npressure_angle = 20\nhelix_angle = 30\n'


@pytest.fixture
def read(tmp_path):
    def dimensions(text):
        (tmp_path / "a.toml").write_text(text, encoding="utf-8")
        return hb.dimensions(hb.load(tmp_path / "a.toml"))

    return dimensions


def warned(result):
    return {each.code: each.text for each in result.findings if each.severity == "warning"}


@pytest.mark.parametrize(
    ("line", "meant"), [("addendum = 0.5", 1), ("dedendum = 0.625", 1.25), ("root_radius = 0.13", 0.3002)]
)
def test_an_inch_length_typed_as_a_coefficient_is_named_with_its_coefficient(read, line, meant):
    assert f"give {meant}." in warned(read(f"{COARSE}helix_width = 8\n{line}"))["unusual_tooth_height"]


def test_a_coefficient_with_a_unit_is_not_told_to_drop_it(read):
    with pytest.raises(hb.InputError, match=r"counts in modules.*tip_diameter"):
        read(PINION + 'addendum = "3 mm"')


@pytest.mark.parametrize(("shift", "stated"), [(0.3, ""), (-0.25, ""), (0.2, "profile_shift = -0.2")])
def test_diameters_that_show_another_shift_name_it(read, shift, stated):
    sizes = f"tip_diameter = {DIAMETER + 6 * (1 + shift):.3f}\nroot_diameter = {DIAMETER + 6 * (shift - 1.25):.3f}\n"
    assert f"a shift of {shift}." in warned(read(PINION + sizes + stated))["shift_in_doubt"]
    assert "shift_in_doubt" not in warned(read(f"{PINION}{sizes}profile_shift = {shift}"))


def test_a_tip_that_is_only_turned_down_shows_no_shift(read):
    sizes = f"tip_diameter = {DIAMETER + 5:.3f}\nroot_diameter = {DIAMETER - 7.5:.3f}\n"
    assert "shift_in_doubt" not in warned(read(PINION + sizes))


def test_a_thinned_standard_tooth_is_not_quietly_taken_for_a_shifted_one(read):
    thinned = f"{PINION}tooth_thickness = {1.5 * math.pi - 0.12:.4f}\n"
    assert "even if it is 0" in warned(read(thinned))["shift_derived"]
    thinned += f"tip_diameter = {DIAMETER + 6:.3f}\n"
    assert "a shift of 0." in warned(read(thinned))["shift_in_doubt"]
    with pytest.raises(hb.InputError, match="profile_shift"):
        read(thinned + "whole_depth = 6.75\ndedendum = 1.25")


def test_a_mate_that_repeats_the_normal_module_stays_transverse(read):
    pair = PINION.replace("normal_", "transverse_") + "pressure_angle = 20\n[mate]\nteeth = 50\nprofile_shift = 0.4\n"
    repeated = read(pair + f"normal_module = {3 * math.cos(math.radians(25)):.4f}")
    assert repeated.mate.root_diameter_mm == pytest.approx(150 + 6 * (0.4 - 1.25))
    assert "system_in_doubt" in warned(repeated)


@pytest.mark.parametrize("finer", ["reference_diameter = 1200.000", "[mate]\nteeth = 31\nhelix_angle = 29.54136"])
def test_a_rounded_helix_angle_gives_way_to_a_finer_figure(read, finer):
    text = f'[gear]\nteeth = 87\nnormal_module = 12\nhelix_width = 200\nhelix_angle = "29°32′"\n{finer}'
    assert read(text).gear.reference_diameter_mm == pytest.approx(1200, abs=5e-4)


def test_the_mate_alone_may_give_the_helix(read):
    assert (
        read(PINION.replace("helix_angle = 25", "") + "[mate]\nteeth = 40\nhelix_angle = 25").gear.helix_angle_deg == 25
    )


def test_a_rounded_centre_distance_is_no_overlap_but_a_round_one_is(read):
    pair = PINION + "profile_shift = 0\n[mate]\nteeth = 52\nprofile_shift = 0\n[pair]\ncenter_distance = "
    exact = DIAMETER * 77 / 50
    assert read(pair + '"5.017 in"').pair.center_distance_mm == pytest.approx(exact)
    with pytest.raises(hb.InputError, match="overlap"):
        read(pair + "127.4")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("tool_addendum = 1.25", "Did you mean dedendum?"),
        ("circular_thickness = 4.7", "transverse_tooth_thickness"),
        ("chordal_addendum = 3.1", "leave it out"),
        ("working_depth = 6", "leave it out"),
        ("quality = 10", "run the other way"),
        ("lead = 557.5", "helix_lead"),
        ('span = "32.41/32.37"', "thinnest_size"),
    ],
)
def test_no_hint_leads_to_another_quantity(read, line, words):
    with pytest.raises(hb.InputError) as refusal:
        read(PINION + line)
    assert words in str(refusal.value)


@pytest.mark.parametrize("pitch", ['transverse_circular_pitch = "1 1/4"', "transverse_diametral_pitch = 2.5133"])
def test_a_circular_pitch_gear_stays_transverse_beside_its_normal_pitch(read, pitch):
    text = COARSE.replace("transverse_diametral_pitch = 2", f"{pitch}\nnormal_diametral_pitch = 2.9021")
    result = read(text + "helix_width = 5\naddendum = 0.8796")
    assert result.gear.tip_diameter_mm / 25.4 == pytest.approx(1.25 * (28 + 2 * 0.8796) / math.pi, abs=2e-4)
    assert "system_in_doubt" not in warned(result)


def test_two_odd_modules_leave_the_system_in_doubt(read):
    assert "system_in_doubt" in warned(read(PINION.replace("= 3", "= 3.1234\ntransverse_module = 3.4463")))


@pytest.mark.parametrize("lines", ["addendum = 0.8000", "addendum = 1.04\nprofile_shift = 0.3"])
def test_a_length_that_would_pass_for_a_coefficient_is_named_too(read, lines):
    text = COARSE.replace("pitch = 2", "pitch = 1.25") + f"helix_width = 9\n{lines}"
    assert "give 1." in warned(read(text))["unusual_tooth_height"]


@pytest.mark.parametrize(("gear", "mate", "name"), [("30", "30.04583", "gear"), ("30.04583", "30", "mate")])
def test_a_helix_angle_that_gives_way_to_the_other_gears_is_named(read, gear, mate, name):
    pair = "[gear]\nteeth = 24\nnormal_module = 3\nhelix_width = 150\nhelix_angle = {}\n"
    pair += "[mate]\nteeth = 60\nhelix_angle = {}"
    text = warned(read(pair.format(gear, mate)))["system_in_doubt"]
    assert f"{name}'s helix angle of 30° " in text
    assert "30.04583°" in text
    assert "0.160 mm" in text  # 150 mm x 0.0008 rad / cos² 30°
    assert "system_in_doubt" not in warned(read(pair.format("30.046", "30.04583")))
