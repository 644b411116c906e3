#include "recursion/model.h"

#include <cmath>

namespace toric::recursion {
namespace {

// Chernoff's bound on the ways that the first variables of a row without negative entries can stay within its range.
double bits_within(const Model& model, const Model::Line& row) {
  auto bound = [&](double rate) {
    double total = rate * row.high;
    for (auto [j, a] : row.terms)
      total += std::log(std::expm1(-rate * a * (model.most[j] + 1)) / std::expm1(-rate * a));
    return total / std::log(2);
  };
  double rate = double(row.terms.size()) / (row.high + 1), best = bound(rate);
  for (double next; (next = bound(rate /= 3)) < best - 1;) best = next;
  return best + 1;
}

double bound_count_bits(const Model& model) {
  constexpr double kNotWorthBounding = 100;
  double total = 0, saving = 0;
  for (int j : model.variables) total += std::log2(model.most[j] + 1);
  if (total < kNotWorthBounding) return total;
  std::vector<char> is_counted(model.most.size());
  for (auto row = model.rows.rbegin(); row != model.rows.rend(); ++row) {
    auto is_new = [&](Model::Term term) { return !is_counted[term.index]; };
    if (row->least < 0 || row->terms.size() < 4 || !std::all_of(row->terms.begin(), row->terms.end(), is_new)) continue;
    double plain = 0;
    for (auto [j, a] : row->terms) plain += std::log2(model.most[j] + 1), is_counted[j] = true;
    saving += std::max(0.0, plain - bits_within(model, *row));
  }
  return total - saving;
}

}  // namespace

std::optional<Model> Model::of(const Presolved& presolved) {
  const System& system = presolved.system;
  Model model;
  model.most.resize(system.dimension());
  model.columns.resize(system.dimension());
  model.above.resize(system.dimension());
  model.below.resize(system.dimension());
  for (const Row& row : system.rows) {
    auto [least, greatest] = system.reach(row);
    if ((greatest - least).bits() >= kValueBits) return std::nullopt;
    Line line{{}, row.range.low->small(), row.range.high->small(), least.small(), greatest.small()};
    for (const auto& [j, coefficient] : row.entries) {
      line.terms.push_back({j, coefficient.small()});
      model.columns[j].push_back({int(model.rows.size()), coefficient.small()});
      model.most[j] = presolved.most(j).small();
    }
    if (line.terms.size() == 2 && line.terms[0].coefficient == 1 && line.terms[1].coefficient == -1) {
      int lower = line.terms[line.high > 0].index, upper = line.terms[line.high <= 0].index;
      if (line.high <= 0 || line.low >= 0) model.above[lower].push_back(upper), model.below[upper].push_back(lower);
    }
    model.entries += line.terms.size();
    model.rows.push_back(std::move(line));
  }
  for (int j = 0; j < system.dimension(); ++j) {
    if (!model.columns[j].empty()) model.variables.push_back(j);
  }
  model.count_bits = bound_count_bits(model);
  return model;
}

}  // namespace toric::recursion
