#include "counting/todd_tables.h"

namespace toric {

ToddConstants::ToddConstants(const PrimeField& field, int most_factors)
    : width(most_factors + 2),
      inverse_factorials(toric::inverse_factorials(field, width + 1)),
      inverses(width + 1, field.one()),
      logarithm(width),
      even_logarithm(width) {
  Residue factorial = field.one();
  for (int n = 1; n <= width; ++n) {
    inverses[n] = field.multiply(inverse_factorials[n], factorial);
    factorial = field.multiply(factorial, field.from(n));
  }
  // With B = x / (exp(x) - 1), x d/dx log B = 1 - x - B.
  std::vector<Residue> bernoulli(width, field.one());
  for (int n = 1; n < width; ++n) {
    logarithm[n] = field.dot(bernoulli.data(), &inverse_factorials[n + 1], n, -1);
    bernoulli[n] = field.negated(logarithm[n]);
  }
  logarithm[1] = field.subtract(logarithm[1], field.one());
  for (int n = 1; 2 * n < width; ++n) even_logarithm[n] = field.multiply(logarithm[2 * n], inverses[2]);
}

RootTables<Residue> tabulate_roots(const PrimeField& field, const ToddConstants& constants, int order) {
  const int width = constants.width;
  RootTables<Residue> table{std::vector(order, field.one()), std::vector<Residue>(order),
                            std::vector<Residue>(size_t(order) * width)};
  Residue root = field.root_of_unity(order), inverse_order = field.inverse(field.from(order));
  std::vector<Residue> counting(order), g(width);
  for (int a = 1; a < order; ++a) {
    table.powers[a] = field.multiply(table.powers[a - 1], root);
    counting[a] = field.add(counting[a - 1], inverse_order);
  }
  for (int a = 1; a < order; ++a) {
    // 1 / (zeta - 1) is the sum of k zeta^k / order.
    for (int k = 1, at = a; k < order; ++k, at += at + a < order ? a : a - order) {
      table.poles[a] = field.add(table.poles[a], field.multiply(counting[k], table.powers[at]));
    }
    // g = 1 / (1 - zeta exp(x)) satisfies g' = g^2 - g, so x d/dx log g = x (g - 1).
    g[0] = field.negated(table.poles[a]);
    for (int n = 1; n < width; ++n) {
      g[n] = field.multiply(field.subtract(field.dot(g.data(), &g[n - 1], n, -1), g[n - 1]), constants.inverses[n]);
      Residue coefficient = n == 1 ? field.subtract(g[0], field.one()) : g[n - 1];
      table.logarithms[size_t(a) * width + n] = field.subtract(coefficient, constants.logarithm[n]);
    }
  }
  return table;
}

}  // namespace toric
