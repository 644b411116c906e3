#include "toric/refinement.h"

#include "lattice/equations.h"
#include "polyhedra/double_description.h"
#include "polyhedra/points.h"
#include "toric/cuts.h"
#include "toric/graver_rule.h"
#include "toric/groebner_rule.h"
#include "toric/listed_hilbert.h"
#include "toric/sail.h"
#include "toric/sliding.h"
#include "toric/staircase.h"

namespace toric {
namespace {

// Testing so few vectors one by one is cheaper than one question about their box in twice the dimension.
constexpr int kFewPoints = 6, kFewSlices = 24;
// A formula that keeps coming back serves more as it stands than its slides do. Measured on monomial curves with six
// exponents: Graver bases lose below 10, and Groebner bases of mixed scales hardly gain.
constexpr int kMostSlides = 24;
// Beyond it, a cell's volume so exceeds its basis that refinement is quicker. Measured on random matrices of two rows.
constexpr int kTriangulatedRank = 5;
// On random lattices of rank 4, sliding costs half as much again, and refinement several times a triangulation. Few of
// their cells are so lopsided, and those of a curve whose exponents lie in two clusters are.
constexpr int kSlidingBits = 3, kFamilyBits = 6;

Vector violation(const Integer* row, int columns) {
  Vector result = negated(Vector(row, row + columns));
  result[0] -= 1;
  return result;
}

// Boxes draw their normals from a fixed stock, so they stay small if each normal is kept once.
void add_bound(Matrix& box, const Vector& row) {
  for (int i = 0; i < box.rows(); ++i) {
    if (!std::equal(row.begin() + 1, row.end(), box[i] + 1)) continue;
    box[i][0] = std::min(box[i][0], row[0]);
    return;
  }
  box.append(row);
}

bool may_have_points(const Matrix& box) {
  Polyhedron polyhedron{box, Matrix(0, box.columns())};
  return polyhedron.tighten() && Tableau(polyhedron.inequalities).feasible();
}

Matrix without_redundant_rows(Matrix box) {
  Polyhedron polyhedron{std::move(box), Matrix()};
  drop_redundant_rows(polyhedron);
  return std::move(polyhedron.inequalities);
}

Matrix single_point(const Vector& z) {
  int rank = int(z.size());
  Matrix box(0, rank + 1), units = Matrix::identity(rank);
  for (int k = 0; k < rank; ++k) {
    for (int sign : {1, -1}) box.append(affine_row(-z[k] * sign, sign, units[k], rank));
  }
  return box;
}

// The parts of a polyhedron on which the signs are fixed.
std::vector<BasisPiece> sign_cells(const Matrix& basis, const Matrix& rows) {
  std::vector<BasisPiece> cells, pending{{{}, Polyhedron::of(rows)}};
  while (!pending.empty()) {
    BasisPiece cell = std::move(pending.back());
    pending.pop_back();
    int i = int(cell.support.size());
    if (i == basis.rows()) {
      cells.push_back(std::move(cell));
      continue;
    }
    for (bool positive : {false, true}) {
      BasisPiece part = cell;
      part.support.push_back(positive);
      add_bound(part.points.inequalities, affine_row(-positive, positive ? 1 : -1, basis[i], basis.columns()));
      if (may_have_points(part.points.inequalities)) pending.push_back(std::move(part));
    }
  }
  return cells;
}

class Refinement {
 public:
  Refinement(const Matrix& basis, const WitnessRule& rule, bool may_slide)
      : basis_(basis), rule_(rule), cuts_(basis, rule), rank_(basis.columns()), may_slide_(may_slide) {
    // A Graver element is a combination of `rank` circuits with coefficients at most 1. A circuit's entries are
    // minors of the basis, which Hadamard's inequality bounds.
    Integer squares = 1;
    for (int k = 0; k < rank_; ++k) squares *= dot(basis.column(k), basis.column(k));
    bound_ = power_of_two((squares.bits() + 1) / 2) * rank_;
  }

  void refine(const Matrix& rows) {
    for (const BasisPiece& cell : sign_cells(basis_, rows)) refine_cell(cell.support, cell.points.inequalities);
  }

  void refine_cell(const Support& support, const Matrix& rows) {
    cuts_.enter(support_ = support);
    rays_.clear();
    uses_.clear();
    if (may_slide_) prepare_to_slide();
    Vector norm = norm_form(basis_, support_);
    boxes_ = {{without_redundant_rows(rows), std::nullopt}};
    add_bound(boxes_[0].rows, affine_row(bound_ * basis_.rows(), -1, norm.data(), rank_));
    while (!boxes_.empty()) {
      Box box = std::move(boxes_.back());
      boxes_.pop_back();
      examine(box);
    }
  }

  // Adds z if it is in the basis.
  bool admit(const Vector& z) {
    support_.clear();
    for (const Integer& entry : basis_* z) support_.push_back(entry.sign() > 0);
    cuts_.enter(support_);
    if (cuts_.has_witness(z)) return false;
    pieces.push_back({support_, Polyhedron::of(single_point(z))});
    return true;
  }

  std::vector<BasisPiece> pieces;

 private:
  struct Box {
    Matrix rows;
    std::optional<Coset> coset;
  };

  static Polyhedron points_of(const Matrix& rows, const std::optional<Coset>& coset) {
    Polyhedron points = Polyhedron::of(rows);
    if (coset) points.substitute(affine_substitution(coset->origin, coset->steps));
    return points;
  }

  // Far out in a cell every vector is short, and a family cannot be told from the rest. So its rays cut first. Those
  // are walls that a cell without long families is better off without.
  void prepare_to_slide() {
    Matrix walls(0, rank_);
    for (int i = 0; i < basis_.rows(); ++i) walls.append(support_[i] ? basis_.row(i) : negated(basis_.row(i)));
    DoubleDescription cone(walls);
    cone.advance();
    Matrix rays = cone.rays();
    if (lopsided_bits(basis_, rays.transposed() * Vector(rays.rows(), 1)) < kSlidingBits) return;
    for (int i = 0; i < rays.rows(); ++i) rays_.push_back(basis_ * rays.row(i));
    std::stable_sort(rays_.begin(), rays_.end(), [](auto& a, auto& b) { return dot(a, a) < dot(b, b); });
  }

  void examine(const Box& box) {
    PointSearch search(points_of(box.rows, box.coset));
    std::vector<Vector> members;
    auto run = search.next();
    if (!run) return;
    bool few = true;
    for (int64_t slice_limit = search.slices() + kFewSlices; run && few; run = search.next(slice_limit)) {
      few = run->length + int64_t(members.size()) <= kFewPoints;
      for (int k = 0; k < (few ? run->length.small() : 1); ++k) {
        members.push_back(run->point(few ? k : floor_divide(run->length, 2)));
        if (cut_around(box, members.back())) return;
      }
    }
    if (few && search.finished()) {
      for (const Vector& z : members) pieces.push_back({support_, Polyhedron::of(single_point(z))});
      return;
    }
    Polyhedron lean = points_of(without_redundant_rows(box.rows), box.coset);
    if (auto z = point_with_witness(lean)) {
      cut_around(box, *z);
    } else {
      pieces.push_back({support_, std::move(lean)});
    }
  }

  std::optional<Vector> point_with_witness(const Polyhedron& box) const {
    // From (1, w, y) to (1, z, y).
    Matrix lift = Matrix::identity(2 * rank_ + 1);
    for (int k = 0; k < rank_; ++k) std::copy_n(box.coordinates[k], rank_ + 1, lift[k + 1]);
    for (const WitnessSystem& system : cuts_.systems()) {
      Matrix rows = system.rows * lift;
      for (int i = 0; i < box.inequalities.rows(); ++i) {
        Vector row = box.inequalities.row(i);
        row.resize(2 * rank_ + 1);
        rows.append(row);
      }
      if (auto pair = find_point(Polyhedron::of(std::move(rows)))) return box.image(*pair);
    }
    return std::nullopt;
  }

  // A cut whose formula is small beside z takes much away as it is.
  std::optional<SlidingCut> sliding_cut(const Box& box, const Vector& z, const Cuts::Cut& cut) const {
    Matrix directions = short_vectors(basis_, z), with_offset = directions;
    with_offset.append(cut.offset);
    if (!directions.rows() || int(independent_rows(with_offset).size()) == directions.rows()) return std::nullopt;
    for (const WitnessSystem& system : rule_.widest_systems(support_)) {
      for (Vector y : {cut.offset, negated(cut.offset)}) {
        add_multiple(y, cut.slope, z);
        Vector pair = affine_row(1, 1, z.data(), rank_);
        pair.insert(pair.end(), y.begin(), y.end());
        Vector slacks = system.rows * pair;
        if (std::min_element(slacks.begin(), slacks.end())->sign() < 0) continue;
        return slide(system.rows, z, y, directions, box.coset ? box.coset->steps : Matrix::identity(rank_));
      }
    }
    return std::nullopt;
  }

  // Keeps the parts of the box outside the region, and leaves the part inside.
  void cut_away(Box& box, const Matrix& region) {
    for (int i = 0; i < region.rows(); ++i) {
      Box outside = box;
      add_bound(outside.rows, violation(region[i], rank_ + 1));
      if (!may_have_points(outside.rows)) continue;
      boxes_.push_back(std::move(outside));
      add_bound(box.rows, region.row(i));
    }
  }

  // False if z is in the basis. Every basis is a part of the Graver basis.
  bool cut_around(Box box, const Vector& z) {
    for (const Vector& ray : rays_) {
      if (auto region = GraverRule(basis_).ruled_out(support_, basis_ * z, ray)) {
        cut_away(box, *region);
        return true;
      }
    }
    auto cut = cuts_.around(z);
    if (!cut) return false;
    bool slides = !rays_.empty() && ++uses_[cut->offset] <= kMostSlides;
    auto sliding = slides ? sliding_cut(box, z, *cut) : std::nullopt;
    cut_away(box, sliding ? sliding->region : cut->region);
    if (!sliding) return true;
    for (Coset& coset : sliding->spared) boxes_.push_back({box.rows, std::move(coset)});
    return true;
  }

  const Matrix& basis_;
  const WitnessRule& rule_;
  Cuts cuts_;
  int rank_;
  bool may_slide_;
  std::vector<Vector> rays_;    // of a lopsided cell, as B z and by length
  std::map<Vector, int> uses_;  // of each formula in this cell
  Integer bound_;
  Support support_;
  std::vector<Box> boxes_;
};

// The part of a cell that is in the Hilbert basis of its closure. None if it has to be refined.
std::optional<std::vector<Polyhedron>> basis_of_cell(const Matrix& basis, const Matrix& rows) {
  Matrix walls = rows.column_range(1, rows.columns());
  Polyhedron cone = full_cone(walls);
  std::vector<Polyhedron> parts;
  if (cone.dimension() <= 3) {
    parts = hilbert_by_sail(walls);
    for (Polyhedron& part : parts) part.restrict_image(rows);
    return parts;
  }
  if (cone.dimension() > kTriangulatedRank) return std::nullopt;
  Matrix facets = cone.inequalities.column_range(1, cone.dimension() + 1);
  Matrix embedding = cone.coordinates.column_range(1, cone.dimension() + 1);
  DoubleDescription description(facets);
  description.advance();
  Matrix rays = description.rays();
  if (lopsided_bits(basis * embedding, rays.transposed() * Vector(rays.rows(), 1)) >= kFamilyBits) return std::nullopt;
  auto points = list_isolated_hilbert(facets, rays);
  if (!points) return std::nullopt;
  for (const Vector& point : *points) {
    Vector z = embedding * point, slacks = walls * z;
    add_multiple(slacks, 1, rows.column(0));
    if (std::min_element(slacks.begin(), slacks.end())->sign() < 0) continue;
    Matrix coordinates(int(z.size()), 1);
    for (size_t k = 0; k < z.size(); ++k) coordinates[k][0] = std::move(z[k]);
    parts.push_back({Matrix(0, 1), std::move(coordinates)});
  }
  return parts;
}

// The rows that put the positive part of B z between two corners. A negative entry of `high` is no bound.
Matrix heads_between(const Matrix& basis, const Vector& low, const Vector& high) {
  Matrix rows(0, basis.columns() + 1);
  for (int i = 0; i < basis.rows(); ++i) {
    if (low[i].sign() > 0) rows.append(affine_row(-low[i], 1, basis[i], basis.columns()));
    if (high[i].sign() >= 0) rows.append(affine_row(high[i], -1, basis[i], basis.columns()));
  }
  return rows;
}

}  // namespace

std::vector<BasisPiece> refine_groebner(const Matrix& basis, const Matrix& order, const std::vector<Vector>& seeds,
                                        bool may_slide) {
  GroebnerRule rule(basis, order);
  Refinement refinement(basis, rule, may_slide);
  std::vector<Matrix> cones = positive_pieces(order);
  auto refine_heads = [&](const Vector& low, const Vector& high) {
    for (auto cone = cones.rbegin(); cone != cones.rend(); ++cone) {
      Matrix rows = heads_between(basis, low, high);
      rows.append(*cone);
      if (find_run(Polyhedron::of(rows))) refinement.refine(rows);
    }
  };
  std::vector<Vector> heads;
  for (const Vector& z : seeds) {
    Vector& head = heads.emplace_back(basis * z);
    for (Integer& entry : head) entry = std::max(entry, Integer());
    if (!refinement.admit(z)) refine_heads(head, head);
  }
  for_standard_boxes(heads, basis.rows(), refine_heads);
  return std::move(refinement.pieces);
}

std::vector<BasisPiece> refine_graver(const Matrix& basis) {
  GraverRule rule(basis);
  Refinement refinement(basis, rule, true);
  std::vector<Matrix> cones = positive_pieces(basis);
  for (auto cone = cones.rbegin(); cone != cones.rend(); ++cone) refinement.refine(*cone);
  return std::move(refinement.pieces);
}

std::vector<BasisPiece> graver_by_cells(const Matrix& basis) {
  GraverRule rule(basis);
  Refinement refinement(basis, rule, true);
  for (const Matrix& cone : positive_pieces(basis)) {
    for (const BasisPiece& cell : sign_cells(basis, cone)) {
      const Matrix& rows = cell.points.inequalities;
      auto parts = basis_of_cell(basis, rows);
      if (!parts) {
        refinement.refine_cell(cell.support, rows);
        continue;
      }
      for (Polyhedron& part : *parts) refinement.pieces.push_back({cell.support, std::move(part)});
    }
  }
  return std::move(refinement.pieces);
}

std::vector<Polyhedron> refine_hilbert(const Matrix& facets) {
  // The cone is the cell of the negated facets in which no entry is positive.
  int rank = facets.columns();
  Matrix basis(0, rank), rows(0, rank + 1);
  Support support(facets.rows());
  for (int i = 0; i < facets.rows(); ++i) {
    basis.append(negated(facets.row(i)));
    rows.append(affine_row(0, 1, facets[i], rank));
  }
  rows.append(affine_row(-1, 1, norm_form(basis, support).data(), rank));
  GraverRule rule(basis);
  Refinement refinement(basis, rule, true);
  refinement.refine_cell(support, rows);
  std::vector<Polyhedron> parts;
  for (BasisPiece& piece : refinement.pieces) parts.push_back(std::move(piece.points));
  return parts;
}

}  // namespace toric
