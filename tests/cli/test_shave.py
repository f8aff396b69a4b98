import csv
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
    assert "ends are not checked" in result.stdout
    assert "interferes: margin -0.220 mm" in Path("tip é.svg").read_text(encoding="utf-8")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    rows = csv.DictReader(Path("a.csv").read_text().splitlines())
    assert max(int(row["cutter_teeth"]) for row in rows if row["interferes"] == "False") == 40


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


def test_the_job_is_never_overwritten(hbgear):
    Path("job.csv").write_bytes(TIGHT.read_bytes())
    assert hbgear("shave", "job.csv", "--sweep", "ring-shift", "-o", "./job.csv").exit_code == 2
    assert Path("job.csv").read_bytes() == TIGHT.read_bytes()
