#include "parametric/periods.h"

#include <numeric>
#include <set>

#include "support/interrupt.h"

namespace toric {
namespace {

// Additions of coefficients: up to one polynomial for each pair of a class and a cycle. So many take about 0.1 s.
constexpr double kMostStepWork = 2e7;

using Residues = std::vector<int>;

// The subgroup that the rows generate, each element with the multiples of the rows that give it. Empty if too large.
std::map<Residues, Residues> generated(const Matrix& rows, int modulus) {
  std::map<Residues, Residues> group{{Residues(rows.columns()), Residues(rows.rows())}};
  for (int i = 0; i < rows.rows(); ++i) {
    poll_interrupt();
    for (std::pair<Residues, Residues> element : std::map<Residues, Residues>(group)) {
      do {
        for (int k = 0; k < rows.columns(); ++k)
          element.first[k] = int((element.first[k] + rows[i][k].small()) % modulus);
        ++element.second[i];
        if (group.size() > Periods::kLargestOrder) return {};
      } while (group.insert(element).second);
    }
  }
  return group;
}

// Of the forms that generate the same cyclic group, the one with the smallest entries. They all become `seen`.
Floor cycle_of(const Residues& form, int modulus, std::set<Residues>& seen) {
  int divisor = modulus, least = INT32_MAX;
  for (int entry : form) divisor = std::gcd(divisor, entry);
  int order = modulus / divisor;
  Floor best;
  for (int unit = 1; unit <= order; ++unit) {
    if (std::gcd(unit, order) != 1) continue;
    Residues multiple;
    Floor floor{order, 0};
    int size = 0;
    for (int entry : form) {
      multiple.push_back(entry * unit % modulus);
      int reduced = multiple.back() / divisor;
      if (2 * reduced > order) reduced -= order;
      floor.push_back(reduced);
      size += std::abs(reduced);
    }
    seen.insert(std::move(multiple));
    if (size < least || (size == least && floor > best)) least = size, best = std::move(floor);
  }
  return best;
}

// Leaves what belongs to no smaller period, times the period: the convolution with Ramanujan's sum.
void keep_primitive_part(std::vector<Vector>& values) {
  int order = int(values.size()), rest = order, scale = order;
  for (int prime = 2; rest > 1; ++prime) {
    if (rest % prime) continue;
    while (rest % prime == 0) rest /= prime;
    scale /= prime;
    for (int first = 0, stride = order / prime; first < stride; ++first) {
      Vector sum;
      for (int r = first; r < order; r += stride) add_polynomial(sum, 1, values[r]);
      for (int r = first; r < order; r += stride) {
        for (size_t k = 0; k < sum.size(); ++k) values[r][k] = values[r][k] * prime - sum[k];
      }
    }
  }
  for (size_t r = 0; r < values.size() && scale > 1; ++r) {
    for (Integer& entry : values[r]) entry *= scale;
  }
}

}  // namespace

std::optional<Periods> Periods::of(const Matrix& forms, Integer modulus) {
  Integer divisor = gcd(modulus, content(forms[0], forms.rows() * forms.columns()));
  modulus = floor_divide(modulus, divisor);
  if (modulus > kLargestOrder) return std::nullopt;
  int small = int(modulus.small());
  Matrix residues = forms;
  for (int i = 0; i < forms.rows(); ++i) {
    for (int k = 0; k < forms.columns(); ++k) residues[i][k] = floor_divide(forms[i][k], divisor).residue(small);
  }
  Periods result;
  for (const auto& element : generated(residues.transposed(), small)) {
    result.points_.push_back({1});
    for (int entry : element.second) result.points_.back().push_back(entry);
  }
  if (result.points_.empty()) return std::nullopt;
  std::set<Residues> seen;
  for (const auto& element : generated(residues, small)) {
    if (!seen.count(element.first)) result.cycles_.push_back(cycle_of(element.first, small, seen));
  }
  return result;
}

std::map<Floors, Vector> Periods::steps(const std::vector<Vector>& values) const {
  std::map<Floors, Vector> result;
  for (Floor floor : cycles_) {
    int period = int(floor[0].small());
    std::vector<Vector> sums(period);
    for (int i = 0; i < order(); ++i) {
      add_polynomial(sums[dot(floor.data() + 1, points_[i].data(), int(floor.size()) - 1).residue(period)], 1,
                     values[i]);
    }
    keep_primitive_part(sums);
    add_polynomial(result[{}], 1, sums[0]);
    for (int r = 1; r <= period && period > 1; ++r) {
      floor[1] = period - r;
      add_polynomial(result[{floor}] = sums[r % period], -1, sums[r - 1]);
    }
  }
  return result;
}

void shorten_steps(Formula& formula) {
  std::map<Floor, size_t> cycles;  // with the number of their steps
  for (const auto& term : formula.terms) {
    if (term.first.size() != 1) continue;
    Floor floor = term.first[0];
    floor[1] = 0;
    ++cycles[floor];
  }
  for (const auto& [cycle, count] : cycles) {
    if (cycle[0] >= int64_t(2 * count)) continue;
    std::vector<Vector*> steps;
    Vector commonest;
    for (Floor floor = cycle; floor[1] < floor[0]; floor[1] += 1) {
      steps.push_back(&formula.terms[{floor}]);
      commonest.resize(std::max(commonest.size(), steps.back()->size()));
    }
    for (Vector* step : steps) step->resize(commonest.size());
    for (size_t k = 0; k < commonest.size(); ++k) {
      std::map<Integer, int> tally;
      for (Vector* step : steps) ++tally[(*step)[k]];
      int most = tally[0];
      for (size_t j = steps.size(); j--;) {
        if (int times = tally[(*steps[j])[k]]; times > most) most = times, commonest[k] = (*steps[j])[k];
      }
    }
    trim(commonest);
    for (Vector* step : steps) add_polynomial(*step, -1, commonest);
    add_polynomial(formula.terms[{}], 1, formula.monomials->product(commonest, cycle.data() + 1));
  }
  formula.reduce();
}

Formula simpler(Formula first, Formula second) {
  if (first.has_floors() != second.has_floors()) return first.has_floors() ? std::move(second) : std::move(first);
  std::vector<std::string> names(first.variables(), "n");
  bool is_shorter = text_of(second, names, false).size() < text_of(first, names, false).size();
  return is_shorter ? std::move(second) : std::move(first);
}

Formula simplest(Formula formula) {
  if (!formula.has_floors()) return formula;
  shorten_steps(formula);
  std::set<Floor> floors = formula.floors();
  Integer modulus = 1;
  for (const Floor& floor : floors) modulus = lcm(modulus, floor[0]);
  Matrix forms(int(floors.size()), formula.variables());
  int row = 0;
  for (const Floor& floor : floors) {
    add_multiple(forms[row++], floor_divide(modulus, floor[0]), floor.data() + 2, forms.columns());
  }
  std::optional<Periods> periods = Periods::of(forms, modulus);
  double length = formula.monomials->size();
  if (!periods || length * periods->order() * periods->order() > kMostStepWork) return formula;
  Formula steps(formula.monomials);
  steps.denominator = formula.denominator * powers_of(modulus, formula.monomials->degree()).back();
  std::vector<Vector> values;
  for (const Vector& point : periods->points()) {
    Formula polynomial = formula.constituent(point);
    values.emplace_back(formula.monomials->size());
    add_polynomial(values.back(), floor_divide(steps.denominator, polynomial.denominator), polynomial.terms[{}]);
  }
  steps.terms = periods->steps(values);
  steps.denominator *= periods->order();
  steps.reduce();
  shorten_steps(steps);
  return simpler(std::move(formula), std::move(steps));
}

}  // namespace toric
