// The search for an order of the variables that keeps the states few.
#pragma once

#include <functional>

#include "recursion/plan.h"

namespace toric::recursion {

// Nominal seconds that planning one order takes.
double planning_seconds(size_t variables, size_t entries);

struct Ordered {
  std::vector<int> order;  // of the model's variables
  Plan plan;
  double seconds;
};

// The order of least cost among a few good guesses, improved for at most about so many nominal seconds more, and never
// for more than a share of that cost. None if every cost is infinite. The same input gives the same order.
std::optional<Ordered> find_order(const Model& model, const std::function<double(const Plan&)>& cost, double seconds);

// All the variables that have several values, in an order that finishes one row after another. It needs no plan.
std::vector<int> order_by_rows(const Presolved& presolved);

}  // namespace toric::recursion
