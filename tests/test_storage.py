"""What users stored opens in every later release. The files under stored/ are never written again."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.rational_field import QQ

from sage_toric_short import (
    NormalSemigroup,
    ShortRationalFunctionRing,
    ShortToricIdeal,
    ehrhart_quasipolynomial,
    ehrhart_series,
    examples,
    integral_points_count,
    short_generating_function,
    storage,
)

STORED = Path(__file__).parent / "stored"


def objects():
    ring = ShortRationalFunctionRing(QQ, "x,y", [1, -2])
    ideal, system = ShortToricIdeal(examples.paper_matrix(10**30)), examples.knapsack([2, 3, 5], 1)
    return {
        "linear system": system,
        "ring": ring,
        "typed function": ring.gen(1) ** 10**40 / (3 - 3 * ring.gen(0)),
        "set": short_generating_function(10**30 * system),
        "set without terms": ShortToricIdeal(examples.table_matrix(4, 4)).fiber([220, 215, 93, 64, 108, 286, 71, 127]),
        "ideal": ideal,
        "groebner basis": ideal.groebner_basis("lex"),
        "graver basis": ideal.graver_basis(),
        "quasi-polynomial": ehrhart_quasipolynomial(system),
        "quasi-polynomial without series": ehrhart_quasipolynomial(examples.knapsack([1, 10**18], 1)),
        "semigroup": NormalSemigroup([[1, 0], [1, 4], [1, 2]], "generated"),
    }


def test_round_trip_and_typesetting():
    for name, thing in objects().items():
        copy = loads(dumps(thing))
        assert repr(copy) == repr(thing) and latex(copy) == latex(thing), name
        assert copy == thing and hash(copy) == hash(thing), name


def test_pickles_of_format_1():
    old = pickle.loads((STORED / "format-1.pickle").read_bytes())
    assert old == objects()
    assert tuple(old["groebner basis"].normal_form([10**30] * 4)) == (0, 2 * 10**30, 2 * 10**30, 0)
    assert old["quasi-polynomial"](10) == 4 and old["set without terms"].count() == 1225914276768514


def test_a_pickle_may_be_the_first_import():
    program = f"import pickle; print(len(pickle.load(open({str(STORED / 'format-1.pickle')!r}, 'rb'))))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "11\n"


def test_a_later_format_is_named():
    with pytest.raises(ValueError, match="format 99"):
        storage.restore(99, "ring")


def test_unfinished_checkpoints_of_format_1(tmp_path):
    for name, function, system in CHECKPOINTS:
        shutil.copy(STORED / name, tmp_path)
        assert function(system, checkpoint=tmp_path / name) == function(system)


CHECKPOINTS = [
    ("count-1.checkpoint", integral_points_count, examples.genotype_tables([205, 600, 61, 17, 153])),
    ("dual-1.checkpoint", integral_points_count, examples.knapsack([1013, 2039, 3011, 4603], 10**8)),
    ("primal-1.checkpoint", ehrhart_series, Polyhedron([(0, 0, 0), (31, 2, 5), (3, 29, 1), (4, 7, QQ(37) / 2)])),
]
