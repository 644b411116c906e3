// Writing a formula out.
#include <charconv>

#include "parametric/formula.h"
#include "support/interrupt.h"

namespace toric {
namespace {

class Writer {
 public:
  Writer(const Formula& formula, const std::vector<std::string>& names, bool latex)
      : formula_(formula), names_(names), latex_(latex), times_(latex ? " " : "*") {}

  std::string text() {
    std::string out;
    for (const auto& [floors, polynomial] : formula_.terms) {
      poll_interrupt();
      std::string factor = product(floors);
      auto is_nonzero = [](const Integer& coefficient) { return bool(coefficient); };
      if (floors.empty() || std::count_if(polynomial.begin(), polynomial.end(), is_nonzero) == 1) {
        add_polynomial_times(out, polynomial, factor);
        continue;
      }
      std::string inner;
      add_polynomial_times(inner, polynomial, "");
      out.append(out.empty() ? "" : " + ").append(latex_ ? "\\left(" : "(").append(inner);
      out.append(latex_ ? "\\right)" : ")").append(times_).append(factor);
    }
    return out.empty() ? "0" : out;
  }

  std::string nested_text() const { return nested(formula_.terms.begin(), formula_.terms.end(), 0); }

 private:
  using Term = std::map<Floors, Vector>::const_iterator;

  static std::string balanced_sum(const std::string* parts, size_t count) {
    if (count == 1) return parts[0];
    return "(" + balanced_sum(parts, count / 2) + " + " + balanced_sum(parts + count / 2, count - count / 2) + ")";
  }

  // Horner's rule for terms whose first floors, so many, are the same and are left out.
  std::string nested(Term first, Term last, size_t shared) const {
    poll_interrupt();
    std::vector<std::string> parts;
    if (first->first.size() == shared) {
      std::string polynomial;
      add_polynomial_times(polynomial, first++->second, "");
      parts.push_back("(" + polynomial + ")");
    }
    for (Term end; first != last; first = end) {
      const Floor& floor = first->first[shared];
      end = std::find_if(first, last, [&](const auto& term) { return term.first[shared] != floor; });
      parts.push_back(floor_text(floor) + "*" + nested(first, end, shared + 1));
    }
    return balanced_sum(parts.data(), parts.size());
  }

  static void add_magnitude(std::string& out, const Integer& value) {
    if (value.is_small()) {
      char digits[24];
      out.append(digits, std::to_chars(digits, digits + 24, std::abs(value.small())).ptr);
      return;
    }
    Integer::Limbs limbs(value);
    std::vector<mp_limb_t> copy(limbs.data, limbs.data + limbs.size);
    copy.push_back(0);
    std::vector<unsigned char> digits(20 * copy.size());
    size_t size = mpn_get_str(digits.data(), 10, copy.data(), limbs.size), first = 0;
    while (!digits[first]) ++first;
    for (; first < size; ++first) out += char('0' + digits[first]);
  }

  void add_term(std::string& out, const Rational& coefficient, const std::string& factor) const {
    bool is_negative = coefficient.numerator.sign() < 0;
    out += out.empty() ? (is_negative ? "-" : "") : is_negative ? " - " : " + ";
    if (coefficient.denominator != 1) {
      if (latex_) out += "\\frac{";
      add_magnitude(out, coefficient.numerator);
      out += latex_ ? "}{" : "/";
      add_magnitude(out, coefficient.denominator);
      if (latex_) out += '}';
    } else if (factor.empty() || abs(coefficient.numerator) != 1) {
      add_magnitude(out, coefficient.numerator);
    } else {
      out += factor;
      return;
    }
    if (!factor.empty()) out.append(times_).append(factor);
  }

  void add_power(std::string& out, const std::string& base, int exponent) const {
    if (!exponent) return;
    out.append(out.empty() ? "" : times_).append(base);
    if (exponent > 1) out.append(latex_ ? "^{" : "^").append(std::to_string(exponent)).append(latex_ ? "}" : "");
  }

  void add_polynomial_times(std::string& out, const Vector& polynomial, const std::string& factor) const {
    const Monomials& monomials = *formula_.monomials;
    int size = int(polynomial.size());
    std::string monomial;
    for (int degree = monomials.degree_of(size - 1); degree >= 0; --degree) {
      poll_interrupt();
      for (int i = monomials.first_of_degree(degree); i < std::min(size, monomials.first_of_degree(degree + 1)); ++i) {
        if (!polynomial[i]) continue;
        monomial.clear();
        std::vector<int> exponents = monomials.exponents(i);
        for (size_t v = 0; v < exponents.size(); ++v) add_power(monomial, names_[v], exponents[v]);
        add_power(monomial, factor, !factor.empty());
        add_term(out, {polynomial[i], formula_.denominator}, monomial);
      }
    }
  }

  std::string floor_text(const Floor& floor) const {
    std::string above, below;
    for (size_t k = 2; k < floor.size(); ++k) {
      if (floor[k]) add_term(above, floor[k], names_[k - 2]);
    }
    if (floor[1]) add_term(above, floor[1], "");
    add_magnitude(below, floor[0]);
    if (latex_) return "\\left\\lfloor \\frac{" + above + "}{" + below + "} \\right\\rfloor";
    bool is_name = std::find(names_.begin(), names_.end(), above) != names_.end();
    return "floor(" + (is_name ? above : "(" + above + ")") + "/" + below + ")";
  }

  std::string product(const Floors& floors) const {
    std::string out;
    for (auto first = floors.begin(), last = first; first != floors.end(); first = last) {
      last = std::upper_bound(first, floors.end(), *first);
      add_power(out, floor_text(*first), int(last - first));
    }
    return out;
  }

  const Formula& formula_;
  const std::vector<std::string>& names_;
  bool latex_;
  const char* times_;
};

}  // namespace

std::string text_of(const Formula& formula, const std::vector<std::string>& names, bool latex) {
  return Writer(formula, names, latex).text();
}

std::string nested_text_of(const Formula& formula, const std::vector<std::string>& names) {
  return formula.terms.empty() ? "0" : Writer(formula, names, false).nested_text();
}

}  // namespace toric
