import tomllib

import pytest

from tests.support.designs import EXAMPLES
from tests.support.freecad import cases

DESIGNS = [path for path in sorted(EXAMPLES.glob("*.toml")) if "gear" in tomllib.loads(path.read_text("utf-8"))]


@pytest.mark.parametrize("case", cases("object_cases"))
def test_object(headless, case):
    headless("object_cases", case)


@pytest.mark.parametrize("case", cases("verify_cases"))
def test_verify_groove(headless, case):
    headless("verify_cases", case)
