import json
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.command import invoke

os.environ.setdefault("OMP_NUM_THREADS", "1")  # The tests already run one process to a core.

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def hbgear(tmp_path, monkeypatch):
    """Runs the command in an empty folder. The result has exit_code, stdout, stderr and, with --json, data."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        result = invoke(*arguments)
        if "--json" in arguments and result.exit_code in (0, 1):
            result.data = json.loads(result.stdout)
        return result

    return run
