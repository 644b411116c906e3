#include "weights/power_forms.h"

#include <cmath>
#include <map>

#include "support/interrupt.h"

namespace toric {
namespace {

// A node lists its letters in order, each with its exponent. As sequences of letters, nodes sort depth first.
using Node = std::vector<std::pair<int, int>>;
struct DepthFirst {
  bool operator()(const Node& a, const Node& b) const {
    auto [x, y] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
    if (x == a.end() || y == b.end()) return y != b.end();
    return x->first != y->first ? x->first > y->first : x->second < y->second;
  }
};
using Nodes = std::map<Node, int, DepthFirst>;

constexpr const char* kTooMany = "the weight takes more powers of linear forms than the limit, 1000000";

Node node_of(const Exponents& exponents, int pivot) {
  Node node;
  for (int i = 0; i < int(exponents.size()); ++i) {
    if (exponents[i] && i != pivot) node.emplace_back(i, exponents[i]);
  }
  return node;
}

Node moved(Node node, int letter, int step) {
  auto place = std::lower_bound(node.begin(), node.end(), std::pair(letter, 0));
  if (place == node.end() || place->first != letter) place = node.insert(place, {letter, 0});
  if (!(place->second += step)) node.erase(place);
  return node;
}

double box_size(const Exponents& exponents) {
  double size = 1;
  for (int exponent : exponents) size = std::min(1e100, size * (exponent + 1));
  return size;
}

// Adds all that is below the nodes, unless they would then be more than so many.
bool close_downwards(Nodes& nodes, double most) {
  for (auto place = nodes.rbegin(); place != nodes.rend(); ++place) {
    poll_interrupt();
    const Node node = place->first;
    for (auto [letter, exponent] : node) nodes.emplace(moved(node, letter, -1), 0);
    if (double(nodes.size()) > most) return false;
  }
  return true;
}

// Adds all that is above the nodes, up to a degree.
bool close_upwards(Nodes& nodes, int degree, int letters, int pivot, double most) {
  for (const auto& [node, number] : nodes) {
    poll_interrupt();
    int depth = 0;
    for (auto [letter, exponent] : node) depth += exponent;
    for (int letter = 0; letter < letters && depth < degree; ++letter) {
      if (letter != pivot) nodes.emplace(moved(node, letter, 1), 0);
    }
    if (double(nodes.size()) > most) return false;
  }
  return true;
}

}  // namespace

int highest_degree(const std::vector<Polynomial>& polynomials) {
  int degree = 0;
  for (const Polynomial& polynomial : polynomials) {
    for (const Monomial& term : polynomial) degree = std::max(degree, degree_of(term.exponents));
  }
  return degree;
}

double PowerForms::least_forms(const std::vector<Polynomial>& polynomials, int dimension) {
  double box = 1, simplex = 1, degree = highest_degree(polynomials), terms = 0;
  int letters = 0;
  for (const Polynomial& polynomial : polynomials) {
    for (const Monomial& term : polynomial) box = std::max(box, box_size(term.exponents));
    if (!polynomial.empty()) letters = int(polynomial[0].exponents.size());
    terms = std::max(terms, double(polynomial.size()));
  }
  for (int i = 1; i < letters && simplex < 1e100; ++i) simplex = simplex * (degree + i) / i;
  return letters < dimension ? std::max(box, terms) : std::min(std::max(box, terms), simplex);
}

bool PowerForms::can_be_apart(const std::vector<Polynomial>& polynomials) {
  auto is_power = [](const Monomial& term) { return node_of(term.exponents, kNoPivot).size() < 2; };
  auto has_powers = [&](const Polynomial& terms) { return std::all_of(terms.begin(), terms.end(), is_power); };
  return highest_degree(polynomials) && std::all_of(polynomials.begin(), polynomials.end(), has_powers);
}

// A constant is a power of the first letter.
void PowerForms::take_apart(const std::vector<Polynomial>& polynomials, int letters) {
  require(can_be_apart(polynomials), "a monomial has several letters");
  std::vector<std::map<std::pair<int, int>, Integer>> terms(letters);
  for (int output = 0; output < int(polynomials.size()); ++output) {
    for (const auto& [coefficient, exponents] : polynomials[output]) {
      auto highest = std::max_element(exponents.begin(), exponents.end());
      terms[highest - exponents.begin()][{output, *highest}] += coefficient;
    }
  }
  for (int letter = 0; letter < letters; ++letter) {
    if (!terms[letter].empty()) forms.push_back({1, letter, int(powers.size())});
    for (const auto& [power, coefficient] : terms[letter]) {
      powers.push_back({power.first, power.second});
      own_coefficients_.push_back(coefficient);
    }
  }
  forms.push_back({0, 0, int(powers.size())});
}

int PowerForms::best_pivot(const std::vector<Polynomial>& polynomials, int letters) {
  Exponents highest(letters);
  int degree = highest_degree(polynomials);
  double largest_box = 1, simplex = 1;
  Nodes nodes;
  for (const Polynomial& polynomial : polynomials) {
    for (const auto& [coefficient, exponents] : polynomial) {
      for (int i = 0; i < letters; ++i) highest[i] = std::max(highest[i], exponents[i]);
      largest_box = std::max(largest_box, box_size(exponents));
      nodes.emplace(node_of(exponents, kNoPivot), 0);
    }
  }
  for (int i = 1; i < letters && simplex <= kMostPowers; ++i) simplex = simplex * (degree + i) / i;
  if (!letters || simplex > kMostPowers || (largest_box <= simplex && close_downwards(nodes, simplex))) return kNoPivot;
  return int(std::min_element(highest.begin(), highest.end()) - highest.begin());
}

PowerForms::PowerForms(const std::vector<Polynomial>& polynomials, int letters, int pivot)
    : pivot_(pivot), degree_(highest_degree(polynomials)) {
  if (pivot == kApart) {
    take_apart(polynomials, letters);
    return;
  }
  std::vector<Nodes> needed;
  double room = kMostPowers;
  for (int output = 0; output < int(polynomials.size()); ++output) {
    std::map<int, std::vector<const Monomial*>> by_degree;
    for (const Monomial& term : polynomials[output]) {
      require(pivot != kNoPivot || box_size(term.exponents) <= kMostPowers, kTooMany);
      by_degree[degree_of(term.exponents)].push_back(&term);
    }
    for (const auto& [degree, terms] : by_degree) {
      Nodes& nodes = needed.emplace_back();
      Part& part = parts_.emplace_back();
      part.power = {output, degree};
      for (const Monomial* term : terms) nodes.emplace(node_of(term->exponents, pivot), 0);
      require(pivot == kNoPivot || close_upwards(nodes, degree, letters, pivot, room), kTooMany);
      require(close_downwards(nodes, room), kTooMany);
      room -= double(nodes.size());

      // A line begins at a node without its letter, and the order has its nodes rise.
      std::map<std::pair<int, int>, std::vector<int>> lines;
      int count = 0;
      for (auto& [node, number] : nodes) {
        poll_interrupt();
        number = count++;
        for (auto [letter, exponent] : node) {
          int foot = nodes.at(moved(node, letter, -exponent));
          std::vector<int>& line = lines[{letter, foot}];
          if (line.empty()) line.push_back(foot);
          line.push_back(number);
        }
      }
      for (auto& [start, line] : lines) part.lines.push_back({start.first, std::move(line)});
      for (const Monomial* term : terms) part.terms.emplace_back(nodes.at(node_of(term->exponents, pivot)), *term);
      part.places.resize(count);
    }
  }

  std::map<Node, std::vector<std::pair<int, int>>, DepthFirst> uses;
  for (size_t i = 0; i < parts_.size(); ++i) {
    poll_interrupt();
    for (const auto& [node, number] : needed[i]) uses[node].emplace_back(int(i), number);
  }
  for (const auto& [node, users] : uses) {
    int depth = 0;
    for (auto [letter, exponent] : node) depth += exponent;
    forms.push_back({depth, depth ? node.back().first : 0, int(powers.size())});
    for (auto [i, number] : users) {
      parts_[i].places[number] = int(powers.size());
      powers.push_back(parts_[i].power);
    }
  }
  forms.push_back({0, 0, int(powers.size())});
}

// The sum that is wanted is a functional on the coefficients of a polynomial in the k. This turns it into one on the
// forward differences, and then into one on the values.
std::vector<Residue> PowerForms::coefficients(const PrimeField& field, const Integer* offsets) const {
  std::vector<Residue> result(powers.size()), values, line, factorials(degree_ + 1, field.one()), inverses;
  for (int n = 1; n <= degree_; ++n) factorials[n] = field.multiply(factorials[n - 1], field.from(n));
  inverses = inverse_factorials(field, degree_ + 1);
  for (size_t i = 0; i < own_coefficients_.size(); ++i) {
    result[i] = field.multiply(field.from(own_coefficients_[i]), factorials[powers[i].degree]);
  }
  for (const Part& part : parts_) {
    values.assign(part.places.size(), {});
    for (const auto& [node, term] : part.terms) {
      Residue value = field.from(term.coefficient);
      for (int exponent : term.exponents) {
        if (exponent > 1 && pivot_ != kNoPivot) value = field.multiply(value, factorials[exponent]);
      }
      values[node] = field.add(values[node], value);
    }
    for (size_t i = 0; i < part.lines.size() && pivot_ != kNoPivot; ++i) {
      poll_interrupt();
      const auto& [letter, nodes] = part.lines[i];
      line.clear();
      for (int node : nodes) line.push_back(values[node]);
      Residue at = field.from(offsets[letter]);
      for (size_t k = 1; k < nodes.size(); ++k, at = field.add(at, field.one())) {
        for (size_t m = 0; m + k < nodes.size(); ++m)
          line[m] = field.subtract(line[m + 1], field.multiply(at, line[m]));
        values[nodes[k]] = field.multiply(line[0], inverses[k]);
      }
    }
    for (const auto& [letter, nodes] : part.lines) {
      poll_interrupt();
      // In a sparse weight, most lines hold one difference: its values are a row of Pascal's triangle.
      int top = int(nodes.size()) - 1;
      if (top > 8 && std::none_of(nodes.begin(), nodes.end() - 1, [&](int node) { return bool(values[node]); })) {
        Residue value = field.multiply(values[nodes[top]], factorials[top]);
        for (int m = top; m >= 0; --m, value = field.negated(value)) {
          values[nodes[m]] = field.multiply(value, field.multiply(inverses[m], inverses[top - m]));
        }
        continue;
      }
      for (size_t k = 1; k < nodes.size(); ++k) {
        for (size_t m = nodes.size() - 1; m >= k; --m) {
          values[nodes[m - 1]] = field.subtract(values[nodes[m - 1]], values[nodes[m]]);
        }
      }
    }
    for (size_t node = 0; node < values.size(); ++node) result[part.places[node]] = values[node];
  }
  return result;
}

}  // namespace toric
