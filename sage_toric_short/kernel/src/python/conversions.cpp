#include "python/conversions.h"

namespace toric {

Integer to_integer(py::handle value) {
  auto number = py::reinterpret_steal<py::object>(PyNumber_Index(value.ptr()));
  if (!number) throw py::error_already_set();
  int overflow = 0;
  int64_t small = PyLong_AsLongLongAndOverflow(number.ptr(), &overflow);
  if (!overflow) return small;
  size_t size = (number.attr("bit_length")().cast<size_t>() + 63) / 64;
  auto bytes = number.attr("__abs__")().attr("to_bytes")(8 * size, "little").cast<std::string>();
  std::vector<mp_limb_t> limbs(size);
  for (size_t i = 0; i < bytes.size(); ++i) limbs[i / 8] |= mp_limb_t(uint8_t(bytes[i])) << 8 * (i % 8);
  return Integer::from_limbs(limbs.data(), size, overflow < 0);
}

py::object from_integer(const Integer& value) {
  if (value.is_small()) return py::int_(value.small());
  Integer::Limbs limbs(value);
  std::string bytes(8 * limbs.size, 0);
  for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = char(limbs.data[i / 8] >> 8 * (i % 8));
  py::object magnitude = py::int_(0).attr("from_bytes")(py::bytes(bytes), "little");
  return limbs.negative ? -magnitude : magnitude;
}

Vector to_vector(py::handle entries, int size) {
  Vector result;
  result.reserve(size);
  for (py::handle entry : entries) result.push_back(to_integer(entry));
  if (int(result.size()) != size) throw py::value_error("a row has the wrong number of entries");
  return result;
}

py::tuple from_vector(const Integer* entries, int size) {
  py::tuple result(size);
  for (int k = 0; k < size; ++k) result[k] = from_integer(entries[k]);
  return result;
}

Matrix to_matrix(py::handle rows, int columns) {
  Matrix result(0, columns);
  for (py::handle row : rows) result.append(to_vector(row, columns));
  return result;
}

py::tuple from_matrix(const Matrix& matrix) {
  py::tuple result(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) result[i] = from_vector(matrix[i], matrix.columns());
  return result;
}

Polyhedron to_polyhedron(py::handle piece) {
  int columns = piece.attr("dimension").cast<int>() + 1;
  Polyhedron result{to_matrix(piece.attr("inequalities"), columns), to_matrix(piece.attr("coordinates"), columns)};
  Matrix equations = to_matrix(piece.attr("equations"), columns);
  if (equations.rows() && !interruptibly([&] { return result.impose(equations); })) {
    result = {Matrix(1, 1), Matrix(result.coordinates.rows(), 1)};
    result.inequalities[0][0] = -1;
  }
  return result;
}

bool has_rows(py::handle given) { return py::getattr(given, "has_rows", py::bool_(true)).cast<bool>(); }

Description to_description(py::handle given) {
  Description result(given.attr("dimension").cast<int>());
  auto read = [&](const char* name) {
    return to_matrix(py::getattr(given, name, py::tuple()), result.dimension() + 1);
  };
  result.generators = read("generators");
  result.has_rows = has_rows(given);
  if (!result.has_rows) return result;
  result.inequalities = read("inequalities");
  result.equations = read("equations");
  result.strict = read("strict");
  result.irredundant = py::getattr(given, "irredundant", py::bool_(false)).cast<bool>();
  return result;
}

Data to_data(py::handle value) {
  if (py::isinstance<py::str>(value)) return value.cast<std::string>();
  if (py::isinstance<py::bytes>(value)) return Data::Bytes(std::make_shared<std::string>(value.cast<std::string>()));
  if (!py::isinstance<py::tuple>(value) && !py::isinstance<py::list>(value)) return to_integer(value);
  Data::List items;
  for (py::handle item : value) items.push_back(to_data(item));
  return items;
}

py::object from_data(const Data& data) {
  if (data.is<Integer>()) return from_integer(data.integer());
  if (data.is<std::string>()) return py::str(data.word());
  if (data.is<Data::Bytes>()) return py::bytes(data.bytes());
  py::tuple items(data.list().size());
  for (size_t k = 0; k < items.size(); ++k) items[k] = from_data(data[k]);
  return items;
}

}  // namespace toric
