"""What ``make demo`` shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter

from sage_toric_short import ShortToricIdeal, examples, integral_points_count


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
