#include "weights/integral_at_pole.h"

namespace toric {

Residue IntegralAtPole::expand(const PrimeField& field, const Exponential& exponential, int factors) {
  const Residue *slopes = exponential.factors, *nudge = exponential.nudge;
  anchor_ = exponential.anchor;
  order_ = int(std::count(slopes, slopes + factors, Residue()));
  product_.assign(order_ + 1, {});
  Residue bottom = product_[0] = field.one();
  for (int j = 0, degree = 0; j < factors; ++j) {
    if (!slopes[j]) {
      bottom = field.multiply(bottom, nudge[j]);
      continue;
    }
    degree = std::min(degree + 1, order_);
    for (int k = degree; k > 0; --k) product_[k] = field.cross(product_[k], slopes[j], product_[k - 1], nudge[j]);
    product_[0] = field.multiply(product_[0], slopes[j]);
  }

  // With e scaled by the product's constant term, the inverse needs no division.
  Residue constant = product_[0], power = field.one();
  inverse_.assign(order_ + 1, field.one());
  for (int k = 1; k <= order_; ++k, power = field.multiply(power, constant)) {
    product_[k] = field.multiply(product_[k], power);
    inverse_[k] = field.negated(field.dot(&product_[1], &inverse_[k - 1], k, -1));
  }
  bottom = field.multiply(bottom, field.multiply(power, constant));

  // Nor do the binomial coefficients, once all is multiplied by the factorial of the order.
  terms_.resize(order_ + 1);
  field.powers(field.multiply(nudge[factors], constant), terms_.data(), order_ + 1);
  Residue scale = field.one();
  for (int k = order_; k >= 0; --k) {
    terms_[k] = field.multiply(terms_[k], field.multiply(inverse_[order_ - k], scale));
    if (!k) break;
    Residue number = field.from(k);
    scale = field.multiply(scale, field.multiply(anchor_, number));
    bottom = field.multiply(bottom, number);
  }
  return bottom;
}

Residue IntegralAtPole::numerator(const PrimeField& field, int exponent) const {
  Residue sum = terms_[order_];
  for (int k = order_; k--;) sum = field.add(terms_[k], field.multiply(sum, field.from(exponent - k)));
  return field.multiply(sum, field.power(anchor_, exponent - order_));
}

}  // namespace toric
