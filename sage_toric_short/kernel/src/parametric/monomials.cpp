#include "parametric/monomials.h"

#include <stdexcept>
#include <string>

#include "support/interrupt.h"

namespace toric {

double monomial_count(int variables, int degree) {
  double count = 1;
  for (int k = 1; k <= degree && count < 1e100; ++k) count = count * (variables + k) / k;
  return count;
}

Monomials::Monomials(int variables, int degree) : variables_(variables), starts_{0, 1}, parents_{0}, last_{0} {
  if (monomial_count(variables, degree) > 1e7) {
    throw std::length_error("the formula is too long to write out: it has degree " + std::to_string(degree) + " in " +
                            std::to_string(variables) + " parameters, and the limit is 10000000 monomials");
  }
  for (int n = 0; n < degree; ++n) {
    poll_interrupt();
    products_.resize(size_t(starts_[n + 1]) * variables);
    for (int i = starts_[n]; i < starts_[n + 1]; ++i) {
      for (int v = last_[i]; v < variables; ++v) {
        products_[size_t(i) * variables + v] = int(last_.size());
        parents_.push_back(i);
        last_.push_back(v);
      }
    }
    for (int i = starts_[n]; i < starts_[n + 1]; ++i) {
      for (int v = 0; v < last_[i]; ++v) products_[size_t(i) * variables + v] = times(times(parents_[i], v), last_[i]);
    }
    starts_.push_back(int(last_.size()));
  }
}

int Monomials::degree_of(int monomial) const {
  return int(std::upper_bound(starts_.begin(), starts_.end(), monomial) - starts_.begin()) - 1;
}

std::vector<int> Monomials::exponents(int monomial) const {
  std::vector<int> result(variables_);
  for (; monomial; monomial = parents_[monomial]) ++result[last_[monomial]];
  return result;
}

Vector Monomials::product(const Vector& polynomial, const Integer* form) const {
  poll_interrupt();
  int size = int(polynomial.size());
  bool is_constant = !size || !leading_sign(form + 1, variables_);
  Vector result(is_constant ? size : starts_.at(degree_of(size - 1) + 2));
  for (int i = 0; i < size; ++i) {
    if (!polynomial[i]) continue;
    result[i].add_product(polynomial[i], form[0]);
    for (int v = 0; v < variables_; ++v) {
      if (form[v + 1]) result[times(i, v)].add_product(polynomial[i], form[v + 1]);
    }
  }
  trim(result);
  return result;
}

void Monomials::add_product(Vector& target, const Vector& first, const Vector& second) const {
  std::vector<int> variables;
  for (int j = 0; j < int(second.size()); ++j) {
    if (!second[j]) continue;
    poll_interrupt();
    variables.clear();
    for (int rest = j; rest; rest = parents_[rest]) variables.push_back(last_[rest]);
    for (int i = int(first.size()); i--;) {
      if (!first[i]) continue;
      int monomial = i;
      for (int v : variables) monomial = times(monomial, v);
      if (int(target.size()) <= monomial) target.resize(monomial + 1);
      target[monomial].add_product(first[i], second[j]);
    }
  }
}

Integer Monomials::value(const Vector& polynomial, const Integer* point) const {
  Vector rest = polynomial;
  for (size_t i = rest.size(); i-- > 1;) rest[parents_[i]].add_product(rest[i], point[last_[i]]);
  return rest.empty() ? Integer() : rest[0];
}

void trim(Vector& polynomial) {
  while (!polynomial.empty() && !polynomial.back()) polynomial.pop_back();
}

void add_polynomial(Vector& target, const Integer& factor, const Vector& source) {
  if (!factor) return;
  poll_interrupt();
  if (target.size() < source.size()) target.resize(source.size());
  if (factor == 1 || factor == -1) {
    bool adds = factor == 1;
    for (size_t i = 0; i < source.size(); ++i) {
      if (source[i]) target[i] = adds ? target[i] + source[i] : target[i] - source[i];
    }
  } else {
    add_multiple(target.data(), factor, source.data(), int(source.size()));
  }
}

Vector powers_of(const Integer& base, int exponent) {
  Vector powers{1};
  while (int(powers.size()) <= exponent) powers.push_back(powers.back() * base);
  return powers;
}

}  // namespace toric
