#include "triangulation/simplex.h"

#include <numeric>

namespace toric {

void Simplex::for_each_cone(int small_index, const std::function<void(Cone&)>& visit) const {
  std::vector<int> order(size());
  std::iota(order.begin(), order.end(), 0);
  auto first_open = std::stable_partition(order.begin(), order.end(), [&](int j) { return !is_open(j); });
  StrictRows strict{int(first_open - order.begin()), 0};
  Matrix facets(0, size());
  for (int j : order) {
    Vector facet(size());
    for (int k = 0; k < size(); ++k) facet[k] = adjugate(k, j);
    facet[0] = facet[0] * hull_.factor - dot(facet.data() + 1, hull_.origin.data(), size() - 1);
    facets.append(primitive(std::move(facet)));
  }
  Tableau tableau(facets);
  Cone cone;
  for (int opposite = 0; opposite < size(); ++opposite) {
    if (!generator(order[opposite])[0]) continue;
    if (int column = tableau.column_of(opposite)) tableau.pivot(tableau.loose_rows()[0], column);
    cone.assign(tableau, facets, small_index, strict);
    visit(cone);
  }
}

}  // namespace toric
