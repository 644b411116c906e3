#include "weights/volume_accumulator.h"

#include "cones/unimodular_walk.h"
#include "support/interrupt.h"
#include "symmetry/orbit.h"

namespace toric {
namespace {

class VolumeAccumulator : public Accumulator, EdgeFollower {
 public:
  VolumeAccumulator(const WeightedTally& tally, std::unique_ptr<Accumulator> general)
      : tally_(tally),
        fields_(tally.primes.fields),
        size_(tally.dimension()),
        width_(size_ + 2),
        general_(std::move(general)),
        sums_(fields_.begin(), fields_.end()) {}

  void add(const Simplex& simplex, int64_t begin, int64_t end) override { general_->add(simplex, begin, end); }
  void add(const Cone& cone) override {
    if (!orbit_) return general_->add(cone);
    evaluate(cone, values_);
    add_values(values_.data());
  }

  void stand_for(const Orbit& orbit) override {
    if (std::exchange(orbit_, &orbit) == &orbit) return;
    forms_.clear();
    for (size_t i = 0; i < fields_.size(); ++i) {
      auto forms = orbit.forms(fields_[i], tally_.primes.root_orders, tally_.attempt());
      for (size_t k = 0; k < forms.size(); ++k) {
        forms_.push_back({i, std::move(forms[k]), fields_[i].from(orbit.members[k].weight)});
      }
    }
  }

  EdgeFollower* follower() override { return this; }

  Totals totals() override {
    Totals result = general_->totals();
    tally_.add(result, {{{}, tally_.residues(sums_)}});
    return result;
  }

 private:
  struct Form {
    size_t field;
    std::vector<Residue> entries;  // the constant last
    Residue copies;
  };

  void start(const Cone& root) override {
    for (size_t i = forms_.size(); !orbit_ && i < fields_.size(); ++i) {
      Form& form = forms_.emplace_back(Form{i, {}, fields_[i].one()});
      for (const Integer& entry : tally_.generic()) form.entries.push_back(fields_[i].from(entry));
      form.entries.emplace_back();
    }
    evaluate(root, path_);
  }

  void follow(const EdgeStep& step) override {
    const size_t length = forms_.size() * width_;
    if (path_.size() < (step.depth + 1) * length) path_.resize(2 * step.depth * length);
    Residue* values = &path_[step.depth * length];
    std::copy_n(values - length, length, values);
    for (const Form& form : forms_) {
      const PrimeField field = fields_[form.field];
      const Residue along = values[step.ray];
      for (int i = 0; i < step.gainers; ++i) values[step.gaining[i]] = field.add(values[step.gaining[i]], along);
      for (int i = 0; i < step.losers; ++i) values[step.losing[i]] = field.subtract(values[step.losing[i]], along);
      if (step.is_reversed) values[step.ray] = field.negated(along);
      if (step.length) {
        values[size_] = field.subtract(values[size_], field.multiply(along, field.from(step.length)));
        values[size_ + 1] = field.multiply(field.power(values[size_], size_), form.copies);
      }
      values += width_;
    }
  }

  void add_reached(size_t depth) override { add_values(&path_[depth * forms_.size() * width_]); }

  // For each form: its slopes along the rays, minus its value at the apex, and the cone's numerator.
  void evaluate(const Cone& cone, std::vector<Residue>& all) {
    all.resize(std::max(all.size(), forms_.size() * width_));
    vectors_.resize(size_t(size_ + 1) * size_);
    find_apex(cone, point_);
    Residue *values = all.data(), scale, period;
    size_t current = fields_.size();
    for (const Form& form : forms_) {
      const PrimeField field = fields_[form.field];
      if (std::exchange(current, form.field) != form.field) {
        poll_interrupt();
        // The apex is over its period, so the rays are made so many times as long.
        period = field.from(cone.period);
        for (int j = 0; j <= size_; ++j) {
          for (int k = 0; k < size_; ++k) {
            vectors_[j * size_ + k] = field.from(j < size_ ? cone.ray(j, k) * cone.period : point_[k + 1]);
          }
        }
        scale = field.multiply(field.from(cone.sign),
                               field.power(field.from(cone.index), cone.is_primal() ? 1 : size_ - 1));
      }
      for (int j = 0; j <= size_; ++j) values[j] = field.dot(form.entries.data(), &vectors_[j * size_], size_);
      values[size_] = field.negated(field.add(values[size_], field.multiply(form.entries[size_], period)));
      values[size_ + 1] = field.multiply(field.power(values[size_], size_), field.multiply(scale, form.copies));
      values += width_;
    }
  }

  void add_values(const Residue* values) {
    for (const Form& form : forms_) {
      const PrimeField field = fields_[form.field];
      sums_[form.field].add(field, values[size_ + 1], product_of(field, values, size_));
      values += width_;
    }
  }

  const WeightedTally& tally_;
  const std::vector<PrimeField>& fields_;
  const int size_, width_;
  std::unique_ptr<Accumulator> general_;
  std::vector<FractionSum> sums_;
  const Orbit* orbit_ = nullptr;
  std::vector<Form> forms_;
  std::vector<Residue> path_, values_, vectors_;  // the first by the depth of the walk
  Vector point_;
};

}  // namespace

std::unique_ptr<Accumulator> volume_accumulator(const WeightedTally& tally, std::unique_ptr<Accumulator> general) {
  return std::make_unique<VolumeAccumulator>(tally, std::move(general));
}

}  // namespace toric
