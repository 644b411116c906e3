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
  RowSet along = 0;
  for (int i = 0; i < count; ++i) {
    rates[i] = dot(rows_[i] + 1, edge.data(), size);
    along |= RowSet(!rates[i] && !slacks_[i]) << i;
    if (rates[i].sign() >= 0) continue;
    if (blocking < 0 || compare_products(slacks_[i], rates[blocking], slacks_[blocking], rates[i]) > 0) blocking = i;
  }
  for (int i = 0; i < count; ++i) {
    if (along >> i & 1) implied_[i] &= along;
  }
  Vector point(size + 1), slacks(count);
  add_multiple(point, -rates[blocking], representatives_[done_].point);
  add_multiple(point.data() + 1, slacks_[blocking], edge.data(), size);
  add_multiple(slacks, -rates[blocking], slacks_);
  add_multiple(slacks, slacks_[blocking], rates);
  reach(std::move(point), slacks);
}

void OrbitSearch::begin_vertex() {
  slacks_ = rows_ * representatives_[done_].point;
  Matrix tight(0, rows_.columns());
  for (int i = 0; i < rows_.rows(); ++i) {
    if (!slacks_[i]) tight.append(rows_[i]);
  }
  cone_.emplace(std::move(tight));
  implied_.assign(rows_.rows(), representatives_[done_].tight);
}

// A row gives a facet if no other row's face is larger. Of those with one face, the first is kept.
void OrbitSearch::end_vertex() {
  Vertex& vertex = representatives_[done_++];
  vertex.facets = Matrix(0, rows_.columns());
  for (int i = 0; i < rows_.rows(); ++i) {
    bool is_needed = !slacks_[i];
    for (int j = 0; j < rows_.rows() && is_needed; ++j) {
      if (implied_[i] >> j & 1) is_needed = j >= i && implied_[j] == implied_[i];
    }
    if (is_needed) vertex.facets.append(rows_[i]);
  }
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
      if (!edges_.rows()) end_vertex();
      continue;
    }
    if (done_ == representatives_.size()) return true;
    if (!cone_) begin_vertex();
    if (auto edges = cone_->advance(deadline)) {
      edges_ = std::move(*edges);
      cone_.reset();
      // A simplicial cone has a ray for each dimension, and each edge is a ray of one.
      further_bases_ += double(representatives_[done_].orbit_size) * (double(edges_.rows()) / edges_.columns() - 1);
    }
  } while (Clock::now() < deadline);
  return false;
}

}  // namespace toric
