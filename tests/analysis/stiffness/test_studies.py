"""The example that repeats the five published studies."""

import runpy

from tests.support.designs import EXAMPLES


def test_the_studies_show_the_printed_trends_and_name_those_that_differ(capsys):
    example = runpy.run_path(str(EXAMPLES / "stiffness_studies.py"))
    example["main"](["slices"])
    studies = capsys.readouterr().out.strip().split("\n\n")[1:]
    stiffness = [next(line for line in study.splitlines() if "stiffness     slices" in line) for study in studies]
    assert [line.split("   ")[-1].split()[0] for line in stiffness] == ["rises", "falls", "falls", "level", "rises"]
    assert ["DISAGREES" in line for line in stiffness] == [False, False, False, True, False]
