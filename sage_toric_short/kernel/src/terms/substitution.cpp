#include "terms/substitution.h"

#include "counting/generic_form.h"
#include "support/interrupt.h"

namespace toric {
namespace {

// A truncated power series in t; entry n is n! times the coefficient, so that exponentials are integral.
using Series = Vector;

class Substitution {
 public:
  Substitution(const Matrix& map, Vector form, int pole_order)
      : map_(map), form_(std::move(form)), pole_order_(pole_order), result_(map.rows()) {}

  // False if the form is not generic enough.
  bool add(const Term& term) {
    Term image{term.coefficient, map_ * term.exponent, {}};
    Vector pole_slopes;
    slopes_.clear();
    for (const Vector& ray : term.rays) {
      Vector ray_image = map_ * ray;
      Integer slope = dot(form_, ray);
      if (leading_sign(ray_image)) {
        image.rays.push_back(std::move(ray_image));
        slopes_.push_back(std::move(slope));
      } else if (slope) {
        pole_slopes.push_back(std::move(slope));
      } else {
        return false;
      }
    }
    degree_ = int(pole_slopes.size()) - pole_order_;
    if (degree_ < 0) return true;
    tabulate();
    // A factor with a pole is -1 / (slope t) times the Todd series of slope t.
    Series series = powers(dot(form_, term.exponent));
    Integer denominator = factorial_;
    for (const Integer& slope : pole_slopes) {
      Series todd = powers(slope);
      for (int n = 0; n <= degree_; ++n) todd[n] *= bernoulli_[n];
      series = product(series, todd);
      denominator *= -slope * bernoulli_[0];
    }
    image.coefficient = image.coefficient * Rational(1, denominator);
    expand(image, 0, series, 0);
    return true;
  }

  TermSum finish() { return result_.finish(); }

 private:
  // 1 / (1 - y exp(s t)) is the sum of y^k (exp(s t) - 1)^k / (1 - y)^(k + 1). Each factor takes each k in turn.
  void expand(Term term, size_t factor, Series series, int valuation) {
    poll_interrupt();
    if (factor == slopes_.size() || valuation == degree_) {
      term.coefficient = term.coefficient * series[degree_];
      return result_.add(term);
    }
    Series growth = powers(slopes_[factor]);
    growth[0] = 0;
    for (;; ++valuation) {
      expand(term, factor + 1, series, valuation);
      if (valuation == degree_ || !slopes_[factor]) return;
      series = product(series, growth);
      add_multiple(term.exponent, 1, term.rays[factor]);
      term.rays.push_back(Vector(term.rays[factor]));
    }
  }

  Series powers(const Integer& base) const {
    Series result(degree_ + 1, 1);
    for (int n = 1; n <= degree_; ++n) result[n] = result[n - 1] * base;
    return result;
  }

  Series product(const Series& a, const Series& b) const {
    poll_interrupt();
    Series result(degree_ + 1);
    for (int n = 0; n <= degree_; ++n) {
      for (int k = 0; k <= n; ++k) result[n].add_product(binomials_[n][k] * a[k], b[n - k]);
    }
    return result;
  }

  void tabulate() {
    factorial_ = 1;
    for (int n = 2; n <= degree_; ++n) factorial_ *= n;
    if (int(bernoulli_.size()) > degree_) return;
    binomials_ = Matrix(degree_ + 2, degree_ + 2);
    for (int n = 0; n <= degree_ + 1; ++n) {
      binomials_[n][0] = 1;
      for (int k = 1; k <= n; ++k) binomials_[n][k] = binomials_[n - 1][k - 1] + binomials_[n - 1][k];
    }
    // The Bernoulli numbers, times a common denominator.
    bernoulli_.assign(1, 1);
    for (int n = 2; n <= degree_ + 1; ++n) bernoulli_[0] = lcm(bernoulli_[0], n);
    for (int n = 1; n <= degree_; ++n) {
      bernoulli_.push_back(floor_divide(-dot(binomials_[n + 1], bernoulli_.data(), n), n + 1));
    }
  }

  const Matrix& map_;
  Vector form_;
  int pole_order_, degree_ = 0;
  TermCollector result_;
  Vector slopes_, bernoulli_;
  Matrix binomials_;
  Integer factorial_;
};

}  // namespace

TermSum substitute(const TermSum& sum, const Matrix& map, int pole_order) {
  // A small form keeps the coefficients small.
  for (int attempt = 0;; ++attempt) {
    Substitution substitution(map, generic_form(sum.variables(), attempt, std::min(60, 2 + attempt)), pole_order);
    size_t done = 0;
    while (done < sum.size() && substitution.add(sum[done])) ++done;
    if (done == sum.size()) return substitution.finish();
  }
}

}  // namespace toric
