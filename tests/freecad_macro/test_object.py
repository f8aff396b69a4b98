import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hbgear_cad as hb
from hbgear_cad.model.per_part import by_part
from tests.support.designs import FREECAD_EXAMPLES
from tests.support.freecad import cases


@pytest.mark.parametrize("case", cases("object_cases"))
def test_object(headless, case):
    headless("object_cases", case)


@pytest.mark.parametrize("case", cases("conversion_cases"))
def test_conversion(headless, case):
    headless("conversion_cases", case)


@pytest.mark.parametrize("case", cases("verify_cases"))
def test_verify_groove(headless, case):
    headless("verify_cases", case)


IN_EVERY_VERSION = ("featured_pinion", "ring_pair", "tangent_hob")
"""Between them: reliefs, chamfers, a keyway and a hub, a ring with its pinion, and a hob."""
OF_THE_SAME_KINDS = ("shaped_ring", "mill_gear", "pinion", "symmetry_gear", "symmetry_large_gear")
"""The other examples have a shaped ring and plain hobbed gears too."""
EXAMPLES = [
    pytest.param(path, id=path.stem, marks=() if path.stem in IN_EVERY_VERSION else pytest.mark.newest_freecad)
    for path in FREECAD_EXAMPLES
    if path.stem not in OF_THE_SAME_KINDS
]


@pytest.mark.parametrize("path", EXAMPLES)
def test_each_example_is_the_commands_solid(headless, path, tmp_path):
    design = hb.load(path)
    built = hb.export(design, tmp_path / "gear.brep")
    solids, plan = headless("object_cases", "measure", path, tmp_path / "gear.brep")
    volumes = [part.volume_mm3 for part in by_part(built).values()]
    if design.ring and design.ring.split:
        volumes[-1:] = [volumes[-1] / 2] * 2
    assert solids == [["Solid", True, pytest.approx(volume, rel=1e-5)] for volume in volumes]
    for name, own in built.groove.by_gear().items():
        found = plan if name == "gear" or not plan else plan[name]
        for operation, expected in zip(found["operations"] if found else (), own.operations, strict=True):
            assert operation["kernel_agrees"]
            for helix, theirs in zip(operation["helices"], expected.helices, strict=True):
                near = pytest.approx(theirs.kernel_clearance_mm, abs=1e-5 if expected.tool == "hob" else 1e-4)
                assert (helix["kernel_clearance_mm"], helix["kernel_collides"]) == (near, theirs.kernel_collides)


@settings(max_examples=5)
@given(
    gear=st.fixed_dictionaries(
        {
            "teeth": st.integers(6, 12),
            "normal_module": st.floats(0.3, 30),
            "helix_angle": st.floats(0, 45),
            "hand": st.sampled_from(["right", "left"]),
        },
        optional={"profile_shift": st.floats(0, 0.4), "stagger": st.floats(-1, 1)},
    ),
    hob=st.fixed_dictionaries({"hand": st.sampled_from(["right", "left", "matched"]), "starts": st.integers(1, 3)}),
    hob_size=st.floats(12, 45),
)
def test_any_gear_is_sound_and_freecads_kernel_agrees_on_its_groove(headless, tmp_path_factory, gear, hob, hob_size):
    module = gear["normal_module"]
    design = hb.Design(gear=hb.Gear(helix_width=4 * module, **gear), hob=hb.Hob(diameter=hob_size * module, **hob))
    try:
        expected = hb.plan_groove(design)
    except hb.InputError:
        assume(False)
    solids, plan = headless("object_cases", "measure", hb.save(design, tmp_path_factory.mktemp("any") / "gear.json"))
    assert solids[0][:2] == ["Solid", True]
    for helix, formula in zip(plan["helices"], expected.helices, strict=True):
        assert helix["kernel_reach_mm"] == pytest.approx(formula.reach_mm, abs=1e-5)
