import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
    max_examples=int(os.environ.get("ZXGOI_EXAMPLES", 60)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of other people's files. It is not part of the project."""
    if not os.environ.get("ZXGOI_CORPUS"):
        pytest.skip("ZXGOI_CORPUS is not set")
    return Path(os.environ["ZXGOI_CORPUS"])


@pytest.fixture
def run_zxgoi():
    """Run the command as a user does, in a process of its own."""

    def run(*arguments, stdin=None, env=None, cwd=None):
        return subprocess.run(
            [sys.executable, "-m", "zxgoi_oracle", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
            cwd=cwd,
            check=False,
        )

    return run
