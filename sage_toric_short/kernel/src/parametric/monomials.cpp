#include "parametric/monomials.h"

#include <stdexcept>
#include <string>

#include "support/interrupt.h"

namespace toric {
namespace {

constexpr double kMostMonomials = 1e7;

double capped_count(const std::vector<int>& caps, int degree) {
  std::vector<double> up_to(degree + 1, 1);
  for (int cap : caps) {
    poll_interrupt();
    for (int n = degree; n > 0; --n) {
      for (int exponent = 1; exponent <= std::min(cap, n); ++exponent) up_to[n] += up_to[n - exponent];
    }
  }
  return up_to[degree];
}

}  // namespace

double monomial_count(int variables, int degree) {
  double count = 1;
  for (int k = 1; k <= degree && count < 1e100; ++k) count = count * (variables + k) / k;
  return count;
}

Monomials::Monomials(std::vector<int> caps, int degree)
    : variables_(int(caps.size())), caps_(std::move(caps)), starts_{0, 1}, parents_{0}, last_{0} {
  for (int& cap : caps_) cap = std::min(cap, degree);
  if (monomial_count(variables_, degree) > kMostMonomials && capped_count(caps_, degree) > kMostMonomials) {
    throw std::length_error("the formula is too long to write out: it has degree " + std::to_string(degree) + " in " +
                            std::to_string(variables_) + " parameters, and the limit is 10000000 monomials");
  }
  std::vector<int> last_exponents{0};
  for (int n = 0; n < degree; ++n) {
    poll_interrupt();
    products_.resize(size_t(starts_[n + 1]) * variables_, -1);
    for (int i = starts_[n]; i < starts_[n + 1]; ++i) {
      for (int v = last_[i]; v < variables_; ++v) {
        int exponent = v == last_[i] ? last_exponents[i] + 1 : 1;
        if (exponent > caps_[v]) continue;
        products_[size_t(i) * variables_ + v] = int(last_.size());
        parents_.push_back(i);
        last_.push_back(v);
        last_exponents.push_back(exponent);
      }
    }
    for (int i = starts_[n]; i < starts_[n + 1]; ++i) {
      for (int v = 0; v < last_[i]; ++v) {
        if (int rest = times(parents_[i], v); rest >= 0) products_[size_t(i) * variables_ + v] = times(rest, last_[i]);
      }
    }
    starts_.push_back(int(last_.size()));
  }
}

bool Monomials::contains(const Monomials& other) const {
  return degree() >= other.degree() &&
         std::equal(caps_.begin(), caps_.end(), other.caps_.begin(), std::greater_equal<>());
}

bool Monomials::numbers_like(const Monomials& other) const {
  auto agree = [&](int own, int its) { return std::min(own, other.degree()) == its; };
  return std::equal(caps_.begin(), caps_.end(), other.caps_.begin(), agree);
}

Vector Monomials::renumbered(const Vector& polynomial, const Monomials& from) const {
  poll_interrupt();
  std::vector<int> places(polynomial.size());
  for (size_t i = 1; i < places.size(); ++i) places[i] = times(places[from.parents_[i]], from.last_[i]);
  Vector result(places.empty() ? 0 : places.back() + 1);
  for (size_t i = 0; i < places.size(); ++i) result[places[i]] = polynomial[i];
  return result;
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
      if (form[v + 1]) result.at(times(i, v)).add_product(polynomial[i], form[v + 1]);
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
