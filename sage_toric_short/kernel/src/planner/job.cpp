#include "planner/job.h"

namespace toric {

void add_entries(Totals& sum, const Totals& part) {
  for (const auto& [key, entries] : part) {
    Vector& target = sum[key];
    if (target.size() < entries.size()) target.resize(entries.size());
    for (size_t k = 0; k < entries.size(); ++k) target[k] += entries[k];
  }
}

}  // namespace toric
