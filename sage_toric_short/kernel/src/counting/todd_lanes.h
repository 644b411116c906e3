// ToddSeries::untwisted in vector lanes. The file that includes this one has chosen the instructions: it defines
// Words, a vector of 64-bit words, and low_product, which multiplies their low halves.
//
// An element is two limbs of 29 bits. With the radix 2^87 a reduction leaves barely more than the prime, so nothing is
// ever compared or subtracted.

constexpr uint64_t kLimb = (uint64_t(1) << 29) - 1;
constexpr int kLanes = sizeof(Words) / sizeof(uint64_t);
constexpr int kLazyProducts = 24;

struct Element {
  Words low, high;
};

struct Unreduced {
  Words low{}, middle{}, high{};
};

inline Element split(Words value) { return {value & kLimb, value >> 29}; }
inline Element constant(uint64_t value) { return split(Words{} + value); }

inline Element load(const uint64_t* words) {
  Words value;
  __builtin_memcpy(&value, words, sizeof value);
  return split(value);
}

inline void store(uint64_t* words, const Element& element) {
  Words value = element.low + (element.high << 29);
  __builtin_memcpy(words, &value, sizeof value);
}

inline void add_product(Unreduced& sum, const Element& a, const Element& b) {
  sum.low += low_product(a.low, b.low);
  sum.middle += low_product(a.low, b.high) + low_product(a.high, b.low);
  sum.high += low_product(a.high, b.high);
}

struct Field {
  Element prime, one;
  Words negated_inverse;

  void drop_limb(Unreduced& sum) const {
    Words multiple = low_product(sum.low, negated_inverse) & kLimb;
    sum.low = sum.middle + low_product(multiple, prime.high) + ((sum.low + low_product(multiple, prime.low)) >> 29);
    sum.middle = sum.high;
    sum.high = Words{};
  }
  Element reduce(Unreduced sum) const {
    drop_limb(sum), drop_limb(sum), drop_limb(sum);
    return split(sum.low);
  }
  Element multiply(const Element& a, const Element& b) const {
    Unreduced product;
    add_product(product, a, b);
    return reduce(product);
  }
  Element cross(const Element& a, const Element& b, const Element& c, const Element& d) const {
    Unreduced sum;
    add_product(sum, a, b), add_product(sum, c, d);
    return reduce(sum);
  }
  Element dot(const Element* a, const Element* b, int size, int stride_of_b = 1) const {
    Unreduced sum;
    for (int begin = 0;; begin += kLazyProducts) {
      int end = size - begin > kLazyProducts ? begin + kLazyProducts : size;
      for (int k = begin; k < end; ++k) add_product(sum, a[k], b[k * stride_of_b]);
      Element reduced = reduce(sum);
      if (end == size) return reduced;
      add_product(sum = Unreduced(), reduced, one);
    }
  }
};

inline void add_lanes(const BatchData& data, int first) {
  const Field field{constant(data.prime), constant(data.one), Words{} + data.negated_inverse};
  const int size = data.factors, half = size / 2, width = size + 2;
  Element *slopes = static_cast<Element*>(data.scratch), *logarithm = slopes + width, *series = logarithm + width;
  auto squares = [series, width](int power) { return series + power * width; };

  for (int j = 0; j < size + 2; ++j) slopes[j] = load(data.terms + j * kBatch + first);
  const Element exponent = slopes[size], linear_logarithm = constant(data.linear_logarithm);
  const Element linear = field.cross(exponent, field.one, field.dot(slopes, &field.one, size, 0), linear_logarithm);
  for (int j = 0; j < size; ++j) squares(1)[j] = field.multiply(slopes[j], slopes[j]);
  for (int power = 2; 2 * power - 1 <= half; ++power) {
    for (int j = 0; j < size; ++j) squares(power)[j] = field.multiply(squares(power - 1)[j], squares(1)[j]);
  }
  for (int n = 1; n <= half; ++n) {
    Element sum = n == 1 ? field.dot(slopes, slopes, size) : field.dot(squares(n / 2), squares(n - n / 2), size);
    logarithm[n] = field.multiply(sum, constant(data.even_logarithm[n]));
  }

  // The exponential in t^2, and Horner's rule in the square of the linear term.
  const Element square = field.multiply(linear, linear);
  Element value = constant(data.inverse_factorials[size]);
  series[0] = field.one;
  for (int n = 1; n <= half; ++n) {
    series[n] = field.multiply(field.dot(logarithm + 1, series + n - 1, n, -1), constant(data.inverses[n]));
    value = field.cross(value, square, series[n], constant(data.inverse_factorials[size - 2 * n]));
  }
  if (size % 2) value = field.multiply(value, linear);

  // The product of the slopes and the divisor, as a tree, whose branches the processor can overlap.
  slopes[size] = slopes[size + 1];
  for (int left = size + 1; left > 1; left -= left / 2) {
    for (int j = 0; j < left / 2; ++j) slopes[j] = field.multiply(slopes[j], slopes[left - 1 - j]);
  }
  const Element top = load(data.sums + first), bottom = load(data.sums + kBatch + first);
  store(data.sums + first, field.cross(top, slopes[0], value, bottom));
  store(data.sums + kBatch + first, field.multiply(bottom, slopes[0]));
}

inline void add_batch(const BatchData& data) {
  for (int first = 0; first < kBatch; first += kLanes) add_lanes(data, first);
}
