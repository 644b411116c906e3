#include "parametric/formula.h"

#include "polyhedra/tableau.h"
#include "support/interrupt.h"

namespace toric {
namespace {

// Takes the whole multiples of the denominator out: the constant lands in [0, m), the others in (-m / 2, m / 2].
FloorForm without_whole_part(Floor floor) {
  FloorForm result{1, {}, Vector(floor.size() - 1)};
  Integer half = floor_divide(floor[0] - 1, 2);
  for (size_t k = 1; k < floor.size(); ++k) {
    result.affine[k - 1] = floor_divide(k == 1 ? floor[k] : floor[k] + half, floor[0]);
    floor[k].add_product(-floor[0], result.affine[k - 1]);
  }
  result.floor = std::move(floor);
  return result;
}

Floors with_floor(Floors floors, const Floor& floor) {
  floors.insert(std::upper_bound(floors.begin(), floors.end(), floor), floor);
  return floors;
}

// Horner's rule on the multiples of a monomial. `scales` has the power of the forms' denominator for each degree.
Vector substitute_below(int monomial, int degree, const Vector& polynomial, const Monomials& from, const Monomials& to,
                        const Matrix& forms, const Vector& scales) {
  Vector result{polynomial[monomial] * scales[from.degree() - degree]};
  for (int v = from.last_variable(monomial); v < from.variables() && degree < from.degree(); ++v) {
    int multiple = from.times(monomial, v);
    if (multiple < 0) continue;
    if (multiple >= int(polynomial.size())) break;
    Vector rest = substitute_below(multiple, degree + 1, polynomial, from, to, forms, scales);
    if (!rest.empty()) add_polynomial(result, 1, to.product(rest, forms[v + 1]));
  }
  trim(result);
  return result;
}

std::shared_ptr<const Monomials> common_monomials(const std::vector<std::pair<Rational, const Formula*>>& summands) {
  std::shared_ptr<const Monomials> common = summands[0].second->monomials;
  auto is_within = [&](const auto& summand) { return common->contains(*summand.second->monomials); };
  if (std::all_of(summands.begin(), summands.end(), is_within)) return common;
  std::vector<int> caps = common->caps();
  int degree = 0;
  for (const auto& summand : summands) {
    const Monomials& own = *summand.second->monomials;
    degree = std::max(degree, own.degree());
    for (size_t v = 0; v < caps.size(); ++v) caps[v] = std::max(caps[v], own.caps()[v]);
  }
  return std::make_shared<Monomials>(std::move(caps), degree);
}

}  // namespace

FloorForm normalized(const Floor& given) {
  Floor floor = given;
  Integer divisor = gcd(floor[0], content(floor.data() + 2, int(floor.size()) - 2));
  for (Integer& entry : floor) entry = floor_divide(entry, divisor);
  if (floor[0] == 1) return {0, {}, Vector(floor.begin() + 1, floor.end())};
  // floor(a / m) = -floor((m - 1 - a) / m)
  Floor opposite = negated(floor);
  opposite[0] = floor[0];
  opposite[1] += floor[0] - 1;
  FloorForm direct = without_whole_part(std::move(floor)), flipped = without_whole_part(std::move(opposite));
  auto [a, b] = std::mismatch(direct.floor.begin() + 2, direct.floor.end(), flipped.floor.begin() + 2);
  if (a == direct.floor.end() ? direct.floor[1] < flipped.floor[1] : *a > *b) return direct;
  return {-1, std::move(flipped.floor), negated(std::move(flipped.affine))};
}

size_t Formula::size() const {
  size_t count = 0;
  for (const auto& term : terms) {
    for (const Integer& coefficient : term.second) count += bool(coefficient);
  }
  return count;
}

std::set<Floor> Formula::floors() const {
  std::set<Floor> found;
  for (const auto& term : terms) found.insert(term.first.begin(), term.first.end());
  return found;
}

Rational Formula::value(const Vector& point) const {
  Integer total;
  for (const auto& [floors, polynomial] : terms) {
    poll_interrupt();
    Integer product = monomials->value(polynomial, point.data() + 1);
    for (const Floor& floor : floors) product *= floor_at(floor, point);
    total += product;
  }
  return {total, denominator};
}

void Formula::reduce() {
  Integer divisor = denominator;
  for (auto term = terms.begin(); term != terms.end();) {
    poll_interrupt();
    trim(term->second);
    for (const Integer& coefficient : term->second) {
      if (!coefficient || divisor == 1) continue;
      if (Integer rest = floor_remainder(coefficient, divisor)) divisor = gcd(divisor, rest);
    }
    term = term->second.empty() ? terms.erase(term) : std::next(term);
  }
  if (divisor == 1) return;
  denominator = floor_divide(denominator, divisor);
  for (auto& term : terms) {
    poll_interrupt();
    for (Integer& coefficient : term.second) {
      if (coefficient) coefficient = floor_divide(coefficient, divisor);
    }
  }
}

Formula Formula::rewritten(const std::function<FloorForm(const Floor&)>& replacement, const Integer& scale) const {
  size_t most = 0;
  for (const auto& term : terms) most = std::max(most, term.first.size());
  Vector scales = powers_of(scale, int(most));
  Formula result(monomials);
  result.denominator = denominator * scales[most];
  for (const auto& [floors, polynomial] : terms) {
    std::map<Floors, Vector> product{{{}, polynomial}}, next;
    for (const Floor& floor : floors) {
      FloorForm form = replacement(floor);
      bool has_affine = leading_sign(form.affine);
      for (auto& [others, factor] : product) {
        trim(factor);
        if (form.sign) add_polynomial(next[with_floor(others, form.floor)], form.sign, factor);
        if (has_affine) add_polynomial(next[others], 1, monomials->product(factor, form.affine.data()));
      }
      product = std::exchange(next, {});
    }
    for (const auto& term : product)
      add_polynomial(result.terms[term.first], scales[most - floors.size()], term.second);
  }
  result.reduce();
  return result;
}

Formula Formula::substituted(const Matrix& forms, const Floors& congruences) const {
  int degree = monomials->degree();
  std::vector<int> caps(forms.columns() - 1);
  for (int w = 1; w < forms.columns(); ++w) {
    for (int v = 1; v < forms.rows(); ++v) caps[w - 1] += forms[v][w] ? monomials->caps()[v - 1] : 0;
    for (const Floor& congruence : congruences) caps[w - 1] += bool(congruence[w + 1]);
  }
  Formula result(std::make_shared<Monomials>(std::move(caps), degree + int(congruences.size())));
  Vector scales = powers_of(forms[0][0], degree);
  result.denominator = denominator * scales[degree];
  for (const auto& [floors, polynomial] : terms) {
    Floors images;
    for (const Floor& floor : floors) {
      Floor image(forms.columns() + 1);
      image[0] = floor[0] * forms[0][0];
      for (int i = 0; i < forms.rows(); ++i) add_multiple(image.data() + 1, floor[i + 1], forms[i], forms.columns());
      images = with_floor(std::move(images), image);
    }
    add_polynomial(result.terms[images], 1,
                   substitute_below(0, 0, polynomial, *monomials, *result.monomials, forms, scales));
  }
  // m divides a exactly if floor(a / m) - floor((a - 1) / m) is 1.
  for (const Floor& congruence : congruences) {
    Floor before = congruence;
    before[1] -= 1;
    for (const auto& [floors, polynomial] : std::exchange(result.terms, {})) {
      add_polynomial(result.terms[with_floor(floors, congruence)], 1, polynomial);
      add_polynomial(result.terms[with_floor(floors, before)], -1, polynomial);
    }
  }
  return result.rewritten(normalized);
}

Formula Formula::constituent(const Vector& point) const {
  Integer scale = 1;
  for (const auto& term : terms) {
    for (const Floor& floor : term.first) scale = lcm(scale, floor[0]);
  }
  auto without_fraction = [&](const Floor& floor) {
    Vector form(floor.begin() + 1, floor.end());
    form[0] -= floor_remainder(dot(form, point), floor[0]);
    for (Integer& entry : form) entry *= floor_divide(scale, floor[0]);
    return FloorForm{0, {}, std::move(form)};
  };
  return rewritten(without_fraction, scale);
}

Formula combination(const std::vector<std::pair<Rational, const Formula*>>& summands) {
  Formula result(common_monomials(summands));
  for (const auto& [factor, formula] : summands) {
    result.denominator = lcm(result.denominator, factor.denominator * formula->denominator);
  }
  const Monomials& monomials = *result.monomials;
  for (const auto& [factor, formula] : summands) {
    Integer scale = factor.numerator * floor_divide(result.denominator, factor.denominator * formula->denominator);
    bool is_like = monomials.numbers_like(*formula->monomials);
    for (const auto& [floors, polynomial] : formula->terms) {
      if (is_like) {
        add_polynomial(result.terms[floors], scale, polynomial);
      } else {
        add_polynomial(result.terms[floors], scale, monomials.renumbered(polynomial, *formula->monomials));
      }
    }
  }
  result.reduce();
  return result;
}

Formula product(const std::vector<const Formula*>& factors) {
  std::vector<int> caps(factors[0]->variables());
  int degree = 0;
  for (const Formula* factor : factors) {
    degree += factor->monomials->degree();
    for (size_t v = 0; v < caps.size(); ++v) caps[v] += factor->monomials->caps()[v];
  }
  Formula result(std::make_shared<Monomials>(std::move(caps), degree));
  result.terms[{}] = {1};
  for (const Formula* factor : factors) {
    result.denominator *= factor->denominator;
    std::map<Floors, Vector> before = std::exchange(result.terms, {});
    for (const auto& [others, own] : factor->terms) {
      Vector second = result.monomials->renumbered(own, *factor->monomials);
      for (const auto& [floors, first] : before) {
        Floors all;
        std::merge(floors.begin(), floors.end(), others.begin(), others.end(), std::back_inserter(all));
        result.monomials->add_product(result.terms[all], first, second);
      }
    }
  }
  result.reduce();
  return result;
}

// Newton's form: each point adds a product of forms that vanish on the earlier ones.
Formula interpolated(int variables, const std::vector<Vector>& points, const Vector& values) {
  std::vector<int> caps(variables);
  int degree = std::max(0, int(points.size()) - 1);
  for (const Vector& point : points) {
    for (int v = 0; v < variables; ++v) caps[v] = point[v + 1] != points[0][v + 1] ? degree : caps[v];
  }
  Formula result(std::make_shared<Monomials>(std::move(caps), degree));
  for (size_t j = 0; j < points.size(); ++j) {
    Formula step(result.monomials);
    Vector& polynomial = step.terms[{}] = {1};
    for (size_t i = 0; i < j; ++i) {
      int k = int(std::mismatch(points[i].begin(), points[i].end(), points[j].begin()).first - points[i].begin());
      Vector form(variables + 1);
      form[k] = points[j][k] > points[i][k] ? 1 : -1;
      form[0] = -form[k] * points[i][k];
      polynomial = result.monomials->product(polynomial, form.data());
      step.denominator *= dot(form, points[j]);
    }
    Rational found = result.value(points[j]);
    result = combination({{1, &result}, {{values[j] * found.denominator - found.numerator, found.denominator}, &step}});
  }
  return result;
}

Formula without_constant_floors(Formula formula, const Matrix& domain) {
  if (!formula.has_floors()) return formula;
  Tableau tableau(domain);
  if (!tableau.feasible()) return formula;
  std::map<Floor, std::optional<Integer>> values;
  bool has_constant = false;
  for (const auto& term : formula.terms) {
    for (const Floor& floor : term.first) {
      auto [place, is_new] = values.try_emplace(floor);
      if (!is_new) continue;
      tableau.set_objective(floor.data() + 1);
      std::optional<Integer> high = tableau.floor_of_maximum(tableau.objective_row());
      std::optional<Integer> low = high ? tableau.floor_of_maximum(tableau.objective_row(), -1) : std::nullopt;
      if (!low || floor_divide(*high, floor[0]) != floor_divide(-*low, floor[0])) continue;
      place->second = floor_divide(*high, floor[0]);
      has_constant = true;
    }
  }
  if (!has_constant) return formula;
  return formula.rewritten([&](const Floor& floor) {
    const std::optional<Integer>& value = values[floor];
    FloorForm form{!value, floor, Vector(floor.size() - 1)};
    form.affine[0] = value.value_or(0);
    return form;
  });
}

}  // namespace toric
