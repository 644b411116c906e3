"""What ``make paper`` shows: the numbers of arXiv math/0307350, each recomputed beside the published one."""

from collections.abc import Callable
from textwrap import fill
from time import perf_counter
from typing import Any

from sage_toric_short import ShortRationalFunctionRing, ShortToricIdeal, ehrhart_series, examples, integral_points_count

# isort: split
from sage.rings.rational_field import QQ

t = QQ["t"].gen()

# Both numerators are palindromes; these are their first halves.
SQUARES = """
    1 28 639 11050 136266 1255833 9120009 54389347 274778754 1204206107 4663304831 16193751710 51030919095 147368813970
    393197605792 975980866856 2266977091533 4952467350549 10220353765317 20000425620982 37238997469701 66164771134709
    112476891429452 183365550921732 287269293973236 433289919534912 630230390692834 885291593024017 1202550133880678
    1581424159799051 2015395674628040 2491275358809867 2989255690350053 3483898479782320 3946056312532923
    4345559454316341 4654344257066635 4849590327731195 4916398325176454
"""
CUBES = "1 150 5837 63127 331124 1056374 2326380 3842273 5055138 5512456"
SQUARES_DENOMINATOR = (
    "(t^2 - 1)^10 (t^2 + t + 1)^7 (t^7 - 1)^2 (t^6 + t^3 + 1) (t^4 + t^3 + t^2 + t + 1)^4 (1 - t)^3 (t^2 + 1)^4"
)
CUBES_DENOMINATOR = "(t^3 + 1)^4 (t^12 + t^9 + t^6 + t^3 + 1) (1 - t^3)^9 (t^6 + t^3 + 1)"


def compare(title: str, published: Any, compute: Callable[[], Any], correction: str = "") -> bool:
    began = perf_counter()
    ours = compute()
    agrees = ours == published
    print(f"\n{title}  [{perf_counter() - began:.3f} s]  {'agrees' if agrees else 'DIFFERS'}")
    for label, value in ("published", published), ("computed", ours), ("corrected", correction):
        if value != "":
            print(fill(str(value), 116, initial_indent=f"  {label:11}", subsequent_indent=" " * 13))
    return agrees


def compare_series(title: str, system: Any, half: str, step: int, denominator: str, correction: str) -> bool:
    coefficients = [int(word) for word in half.split()]
    numerator = t.parent()(coefficients + coefficients[-2::-1])(t**step)
    return compare(
        f"{title}: the numerator over\n{denominator}",
        numerator,
        lambda: ehrhart_series(system) * t.parent()(denominator.replace(" (", " * (")),
        correction,
    )


def main() -> None:
    m = 10**30
    curve, cubic = ShortToricIdeal(examples.paper_matrix(m)), ShortToricIdeal(examples.monomial_curve(range(4)))
    z = ShortRationalFunctionRing(QQ, "z").gen()
    first, second = 1 / z / (1 - z) + z / (1 - 1 / z), 1 / (1 - z) + z**2 / (1 - 1 / z)
    x0, x1, x2, x3, y0, y1, y2, y3 = ShortRationalFunctionRing(QQ, "x0,x1,x2,x3,y0,y1,y2,y3").gens()
    progression = x0 * x2 * y1**2 * ((x0 * y1) ** (m - 2) - (x2 * y3) ** (m - 2)) / (x0 * y1 - x2 * y3)
    verdicts = [
        compare(
            "The lex basis of the curve, m = 10^30",
            x0 * x3 * y1 * y2 + x1 * x3 ** (m - 2) * y2 ** (m - 1) + progression,
            lambda: curve.groebner_basis("lex").generating_function(),
            "The paper prints each exponent that holds m one too high.",
        ),
        compare("Its size", m, lambda: curve.groebner_basis("lex").cardinality(), "The paper prints m + 1."),
        compare("The intersection of two intervals", 1 + z, lambda: first & second),
        compare(
            "Binomials of the twisted cubic",
            195281738790588958143425,
            lambda: cubic.binomials(bound=10000).cardinality(),
            "The paper says of degree at most 10000; the number is for every exponent at most 10000.",
        ),
        compare_series(
            "5 x 5 magic squares",
            examples.magic_squares(5),
            SQUARES,
            1,
            SQUARES_DENOMINATOR,
            "The paper prints t^5 for t^4 in the fifth factor, and swaps the words numerator and denominator.",
        ),
        compare_series("3 x 3 x 3 x 3 magic cubes", examples.magic_cubes(3, 4), CUBES, 3, CUBES_DENOMINATOR, ""),
        compare(
            "7 x 7 genotype tables", 8813835312287964978894, lambda: integral_points_count(examples.genotype_tables())
        ),
    ]
    if not all(verdicts):
        raise SystemExit("\nSome numbers differ.")
    print("\nAll agree.")


if __name__ == "__main__":
    main()
