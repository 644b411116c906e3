#include "weights/nested_sum.h"

#include "support/interrupt.h"
#include "weights/leaf_series.h"

namespace toric {
namespace {

using Shape = NestedSum::Shape;
using Dense = std::vector<Residue>;

constexpr int kMostPrograms = 200;  // they take about a millisecond together
constexpr double kMostCoefficients = 1 << 22;
constexpr double kPerProduct = 1.5e-9;  // measured on cut cubes and chains, with degrees from 20 to 200

size_t stride(const Shape& shape, int variable) {
  size_t result = 1;
  for (int k = 0; k < variable; ++k) result *= shape.extents[k];
  return result;
}

Shape summed(Shape shape, int variable) {
  ++shape.extents[variable], ++shape.degree;
  return shape;
}

// With room for either of two affine forms in the other variables in place of this one.
Shape substituted(Shape shape, int variable, const Vector& first, const Vector& second) {
  int highest = shape.extents[variable] - 1;
  shape.extents.erase(shape.extents.begin() + variable);
  for (size_t k = 0; k < shape.extents.size(); ++k) {
    if (first[k + 1] || second[k + 1]) shape.extents[k] = std::min(shape.extents[k] + highest, shape.degree + 1);
  }
  return shape;
}

double substitution_products(const Shape& from, int variable, const Vector& form, const Shape& to) {
  auto terms = double(std::count_if(form.begin() + 1, form.end(), [](const Integer& a) { return bool(a); }));
  return 2 * from.size() + from.extents[variable] * to.size() * (terms + 2) * (terms ? 0.7 : 1) + 200;
}

// By Horner's rule. No exponent leaves its extent, so a product with a variable is a shift of the whole array.
Dense substitute(const PrimeField& shared, const Dense& given, const Shape& from, int variable, const Vector& form,
                 const Shape& to) {
  const PrimeField field = shared;
  std::vector<std::pair<size_t, size_t>> places{{0, 0}};  // of one power's coefficients: in both shapes
  std::vector<std::pair<size_t, Residue>> shifts;
  for (int k = 0; k < int(to.extents.size()); ++k) {
    size_t old = k + (k >= variable), source = stride(from, int(old)), target = stride(to, k);
    for (size_t i = 0, count = places.size() * (from.extents[old] - 1); i < count; ++i) {
      places.emplace_back(places[i].first + source, places[i].second + target);
    }
    if (form[k + 1]) shifts.emplace_back(target, field.from(form[k + 1]));
  }
  const size_t size = size_t(to.size()), margin = shifts.empty() ? 0 : shifts.back().first;
  const Residue constant = field.from(form[0]);
  Dense padded(margin + size);
  Residue* result = padded.data() + margin;
  size_t length = 0;
  for (int power = from.extents[variable]; power--;) {
    poll_interrupt();
    for (size_t i = length; i--;) {
      Products sum;
      sum.add(result[i], constant);
      for (auto [shift, factor] : shifts) sum.add(*(result + i - shift), factor);
      result[i] = field.reduce(sum);
    }
    const Residue* slice = &given[power * stride(from, variable)];
    for (auto [source, target] : places) result[target] = field.add(result[target], slice[source]);
    length = std::min(size, std::max(length, places.back().second + 1) + margin);
  }
  padded.erase(padded.begin(), padded.begin() + margin);
  return padded;
}

// Rounded for the lattice points, and only the strongest of those that are parallel. None if one fails everywhere.
std::optional<Matrix> tightened(const std::vector<Vector>& rows, int columns) {
  std::map<Vector, Integer> constants;
  for (const Vector& row : rows) {
    Integer divisor = content(row.data() + 1, columns - 1);
    if (!divisor && row[0] < 0) return std::nullopt;
    if (!divisor) continue;
    Integer constant = floor_divide(row[0], divisor);
    auto place = constants.try_emplace(primitive(Vector(row.begin() + 1, row.end())), constant).first;
    place->second = std::min(place->second, constant);
  }
  Matrix result(int(constants.size()), columns);
  int i = 0;
  for (const auto& [normal, constant] : constants) {
    result[i][0] = constant;
    std::copy(normal.begin(), normal.end(), result[i++] + 1);
  }
  return result;
}

// The one with the fewest pairs of bounds, and then the lowest degree; or -1.
int first_variable(const Matrix& rows, const Shape& shape) {
  int best = -1;
  std::pair<int64_t, int> least;
  for (int k = 0; k + 1 < rows.columns(); ++k) {
    Vector column = rows.column(k + 1);
    auto count = [&](int value) { return int64_t(std::count(column.begin(), column.end(), value)); };
    std::pair<int64_t, int> cost(count(1) * count(-1), shape.extents[k]);
    bool is_unit = count(1) + count(-1) + count(0) == rows.rows();
    if (is_unit && cost.first && (best < 0 || cost < least)) best = k, least = cost;
  }
  return best;
}

Vector difference(Vector a, const Vector& b, int constant) {
  add_multiple(a, -1, b);
  a[0] += constant;
  return a;
}

}  // namespace

// The sum of z^k over the z below x is k! times that of B_j / j! x^(k + 1 - j) / (k + 1 - j)! over the j up to k.
class Faulhaber {
 public:
  Faulhaber(const PrimeField& field, int width) : tables_(field, width, 1), factorials_(width + 1, field.one()) {
    for (int n = 1; n <= width; ++n) factorials_[n] = field.multiply(factorials_[n - 1], field.from(n));
  }
  const PrimeField& field() const { return tables_.field; }

  Dense sum(const Dense& given, const Shape& shape, int variable) const {
    const PrimeField field = tables_.field;
    const size_t step = stride(shape, variable), extent = shape.extents[variable];
    Dense result(given.size() / extent * (extent + 1));
    for (size_t outer = 0; outer < given.size() / (step * extent); ++outer) {
      for (size_t inner = 0; inner < step; ++inner) {
        poll_interrupt();
        const Residue* in = &given[outer * step * extent + inner];
        Residue* out = &result[outer * step * (extent + 1) + inner];
        bool is_zero = true;
        for (size_t k = 0; k < extent; ++k) {
          if (!in[k * step]) continue;
          is_zero = false;
          Residue scaled = field.multiply(in[k * step], factorials_[k]);
          auto subtract = [&](size_t j, Residue factor) {
            Residue& entry = out[(k + 1 - j) * step];
            entry = field.subtract(entry, field.multiply(scaled, factor));
          };
          subtract(0, field.negated(field.one()));
          if (k) subtract(1, tables_.inverses[2]);
          for (size_t j = 2; j <= k; j += 2) subtract(j, tables_.even_logarithm[j / 2]);
        }
        for (size_t n = 2; n <= extent && !is_zero; ++n) {
          out[n * step] = field.multiply(out[n * step], tables_.inverse_factorials[n]);
        }
      }
    }
    return result;
  }

 private:
  SeriesTables tables_;  // its logarithm has the coefficients -B_j / j!
  std::vector<Residue> factorials_;
};

double Shape::size() const {
  double result = 1;
  for (int extent : extents) result *= extent;
  return result;
}

std::optional<NestedSum> NestedSum::of(const Matrix& inequalities, const Matrix& letters,
                                       const std::vector<Polynomial>& polynomials) {
  int size = letters.columns() - 1;
  if (size >= Products::kMost) return std::nullopt;
  NestedSum result;
  Shape shape{std::vector<int>(size, 1), highest_degree(polynomials)};
  std::vector<int> variables;
  for (int i = 0; i < letters.rows(); ++i) {
    Vector form = letters.row(i);
    int k = int(std::find(form.begin(), form.end(), 1) - form.begin()) - 1;
    bool is_coordinate = 0 <= k && k < size && std::count(form.begin(), form.end(), 0) == size;
    variables.push_back(is_coordinate ? k : int(shape.extents.size()));
    if (is_coordinate) continue;
    form.resize(shape.extents.size() + 1);
    result.forms_.push_back(std::move(form));
    shape.extents.push_back(1);
  }
  auto exponents_of = [&](const Monomial& term) {
    Exponents exponents(shape.extents.size());
    for (size_t i = 0; i < variables.size(); ++i) exponents[variables[i]] += term.exponents[i];
    return exponents;
  };
  for (const Polynomial& polynomial : polynomials) {
    for (const Monomial& term : polynomial) {
      Exponents own = exponents_of(term);
      for (size_t k = 0; k < own.size(); ++k) shape.extents[k] = std::max(shape.extents[k], own[k] + 1);
    }
  }
  if (shape.size() > kMostCoefficients) return std::nullopt;
  for (const Polynomial& polynomial : polynomials) {
    auto& terms = result.terms_.emplace_back();
    for (const Monomial& term : polynomial) {
      Exponents own = exponents_of(term);
      size_t place = 0;
      for (size_t k = own.size(); k--;) place = place * shape.extents[k] + own[k];
      terms.emplace_back(place, term.coefficient);
    }
  }
  for (auto form = result.forms_.rbegin(); form != result.forms_.rend(); ++form) {
    int last = int(shape.extents.size()) - 1;
    result.shapes_.push_back(std::exchange(shape, substituted(shape, last, *form, *form)));
    result.products_ += substitution_products(result.shapes_.back(), last, *form, shape);
    if (shape.size() > kMostCoefficients) return std::nullopt;
  }
  result.width_ = shape.degree + size + 1;
  result.whole_.shape = std::move(shape);
  std::vector<Vector> rows;
  for (int i = 0; i < inequalities.rows(); ++i) rows.push_back(inequalities.row(i));
  auto tight = tightened(rows, size + 1);
  if (!tight || !result.plan(result.whole_, *tight)) return std::nullopt;
  return result;
}

bool NestedSum::plan(Region& region, const Matrix& rows) {
  int size = rows.columns() - 1;
  if (!size) return ++parts_;
  int variable = region.variable = first_variable(rows, region.shape);
  if (variable < 0 || region.shape.size() > kMostCoefficients) return false;
  std::vector<Vector> lows, highs, others;
  for (int i = 0; i < rows.rows(); ++i) {
    Vector rest = rows.row(i);
    rest.erase(rest.begin() + variable + 1);
    int sign = rows[i][variable + 1].sign();
    (sign > 0 ? lows : sign < 0 ? highs : others).push_back(sign > 0 ? negated(std::move(rest)) : std::move(rest));
  }
  Shape sum = summed(region.shape, variable);
  products_ += sum.size() * (&region == &whole_ ? 1 : 1 + sum.extents[variable] / 8.0);
  for (size_t i = 0; i < lows.size(); ++i) {
    for (size_t j = 0; j < highs.size(); ++j) {
      // Of two bounds that tie, the earlier is in force.
      std::vector<Vector> conditions = others;
      conditions.push_back(difference(highs[j], lows[i], 0));
      for (size_t k = 0; k < lows.size(); ++k) conditions.push_back(difference(lows[i], lows[k], -(k < i)));
      for (size_t k = 0; k < highs.size(); ++k) conditions.push_back(difference(highs[k], highs[j], -(k < j)));
      if (++programs_ > kMostPrograms) return false;
      auto inner = tightened(conditions, size);
      if (!inner || (size > 1 && !Tableau(*inner).feasible())) continue;
      Region part{substituted(sum, variable, lows[i], highs[j]), -1, lows[i], highs[j], {}};
      part.beyond[0] += 1;
      if (!plan(part, *inner)) return false;
      for (const Vector* bound : {&part.low, &part.beyond}) {
        products_ += substitution_products(sum, variable, *bound, part.shape);
      }
      region.parts.push_back(std::move(part));
    }
  }
  return true;
}

double NestedSum::effort() const {
  return 2e-6 + kPerProduct * (double(terms_.size()) * products_ + width_ * width_ / 8.0);
}

Residue NestedSum::value(const Region& region, const Dense& coefficients, const Faulhaber& formula) const {
  if (region.variable < 0) return coefficients[0];
  const PrimeField& field = formula.field();
  Dense sum = formula.sum(coefficients, region.shape, region.variable);
  Shape shape = summed(region.shape, region.variable);
  Residue total;
  for (const Region& part : region.parts) {
    Dense inner = substitute(field, sum, shape, region.variable, part.beyond, part.shape);
    // The formula vanishes at 0.
    if (leading_sign(part.low)) {
      Dense below = substitute(field, sum, shape, region.variable, part.low, part.shape);
      for (size_t i = 0; i < inner.size(); ++i) inner[i] = field.subtract(inner[i], below[i]);
    }
    total = field.add(total, value(part, inner, formula));
  }
  return total;
}

std::vector<Residue> NestedSum::values(const PrimeField& field) const {
  Faulhaber formula(field, width_);
  std::vector<Residue> result;
  for (const auto& terms : terms_) {
    Dense coefficients(size_t((shapes_.empty() ? whole_.shape : shapes_[0]).size()));
    for (const auto& [place, coefficient] : terms) {
      coefficients[place] = field.add(coefficients[place], field.from(coefficient));
    }
    for (size_t i = 0; i < shapes_.size(); ++i) {
      const Shape& next = i + 1 < shapes_.size() ? shapes_[i + 1] : whole_.shape;
      coefficients = substitute(field, coefficients, shapes_[i], int(next.extents.size()), forms_.rbegin()[i], next);
    }
    result.push_back(value(whole_, coefficients, formula));
  }
  return result;
}

}  // namespace toric
