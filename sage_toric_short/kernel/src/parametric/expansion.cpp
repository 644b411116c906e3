#include "parametric/expansion.h"

#include <numeric>
#include <stdexcept>

#include "support/interrupt.h"

namespace toric {
namespace {

constexpr size_t kMostJets = 100000;

int degree_of(const std::vector<int>& exponents) { return std::accumulate(exponents.begin(), exponents.end(), 0); }

}  // namespace

Expander::Expander(const Family& family, const WeightTerms& weight, const Corners& corners)
    : family_(family), weight_(weight) {
  for (const auto& term : weight) weight_degree_ = std::max(weight_degree_, degree_of(term.second));
  list_jets();
  choose_form(corners);
  top_ = family.dimension + jets_.back().degree;
  // A prime divides n!, and the denominator of B_n / n!, at most n times.
  Integer scale = 1;
  for (int n = 2; n <= top_ + 1; ++n) {
    if (gcd(scale, n) == 1) scale *= n;
  }
  scales_ = powers_of(scale, top_);
  exponential_ = todd_ = {1};
  for (int n = 1; n <= top_ + 1; ++n) exponential_.push_back(floor_divide(exponential_.back() * scale, n));
  for (int n = 1; n <= top_; ++n) {
    poll_interrupt();
    Integer sum;
    for (int i = 0; i < n; ++i) sum.add_product(todd_[i], exponential_[n + 1 - i]);
    todd_.push_back(floor_divide(-sum, scale));
  }
}

std::vector<int> Expander::caps() const {
  int first = family_.rank + 1;
  auto moves = [&](const Integer* form) { return leading_sign(form + first, family_.dimension) != 0; };
  std::vector<int> result;
  for (int v = 1; v < first; ++v) {
    bool moves_vertices = false;
    for (int i = 0; i < family_.rows.rows(); ++i) moves_vertices |= family_.rows[i][v] && moves(family_.rows[i]);
    int most = 0;
    for (const auto& [coefficient, exponents] : weight_) {
      int degree = 0;
      for (int i = 0; i < family_.coordinates.rows(); ++i) {
        const Integer* form = family_.coordinates[i];
        if (exponents[i] && (form[v] || (moves_vertices && moves(form)))) degree += exponents[i];
      }
      most = std::max(most, degree);
    }
    result.push_back(most + moves_vertices * family_.dimension);
  }
  return result;
}

// The divisors of the weight's monomials, in the coordinates that y moves.
void Expander::list_jets() {
  for (int i = 0; i < family_.coordinates.rows(); ++i) {
    auto has_it = [&](const auto& term) { return term.second[i]; };
    bool moves = leading_sign(family_.coordinates[i] + family_.rank + 1, family_.dimension);
    if (moves && std::any_of(weight_.begin(), weight_.end(), has_it)) moving_.push_back(i);
  }
  std::vector<std::map<std::vector<int>, int>> numbers(weight_degree_ + 1);
  numbers[0][std::vector<int>(moving_.size())];
  for (const auto& term : weight_) {
    std::vector<int> exponents;
    for (int i : moving_) exponents.push_back(term.second[i]);
    numbers[degree_of(exponents)][exponents];
  }
  auto for_each_lower = [&](std::vector<int> exponents, auto visit) {
    for (size_t v = 0; v < exponents.size(); ++v) {
      if (exponents[v]--) visit(int(v), numbers[degree_of(exponents)][exponents]);
      ++exponents[v];
    }
  };
  size_t count = 0;
  for (int degree = weight_degree_; degree > 0; --degree) {
    if ((count += numbers[degree].size()) > kMostJets) {
      throw std::length_error("the weight is too long: its monomials have more than 100000 divisors");
    }
    for (const auto& entry : numbers[degree]) poll_interrupt(), for_each_lower(entry.first, [](int, int) {});
  }
  for (int degree = 0; degree <= weight_degree_; ++degree) {
    jets_of_degree_.push_back(int(jets_.size()));
    for (auto& entry : numbers[degree]) {
      entry.second = int(jets_.size());
      jets_.push_back({entry.first, {}, degree});
      for_each_lower(entry.first, [&](int v, int number) { jets_.back().lower.emplace_back(v, number); });
    }
  }
}

void Expander::choose_form(const Corners& corners) {
  int size = family_.dimension;
  auto is_generic = [&](const DecomposedVertex* corner) {
    poll_interrupt();
    for (const Leaf& leaf : corner->leaves) {
      for (int j = 0; j < size; ++j) {
        if (!dot(leaf.rays[j], form_.data(), size)) return false;
      }
    }
    return true;
  };
  WordStream random(0);
  form_.assign(size, 1);
  for (double reach = 1; !std::all_of(corners.begin(), corners.end(), is_generic); reach *= 1.05) {
    for (Integer& entry : form_) entry = int64_t(random.next() % uint64_t(2 * reach + 1)) - int64_t(reach);
  }
}

// The generic form on a direction of y, and then the moving coordinates.
Vector Expander::slopes(const Integer* direction) const {
  Vector result{dot(form_.data(), direction, family_.dimension)};
  for (int i : moving_) result.push_back(dot(family_.coordinates[i] + family_.rank + 1, direction, family_.dimension));
  return result;
}

void Expander::multiply(Integer* jets, int first, const Vector& slopes) const {
  for (int b = int(jets_.size()); b-- > first;) {
    if (jets[b]) jets[b] *= slopes[0];
    for (auto [v, lower] : jets_[b].lower) jets[b].add_product(jets[lower], slopes[v + 1]);
  }
}

// Adds the series times the sum of the coefficients[i] (t slopes)^i.
void Expander::add_product(Series& sum, Series series, const Vector& coefficients, const Vector& slopes) const {
  int width = int(jets_.size());
  for (int n = 0; n <= top_; ++n) {
    poll_interrupt();
    Integer* jets = &series[n * width];
    for (int i = 0; n + i <= top_ && leading_sign(jets, width); ++i) {
      int first = first_jet(n + i);
      if (i) multiply(jets, first, slopes);
      add_multiple(&sum[(n + i) * width + first], coefficients[i], jets + first, width - first);
    }
  }
}

Expander::LeafSeries Expander::series_of(const DecomposedVertex& corner) const {
  LeafSeries result;
  Vector denominators;
  for (const Leaf& leaf : corner.leaves) {
    std::vector<Vector> factors;
    Integer product = 1;
    for (int j = 0; j < family_.dimension; ++j) product *= factors.emplace_back(slopes(leaf.rays[j]))[0];
    denominators.push_back(powers_of(abs(product), jets_.back().degree + 1).back());
    // 1 / (1 - exp(u)) is the Todd series over -u.
    Series series((top_ + 1) * jets_.size());
    series[0] = denominators.back() * (family_.dimension % 2 ? -leaf.sign : leaf.sign);
    for (const Vector& factor : factors) {
      for (size_t b = 0; b < jets_.size(); ++b) {
        for (auto [v, lower] : jets_[b].lower) series[b].add_product(series[lower], -factor[v + 1]);
        series[b] = floor_divide(series[b], factor[0]);
      }
    }
    for (const Vector& factor : factors) {
      Series next(series.size());
      add_product(next, std::move(series), todd_, factor);
      series = std::move(next);
    }
    result.series.push_back(std::move(series));
    result.denominator = lcm(result.denominator, denominators.back());
  }
  for (size_t i = 0; i < denominators.size(); ++i) {
    poll_interrupt();
    Integer scale = floor_divide(result.denominator, denominators[i]);
    for (Integer& entry : result.series[i]) entry *= scale;
  }
  return result;
}

// The series of the vertex's cone, with the vertex at the origin; and with t scaled by its denominator.
Expander::Series Expander::moments(const DecomposedVertex& corner, const LeafSeries& leaves,
                                   const Vector& point) const {
  const Integer& denominator = corner.vertex.denominator;
  Vector back = negated(corner.vertex.position * point), scales = powers_of(denominator, top_);
  Series sum((top_ + 1) * jets_.size());
  for (size_t i = 0; i < corner.leaves.size(); ++i) {
    Vector offset = back;
    add_multiple(offset, denominator, corner.leaves[i].first_point(point));
    Series series = leaves.series[i];
    for (size_t k = jets_.size(); k < series.size() && denominator != 1; ++k) series[k] *= scales[k / jets_.size()];
    add_product(sum, std::move(series), exponential_, slopes(offset.data()));
  }
  return sum;
}

// (1, q, y) times the denominator, as forms in (1, q).
Matrix Expander::point_forms(const Matrix& position, const Integer& denominator) const {
  Matrix forms(family_.rank + 1, family_.rank + 1);
  for (int k = 0; k <= family_.rank; ++k) forms[k][k] = denominator;
  forms.append(position);
  return forms;
}

// At (n, b): the weight's b-th derivative, times the generic form to the power dimension + |b| - n.
Expander::Factors Expander::factors(const Matrix& point, const Monomials& monomials) const {
  Vector slope(point.columns()), scales = powers_of(point[0][0], weight_degree_);
  for (int k = 0; k < family_.dimension; ++k) {
    add_multiple(slope.data(), form_[k], point[family_.rank + 1 + k], point.columns());
  }
  Matrix coordinates = weight_degree_ ? family_.coordinates * point : Matrix();
  Factors result((top_ + 1) * jets_.size());
  for (size_t b = 0; b < jets_.size(); ++b) {
    Vector derivative;
    for (auto [coefficient, exponents] : weight_) {
      coefficient *= scales[weight_degree_ - degree_of(exponents)];
      for (size_t v = 0; v < moving_.size(); ++v) {
        for (int i = 0; i < jets_[b].exponents[v] && coefficient; ++i) coefficient *= exponents[moving_[v]]--;
      }
      if (!coefficient) continue;
      Vector term{coefficient};
      for (int i = 0; i < coordinates.rows(); ++i) {
        while (exponents[i]--) term = monomials.product(term, coordinates[i]);
      }
      add_polynomial(derivative, 1, term);
    }
    trim(derivative);
    int n = family_.dimension + jets_[b].degree;
    result[n * jets_.size() + b] = std::move(derivative);
    while (n--) result[n * jets_.size() + b] = monomials.product(result[(n + 1) * jets_.size() + b], slope.data());
  }
  return result;
}

void Expander::contract(const Series& series, const Factors& factors, const Integer& scale, Vector& polynomial) const {
  for (size_t k = 0; k < series.size(); ++k) {
    if (!series[k] || factors[k].empty()) continue;
    int n = int(k / jets_.size()), reach = family_.dimension + jets_[k % jets_.size()].degree;
    add_polynomial(polynomial, exponential_[reach - n] * scales_[top_ - reach] * scale * series[k], factors[k]);
  }
}

Integer Expander::denominator(const LeafSeries& leaves, const Integer& of_apex) const {
  return leaves.denominator * scales_[top_] * powers_of(of_apex, degree()).back();
}

Rational Expander::value(const DecomposedVertex& corner, const LeafSeries& leaves, const Vector& point) const {
  const Vertex& vertex = corner.vertex;
  Matrix column(int(point.size()), 1);
  std::copy(point.begin(), point.end(), column[0]);
  Vector total(1);
  contract(moments(corner, leaves, point),
           factors(point_forms(vertex.position, vertex.denominator) * column, Monomials({}, 0)), 1, total);
  return {total[0], denominator(leaves, vertex.denominator)};
}

Formula Expander::as_steps(const DecomposedVertex& corner, std::shared_ptr<const Monomials> monomials) const {
  LeafSeries leaves = series_of(corner);
  Factors at_vertex = factors(point_forms(corner.vertex.position, corner.vertex.denominator), *monomials);
  Formula result(std::move(monomials));
  result.denominator = denominator(leaves, corner.vertex.denominator);
  if (!corner.periods) {
    Series sum;
    for (const Series& series : leaves.series) add_polynomial(sum, 1, series);
    contract(sum, at_vertex, 1, result.terms[{}]);
    return result;
  }
  std::vector<Series> values;
  for (const Vector& point : corner.periods->points()) values.push_back(moments(corner, leaves, point));
  for (const auto& [floors, series] : corner.periods->steps(values))
    contract(series, at_vertex, 1, result.terms[floors]);
  result.denominator *= corner.periods->order();
  return result;
}

Formula Expander::as_products(const DecomposedVertex& corner, std::shared_ptr<const Monomials> monomials) const {
  LeafSeries leaves = series_of(corner);
  Formula result(monomials);
  result.denominator = denominator(leaves, 1);
  int width = int(jets_.size());
  for (size_t number = 0; number < corner.leaves.size(); ++number) {
    const Leaf& leaf = corner.leaves[number];
    Factors at_apex = factors(point_forms(leaf.apex, 1), *monomials);
    // Multiplies by the exponential of each step in turn, one power of its floor at a time.
    std::function<void(size_t, Series, Floors, const Integer&)> expand;
    expand = [&](size_t step, Series series, Floors floors, const Integer& scale) {
      if (step == leaf.steps.size()) {
        std::sort(floors.begin(), floors.end());
        return contract(series, at_apex, scale, result.terms[floors]);
      }
      Vector along = slopes(leaf.steps[step].second.data());
      for (int power = 0; leading_sign(series); ++power) {
        expand(step + 1, series, floors, scale * exponential_[power]);
        floors.push_back(leaf.steps[step].first);
        series.insert(series.begin(), width, Integer());
        series.resize(series.size() - width);
        for (int n = 1; n <= top_; ++n) {
          multiply(&series[n * width], first_jet(n), along);
          std::fill_n(&series[n * width], first_jet(n), Integer());
        }
      }
    };
    expand(0, std::move(leaves.series[number]), {}, 1);
  }
  return result;
}

}  // namespace toric
