"""The algebra of sets against Python's, for elements that remember a polyhedron and for those that do not."""

from collections import Counter
from heapq import heappop, heappush
from itertools import islice
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import box, encodes, image, ints, matrices, polytopes, retyped, vectors
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.randstate import set_random_seed
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ

from sage_toric_short import LinearSystem, ShortRationalFunctionRing, short_generating_function
from sage_toric_short.ring import expansion, images, knowledge

N = 10**25


@pytest.fixture(params=["polyhedral", "recognised", "terms alone"])
def encode(request, monkeypatch):
    def make(ieqs, eqns=(), points=None):
        f = short_generating_function(LinearSystem(ieqs, eqns))
        return f if request.param == "polyhedral" else retyped(f)

    if request.param == "terms alone":
        monkeypatch.setattr(knowledge, "recognized", lambda terms, direction: None)
        monkeypatch.setattr(images, "_FEW_POINTS", 8)
        monkeypatch.setattr(expansion, "_QUICKLY_EXPANDED", 0)
    return make


@given(polytopes(dimension=2), polytopes(dimension=2))
def test_boolean_operations(encode, first, second):
    (f, S), (g, T) = ((encode(*polytope), polytope[2]) for polytope in (first, second))
    assert encodes(f & g, S & T) and encodes(f | g, S | T) and encodes(f.difference(g), S - T)


@given(polytopes(dimension=2), vectors(2, -3, 3))
def test_a_set_against_its_translate(encode, polytope, step):
    f, S = encode(*polytope), polytope[2]
    x, y = f.parent().gens()
    moved, T = x ** step[0] * f * y ** step[1], {(a + step[0], b + step[1]) for a, b in S}
    assert encodes(moved, T) and set(map(ints, moved)) == T and encodes(f.difference(moved), S - T)


@given(polytopes(dimension=2), polytopes(dimension=2), polytopes(dimension=2))
def test_a_series_within_a_polyhedron(first, second, third):
    f, g, h = (short_generating_function(LinearSystem(*polytope[:2])) for polytope in (first, second, third))
    points = [a for a in [*first[2], *second[2], *second[2]] if a in third[2]]
    assert encodes((f + 2 * g).hadamard_product(h), points) and encodes(h.hadamard_product(f + 2 * g), points)


@given(
    st.lists(st.tuples(polytopes(dimension=3), st.sampled_from(["union", "difference", "intersection"])), max_size=4)
)
def test_chains_in_three_dimensions(steps):
    f, S = short_generating_function(LinearSystem(box([0] * 3, [0] * 3))), {(0, 0, 0)}
    for (ieqs, eqns, T), name in steps:
        f, S = getattr(f, name)(short_generating_function(LinearSystem(ieqs, eqns))), getattr(S, name)(T)
    assert encodes(f, S) and f.count() == len(S) and sorted(map(ints, f)) == sorted(S)


@pytest.mark.parametrize("origin", [lambda f: f, retyped], ids=["polyhedral", "retyped"])
def test_twenty_operations_stay_short(origin):
    random = Random(1)

    def polygon():
        centre = [random.randrange(10**6) for _ in range(2)]
        cuts = [[10**6 - image([a], centre)[0], *a] for a in ([random.randint(-3, 3) for _ in "xy"] for _ in range(3))]
        return box([c - 400000 for c in centre], [c + 400000 for c in centre]) + cuts

    probes = [(random.randrange(10**6), random.randrange(10**6)) for _ in range(200)]
    f, inside = short_generating_function(LinearSystem(box([0, 0], [-1, -1]))), set()
    for step in range(20):
        rows, name = polygon(), "difference" if step % 3 == 2 else "union"
        f = getattr(f, name)(origin(short_generating_function(LinearSystem(rows))))
        inside = getattr(inside, name)({a for a in probes if min(image(rows, (1, *a))) >= 0})
    assert {a for a in probes if a in f} == inside != set() and len(f.terms()) < 2000


@given(polytopes(dimension=2), matrices(1, 2, -3, 3))
def test_images_of_polygons(encode, polytope, M):
    f, S = encode(*polytope), polytope[2]
    assert encodes(f.substitute_monomials(M), [image(M, a) for a in S])
    assert encodes(f.project(M), {image(M, a) for a in S})


@given(st.data(), st.sampled_from([(3, 1), (3, 2), (4, 1), (4, 2), (4, 3)]))
def test_projection_with_fibres_of_any_dimension(either_way_to_divide, either_way_to_overlap, data, shape):
    (ieqs, eqns, S), M = data.draw(polytopes(shape[0], radius=2)), data.draw(matrices(shape[1], shape[0], -3, 3))
    assert encodes(short_generating_function(LinearSystem(ieqs, eqns)).project(M), {image(M, a) for a in S})


@given(st.lists(st.integers(2, 40), min_size=1, max_size=4))
def test_numerical_semigroups(either_way_to_divide, generators):
    reached = {0}
    for n in range(200):
        reached |= {n + g for g in generators if n in reached}
    semigroup = semigroup_of(generators)
    assert encodes(semigroup & semigroup.parent()(Polyhedron([[0], [199]])), [(n,) for n in reached if n < 200])


def test_frobenius_numbers_of_huge_generators():
    a = 10**20 + 1
    semigroup = semigroup_of([a, a + 1, a + 2])
    gaps = short_generating_function(LinearSystem([[0, 1]])).difference(semigroup)
    assert ints(gaps.leading_exponent()) == ((a - 2) // 2 * a + a - 1,)  # Roberts's formula


def least_amounts(modulus, weights):
    """The least sum of the weights in each residue class, by shortest paths."""
    reached, pending = {}, [0]
    while pending:
        amount = heappop(pending)
        if amount % modulus not in reached:
            reached[amount % modulus] = amount
            for weight in weights:
                heappush(pending, amount + weight)
    return sorted(reached.values())


def semigroup_of(generators):
    return short_generating_function(LinearSystem(box([0] * len(generators), []))).project([generators])


@given(st.lists(st.integers(50, 2000), min_size=2, max_size=3))
def test_gaps_against_shortest_paths(weights):
    least = 1009  # a prime that divides no other weight, so the gaps are finite
    weights = [w + (w == least) for w in weights]
    amounts = least_amounts(least, weights)
    gaps = short_generating_function(LinearSystem([[0, 1]])).difference(semigroup_of([least, *weights]))
    assert gaps.count() == sum(amount // least for amount in amounts)
    assert ints(gaps.leading_exponent()) == (amounts[-1] - least,)


@given(st.lists(st.integers(2, 300), min_size=2, max_size=4))
def test_apery_sets_against_shortest_paths(generators):
    semigroup = semigroup_of(generators)
    apery = semigroup.difference(semigroup.parent().gen() ** generators[0] * semigroup)
    assert sorted(a for (a,) in apery) == least_amounts(generators[0], generators[1:])


@pytest.mark.parametrize("origin", [lambda f: f, retyped], ids=["polyhedral", "retyped"])
def test_an_apery_set_has_one_element_in_each_class(origin):
    semigroup = origin(semigroup_of([6433013, 3530829, 7624039]))
    moved = semigroup.parent().gen() ** 6433013 * semigroup
    assert semigroup.difference(moved).count() == 6433013 and not (semigroup & moved).is_finite()


@given(st.data(), st.sampled_from([(2, 1), (3, 1), (3, 2), (2, 2)]))
def test_boolean_operations_on_images(either_way_to_overlap, data, shape):
    def draw():
        (ieqs, eqns, S), M = data.draw(polytopes(shape[0], radius=2)), data.draw(matrices(shape[1], shape[0], -3, 3))
        return short_generating_function(LinearSystem(ieqs, eqns)).project(M), {image(M, a) for a in S}

    (f, S), (g, T) = draw(), draw()
    assert encodes(f & g, S & T) and encodes(f | g, S | T) and encodes(f.difference(g), S - T)


@given(st.lists(st.integers(0, 30), max_size=4, unique=True), st.integers(1, 6), st.integers(1, 6), st.booleans())
def test_finiteness_of_sets_on_a_line(encode, points, step, other_step, is_leftward):
    sign = -1 if is_leftward else 1
    x = ShortRationalFunctionRing(QQ, "x", direction=[[sign]]).gen() ** sign
    multiples, others = (1 / (1 - x**k) for k in (step, other_step))
    rest = (multiples | sum((x**a for a in points), 0 * x)).difference(others)
    size = sum(a % other_step > 0 for a in points)
    assert rest.count() == (Infinity if step % other_step else size)


@given(polytopes(dimension=1, radius=9))
def test_laurent_polynomials_in_one_variable(encode, polytope):
    assert encode(*polytope).laurent_polynomial().dict() == {a: 1 for (a,) in polytope[2]}


@given(polytopes(dimension=2), vectors(2, -3, 3))
def test_questions(encode, polytope, weight):
    f, S = encode(*polytope), polytope[2]
    assert sorted(map(ints, f)) == sorted(S) and f.count() == len(S) and f.is_finite()
    assert f.polyhedron() == Polyhedron(sorted(S), ambient_dim=2)
    assert {ints(a): c for a, c in f.laurent_polynomial().dict().items()} == dict.fromkeys(S, 1)
    if S:
        leading = max(S, key=lambda a: (image([weight], a), a))
        assert ints(f.leading_exponent([weight])) == leading
        assert f._series.core.least(((-weight[0], -weight[1]), (-1, 0), (0, -1), (1, 0), (0, 1))) == leading
        assert ints(f.random_exponent()) in S


@given(polytopes(dimension=2), polytopes(dimension=2))
def test_iteration_over_a_signed_series(first, second):
    f, g = (short_generating_function(LinearSystem(*polytope[:2])) for polytope in (first, second))
    assert sorted(map(ints, f - g)) == sorted(first[2] ^ second[2])


def test_huge_sets(encode):
    f, g = encode(box([0, 0], [2 * N - 1] * 2)), encode(box([N, N], [3 * N - 1] * 2))
    assert ((f & g).count(), (f | g).count(), f.difference(g).count()) == (N * N, 7 * N * N, 3 * N * N)
    assert len(set(map(ints, islice(f, 5)))) == 5 and f.random_exponent() in f
    assert f.project([[1, 1]]).count() == 4 * N - 1
    assert f.polyhedron() == Polyhedron(ieqs=box([0, 0], [2 * N - 1] * 2))


def test_infinite_sets():
    x, y = ShortRationalFunctionRing(QQ, "x,y").gens()
    evens, threes = 1 / (1 - x**2), 1 / (1 - x**3)
    assert evens | threes == (1 + x**2 + x**3 + x**4) / (1 - x**6)
    assert (1 / (1 - x) / (1 - y)).difference(x * y / (1 - x) / (1 - y)) == 1 / (1 - x) + y / (1 - y)
    assert (x / (1 - x * y) / (1 - x)).polyhedron() == Polyhedron([(1, 0)], rays=[(1, 0), (1, 1)])


def test_draws_are_uniform_and_follow_the_seed(encode):
    f = encode([[0, 1, 0], [0, 0, 1], [3, -1, -1]]) | encode(box([7, 7], [7, 7]))
    set_random_seed(5)
    draws = [ints(f.random_exponent()) for _ in range(1100)]
    set_random_seed(5)
    assert [ints(f.random_exponent()) for _ in range(20)] == draws[:20]
    seen = Counter(draws)
    assert len(seen) == 11 and sum((n - 100) ** 2 / 100 for n in seen.values()) < 47  # fails for one seed in 10^6


def test_draws_are_uniform_where_the_box_is_nearly_empty():
    f = short_generating_function(LinearSystem([*box([0] * 11, []), [10**9, *[-1] * 11]]))
    set_random_seed(1)
    below_median = sum(f.random_exponent()[0] < 10**9 * (1 - 2 ** (-1 / 11)) for _ in range(60))
    assert 11 <= below_median <= 49  # fails for one seed in 10^6
