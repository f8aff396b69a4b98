from dataclasses import replace

import pytest

import hbgear_cad as hb
from tests.support.designs import EXAMPLES, reference
from tests.support.hobbing import fits, hobbed, minimum, with_hob

NARROW = hb.load(EXAMPLES / "narrow_groove.toml")
HOBS = hb.load_hobs(EXAMPLES / "hobs.csv")


def listed(name="A", module=2, pressure_angle=None, **hob):
    return hb.ShopHob(name=name, module=module, pressure_angle=pressure_angle, hob=hb.Hob(**{"diameter": 71} | hob))


def test_the_example_list():
    ranking = hb.rank_hobs(NARROW, HOBS)
    assert [(entry.rank, entry.name, entry.status) for entry in ranking.hobs] == [
        (1, "H-203", "fits"),
        (2, "H-201", "fits_shifted"),
        (3, "H-202", "fits_shifted"),
        (4, "H-204", "fits_shifted"),
        (None, "H-205", "ruled_out"),
        (None, "H-206", "ruled_out"),
        (None, "H-251", "ruled_out"),
    ]
    for entry, words in zip(ranking.hobs[4:], ["too narrow", "length is 10 mm", "module is 2.5"], strict=True):
        assert words in entry.reason


def test_each_verdict_holds_in_the_design():
    for entry in hb.rank_hobs(NARROW, HOBS).hobs[:5]:
        design = replace(NARROW, hob=entry.hob)
        assert entry.minimum_width_mm == pytest.approx(minimum(design))
        assert fits(design) == (entry.status == "fits")
        assert fits(with_hob(design, overhang=entry.best_overhang_mm)) == (entry.status != "ruled_out")
        if entry.status == "fits_shifted":
            assert fits(with_hob(design, overhang=entry.longest_overhang_mm))
            assert not fits(with_hob(design, overhang=entry.longest_overhang_mm + 0.01))


def test_with_no_width_each_hob_gets_its_own_and_the_designs_hob_is_ignored():
    ranking = hb.rank_hobs(hobbed(length=1), HOBS)
    assert [entry.name for entry in ranking.hobs if entry.rank] == ["H-203", "H-201", "H-202", "H-204", "H-205"]
    assert ranking.hobs[1].width_mm == 28.5


def test_two_hobs_of_opposite_hands_can_fit_where_neither_does():
    design = hobbed({"teeth": 60, "helix_angle": 10}, diameter=71, starts=6)
    need = minimum(with_hob(design, hand="matched", overhang=10))
    hobs = [listed(hand, hand=hand, starts=6, overhang=10) for hand in ("right", "left")]
    ranking = hb.rank_hobs(replace(design, groove=hb.Groove(width=need + 0.001)), hobs)
    assert [entry.status for entry in ranking.hobs] == ["ruled_out"] * 2
    assert (ranking.matched.right, ranking.matched.left, ranking.fits) == ("right", "left", True)
    assert ranking.matched.minimum_width_mm == pytest.approx(need)


@pytest.mark.parametrize(
    ("hob", "words"),
    [
        (listed(pressure_angle=14.5), "pressure angle is 14.5°"),
        (listed(module=25.4 / 12.75), "module is 1.99216"),
        (listed(diameter=20, starts=9), "too small to carry its thread"),
    ],
)
def test_reasons(hob, words):
    ranking = hb.rank_hobs(NARROW, [hob])
    assert not ranking.fits
    assert words in ranking.hobs[0].reason


def test_a_hob_whose_groove_would_use_up_the_face():
    design = hobbed({"helix_width": None, "face_width": 30})
    assert [entry.status for entry in hb.rank_hobs(design, [listed(), listed(diameter=125)]).hobs] == [
        "fits",
        "ruled_out",
    ]


def test_refusals():
    with pytest.raises(hb.InputError, match="cannot be hobbed"):
        hb.rank_hobs(reference(teeth=90, internal=True, rim_diameter=240, bore=0), HOBS)
    with pytest.raises(hb.InputError, match="load_hobs"):
        hb.rank_hobs(NARROW, "hobs.csv")
