import re
import zipfile
from pathlib import Path

import pytest

import hbgear_cad as hb
from tests.support.freecad import cases, freecad

# Saved by the first release, in FreeCAD 0.20.2. Never save it again: add another for each new format.
FORMAT_1 = Path(__file__).with_name("format_1.FCStd")
DESIGN = hb.Design(
    gear=hb.Gear(
        teeth=9,
        normal_module=2,
        helix_angle=20,
        helix_width=6,
        profile_shift=0.4,
        tip_relief=hb.Relief(amount_um=10, length=0.5),
        shaft=hb.Shaft(upper=[hb.ShaftStep(diameter=8, length=10)]),
    ),
    hob=hb.Hob(diameter=50),
    mate=hb.Mate(teeth=9, profile_shift=0.4, bore=6),
    load=hb.Load(torque=20),
)
SOLIDS = {"HerringboneGear", "HerringboneMate"}


@pytest.mark.parametrize("case", cases("document_cases"))
def test_other_releases(headless, case):
    headless("document_cases", case)


def test_the_first_releases_document_is_still_editable(headless, tmp_path):
    saved, rebuilt = headless("document_cases", "edit", FORMAT_1, tmp_path / "design.toml")
    assert hb.load(tmp_path / "design.toml") == DESIGN
    for name in SOLIDS:
        assert rebuilt[name] == pytest.approx(saved[name], rel=1e-5)


def test_a_document_saved_with_no_window_is_drawn_and_edited_in_another_process(headless, window, tmp_path):
    path = tmp_path / "paire à chevrons.FCStd"
    volumes = headless("document_cases", "save_pair", path)
    reopened, drawn = window("document_cases", "look", path)
    assert reopened == pytest.approx(volumes, rel=1e-9)
    assert set(drawn) > SOLIDS
    assert len(drawn) == 4
    assert window("document_cases", "double_click", path) == "=Sheet.A1"


def test_a_freecad_without_the_macro_still_shows_the_solids(tmp_path):
    with freecad(tmp_path, window=True, macro=False) as bare:
        reopened, drawn = bare("document_cases", "look", FORMAT_1)
        assert "hbgear_freecad.gear" in bare.printed
    assert reopened["HerringboneGear"] == pytest.approx(7203.314, rel=1e-6)  # As it was saved.
    assert set(drawn) > SOLIDS


def test_the_kept_document_names_no_folder():
    with zipfile.ZipFile(FORMAT_1) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))
    assert "hbgear_freecad.gear" in text
    assert not re.search(r'="(/|[A-Z]:[\\/])', text)
