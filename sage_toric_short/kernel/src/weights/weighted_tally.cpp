#include "weights/weighted_tally.h"

#include "counting/generic_form.h"

namespace toric {
namespace {

// Slopes then stay in one word. A ray meets a pole with a chance of 2^-44, which costs another attempt.
constexpr int kGenericBits = 44;

}  // namespace

PrimeFields primes_in(const Data& list) {
  std::vector<uint64_t> primes;
  for (const Data& prime : list.list()) primes.push_back(prime.number(2, INT64_MAX));
  require(!primes.empty(), "no primes");
  return PrimeFields(primes);
}

Vector moduli_of(const PrimeFields& primes) {
  Vector moduli;
  for (const PrimeField& field : primes.fields) moduli.push_back(int64_t(field.prime()));
  return moduli;
}

PrimeFields primes_for_attempt(int64_t bits, int attempt) {
  // The second attempt is mostly for the sake of more primes, so it skips none.
  int64_t skipped = attempt < 2 ? 0 : int64_t(1) << std::min(attempt - 2, 20);
  PrimeFields all(bits + 1 + skipped * kPrimeBits);
  if (!skipped) return all;
  std::vector<uint64_t> primes;
  for (size_t i = skipped; i < all.fields.size(); ++i) primes.push_back(all.fields[i].prime());
  return PrimeFields(primes);
}

Vector generic_for_attempt(const Weight& weight, int attempt) {
  return generic_form(weight.generic_size(), attempt, std::min(56, kGenericBits + 4 * attempt));
}

WeightedTally::WeightedTally(std::shared_ptr<const Weight> given, int64_t bits)
    : weight(std::move(given)), primes(primes_for_attempt(bits, 0)), generic_(generic_for_attempt(*weight, 0)) {
  exponentials = weight->source(primes.fields, generic_);
}

WeightedTally::WeightedTally(const Data& fields)
    : weight(weight_from(fields[2], Matrix::identity(int(fields[1].number(1, 1 << 12)) + 1))),
      primes(primes_in(fields[3])),
      generic_(fields[4].vector(weight->generic_size())),
      attempt_(int(fields[5].number(0, 1 << 20))) {
  exponentials = weight->source(primes.fields, generic_);
}

Data::List WeightedTally::first_fields(const char* name) const {
  return {name, dimension(), weight->fields(), moduli_of(primes), generic_, attempt_};
}

void WeightedTally::take_next_attempt(int64_t bits) {
  primes = primes_for_attempt(std::max(bits, capacity()), ++attempt_);
  generic_ = generic_for_attempt(*weight, attempt_);
  exponentials = weight->source(primes.fields, generic_);
}

double WeightedTally::cone_weight() const {
  double width = weight->width();
  return weight->exponentials() * double(primes.fields.size()) * width * (1 + width / 40) / (2 * (dimension() + 4));
}

void WeightedTally::add(Totals& sum, const Totals& part) const {
  add_entries(sum, part);
  for (const auto& [key, entries] : part) {
    int64_t length = table_length(key);
    if (!length) continue;
    require(entries.size() == length * primes.fields.size(), "the totals are of another job");
    Integer* entry = sum[key].data();
    for (const PrimeField& field : primes.fields) {
      for (int64_t k = 0; k < length; ++k, ++entry) *entry = int64_t(entry->residue(field.prime()));
    }
  }
}

std::vector<SeriesTables> WeightedTally::tables() const {
  std::vector<SeriesTables> result;
  for (const PrimeField& field : primes.fields) {
    poll_interrupt();
    result.emplace_back(field, weight->width(), primes.root_orders);
  }
  return result;
}

Vector WeightedTally::residues(const std::vector<FractionSum>& sums) const {
  Vector result;
  for (const FractionSum& sum : sums) {
    const PrimeField& field = primes.fields[result.size() / weight->outputs];
    if (!sum.denominator) throw StartAgain();
    result.push_back(int64_t(field.lift(field.multiply(sum.numerator, field.inverse(sum.denominator)))));
  }
  return result;
}

Vector WeightedTally::integers(const Totals& totals, const Integer& scale) const {
  Vector result(weight->outputs);
  auto place = totals.find({});
  if (place == totals.end()) return result;
  std::vector<Residue> scales, images(primes.fields.size());
  for (const PrimeField& field : primes.fields) scales.push_back(field.from(scale));
  for (size_t output = 0; output < result.size(); ++output) {
    for (size_t i = 0; i < images.size(); ++i) {
      const PrimeField& field = primes.fields[i];
      images[i] = field.multiply(field.from(place->second[i * result.size() + output]), scales[i]);
    }
    result[output] = primes.reconstruct(images);
  }
  return result;
}

}  // namespace toric
