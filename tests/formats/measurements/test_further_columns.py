"""A further run, an extreme or a marked angle that would fail withholds a pass; one that would pass does not."""

import numpy as np
import pytest

from tests.formats.measurements.test_other_readings import by_coordinate, outcome
from tests.formats.measurements.test_unread import ANGLES, DEVIATIONS, GOOD
from tests.support.point_files import NOMINAL, NORMALS, measured, table


def recheck(points, deviations):
    return table(("XYZ", GOOD), ("IJK", NORMALS), (["Dev"], DEVIATIONS), (["Dev run 2"], deviations))


def extremes(points, deviations):
    runs = np.array([deviations, 2 * DEVIATIONS - deviations])
    ends = (["Min"], runs.min(axis=0)), (["Max"], runs.max(axis=0))
    return table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], DEVIATIONS), *ends)


def extremes_by_axis(points, deviations):
    ends = np.minimum(GOOD, points), np.maximum(GOOD, points)
    return by_coordinate(["Nominal", "Actual", "Min", "Max"], NOMINAL, GOOD, *ends)


def deviations_by_axis(points, deviations):
    return by_coordinate(["Nominal", "Actual", "Dev"], NOMINAL, GOOD, points - NOMINAL)


@pytest.mark.parametrize("layout", [recheck, extremes, extremes_by_axis, deviations_by_axis])
def test_another_run_must_pass_too(tmp_path, layout):
    assert outcome(tmp_path, layout(*measured(0.006, seed=1)))[0] == "pass"
    rows = layout(*measured(0.02, seed=1))
    verdict, text = outcome(tmp_path, rows)
    assert verdict == "withheld"
    assert "--columns" not in text


def test_limits_and_micrometres_by_axis_are_no_other_run(tmp_path):
    sets = NOMINAL, GOOD, (GOOD - NOMINAL) * 1000, NOMINAL - 0.05, NOMINAL + 0.05
    assert outcome(tmp_path, by_coordinate(["Nominal", "Actual", "Dev", "Min", "Max"], *sets))[0] == "pass"


@pytest.mark.parametrize(
    ("angle", "verdict"),
    [
        *((each, "withheld") for each in ("2'", "1'40\"", "0°01'40\"", '100"', "-100''", "1′40″", "1'40")),
        *((each, "pass") for each in ("1'", "1'20\"", '80"', "tolerance 3'")),
    ],
)
def test_minutes_and_seconds_in_a_footer(tmp_path, angle, verdict):
    assert outcome(tmp_path, [*ANGLES, [f"Max. {angle}"]])[0] == verdict  # The zone ends at 1'30".


@pytest.mark.parametrize("units", [None, "mm"])
def test_a_column_of_the_deviations_unit(tmp_path, units):
    head, *rows = table(("XYZ", NOMINAL), ("IJK", NORMALS), (["Dev"], measured(0.02)[1] / 25.4))
    assert outcome(tmp_path, [[*head, "Dev unit"], *([*row, "in"] for row in rows)], units=units)[0] == "fail"


@pytest.mark.parametrize("word", ["NOK", "n.i.O.", "FAIL", "invalid", "OK", "OK/NOK", "Pass / Fail"])
def test_the_files_own_rejection_withholds(tmp_path, word):
    verdict = outcome(tmp_path, [*ANGLES, [f"Result: {word}"]])[0]
    assert verdict == ("pass" if word == "OK" or "/" in word else "withheld")
