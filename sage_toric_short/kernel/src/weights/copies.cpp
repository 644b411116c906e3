// The weight "copies": each letter y is the sum of k variables that are all nonnegative, or all positive, and weighs
// as many as there are ways to write it so. With no letters it is the weight 1.
//
// Give the copies the slopes d_c. The ways then have the generating function
//     sum over c of exp(y d_c t) / prod over the other c' of (1 - exp((d_c' - d_c) t)),
// so a cone is evaluated once for each choice of a copy for every letter. But where y = 0 is a wall of the cone, the
// sum over y and c is the product of one factor for each copy, and there is nothing to choose.
#include <cmath>

#include "support/interrupt.h"
#include "weights/weight.h"

namespace toric {
namespace {

constexpr int kMostCopies = 1 << 16;
constexpr Power kConstantTerm{0, 0};

struct Letter {
  int copies;
  bool positive;
  int first;  // where the slopes of its copies begin
};

// As a polynomial in the top.
Integer binomial(const Integer& top, int bottom) {
  Integer result = 1;
  for (int k = 1; k <= bottom; ++k) result = floor_divide(result * (top - (k - 1)), k);
  return result;
}

class CopyExponentials : public Exponentials {
 public:
  CopyExponentials(const Matrix& forms, std::vector<Letter> letters, Vector slopes, std::vector<PrimeField> fields)
      : values_(forms),
        letters_(std::move(letters)),
        slopes_(std::move(slopes)),
        fields_(std::move(fields)),
        forms_(forms),
        residues_(slopes_.size()) {}

  using Exponentials::assign;
  void assign(const Cone& cone, const Vector& point) override {
    int size = cone.dimension();
    values_.assign(cone, point);
    index_ = cone.index;
    copies.assign(size, 1);
    lifts.assign(size, 0);
    walls_.assign(size, -1);
    free_.clear();
    for (int i = 0; i < int(letters_.size()); ++i) {
      int j = wall_of(cone, i);
      if (j < 0 || walls_[j] >= 0) {
        free_.push_back(i);
        continue;
      }
      walls_[j] = i;
      copies[j] = letters_[i].copies;
      lifts[j] = letters_[i].positive ? copies[j] - 1 : 0;
    }
    path_.resize((free_.size() + 1) * (size + 1));
    factors_.resize(size + slopes_.size() - letters_.size());
  }

  void for_each(size_t number, Residue ray_scale, Residue point_scale, const Visit& visit) override {
    const PrimeField& field = fields_[number];
    int size = values_.rays();
    Residue one = field.one();
    values_.read(field, ray_scale, point_scale);
    if (letters_.empty()) return visit({values_[0], values_[0], values_[0][size], {}, 1, &kConstantTerm, &one});
    Residue unit = field.multiply(field.from(index_), ray_scale);
    units_.resize(slopes_.size());
    for (size_t c = 0; c < slopes_.size(); ++c) units_[c] = field.multiply(residues_[c] = field.from(slopes_[c]), unit);
    std::copy_n(values_[0], size + 1, path_.data());
    choose(field, 0, factors_.data() + factors_.size(), {}, visit);
  }

 private:
  // The ray along which the letter alone rises, in steps of 1 from its least value; or -1.
  int wall_of(const Cone& cone, int letter) const {
    int size = cone.dimension();
    const Integer *values = values_.exact(letter + 1), *end = values + size;
    int j = int(std::find(values, end, cone.index) - values);
    if (cone.is_primal() || j == size || std::count(values, end, 0) != size - 1) return -1;
    const Integer* form = forms_[letter + 1];
    Integer at_origin = form[0] + dot(form + 1, cone.origin.data(), size);
    bool meets_apex = !(at_origin * cone.height_denominator + cone.heights[j]);
    return meets_apex && cone.is_open(j) == letters_[letter].positive ? j : -1;
  }

  // The factors of the letters that are chosen fill the array from its end.
  void choose(const PrimeField& field, size_t depth, Residue* end, Residue shift, const Visit& visit) {
    int size = values_.rays();
    Residue *own = &path_[depth * (size + 1)], *out = factors_.data();
    if (depth == free_.size()) {
      for (int j = 0; j < size; ++j) {
        if (walls_[j] < 0) *out++ = own[j];
        for (int c = 0; walls_[j] >= 0 && c < copies[j]; ++c) {
          *out++ = field.add(own[j], units_[letters_[walls_[j]].first + c]);
        }
        if (lifts[j]) shift = field.add(shift, field.multiply(own[j], field.from(lifts[j])));
      }
      Residue one = field.one();
      return visit({own, factors_.data(), own[size], shift, 1, &kConstantTerm, &one});
    }
    poll_interrupt();
    auto [count, positive, first] = letters_[free_[depth]];
    const Residue* letter = values_[free_[depth] + 1];
    for (int c = first; c < first + count; ++c) {
      for (int j = 0; j <= size; ++j) own[size + 1 + j] = field.add(own[j], field.multiply(residues_[c], letter[j]));
      out = end;
      for (int other = first; other < first + count; ++other) {
        if (other != c) *--out = field.subtract(units_[other], units_[c]);
      }
      Residue lowered = positive ? field.subtract(shift, field.multiply(units_[c], field.from(count))) : shift;
      choose(field, depth + 1, out, lowered, visit);
    }
  }

  FormValues values_;
  std::vector<Letter> letters_;
  Vector slopes_;
  std::vector<PrimeField> fields_;
  Matrix forms_;
  Integer index_;
  std::vector<int> walls_, free_;          // for each ray its letter, or -1; and the other letters
  std::vector<Residue> residues_, units_;  // the copies' slopes; and those on the scale of the rays
  std::vector<Residue> path_, factors_;
};

class Copies : public Weight {
 public:
  Copies(const Matrix& forms, const Data& kinds) {
    letters = Matrix(0, forms.columns());
    for (int i = 0; i < forms.rows(); ++i) {
      // Copies that are all zero add no dimension.
      if (!leading_sign(forms[i], forms.columns())) continue;
      letters.append(forms[i]);
      kinds_.push_back({int(kinds[i][0].number(2, kMostCopies)), bool(kinds[i][1].integer()), copies_});
      require((copies_ += kinds_.back().copies) <= kMostCopies, "too many copies");
    }
    extra_factors = copies_ - letters.rows();
  }

  Data fields() const override {
    Data::List kinds;
    for (const Letter& kind : kinds_) kinds.push_back(Data::of(kind.copies, int(kind.positive)));
    return Data::of("copies", letters, std::move(kinds));
  }

  bool is_one() const override { return kinds_.empty(); }
  Vector at(const Vector& point) const override {
    Vector sums = letters * point;
    Integer ways = 1;
    for (size_t i = 0; i < kinds_.size(); ++i) {
      poll_interrupt();
      ways *= binomial(sums[i] - 1 + (kinds_[i].positive ? 0 : kinds_[i].copies), kinds_[i].copies - 1);
    }
    return {ways};
  }
  std::vector<Rational> density(const Vector& point) const override {
    Vector sums = letters * point;
    Integer top = 1, bottom = 1;
    for (size_t i = 0; i < kinds_.size(); ++i) {
      for (int k = 1; k < kinds_[i].copies; ++k) top *= sums[i], bottom *= k;
    }
    return {Rational(top, bottom)};
  }

  // All but the first copy of each letter add up to no more than the letters do.
  int64_t bits(Tableau& polytope, const Integer& dilation) const override {
    if (kinds_.empty()) return 1;
    Vector total(letters.columns());
    for (int i = 0; i < letters.rows(); ++i) add_multiple(total.data(), 1, letters[i], letters.columns());
    return binomial(reach(polytope, total.data()) * dilation + extra_factors, extra_factors).bits();
  }
  Data arranged(Data::List answers) const override { return answers[0]; }

  // The decomposition of a dual cone keeps most of its walls.
  LeafIndices leaves(uint64_t root_orders) const override {
    return {INT32_MAX, RowGroup::kLargestIndex, root_orders, LeafIndices::kByExponent};
  }
  double exponentials() const override {
    double bits = 0;
    for (const Letter& kind : kinds_) bits += std::log2(kind.copies) / 2;
    return std::exp2(std::min(bits, 16.0));
  }
  int generic_size() const override { return dimension() + copies_; }

  Source source(const std::vector<PrimeField>& fields, const Vector& generic) const override {
    Matrix forms(1, letters.columns());
    std::copy_n(generic.begin(), dimension(), forms[0] + 1);
    forms.append(letters);
    Vector slopes(generic.begin() + dimension(), generic.end());
    return [=, kinds = kinds_] { return std::make_unique<CopyExponentials>(forms, kinds, slopes, fields); };
  }

 private:
  std::vector<Letter> kinds_;
  int copies_ = 0;
};

}  // namespace

std::shared_ptr<const Weight> weight_of_copies(const Matrix& letters, const Data& fields) {
  return std::make_shared<Copies>(letters, fields[2]);
}

}  // namespace toric
