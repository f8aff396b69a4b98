import csv
import re
from pathlib import Path

import pytest

from tests.support.designs import EXAMPLES

TIGHT = EXAMPLES / "shaving_tight_ring.toml"


@pytest.mark.parametrize(
    ("name", "status", "expected"),
    [
        ("spur", 0, (59.491587, 5.158666, 18.434319)),
        ("tight", 1, (15.686773, 5, -0.220195)),
        ("herringbone", 0, (51.301487, 10, 17.031311)),
    ],
)
def test_examples(hbgear, name, status, expected):
    result = hbgear("shave", EXAMPLES / f"shaving_{name}_ring.toml", "--json")
    assert (result.exit_code, result.data["interferes"]) == (status, bool(status))
    figures = [result.data[key] for key in ("center_distance_mm", "shaft_angle_deg", "margin_mm")]
    assert figures == pytest.approx(expected, abs=1e-6)


def test_sweep_and_picture(hbgear):
    result = hbgear(
        "shave", TIGHT, "--picture", "tip é.svg", "--sweep", "tooth-difference", "-o", "a.csv", "-o", "a.png"
    )
    assert "has 40 teeth" in result.stdout
    assert "With no crowning, it clears up to a width of" in " ".join(result.stdout.split())
    assert "interferes at the tips: tip margin -0.220 mm" in Path("tip é.svg").read_text(encoding="utf-8")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    rows = csv.DictReader(Path("a.csv").read_text().splitlines())
    assert max(int(row["cutter_teeth"]) for row in rows if row["interferes"] == "False") == 40


@pytest.mark.parametrize(
    ("ring", "cutter", "code", "place"),
    [
        (70, "teeth = 41\nhelix_angle = 5\naddendum = 1.4", "cutter_in_root", "root"),
        (70, "teeth = 30\nhelix_angle = 40", "cutter_in_flank", "flank"),
        (40, "teeth = 15\nhelix_angle = 5", "ring_tip_past_base", "base circle"),
    ],
)
def test_every_view_gives_the_same_no(hbgear, ring, cutter, code, place):
    Path("job.toml").write_text(f"[ring]\nteeth = {ring}\nnormal_module = 4\n[cutter]\n{cutter}")
    sweep = ("shave", "job.toml", "--sweep", "ring-shift", "--start", 0, "--stop", 0)
    printed = hbgear(*sweep, "--picture", "tip.svg", "-o", "a.csv", "-o", "a.svg")
    assert (printed.exit_code, printed.stderr.count("Fail: ")) == (1, 1)
    assert printed.stdout.count(f"interferes at the {place}") == 2
    for name in ("tip.svg", "a.svg"):
        picture = Path(name).read_text(encoding="utf-8")
        assert f"interferes at the {place}" in picture
        assert "clears" not in picture
    (row,) = csv.DictReader(Path("a.csv").read_text().splitlines())
    assert (row["interferes"], row["failures"]) == ("True", code)
    result = hbgear(*sweep, "--json")
    assert (result.exit_code, result.data["interferes"], result.data["findings"][0]["code"]) == (1, True, code)
    assert result.data["sweep"]["rows"][0]["failures"] == [code]


def test_the_top_level_has_the_findings_of_the_sweep(hbgear):
    result = hbgear("shave", TIGHT, "--sweep", "ring-shift", "--start", -0.3, "--stop", 0, "--json")
    assert [finding["code"] for finding in result.data["findings"]] == ["cutter_hits_tips", "sweep_gaps"]
    assert result.data["warnings"][1:] == result.data["sweep"]["warnings"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((EXAMPLES / "pinion.toml",), "A shaving job has [ring] and [cutter]"),
        ((TIGHT, "-o", "a.csv"), "--output is for a sweep"),
        ((TIGHT, "--sweep", "angle"), "--sweep is 'angle'. Did you mean shaft_angle?"),
        ((TIGHT, "--sweep", "ring-shift", "--step", "nan", "-o", "a.csv"), "--step is nan"),
        ((TIGHT, "--picture", "a.csv"), "a.csv has no known format"),
        ((TIGHT, "--picture", "a.png", "--sweep", "ring-shift", "-o", "a.png"), "the same file"),
    ],
)
def test_bad_input(hbgear, arguments, words):
    result = hbgear("shave", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
    assert not list(Path().iterdir())


INCH = """units = "inch"
[ring]
teeth = 49
normal_module = 4
tip_diameter = {tip}
[cutter]
teeth = 41
helix_angle = 5
"""


def test_a_job_in_inches_speaks_inches(hbgear):
    """The tight example, whose margin is −0.220195 mm at a centre distance of 15.686773 mm."""
    Path("job.toml").write_text(INCH.format(tip=188 / 25.4))
    assert hbgear("shave", "job.toml", "--json").data["margin_mm"] == pytest.approx(-0.220195, abs=1e-6)
    result = hbgear("shave", "job.toml", "--picture", "a.svg", "--sweep", "tooth-difference", "-o", "b.svg")
    assert re.search(r"Centre distance, in +0\.6176\n", result.stdout)
    assert re.search(r"\n +8 +41 +5.000 right +0\.6176 +-0\.0087 ", result.stdout)
    assert "the margin is -0.0087 in" in result.stderr
    path, sweep = (re.findall(r"<!-- (.*) -->", Path(name).read_text(encoding="utf-8")) for name in ("a.svg", "b.svg"))
    assert "The cutter interferes at the tips: tip margin -0.0087 in" in path
    assert 3.7 < max(float(label) for label in path if label[0].isdigit()) < 4.2  # The root's radius is 4.055 in.
    assert not re.search(r"\bmm\b", " ".join([result.output, *path, *sweep]))


def test_a_refusal_in_inches_can_be_followed(hbgear):
    Path("job.toml").write_text(INCH.format(tip=188))
    refusal = hbgear("shave", "job.toml").stderr
    assert "ring.tip_diameter is 188 in" in refusal
    Path("job.toml").write_text(INCH.format(tip=re.search(r"to ([\d.]+) in", refusal)[1]))
    assert hbgear("shave", "job.toml", "--json").data["ring"]["tip_diameter_mm"] == pytest.approx(195.2, abs=0.003)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("teeth = -70", "ring.teeth is -70. Give a value from 3 to 2000. For a ring in ISO's signs"),
        ("teeth = 70\ntip_diameter = -272", "ring.tip_diameter is -272."),
        ("teeth = 70\ntransverse_module = 4", "ring.transverse_module is not taken in a shaving job"),
        ("teeth = 70\nroot_diameter = 290", "Work out the dedendum that it comes to"),
    ],
)
def test_a_design_files_other_forms_are_refused_by_name(hbgear, keys, words):
    Path("job.toml").write_text(f"[cutter]\nteeth = 41\n[ring]\nnormal_module = 4\n{keys}")
    result = hbgear("shave", "job.toml")
    assert result.exit_code == 2
    assert words in result.stderr


def test_the_job_is_never_overwritten(hbgear):
    Path("job.csv").write_bytes(TIGHT.read_bytes())
    assert hbgear("shave", "job.csv", "--sweep", "ring-shift", "-o", "./job.csv").exit_code == 2
    assert Path("job.csv").read_bytes() == TIGHT.read_bytes()
