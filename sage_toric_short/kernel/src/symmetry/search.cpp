#include "symmetry/search.h"

namespace toric {

OrbitSearch::OrbitSearch(const Matrix& rows, std::vector<Permutation> generators, const Tableau& feasible)
    : rows_(rows), generators_(std::move(generators)) {
  Vector point{feasible.denominator()};
  for (int k = 0; k < feasible.dimension(); ++k) point.push_back(feasible[feasible.coordinate_row(k)][0]);
  reach(point, rows_ * point);
}

void OrbitSearch::reach(Vector point, const Vector& slacks) {
  RowSet tight = 0;
  for (int i = 0; i < rows_.rows(); ++i) tight |= RowSet(!slacks[i]) << i;
  if (images_.add(tight)) representatives_.push_back({primitive(std::move(point)), tight});
}

void OrbitSearch::follow(const Vector& edge) {
  const int count = rows_.rows(), size = int(edge.size());
  Vector rates(count);
  int blocking = -1;
  for (int i = 0; i < count; ++i) {
    rates[i] = dot(rows_[i] + 1, edge.data(), size);
    if (rates[i].sign() >= 0) continue;
    if (blocking < 0 || compare_products(slacks_[i], rates[blocking], slacks_[blocking], rates[i]) > 0) blocking = i;
  }
  Vector point(size + 1), slacks(count);
  add_multiple(point, -rates[blocking], representatives_[done_ - 1].point);
  add_multiple(point.data() + 1, slacks_[blocking], edge.data(), size);
  add_multiple(slacks, -rates[blocking], slacks_);
  add_multiple(slacks, slacks_[blocking], rates);
  reach(std::move(point), slacks);
}

void OrbitSearch::keep_cone() {
  Vertex& vertex = representatives_[done_++];
  const int size = rows_.columns() - 1;
  edges_ = cone_->rays();
  Matrix normals = cone_->needed_constraints();
  cone_.reset();
  vertex.facets = Matrix(normals.rows(), size + 1);
  for (int i = 0; i < normals.rows(); ++i) {
    for (int row = 0; row < rows_.rows(); ++row) {
      if (!slacks_[row] && std::equal(normals[i], normals[i] + size, rows_[row] + 1)) {
        std::copy_n(rows_[row], size + 1, vertex.facets[i]);
      }
    }
  }
  // A simplicial cone has `size` rays, and each edge is a ray of one.
  further_bases_ += double(vertex.orbit_size) * (double(edges_.rows()) / size - 1);
}

bool OrbitSearch::advance(Clock::time_point deadline) {
  do {
    if (!images_.close(generators_, deadline)) return false;
    if (images_.size() > in_whole_orbits_) {
      representatives_.back().orbit_size = int64_t(images_.size() - in_whole_orbits_);
      in_whole_orbits_ = images_.size();
    }
    if (edges_.rows()) {
      follow(edges_.row(edges_.rows() - 1));
      edges_.drop_last_row();
      continue;
    }
    if (done_ == representatives_.size()) return true;
    if (!cone_) {
      slacks_ = rows_ * representatives_[done_].point;
      Matrix normals(0, rows_.columns() - 1);
      for (int i = 0; i < rows_.rows(); ++i) {
        if (!slacks_[i]) normals.append(rows_[i] + 1);
      }
      cone_.emplace(std::move(normals));
    }
    if (cone_->advance(deadline)) keep_cone();
  } while (Clock::now() < deadline);
  return false;
}

}  // namespace toric
