#include "counting/modular_tally.h"

#include "counting/generic_form.h"
#include "symmetry/orbit.h"

namespace toric {
namespace {

// A cone of index D costs D characters, most of them cheap, where decomposing it further costs many cones.
constexpr int kLargestLeafIndex = 40;

std::vector<uint64_t> primes_in(const Data& list) {
  std::vector<uint64_t> primes;
  for (const Data& prime : list.list()) primes.push_back(prime.number(2, INT64_MAX));
  require(!primes.empty(), "no primes");
  return primes;
}

}  // namespace

ModularTally::ModularTally(int dimension, int64_t bits) : primes(bits + 1), form(generic_form(dimension, 0)) {}

ModularTally::ModularTally(const Data& fields)
    : primes(primes_in(fields[1])), form(fields[2].vector()), attempt_(int(fields[3].number(0, 1 << 30))) {
  for (const Integer& entry : form) require(entry.bits() <= 56, "the form is too long");
}

LeafIndices ModularTally::leaves() const { return {kLargestLeafIndex, RowGroup::kLargestIndex, primes.root_orders}; }

Data::List ModularTally::first_fields(const char* name) const {
  Vector moduli;
  for (const PrimeField& field : primes.fields) moduli.push_back(int64_t(field.prime()));
  return {name, moduli, form, attempt_};
}

void ModularTally::take_next_form() { form = generic_form(dimension(), ++attempt_); }

void ModularTally::add(Totals& sum, const Totals& part) const {
  add_entries(sum, part);
  for (const auto& [key, entries] : part) {
    if (key.empty()) continue;
    int64_t length = table_length(Data(key[0]).number(1, INT32_MAX));
    require(entries.size() == length * primes.fields.size(), "the totals are of another job");
    Integer* entry = sum[key].data();
    for (const PrimeField& field : primes.fields) {
      for (int64_t k = 0; k < length; ++k, ++entry) *entry = int64_t(entry->residue(field.prime()));
    }
  }
}

void ModularAccumulator::stand_for(const Orbit& orbit) {
  if (std::exchange(orbit_, &orbit) == &orbit) return;
  std::vector<Copy> copies;
  for (const Orbit::Member& member : orbit.members) copies.push_back({{}, member.weight});
  for (const PrimeField& field : tally_.primes.fields) {
    auto forms = orbit.forms(field, tally_.primes.root_orders, tally_.attempt());
    for (size_t i = 0; i < forms.size(); ++i) copies[i].forms.push_back(std::move(forms[i]));
  }
  evaluator().set_copies(copies);
}

void ModularAccumulator::read(const Cone& cone) {
  small_.assign(cone);
  if (!orbit_) small_.set_form(tally_.form);
}

Evaluator& ModularAccumulator::evaluator() {
  if (!evaluator_) evaluator_ = evaluator_for(tally_.primes, tally_.dimension(), has_copies());
  return *evaluator_;
}

Totals ModularAccumulator::evaluated() {
  Totals result;
  if (!evaluator_) return result;
  auto tables = evaluator_->tables();
  if (!tables) throw StartAgain();
  for (const auto& [period, table] : *tables) {
    Vector& entries = result[{period}];
    size_t length = table.size() / tally_.primes.fields.size();
    for (size_t k = 0; k < table.size(); ++k)
      entries.push_back(int64_t(tally_.primes.fields[k / length].lift(table[k])));
  }
  return result;
}

}  // namespace toric
