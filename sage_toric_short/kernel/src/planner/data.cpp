#include "planner/data.h"

#include <set>

namespace toric {

Data::Data(const Matrix& rows) : value_(List()) {
  for (int i = 0; i < rows.rows(); ++i) std::get<List>(value_).emplace_back(List(rows[i], rows[i] + rows.columns()));
}

const Data& Data::operator[](size_t position) const {
  require(position < list().size(), "malformed data: a list is too short");
  return list()[position];
}

int64_t Data::number(int64_t least, int64_t most) const {
  require(integer().is_small() && least <= integer().small() && integer().small() <= most,
          "malformed data: a number is out of range");
  return integer().small();
}

Vector Data::vector() const {
  Vector entries;
  for (const Data& item : list()) entries.push_back(item.integer());
  return entries;
}

Vector Data::vector(int size) const {
  require(int(list().size()) == size, "malformed data: a row has the wrong number of entries");
  return vector();
}

Matrix Data::matrix(int columns) const {
  Matrix rows(0, columns);
  for (const Data& row : list()) rows.append(row.vector(columns));
  return rows;
}

std::vector<int> Data::subset(int size, int bound) const {
  std::vector<int> members;
  for (const Integer& entry : vector()) {
    require(entry >= 0 && entry < bound, "not a basis");
    members.push_back(int(entry.small()));
  }
  require(int(members.size()) == size && int(std::set<int>(members.begin(), members.end()).size()) == size,
          "not a basis");
  return members;
}

}  // namespace toric
