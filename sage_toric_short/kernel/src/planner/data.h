// Plain, nested data: the form in which jobs, units and answers travel to Python, to workers and into checkpoints.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <variant>

#include "arithmetic/matrix.h"

namespace toric {

// Data may come from a file, so whoever reads it checks it.
inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

// An integer, a word, a block of bytes, or a list of such. Reading it as what it is not throws invalid_argument.
class Data {
 public:
  using List = std::vector<Data>;
  using Bytes = std::shared_ptr<const std::string>;

  Data() : value_(List()) {}
  Data(Integer value) : value_(std::move(value)) {}
  Data(int64_t value) : value_(Integer(value)) {}
  Data(int value) : value_(Integer(value)) {}
  Data(std::string word) : value_(std::move(word)) {}
  Data(const char* word) : value_(std::string(word)) {}
  Data(Bytes bytes) : value_(std::move(bytes)) {}
  Data(List items) : value_(std::move(items)) {}
  Data(const Vector& entries) : value_(List(entries.begin(), entries.end())) {}
  Data(const std::vector<int>& entries) : value_(List(entries.begin(), entries.end())) {}
  Data(const Matrix& rows);

  template <class... Items>
  static Data of(Items&&... items) {
    List list;
    (list.emplace_back(std::forward<Items>(items)), ...);
    return list;
  }

  template <class Kind>
  bool is() const {
    return std::holds_alternative<Kind>(value_);
  }
  const Integer& integer() const { return as<Integer>(); }
  const std::string& word() const { return as<std::string>(); }
  const std::string& bytes() const { return *as<Bytes>(); }
  const List& list() const { return as<List>(); }
  const Data& operator[](size_t position) const;

  int64_t number(int64_t least, int64_t most) const;
  Vector vector() const;
  Vector vector(int size) const;
  Matrix matrix(int columns) const;
  // Distinct numbers below the bound.
  std::vector<int> subset(int size, int bound) const;

 private:
  template <class Kind>
  const Kind& as() const {
    require(is<Kind>(), "malformed data");
    return std::get<Kind>(value_);
  }

  std::variant<Integer, std::string, Bytes, List> value_;
};

}  // namespace toric
