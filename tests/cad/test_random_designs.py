import pytest

import hbgear_cad as hb
from tests.support import every_kind
from tests.support.random_designs import featured_design, least_overhang, plain_design, sound_or_refused


@pytest.mark.parametrize("seed", range(6))
def test_a_plain_gear_is_sound_or_refused_for_a_true_reason(seed, tmp_path):
    assert sound_or_refused(plain_design(seed, most_teeth=80), tmp_path)


@pytest.mark.parametrize("seed", range(100, 112))
def test_options_in_combination_are_sound_or_refused_for_a_true_reason(seed, tmp_path):
    assert sound_or_refused(featured_design(seed, most_teeth=30), tmp_path)


@pytest.mark.parametrize("seed", range(4))
def test_a_random_set_is_sound_and_meshes(seed, tmp_path):
    assert every_kind.planetary(seed, tmp_path, ".brep", 24) == ("ring.dedendum" if seed == 2 else "sound")


@pytest.mark.parametrize("seed", range(4))
def test_a_random_rack_is_sound_and_meshes(seed, tmp_path):
    assert every_kind.rack(seed, tmp_path, ".step", 26) == "sound"


def test_a_random_drawing_is_sound(tmp_path):
    assert every_kind.drawn(1, tmp_path, ".brep", 0) == "sound"


def test_a_random_loaded_pair_is_in_balance(tmp_path):
    assert every_kind.loaded(3, tmp_path, ".brep", 24) == "sound"


@pytest.mark.parametrize("hand", ["right", "matched"])
@pytest.mark.parametrize("mate", [{}, {"mate": {"teeth": 31, "profile_shift": 0.3}}])
def test_a_short_hob_is_refused_just_where_the_judge_says(hand, mate, tmp_path, monkeypatch):
    gear = {"teeth": 12, "normal_module": 3, "helix_angle": 28, "helix_width": 15, "profile_shift": 0.5}
    hob = {"diameter": 70, "hand": hand, "starts": 2}
    tables = {"gear": gear, "groove": {}, "hob": hob} | mate
    least = 2 * least_overhang(tables)
    short, enough = (tables | {"hob": hob | {"length": least * share}} for share in (0.999, 1.001))
    assert [sound_or_refused(each, tmp_path, ".brep") for each in (short, enough)] == ["hob.length", "sound"]

    def refuse(*_, **__):
        raise hb.InputError("hob.length", "is too short.")

    monkeypatch.setattr(hb, "export", refuse)
    with pytest.raises(AssertionError, match="no true reason"):
        sound_or_refused(enough, tmp_path)
