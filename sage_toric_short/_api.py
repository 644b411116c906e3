"""Private: where the public names come from."""

from . import _sage  # noqa: F401

# isort: split
from .formats.files import read_matrix as read_matrix
from .formats.files import read_polyhedron as read_polyhedron
from .formats.files import write_matrix as write_matrix
from .formats.files import write_polyhedron as write_polyhedron
from .parametric.counts import parametric_count as parametric_count
from .parametric.counts import vector_partition_function as vector_partition_function
from .parametric.piecewise import PiecewiseQuasipolynomial as PiecewiseQuasipolynomial
from .parametric.quasipolynomial import ChamberFormula as ChamberFormula
from .polyhedra.convex_hull import ConvexHull as ConvexHull
from .polyhedra.counting import integral_points_count as integral_points_count
from .polyhedra.linear_system import LinearSystem as LinearSystem
from .ring.element import ShortRationalFunction as ShortRationalFunction
from .ring.parent import ShortRationalFunctionRing as ShortRationalFunctionRing
from .ring.parent import short_generating_function as short_generating_function
from .semigroups.affine import AffineSemigroup as AffineSemigroup
from .semigroups.normal import NormalSemigroup as NormalSemigroup
from .series.ehrhart import EhrhartQuasipolynomial as EhrhartQuasipolynomial
from .series.ehrhart import ehrhart_polynomial as ehrhart_polynomial
from .series.ehrhart import ehrhart_quasipolynomial as ehrhart_quasipolynomial
from .series.ehrhart import ehrhart_series as ehrhart_series
from .series.ehrhart import h_star_vector as h_star_vector
from .toric.binomial_set import BinomialSet as BinomialSet
from .toric.groebner import GroebnerBasis as GroebnerBasis
from .toric.ideal import ShortToricIdeal as ShortToricIdeal
from .toric.lattice_ideal import ShortLatticeIdeal as ShortLatticeIdeal
from .weights.measures import polytope_integral as polytope_integral
from .weights.measures import polytope_volume as polytope_volume
from .weights.sums import integral_points_sum as integral_points_sum
