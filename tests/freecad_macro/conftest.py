import pytest

from tests.support.freecad import freecad


@pytest.fixture(scope="session")
def headless(tmp_path_factory):
    with freecad(tmp_path_factory.mktemp("hôme with spaces")) as call:
        yield call


@pytest.fixture(scope="session")
def window(tmp_path_factory):
    with freecad(tmp_path_factory.mktemp("window"), window=True) as call:
        yield call
