"""Installs our kernel in a Jupyter data folder of the tests' own."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("ADJSH", ROOT / "target/release/adjsh")).resolve()


@pytest.fixture(scope="session", autouse=True)
def jupyter_data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_DATA_DIR", str(folder))
        subprocess.run([BINARY, "--install-kernel"], check=True, capture_output=True)
        yield folder
