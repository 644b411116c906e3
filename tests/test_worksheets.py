"""The worksheets run in a Jupyter kernel: Sage's, or Python's under passagemath. They hold assertions too."""

import json
import sys
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

WORKSHEETS = Path(__file__).parents[1] / "doc" / "worksheets"


@pytest.mark.parametrize("name", ["calculus", "bases", "tables"])
def test_worksheet(name, tmp_path, monkeypatch):
    # The kernel that Sage registers may be of another environment than the one under test.
    kernel = tmp_path / "kernels" / "sagemath"
    kernel.mkdir(parents=True)
    module = "sage.repl.ipython_kernel" if find_spec("sage.all") else "ipykernel_launcher"
    command = [sys.executable, "-m", module, "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "SageMath", "language": "sage"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    worksheet = nbformat.read(WORKSHEETS / f"{name}.ipynb", as_version=4)
    NotebookClient(worksheet, resources={"metadata": {"path": tmp_path}}).execute()
    shown = {kind for cell in worksheet.cells for output in cell.get("outputs", ()) for kind in output.get("data", ())}
    assert "image/png" in shown and shown & {"text/html", "text/latex"}
