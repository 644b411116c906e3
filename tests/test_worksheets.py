"""The worksheets run in a Jupyter kernel: Sage's, or Python's under passagemath. They hold assertions too."""

import json
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from sage_toric_short import examples, integral_points_count

WORKSHEETS = Path(__file__).parents[1] / "doc" / "worksheets"


def kernel_specification():
    """Return Sage's own kernel, unless that names a Python, which may not be the one under test."""
    registered = Path(sys.base_prefix, "share/jupyter/kernels/sagemath/kernel.json")
    if (
        find_spec("sage.all")
        and registered.exists()
        and (own := json.loads(registered.read_text()))["argv"][0] == "python"
    ):
        return own
    module = "sage.repl.ipython_kernel" if find_spec("sage.all") else "ipykernel_launcher"
    command = [sys.executable, "-m", module, "-f", "{connection_file}"]
    return {"argv": command, "display_name": "SageMath", "language": "sage"}


@pytest.fixture
def outputs_of(tmp_path, monkeypatch):
    kernel = tmp_path / "kernels" / "sagemath"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps(kernel_specification()))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))

    def run(worksheet):
        NotebookClient(worksheet, kernel_name="sagemath", resources={"metadata": {"path": tmp_path}}).execute()
        return [output for cell in worksheet.cells for output in cell.get("outputs", ())]

    return run


@pytest.mark.parametrize("name", ["calculus", "bases", "tables", "kostant", "elections"])
def test_worksheet(name, outputs_of):
    outputs = outputs_of(nbformat.read(WORKSHEETS / f"{name}.ipynb", as_version=4))
    shown = {kind for output in outputs for kind in output.get("data", ())}
    assert "image/png" in shown and shown & {"text/html", "text/latex"}


def test_a_notebook_shows_a_bar_whatever_its_widgets(outputs_of):
    code = "from sage_toric_short import *\nintegral_points_count(examples.genotype_tables(), progress=True)"
    shown = str(outputs_of(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])))
    assert "Counting" in shown and "8813835312287964978894" in shown


def test_the_bar_of_a_notebook_fills_and_then_goes(monkeypatch):
    pytest.importorskip("ipywidgets", minversion="7")
    from tqdm import auto, notebook

    gauges, shares = [], []

    class Watched(notebook.tqdm):
        def display(self, *arguments, **options):
            super().display(*arguments, **options)
            gauges.append(self.container)
            gauge = self.container.children[1]
            if gauge.layout.display != "none" and self.total:
                shares.append((gauge.value / gauge.max, self.n / self.total))

    monkeypatch.setattr(auto, "tqdm", partial(Watched, mininterval=0))
    tables = examples.contingency_tables([101, 233, 389, 557, 769], [149, 277, 401, 541, 600, 81])
    monkeypatch.setattr("sage_toric_short.work.run._SECONDS_BETWEEN_LOOKS", 0)
    integral_points_count(tables, threads=1, progress=True)
    assert all(shown == true for shown, true in shares) and any(0 < shown < 1 for shown, _ in shares)
    assert gauges[-1].layout.visibility == "hidden"
