import pytest

from tests.releases.interface import command_line
from tests.support.designs import EXAMPLES


@pytest.mark.parametrize("command", [name for name in command_line() if name not in ("hbgear", "hbgear freecad")])
def test_no_option_drops_its_first_value_in_silence(hbgear, command):
    for flag, facts in command_line()[command]["parameters"].items():
        if facts.get("takes_value") and not facts.get("repeats"):
            result = hbgear(*command.split()[1:], flag, 1, flag, 2)
            assert "is given as '1' and as '2'" in result.stderr, flag
            break


def test_spellings_are_one_option_and_the_same_value_may_repeat(hbgear):
    design = EXAMPLES / "symmetry_gear.toml"
    assert "--output is given as 'a.html'" in hbgear("report", "none.toml", "-o", "a.html", "--output=b.html").stderr
    for first in (2, 3):
        result = hbgear("symmetry", design, "--plan", "a.csv", "--teeth", first, "--teeth", 2, "--json", "--json")
        assert (result.data["teeth"], "The last is used" in result.stderr) == ([1, 18], first != 2)


def test_a_second_file_of_readings_is_refused(hbgear):
    files = ("--points", "failing.csv", "--points", EXAMPLES / "symmetry_points.csv")
    result = hbgear("report", EXAMPLES / "symmetry_gear.toml", *files)
    assert (result.exit_code, "--points is given as 'failing.csv'" in result.stderr) == (2, True)
