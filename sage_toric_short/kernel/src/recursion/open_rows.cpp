#include "recursion/open_rows.h"

#include <numeric>

namespace toric::recursion {
namespace {

int64_t checked(Wide value) {
  if (value >> kValueBits != 0 && value >> kValueBits != -1) throw TooLarge();
  return int64_t(value);
}

int64_t floor_quotient(int64_t a, int64_t b) { return b == 1 ? a : a / b - (a % b < 0); }

void subtract_multiple(int64_t* form, int64_t factor, const int64_t* other, int length) {
  for (int k = 0; factor && k < length; ++k) form[k] = checked(form[k] - Wide(factor) * other[k]);
}

}  // namespace

Interval OpenRows::range_of(const int64_t* form) const {
  Wide low = form[0], high = form[0];
  for (int k = 1, end = length(); k < end; ++k) {
    if (form[k]) (form[k] < 0 ? low : high) += Wide(form[k]) * (k + 1 < end ? layer_.sizes[k - 1] - 1 : step_.most);
  }
  return {checked(low), checked(high)};
}

void OpenRows::require(const int64_t* form, Interval range) {
  Interval reach = range_of(form);
  int end = length();
  if (range.size() <= std::abs(form[end - 1])) step_.kind = Step::kSingle;
  for (int sign : {1, -1}) {
    if (sign > 0 ? range.low <= reach.low : range.high >= reach.high) continue;
    int64_t constant = sign > 0 ? form[0] - range.low : range.high - form[0];
    auto is_signed_copy = [sign](int64_t a, int64_t b) { return a * sign == b; };
    int k = 0;
    Forms& known = step_.constraints;
    while (k < known.size() && !std::equal(form + 1, form + end, known[k] + 1, is_signed_copy)) ++k;
    if (k == known.size()) {
      std::transform(form, form + end, known.append(), [sign](int64_t a) { return a * sign; });
      known[k][0] = constant;
    }
    known[k][0] = std::min(known[k][0], constant);
  }
}

void OpenRows::add_variable() {
  const auto& column = model_.columns[step_.variable];
  for (auto [i, coefficient] : column) {
    const Model::Line& row = model_.rows[i];
    if (place_[i] < 0) {
      place_[i] = int(open_.size());
      open_.push_back({i, int(row.terms.size()), {0, 0}, {row.least, row.greatest}, -1, 0, 0});
      sums_.append();
    }
    OpenRow& open = open_[place_[i]];
    int64_t span = coefficient * step_.most;
    (span < 0 ? open.sum.low : open.sum.high) += span;
    (span < 0 ? open.rest.low : open.rest.high) -= span;
    open.sum = open.sum.meet({row.low - open.rest.high, row.high - open.rest.low});
    --open.unplaced;
    sums_[place_[i]][length() - 1] = coefficient;
    require(sums_[place_[i]], open.sum);
  }
  for (auto [i, coefficient] : column) {
    if (open_[place_[i]].sum.size() == 1) use_relation(place_[i]);
  }
}

// A sum that has only one value takes a variable out of the others, if it has a unit coefficient.
void OpenRows::use_relation(int slot) {
  int end = length(), pivot = end - 1;
  int64_t* relation = sums_[slot];
  while (pivot && std::abs(relation[pivot]) != 1) --pivot;
  relation[0] -= open_[slot].sum.low;
  for (int other = 0; pivot && other < sums_.size(); ++other) {
    if (other != slot) subtract_multiple(sums_[other], sums_[other][pivot] * relation[pivot], relation, end);
  }
  std::fill_n(relation, end, 0);
  relation[0] = open_[slot].sum.low;
}

void OpenRows::collect_candidates() {
  int end = length();
  candidates_.clear();
  candidate_forms_.reset(end);
  for (size_t slot = 0; slot < open_.size(); ++slot) {
    OpenRow& open = open_[slot];
    if (!open.unplaced) continue;
    int64_t* form = sums_[int(slot)];
    open.candidate = -1, open.offset = std::exchange(form[0], 0);
    const int64_t* leading = std::find_if(form, form + end, [](int64_t a) { return a != 0; });
    if (leading == form + end) continue;
    int64_t divisor = std::abs(*leading);
    for (int k = 1; k < end && divisor != 1; ++k) divisor = std::gcd(divisor, form[k]);
    open.factor = *leading < 0 ? -divisor : divisor;
    for (int k = 1; k < end && open.factor != 1; ++k) form[k] = divisor == 1 ? -form[k] : form[k] / open.factor;
    Interval range{-floor_quotient(open.offset - open.sum.low, divisor),
                   floor_quotient(open.sum.high - open.offset, divisor)};
    if (open.factor < 0) range = {-range.high, -range.low};
    int k = 0;
    while (k < candidate_forms_.size() && !std::equal(form, form + end, candidate_forms_[k])) ++k;
    if (k == candidate_forms_.size()) {
      candidate_forms_.append(form);
      candidates_.push_back({range_of(form), layer_.sole_coordinate(form)});
    }
    candidates_[k].range = candidates_[k].range.meet(range);
    open.candidate = k;
  }
}

// Takes the narrowest candidates first, and leaves out those that are integer combinations of earlier ones.
void OpenRows::choose_basis() {
  int end = length(), count = int(candidates_.size()), room = std::min(count, kKeyBits + 1);
  std::vector<int> sorted(count), pivots;
  std::iota(sorted.begin(), sorted.end(), 0);
  // A row that moves with x but is no coordinate would tie all the others to the step. And a coordinate that stays in
  // its place keeps the passes over the table long.
  auto rank = [&](int k) {
    int weight = candidate_forms_[k][end - 1] ? 3 : candidates_[k].parent >= 0 ? 4 : 6;
    return std::pair(Wide(candidates_[k].range.size()) * weight, k);
  };
  std::sort(sorted.begin(), sorted.end(), [&](int a, int b) { return rank(a) < rank(b); });
  basis_.clear();
  expressions_.reset(room + 1);
  for (int k = 0; k < count; ++k) expressions_.append();
  // Each of these is a form, followed by the combination of the basis that equals it.
  Forms& echelon = spare_;
  echelon.reset(end + room);
  std::vector<int64_t> rest(end + room);
  for (int k : sorted) {
    if (candidates_[k].range.size() == 1) {
      expressions_[k][0] = candidates_[k].range.low;
      require(candidate_forms_[k], candidates_[k].range);
      continue;
    }
    if (int(basis_.size()) == room) return;  // too many for a key, unless the plain basis serves
    std::fill(std::copy_n(candidate_forms_[k], end, rest.begin()), rest.end(), 0);
    for (int r = 0; r < echelon.size(); ++r) {
      subtract_multiple(rest.data(), rest[pivots[r]] * echelon[r][pivots[r]], echelon[r], end + int(basis_.size()));
    }
    if (std::all_of(rest.begin(), rest.begin() + end, [](int64_t a) { return !a; })) {
      std::transform(rest.begin() + end, rest.end(), expressions_[k] + 1, std::negate<>());
      continue;
    }
    rest[end + basis_.size()] = expressions_[k][basis_.size() + 1] = 1;
    basis_.push_back(k);
    auto unit = std::find_if(rest.begin(), rest.begin() + end, [](int64_t a) { return std::abs(a) == 1; });
    if (unit == rest.begin() + end) continue;
    pivots.push_back(int(unit - rest.begin()));
    echelon.append(rest.data());
  }
}

// Many rows in few variables: the old coordinates and x themselves may span the smaller box.
void OpenRows::prefer_plain_basis() {
  int end = length(), count = int(candidates_.size());
  double chosen = 1, plain = 1;
  for (int k : basis_) chosen *= double(candidates_[k].range.size());
  std::vector<int> used;
  auto size = [&](int k) { return k + 1 < end ? layer_.sizes[k - 1] : step_.most + 1; };
  for (int k = 1; k < end; ++k) {
    int c = 0;
    while (c < count && !candidate_forms_[c][k]) ++c;
    if (c < count) used.push_back(k), plain *= double(size(k));
  }
  if (chosen <= 4 * plain) return;
  basis_.clear();
  expressions_.reset(int(used.size()) + 1);
  for (int c = 0; c < count; ++c) {
    std::transform(used.begin(), used.end(), expressions_.append() + 1, [&](int k) { return candidate_forms_[c][k]; });
  }
  for (int k : used) {
    basis_.push_back(int(candidates_.size()));
    candidate_forms_.append()[k] = 1;
    candidates_.push_back({{0, size(k) - 1}, k + 1 < end ? k - 1 : -1});
  }
}

// Coordinates keep their places. A new one takes that of one that is gone, or else goes second: the first is then
// free to part the table among threads, and the later ones to pass through in blocks.
std::vector<int> OpenRows::layout() const {
  std::vector<int> places(layer_.dimension(), -1), homeless;
  for (size_t b = 0; b < basis_.size(); ++b) {
    int parent = candidates_[basis_[b]].parent;
    if (parent >= 0 && places[parent] < 0) {
      places[parent] = int(b);
    } else {
      homeless.push_back(int(b));
    }
  }
  for (int b : homeless) {
    auto gap = std::find(places.begin(), places.end(), -1);
    *(gap != places.end() ? gap : places.insert(places.begin() + (places.size() > 1), -1)) = b;
  }
  places.erase(std::remove(places.begin(), places.end(), -1), places.end());
  return places;
}

void OpenRows::move_on(const std::vector<int>& layout) {
  int end = length(), dimension = int(layout.size());
  std::vector<int> plain;
  for (int b : layout) {
    auto [range, parent] = candidates_[basis_[b]];
    int64_t* form = candidate_forms_[basis_[b]];
    require(form, range);
    bool is_unit = std::count(form, form + end, 0) == end - 1;
    plain.push_back(!is_unit ? -1 : parent < 0 ? step_.variable : plain_[parent]);
    form[0] = -range.low;
    step_.coordinates.append(form);
    step_.to.sizes.push_back(range.size());
    if (Wide(step_.to.cells) * range.size() >> kKeyBits) throw TooLarge();
    step_.to.cells *= range.size();
  }
  plain_ = std::move(plain);
  sums_.reset(dimension + 2);
  size_t kept = 0;
  for (const OpenRow& open : open_) {
    if (!open.unplaced) continue;
    int64_t* form = sums_.append();
    form[0] = open.offset;
    if (open.candidate >= 0) {
      const int64_t* expression = expressions_[open.candidate];
      form[0] = checked(form[0] + Wide(open.factor) * expression[0]);
      for (int k = 0; k < dimension; ++k) {
        form[k + 1] = checked(Wide(open.factor) * expression[layout[k] + 1]);
        form[0] = checked(form[0] - Wide(form[k + 1]) * step_.coordinates[k][0]);
      }
    }
    place_[open.row] = int(kept);
    open_[kept++] = open;
  }
  open_.resize(kept);
}

void OpenRows::classify() {
  int before = layer_.dimension(), after = step_.to.dimension(), x = before + 1;
  const Forms &coordinates = step_.coordinates, &constraints = step_.constraints;
  auto users = [](const Forms& forms, int column) {
    int count = 0;
    for (int k = 0; k < forms.size(); ++k) count += forms[k][column] != 0;
    return count;
  };
  if (step_.kind != Step::kSingle) step_.kind = users(coordinates, x) ? Step::kRun : Step::kIdle;

  int& passed = step_.spectators = 0;
  for (; passed < std::min(before, after); ++passed) {
    int source = before - passed - 1, target = after - passed - 1;
    const int64_t* form = coordinates[target];
    if (form[source + 1] != 1 || std::count(form, form + x + 1, 0) != x) break;
    if (layer_.sizes[source] != step_.to.sizes[target]) break;
    if (users(coordinates, source + 1) != 1 || users(constraints, source + 1)) break;
  }
}

Step OpenRows::place(int variable) {
  step_ = {variable, model_.most[variable], Step::kRun, layer_, {}, Forms(length()), Forms(length()), 0, 0, 0};
  add_variable();
  collect_candidates();
  choose_basis();
  prefer_plain_basis();
  move_on(layout());
  classify();
  layer_ = step_.to;
  return std::move(step_);
}

}  // namespace toric::recursion
