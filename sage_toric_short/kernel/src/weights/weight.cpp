#include "weights/weight.h"

#include "arithmetic/rows.h"

namespace toric {

std::shared_ptr<const Weight> weight_from(const Data& fields, const Matrix& coordinates) {
  Matrix letters = fields[1].matrix(coordinates.rows()) * coordinates;
  if (fields[0].word() == "copies") return weight_of_copies(letters, fields);
  require(fields[0].word() == "polynomials", "an unknown kind of weight");
  return polynomial_weight(std::move(letters), fields);
}

Integer reach(Tableau& polytope, const Integer* form) {
  polytope.set_objective(form);
  Integer above = polytope.floor_of_maximum(polytope.objective_row()).value();
  return std::max(above, polytope.floor_of_maximum(polytope.objective_row(), -1).value()) + 1;
}

void find_apex(const Cone& cone, Vector& point) {
  int size = cone.dimension();
  point.resize(size + 1);
  point[0] = cone.period;
  copy_entries(cone.origin.data(), size, point.data() + 1);
  if (!leading_sign(cone.heights)) return;
  Integer divisor = cone.index * floor_divide(cone.height_denominator, cone.period);
  for (int k = 0; k < size; ++k) {
    Integer offset;
    for (int j = 0; j < size; ++j) offset.add_product(cone.heights[j], cone.ray(j, k));
    point[k + 1] = point[k + 1] * cone.period + floor_divide(offset, divisor);
  }
}

FormValues::FormValues(Matrix forms) : forms_(std::move(forms)) {
  short_form_.assign(forms_[0] + 1, forms_[0] + forms_.columns());
  auto is_long = [](const Integer& entry) { return entry.sign() < 0 || entry.bits() > 56; };
  if (std::any_of(short_form_.begin(), short_form_.end(), is_long)) short_form_.clear();
}

void FormValues::assign(const Cone& cone, const Vector& point) {
  int size = cone.dimension();
  width_ = size + 1;
  exact_.resize(size_t(forms_.rows()) * width_);
  wide_.resize(size);
  for (int i = 0; i < forms_.rows(); ++i) {
    Integer* values = &exact_[size_t(i) * width_];
    const Integer* form = forms_[i] + 1;
    values[size] = dot(forms_[i], point.data(), width_);
    if (cone.is_primal()) {
      for (int j = 0; j < size; ++j) values[j] = dot(form, cone.rays[j], size);
    } else if (!i && !short_form_.empty() && short_product(short_form_, cone.adjugate, wide_.data())) {
      for (int j = 0; j < size; ++j) values[j] = Integer::from_wide(wide_[j]);
    } else {
      std::fill_n(values, size, Integer());
      for (int k = 0; k < size; ++k) add_multiple(values, form[k], cone.adjugate[k], size);
    }
  }
}

void FormValues::assign(const Matrix& vectors) {
  width_ = vectors.rows();
  exact_.resize(size_t(forms_.rows()) * width_);
  for (int i = 0; i < forms_.rows(); ++i) {
    for (int j = 0; j < width_; ++j) exact_[size_t(i) * width_ + j] = dot(forms_[i], vectors[j], forms_.columns());
  }
}

void FormValues::read(const PrimeField& shared, Residue ray_scale, Residue point_scale) {
  const PrimeField field = shared;
  residues_.resize(exact_.size());
  // With these, one product both scales a word and brings it into the field.
  Residue for_rays = field.multiply(ray_scale, field.radix()), for_point = field.multiply(point_scale, field.radix());
  auto read = [&](size_t at, Residue scale, Residue for_words) {
    const Integer& value = exact_[at];
    bool is_word = value.is_small() && std::abs(value.small()) >> kPrimeBits == 0;
    return is_word ? field.multiply(field.over_radix(value.small()), for_words)
                   : field.multiply(field.from(value), scale);
  };
  for (size_t at = 0; at < exact_.size(); ++at) {
    for (int j = 1; j < width_; ++j, ++at) residues_[at] = read(at, ray_scale, for_rays);
    residues_[at] = read(at, point_scale, for_point);
  }
}

}  // namespace toric
