#include "terms/term_sum.h"

#include "support/interrupt.h"

namespace toric {
namespace {

void put_word(std::string& out, uint64_t word) {
  for (; word >= 128; word >>= 7) out.push_back(char(word | 128));
  out.push_back(char(word));
}

uint64_t get_word(const char*& in) {
  uint64_t word = 0;
  for (int shift = 0;; shift += 7) {
    auto byte = uint8_t(*in++);
    word |= uint64_t(byte & 127) << shift;
    if (byte < 128) return word;
  }
}

// The lowest bit tells a small value from a number of limbs that follow; the next is the sign.
void put_vector(std::string& out, const Vector& vector) {
  for (const Integer& entry : vector) {
    if (entry.is_small()) {
      int64_t value = entry.small();
      put_word(out, uint64_t(value < 0 ? ~value : value) << 2 | (value < 0) << 1);
      continue;
    }
    Integer::Limbs limbs(entry);
    put_word(out, uint64_t(limbs.size) << 2 | limbs.negative << 1 | 1);
    for (mp_size_t i = 0; i < limbs.size; ++i) put_word(out, limbs.data[i]);
  }
}

void get_vector(const char*& in, Vector& vector, int size) {
  vector.resize(size);
  for (Integer& entry : vector) {
    uint64_t word = get_word(in);
    auto value = int64_t(word >> 2);
    if (!(word & 1)) {
      entry = word & 2 ? ~value : value;
      continue;
    }
    std::vector<mp_limb_t> limbs(value);
    for (mp_limb_t& limb : limbs) limb = get_word(in);
    entry = Integer::from_limbs(limbs.data(), value, word & 2);
  }
}

}  // namespace

void Term::flip(size_t ray) {
  coefficient.numerator.negate();
  for (size_t k = 0; k < exponent.size(); ++k) {
    rays[ray][k].negate();
    exponent[k] += rays[ray][k];
  }
}

void Term::orient(const Matrix& direction) {
  for (size_t j = 0; j < rays.size(); ++j) {
    int sign = leading_sign(direction * rays[j]);
    if ((sign ? sign : leading_sign(rays[j])) < 0) flip(j);
  }
}

void TermSum::unpack(size_t position, Term& term) const {
  poll_interrupt();
  const char* in = terms_[position].first.data();
  term.coefficient = terms_[position].second;
  term.rays.resize(get_word(in));
  for (Vector& ray : term.rays) get_vector(in, ray, variables_);
  get_vector(in, term.exponent, variables_);
}

Term TermSum::operator[](size_t position) const {
  Term term;
  unpack(position, term);
  return term;
}

TermSum TermSum::plus(const TermSum& other, const Rational& factor) const {
  if (!factor) return *this;
  TermSum sum(variables_);
  sum.terms_.reserve(size() + other.size());
  auto ours = terms_.begin();
  for (const auto& [key, coefficient] : other.terms_) {
    poll_interrupt();
    while (ours != terms_.end() && ours->first < key) sum.terms_.push_back(*ours++);
    Rational total = coefficient * factor;
    if (ours != terms_.end() && ours->first == key) total += (ours++)->second;
    if (total) sum.terms_.emplace_back(key, std::move(total));
  }
  sum.terms_.insert(sum.terms_.end(), ours, terms_.end());
  if (2 * sum.size() < sum.terms_.capacity()) sum.terms_.shrink_to_fit();
  return sum;
}

void TermCollector::add_packed(const std::string& key, const Rational& coefficient) {
  poll_interrupt();
  if (!coefficient) return;
  auto [place, is_new] = terms_.try_emplace(key, coefficient);
  if (!is_new && !(place->second += coefficient)) terms_.erase(place);
}

void TermCollector::add(Term& term) {
  term.orient(Matrix());
  std::sort(term.rays.begin(), term.rays.end());
  key_.clear();
  put_word(key_, term.rays.size());
  for (const Vector& ray : term.rays) put_vector(key_, ray);
  put_vector(key_, term.exponent);
  add_packed(key_, term.coefficient);
}

void TermCollector::add(const TermSum& sum, const Rational& factor) {
  for (const auto& [key, coefficient] : sum.terms_) add_packed(key, coefficient * factor);
}

void TermCollector::absorb(TermCollector& other) {
  if (other.terms_.size() > terms_.size()) terms_.swap(other.terms_);
  for (auto place = other.terms_.begin(); place != other.terms_.end(); place = other.terms_.erase(place)) {
    add_packed(place->first, place->second);
  }
}

TermSum TermCollector::finish() {
  TermSum sum(variables_);
  sum.terms_.reserve(terms_.size());
  while (!terms_.empty()) {
    poll_interrupt();
    auto node = terms_.extract(terms_.begin());
    sum.terms_.emplace_back(std::move(node.key()), std::move(node.mapped()));
  }
  unsigned comparisons = 0;
  std::sort(sum.terms_.begin(), sum.terms_.end(), [&](const auto& a, const auto& b) {
    if (++comparisons % 256 == 0) poll_interrupt();
    return a.first < b.first;
  });
  return sum;
}

}  // namespace toric
