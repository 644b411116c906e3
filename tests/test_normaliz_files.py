"""What Normaliz's files mean. In the texts, a bar stands for a line's end."""

from itertools import product
from math import gcd

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import matrices
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from sage_toric_short import ConvexHull, integral_points_count, read_polyhedron
from sage_toric_short.vectors import dot

# The points of P, 2 P and 3 P, as Normaliz 3.11 expands its Hilbert or Ehrhart series.
SERIES = {
    "amb_space 2|grading|4 6": [0, 1, 1],
    "amb_space 2|grading 4 6 NoGradingDenom": [0, 0, 0],
    "amb_space 3|equations 1|1 1 -1|total_degree": [2, 3, 4],
    "amb_space 2|inequalities 3|1 -1|-1 1|1 0|total_degree": [1, 1, 1],
    "amb_space 2|congruences 1|1 1 3|grading sparse 1..2:1;": [4, 7, 10],
    "amb_space 2|cone 2|0 1|5 2|grading unit_vector 2": [3, 6, 8],
    "amb_space 2|cone 3|1 0|1 4|3 2|Multiplicity": [5, 9, 13],
    "amb_space 2|cone_and_lattice [[2 0] [0 2]]|HilbertSeries": [2, 3, 4],
    "amb_space 2|lattice 2|1 1|0 2|HilbertSeries": [3, 5, 7],
    "amb_space 3|saturation 2|2 0 2|0 2 2|grading [1, 1, 0]": [2, 3, 4],
    "amb_space 3|inequalities unit_matrix|excluded_faces 1 sparse|1:1;|total_degree": [1, 3, 6],
    "amb_space 3|rees_algebra 2|1 0|0 1|total_degree": [2, 5, 7],
    "amb_space 3|hom_constraints 3 symbolic|x[1] >= 0; x[2] >= 0;|x[1] + 1/2x[2] <= 1;|grading 0 0 1": [4, 9, 16],
    "amb_space 2|dehomogenization|0 2|inequalities 2|1 0|-1 3": [0, 4, 0],
    "amb_space 2|cone 2|0 1|3 2|dehomogenization 0 1": [2, 4, 5],
    "amb_space 2|extreme_rays 2|1 0|1 2|support_hyperplanes 2|0 1|2 -1|grading 1 0": [3, 5, 7],
    "amb_space 2|polytope 2|0|4|congruences 1|1 1 2": [2, 5, 6],
    "amb_space auto|nonnegative|inhom_inequalities transpose [[-1], [-1], [2]]|grading [5 7]": [6, 15, 28],
    "amb_space 1|vertices 2|0 1|7 1|lattice 1|3|offset|2": [2, 5, 8],
    "amb_space 1|polyhedron 2|-1 2|5 2": [3, 7, 9],
    "amb_space 2|constraints 3 symbolic|x[1]>=0; 1.5e1 >= 5x[1]+0;|x[2] = 2x[1] - x[2];": [4, 7, 10],
    "amb_space 1|constraints 3 symbolic|x[1] > 0; x[1] < 9; 2x[1] + 1 ~ 2 (3);": [3, 5, 8],
    "amb_space 1|constraints 2|1 >= 0|1/2 < 3": [5, 9, 13],
    "amb_space 2|inhom_equations 1|1 1 -3|convert_equations|cone 0|verbose": [4, 7, 10],
    "amb_space 2|inhom_equations 1|1 1 -3|inhom_congruences 1|1 0 1 2|Equations|nr_coeff_quasipol 2": [2, 4, 5],
    "amb_space 2|polytope 2|0|2|polynomial|(x[1]+1)|*x[1];|Grading": [3, 5, 7],
    "3 2|0 0|2 0|0 1|polytope|That is all.": [4, 9, 16],
    "2|2|1 0|1 3|integral_closure|1|2|2 0|grading": [4, 7, 10],
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    def read(text, name="p.in"):
        (folder / name).write_text(text.replace("|", "\n"))
        return read_polyhedron(folder / name)

    folder = tmp_path_factory.mktemp("normaliz")
    return read


@pytest.mark.parametrize("text", SERIES)
def test_a_file_means_what_it_means_to_normaliz(text, read):
    P = read(text)
    assert [integral_points_count(n * P) for n in (1, 2, 3)] == SERIES[text]


def test_a_cone_stays_a_cone_unless_a_goal_needs_its_grading(read):
    assert read("amb_space 2|cone 2|1 0|1 4|HilbertBasis") == Polyhedron(rays=[(1, 0), (1, 4)])
    assert read("amb_space 2|cone 1|1 0|subspace 1|0 1") == Polyhedron(rays=[(1, 0)], lines=[(0, 1)])
    assert read("amb_space 2|cone 2|1 0|2 8|Volume") == ConvexHull([(1, 0), (1, 4)])


def test_only_empty_inequalities_keep_the_orthant_away(read):
    line = "amb_space 2|inhom_equations 1|1 1 -3|"
    for empty, count in ("cone 0", 4), ("excluded_faces []", 4), ("lattice 0", 4), ("inequalities 0", Infinity):
        assert integral_points_count(read(line + empty)) == count


def test_the_older_syntax_is_known_by_its_content(read):
    assert integral_points_count(read("2 1|0|4|polytope|", "nameless")) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("amb_space 2|number_field min_poly (a^2-5) embedding [2 +/- 1]", "2: 'number_field' is for algebraic"),
        ("amb_space 2|monoid 1|1 1", "2: 'monoid'"),
        ("amb_space 2|lattice_ideal 1|1 -1", "2: 'lattice_ideal'"),
        ("amb_space 2|nonnegative|polynomial_equations 1|x[1]^2;", "3: 'polynomial_equations'"),
        ("amb_space 2|nonnegative|projection_coordinates 1 0", "3: 'projection_coordinates'"),
        ("amb_space 2|grading 2 2|NoGradingDenum", "3: 'NoGradingDenum' .* is it nogradingdenom"),
        ("amb_space 2|nonnegative|grading", "3: the file ends"),
        ("amb_space 2|cone 2|1 0|2 3|HilbertBasis|Volume|cone 1|-1 5", "6: this goal needs a grading"),
        ("amb_space 2|cone 2|1 0|0 1|inequalities 1|1 -1|Volume", "7: .* the generators suggest one"),
        ("amb_space 2|congruences 1|1 1 2|Volume NoGradingDenom", "4: .* needs the grading written out"),
        ("amb_space 2|grading 1 0", "2: the grading is not positive"),
        ("amb_space 2|cone 1|1 1|grading 1 -2", "4: the grading is not positive"),
        ("amb_space 2|cone 1|1 1|dehomogenization 1 -2", "4: the dehomogenization is negative"),
        ("amb_space 2|grading 1 1/2", "2: grading takes only integers"),
        ("amb_space 2|total_degree|grading 1 2", "3: there is more than one grading"),
        ("amb_space 2|polytope 1|1|grading 1 2", "4: polytope and grading cannot"),
        ("amb_space 2|lattice 1|1 1|saturation 1|1 0", "4: lattice and saturation cannot"),
        ("amb_space 2|support_hyperplanes 1|1 1", "2: support_hyperplanes needs both"),
        ("amb_space 2|congruences 1|1 1 0", "2: a modulus is zero"),
        ("amb_space 1|vertices 1|1 0", "2: .* must be positive"),
        ("amb_space 1|signs 2", "2: a sign is"),
        ("amb_space 1|constraints 1|1 <= 010", "3: .* octal"),
        ("amb_space 2|constraints 2 symbolic|x[1] >= 0|x[2] >= 0;", "3: a constraint has exactly one"),
        ("amb_space 2|constraints 1 symbolic|x[3] >= 0;", r"3: there is no x\[3\]"),
        ("amb_space 2|constraints 1 symbolic|x[1]x[2] >= 0;", "3: expected a term"),
        ("amb_space 2|constraints 1 symbolic|x[1] >= 1 0;", "3: two numbers"),
        ("amb_space 2|cone 1 sparse|3:1;", "3: expected a position from 1 to 2"),
        ("amb_space 2|cone|[[1, 2],|[1]]", "4: the rows of cone have different lengths"),
        ("amb_space 2|cone [[1, 2, 3]]", "2: a row of cone has 3 entries"),
        ("amb_space auto|cone 1|1 2", "2: amb_space auto needs"),
        ("grading|1 2|amb_space 2|nonnegative", "1: amb_space must come first"),
        ("amb_space 2|no_pos_orth_def|equations 1|1 1", "2: .* despite no_pos_orth_def"),
        ("amb_space 2|cone 0", "2: there is no block"),
        ("1 2|1 1|cone|/* and */|1 2|1 0|grading", "5: .* Normaliz ignores all that follows a comment"),
        ("1 2|1 1|cone|total_degree", "4: .* does not read this 'total_degree'"),
    ],
)
def test_what_we_cannot_honour_is_refused_by_name(text, message, read):
    with pytest.raises(ValueError, match=f"p.in, line {message}"):
        read(text)


def block(name, rows):
    return f"|{name} {len(rows)}|" + "|".join(" ".join(map(str, row)) for row in rows)


@given(matrices(2, 3, -1, 1), st.booleans(), matrices(1, 3, 0, 2), st.integers(1, 3), matrices(1, 3, 1, 3))
def test_a_grading_is_divided_in_the_lattice_of_the_cone(read, forms, is_flat, residues, modulus, gradings):
    forms = [*forms, [-a for a in forms[0]]] if is_flat else forms
    P = read(
        "amb_space 3|nonnegative"
        + block("inequalities", forms)
        + block("congruences", [[*residues[0], modulus]])
        + "|grading {} {} {}".format(*gradings[0])
    )
    # The box holds enough points of each such cone to span its lattice.
    points = (x for x in product(range(13), repeat=3) if dot(residues[0], x) % modulus == 0)
    degrees = [dot(gradings[0], x) for x in points if all(dot(form, x) >= 0 for form in forms)]
    step = gcd(*degrees) or 1
    for n in range(1, 12 // step + 1)[:3]:
        assert integral_points_count(n * P) == degrees.count(n * step)


@given(st.integers(1, 3).flatmap(lambda count: matrices(count, 2, -4, 4)), matrices(1, 2, -2, 2))
def test_a_lattice_with_an_offset(read, rows, offsets):
    S = read("amb_space 2|inequalities 0" + block("lattice", rows) + "|offset {} {}".format(*offsets[0]))
    lattice = (ZZ**2).span(rows)
    for x in product(range(-3, 4), repeat=2):
        assert (x in S) == (vector(x) - vector(offsets[0]) in lattice)
