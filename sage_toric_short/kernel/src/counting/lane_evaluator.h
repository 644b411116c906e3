// The Evaluator over a PrimeField or a LaneField. The lanes run through the primes, copy after copy.
//
// A file that compiles this for other instructions includes what it needs before it chooses them.
#pragma once

#include "counting/evaluator.h"
#include "counting/todd.h"
#include "support/interrupt.h"

namespace toric {

template <class Field>
class LaneEvaluator final : public Evaluator {
 public:
  LaneEvaluator(const PrimeFields& primes, int dimension)
      : primes_(primes), size_(dimension), slopes_(size_ + 1), stretched_(size_ + 1), point_sums_(size_ + 1) {
    scales_ = combined_ = even_ = untwisted_ = slopes_;
  }

  void set_copies(const std::vector<Copy>& copies) override {
    const size_t primes = primes_.fields.size();
    groups_.clear();
    for (size_t first = 0; first < primes * copies.size(); first += kLanes) {
      Group group{&sums_from(first % primes), Elements(copies[0].forms.empty() ? 0 : size_ + 1), {}};
      const Field& field = group.sums->todd.field();
      // The lanes that are left over repeat the last copy, with no weight.
      auto copy = [&](int i) -> const Copy& { return copies[std::min((first + i) / primes, copies.size() - 1)]; };
      Residue lanes[kLanes];
      for (size_t k = 0; k < group.form.size(); ++k) {
        for (int i = 0; i < kLanes; ++i) lanes[i] = copy(i).forms[(first + i) % primes][k];
        group.form[k] = field.gather(lanes);
      }
      for (int i = 0; i < kLanes; ++i) {
        lanes[i] = group.sums->todd.lanes()[i]->from(first + i < primes * copies.size() ? copy(i).weight : 0);
      }
      group.weight = field.gather(lanes);
      groups_.push_back(std::move(group));
    }
  }

  void add_constant_term(SmallCone& small, bool only_twisted) override {
    const Cone& cone = small.cone();
    prepare(cone);
    for (const Group& group : groups_) {
      Todd<Field>& todd = group.sums->todd;
      const Field& field = todd.field();
      read_slopes(small, group);
      Element exponent = corner_slope(todd, small.order(), small.least_values());
      Element top{}, bottom = load(small, todd, 1, only_twisted ? small.most_zeros() : size_);
      if (cone.is_primal()) {
        sum_over_points(small, todd, 1, field.add(exponent, todd.linear_term()));
        top = field.dot(todd.even_series(), &point_sums_[size_], size_ / 2 + 1, -2);
      } else {
        if (small.order() > 1) top = todd.twisted(exponent, small);
        if (!only_twisted) top = field.add(top, todd.untwisted(exponent));
      }
      Table& table = table_for(*group.sums, 1, 1);
      table.entries[0] = field.cross(table.entries[0], bottom, top, first_scale(cone, group, table));
      table.denominator = field.multiply(table.denominator, bottom);
    }
  }

  void add_dilations(SmallCone& small) override {
    const Cone& cone = small.cone();
    prepare(cone);
    dilations_.assign(cone);
    const int64_t period = dilations_.period();
    for (const Group& group : groups_) {
      Todd<Field>& todd = group.sums->todd;
      const Field& field = todd.field();
      read_slopes(small, group);
      // With t scaled by the period as well, the slope of the apex is an integer.
      Element apex = corner_slope(todd, small.order() * period, dilations_.heights());
      Element bottom = load(small, todd, period, size_);
      Table& table = table_for(*group.sums, period, size_ + 1);
      scales_[0] = first_scale(cone, group, table);
      for (int step = 1; step <= size_; step *= 2, apex = field.multiply(apex, apex)) {
        for (int k = step; k < 2 * step && k <= size_; ++k) scales_[k] = field.multiply(scales_[k - step], apex);
      }
      expand(small, todd);
      dilations_.restart();
      for (int64_t residue = 0; residue < period; ++residue) {
        if (residue % 16 == 15) poll_interrupt();
        if (residue) dilations_.advance();
        small.set_corner(dilations_.least_values());
        if (!residue || dilations_.gaps_vary() || cone.is_primal()) shift_untwisted(small, todd);
        add_residue(small, todd, bottom, &table.entries[residue * (size_ + 1)]);
      }
      table.denominator = field.multiply(table.denominator, bottom);
    }
  }

  std::optional<std::map<int64_t, std::vector<Residue>>> tables() override {
    std::map<int64_t, std::vector<Residue>> result;
    const size_t primes = primes_.fields.size();
    for (auto& [first, sums] : sums_) {
      for (const auto& [period, table] : sums.tables) {
        const Field& field = sums.todd.field();
        Residue lanes[kLanes];
        field.scatter(table.denominator, lanes);
        for (int i = 0; i < kLanes; ++i) {
          if (!lanes[i]) return std::nullopt;
          lanes[i] = sums.todd.lanes()[i]->inverse(lanes[i]);
        }
        const Element inverse = field.gather(lanes);
        const size_t length = table.entries.size(), width = length / period;
        std::vector<Residue>& all = result[period];
        all.resize(length * primes);
        for (size_t k = 0; k < length; ++k) {
          Element scale = field.multiply(inverse, sums.todd.inverse_factorial(int(k % width)));
          field.scatter(field.multiply(table.entries[k], scale), lanes);
          for (int i = 0; i < kLanes; ++i) {
            Residue& entry = all[(first + i) % primes * length + k];
            entry = sums.todd.lanes()[i]->add(entry, lanes[i]);
          }
        }
      }
    }
    return result;
  }

 private:
  using Element = typename Field::Element;
  using Elements = std::vector<Element>;
  using Sum = typename Field::Sum;
  static constexpr int kLanes = Field::kLanes;

  // With n^k / k! in place of n^k, and over one denominator, which spares an inversion for each cone.
  struct Table {
    Elements entries;
    Element denominator;
  };
  // For one choice of the lanes' primes.
  struct Sums {
    Todd<Field> todd;
    std::map<int64_t, Table> tables;
  };
  struct Group {
    Sums* sums;
    Elements form;  // empty for the cone's own
    Element weight;
  };
  struct Entry {
    int place;
    const Integer* value;
  };

  Sums& sums_from(size_t first_prime) {
    if (auto place = sums_.find(first_prime); place != sums_.end()) return place->second;
    poll_interrupt();
    typename Todd<Field>::Lanes lanes;
    for (int i = 0; i < kLanes; ++i) lanes[i] = &primes_.fields[(first_prime + i) % primes_.fields.size()];
    return sums_.emplace(first_prime, Sums{{lanes, size_}, {}}).first->second;
  }

  Table& table_for(Sums& sums, int64_t period, int width) {
    Table& table = sums.tables[period];
    if (table.entries.empty()) table = {Elements(period * width), sums.todd.field().one()};
    return table;
  }

  Element first_scale(const Cone& cone, const Group& group, const Table& table) const {
    const Field& field = group.sums->todd.field();
    return field.multiply(cone.sign > 0 ? group.weight : field.negated(group.weight), table.denominator);
  }

  static Element from(const Todd<Field>& todd, const Integer& value) {
    Residue lanes[kLanes];
    for (int i = 0; i < kLanes; ++i) lanes[i] = todd.lanes()[i]->from(value);
    return todd.field().gather(lanes);
  }

  // The sum of the values times the entries, and of one more term, over the radix.
  static Element combination(const Todd<Field>& todd, const Element* values, const Entry* entry, const Entry* end,
                             Sum sum = {}) {
    const Field& field = todd.field();
    for (int room = Sum::kMost - 1; entry != end; ++entry) {
      const Integer& factor = *entry->value;
      if (factor.is_small() && std::abs(factor.small()) >> kPrimeBits == 0) {
        sum.add(values[entry->place], field.over_radix(factor.small()));
      } else {
        sum.add(values[entry->place], field.multiply(from(todd, factor), field.over_radix(1)));
      }
      if (--room) continue;
      Element reduced = field.reduce(sum);
      (sum = {}).add(reduced, field.one());
      room = Sum::kMost - 1;
    }
    return field.reduce(sum);
  }

  // For the copies' forms, lists the entries of the rays and of the origin that are not zero.
  void prepare(const Cone& cone) {
    if (groups_.empty()) set_copies({{{}, 1}});
    if (groups_[0].form.empty()) return;
    entries_.clear();
    ends_.assign(1, 0);
    for (int j = 0; j <= size_; ++j) {
      for (int k = 0; k < size_; ++k) {
        if (const Integer& entry = j < size_ ? cone.ray(j, k) : cone.origin[k]) entries_.push_back({k, &entry});
      }
      ends_.push_back(entries_.size());
    }
  }

  // A common factor of the slopes is of no account.
  void read_slopes(const SmallCone& small, const Group& group) {
    if (++groups_read_ % 16 == 0) poll_interrupt();
    const Todd<Field>& todd = group.sums->todd;
    for (int j = 0; j <= size_; ++j) {
      if (group.form.empty()) {
        slopes_[j] =
            small.long_slopes().empty() ? todd.field().scaled(small.slopes()[j]) : from(todd, small.long_slopes()[j]);
        continue;
      }
      Sum constant;
      if (j == size_) constant.add_small(group.form[j], 1);
      slopes_[j] =
          combination(todd, group.form.data(), entries_.data() + ends_[j], entries_.data() + ends_[j + 1], constant);
    }
  }

  // So many times the origin's slope, and these multiples of the rays'.
  Element corner_slope(const Todd<Field>& todd, int64_t times, const Vector& multiples) {
    corner_.clear();
    for (int j = 0; j < size_; ++j) {
      if (multiples[j]) corner_.push_back({j, &multiples[j]});
    }
    Sum origin;
    origin.add(slopes_[size_], todd.field().over_radix(times));
    Element sum = combination(todd, slopes_.data(), corner_.data(), corner_.data() + corner_.size(), origin);
    return todd.field().multiply(sum, todd.field().radix());
  }

  // Gives the slopes to `todd`, with t scaled by the period. Returns what its results are to be divided by.
  Element load(const SmallCone& small, Todd<Field>& todd, int64_t period, int degree) {
    const Field& field = todd.field();
    auto integer = [&](int64_t value) { return field.multiply(field.over_radix(value), field.radix()); };
    const bool is_primal = small.cone().is_primal();
    const int64_t factor = is_primal ? period * small.order() : period;
    if (factor > 1) {
      const Element multiplier = integer(factor);
      for (int j = 0; j < size_; ++j) stretched_[j] = field.multiply(slopes_[j], multiplier);
    }
    Element product = todd.set_slopes((factor > 1 ? stretched_ : slopes_).data(), size_, degree);
    return is_primal || small.order() == 1 ? product : field.multiply(product, integer(small.order()));
  }

  // Primal: the sums over the points of (start + their slope from the corner)^k / k!.
  void sum_over_points(const SmallCone& small, const Todd<Field>& todd, int64_t period, const Element& start) {
    const Field field = todd.field();
    const int order = small.order(), size = size_;
    const Element multiplier = field.multiply(field.multiply(field.over_radix(period), field.radix()), field.radix());
    for (int j = 0; j < size; ++j) stretched_[j] = field.multiply(slopes_[j], multiplier);
    points_.assign(3 * order, field.one());
    Element *bases = points_.data(), *lower = bases + order, *upper = lower + order;
    for (int g = 0; g < order; ++g) {
      Sum sum;
      sum.add(start, field.one());
      const uint8_t* excesses = small.excesses(g);
      for (int j = 0; j < size; ++j) sum.add_small(stretched_[j], excesses[j]);
      bases[g] = field.reduce(sum);
    }
    // Two powers for each multiplication: the sums of squares, and of neighbours' products.
    for (int k = 0; k <= size; k += 2, std::swap(lower, upper)) {
      point_sums_[k] = field.dot(lower, lower, order);
      if (k == size) break;
      for (int g = 0; g < order; ++g) upper[g] = field.multiply(lower[g], bases[g]);
      point_sums_[k + 1] = field.dot(lower, upper, order);
    }
    for (int k = 2; k <= size; ++k) point_sums_[k] = field.multiply(point_sums_[k], todd.inverse_factorial(k));
  }

  // Row k gets what each character would give if e^k / k! were 1 and the other powers 0.
  void expand(const SmallCone& small, Todd<Field>& todd) {
    std::copy_n(todd.even_series(), size_ / 2 + 1, even_.begin());
    const size_t count = small.characters().size();
    rows_.resize((small.most_zeros() + 1) * count);
    for (size_t g = 0; g < count; ++g) {
      const Character& character = small.characters()[g];
      const Element* series = todd.series_of(character, todd.roots(small.order()));
      for (int k = small.most_zeros(); k >= 0; --k) {
        int n = size_ - character.count - k;
        rows_[k * count + g] = n < 0 || (character.is_real && n % 2) ? Element{} : *series++;
      }
    }
  }

  // The slope from the dilated apex to the corner, with the linear term.
  Element shift(const Todd<Field>& todd) const {
    const Field& field = todd.field();
    Sum gaps;
    for (int j = 0; j < size_; ++j) {
      if (int64_t gap = dilations_.gaps()[j]) gaps.add(slopes_[j], field.over_radix(gap));
      if (j % (Sum::kMost - 1) != Sum::kMost - 2) continue;
      Element reduced = field.reduce(gaps);
      (gaps = {}).add(reduced, field.one());
    }
    return field.cross(field.reduce(gaps), field.radix(), todd.linear_term(), field.one());
  }

  // Multiplies the even series by the shift's exponential, or by the sum of the points' exponentials.
  void shift_untwisted(const SmallCone& small, Todd<Field>& todd) {
    const Field field = todd.field();
    if (small.cone().is_primal()) sum_over_points(small, todd, dilations_.period(), shift(todd));
    powers_ = small.cone().is_primal() ? point_sums_.data() : todd.exponential(shift(todd), size_);
    for (int k = 0; k <= size_; ++k)
      untwisted_[k] = field.dot(even_.data(), powers_ + size_ - k, (size_ - k) / 2 + 1, -2);
  }

  // Each character with its phase at the present corner.
  void combine_characters(const SmallCone& small, Todd<Field>& todd) {
    const Field field = todd.field();
    const int count = int(small.characters().size());
    const RootTables<Element>& roots = todd.roots(small.order());
    phases_.resize(2 * count);
    for (int g = 0; g < count; ++g) {
      for (int parity : {0, 1}) phases_[parity * count + g] = todd.phase_of(small.characters()[g], roots, parity);
    }
    for (int k = 0; k <= small.most_zeros(); ++k) {
      combined_[k] = field.dot(&rows_[k * count], &phases_[(size_ - k) % 2 * count], count);
    }
  }

  void add_residue(const SmallCone& small, Todd<Field>& todd, const Element& bottom, Element* polynomial) {
    const Field field = todd.field();
    const int twisted = small.characters().empty() ? 0 : small.most_zeros() + 1;
    if (twisted) combine_characters(small, todd);
    for (int k = 0; k < twisted; ++k) {
      Element coefficient = field.add(untwisted_[k], field.dot(&combined_[k], powers_, twisted - k));
      polynomial[k] = field.cross(polynomial[k], bottom, coefficient, scales_[k]);
    }
    for (int k = twisted; k <= size_; ++k)
      polynomial[k] = field.cross(polynomial[k], bottom, untwisted_[k], scales_[k]);
  }

  const PrimeFields& primes_;
  int size_;
  unsigned groups_read_ = 0;
  std::map<size_t, Sums> sums_;  // by the first lane's prime
  std::vector<Group> groups_;
  Dilations dilations_;
  std::vector<Entry> entries_, corner_;
  std::vector<size_t> ends_;
  Elements slopes_, stretched_, point_sums_, scales_, combined_, even_, untwisted_, points_, rows_, phases_;
  const Element* powers_ = nullptr;
};

}  // namespace toric
