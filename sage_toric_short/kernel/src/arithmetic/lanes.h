// PrimeField's operations in vector lanes, each of which may have its own prime. The file that includes this one has
// chosen the instructions: it defines Words, a vector of 64-bit words, and low_product, which multiplies their low
// halves. So there is no include guard.

using SignedWords = int64_t __attribute__((vector_size(sizeof(Words))));

constexpr uint64_t kLimb = (uint64_t(1) << 29) - 1;

// The element x as x 2^87 modulo the prime, in two limbs of 29 bits. With that radix a reduction leaves less than the
// prime plus 2^35, so nothing needs to be compared or subtracted.
struct alignas(sizeof(Words)) LaneResidue {
  Words low{}, high{};
};

// A sum of products that is not yet reduced.
struct LaneProducts {
  static constexpr int kMost = 28;

  void add(const LaneResidue& a, const LaneResidue& b) {
    low += low_product(a.low, b.low);
    middle += low_product(a.low, b.high) + low_product(a.high, b.low);
    high += low_product(a.high, b.high);
  }
  // For a factor below 2^8, and at most 2^20 of them.
  void add_small(const LaneResidue& a, uint32_t small) {
    low += low_product(a.low, Words{} + small);
    middle += low_product(a.high, Words{} + small);
  }

  Words low{}, middle{}, high{};
};

class alignas(sizeof(Words)) LaneField {
 public:
  using Element = LaneResidue;
  using Sum = LaneProducts;
  static constexpr int kLanes = sizeof(Words) / sizeof(uint64_t);

  explicit LaneField(const PrimeField* const* lanes) {
    Words one{}, radix{}, from_scalar{}, to_scalar{};
    for (int i = 0; i < kLanes; ++i) {
      const PrimeField& field = *lanes[i];
      Residue excess = field.from(1 << 23);  // of our radix over PrimeField's
      primes_[i] = field.prime();
      negated_inverse_[i] = -word_inverse(field.prime());
      one[i] = excess.word;
      from_scalar[i] = field.multiply(excess, excess).word;
      radix[i] = field.multiply({from_scalar[i]}, field.radix()).word;
      to_scalar[i] = field.one().word;
    }
    prime_ = split(primes_), one_ = split(one), radix_ = split(radix);
    from_scalar_ = split(from_scalar), to_scalar_ = split(to_scalar);
  }

  const Element& one() const { return one_; }
  [[gnu::always_inline]] Element reduce(Sum sum) const {
    drop_limb(sum), drop_limb(sum), drop_limb(sum);
    return split(sum.low);
  }
  // Each of these two adds the operands' excesses over the prime, so they must not be chained at length.
  Element add(const Element& a, const Element& b) const { return split(lowered(joined(a) + joined(b))); }
  Element negated(const Element& a) const { return split(lowered(primes_ + primes_ - joined(a))); }
  [[gnu::always_inline]] Element multiply(const Element& a, const Element& b) const {
    Sum product;
    product.add(a, b);
    return reduce(product);
  }
  [[gnu::always_inline]] Element cross(const Element& a, const Element& b, const Element& c, const Element& d) const {
    Sum sum;
    sum.add(a, b), sum.add(c, d);
    return reduce(sum);
  }
  [[gnu::always_inline]] Element dot(const Element* a, const Element* b, int size, int stride_of_b = 1) const {
    for (Sum sum;; size -= Sum::kMost - 1) {
      for (int k = size < Sum::kMost ? size : Sum::kMost - 1; k > 0; --k, b += stride_of_b) sum.add(*a++, *b);
      Element reduced = reduce(sum);
      if (size < Sum::kMost) return reduced;
      (sum = {}).add(reduced, one_);
    }
  }

  const Element& radix() const { return radix_; }
  Element over_radix(int64_t value) const { return split(value + (primes_ & uint64_t(value >> 63))); }
  Element scaled(Wide value) const {
    uint64_t word = uint64_t(value);
    return reduce({Words{} + (word & kLimb), Words{} + (word >> 29 & kLimb), (primes_ << 5) + uint64_t(value >> 58)});
  }

  Element gather(const Residue* lanes) const { return multiply(gather_scaled(lanes), from_scalar_); }
  // Each lane over 2^23, which costs nothing.
  static Element gather_scaled(const Residue* lanes) {
    Words words;
    __builtin_memcpy(&words, lanes, sizeof words);
    return split(words);
  }
  void scatter(const Element& a, Residue* lanes) const {
    Words words = lowered(joined(multiply(a, to_scalar_)));
    for (int i = 0; i < kLanes; ++i) lanes[i] = {words[i]};
  }

 private:
  static Element split(Words value) { return {value & kLimb, value >> 29}; }
  static Words joined(const Element& a) { return a.low + (a.high << 29); }
  Words lowered(Words value) const { return value - (primes_ & ~Words(SignedWords(primes_) > SignedWords(value))); }
  [[gnu::always_inline]] void drop_limb(Sum& sum) const {
    Words multiple = low_product(sum.low, negated_inverse_) & kLimb;
    sum.low = sum.middle + low_product(multiple, prime_.high) + ((sum.low + low_product(multiple, prime_.low)) >> 29);
    sum.middle = sum.high;
    sum.high = Words{};
  }

  Element prime_, one_, radix_, from_scalar_, to_scalar_;
  Words primes_{}, negated_inverse_{};
};
