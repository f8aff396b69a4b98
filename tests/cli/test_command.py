import pytest

from tests.releases.interface import command_line
from tests.support.designs import EXAMPLES


@pytest.mark.parametrize("command", [name for name in command_line() if name not in ("hbgear", "hbgear freecad")])
def test_no_option_drops_its_first_value(hbgear, command):
    for flag, facts in command_line()[command]["parameters"].items():
        if facts.get("takes_value") and not facts.get("repeats"):
            result = hbgear(*command.split()[1:], flag, 1, flag, 2)
            assert (result.exit_code, "is given as '1' and as '2'" in result.stderr) == (2, True), flag
            break


def test_spellings_are_one_option_and_the_same_value_may_repeat(hbgear):
    design = EXAMPLES / "symmetry_gear.toml"
    assert "--output is given as 'a.html'" in hbgear("report", design, "-o", "a.html", "--output=b.html").stderr
    assert "--points is given as 'a'" in hbgear("report", design, "--points", "a", "--points", "b").stderr
    result = hbgear("symmetry", design, "--plan", "a.csv", "--teeth", 2, "--teeth", 2, "--json", "--json")
    assert result.data["teeth"] == [1, 18]
