"""Today's code keeps all that each recorded release offered. scripts/record_release.py adds a release's folder."""

import copy
import json
import shutil
from fnmatch import fnmatchcase
from pathlib import Path

import pytest

from tests.releases import interface
from tests.releases.comparison import RELATIVE, differences
from tests.releases.running import run_call, run_command

CORRECTED: dict[str, str] = {
    "ff3d4b9/*hobs*narrow_groove.toml*/matched/fits": "A matched set that fits when shifted was refused.",
    "ff3d4b9/*/diameter_ranges_mm/0/0": "The smallest hobs had too short an involute to generate the gear's tip.",
    "ff3d4b9/*shaving_spur_ring*/largest_cutter_teeth": "The cutter was larger than the ring's bore.",
    "ff3d4b9/*shaving_herringbone_ring*/largest_cutter_teeth": "The cutter was larger than the ring's bore.",
}
"""Wrong results that have been corrected: the path as a failure prints it (* matches anything), and the reason."""

SOLVED = ("stiffness ", "relief ", "mesh_stiffness(", "choose_relief(", "solve_contact(")
SOLVED_RELATIVE = 1e-3
"""These iterate to a residual, so their last digits depend on the machine's linear algebra."""

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/python.json"))
FIRST = "ff3d4b9"


def record(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text(encoding="utf-8"))


def cases(name):
    return [
        pytest.param(release, case, recorded, id=f"{release} {case}")
        for release in RELEASES
        for case, recorded in record(release, name).items()
    ]


def assert_kept(recorded, today, path, relative=RELATIVE):
    broken = [
        f"{where} {what}"
        for where, what in differences(recorded, today, path, relative)
        if not any(fnmatchcase(where, pattern.replace("[", "[[]")) for pattern in CORRECTED)
    ]
    assert not broken, "\n".join([*broken, today.get("json", today).get("refused", "")])


def tolerance(case):
    return SOLVED_RELATIVE if any(word in case for word in SOLVED) else RELATIVE


@pytest.fixture
def inputs(release, tmp_path, monkeypatch):
    shutil.copytree(HERE / release / "inputs", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("release", RELEASES)
def test_python_names(release):
    assert_kept(record(release, "python"), interface.python_api(), f"{release}/python")


@pytest.mark.parametrize("release", RELEASES)
def test_freecad_names(release):
    assert_kept(record(release, "freecad"), interface.freecad_api(HERE.parents[1]), f"{release}/freecad")


@pytest.mark.parametrize("release", RELEASES)
def test_flags(release):
    assert_kept(record(release, "flags"), interface.command_line(), f"{release}/flags")


@pytest.mark.usefixtures("inputs")
@pytest.mark.parametrize(("release", "line", "recorded"), cases("commands"))
def test_command(release, line, recorded):
    assert_kept(recorded, run_command(line), f"{release}/{line}", tolerance(line))


@pytest.mark.usefixtures("inputs")
@pytest.mark.parametrize(("release", "expression", "recorded"), cases("calls"))
def test_call(release, expression, recorded):
    assert_kept(recorded, run_call(expression), f"{release}/{expression}", tolerance(expression))


# The comparison itself, on the first release's records.

GONE = object()
GROOVE = "groove narrow_groove.toml --verify"
REPORT = "report narrow_groove.toml"
PLAN = "hb.plan_groove(hb.load('pinion.toml'))"


def edited(name, path, value):
    recorded = record(FIRST, name)
    today = holder = copy.deepcopy(recorded)
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
    for step in steps:
        holder = holder[step]
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value
    return recorded, today


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("python", "plan_groove", GONE),
        ("python", "build_solid/parameters/part/position", 2),
        ("python", "build_solid/parameters/part/default", GONE),
        ("python", "build_solid/parameters/stage", {"keyword": True}),
        ("python", "Gear/parameters/dedendum/default", 1.3),
        ("python", "Gear/members/@module", GONE),
        ("python", "Hob/words/hand/MATCHED", GONE),
        ("python", "InputError/bases/ValueError", GONE),
        ("freecad", "add_gear/parameters/name", GONE),
        ("flags", "hbgear build/parameters/-o", GONE),
        ("flags", "hbgear groove/parameters/--verify/takes_value", True),
        ("calls", f"{PLAN}/returns/@failed", GONE),
        ("commands", f"{GROOVE}/exit", 0),
        ("commands", f"{GROOVE}/json/helices/1/reach_mm", GONE),
        ("commands", f"{GROOVE}/json/minimum_width_mm", 27.2987),  # 1 µm more
        ("commands", f"{GROOVE}/json/fits", 0),
        ("commands", f"{GROOVE}/json/governing_helix", "upper"),
        ("commands", f"{GROOVE}/json/helices", []),
        ("commands", f"{GROOVE}/json/warnings", GONE),
        ("commands", f"{GROOVE}/json/warnings", [{"text": "An object, where programs read a string."}]),
        ("commands", f"{REPORT}/json/findings", []),
        ("commands", f"{REPORT}/written/narrow_groove.html", GONE),
    ],
)
def test_a_break_is_found_where_it_is(name, path, value):
    assert [where for where, _ in differences(*edited(name, path, value))] == [f"/{path}"]


def test_a_finding_must_keep_its_keys():
    found = differences(*edited("commands", f"{REPORT}/json/findings/1/passed", GONE))
    assert list(found) == [(f"/{REPORT}/json/findings/passed", "is gone")]


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("python", "build_solid/parameters/stage", {"position": 2, "keyword": True, "default": None}),
        ("python", "Gear/parameters/helix_angle/default", None),
        ("commands", f"{GROOVE}/json/operations", []),
        ("commands", f"{GROOVE}/json/warnings", ["Other words.", "More of them."]),
        ("commands", f"{REPORT}/json/findings", [{"code": "new", "text": "Other words.", "passed": True}] * 3),
    ],
)
def test_growth_is_no_break(name, path, value):
    assert not list(differences(*edited(name, path, value)))


def test_signatures_are_read_as_callers_meet_them():
    def found(new):
        old = interface.parameters(lambda design, part="gear", *, half=False: None)
        return [where for where, _ in differences({"parameters": old}, {"parameters": interface.parameters(new)})]

    assert found(lambda design, part="gear", half=False, *, stage=None: None) == []
    assert found(lambda design, stage=None, part="gear", *, half=False: None) == ["/parameters/part/position"]
    assert found(lambda design, /, part="gear", *, half=False: None) == ["/parameters/design/keyword"]


def test_a_correction_excuses_only_its_own_path(monkeypatch):
    monkeypatch.setitem(CORRECTED, "trial/groove */json/fits", "An example.")
    assert_kept(*edited("commands", f"{GROOVE}/json/fits", True), "trial")
    with pytest.raises(AssertionError, match="exit was 1, and is 0"):
        assert_kept(*edited("commands", f"{GROOVE}/exit", 0), "trial")
