// Random bases of a walk, each with whether the walk has been there.
#pragma once

#include "cones/walk.h"
#include "planner/job.h"

namespace toric {

// The units are those that are left after this effort. None while so few bases are done that probing would cost more.
std::vector<Probe> probe_bases(const BasisTree& tree, const std::vector<Data>& units, double effort, WordStream& random,
                               const std::function<double(const Tableau&)>& cost);

}  // namespace toric
