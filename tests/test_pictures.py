import pytest
from hypothesis import given
from oracles import box, polytopes, retyped
from sage.rings.rational_field import QQ

from sage_toric_short import (
    LinearSystem,
    ShortRationalFunctionRing,
    ShortToricIdeal,
    examples,
    short_generating_function,
)

x, y = ShortRationalFunctionRing(QQ, "x,y").gens()
N = 10**400


def dots(picture):
    return sorted(point for primitive in picture if "Point" in repr(primitive) for point in primitive)


@given(polytopes(dimension=2))
def test_a_small_set_is_shown_whole(polytope):
    f = short_generating_function(LinearSystem(*polytope[:2]))
    assert dots(f.plot()) == dots(retyped(f).plot()) == sorted(polytope[2])


def test_windows():
    assert dots((1 / (1 - x * y) - x).plot([(1, 2), (0, 9)])) == [(1, 0), (1, 1), (2, 2)]
    assert len(dots(short_generating_function(LinearSystem(box([N, 0], [2 * N, N]))).plot())) == 16 * 16


def test_staircases():
    G = ShortToricIdeal(examples.paper_matrix(5)).groebner_basis("lex")
    assert dots(G.plot_staircase(0, "z2")) == [(1, 3), (2, 2), (3, 1)]
    assert dots(G.plot_staircase(0, 2, others=[0, 0, 0, 1])) == [(1, 0)] and dots(G.plot_staircase(1, 2)) == []


def test_pictures_render(tmp_path):
    f = (1 - x**4) / (1 - x) / (1 - x * y) + y
    huge = ShortToricIdeal(examples.paper_matrix(N)).groebner_basis("lex").plot_staircase(0, 2)
    for picture in f.plot(), f.plot_cones(), huge, ShortToricIdeal([[3, 5]]).hilbert_series().plot():
        picture.save(str(tmp_path / "picture.png"))
        assert (tmp_path / "picture.png").stat().st_size > 1000


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: (1 / (1 - x)).plot([(0, N), (0, N)]), "limit"),
        (lambda: x.plot([(0, 1)]), "2 pairs"),
        (lambda: (1 + x**N).plot(), "too far apart"),
        (lambda: ShortRationalFunctionRing(QQ, "a,b,c,d").one().plot(), "project"),
        (lambda: ((1 + x) ** 30).plot_cones(), "31 cones"),
        (lambda: ShortToricIdeal([[1, 1]]).groebner_basis().plot_staircase(0, 2), "below 2"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
