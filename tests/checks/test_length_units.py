"""A bare length that is likely in the other unit gets a warning and no Pass. Real sizes get neither."""

import json

import pytest

import hbgear_cad as hb

METRIC = {"teeth": 34, "normal_module": 2, "helix_angle": 30, "helix_width": 24}
BY_PITCH = {"teeth": 34, "normal_diametral_pitch": 12, "helix_angle": 30, "helix_width": "1 in"}
FINE = BY_PITCH | {"normal_diametral_pitch": 48}
INCH_FILE = {"units": "inch", "gear": BY_PITCH, "groove": {"width": 1.5}}
SHAPED = {"shaper": {"teeth": 38, "stock": 0.1}}


def design(tmp_path, tables):
    path = tmp_path / "design.json"
    path.write_text(json.dumps({"gear": BY_PITCH, "groove": {"width": 40}} | tables), "utf-8")
    return hb.load(path)


def doubted(tmp_path, tables):
    plan = hb.plan_groove(design(tmp_path, tables))
    return [each.text.split()[0] for each in plan.findings if each.code == "length_unit"]


def collar(diameter, length):
    return {"gear": BY_PITCH | {"shaft": {"upper": [{"diameter": diameter, "length": length}]}}}


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        (SHAPED | {"wheel": {"diameter": 14}}, "wheel.diameter"),
        (SHAPED | {"gear": METRIC, "wheel": {"diameter": 14}}, "wheel.diameter"),
        (SHAPED | {"wheel": {"diameter": 18}}, "wheel.diameter"),
        (SHAPED | {"wheel": {"diameter": "24 in", "worn_diameter": 22}}, "wheel.worn_diameter"),
        (SHAPED | {"wheel": {"diameter": 100, "corner_radius": 0.02}}, "wheel.corner_radius"),
        ({"mill": {"diameter": 12}}, "mill.diameter"),
        ({"mill": {"kind": "end", "diameter": 0.04}}, "mill.diameter"),
        ({"gear": FINE, "hob": {"diameter": "2 in", "length": 6}}, "hob.length"),
        ({"gear": FINE, "hob": {"diameter": "2 in", "overhang": 2}}, "hob.overhang"),
        ({"hob": {"diameter": 71, "stock": 0.004}}, "hob.stock"),
        ({"hob": {"diameter": 71, "stock": 0.1, "protuberance": 0.005}}, "hob.protuberance"),
        ({"gear": FINE, "shaper": {"teeth": 38, "width": 0.875}}, "shaper.width"),
        ({"hob": {"diameter": 71}, "mate": {"teeth": 40, "mill": {"diameter": 12}}}, "mate.mill.diameter"),
        ({"groove": {"width": 1.25}}, "groove.width"),
        ({"groove": {"clearance": 0.06}}, "groove.clearance"),
        ({"groove": {"width": 30, "corner_radius": 0.06}}, "groove.corner_radius"),
        (collar(5, "1 in"), "gear.shaft.upper[1].diameter"),
        (collar("2 in", 3), "gear.shaft.upper[1].length"),
        (INCH_FILE | {"hob": {"diameter": 71}}, "hob.diameter"),
        (INCH_FILE | {"groove": {"width": 28}}, "groove.width"),
    ],
)
def test_a_length_in_the_other_unit(tmp_path, tables, key):
    assert doubted(tmp_path, tables) == [key]


@pytest.mark.parametrize(
    "tables",
    [
        SHAPED | {"wheel": {"diameter": "14 mm"}},
        SHAPED | {"wheel": {"diameter": 25, "corner_radius": 0.2}},
        SHAPED | {"gear": METRIC, "wheel": {"diameter": 18}},
        {"hob": {"diameter": 71, "length": 50, "overhang": 10, "stock": 0.05, "protuberance": 0.07}},
        {"gear": FINE, "hob": {"diameter": 12, "length": 6}},
        {"gear": METRIC | {"normal_module": 0.2, "helix_width": 3}, "hob": {"diameter": 8, "length": 4}},
        {"mill": {"kind": "end", "diameter": 1}},
        collar(30, 3),
        INCH_FILE | {"hob": {"diameter": 3, "length": 3, "stock": 0.004}},
    ],
)
def test_real_sizes_are_quiet(tmp_path, tables):
    assert doubted(tmp_path, tables) == []


@pytest.mark.parametrize("tables", [{"mill": {"diameter": 4}}, {"shaper": {"teeth": 38, "diameter": 4}}])
def test_a_refusal_hints_at_inches(tmp_path, tables):
    with pytest.raises(hb.InputError, match='write "4 in"'):
        hb.plan_groove(design(tmp_path, tables))


@pytest.mark.parametrize(("diameter", "passes"), [(12, False), ("12 mm", True)])
def test_a_fit_that_rests_on_one_is_no_pass(hbgear, tmp_path, diameter, passes):
    design(tmp_path, {"mill": {"diameter": diameter}})
    run = hbgear("report", tmp_path / "design.json", "-o", "page.html", "--json")
    assert run.exit_code == 0
    assert any(each["passed"] for each in run.data["findings"]) == passes


def test_a_listed_tool_beside_one_is_qualified(tmp_path):
    ground = design(tmp_path, SHAPED | {"wheel": {"diameter": 14}})
    (entry,) = hb.rank_hobs(ground, [hb.ShopHob(name="H", module=25.4 / 12, hob=hb.Hob(diameter=60))]).hobs
    assert entry.status == "fits" and '"14 in"' in entry.reason
