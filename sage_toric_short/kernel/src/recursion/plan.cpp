#include "recursion/plan.h"

#include <cmath>
#include <numeric>

#include "support/interrupt.h"

namespace toric::recursion {
namespace {

constexpr int kValueBits = 60;  // of every form, all over its box
constexpr int kKeyBits = 62;
constexpr int kDigitBits = 40, kLeastDigitBits = 4;
constexpr double kMostSparseStates = 2e9;  // they are numbered in half a word

// Nominal seconds.
constexpr double kPerStep = 1e-6, kPerDenseWord = 0.5e-9, kPerSegment = 25e-9, kPerSparseState = 25e-9;
constexpr double kPerSparseWord = 3e-9, kCellsPerSegment = 5;
constexpr double kBytesPerSparseState = 120;

struct TooLarge {};
struct NoPoint {};

struct Interval {
  int64_t low, high;

  int64_t size() const { return high - low + 1; }
  Interval meet(Interval other) const {
    Interval result{std::max(low, other.low), std::min(high, other.high)};
    if (result.low > result.high) throw NoPoint();
    return result;
  }
};

int64_t checked(Wide value) {
  if (value >> kValueBits != 0 && value >> kValueBits != -1) throw TooLarge();
  return int64_t(value);
}

int64_t floor_quotient(int64_t a, int64_t b) { return b == 1 ? a : a / b - (a % b < 0); }

void subtract_multiple(int64_t* form, int64_t factor, const int64_t* other, int length) {
  for (int k = 0; factor && k < length; ++k) form[k] = checked(form[k] - Wide(factor) * other[k]);
}

// Chernoff's bound on the ways that the first variables of a row without negative entries can stay within its range.
double bits_within(const Model& model, const Model::Line& row) {
  auto bound = [&](double rate) {
    double total = rate * row.high;
    for (auto [j, a] : row.terms)
      total += std::log(std::expm1(-rate * a * (model.most[j] + 1)) / std::expm1(-rate * a));
    return total / std::log(2);
  };
  double rate = double(row.terms.size()) / (row.high + 1), best = bound(rate);
  for (double next; (next = bound(rate /= 3)) < best - 1;) best = next;
  return best + 1;
}

double bound_count_bits(const Model& model) {
  constexpr double kNotWorthBounding = 100;
  double total = 0, saving = 0;
  for (int j : model.variables) total += std::log2(model.most[j] + 1);
  if (total < kNotWorthBounding) return total;
  std::vector<char> is_counted(model.most.size());
  for (auto row = model.rows.rbegin(); row != model.rows.rend(); ++row) {
    auto is_new = [&](Model::Term term) { return !is_counted[term.index]; };
    if (row->least < 0 || row->terms.size() < 4 || !std::all_of(row->terms.begin(), row->terms.end(), is_new)) continue;
    double plain = 0;
    for (auto [j, a] : row->terms) plain += std::log2(model.most[j] + 1), is_counted[j] = true;
    saving += std::max(0.0, plain - bits_within(model, *row));
  }
  return total - saving;
}

// Follows the open rows from layer to layer, each as a form in the present coordinates.
class Planner {
 public:
  explicit Planner(const Model& model) : model_(model), place_(model.rows.size(), -1), chain_ends_(model.most.size()) {}
  Step place(int variable);

 private:
  struct OpenRow {
    int row, unplaced;
    Interval sum, rest;  // of its placed variables, and of the others
    // During a step: its sum is offset + factor * candidate.
    int candidate;
    int64_t offset, factor;
  };
  // A primitive form that some open rows are multiples of.
  struct Candidate {
    Interval range;
    int parent;  // the coordinate that it continues, if any
  };

  int length() const { return layer_.dimension() + 2; }
  Interval range_of(const int64_t* form) const;
  void require(const int64_t* form, Interval range);
  void add_variable();
  void use_relation(int slot);
  void collect_candidates();
  void choose_basis();
  void prefer_plain_basis();
  int parent_of(const int64_t* form) const;
  std::vector<int> layout() const;
  void move_on(const std::vector<int>& layout);
  double chain_share() const;
  double extend_chain();
  void describe();

  const Model& model_;
  Step step_;
  Layer layer_;
  std::vector<int> plain_;  // for each coordinate, the variable that it is, if any
  std::vector<int> place_;  // of each open row
  std::vector<OpenRow> open_;
  Forms sums_, spare_;
  std::vector<Candidate> candidates_;
  Forms candidate_forms_;
  std::vector<int> basis_;  // the candidates that become coordinates
  Forms expressions_;       // each candidate, as a constant and a combination of the basis
  // Two bounds on the logarithm of the number of ways so far: by the values of each variable, and by chains.
  double bits_ = 0, chain_bits_ = 0;
  std::vector<int> chain_ends_;  // the length of the chain that a variable ends; negative if it falls
};

Interval Planner::range_of(const int64_t* form) const {
  Wide low = form[0], high = form[0];
  for (int k = 1, end = length(); k < end; ++k) {
    if (form[k]) (form[k] < 0 ? low : high) += Wide(form[k]) * (k + 1 < end ? layer_.sizes[k - 1] - 1 : step_.most);
  }
  return {checked(low), checked(high)};
}

void Planner::require(const int64_t* form, Interval range) {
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

void Planner::add_variable() {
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
void Planner::use_relation(int slot) {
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

int Planner::parent_of(const int64_t* form) const {
  int parent = -1;
  for (int k = 0; k < layer_.dimension(); ++k) {
    if (form[k + 1] && std::exchange(parent, k) >= 0) return -1;
  }
  return parent;
}

void Planner::collect_candidates() {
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
      candidates_.push_back({range_of(form), parent_of(form)});
    }
    candidates_[k].range = candidates_[k].range.meet(range);
    open.candidate = k;
  }
}

// Takes the narrowest candidates first, and leaves out those that are integer combinations of earlier ones.
void Planner::choose_basis() {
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
void Planner::prefer_plain_basis() {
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
std::vector<int> Planner::layout() const {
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

void Planner::move_on(const std::vector<int>& layout) {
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

// A bound on the share of the next box in which the coordinates that form chains x <= y <= ... are in order.
double Planner::chain_share() const {
  int dimension = int(plain_.size());
  int next[kKeyBits];
  uint64_t has_earlier = 0;
  for (int k = 0; k < dimension; ++k) {
    next[k] = -1;
    if (plain_[k] < 0) continue;
    for (int variable : model_.above[plain_[k]]) {
      int later = int(std::find(plain_.begin(), plain_.end(), variable) - plain_.begin());
      if (next[k] < 0 && later < dimension && !(has_earlier >> later & 1))
        next[k] = later, has_earlier |= 1ull << later;
    }
  }
  double share = 1;
  for (int head = 0; head < dimension; ++head) {
    if (has_earlier >> head & 1 || next[head] < 0) continue;
    double values = 0, ordered = 1, all = 1, members = 0;
    for (int k = head; k >= 0; k = next[k]) values = std::max(values, double(model_.most[plain_[k]] + 1));
    for (int k = head; k >= 0; k = next[k], ++members) {
      ordered *= (values + members) / (members + 1), all *= double(step_.to.sizes[k]);
    }
    share *= std::min(1.0, ordered / all);
  }
  return share;
}

// Returns the factor by which the variable multiplies the number of monotone sequences that the chains can be.
double Planner::extend_chain() {
  int variable = step_.variable, best = -1, best_length = 0;
  for (int sign : {1, -1}) {
    for (int other : (sign > 0 ? model_.below : model_.above)[variable]) {
      int length = chain_ends_[other] == 1 ? 1 : sign * chain_ends_[other];
      if (model_.most[other] == step_.most && length > std::abs(best_length)) best = other, best_length = sign * length;
    }
  }
  if (best >= 0) chain_ends_[best] = 0;
  chain_ends_[variable] = best_length + (best_length < 0 ? -1 : 1);
  return double(step_.most) / std::abs(chain_ends_[variable]) + 1;
}

void Planner::describe() {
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

  // For one value of x, the states that merge differ only in the coordinates that none continues.
  double values = step_.kind == Step::kSingle ? 1 : double(step_.most + 1), merged = double(step_.most + 1);
  uint64_t continued = 0;
  for (int k = 0; k < after; ++k) {
    if (int parent = parent_of(coordinates[k]); parent >= 0) continued |= 1ull << parent;
    if (int64_t slope = coordinates[k][x])
      values = std::min(values, double((step_.to.sizes[k] - 1) / std::abs(slope) + 1));
  }
  for (int k = 0; k < before; ++k) merged *= continued >> k & 1 ? 1 : double(layer_.sizes[k]);
  merged = std::min(merged, double(layer_.cells) * (step_.kind == Step::kIdle ? values : 1));
  step_.gain_bits = std::ilogb(merged) + 1;
  bits_ += std::log2(values), chain_bits_ += std::log2(extend_chain());
  step_.words = std::min({bits_, chain_bits_, model_.count_bits});
  step_.to.states =
      std::min(layer_.states * (step_.kind == Step::kRun ? values : 1), double(step_.to.cells) * chain_share());
}

Step Planner::place(int variable) {
  step_ = {variable, model_.most[variable], Step::kRun, layer_, {}, Forms(length()), Forms(length()), 0, 0, 0};
  add_variable();
  collect_candidates();
  choose_basis();
  prefer_plain_basis();
  move_on(layout());
  describe();
  layer_ = step_.to;
  return std::move(step_);
}

}  // namespace

std::optional<Model> Model::of(const Presolved& presolved) {
  const System& system = presolved.system;
  Model model;
  model.most.resize(system.dimension());
  model.columns.resize(system.dimension());
  model.above.resize(system.dimension());
  model.below.resize(system.dimension());
  for (const Row& row : system.rows) {
    auto [least, greatest] = system.reach(row);
    if ((greatest - least).bits() >= kValueBits) return std::nullopt;
    Line line{{}, row.range.low->small(), row.range.high->small(), least.small(), greatest.small()};
    for (const auto& [j, coefficient] : row.entries) {
      line.terms.push_back({j, coefficient.small()});
      model.columns[j].push_back({int(model.rows.size()), coefficient.small()});
      model.most[j] = presolved.most(j).small();
    }
    if (line.terms.size() == 2 && line.terms[0].coefficient == 1 && line.terms[1].coefficient == -1) {
      int lower = line.terms[line.high > 0].index, upper = line.terms[line.high <= 0].index;
      if (line.high <= 0 || line.low >= 0) model.above[lower].push_back(upper), model.below[upper].push_back(lower);
    }
    model.entries += line.terms.size();
    model.rows.push_back(std::move(line));
  }
  for (int j = 0; j < system.dimension(); ++j) {
    if (!model.columns[j].empty()) model.variables.push_back(j);
  }
  model.count_bits = bound_count_bits(model);
  return model;
}

std::vector<uint64_t> Step::key_form(int ignored) const {
  std::vector<uint64_t> key(coordinates.length());
  for (int k = 0; k < to.dimension() - ignored; ++k) {
    for (size_t c = 0; c < key.size(); ++c) key[c] = key[c] * to.sizes[k] + coordinates[k][c];
  }
  return key;
}

double Step::dense_seconds(double words) const {
  double lines = 1;
  int leading = from.dimension() - spectators;
  for (int k = 0; k + 1 < leading; ++k) lines *= double(from.sizes[k]);
  double length = leading ? double(from.sizes[leading - 1]) : 1;
  double segments = lines * (kind == kIdle ? length : std::min(length, kCellsPerSegment * 4) / kCellsPerSegment + 1);
  return kPerStep + kPerDenseWord * words * (double(from.cells) + double(to.cells)) + kPerSegment * segments;
}

// A table is copied when its counts widen, and when a slice of work ends.
double Step::dense_bytes(double words) const { return 8 * words * 3 * double(std::max(from.cells, to.cells)); }

double Step::sparse_seconds(double states, double words) const {
  double next = std::min(to.states, states * (kind == kRun ? double(most + 1) : 1));
  return kPerStep + kPerSparseState * (states + next / 8) + kPerSparseWord * words * (states + next);
}

double Step::sparse_bytes(double words) const {
  double states = std::max(from.states, to.states);
  return states > kMostSparseStates ? INFINITY : (kBytesPerSparseState + 8 * words * 3) * states;
}

std::optional<Plan> Plan::of(const Model& model, const std::vector<int>& order) {
  Plan plan;
  plan.digit_bits = kDigitBits;
  plan.steps.reserve(model.variables.size());
  try {
    Planner planner(model);
    for (int variable : order) {
      poll_interrupt();
      if (model.columns[variable].empty()) continue;
      plan.steps.push_back(planner.place(variable));
      plan.digit_bits = std::min(plan.digit_bits, 62 - plan.steps.back().gain_bits);
    }
  } catch (const TooLarge&) {
    return std::nullopt;
  } catch (const NoPoint&) {
    return Plan{{}, kDigitBits, true};
  }
  if (plan.digit_bits < kLeastDigitBits) return std::nullopt;
  for (Step& step : plan.steps) {
    step.words = step.words + step.gain_bits < 63 ? 1 : std::floor(step.words / plan.digit_bits) + 1;
  }
  return plan;
}

double Plan::seconds(double memory, size_t first) const {
  double total = 0;
  for (size_t k = first; k < steps.size(); ++k) {
    const Step& step = steps[k];
    double words = step.words;
    total += std::min(step.dense_bytes(words) <= memory ? step.dense_seconds(words) : INFINITY,
                      step.sparse_bytes(words) <= memory ? step.sparse_seconds(step.from.states, words) : INFINITY);
  }
  return total;
}

double Plan::states() const {
  double total = 0;
  for (const Step& step : steps) total += step.to.states;
  return total;
}

uint64_t Plan::fingerprint(size_t done) const {
  uint64_t hash = digit_bits;
  auto mix = [&](uint64_t word) { hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15 + word; };
  for (const Step& step : steps) {
    mix(step.variable), mix(step.most), mix(done);
    for (int64_t size : step.to.sizes) mix(size);
    for (const Forms* forms : {&step.constraints, &step.coordinates}) {
      for (int k = 0; k < forms->size(); ++k) std::for_each_n((*forms)[k], forms->length(), mix);
    }
  }
  return hash >> 2;
}

}  // namespace toric::recursion
