import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hbgear_cad as hb
from hbgear_cad.formats.hob_list import read_hob_list
from tests.support.designs import EXAMPLES

HEADER = "name,module,diameter,length,starts,hand\n"
CLEAN = hb.ShopHob(name="Fräser 7", module=2.5, hob=hb.Hob(diameter=76.2, length=63.5, starts=2, hand="left"))


def read(tmp_path, content):
    path = tmp_path / "my hobs é.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_hob_list(path)


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "Fräser 7,2.5,76.2,63.5,2,left",
        (HEADER + "Fräser 7,2.5,76.2,63.5,2,left\r\n").encode("utf-16"),
        (HEADER + "Fräser 7,2.5,76.2,63.5,2,left").encode("cp1252"),
        "Tool store;;\n\nName;Module;Diameter;Length;Starts;Hand\n;;;\nFräser 7;2,500;76,2;63,5;2;LH\n",
        "HAND\tThreads\tLength (mm)\tOD [mm]\tNormal module\tID\nLeft-hand\t2.0\t63.5 mm\tØ76.2\t2.5\tFräser 7",
        "name,DP,diameter (in),length_in,starts,hand\nFräser 7,10.16,3,2.5,2,L",
        HEADER + '# spare\n"Fräser 7", "2,5", 76.2, 63.5, 2, left,,\n' + HEADER,
        HEADER + ",mm,[mm],mm,-,\nFräser 7,2.5,76.2,63.5,2,left\nTotal,2.5,76.2,63.5,2,",
    ],
    ids=["clean", "utf-16", "cp1252", "semicolons", "other headings", "inches", "typed", "units and totals"],
)
def test_lists_as_people_save_them(tmp_path, content):
    [hob], notes = read(tmp_path, content)
    assert (hob.name, hob.module) == (CLEAN.name, pytest.approx(CLEAN.module))
    assert vars(hob.hob) == pytest.approx(vars(CLEAN.hob))
    assert not notes


def test_what_is_ignored_or_assumed_is_said(tmp_path):
    path = tmp_path / "hobs.csv"
    path.write_text("name,module,diameter,strats\nA,2,71,3\n")
    with pytest.warns(hb.DesignWarning) as caught:
        hb.load_hobs(path)
    ignored, starts, hand = (str(warning.message) for warning in caught)
    assert ("'strats'" in ignored, "one start" in starts, "right hand" in hand) == (True, True, True)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no header"),
        ("A,2,71,50,1,right", "no header"),
        (HEADER, "no hobs"),
        (HEADER + "A,2,71,50,1,right\nB,2,,50,1,right", "line 3: diameter is missing"),
        (HEADER + "A,2,5,71,50,1,right", "more cells than the header"),
        (HEADER + "A,2,nan,50,1,right", "diameter"),
        (HEADER + "A,-2,71,50,1,right", "module"),
        (HEADER + "A,2,71,50,1.5,right", "whole number"),
        (HEADER + "A,2,71,50,1,rigth", "Did you mean right"),
        (HEADER + '"A,2,71,50,1,right\nB",2,71,50,1,right', "Close its quote"),
        (HEADER + ",mm,in,in,,\nA,2,3,2,1,right", "line 2"),
        ("name,module,diameter,dia\nA,2,71,72", "two columns"),
        ("name,module,diameter (cm)\nA,2,7.1", "unknown unit"),
        (HEADER + "A,2,71,50,1,right\n" * 10_001, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_are_named(tmp_path, content, words):
    with pytest.raises(hb.InputError, match=words):
        read(tmp_path, content)


@settings(max_examples=150)
@given(place=st.integers(0, 220), cut=st.integers(0, 9), noise=st.text(',;"\n\t .-e09(Ø#', max_size=4))
def test_a_damaged_list_is_read_or_refused(tmp_path, place, cut, noise):
    text = (EXAMPLES / "hobs.csv").read_text()
    try:
        hobs, _ = read(tmp_path, text[:place] + noise + text[place + cut :])
    except hb.InputError:
        return
    assert len(hobs) >= 5
