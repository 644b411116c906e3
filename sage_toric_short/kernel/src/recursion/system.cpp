#include "recursion/system.h"

#include <numeric>

#include "polyhedra/tableau.h"
#include "support/interrupt.h"

namespace toric::recursion {
namespace {

// Bounds can creep for as long as the numbers are large, so propagation gives up after so many visits to each row.
constexpr size_t kVisitsPerRow = 32;
// A bound that moves by less than one part in so many of its range wakes no other row.
constexpr int kNotableShare = 32;

bool meet(Range& range, const Range& other) {
  if (other.low && (!range.low || *other.low > *range.low)) range.low = other.low;
  if (other.high && (!range.high || *other.high < *range.high)) range.high = other.high;
  return !range.is_finite() || *range.low <= *range.high;
}

int compare_entries(const Row& a, const Row& b) {
  if (a.entries.size() != b.entries.size()) return a.entries.size() < b.entries.size() ? -1 : 1;
  for (size_t k = 0; k < a.entries.size(); ++k) {
    if (int order = a.entries[k].variable - b.entries[k].variable) return order;
    if (int order = compare(a.entries[k].coefficient, b.entries[k].coefficient)) return order;
  }
  return 0;
}

Matrix as_inequalities(const System& system) {
  Matrix result(0, system.dimension() + 1);
  auto append = [&](const std::vector<Entry>& entries, const Range& range) {
    Vector form(result.columns());
    for (const Entry& entry : entries) form[entry.variable + 1] = entry.coefficient;
    if (range.low) form[0] = -*range.low, result.append(form);
    if (range.high) form[0] = -*range.high, result.append(negated(form));
  };
  for (int j = 0; j < system.dimension(); ++j) append({{j, 1}}, system.box[j]);
  for (const Row& row : system.rows) append(row.entries, row.range);
  return result;
}

void program_bounds(System& system) {
  Tableau tableau(as_inequalities(system));
  system.empty = !tableau.feasible();
  if (system.empty || !tableau.bounded()) return;
  for (int j = 0; j < system.dimension() && !system.empty; ++j) {
    int row = tableau.coordinate_row(j);
    system.empty = !meet(system.box[j], {-*tableau.floor_of_maximum(row, -1), *tableau.floor_of_maximum(row)});
  }
}

Row substituted(const Row& row, const std::vector<Image>& images) {
  Row result{{}, row.range};
  Integer constant;
  std::vector<Entry>& entries = result.entries;
  entries.reserve(row.entries.size());
  for (const auto& [variable, coefficient] : row.entries) {
    const Image& image = images[variable];
    constant.add_product(coefficient, image.offset);
    entries.push_back({image.variable, coefficient * image.factor});
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.variable < b.variable; });
  for (size_t k = 1; k < entries.size(); ++k) {
    if (entries[k].variable != entries[k - 1].variable) continue;
    entries[k].coefficient += std::exchange(entries[k - 1].coefficient, 0);
  }
  entries.erase(std::remove_if(entries.begin(), entries.end(), [](const Entry& entry) { return !entry.coefficient; }),
                entries.end());
  if (result.range.low) *result.range.low -= constant;
  if (result.range.high) *result.range.high -= constant;
  return result;
}

// Moves the box to the origin, drops the fixed variables, and solves equations in two variables for one of them.
// Returns whether that may have left more to do.
bool substitute_once(Presolved& state) {
  System& system = state.system;
  std::vector<Image> images;
  Box box;
  for (int j = 0; j < system.dimension(); ++j) {
    const Range& range = system.box[j];
    images.push_back({j, *range.low, range.is_single() ? 0 : 1});
    box.push_back({0, *range.high - *range.low});
  }
  enum Role : char { kUntouched, kKept, kSolved };
  std::vector<Role> roles(box.size(), kUntouched);
  std::vector<Row> rows;
  for (const Row& row : system.rows) {
    if (row.entries.size() != 2 || !row.range.is_single()) continue;
    for (int side : {1, 0}) {
      const auto& [solved, unit] = row.entries[side];
      const auto& [kept, coefficient] = row.entries[1 - side];
      if (abs(unit) != 1 || roles[solved] != kUntouched || roles[kept] == kSolved) continue;
      roles[solved] = kSolved, roles[kept] = kKept;
      images[solved] = {kept, unit * (*row.range.low - coefficient * images[kept].offset),
                        -unit * coefficient * images[kept].factor};
      rows.push_back(substituted({{{solved, 1}}, system.box[solved]}, images));
      box[solved].high = 0;
    }
  }
  bool is_simpler = !rows.empty();
  for (const Row& row : system.rows) {
    rows.push_back(substituted(row, images));
    is_simpler |= rows.back().entries.size() < row.entries.size();
  }
  for (Image& image : state.images) {
    const Image& next = images[image.variable];
    image = {next.variable, image.offset + image.factor * next.offset, image.factor * next.factor};
  }
  system = System(std::move(box), std::move(rows));
  return is_simpler;
}

// Cuts each row's range down to its reach, and drops the row if it is all of that.
void fit_ranges(System& system) {
  std::vector<Row> needed;
  for (Row& row : system.rows) {
    auto [least, most] = system.reach(row);
    system.empty |= !meet(row.range, {least, most});
    if (*row.range.low != least || *row.range.high != most) needed.push_back(std::move(row));
  }
  system.rows = std::move(needed);
}

}  // namespace

System::System(const Matrix& inequalities, const Matrix& equations) : box(inequalities.columns() - 1) {
  for (const Matrix* forms : {&equations, &inequalities}) {
    for (int i = 0; i < forms->rows(); ++i) {
      const Integer* form = (*forms)[i];
      Row row{{}, {-form[0], {}}};
      if (forms == &equations) row.range.high = row.range.low;
      row.entries.reserve(std::count_if(form + 1, form + forms->columns(), [](const Integer& a) { return bool(a); }));
      for (int j = 0, end = dimension(); j < end; ++j) {
        if (form[j + 1]) row.entries.push_back({j, form[j + 1]});
      }
      add(std::move(row));
    }
  }
  merge_parallel_rows();
}

System::System(Box box, std::vector<Row> rows) : box(std::move(box)) {
  for (Row& row : rows) add(std::move(row));
  merge_parallel_rows();
}

void System::add(Row row) {
  auto& [low, high] = row.range;
  if (row.entries.empty()) {
    empty |= !meet(row.range, {0, 0});
    return;
  }
  if (row.entries[0].coefficient.sign() < 0) {
    for (Entry& entry : row.entries) entry.coefficient.negate();
    std::swap(low, high);
    if (low) low->negate();
    if (high) high->negate();
  }
  Integer divisor = row.entries[0].coefficient;
  for (size_t k = 1; k < row.entries.size() && divisor != 1; ++k) divisor = gcd(divisor, row.entries[k].coefficient);
  if (divisor != 1) {
    for (Entry& entry : row.entries) entry.coefficient = floor_divide(entry.coefficient, divisor);
    if (low) low = ceil_divide(*low, divisor);
    if (high) high = floor_divide(*high, divisor);
  }
  empty |= !meet(row.entries.size() == 1 ? box[row.entries[0].variable] : row.range, row.range);
  if (row.entries.size() > 1) rows.push_back(std::move(row));
}

void System::merge_parallel_rows() {
  std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return compare_entries(a, b) < 0; });
  size_t kept = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (kept && !compare_entries(rows[kept - 1], rows[i])) {
      empty |= !meet(rows[kept - 1].range, rows[i].range);
    } else if (kept++ != i) {
      rows[kept - 1] = std::move(rows[i]);
    }
  }
  rows.resize(kept);
}

bool System::is_bounded() const {
  return std::all_of(box.begin(), box.end(), [](const Range& range) { return range.is_finite(); });
}

std::pair<Integer, Integer> System::reach(const Row& row) const {
  Integer least, most;
  for (const auto& [variable, coefficient] : row.entries) {
    bool rises = coefficient.sign() > 0;
    (rises ? least : most).add_product(coefficient, *box[variable].low);
    (rises ? most : least).add_product(coefficient, *box[variable].high);
  }
  return {least, most};
}

Propagator::Propagator(const System& system)
    : system_(system), starts_(system.dimension() + 1), waiting_(system.rows.size()) {
  for (const Row& row : system.rows) {
    for (const Entry& entry : row.entries) ++starts_[entry.variable];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  rows_.resize(starts_.back());
  for (int i = int(system.rows.size()); i-- > 0;) {
    for (const Entry& entry : system.rows[i].entries) rows_[--starts_[entry.variable]] = i;
  }
}

void Propagator::wake_rows_of(int variable) {
  for (int k = starts_[variable]; k < starts_[variable + 1]; ++k) {
    if (!std::exchange(waiting_[rows_[k]], true)) queue_.push_back(rows_[k]);
  }
}

// Uses that side * (the row's sum) is at most side * (that end of its range).
bool Propagator::visit(const Row& row, int side, Box& box) {
  const End& limit = side > 0 ? row.range.high : row.range.low;
  if (!limit) return true;
  Integer room = -*limit;
  const Entry* endless = nullptr;
  for (const Entry& entry : row.entries) {
    const Range& range = box[entry.variable];
    if (const auto& end = entry.coefficient.sign() == side ? range.low : range.high) {
      room.add_product(entry.coefficient, *end);
    } else if (std::exchange(endless, &entry)) {
      return true;
    }
  }
  if (side > 0) room.negate();
  if (!endless && room.sign() < 0) return false;
  for (const Entry& entry : row.entries) {
    if (endless && endless != &entry) continue;
    Range& range = box[entry.variable];
    bool rises = entry.coefficient.sign() == side;
    End &near = rises ? range.low : range.high, &far = rises ? range.high : range.low;
    Integer size = abs(entry.coefficient);
    if (near && far && size * (*range.high - *range.low) <= room) continue;
    Integer distance = floor_divide(room, size), end = rises ? distance : -distance;
    if (near) end += *near;
    if (far && (rises ? end >= *far : end <= *far)) continue;
    bool is_final = !far || (near && !distance);
    bool is_notable = is_final || !near || abs(*far - end) * kNotableShare > distance;
    far = std::move(end);
    if (is_final || (is_notable && queue_.size() < patience_)) wake_rows_of(entry.variable);
  }
  return true;
}

bool Propagator::narrow(Box& box, int changed) {
  patience_ = kVisitsPerRow * system_.rows.size();
  queue_.resize(changed < 0 ? system_.rows.size() : 0);
  std::iota(queue_.begin(), queue_.end(), 0);
  std::fill(waiting_.begin(), waiting_.end(), changed < 0);
  if (changed >= 0) wake_rows_of(changed);
  for (size_t k = 0; k < queue_.size(); ++k) {
    poll_interrupt();
    const Row& row = system_.rows[queue_[k]];
    waiting_[queue_[k]] = false;
    if (!visit(row, 1, box) || !visit(row, -1, box)) return false;
  }
  return true;
}

bool find_bounds(System& system, Bounds method) {
  system.empty = system.empty || !Propagator(system).narrow(system.box);
  if (!system.empty && method == Bounds::kProgrammed && !system.rows.empty()) program_bounds(system);
  return system.empty || system.is_bounded();
}

std::vector<int> Presolved::free_variables() const {
  std::vector<char> is_used(system.dimension());
  for (const Row& row : system.rows) {
    for (const Entry& entry : row.entries) is_used[entry.variable] = true;
  }
  std::vector<int> result;
  for (int j = 0; j < system.dimension() && !system.empty; ++j) {
    if (!is_used[j] && most(j)) result.push_back(j);
  }
  return result;
}

Integer Presolved::free_choices() const {
  Integer product = system.empty ? 0 : 1;
  for (int j : free_variables()) product *= most(j) + 1;
  return product;
}

Presolved presolved(System system) {
  Presolved state{std::move(system), {}};
  for (int j = 0; j < state.system.dimension(); ++j) state.images.push_back({j, 0, 1});
  while (!state.system.empty && substitute_once(state)) find_bounds(state.system, Bounds::kPropagated);
  if (!state.system.empty) fit_ranges(state.system);
  if (state.system.empty) state.system.rows.clear();
  return state;
}

}  // namespace toric::recursion
