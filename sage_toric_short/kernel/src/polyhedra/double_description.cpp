#include "polyhedra/double_description.h"

#include <cmath>
#include <numeric>

#include "polyhedra/tableau.h"
#include "support/processor.h"

namespace toric {
namespace {

// Lexicographic order keeps the cones on the way small where the input is degenerate. But it applies every
// constraint, and of thousands in low dimension most are needless: there the outermost go first.
std::vector<int> order_of_cuts(const Matrix& rows) {
  int width = rows.columns();
  std::vector<int> order(rows.rows());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int i, int j) {
    return std::lexicographical_compare(rows[i], rows[i] + width, rows[j], rows[j] + width);
  });
  if (rows.rows() < std::min(1e6, 8 * std::pow(2.5, width))) return order;
  Vector sum(width), distances(rows.rows());
  for (int i : order) add_multiple(sum.data(), 1, rows[i], width);
  for (int i : order) {
    for (int k = 1; k < width; ++k) {
      Integer offset = floor_divide(rows[i][k] * sum[0] - sum[k] * rows[i][0], rows[i][0] ? rows[i][0] : 1);
      distances[i].add_product(offset, offset);
    }
  }
  std::stable_sort(order.begin(), order.end(), [&](int i, int j) { return distances[i] > distances[j]; });
  return order;
}

void set_bit(uint64_t* words, size_t bit) { words[bit / 64] |= uint64_t(1) << bit % 64; }

}  // namespace

DoubleDescription::DoubleDescription(Matrix constraints) : constraints_(std::move(constraints)) {}

void DoubleDescription::start_from_simplex() {
  int width = constraints_.columns();
  std::vector<int> order = order_of_cuts(constraints_);
  Matrix sorted(0, width), simplex(width, width + 1);
  for (int row : order) sorted.append(constraints_[row]);
  std::vector<int> first = independent_rows(std::move(sorted));
  if (int(first.size()) != width) throw std::invalid_argument("the cone holds a line");
  for (int j = 0; j < width; ++j) std::copy_n(constraints_[order[first[j]]], width, simplex[j] + 1);
  Tableau tableau(simplex);

  words_ = width / 64 + 1;
  zeros_.assign(width * words_, 0);
  rays_.assign(width, Vector(width));
  for (int j = 0; j < width; ++j) {
    for (int k = 0; k < width; ++k) {
      rays_[j][k] = tableau[tableau.coordinate_row(k)][tableau.column_of(j)];
      if (k != j) set_bit(&zeros_[j * words_], k);
    }
    rays_[j] = primitive(std::move(rays_[j]));
    applied_.push_back(std::exchange(order[first[j]], -1));
  }
  std::copy_if(order.rbegin(), order.rend(), std::back_inserter(waiting_), [](int row) { return row >= 0; });
}

void DoubleDescription::begin_cut() {
  int row = waiting_.back();
  waiting_.pop_back();
  values_.resize(rays_.size());
  effort_ += 2e-9 * double(rays_.size()) * (constraints_.columns() + 4);
  for (size_t i = 0; i < rays_.size(); ++i) {
    values_[i] = dot(constraints_[row], rays_[i].data(), constraints_.columns());
    if (values_[i].sign() < 0) negatives_.push_back(i);
  }
  if (negatives_.empty()) return;
  applied_.push_back(row);
  if (applied_.size() <= 64 * words_) return;
  std::vector<uint64_t> wider(rays_.size() * (words_ + 1));
  for (size_t i = 0; i < rays_.size(); ++i) std::copy_n(zeros(i), words_, &wider[i * (words_ + 1)]);
  zeros_ = std::move(wider);
  ++words_;
}

// Two rays span an edge exactly if no third lies on all the constraints that they share.
void DoubleDescription::cut_edges_at(size_t negative) {
  const size_t words = words_, count = rays_.size();
  const int least_shared = constraints_.columns() - 2;
  const uint64_t* own = zeros(negative);
  near_.resize(count);
  adjacent_.clear();
  double words_read = double(count * words);
  vectorised([&] {
    auto shared = [&](const uint64_t* other) {
      int bits = 0;
      for (size_t w = 0; w < words; ++w) bits += __builtin_popcountll(own[w] & other[w]);
      return bits;
    };
    size_t near = 0;
    for (size_t i = 0; i < count; ++i) {
      near_[near] = i;
      near += shared(zeros(i)) >= least_shared && i != negative;
    }
    bool is_simple = shared(own) == least_shared + 1;
    for (size_t a = 0; a < near; ++a) {
      if (values_[near_[a]].sign() <= 0) continue;
      const uint64_t* other = zeros(near_[a]);
      bool is_edge = true;
      size_t b = 0;
      for (; b < near && is_edge && !is_simple; ++b) {
        const uint64_t* third = zeros(near_[b]);
        size_t w = 0;
        while (w < words && !(own[w] & other[w] & ~third[w])) ++w;
        is_edge = w < words || a == b;
      }
      words_read += double(b);
      if (b > 256) poll_interrupt();
      if (is_edge) adjacent_.push_back(near_[a]);
    }
  });
  effort_ += 1e-9 * words_read + 1e-7 * double(adjacent_.size());
  for (size_t positive : adjacent_) {
    Vector ray(constraints_.columns());
    add_multiple(ray, values_[positive], rays_[negative]);
    add_multiple(ray, -values_[negative], rays_[positive]);
    fresh_.push_back(primitive(std::move(ray)));
    for (size_t w = 0; w < words; ++w) fresh_zeros_.push_back(own[w] & zeros(positive)[w]);
  }
}

void DoubleDescription::end_cut() {
  size_t kept = 0, bit = applied_.size() - 1;
  for (size_t i = 0; i < rays_.size(); ++i) {
    if (values_[i].sign() < 0) continue;
    if (kept < i) {
      rays_[kept] = std::move(rays_[i]);
      std::copy_n(zeros(i), words_, &zeros_[kept * words_]);
    }
    if (!values_[i]) set_bit(&zeros_[kept * words_], bit);
    ++kept;
  }
  rays_.resize(kept);
  zeros_.resize(kept * words_);
  for (size_t i = 0; i < fresh_.size(); ++i) set_bit(&fresh_zeros_[i * words_], bit);
  std::move(fresh_.begin(), fresh_.end(), std::back_inserter(rays_));
  zeros_.insert(zeros_.end(), fresh_zeros_.begin(), fresh_zeros_.end());
  fresh_.clear();
  fresh_zeros_.clear();
}

bool DoubleDescription::advance(Clock::time_point deadline) {
  unsigned steps = 0;
  return advance_while([&] { return ++steps % 8 || Clock::now() < deadline; });
}

bool DoubleDescription::advance_by(double effort) {
  return advance_while([&] { return effort_ < effort; });
}

bool DoubleDescription::advance_while(const std::function<bool()>& goes_on) {
  if (applied_.empty()) start_from_simplex();
  while (!waiting_.empty() || !negatives_.empty()) {
    if (!goes_on()) return false;
    poll_interrupt();
    if (negatives_.empty()) {
      begin_cut();
      continue;
    }
    cut_edges_at(negatives_.back());
    negatives_.pop_back();
    if (negatives_.empty()) end_cut();
  }
  return true;
}

Matrix DoubleDescription::rays() const {
  Matrix result(0, constraints_.columns());
  for (const Vector& ray : rays_) result.append(ray);
  return result;
}

// A constraint is needed if no other vanishes on all the rays that it vanishes on.
Matrix DoubleDescription::needed_constraints() const {
  Matrix result(0, constraints_.columns());
  std::vector<uint64_t> common;
  for (size_t bit = 0; bit < applied_.size(); ++bit) {
    poll_interrupt();
    common.assign(words_, ~uint64_t(0));
    for (size_t i = 0; i < rays_.size(); ++i) {
      if (!(zeros(i)[bit / 64] >> bit % 64 & 1)) continue;
      for (size_t w = 0; w < words_; ++w) common[w] &= zeros(i)[w];
    }
    common[bit / 64] ^= uint64_t(1) << bit % 64;
    if (std::all_of(common.begin(), common.end(), [](uint64_t word) { return !word; })) {
      result.append(constraints_[applied_[bit]]);
    }
  }
  return result;
}

}  // namespace toric
