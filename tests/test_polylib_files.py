"""PolyLib's files, and the command that counts with parameters."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from oracles import polytopes
from test_formats import SAVED

from sage_toric_short import LinearSystem, integral_points_count, parametric_count, read_polyhedron, write_polyhedron
from sage_toric_short.__main__ import main

# 0 <= 2i <= N, j = i + M, for 0 <= M <= 3.
NEST = """\
# i j N M
3 6 and a remark
1  1  0  0  0  0   0 <= i
1 -2  0  1  0  0   # 2i <= N
0  1 -1  0  1  0

the context
2 4
1 0 1 0
1 0 -1 3

N M  are the parameters
The answer:
1 2 3
"""
FORMULA = "[N, M] -> { (1 + floor(N/2)) : N >= 0 and M >= 0 and M <= 3 }\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(text, line="parametric p"):
        Path(line.split()[1]).write_bytes(text if isinstance(text, bytes) else text.encode())
        return main(line.split()), *capsys.readouterr()

    return command


@pytest.mark.parametrize("saved", SAVED)
def test_files_as_people_save_them(saved, run):
    assert run(SAVED[saved](NEST)) == (0, FORMULA, "")
    C = parametric_count(read_polyhedron("p", "polylib"), 2)
    assert (C(7, 3), C(7, 4), C(-1, 0)) == (4, 0, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file ends"),
        ("2 3|1 1 0", "line 2: the file ends"),
        ("1 1|1", "line 1: .* two columns"),
        ("1 3|1 1 0|1 -1 5|0 2", "line 3: .* a row too many"),
        ("2 3|1 1 0|0 2", "line 3: row 2 of 2 does not have 3 entries"),
        ("1 3|1 1 0 5", "line 2: row 1 of 1 does not have 3 entries"),
        ("1 3|1 1|0", "line 2: row 1 of 1 does not have 3 entries"),
        ("1 3|1 x 0", "line 2: expected"),
        ("1 3|5 -1 0", "line 2: .* must begin with 1"),
        ("1 3|1 1 0|0 4", "line 3: the context has 2 parameters, but there are 1"),
        ("1 4|1 1 0 0|0 3|1 1 0", "line 4: the context has more rows"),
        ("1 4|1 1 0 0|E 1|P 1", "line 3: .* existential"),
        ("2|1 3|1 1 0|1 3|1 -1 0", "line 1: .* union"),
        ("1 4 1 0 0 1|1 1 0 0", "line 1: .* isl's"),
        ("1000000000 3|1 1 0", "line 1: .* limit"),
        ("0 1000000000", "line 1: .* limit"),
    ],
)
def test_a_broken_file_names_its_fault(text, message, tmp_path):
    (tmp_path / "p.polylib").write_text(text.replace("|", "\n"))
    with pytest.raises(ValueError, match=f"p.polylib, {message}"):
        read_polyhedron(tmp_path / "p.polylib")


@given(polytopes())
def test_round_trip(tmp_path_factory, polytope):
    path = tmp_path_factory.getbasetemp() / "p.polylib"
    write_polyhedron(LinearSystem(*polytope[:2]), path)
    assert integral_points_count(read_polyhedron(path)) == len(polytope[2])


def test_names_and_parameters(run):
    segment = "2 4\n1 1 0 0\n1 -1 1 0\n0 3\n"
    for names, name in ("", "n"), ("size", "size"), ("Euclid's example", "n"), ("floor", "n"), ("été", "n"):
        assert run(segment + names)[1] == f"[{name}] -> {{ ({name} + 1) : {name} >= 0 }}\n"
    assert json.loads(run(segment, "parametric p --names k --json")[1]) == {
        "parameters": ["k"],
        "isl": "[k] -> { (k + 1) : k >= 0 }",
    }
    assert run("2 3\n1 1 0\n1 -1 4\n")[1] == "{ (5) }\n"
    expected = run(segment)
    assert run(segment[:-4], "parametric p --parameters 1") == run(segment, "parametric p.in") == expected
    assert run("2 3\n0 1 0\n0 -1 1\n", "parametric p.latte --parameters 1") == expected
    assert run("2 3\n0 1 0\n0 -1 1\n", "parametric p --format latte --parameters 1") == expected
    assert run("amb_space 2\ninequalities 2\n1 0\n-1 1\n", "parametric p.in --parameters 1") == expected
    assert run("# a { set\n[n] -> { [i] : 0 <= i <= n }") == run("# { i }\n" + segment + "{ (n + 1) }") == expected
    assert run("{ [i] : 0 <= i < 9 or i = 20 }", "count p.isl")[1] == "10\n"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (NEST, "parametric p --parameters 1", "has 2 parameters"),
        (NEST, "parametric p --names a", "1 names for 2"),
        (NEST, "parametric p --names a,3b", "not an identifier"),
        ("1 2\n0 1\n", "parametric p.latte", "--parameters"),
        ("[n] -> { [i] : i < m }", "parametric p", "p: isl cannot read"),
        ("[n] -> { [i] : 0 < i < n }", "count p.isl", "has the parameters n"),
        ("{ [i] : 0 < i < 9 }", "ehrhart p.isl", "isl's notation"),
    ],
)
def test_errors(run, text, line, cause):
    status, out, err = run(text, line)
    assert status == 1 and not out and cause in err
