import json
import subprocess
import sys
from pathlib import Path

import pytest

from sage_toric_short import examples, write_matrix, write_polyhedron
from sage_toric_short.__main__ import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_polyhedron(examples.knapsack([1, 2], 2), "p.ine")
    write_matrix([[1, 1, 1], [0, 1, 2]], "conic.mat")
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_counts_and_series(run):
    assert run("count p.ine --threads 1 --checkpoint state") == (0, "2\n", "") and Path("state").exists()
    assert run("ehrhart p.ine") == (0, "(1)/(t^2 - 2*t + 1)\n", "")
    assert json.loads(run("ehrhart p.ine --json")[1]) == {"numerator": ["1"], "denominator": ["1", "-2", "1"]}


def test_volumes(run):
    assert run("volume p.ine") == (0, "0\n", "") and run("volume p.ine --measure induced")[1] == "sqrt(5)\n"
    assert json.loads(run("volume p.ine --measure induced_lattice --json --checkpoint state")[1]) == {"volume": "1"}
    write_polyhedron(examples.knapsack([1, -1], 0), "ray.ine")
    assert run("volume ray.ine --measure induced")[1] == "infinity\n"
    status, out, err = run("volume p.ine --measure euclid")
    assert (status, out) == (1, "") and "measure must be" in err


def test_bases_and_costs(run):
    assert run("groebner conic.mat")[1] == run("markov conic")[1] == "1 3\n-1 2 -1\n"
    write_matrix([[0, -1, 0]], "conic.cost")
    assert run("groebner conic.mat")[1] == run("graver conic.mat")[1] == "1 3\n1 -2 1\n"
    assert json.loads(run("groebner conic --order degrevlex --json")[1]) == {"size": "1", "basis": [["-1", "2", "-1"]]}


def test_a_basis_too_long_to_list(run):
    write_matrix(examples.paper_matrix(10**30), "curve.mat")
    status, out, err = run("groebner curve.mat --order lex")
    assert status == 0 and out.startswith(f"{10**30}\nx0*x3*y1*y2 + ") and "too long to list" in err
    assert len(json.loads(run("groebner curve.mat --order lex --json")[1])["terms"]) == 4


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("count absent", "absent: No such file"),
        ("count .", "directory"),
        ("graver p.ine", "p.ine, line"),
        ("groebner conic.mat --order none", "order"),
        ("count p.ine --threads 0", "threads"),
        ("count p.ine --checkpoint conic.mat", "checkpoint conic.mat"),
    ],
)
def test_errors(run, line, cause):
    status, out, err = run(line)
    assert status == 1 and not out and cause in err and err.count("\n") == 1


def test_as_a_program(tmp_path):
    def program(*words):
        return subprocess.run(
            [sys.executable, "-m", "sage_toric_short", *words], cwd=tmp_path, capture_output=True, text=True
        )

    assert program("--version").stdout.split() == [
        "toric-short",
        (Path(__file__).parents[1] / "VERSION").read_text().strip(),
    ]
    misuse = program("graver", "a.mat", "--order", "lex")
    assert misuse.returncode == 2 and "--order is for groebner" in misuse.stderr
