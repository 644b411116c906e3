#include "toric/residues.h"

#include "support/interrupt.h"

namespace toric {
namespace {

constexpr int64_t kChunk = 1024;

template <class Number>
Number narrowed(const Integer& value) {
  if constexpr (std::is_same_v<Number, Integer>) {
    return value;
  } else {
    Integer::Limbs limbs(value);
    return Number(UnsignedWide(limbs.size > 1 ? limbs.data[1] : 0) << 64 | (limbs.size ? limbs.data[0] : 0));
  }
}

template <class Number>
Integer widened(Number value) {
  return Integer::from_wide(value);
}
const Integer& widened(const Integer& value) { return value; }

// Lowers each target to its source plus the step, and says whether any fell. The two ranges may overlap.
template <class Number>
bool relax(const Number* source, Number* target, int64_t count, const Number step) {
  std::vector<Number> offers(kChunk);
  int fell = 0;
  for (int64_t done = 0; done < count; done += kChunk, source += kChunk, target += kChunk) {
    poll_interrupt();
    int64_t size = std::min(kChunk, count - done);
    for (int64_t i = 0; i < size; ++i) offers[i] = source[i] + step;
    for (int64_t i = 0; i < size; ++i) {
      fell |= offers[i] < target[i];
      target[i] = offers[i] < target[i] ? offers[i] : target[i];
    }
  }
  return fell;
}

}  // namespace

Residues::Residues(int64_t modulus, const Vector& generators) : modulus_(modulus) {
  // A least sum has fewer summands than the modulus, so its quotient is below the last generator. Twice that must fit.
  Integer unreached = generators.empty() ? 1 : generators.back();
  if (unreached.bits() <= 30) {
    fill<int32_t>(generators, unreached);
  } else if (unreached.bits() <= 62) {
    fill<int64_t>(generators, unreached);
  } else if (unreached.bits() <= 126) {
    fill<Wide>(generators, unreached);
  } else {
    fill<Integer>(generators, unreached);
  }
}

template <class Number>
void Residues::fill(const Vector& generators, const Integer& unreached) {
  auto& table = quotients_.emplace<std::vector<Number>>(1);
  table.reserve(modulus_);
  while (int64_t(table.size()) < modulus_) {
    poll_interrupt();
    table.resize(std::min<int64_t>(table.size() + kChunk, modulus_), narrowed<Number>(unreached));
  }
  for (const Integer& generator : generators) {
    if (least(generator.residue(modulus_)) <= generator) continue;
    needed.push_back(generator);
    // After a pass that changes nothing, every multiple of the generator has been offered.
    for (Integer multiple = generator; multiple < generator * modulus_; multiple *= 2) {
      int64_t shift = multiple.residue(modulus_), rest = modulus_ - shift;
      Number step = narrowed<Number>(floor_divide(multiple, modulus_));
      bool fell = relax<Number>(table.data(), table.data() + shift, rest, step);
      if (!(relax<Number>(table.data() + rest, table.data(), shift, step + 1) || fell)) break;
    }
  }
  size_t highest = 0;
  for (size_t residue = 0; residue < table.size(); ++residue) {
    if (residue % kChunk == 0) poll_interrupt();
    total += widened(table[residue]);
    if (table[residue] >= table[highest]) highest = residue;
  }
  total = total * modulus_ + floor_divide(Integer(modulus_) * (modulus_ - 1), 2);
  largest = least(highest);
}

Integer Residues::least(size_t residue) const {
  return std::visit([&](auto& table) { return widened(table.at(residue)) * modulus_ + int64_t(residue); }, quotients_);
}

}  // namespace toric
