"""What ``make demo`` shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from sage_toric_short import ConvexHull, ShortToricIdeal, examples, h_star_vector, integral_points_count


@contextmanager
def step(title: str) -> Iterator[None]:
    print(f"\n{title}")
    began = perf_counter()
    yield
    print(f"  [{perf_counter() - began:.3f} s]")


m = 10**30
with step("The reduced lex Gröbner basis of [[m, m-1, 1, 0], [0, 1, m-1, m]] for m = 10^30"):
    G = ShortToricIdeal(examples.paper_matrix(m)).groebner_basis("lex")
    print(f"  It has {G.cardinality()} binomials x^u - x^v. The sum of their x^u*y^v is")
    print("     ", str(G.generating_function()).replace(" + ", "\n    + ").replace(" - x0^", "\n    - x0^"))

with step("The normal form of (x0*x1*x2*x3)^m"):
    print(f"  Its exponents are {G.normal_form([m] * 4)}")

with step("For m = 5, beside Sage's own Gröbner engine"):
    small = ShortToricIdeal(examples.paper_matrix(5))
    ours = small.groebner_basis("lex")
    theirs = small.toric_ideal(polynomial_ring=ours.ring()).groebner_basis()
    agree = ours == theirs
    print(f"  Sage's is {sorted(theirs)}\n  ours == Sage's: {agree}")
    if not agree:
        raise SystemExit("They differ.")

with step("The 7 x 7 genotype tables with the allele counts 205, 600, 61, 17, 11, 152, 36"):
    print(f"  There are {integral_points_count(examples.genotype_tables())}")

with step("The hull of the 28 points ±e_i in dimension 14, whose 16384 facets are never computed"):
    hull = ConvexHull([[sign * (i == j) for j in range(14)] for i in range(14) for sign in (1, -1)])
    print(f"  Its h*-vector is {h_star_vector(hull)}")
    print(f"  Dilated by 10^6 it has {integral_points_count(10**6 * hull)} lattice points")
