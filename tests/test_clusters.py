"""The manual's examples for Dask and SLURM, as Sage's prompt takes them. The doctests run the page's others."""

import os
import re
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest
from sage.repl.preparse import preparse

from sage_toric_short import ehrhart_series, examples

PAGE = (Path(__file__).parents[1] / "doc" / "long_runs.rst").read_text()
EXAMPLES = [dedent(code) for code in re.findall(r"code-block:: python\n((?:\n|    .*\n)+)", PAGE)]

PROGRAM = """
import os, dask
from sage_toric_short import *
from sage.rings.integer import Integer

dask.config.set({{"jobqueue.slurm.scheduler-options": {{"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}}}})
P = examples.magic_squares(4)
{}
print(series, os.path.exists("p.state"))
"""
STAND_INS = {
    "sbatch": 'sed "s/^[^#]/exec &/" "$1" >job\nbash job >job.log 2>&1 </dev/null &\necho $! | tee -a submitted',
    "scancel": 'echo "$1" >>cancelled\nkill "$1" 2>/dev/null || true',
}


@pytest.mark.parametrize("name", ["n_workers", "SLURMCluster"])
def test_example(name, tmp_path):
    pytest.importorskip("dask_jobqueue" if name == "SLURMCluster" else "dask.distributed")
    for command, script in STAND_INS.items():
        (tmp_path / command).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / command).chmod(0o755)
    (code,) = (code for code in EXAMPLES if name in code)
    small = re.sub(r"((?:n_workers|cores|jobs)=\D*)\d+", r"\g<1>1", code)
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format("\n".join(map(preparse, small.splitlines())))],
        cwd=tmp_path,
        env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.stdout == f"{ehrhart_series(examples.magic_squares(4))} True\n", done.stderr
    if name == "SLURMCluster":
        assert (tmp_path / "submitted").read_text() == (tmp_path / "cancelled").read_text()


def test_no_example_is_left_out():
    assert len(EXAMPLES) == 2
