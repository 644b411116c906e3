// LeafSums with one leaf in each lane. The file that includes this one has chosen the instructions.

template <class Field>
class LeafLanes final : public LeafSums {
 public:
  using Element = typename Field::Element;
  static constexpr int kLanes = Field::kLanes;
  static_assert(LeafTable::kLeafMultiple % kLanes == 0);

  LeafLanes(const PrimeField& field, const LeafTable& table)
      : scalar_(field),
        field_(in_every_lane(&scalar_).data()),
        width_(table.width),
        degree_(table.degree),
        blocks_(table.leaves / kLanes),
        point_(width_),
        values_(blocks_),
        squares_(blocks_),
        sums_(blocks_) {
    for (size_t first = 0; first < table.leaves; first += kLanes) {
      for (int k = 0; k < width_; ++k) forms_.push_back(field_.gather(&table.forms[k * table.leaves + first]));
    }
    for (size_t first = 0; first < table.coefficients.size(); first += kLanes) {
      coefficients_.push_back(field_.gather(&table.coefficients[first]));
    }
  }

  Residue total(const Residue* point, const Residue* offsets) override {
    const Field field = field_;
    const size_t blocks = blocks_;
    Element *values = values_.data(), *squares = squares_.data(), *sums = sums_.data();
    for (int k = 0; k < width_; ++k) point_[k] = field.gather(in_every_lane(point[k]).data());
    for (size_t i = 0; i < blocks; ++i) values[i] = field.dot(&forms_[i * width_], point_.data(), width_);
    for (size_t i = 0; i < blocks && offsets; ++i) values[i] = field.add(values[i], field.gather(offsets + i * kLanes));
    for (size_t i = 0; i < blocks; ++i) squares[i] = field.multiply(values[i], values[i]);
    // Horner's rule for all leaves side by side, so that no product waits for another.
    const Element *found = coefficients_.data(), *next = found + blocks;
    for (int step = 1; 2 * step <= degree_; ++step, found = sums, next += blocks) {
      for (size_t i = 0; i < blocks; ++i) sums[i] = field.add(field.multiply(found[i], squares[i]), next[i]);
    }
    const Element one = field.one();
    Residue lanes[kLanes], total;
    field.scatter(field.dot(found, degree_ % 2 ? values : &one, int(blocks), degree_ % 2), lanes);
    for (Residue lane : lanes) total = scalar_.add(total, lane);
    return total;
  }

 private:
  template <class Value>
  static std::array<Value, kLanes> in_every_lane(Value value) {
    std::array<Value, kLanes> lanes;
    lanes.fill(value);
    return lanes;
  }

  const PrimeField scalar_;
  const Field field_;
  const int width_, degree_;
  const size_t blocks_;
  std::vector<Element> forms_, coefficients_, point_, values_, squares_, sums_;
};
