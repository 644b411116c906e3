#include "python/conversions.h"

PYBIND11_MODULE(_native, module) {
  toric::bind_parametric(module);
  toric::bind_planner(module);
  toric::bind_polyhedra(module);
  toric::bind_recursion(module);
  toric::bind_terms(module);
  toric::bind_toric(module);
  toric::bind_weights(module);
}
