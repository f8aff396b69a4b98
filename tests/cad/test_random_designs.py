import pytest

from tests.support.random_designs import featured_design, plain_design, sound_or_refused


@pytest.mark.parametrize("seed", range(12))
def test_a_plain_gear_is_sound_or_refused_for_a_true_reason(seed, tmp_path):
    assert sound_or_refused(plain_design(seed), tmp_path)


@pytest.mark.parametrize("seed", range(100, 120))
def test_options_in_combination_are_sound_or_refused_for_a_true_reason(seed, tmp_path):
    assert sound_or_refused(featured_design(seed, most_teeth=30), tmp_path)
