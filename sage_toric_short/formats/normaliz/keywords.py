"""The words that Normaliz 3.11 knows, in lower case, by what we do with them."""

from __future__ import annotations

from typing import NamedTuple


class Shape(NamedTuple):
    extra_columns: int = 0  # beyond the dimension
    is_vector: bool = False
    takes_fractions: bool = True


BLOCKS = {
    "cone": Shape(),
    "integral_closure": Shape(),
    "cone_and_lattice": Shape(takes_fractions=False),
    "normalization": Shape(takes_fractions=False),
    "subspace": Shape(),
    "polytope": Shape(-1),
    "rees_algebra": Shape(-1, takes_fractions=False),
    "vertices": Shape(1),
    "polyhedron": Shape(1),
    "lattice": Shape(takes_fractions=False),
    "saturation": Shape(),
    "offset": Shape(0, True, False),
    "inequalities": Shape(),
    "inhom_inequalities": Shape(1),
    "strict_inequalities": Shape(),
    "signs": Shape(0, True, False),
    "strict_signs": Shape(0, True, False),
    "excluded_faces": Shape(),
    "inhom_excluded_faces": Shape(1),
    "equations": Shape(),
    "inhom_equations": Shape(1),
    "congruences": Shape(1, takes_fractions=False),
    "inhom_congruences": Shape(2, takes_fractions=False),
    "grading": Shape(0, True, False),
    "dehomogenization": Shape(0, True, False),
    "extreme_rays": Shape(),
    "support_hyperplanes": Shape(),
    "maximal_subspace": Shape(),
    "generated_lattice": Shape(takes_fractions=False),
    "hilbert_basis_rec_cone": Shape(1, takes_fractions=False),
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.lower().split())


_REASONS = {
    "is for algebraic fields, and ours is the rationals": "number_field scale",
    "is not linear": "polynomial_equations polynomial_inequalities",
    "describes a monoid that need not be normal, and no polyhedron; see ShortToricIdeal": "monoid",
    "describes an ideal, and no polyhedron; see ShortLatticeIdeal": """
        lattice_ideal toric_ideal normal_toric_ideal gb_weight""",
    "has points that are not integral; scale the coordinates": "rational_lattice rational_offset",
    "is not supported; name the facets in inhom_excluded_faces": "open_facets",
    "is not supported; project the generating function instead": "projection_coordinates",
    "is for changing a cone that exists; put its rows in an ordinary block": """
        add_cone add_subspace add_vertices add_inequalities add_inhom_inequalities add_equations add_inhom_equations""",
    "is for fusion rings, which are outside our scope": """
        fusion_type fusion_duality fusion_type_for_partition candidate_subring fusion_ring_map fusion_image_type
        fusion_image_ring fusion_image_duality modular_grading chosen_fusion_ring FusionRings SimpleFusionRings
        NonsimpleFusionRings SingleFusionRing FusionData InductionMatrices ModularGradings UseModularGrading""",
}
REFUSED = {word: reason for reason, words in _REASONS.items() for word in _words(words)}

# A number follows each, and says how far or how finely Normaliz computes.
PARAMETERS = _words("""
    autom_codim_bound_vectors block_size_hollow_tri decimal_digits expansion_degree face_codim_bound gb_degree_bound
    gb_min_degree nr_coeff_quasipol parallel_threads
""")

GOALS_OF_A_GRADING = _words("""
    Deg1Elements EhrhartQuasiPolynomial EhrhartSeries EuclideanIntegral EuclideanVolume Grading GradingDenom
    HilbertQuasiPolynomial HilbertSeries HSOP IntegerHull Integral IsDeg1ExtremeRays IsDeg1HilbertBasis LatticePoints
    LatticePointTriangulation Multiplicity NumberLatticePoints RenfVolume SingleLatticePoint VerticesFloat
    VirtualMultiplicity Volume WeightedEhrhartQuasiPolynomial WeightedEhrhartSeries
""")

OPTIONS_OF_THE_SET = _words("no_pos_orth_def NoGradingDenom")

# They say what Normaliz computes, or how, or what it prints.
_PASSED_OVER = _words("""
    AffineDim AllGeneratorsTriangulation AmbientAutomorphisms Approximate Automorphisms AxesScaling BasicStanleyDec
    BasicTriangulation BigInt BinomialsPacked BottomDecomposition ClassGroup CodimSingularLocus
    CombinatorialAutomorphisms ConeDecomposition ConeForMonoid CongOrderPatches Congruences convert_equations
    CoveringFace DefaultMode DegLex Dehomogenization Descent DistributedComp DualFaceLattice DualFaceLatticeOrbits
    DualFVector DualFVectorOrbits DualIncidence DualMode Dynamic EmbeddingDim Equations EuclideanAutomorphisms
    ExcludedFaces ExploitAutomsMult ExploitAutomsVectors ExploitIsosMult ExternalIndex ExtremeRays ExtremeRaysFloat
    FaceLattice FaceLatticeOrbits FixedPrecision FullConeDynamic FVector FVectorOrbits GeneratorOfInterior Generators
    GradingIsPositive GroebnerBasis HilbertBasis Incidence InclusionExclusionData InputAutomorphisms InternalIndex
    IsEmptySemiOpen IsGorenstein IsInhomogeneous IsIntegrallyClosed IsLatticeIdealToric IsPointed IsReesPrimary
    IsSerreR1 IsTriangulationNested IsTriangulationPartial KeepOrder Lex LinearOrderPatches list_polynomials LongLong
    MarkovBasis MaxDegRepresentations MaximalSubspace MinimizePolyEquations ModuleGenerators
    ModuleGeneratorsOverOriginalMonoid ModuleRank NakedDual no_coord_transf NoBottomDec NoCoarseProjection NoDescent
    NoEmptyOutput NoExtRaysOutput NoHeuristicMinimization NoHilbertBasisOutput NoLLL NoMatricesOutput
    NoNestedTri NoPatching NoPeriodBound NoProjection NoQuasiPolynomial NoRelax NoSignedDec NoSubdivision
    NoSuppHypsOutput NoSymmetrization NoWeights OnlyCyclotomicHilbSer OriginalMonoidGenerators OutputOnInterrupt
    PlacingTriangulation PrimalMode ProjectCone Projection ProjectionFloat PullingTriangulation
    PullingTriangulationInternal Rank RationalAutomorphisms RecessionRank ReesPrimaryMultiplicity Representations RevLex
    ShortInt SignedDec SingleLatticePointInternal SingularLocus StanleyDec Static StrictIsoTypeCheck Sublattice
    SuppHypsFloat SupportHyperplanes Symmetrize TestArithOverflowDescent TestArithOverflowDualMode
    TestArithOverflowFullCone TestArithOverflowProjAndLift TestLargePyramids TestLibNormaliz TestLinearAlgebraGMP
    TestSimplexParallel TestSmallPyramids Triangulation TriangulationDetSum TriangulationSize UnimodularTriangulation
    UnitGroupIndex UseWeightsPatching verbose VerticesOfPolyhedron WitnessNotIntegrallyClosed write_lp_file WritePreComp
""")

OPTIONS = GOALS_OF_A_GRADING | OPTIONS_OF_THE_SET | _PASSED_OVER
