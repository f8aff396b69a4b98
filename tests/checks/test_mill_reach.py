"""An end mill that must stand far out of its holder."""

import pytest

import hbgear_cad as hb

GEAR = "[gear]\nteeth = 24\nnormal_module = 3\nhelix_angle = 30\nhelix_width = 40\n"


@pytest.mark.parametrize(
    ("diameter", "gap", "length"),
    [(2, 2, "62.2 mm"), (2, 30, None), (0.6, 30, "6.8 mm")],  # The root's radius is 37.819 mm, and the depth 6.75 mm.
)
def test_a_long_stick_out_is_named(tmp_path, diameter, gap, length):
    shaft = f"[gear.shaft]\nupper = [{{diameter = 60, length = {gap}}}, {{diameter = 200, length = 30}}]\n"
    (tmp_path / "a.toml").write_text(f'{GEAR}{shaft}[mill]\nkind = "end"\ndiameter = {diameter}\n')
    plan = hb.plan_groove(hb.load(tmp_path / "a.toml"))
    texts = [each.text for each in plan.findings if each.code == "mill_reach_long"]
    assert [length in text for text in texts] == ([True] if length else [])
