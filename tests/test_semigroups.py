"""Hilbert bases, affine and numerical semigroups, by every route, against brute force."""

import pickle
from contextlib import contextmanager
from heapq import heappop, heappush
from itertools import islice, product
from math import gcd
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracles import encodes, image, ints, unimodular
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.infinity import Infinity
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ

from sage_toric_short import AffineSemigroup, LinearSystem, NormalSemigroup, ShortRationalFunctionRing, examples, kernel
from sage_toric_short.__main__ import main
from sage_toric_short.semigroups import affine, apery, hilbert, normaliz
from sage_toric_short.toric import four_ti_two, short
from sage_toric_short.toric.parts import Parts


def points(f):
    return sorted(map(ints, f))


@contextmanager
def patched(*changes):
    with pytest.MonkeyPatch.context() as patch:
        for change in changes:
            patch.setattr(*change)
        yield


NO_NORMALIZ, NO_4TI2 = (normaliz, "folder_of_module", lambda: None), (four_ti_two, "programs", lambda: None)


@st.composite
def generators(draw, sizes=(1, 4), height=2, width=2, most=5):
    """The first coordinate is a positive grading."""
    size = draw(st.integers(*sizes))
    rows = st.tuples(st.integers(1, height), *[st.integers(-width, width)] * (size - 1))
    return draw(st.lists(rows, min_size=1, max_size=most))


def cone_points(rays, lattice, height):
    """The nonzero points up to this first coordinate."""
    slices = (Polyhedron([[QQ(h * a) / ray[0] for a in ray] for ray in rays]) for h in range(1, height + 1))
    found = [point for P in slices for point in P.integral_points()]
    span = matrix(rays).row_module()
    return {ints(point) for point in found if lattice == "ambient" or point in span}


def irreducible(members):
    kept = []
    for point in sorted(members):
        if not any(tuple(a - b for a, b in zip(point, other)) in members for other in kept):
            kept.append(point)
    return kept


def sums(rays, height):
    found = level = {(0,) * len(rays[0])}
    while level:
        level = {tuple(map(sum, zip(point, ray))) for point in level for ray in rays if point[0] + ray[0] <= height}
        found = found | level
    return found


def refined(S):
    cone = S._in_own_lattice
    parts = kernel.hilbert_parts(cone.facets(None), cone.rank, False, None)
    return sorted(Parts.from_kernel(cone.rank, *parts).mapped(cone.embedding))


@given(generators(), st.sampled_from(["ambient", "generated"]))
def test_hilbert_basis(rays, lattice):
    S = NormalSemigroup(rays, lattice)
    expected = irreducible(cone_points(rays, lattice, sum(sorted(ray[0] for ray in rays)[-S.rank() :])))
    for algorithm in "short", "listed", None:
        assert points(S.hilbert_basis(algorithm)) == expected
    assert refined(S) == points(loads(dumps(S)).hilbert_basis("listed")) == expected
    assert encodes(S.hilbert_basis(), expected)


@given(st.data(), st.sampled_from([(2, 10**6, 10**6), (3, 40, 60), (3, 2, 40), (4, 9, 7), (5, 2, 2)]))
def test_short_and_listed_hilbert_bases_agree(data, shape):
    size, height, width = shape
    rays, change = data.draw(generators((size, size), height, width, size + 1)), data.draw(unimodular(size, 40))
    S = NormalSemigroup([image(change, ray) for ray in rays])
    basis = S.hilbert_basis("short")
    assume(basis.count() < 3000)
    with patched(NO_NORMALIZ, NO_4TI2):
        assert points(basis) == points(S.hilbert_basis("listed"))


@pytest.mark.parametrize("seed", range(4))
def test_hilbert_bases_with_long_families(seed):
    n = 17 + 6 * seed
    S = NormalSemigroup([[1, 0, 0, 0], [1 + seed % 2, n, 0, 1], [2, 1, n + seed, 0], [3, 0, seed, 2 * n]])
    assert points(S.hilbert_basis("short")) == points(S.hilbert_basis("listed"))


def test_a_simplex_whose_index_fits_no_word():
    S = NormalSemigroup([[1, 0], [3**50, 2**83 + 1]])
    with patched(NO_NORMALIZ, NO_4TI2):
        assert points(S.hilbert_basis("listed")) == points(S.hilbert_basis("short"))


@pytest.mark.parametrize("program", ["Normaliz", "4ti2"])
def test_other_programs(program):
    if not (normaliz.folder_of_module() if program == "Normaliz" else four_ti_two.programs()):
        pytest.skip(f"needs {program}")
    cones = (
        [[1, 0, 0, 5], [2, 7, 0, 1], [3, 1, 9, 0]],
        LinearSystem([[0, 1, 0, 0], [0, -2, 7, 1], [0, 5, -3, 4], [0, 0, 1, -1]]),
    )
    for C in cones:
        cone = NormalSemigroup(C)._in_own_lattice
        theirs = normaliz.hilbert(cone, 1, bool) if program == "Normaliz" else hilbert._by_completion(cone, bool)
        assert sorted(theirs) == sorted(hilbert._by_triangulation(cone, None))


@pytest.mark.parametrize("missing", [(), (NO_NORMALIZ,), (NO_NORMALIZ, NO_4TI2), ((normaliz, "_PROGRAM", "1/0"),)])
@pytest.mark.parametrize("threads", [1, 2])
def test_hilbert_bases_too_long_to_list(missing, threads):
    n = 10**30
    with patched(*missing):
        S = NormalSemigroup([[1, 0, 0, 0], [1, n, 0, 0], [1, 0, n, 0], [1, 0, 0, n]])
        assert S.hilbert_basis(threads=threads).count() == (n + 1) * (n + 2) * (n + 3) // 6
        S = NormalSemigroup([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 1, 1, n]])
        assert S.hilbert_basis(threads=threads).count() == n + 3


def test_degenerate_cones():
    assert points(NormalSemigroup([[0, 0]]).hilbert_basis()) == []
    assert points(NormalSemigroup([[0, 0], [-4, 6], [-6, 9]]).hilbert_basis("listed")) == [(-2, 3)]
    assert points(NormalSemigroup(LinearSystem([[0, 1]], congruences=[[0, 1, 3]])).hilbert_basis("listed")) == [(3,)]
    S = AffineSemigroup([[0, 0]])
    assert S.is_normal() and S.minimal_generators() == () and S.holes() == 0
    assert S.generating_function() == S.hilbert_series([1, 1]) == 1 and [0, 0] in S and [1, 0] not in S
    N = AffineSemigroup([1, 0, 7])
    assert (N.frobenius_number(), N.genus(), N.apery_set(), N.holes(), N.is_normal()) == (-1, 0, 1, 0, True)
    assert points(AffineSemigroup([[-6], [-10]]).holes()) == [(-14,), (-8,), (-4,), (-2,)]


@given(generators((1, 3), most=6))
def test_affine_semigroup(rays):
    S, height = AffineSemigroup(rays), 6
    members, normal = sums(rays, height), cone_points(rays, "generated", height)
    holes, f = S.holes(), S.generating_function()
    for point in islice(product(range(-1, 4), *[range(-2, 3)] * (len(rays[0]) - 1)), 0, None, 3):
        assert (point in S) == (point in f) == (point in members)
    for point in sorted(normal)[:12]:
        assert point in S.normalization() and (point in holes) == (point not in S) == (point not in members)
    assert points(S.minimal_generators()) == irreducible(members - {(0,) * len(rays[0])})
    assert S.is_normal() == (normal <= members) == (holes.count() == 0)
    cone = S.normalization()._in_own_lattice
    assert kernel.generates_cone(cone.facets(None), cone.rank, cone.generators, None) == (normal <= members)
    series = PowerSeriesRing(QQ, "t", default_prec=height + 1)(S.hilbert_series([1] + [0] * (len(rays[0]) - 1)))
    assert series.padded_list(height + 1) == [sum(point[0] == h for point in members) for h in range(height + 1)]
    assert AffineSemigroup(S.minimal_generators()) == S and hash(S) == hash(AffineSemigroup(S.minimal_generators()))


def test_huge_affine_semigroups():
    m = 10**20
    S = AffineSemigroup(examples.paper_matrix(m).transpose())
    assert S.holes().count() == (m - 1) * (m - 2) * (m - 3) // 6 and not S.is_normal()
    assert [m - 2, 2] in S.holes() and [m - 2, 2] not in S and [2 * m - 2, 2] in S
    assert AffineSemigroup([[1, 0], [1, 2], [1, 3]]).holes().count() == Infinity
    assert AffineSemigroup([[1, 0], [m, 1], [m * m - 1, m]]).is_normal()


def least_sums(modulus, numbers):
    least, pending = {}, [0]
    while pending:
        if (total := heappop(pending)) % modulus not in least:
            least[total % modulus] = total
            for number in numbers:
                heappush(pending, total + number)
    return sorted(least.values())


ROUTES = {
    "table": [(apery, "_PROMPT_STEPS", 10**9), (affine, "_FEW_GENERATORS", 0)],
    "race": [(apery, "_PROMPT_STEPS", 0)],
    "staircase": [(apery, "MOST_RESIDUES", 0), (affine, "MOST_RESIDUES", 0)],
    "families": [
        (apery, "MOST_RESIDUES", 0),
        (apery, "_completed", short.groebner),
        (short, "_budget", lambda lattice: 1),
        (apery.bases, "FEW_ELEMENTS", 0),
    ],
}


@pytest.mark.parametrize("route", ROUTES)
@given(st.lists(st.integers(2, 120), min_size=2, max_size=5), st.integers(0, 2))
def test_numerical_semigroup(route, numbers, times):
    assume(gcd(*numbers) == 1)
    least, other = min(numbers), numbers[0] + times * numbers[1]
    expected = least_sums(least, numbers)
    gaps = sorted((gap,) for w in expected for gap in range(w % least, w, least))
    with patched(*ROUTES[route]):
        S = AffineSemigroup(numbers)
        window = range(-2, 150, 7)
        assert [n in S for n in window] == [n >= 0 and (n,) not in gaps for n in window]
        assert [(n,) for n in S.minimal_generators()] == irreducible(sums(list(zip(numbers)), 120) - {(0,)})
        assert (S.frobenius_number(), S.genus()) == (gaps[-1][0], len(gaps))
        assert [n in S for n in window] == [n >= 0 and (n,) not in gaps for n in window]
        holes, members = S.holes(), S.apery_set(other)
        assert points(holes) == gaps == points(loads(dumps(holes))) and encodes(holes, gaps)
        assert points(members) == list(zip(least_sums(other, numbers))) and encodes(members, points(members))
        assert ints(holes.random_exponent()) in gaps and members.random_exponent() in members
        assert holes + S.generating_function() == 1 / (1 - holes.parent().gen())


@pytest.mark.parametrize("bits", [12, 30, 31, 62, 63, 126, 127, 200])
@given(st.data(), st.sampled_from([2, 7, 60, 97, 2310]))
def test_residues_in_each_width(bits, data, modulus):
    numbers = sorted(data.draw(st.sets(st.integers(1, 2**bits - 2), max_size=3)) | {2**bits - 1})
    assume(gcd(modulus, *numbers) == 1)
    table, expected = apery.Table(modulus, tuple(numbers), None), least_sums(modulus, numbers)
    assert (sorted(table), table.largest, table.total) == (expected, expected[-1], sum(expected))


@given(st.integers(10**5, 2 * 10**5), st.sets(st.integers(1, 40), min_size=2, max_size=5))
def test_generators_that_are_close_together(least, offsets):
    """The lattice has short and long vectors, so it is completed in parts, and its divisions have cycles."""
    numbers = tuple(least + offset for offset in sorted(offsets))
    assume(gcd(least, *numbers) == 1)
    table, staircase = apery.Table(least, numbers, None), apery.Staircase.by_completion(least, numbers, None)
    assert (staircase.largest, staircase.total) == (table.largest, table.total)


def test_sums_of_generators_are_dropped():
    a, b, c, d = 2**100, 3**63, 5**43, 7**36
    S = AffineSemigroup([a, b, c, d, a + b, 2 * c + b, 3 * d + a, b + c + d, 5 * b, c + 7 * d])
    assert S.frobenius_number() == AffineSemigroup([a, b, c, d]).frobenius_number() and len(S._apery.generators) == 3


def test_a_common_divisor_scales_the_sets():
    S, T = AffineSemigroup([3 * 101, 3 * 157]), AffineSemigroup([101, 157])
    assert points(S.holes()) == [(3 * n,) for (n,) in points(T.holes())] and 3 in S.holes() and 1 not in S.holes()
    assert S.generating_function() == T.generating_function().substitute_monomials([[3]])
    assert S.hilbert_series(QQ(1) / 3) == T.hilbert_series() and 3 * 258 in S and 258 not in S and QQ(1) / 2 not in S


def test_draws_do_not_depend_on_the_route():
    def draws(route):
        with patched(*ROUTES[route]):
            S = AffineSemigroup([211, 307, 401, 503])
            set_random_seed(1)
            return [f.random_exponent() for f in (S.holes(), S.apery_set()) for _ in range(5)]

    assert draws("table") == draws("staircase")


@pytest.mark.parametrize("k", [2, 3, 5, 7, 9, 14])
def test_huge_progressions(k):
    """The formulas are Roberts' and Grant's."""
    a, d = 10**40 + 1, 7**11
    S = AffineSemigroup(range(a, a + k * d, d))
    q, r = divmod(a - 1, k - 1)
    frobenius = (a - 2) // (k - 1) * a + (a - 1) * d
    assert S.frobenius_number() == frobenius and 2 * S.genus() == (a - 1) * (q + d) + r * (q + 1)
    assert S.apery_set().count() == a and frobenius + a in S.apery_set() and frobenius in S.holes()
    assert S.holes().random_exponent() not in AffineSemigroup(S.gens()) and len(set(islice(S.holes(), 9))) == 9


def test_an_apery_set_with_a_long_family():
    m = 300
    numbers = [m**2 * 7 + offset for offset in (0, 1, m - 1, m)]
    with patched(*ROUTES["families"]):
        S = AffineSemigroup(numbers)
        found = S.frobenius_number(), S.genus()
    assert S._apery._division.basis.solids
    table = apery.Table(numbers[0], tuple(numbers[1:]), None)
    assert found == (table.largest - numbers[0], table.genus)


def stored_objects():
    return [AffineSemigroup([6, 9, 10**30 + 1]), AffineSemigroup([[1, 0], [1, 2], [1, 3]]), AffineSemigroup([[2], [3]])]


def test_storage():
    old = pickle.loads((Path(__file__).parent / "stored" / "affine-semigroup-1.pickle").read_bytes())
    for ours, *copies in zip(stored_objects(), old, loads(dumps(stored_objects()))):
        assert all((copy, repr(copy), latex(copy)) == (ours, repr(ours), latex(ours)) for copy in copies)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: AffineSemigroup([]), "at least one"),
        (lambda: AffineSemigroup([3, -2]), "pointed"),
        (lambda: AffineSemigroup([[1, 1], [-1, 0], [0, -1]]), "pointed"),
        (lambda: AffineSemigroup([-3, -2]), "positive"),
        (lambda: AffineSemigroup([QQ(1) / 2]), "not an integer"),
        (lambda: AffineSemigroup([[1, 2], [3]]), "row 1"),
        (lambda: AffineSemigroup([4, 6]).frobenius_number(), "gcd is 1, but it is 2"),
        (lambda: AffineSemigroup([4, 6]).genus(), "gcd"),
        (lambda: AffineSemigroup([[1, 2]]).apery_set(), "positive integers"),
        (lambda: AffineSemigroup([3, 5]).apery_set(7), "7 is none"),
        (lambda: AffineSemigroup([3, 5]).apery_set(0), "0 is none"),
        (lambda: AffineSemigroup([[1, 0], [0, 1]]).hilbert_series([1, 0]), "not positive"),
        (lambda: AffineSemigroup([[1, 0], [0, 1]]).hilbert_series(), "needs a grading"),
        (lambda: AffineSemigroup([2, 3]).hilbert_series(QQ(1) / 2), "not integers"),
        (lambda: AffineSemigroup([2, 3]).generating_function(ShortRationalFunctionRing(QQ, "t", [-1])), "direction"),
        (lambda: list(AffineSemigroup([10**9, 10**9 + 1]).holes()), "too long"),
        (lambda: NormalSemigroup([[1, 2]]).hilbert_basis("fast"), "algorithm"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def run_hilbert(folder, capsys, given, files):
    for name, text in files.items():
        (folder / name).write_text(text)
    status = main(["hilbert", str(folder / given)])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(
    ("given", "files", "output"),
    [
        ("p", {"p.mat": "1 3\n1 1 -2"}, "3 3\n0 2 1\n1 1 1\n2 0 1\n"),
        ("p.rel", {"p.mat": "1 2\n1 -2", "p.rel": "1 1\n<"}, "3 2\n0 1\n1 1\n2 1\n"),
        ("p.mat", {"p.mat": "1 2\n1 -2", "p.rel": "1 1\n1", "p.sign": "1 2\n-1 0"}, "3 2\n-2 -1\n-1 -1\n0 -1\n"),
        ("p", {"p.lat": "2 2\n1 1\n0 3"}, "3 2\n0 3\n1 1\n3 0\n"),
        ("p", {"p.mat": "1 2\n1 1"}, "0 2\n"),
        ("p.in", {"p.in": "amb_space 2 cone 2 1 0 1 2 grading 1 0"}, "3 2\n1 0\n1 1\n1 2\n"),
        ("p.in", {"p.in": "amb_space 2 cone_and_lattice 2 1 0 1 2"}, "2 2\n1 0\n1 2\n"),
        ("p.in", {"p.in": "amb_space 2 polytope 2 3 5"}, "3 2\n3 1\n4 1\n5 1\n"),
        ("p.ext", {"p.ext": "V-representation\nbegin\n2 3 integer\n0 1 0\n0 1 2\nend"}, "3 2\n1 0\n1 1\n1 2\n"),
        ("p.latte", {"p.latte": "2 3\n0 0 1\n0 2 -1"}, "3 2\n1 0\n1 1\n1 2\n"),
    ],
)
def test_command(given, files, output, tmp_path, capsys):
    assert run_hilbert(tmp_path, capsys, given, files) == (0, output, "")


def test_command_with_too_many_elements(tmp_path, capsys):
    status, output, remark = run_hilbert(tmp_path, capsys, "p.in", {"p.in": f"amb_space 2 cone 2 1 0 1 {10**20}"})
    assert (status, output.split()[0]) == (0, str(10**20 + 1)) and "too long to list" in remark


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"p.mat": "1 2\n1 -2", "p.sign": "1 2\n0 0"}, "pointed"),
        ({"p.mat": "1 2\n1 -2", "p.sign": "1 2\n2 1"}, "p.sign, line 2: expected one of"),
        ({"p.mat": "1 2\n1 -2", "p.rel": "1 2\n< <"}, "one row of 1 entries"),
        ({"p.mat": "1 2\n1 -2", "p.rhs": "1 1\n3"}, "right-hand side"),
        ({"p.lat": "1 2\n1 2", "p.rel": "1 1\n<"}, "no relations"),
        ({"p.latte": "2 2\n0 1\n3 -1"}, "not a cone"),
        ({"p.in": "amb_space 2 cone 2 1 0 1 2 dehomogenization 1 0"}, "polyhedron"),
    ],
)
def test_command_refuses(files, cause, tmp_path, capsys):
    status, output, complaint = run_hilbert(tmp_path, capsys, next(iter(files)), files)
    assert (status, output) == (1, "") and cause in complaint
