"""A refusal's advice, followed to the letter in inches and in the transverse system, gives a design that builds."""

import re

import pytest

import hbgear_cad as hb
from tests.support.drawings import Digits, write

GEAR = {"teeth": 24, "transverse_diametral_pitch": 4, "transverse_pressure_angle": 20, "helix_angle": 30}
GEAR |= {"helix_width": 3, "addendum": 0.8, "dedendum": 1.0}
RING = {"teeth": -60, "rim_diameter": 18}
NO_DEDENDUM = {"dedendum": None}

FIGURES = [
    ({"gear": {"dedendum": 2.6}}, r"works is ([\d.]+\d)"),
    ({"gear": {"dedendum": 2.6, "thinning": "infeed", "thickness_allowance": -0.01}}, r"works is ([\d.]+\d)"),
    ({"gear": {"dedendum": 2.5, "thickness_tolerance": 0.01, "thinning": "infeed"}}, r"works is ([\d.]+\d)"),
    ({"gear": NO_DEDENDUM | {"root_diameter": 4.8}}, r"works is ([\d.]+) in"),
    ({"gear": NO_DEDENDUM | {"whole_depth": 0.8}}, r"works is ([\d.]+) in"),
    ({"gear": NO_DEDENDUM | {"root_diameter": 2.75}}, r"makes it ([\d.]+) in"),
    ({"gear": NO_DEDENDUM | {"whole_depth": 4.5}}, r"makes it ([\d.]+) in"),
    ({"gear": RING | {"dedendum": 2.6}}, r"works is ([\d.]+\d)"),
    ({"gear": RING | NO_DEDENDUM | {"root_diameter": -16.2}}, r"works is (-?[\d.]+) in"),
    ({"gear": RING | {"tip_diameter": -14.0}}, r"at least ([\d.]+) in"),
    ({"gear": {"root_radius": 1.2}}, r"at most ([\d.]+\d)"),
    ({"gear": RING | {"root_radius": 1.2}}, r"at most ([\d.]+\d)"),
    ({"gear": {"tip_diameter": 7.0}}, r"works is ([\d.]+) in"),
    ({"gear": {"face_chamfer": 0.6}}, r"at most ([\d.]+) in"),
    ({"gear": {"helix_width": 400}}, r"under ([\d.]+) in"),
    ({"gear": {"span": 19.1, "span_teeth": 3}}, r"would be ([\d.]+) in"),
    ({"gear": {"size_over_pins": 3.3, "gauge_diameter": 0.375, "profile_shift": 0.2}}, r"would be ([\d.]+) in"),
    ({"gear": RING | {"size_over_balls": -7, "gauge_diameter": 0.375}}, r"would be (-?[\d.]+) in"),
    ({"gear": {"reference_diameter": 6.928}}, r"comes to ([\d.]+) in"),
    ({"gear": RING | {"base_diameter": -14.2}}, r"comes to (-?[\d.]+) in"),
    ({"gear": {"root_diameter": 5.4}}, r"comes to ([\d.]+\d)"),
    ({"gear": {"helix_lead": 31.5}}, r"comes to ([\d.]+\d)"),
    ({"gear": {"normal_module": 5.6}}, r"comes to ([\d.]+\d)"),
    ({"gear": {"face_width": 7.5}}, r"make it ([\d.]+) in"),
    ({"groove": {"diameter": 5.6}}, r"at most ([\d.]+) in"),
    (
        {"gear": {"thinning": "infeed", "thickness_tolerance": 0.01}, "groove": {"diameter": 5.49}},
        r"at most ([\d.]+) in",
    ),
    ({"gear": RING, "groove": {"diameter": 15.2}}, r"at least ([\d.]+) in"),
    ({"groove": {"corner_radius": 0.7}}, r"Give ([\d.]+) in"),
    ({"mate": {"teeth": 41}, "pair": {"center_distance": 7.0}}, r"mesh at ([\d.]+) in"),
    ({"mate": {"teeth": 41}, "pair": {"center_distance": 12.0}}, r"mesh at ([\d.]+) in"),
    ({"mate": RING, "pair": {"center_distance": -4.0}}, r"mesh at ([\d.]+) in"),
    *(
        (
            {
                "gear": {"profile_shift": shift},
                "mate": {"teeth": 41, "profile_shift": 0},
                "pair": {"center_distance": 8.1},
            },
            r"mesh at ([\d.]+) in",
        )
        for shift in (0.1, 0.2, 0.3)
    ),
]
"""What is wrong, and where the refusal gives the figure to type in for the key that it names."""

DEEDS = [
    ({"gear": {"helix_angle": None, "helix_lead": 1.3603}}, "not the axial pitch", {"helix_lead": 24 * 1.3603}),
    ({"gear": {"helix_angle": None}}, "Give it, or helix_lead", {"helix_lead": 32.648}),
    ({"gear": {"span": 1.67}}, "Give the number of teeth", {"span_teeth": 3}),
    ({"gear": {"size_over_pins": 6.5}}, "Give the diameter", {"gauge_diameter": 0.375}),
    ({"gear": {"tip_diameter": -6.4}}, "Drop the sign", {"tip_diameter": 6.4}),
    ({"gear": RING | {"internal": True, "profile_shift": -0.2}}, "leave internal out", {"internal": None}),
    (
        {"gear": RING | {"size_over_pins": 14.46, "gauge_diameter": 0.375}},
        "Give size_over_balls",
        {"size_over_pins": None, "size_over_balls": 14.46},
    ),
    (
        {"gear": {"tooth_thickness": 0.335, "thinnest_size": 0.338}},
        "for the thickest tooth",
        {"tooth_thickness": 0.338, "thinnest_size": 0.335},
    ),
    ({"gear": {"thickness_tolerance": -0.002}}, "no sign", {"thickness_tolerance": 0.002}),
    (
        {"gear": {"thickness_allowance": -0.01, "root_diameter": 5.468}},
        'add thinning = "infeed"',
        {"thinning": "infeed"},
    ),
    ({"gear": {"bore": "215/16"}}, "Write 2 15/16", {"bore": "2 15/16"}),
    (
        {"gear": {"thickness_tolerance": 0.4, "thinning": "infeed"}},
        "with its unit",
        {"thickness_tolerance": "0.4 thou"},
    ),
    ({"gear": {"bore": "1,250"}}, "Write 1.250", {"bore": 1.25}),
]
"""What is wrong, the refusal's words, and the keys of [gear] that follow them."""


def tables_with(changes):
    tables = {"gear": GEAR, "groove": {"width": 1.25}}
    return {name: tables.get(name, {}) | changes.get(name, {}) for name in tables | changes}


def laid_out(tables, folder):
    given = {name: {key: value for key, value in table.items() if value is not None} for name, table in tables.items()}
    return hb.dimensions(hb.load(write(folder / "a.toml", given, "inch")))


def refusal_of(tables, folder):
    with pytest.raises(hb.InputError) as refusal:
        laid_out(tables, folder)
    assert " mm" not in str(refusal.value).partition("If it is in mm, write")[0]
    return refusal.value


@pytest.mark.parametrize(("changes", "pattern"), FIGURES)
def test_the_figure_that_a_refusal_names_works(changes, pattern, tmp_path):
    tables = tables_with(changes)
    refusal = refusal_of(tables, tmp_path)
    table, key = refusal.key.split(".")
    assert key in tables[table], refusal
    tables[table][key] = Digits(re.search(pattern, refusal.problem)[1])
    assert laid_out(tables, tmp_path).gear.transverse_module_mm == pytest.approx(6.35)


@pytest.mark.parametrize(("changes", "words", "mended"), DEEDS)
def test_what_a_refusal_says_to_do_works(changes, words, mended, tmp_path):
    tables = tables_with(changes)
    assert words in str(refusal_of(tables, tmp_path))
    tables["gear"] |= mended
    assert laid_out(tables, tmp_path).gear.helix_angle_deg == pytest.approx(30, abs=2e-3)
