#include "python/conversions.h"
#include "weights/term_sums.h"

namespace toric {

void bind_weights(py::module_& module) {
  module.def("weighted_value", [](const TermSum& sum, py::handle weight, int threads, py::handle pause) {
    Data fields = to_data(weight);
    Rational value = interruptibly([&] { return weighted_value(sum, fields, threads); }, pause);
    return py::make_tuple(value.numerator, value.denominator);
  });
}

}  // namespace toric
