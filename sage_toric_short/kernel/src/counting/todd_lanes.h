// ToddSeries::untwisted for several cones at once. The file that includes this one has chosen the instructions.

class Lanes final : public BatchLanes {
 public:
  using Element = LaneResidue;
  static constexpr int kLanes = LaneField::kLanes;

  Lanes(const ToddSeries& todd, int factors)
      : scalar_(todd.field()), field_(in_every_lane(&scalar_).data()), size_(factors), bottom_(field_.one()) {
    const ToddConstants& constants = todd.constants();
    linear_logarithm_ = constant(constants.logarithm[1]);
    for (int n = 0; n <= size_; ++n) {
      even_logarithm_.push_back(constant(constants.even_logarithm[n]));
      inverses_.push_back(constant(constants.inverses[n]));
      inverse_factorials_.push_back(constant(constants.inverse_factorials[n]));
    }
    scratch_.resize(size_t(size_ + 2) * (size_ / 4 + 5));
  }

  void add(const Residue* terms) override {
    for (int first = 0; first < kBatch; first += kLanes) add_lanes(terms + first);
  }

  void flush(FractionSum& sum) override {
    Residue tops[kLanes], bottoms[kLanes];
    field_.scatter(top_, tops), field_.scatter(bottom_, bottoms);
    // The lanes leave out the sign of the product of the -m_j.
    for (int i = 0; i < kLanes; ++i) sum.add(scalar_, size_ % 2 ? scalar_.negated(tops[i]) : tops[i], bottoms[i]);
  }

 private:
  template <class Value>
  static std::array<Value, kLanes> in_every_lane(Value value) {
    std::array<Value, kLanes> lanes;
    lanes.fill(value);
    return lanes;
  }
  Element constant(Residue value) const { return field_.gather(in_every_lane(value).data()); }

  void add_lanes(const Residue* terms) {
    const LaneField field = field_;
    const int size = size_, half = size / 2, width = size + 2;
    Element *slopes = scratch_.data(), *logarithm = slopes + width, *series = logarithm + width;
    auto squares = [series, width](int power) { return series + power * width; };

    // The slopes and the exponent need no change of radix: scaling t changes no constant term.
    for (int j = 0; j <= size; ++j) slopes[j] = field.gather_scaled(terms + j * kBatch);
    const Element linear =
        field.cross(slopes[size], field.one(), field.dot(slopes, &field.one(), size, 0), linear_logarithm_);
    for (int j = 0; j < size; ++j) squares(1)[j] = field.multiply(slopes[j], slopes[j]);
    for (int power = 2; 2 * power - 1 <= half; ++power) {
      for (int j = 0; j < size; ++j) squares(power)[j] = field.multiply(squares(power - 1)[j], squares(1)[j]);
    }
    for (int n = 1; n <= half; ++n) {
      Element sum = n == 1 ? field.dot(slopes, slopes, size) : field.dot(squares(n / 2), squares(n - n / 2), size);
      logarithm[n] = field.multiply(sum, even_logarithm_[n]);
    }

    // The exponential in t^2, and Horner's rule in the square of the linear term.
    const Element square = field.multiply(linear, linear);
    Element value = inverse_factorials_[size];
    series[0] = field.one();
    for (int n = 1; n <= half; ++n) {
      series[n] = field.multiply(field.dot(series, logarithm + n, n, -1), inverses_[n]);
      value = field.cross(value, square, series[n], inverse_factorials_[size - 2 * n]);
    }
    if (size % 2) value = field.multiply(value, linear);

    // The product of the slopes and the divisor, as a tree, whose branches the processor can overlap.
    slopes[size] = field.gather(terms + (size + 1) * kBatch);
    for (int left = size + 1; left > 1; left -= left / 2) {
      for (int j = 0; j < left / 2; ++j) slopes[j] = field.multiply(slopes[j], slopes[left - 1 - j]);
    }
    top_ = field.cross(top_, slopes[0], value, bottom_);
    bottom_ = field.multiply(bottom_, slopes[0]);
  }

  const PrimeField scalar_;
  const LaneField field_;
  const int size_;
  Element linear_logarithm_, top_, bottom_;
  std::vector<Element> even_logarithm_, inverses_, inverse_factorials_, scratch_;
};

BatchLanes* new_lanes(const ToddSeries& todd, int factors) { return new Lanes(todd, factors); }
