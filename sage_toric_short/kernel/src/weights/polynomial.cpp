// The weight "polynomials". A fourth field, if there is one, fixes the pivot of its powers.
#include <mutex>

#include "support/interrupt.h"
#include "weights/power_forms.h"

namespace toric {
namespace {

// What the threads share.
struct Prepared {
  std::shared_ptr<const PowerForms> tree;
  Matrix forms;  // the root, and then the letters
  std::vector<PrimeField> fields;
  std::vector<std::vector<Residue>> coefficients;
  int degree;
  bool is_apart;  // the root is then only a nudge
};

class PowerExponentials : public Exponentials {
 public:
  explicit PowerExponentials(std::shared_ptr<const Prepared> shared)
      : shared_(std::move(shared)), values_(shared_->forms) {}

  void assign(const Cone& cone, const Vector& point) override { values_.assign(cone, point), resize(); }
  void assign(const Matrix& vectors) override { values_.assign(vectors), resize(); }

  void for_each(size_t number, Residue ray_scale, Residue point_scale, const Visit& visit) override {
    const PrimeField field = shared_->fields[number];
    const PowerForms& tree = *shared_->tree;
    int width = values_.rays() + 1;
    values_.read(field, ray_scale, point_scale);
    if (!shared_->is_apart) std::copy_n(values_[0], width, path_.data());
    for (size_t i = 0; i + 1 < tree.forms.size(); ++i) {
      if (i % 16 == 0) poll_interrupt();
      auto [depth, letter, first] = tree.forms[i];
      Residue* own = &path_[size_t(depth) * width];
      for (int j = 0; j < width && depth; ++j) own[j] = field.add(own[j - width], values_[letter + 1][j]);
      visit({own,
             own,
             own[width - 1],
             {},
             tree.forms[i + 1].first_power - first,
             &tree.powers[first],
             &shared_->coefficients[number][first],
             shared_->is_apart ? values_[0] : nullptr});
    }
  }

 private:
  void resize() {
    copies.assign(values_.rays(), 1);
    lifts.assign(values_.rays(), 0);
    path_.resize(size_t(shared_->degree + 1) * (values_.rays() + 1));
    std::fill_n(path_.begin(), values_.rays() + 1, Residue());
  }

  std::shared_ptr<const Prepared> shared_;
  FormValues values_;
  std::vector<Residue> path_;  // the values of the form in hand, and of its ancestors
};

class PolynomialWeight : public Weight {
 public:
  PolynomialWeight(Matrix forms, const Data& fields)
      : terms_(fields[2]), polynomials_(polynomials_in(terms_, forms.rows())) {
    letters = std::move(forms);
    degree = highest_degree(polynomials_);
    outputs = int(polynomials_.size());
    require(outputs, "a weight needs a polynomial");
    if (!dimension()) return;
    bool spans = int(independent_rows(letters.column_range(1, letters.columns())).size()) == dimension();
    if (fields.list().size() > 3) {
      pivot_ = int(fields[3].number(PowerForms::kApart, spans ? letters.rows() - 1 : PowerForms::kNoPivot));
    } else if (spans) {
      pivot_ = PowerForms::best_pivot(polynomials_, letters.rows());
    }
  }

  Data fields() const override { return Data::of("polynomials", letters, terms_, pivot_); }

  Vector at(const Vector& point) const override {
    Vector values = letters * point, result;
    std::vector<Vector> powers(values.size(), Vector{1});
    for (const Polynomial& polynomial : polynomials_) {
      Integer& sum = result.emplace_back();
      for (auto [product, exponents] : polynomial) {
        poll_interrupt();
        for (size_t i = 0; i < values.size(); ++i) {
          while (int(powers[i].size()) <= exponents[i]) powers[i].push_back(powers[i].back() * values[i]);
          if (exponents[i]) product *= powers[i][exponents[i]];
        }
        sum += product;
      }
    }
    return result;
  }
  std::vector<Rational> density(const Vector& point) const override {
    Vector values = at(point);
    return {values.begin(), values.end()};
  }

  int64_t bits(Tableau& polytope, const Integer& dilation) const override {
    std::vector<int64_t> sizes;
    for (int i = 0; i < letters.rows(); ++i) sizes.push_back((reach(polytope, letters[i]) * dilation - 1).bits());
    int64_t most = 0;
    for (const Polynomial& polynomial : polynomials_) {
      for (const auto& [coefficient, exponents] : polynomial) {
        int64_t size = coefficient.bits() + Integer(int64_t(polynomial.size())).bits();
        for (size_t i = 0; i < sizes.size(); ++i) size += exponents[i] * sizes[i];
        most = std::max(most, size);
      }
    }
    return most;
  }
  Data arranged(Data::List answers) const override { return answers; }

  // A pole costs about as much as one form for each dimension.
  std::shared_ptr<const Weight> with_poles() const override {
    if (degree <= dimension() + 4 || !PowerForms::can_be_apart(polynomials_)) return nullptr;
    return polynomial_weight(letters, Data::of("polynomials", letters, terms_, PowerForms::kApart));
  }
  std::shared_ptr<const Weight> without_poles() const override {
    return is_apart() ? polynomial_weight(letters, Data::of("polynomials", letters, terms_)) : nullptr;
  }

  // A character costs about half a cone, and in few dimensions a decomposition makes few cones.
  LeafIndices leaves(uint64_t root_orders) const override {
    int size = std::min(dimension(), 8);
    int dual = size <= 2 ? 2 : 2 * size * (size - 2), primal = std::min(size * size * size, RowGroup::kLargestIndex);
    return {dual, primal, root_orders, LeafIndices::kByExponent};
  }
  double exponentials() const override { return double(tree()->forms.size()); }
  int generic_size() const override { return has_pivot() ? letters.rows() : dimension(); }

  Source source(const std::vector<PrimeField>& fields, const Vector& generic) const override {
    auto shared =
        std::make_shared<Prepared>(Prepared{tree(), Matrix(1, letters.columns()), fields, {}, degree, is_apart()});
    if (!has_pivot()) std::copy(generic.begin(), generic.end(), shared->forms[0] + 1);
    for (int i = 0; i < letters.rows() && has_pivot(); ++i) {
      add_multiple(shared->forms[0], i == pivot_ ? 1 : generic[i], letters[i], letters.columns());
    }
    shared->forms.append(letters);
    for (const PrimeField& field : fields) shared->coefficients.push_back(tree()->coefficients(field, generic.data()));
    return [shared] { return std::make_unique<PowerExponentials>(shared); };
  }

 private:
  bool has_pivot() const { return pivot_ >= 0; }
  bool is_apart() const { return pivot_ == PowerForms::kApart; }

  // A weight that is only evaluated needs none.
  const std::shared_ptr<const PowerForms>& tree() const {
    std::lock_guard lock(mutex_);
    if (!tree_) tree_ = std::make_shared<PowerForms>(polynomials_, letters.rows(), pivot_);
    return tree_;
  }

  Data terms_;
  std::vector<Polynomial> polynomials_;
  int pivot_ = PowerForms::kNoPivot;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const PowerForms> tree_;
};

}  // namespace

std::vector<Polynomial> polynomials_in(const Data& outputs, int letters) {
  std::vector<Polynomial> polynomials;
  for (const Data& terms : outputs.list()) {
    Polynomial& polynomial = polynomials.emplace_back();
    for (const Data& term : terms.list()) {
      require(int(term[1].list().size()) == letters, "a monomial has the wrong number of letters");
      Monomial& monomial = polynomial.emplace_back(Monomial{term[0].integer(), {}});
      int total = 0;
      for (const Data& exponent : term[1].list()) {
        total += monomial.exponents.emplace_back(exponent.number(0, PowerForms::kMostDegree - total));
      }
    }
  }
  return polynomials;
}

std::shared_ptr<const Weight> polynomial_weight(Matrix letters, const Data& fields) {
  return std::make_shared<PolynomialWeight>(std::move(letters), fields);
}

}  // namespace toric
