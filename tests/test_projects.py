"""4ti2's projects on the command line, and the program itself as our child."""

import os
import signal
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracles import matrices

from sage_toric_short import read_matrix, write_matrix
from sage_toric_short.__main__ import main
from sage_toric_short.toric import four_ti_two
from sage_toric_short.toric.lattice import Lattice

CUBIC = [[1, 1, 1, 1], [0, 1, 2, 3]]
needs_4ti2 = pytest.mark.skipif(not four_ti_two.programs(), reason="needs 4ti2")


def ours(folder, line, **files):
    """Return the sorted rows, or the message."""
    for suffix, rows in files.items():
        write_matrix(rows, Path(folder, f"p.{suffix}"))
    command, name, *options = line.split()
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
        status = main([command, str(Path(folder, name)), "--threads", "1", *options])
    return err.getvalue() if status else [tuple(map(int, row.split())) for row in out.getvalue().splitlines()[1:]]


def theirs(folder, command):
    groebner, zsolve = four_ti_two.programs()
    words = [zsolve, "-G"] if command == "graver" else [groebner, command]
    done = subprocess.run([*words, "-q", "p"], cwd=folder, capture_output=True, timeout=60)
    return None if done.returncode else sorted(map(tuple, read_matrix(Path(folder, f"p.{command[:3]}"))))


def up_to_sign(rows):
    return sorted(max(row, tuple(-a for a in row)) for row in rows)


@pytest.mark.parametrize("name", ["p", "p.lat", "p.cost", "p.gro"])
def test_a_project_goes_by_its_name_or_any_file(name, tmp_path):
    basis = ours(tmp_path, f"graver {name}", lat=[[2, 0], [1, 3]], cost=[[1, 1]], gro=[[9, 9]])
    assert basis == [(0, 6), (1, -3), (1, 3), (2, 0)]


def test_a_matrix_in_a_file_of_any_name(tmp_path):
    assert ours(tmp_path, "groebner p.txt", txt=[[1, 1]], cost=[[0, 1]]) == [(-1, 1)]
    assert "p.zsol" in ours(tmp_path, "groebner p.txt", zsol=[[0, 1]])


def test_a_side_file_alone_is_no_project(tmp_path):
    assert "neither a .mat nor a .lat" in ours(tmp_path, "graver p.cost", cost=[[1, 1]])


def test_a_lattice_beside_its_matrix_counts(tmp_path):
    assert ours(tmp_path, "markov p.mat", mat=[[1, 1]], lat=[[3, -3]]) == [(3, -3)]


@pytest.mark.parametrize(
    ("command", "files", "cause"),
    [
        *(("markov", {suffix: [[1, 0, 1, 0]]}, f"p.{suffix}: ") for suffix in ("zsol", "weights", "lb", "ub")),
        *(("graver", {suffix: [[0, 0]]}, f"p.{suffix}: ") for suffix in ("rhs", "rel")),
        ("graver", {"lat": [[1, -2, 1, 0]]}, "p.lat: it does not span the kernel"),
        ("graver", {"lat": [[1, -2, 1, 0], [1, 0, 0, 0]]}, "p.lat: it does not span the kernel"),
        ("groebner", {"cost": [[1, 2]]}, "p.cost: it has 2 columns"),
        ("groebner", {"sign": [[1, 1, -1, 1]]}, "p.sign: for this basis"),
        ("markov", {"sign": [[1, 0, 0, 0]]}, "p.sign: the other variables do not determine"),
        ("groebner", {"mat": [[1, -1]], "cost": [[1, -2]]}, "p.cost: the cost is not bounded"),
        ("graver", {"mat": [[10**9, 10**9 - 1, 1, 0], [0, 1, 10**9 - 1, 10**9]], "sign": [[1, 2, 2, 2]]}, "too long"),
    ],
)
def test_no_side_file_is_passed_over(command, files, cause, tmp_path):
    assert cause in ours(tmp_path, f"{command} p", **{"mat": CUBIC, **files})


def test_signs_and_costs_without_4ti2(tmp_path):
    assert ours(tmp_path, "groebner p --order 4ti2", mat=[[1, -1, 1]], cost=[[-1, 2, 0]]) == [(-1, 0, 1), (1, 1, 0)]
    assert ours(tmp_path, "graver p", mat=[[1, 2, 3]], sign=[[-1, 1, 1]]) == [(-3, 0, 1), (-2, 1, 0)]
    assert ours(tmp_path, "graver p", sign=[[0, 2, 2]]) == [(-3, 0, 1), (-2, 1, 0)]


projects = st.fixed_dictionaries(
    {"kind": st.sampled_from(["mat", "lat"]), "rows": st.integers(1, 3).flatmap(lambda m: matrices(m, 4, -2, 3))}
)


def signs(*values):
    return st.none() | st.lists(st.sampled_from(values), min_size=4, max_size=4).map(lambda row: [row])


def given_files(project, **more):
    return {project["kind"]: project["rows"], **{suffix: rows for suffix, rows in more.items() if rows}}


@needs_4ti2
@given(projects, st.none() | matrices(1, 4, -1, 3) | matrices(2, 4, 0, 2), signs(1, 1, 1, 0))
def test_the_order_of_4ti2_gives_its_output(project, cost, sign):
    with TemporaryDirectory() as folder:
        basis = ours(folder, "groebner p --order 4ti2", **given_files(project, cost=cost, sign=sign))
        assume("p.sign" not in basis)
        expected = theirs(folder, "groebner")
        if isinstance(basis, str):
            assert expected is None and "not bounded" in basis
        else:
            assume(expected is not None)  # it gives up on some costs that are bounded
            assert basis == expected


@needs_4ti2
@given(projects, signs(2, 2, 1, -1, 0))
def test_graver_bases_with_signs(project, sign):
    with TemporaryDirectory() as folder:
        basis = ours(folder, "graver p", **given_files(project, sign=sign))
        assume("p.sign" not in basis)
        assert up_to_sign(basis) == up_to_sign(theirs(folder, "graver"))


@needs_4ti2
@given(st.integers(1, 3).flatmap(lambda m: matrices(m, 3, -3, 3)))
def test_a_minimal_markov_basis_of_a_graded_lattice(rows):
    with TemporaryDirectory() as folder:
        basis = ours(folder, "markov p", lat=[[*row, -sum(row)] for row in rows])
        assert len(basis) == len(theirs(folder, "markov"))


@pytest.mark.parametrize("folder", ["bin", "libexec/x86_64-linux-gnu/4ti2/bin", "libexec/4ti2/bin", "lib64/4ti2/bin"])
def test_4ti2_is_found_where_distributions_put_it(folder, tmp_path, monkeypatch):
    paths = tmp_path / folder / "4ti2gmp", tmp_path / "bin" / "4ti2-zsolve"
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o755)
    monkeypatch.setattr(four_ti_two, "_places_of_zsolve", lambda: iter([None, str(paths[1])]))
    assert four_ti_two.programs.__wrapped__() == tuple(map(str, paths))


@needs_4ti2
def test_4ti2_gets_a_lattice_that_is_not_saturated():
    lattice = Lattice.spanned_by(((2, 0), (1, 3)), 2)
    assert up_to_sign(four_ti_two.graver(lattice, lambda: None)) == [(0, 6), (1, -3), (1, 3), (2, 0)]
    assert sorted(four_ti_two.groebner(lattice, ((1, 0), (0, 1)), lambda: None)) == [(0, 6), (1, -3)]


@pytest.mark.timeout(60)
@pytest.mark.parametrize("is_stopped", [False, True])
def test_no_child_outlives_us(is_stopped, tmp_path):
    (folder := tmp_path / "work").mkdir()
    os.mkfifo(alive := tmp_path / "alive")
    program = f"""if True:
        import signal, sys
        from sage_toric_short.toric.child import child_process
        with child_process(["sh", "-c", "exec 3>../alive; echo >&2; exec sleep 1000"], {str(folder)!r}) as child:
            child.stderr.readline()
            child.send_signal(signal.{"SIGSTOP" if is_stopped else "SIGCONT"})
            print(flush=True)
            sys.stdin.read()
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as parent, alive.open() as held_by_the_child:
        parent.stdout.readline()
        parent.send_signal(signal.SIGKILL)
        assert held_by_the_child.read() == ""  # it waits for as long as the child lives
    while folder.exists():
        time.sleep(0.01)
