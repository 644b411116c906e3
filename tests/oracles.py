"""Slow, obvious answers that share nothing with the package, and the inputs to compare them on."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from random import Random

from hypothesis import strategies as st

PRIME = 2**127 - 1
PROBE = [Random(k).randrange(2, PRIME) for k in range(40)]


def ints(vector):
    return tuple(int(entry) for entry in vector)


def image(matrix, vector):
    return tuple(sum(p * q for p, q in zip(row, vector)) for row in matrix)


def box(low, high):
    units = [[int(i == j) for j in range(len(low))] for i in range(len(low))]
    return [[-a, *u] for a, u in zip(low, units)] + [[b, *(-c for c in u)] for b, u in zip(high, units)]


def points_of(ieqs, eqns, dimension, radius):
    cube = product(range(-radius, radius + 1), repeat=dimension)
    return {a for a in cube if min(image(ieqs, (1, *a)), default=0) >= 0 and not any(image(eqns, (1, *a)))}


def monomial_value(exponent):
    return prod(pow(base, int(power), PRIME) for base, power in zip(PROBE, exponent)) % PRIME


def encodes(f, points):
    """Whether the terms sum to the points, with repetitions; two small functions agree by chance below 2^-100."""
    total = 0
    for c, u, rays in f.terms():
        below = int(c.denominator()) * prod(1 - monomial_value(b) for b in rays)
        total += int(c.numerator()) * monomial_value(u) * pow(below, -1, PRIME)
    return (total - sum(map(monomial_value, points))) % PRIME == 0


def retyped(f):
    """The same function, remembering no polyhedron."""
    return f.parent()(list(f.terms()))


def series_coefficients(terms, weight, most):
    """Expand terms whose rays have positive weight, up to this weight."""
    total = Counter()
    for c, u, rays in terms:
        layer = Counter({tuple(u): Fraction(c)})
        for ray in rays:
            grown = Counter()
            for a, value in layer.items():
                while image([weight], a)[0] <= most:
                    grown[a] += value
                    a = tuple(p + q for p, q in zip(a, ray))
            layer = grown
        total.update(layer)
    return total


def halves(move):
    return tuple(max(a, 0) for a in move), tuple(max(-a, 0) for a in move)


def pairs(binomials):
    return sorted((ints(u), ints(v)) for u, v in binomials)


def divides(u, a):
    return all(p <= q for p, q in zip(u, a))


def by_division(basis, a):
    while step := next(((u, v) for u, v in basis if divides(u, a)), None):
        a = tuple(p - q + r for p, q, r in zip(a, *step))
    return a


def fibre(A, b):
    """The first row of ``A`` must be positive."""
    *ranges, _ = (range(b[0] // entry + 1) for entry in A[0])
    points = ((*a, (b[0] - image(A, a)[0]) // A[0][-1]) for a in product(*ranges))
    return {a for a in points if a[-1] >= 0 and image(A, a) == tuple(b)}


def vectors(size, low, high):
    return st.lists(st.integers(low, high), min_size=size, max_size=size)


def matrices(rows, columns, low, high):
    return st.lists(vectors(columns, low, high), min_size=rows, max_size=rows)


@st.composite
def polytopes(draw, dimension=None, radius=3, slope=4):
    """Inequalities, equations and points of a cut box: often empty, flat or degenerate."""
    d = draw(st.integers(1, 4)) if dimension is None else dimension
    row = st.tuples(st.integers(-2, 3 * slope), vectors(d, -slope, slope)).map(lambda pair: [pair[0], *pair[1]])
    cuts = draw(st.lists(row, max_size=4))
    eqns = draw(matrices(1, d + 1, -2, 2)) if draw(st.integers(0, 5)) == 3 else []
    if cuts and draw(st.integers(0, 7)) == 3:
        cuts.append([-entry for entry in cuts[0]])
    ieqs = box([-radius] * d, [radius] * d) + cuts
    return ieqs, eqns, points_of(ieqs, eqns, d, radius)


@st.composite
def unimodular(draw, size, bits):
    matrix = [[int(i == j) for j in range(size)] for i in range(size)]
    for _ in range(2 * size if size > 1 else 0):
        i, j = draw(st.permutations(range(size)))[:2]
        factor = draw(st.integers(-(2**bits), 2**bits))
        matrix[i] = [a + factor * b for a, b in zip(matrix[i], matrix[j])]
    return matrix


@st.composite
def toric_matrices(draw, most_rank=3, low=-3, high=6):
    rows = draw(st.integers(1, 2))
    A = draw(matrices(rows, rows + draw(st.integers(0, most_rank)), low, high))
    return A + [[a + b for a, b in zip(A[0], A[-1])]] * draw(st.integers(0, 1))


@st.composite
def pointed_matrices(draw, most_columns=4, high=7):
    columns = draw(st.integers(2, most_columns))
    return [draw(vectors(columns, 1, high)), *draw(st.lists(vectors(columns, -3, high), max_size=1))]
