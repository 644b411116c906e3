#include "toric/refinement.h"

#include "polyhedra/points.h"
#include "toric/cuts.h"

namespace toric {
namespace {

// Testing so few vectors one by one is cheaper than one question about their box in twice the dimension.
constexpr int kFewPoints = 6, kFewSlices = 24;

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

class Refinement {
 public:
  Refinement(const Matrix& basis, const WitnessRule& rule) : basis_(basis), cuts_(basis, rule), rank_(basis.columns()) {
    // A Graver element is a combination of `rank` circuits with coefficients at most 1. A circuit's entries are
    // minors of the basis, which Hadamard's inequality bounds.
    Integer squares = 1;
    for (int k = 0; k < rank_; ++k) squares *= dot(basis.column(k), basis.column(k));
    bound_ = power_of_two((squares.bits() + 1) / 2) * rank_;
  }

  void split_by_signs(const Matrix& cone) {
    std::vector<BasisPiece> pending{{{}, cone}};
    while (!pending.empty()) {
      BasisPiece cell = std::move(pending.back());
      pending.pop_back();
      int i = int(cell.support.size());
      if (i == basis_.rows()) {
        refine_cell(cell);
        continue;
      }
      for (bool positive : {false, true}) {
        BasisPiece part = cell;
        part.support.push_back(positive);
        add_bound(part.inequalities, affine_row(-positive, positive ? 1 : -1, basis_[i], rank_));
        if (may_have_points(part.inequalities)) pending.push_back(std::move(part));
      }
    }
  }

  std::vector<BasisPiece> pieces;

 private:
  void refine_cell(const BasisPiece& cell) {
    support_ = cell.support;
    cuts_.enter(support_);
    Vector norm = norm_form(basis_, support_);
    boxes_ = {without_redundant_rows(cell.inequalities)};
    add_bound(boxes_[0], affine_row(bound_ * basis_.rows(), -1, norm.data(), rank_));
    while (!boxes_.empty()) {
      Matrix box = std::move(boxes_.back());
      boxes_.pop_back();
      examine(box);
    }
  }

  void examine(const Matrix& box) {
    PointSearch search(Polyhedron::of(box));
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
      for (const Vector& z : members) pieces.push_back({support_, single_point(z)});
      return;
    }
    Matrix lean = without_redundant_rows(box);
    if (auto z = point_with_witness(lean)) {
      cut_around(box, *z);
    } else {
      pieces.push_back({support_, std::move(lean)});
    }
  }

  std::optional<Vector> point_with_witness(const Matrix& box) const {
    for (auto [system, slope] : cuts_.systems()) {
      for (int i = 0; i < box.rows(); ++i) {
        Vector row = box.row(i);
        row.resize(2 * rank_ + 1);
        system.append(row);
      }
      if (auto pair = find_point(Polyhedron::of(std::move(system))))
        return Vector(pair->begin(), pair->begin() + rank_);
    }
    return std::nullopt;
  }

  // False if z is in the basis.
  bool cut_around(Matrix box, const Vector& z) {
    auto region = cuts_.around(z);
    if (!region) return false;
    for (int i = 0; i < region->rows(); ++i) {
      Matrix outside = box;
      add_bound(outside, violation((*region)[i], rank_ + 1));
      if (!may_have_points(outside)) continue;
      boxes_.push_back(std::move(outside));
      add_bound(box, region->row(i));
    }
    return true;
  }

  const Matrix& basis_;
  Cuts cuts_;
  int rank_;
  Integer bound_;
  Support support_;
  std::vector<Matrix> boxes_;
};

}  // namespace

std::vector<BasisPiece> refine(const Matrix& basis, const Matrix& order, const WitnessRule& rule) {
  Refinement refinement(basis, rule);
  std::vector<Matrix> cones = positive_pieces(order);
  for (auto cone = cones.rbegin(); cone != cones.rend(); ++cone) refinement.split_by_signs(*cone);
  return std::move(refinement.pieces);
}

}  // namespace toric
