"""Both example notebooks under their real kernels. `UPDATE_DOCS=1` saves them with their new outputs."""

import os
import subprocess

import nbformat
import pytest
from conftest import ROOT
from nbclient import NotebookClient


def shown(notebook):
    cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    results = ([output.data for output in cell.outputs if output.output_type == "execute_result"] for cell in cells)
    return [data for cell in results for data in cell]


@pytest.mark.parametrize("name", ["tour.ipynb", "tour_rust.ipynb"])
def test_a_notebook_gives_its_saved_outputs(name):
    if name == "tour_rust.ipynb":
        subprocess.run(["evcxr_jupyter", "--install"], check=True, capture_output=True, env=evcxr_environment())
    path = ROOT / "examples" / name
    saved, notebook = (nbformat.read(path, as_version=4) for _ in range(2))
    NotebookClient(notebook, timeout=1800, record_timing=False, resources={"metadata": {"path": path.parent}}).execute()
    for cell in notebook.cells:
        # What is left out is the compiler's chatter, which names folders of this machine.
        if cell.source.startswith(":dep"):
            cell.outputs = []
    if os.environ.get("UPDATE_DOCS"):
        nbformat.write(notebook, path)
    else:
        assert shown(notebook) == shown(saved)
    assert all("text/plain" in data and len(data) == 2 for data in shown(notebook))
    assert any("text/latex" in data for data in shown(notebook))
    assert any("<svg" in data.get("text/html", "") for data in shown(notebook))


def evcxr_environment():
    """evcxr installs itself under JUPYTER_PATH."""
    return {**os.environ, "JUPYTER_PATH": os.environ["JUPYTER_DATA_DIR"]}
