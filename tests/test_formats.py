"""The peers' files: as people save them, broken, and as we write them."""

import subprocess
import tracemalloc
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, matrices, polytopes
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity

from sage_toric_short import (
    ConvexHull,
    LinearSystem,
    integral_points_count,
    read_matrix,
    read_polyhedron,
    write_matrix,
    write_polyhedron,
)
from sage_toric_short.formats import source
from sage_toric_short.toric.four_ti_two import programs

# Each has the 21 points of x, y >= 0, x + y <= 5.
TRIANGLES = {
    "a.latte": "3 3\n0 1 0\n0 0 1\n5 -1 -1\n",
    "slack": "1 4\n5 -1 -1 -1\nnonnegative 3 1 2 3\nlinearity 1 1\n",
    "wrapped": "3 3\n0 1\n0\n0 0 1 5.0 -1 -1\n",
    "a.vrep": "3 3\n1 0 0\n2 11 0\n1 0 5\n",
    "a.ine": "été\n* note\nH-representation\nbegin\n3 3 rational\n0 1 0\n0 0 1\n5/2 -1/2 -1/2\nend\nmaximize\n0 1 1\n",
    "late": "begin\n***** 4 integer\n5 -1 -1 -1\nend\nequality 1 1\nnonnegative\n",
    "a.ext": "V-representation\nbegin\n3 3 integer\n1 0 0\n1 5 0\n1 0 5\nend\n",
    "a.in": "amb_space 2 /* façade\n*/ inhom_inequalities 1\n-0.5 -0.5 2.5\nnonnegative\nNumberLatticePoints\n",
    "orthant": "amb_space 3\nconstraints 1\n1 1 1 = 5\n",
    "strict.in": "amb_space 2\nconstraints 1\n1 1 < 9\nstrict_signs\n1 0\n"
    "strict_inequalities 1\n0 1\nconstraints 1\n1 1 <= 7\n",
    "polytope.in": "amb_space 3\npolytope transpose 3\n0 5 0\n0 0 5\n",
    "cut.in": "amb_space 2\nvertices 1\n0 0 1\ncone 2\n1 0\n0 1\ninhom_inequalities 1\n-1 -1 5\n",
}
SAVED = {
    "windows": lambda s: s.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda s: s.replace("\n", "\r").encode("mac-roman"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16 with no mark": lambda s: s.encode("utf-16-be"),
    "utf-32": lambda s: s.encode("utf-32"),
    "en dash": lambda s: s.replace(" -", "\xa0\u2013").encode("cp1252"),
    "minus": lambda s: s.replace("-1", "\u22121").rstrip().encode(),
    "spaced": lambda s: ("\n" + s.replace(" ", "\t").replace("\n", " \n\n")).encode(),
    "upper case": lambda s: s.upper().encode(),
    "title": lambda s: ("Lattice points of my 2nd triangle\n# 4 4\n" + s).encode(),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@pytest.mark.parametrize("saved", SAVED)
def test_files_as_people_save_them(saved, folder):
    for name, text in TRIANGLES.items():
        (folder / name).write_bytes(SAVED[saved](text))
        assert integral_points_count(read_polyhedron(folder / name)) == 21, name


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p", "", "line 1: the file ends"),
        ("p", "2 2\n0 1\n", "line 2: the file ends"),
        ("p", "1 2\n0 1\n5 -1\n", "line 3: there are more entries"),
        ("p", "2 3\n0 1\n0 0 1 5\n", "line 2: the rows do not have 3 entries"),
        ("p", "2 3\n0 1 0 0\n0 1\n", "line 2: the rows do not have 3 entries"),
        ("p", "1 two\n1 2\n0 1\n", "line 1: expected the number of columns"),
        ("p", "1 2\n0 1_0\n", "line 2: expected"),
        ("p", "1 2\n0 ٣\n", "line 2: expected"),
        ("p", "1 2\n0.33 1\n", "line 2: '0.33' may be rounded"),
        ("p", "1 2\n5.000 -1\n", "line 2: '5.000' is ambiguous"),
        ("p", "1 2\n1/0 1\n", "divides by zero"),
        ("p", "1 2\n0 1\nlinearity 1 0\n", "line 3: linearity names 0"),
        ("p", "2 2\n0 1\n0 1\nlinearity 1 1 2\n", "line 4: linearity has more entries"),
        ("p", "linearity 1 1\n1 2\n0 1\n", "line 1: expected"),
        ("p", "1 2\n0 1\nlinarity 1 1\n", "line 3: 'linarity' is not understood"),
        ("p", "1 2\n0 1\n\0\0\0\0", "line 3: it is not a text file"),
        ("p.mat", "1 2\n0 1\n", "holds a matrix"),
        ("p.vrep", "1 2\n-1 1\n", "line 2: a vertex has a negative denominator"),
        ("p.ine", "1 2\n0 1\n", "begin should follow"),
        ("p.ine", "begin\n1 2 integer\n0 1\n3 -1\nend\n", "line 4: expected end"),
        ("p.ine", "linearity 1 2\nbegin\n1 2 integer\n0 1\nend\n", "names row 2"),
        ("p.ine", "V-represenation\nbegin\n1 2 integer\n1 1\nend\n", "line 1: .* misspelt"),
        ("p.ine", "begin\n1 2 integer\n0 1\nend\nbegin\n", "second matrix"),
        ("p.ext", "V-representation begin\n1 2 integer\n-1 1\nend\n", "line 3: a row of a V-representation"),
        ("p.ext", "V-representation linearity 1 1\nbegin\n1 2 integer\n1 1\nend\n", "line 1: .* names a point"),
        ("p.ine", "begin\n1 2 integer\n0 1\nend\nV-representation", "line 5: .* must stand before begin"),
        ("p.ine", "linearity 2 1\nbegin\n1 2 integer\n0 1\nend", "line 1: linearity announces 2 rows"),
        ("p.ine", "linearity 1 1 1\nbegin\n1 2 integer\n0 1\nend", "line 1: linearity has more entries"),
        ("p.ine", "linearity 1 1\n* one equality\nbegin\n1 2 integer\n0 1\nend", "line 2: .*'equality' undoes"),
        ("p.ine", "begin\n1 2 integer\n0 1\nend\nstrict_inequality", "line 5: .*strict_inequality"),
        ("p.ine", "begin\n1 2 real\n3.333E-01 1\nend", "line 3: .* may be rounded"),
        ("p", "1 2\n1.23457E+11 1\n", "line 2: .* may be rounded"),
        ("p.in", "amb_space 2\nequations 1\n1 1\n1 2\n", "line 4: there are more entries"),
        ("p.in", "amb_space 2\n\n/* equations 1\n", "line 3: this comment is never closed"),
    ],
)
def test_a_broken_file_names_its_fault(name, text, message, folder):
    (folder / name).write_bytes(text.encode())
    with pytest.raises(ValueError, match=f"{name}.*{message}"):
        read_polyhedron(folder / name)


@pytest.mark.parametrize(
    "text",
    [
        "1000000000 3\n1 2 3\n",
        "0 1000000000\n",
        "1 2\n0 1\nlinearity 1000000000 1\n",
        "begin\n1000000000 3 integer\n",
        "amb_space 1000000000\nnonnegative\n",
        "amb_space 2\nconstraints 1000000000\n",
        "amb_space 0\nequations 1000000000\n",
        "amb_space 2\ncone transpose 1000000000\n",
        "amb_space 2000\ncone 1000000 sparse\n",
        "amb_space 1\nconstraints 1\n1 <= 1e1000000000\n",
        "1000000000 3\n1 2 3\ncone\n",
    ],
)
def test_a_header_allocates_nothing(text, folder):
    (folder / "p").write_text(text)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="line"):
            read_polyhedron(folder / "p")
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()


def test_a_file_past_the_limit_is_not_read(folder):
    with (folder / "large").open("wb") as file:
        file.truncate(source.MOST_BYTES + 1)
    with pytest.raises(ValueError, match="larger than the limit"):
        read_matrix(folder / "large")


@given(st.binary(max_size=40), st.sampled_from(["latte", "latte-vrep", "cdd", "normaliz"]))
def test_noise_is_refused_by_name(folder, data, format):
    (folder / "noise").write_bytes(data + b" ?")
    with pytest.raises(ValueError, match="noise"):
        read_polyhedron(folder / "noise", format)


@given(polytopes(), st.sampled_from(["p.latte", "p.vrep.latte", "p.ine", "p.ext", "p.in"]))
def test_round_trip(folder, polytope, name):
    write_polyhedron(LinearSystem(*polytope[:2]), folder / name)
    assert integral_points_count(read_polyhedron(folder / name)) == len(polytope[2])


@pytest.mark.parametrize("name", ["p.latte", "p.vrep", "p.ine", "p.ext", "p.in"])
def test_round_trip_of_odd_polyhedra(folder, name):
    for P, count in (
        (LinearSystem(ambient_dim=2), Infinity),
        (LinearSystem(eqns=[[5, 1]]), 1),
        (Polyhedron(ambient_dim=2), 0),
        (LinearSystem(box([1], [10**5000])), 10**5000),
    ):
        write_polyhedron(P, folder / name)
        assert integral_points_count(read_polyhedron(folder / name)) == count


@given(matrices(2, 3, -(10**30), 10**30))
def test_matrices(folder, A):
    write_matrix(A, folder / "a.mat")
    assert read_matrix(folder / "a.mat") == matrix(A)


SQUARE = "begin|4 3 integer|0 1 0|3 -1 0|0 0 1|3 0 -1|end"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("a square|" + SQUARE, 16),  # with no keyword it is no V-representation, whatever its name
        ("v representation wanted|H-representation: a square|" + SQUARE, 16),
        ("square linearity 2, 1, 3|" + SQUARE, 1),
        ("* partial_enum 1 2|" + SQUARE, 4),
        ("equality: 1 1 (the left side)|" + SQUARE, 4),
        ("linearity 2|1 3|" + SQUARE, 1),
        ("* we begin with an equality|1 2|" + SQUARE, 16),
        ("* from a V-representation|H-representation of it|" + SQUARE, 16),
        (SQUARE + " linearity 1 1|* linearity 1 3|not linearity 1 3", 4),
        (SQUARE + "|equality|project 1 1", 16),
        ("segment V-representation begin 2 2 integer 2 1 1 4 end", 4),
        ("begin|2 2 integer|1 1|1 4|end|hull", 4),
        ("begin|2 2 real|0.000E+00 1.000|2.5 -.25|end", 11),
        ("V-representation|linearity 1 2|begin|2 3 rational|1 1/2 0|0 0 1|end", 0),
    ],
)
def test_keywords_count_where_cddlib_takes_them(text, count, folder):
    (folder / "p.ext").write_text(text.replace("|", "\n"))
    assert integral_points_count(read_polyhedron(folder / "p.ext")) == count


@pytest.mark.parametrize("name", ["a.vrep", "a.ext", "polytope.in"])
def test_vertices_give_sages_polyhedron_or_a_lazy_hull(name, folder):
    (folder / name).write_text(TRIANGLES[name])
    hull = read_polyhedron(folder / name, lazy=True)
    assert isinstance(hull, ConvexHull) and hull.polyhedron() == read_polyhedron(folder / name)


@pytest.mark.parametrize("name", ["p.latte", "p.vrep", "p.ine", "p.ext", "p.in"])
def test_a_hull_is_written(name, folder):
    for hull in ConvexHull([(Fraction(1, 2), 0), (3, 1), (3, 1)], [(0, 2)]), ConvexHull([], [(1, 1)]):
        write_polyhedron(hull, folder / name)
        back = read_polyhedron(folder / name, lazy=True)
        assert back.polyhedron() == hull.polyhedron()


@pytest.mark.parametrize("more", [{"strict": [[9, -1, -1]]}, {"congruences": [[1, 1, 2, 3]]}])
def test_only_normaliz_holds_strict_rows_and_congruences(more, folder):
    S = LinearSystem(box([0, 0], [5, 5]), **more)
    write_polyhedron(S, folder / "p.in")
    assert read_polyhedron(folder / "p.in") == S
    for name in "p.latte", "p.vrep", "p.ine", "p.ext":
        with pytest.raises(ValueError, match=f"cannot hold {next(iter(more))}"):
            write_polyhedron(S, folder / name)


def test_a_failed_write_leaves_the_file(folder):
    (folder / "kept.ine").write_text("mine")
    with pytest.raises(TypeError):
        write_polyhedron([[0, 1]], folder / "kept.ine")
    assert (folder / "kept.ine").read_text() == "mine"


@pytest.mark.skipif(not programs() or not Path(programs()[1]).with_name("count").exists(), reason="needs LattE")
@pytest.mark.parametrize(
    ("name", "options"), [("p.latte", []), ("p.vrep", ["--vrep"]), ("p.ine", ["--cdd"]), ("p.ext", ["--cdd"])]
)
def test_latte_and_its_cdd_read_what_we_write(tmp_path, name, options):
    slab = LinearSystem(
        [*box([-1, -2, 0], [3, 4, 5]), [11, -2, -2, -2]], [[0, 1, 1, -1]] * (name[2:] in ("latte", "ine"))
    )
    write_polyhedron(slab, tmp_path / name)
    subprocess.run(
        [Path(programs()[1]).with_name("count"), *options, name], cwd=tmp_path, capture_output=True, check=True
    )
    assert int((tmp_path / "numOfLatticePoints").read_text()) == integral_points_count(slab)
