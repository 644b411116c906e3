// The Laurent series of a cone of small index along one exponential, beyond its constant term.
//
// Each factor is taken as exp(x / 2) / (1 - zeta exp(x)). Then a real character has an even series, and the conjugate
// of a character has the same series at -t, so only one of each pair is computed.
#pragma once

#include <map>

#include "weights/weight.h"

namespace toric {

// What does not depend on the field: the characters of a dual cone, or the points of a primal one.
class LeafGroup {
 public:
  struct Twist {
    int ray, root;
  };
  struct Character {
    int begin, end;  // among the twists
    int poles;
    int turn;  // the product of its factors' roots
    bool is_real;
  };

  void assign(const Cone& cone, const std::vector<int>& copies, int factors);
  void assign_trivial(int factors);

  // Where the cone's walls have these least values, modulo the order: what LeafSeries::place needs to know.
  int corner_size() const { return is_primal ? int(copies.size()) : int(characters.size()); }
  void find_corner(const int* least_values, uint8_t* corner) const;

  RowGroup elements;
  bool is_primal = false;
  int order = 1, exponent = 1, factors = 0;
  int most_poles = 0, most_complex_poles = 0;  // among the twisted characters; -1 if there is none
  std::vector<int> copies;
  std::vector<Twist> twists;
  std::vector<Character> characters;  // the trivial one first
};

// The constants of one field, for series of up to `width` coefficients. A logarithm is kept as x d/dx of itself.
class SeriesTables {
 public:
  struct Root {
    Residue value, pole;             // zeta, and 1 / (zeta - 1)
    std::vector<Residue> logarithm;  // of its factor, less that of zeta = 1; found on demand
  };

  SeriesTables(const PrimeField& field, int width, uint64_t root_orders);

  // The powers of a primitive root, with all that the group needs of them.
  const std::vector<Root>& roots(const LeafGroup& group);
  // Of a positive number that is below the prime.
  Residue inverse(int64_t number);

  PrimeField field;
  std::vector<Residue> inverse_factorials, inverses, even_logarithm;

 private:
  void tabulate(Root& root) const;

  int width_;
  uint64_t root_orders_;
  Residue generator_;
  std::map<int, std::vector<Root>> roots_;
  std::map<int64_t, Residue> small_inverses_;
};

class LeafSeries {
 public:
  // The slopes are per unit of the walls' values. Prepares the coefficients up to t^degree, and returns what they are
  // to be divided by.
  Residue expand(SeriesTables& tables, const LeafGroup& group, const Exponential& exponential, int degree);
  // Puts the cone's corner at this slope.
  void place(const uint8_t* corner, Residue slope);
  // Of t^power, from minus the number of factors up to the degree.
  Residue coefficient(int power) const {
    int at = group_->factors + power;
    if (group_->characters.size() == 1) return tables_->field.dot(series_.data(), &moved_[at], at / 2 + 1, -2);
    return tables_->field.dot(sum_.data(), &moved_[at], at + 1, -1);
  }

 private:
  void sum_powers();
  void expand_character(size_t number);
  void add_characters(const uint8_t* phases);
  void add_points(const uint8_t* least_values, Residue slope);

  SeriesTables* tables_ = nullptr;
  const LeafGroup* group_ = nullptr;
  const std::vector<SeriesTables::Root>* roots_ = nullptr;
  const Residue* slopes_ = nullptr;
  int width_ = 0, degree_ = 0;
  Residue linear_;
  std::vector<Residue> factors_, squares_, running_, ray_products_;
  std::vector<Residue> ray_sums_;  // by power: over the factors of each ray
  std::vector<Residue> untwisted_, logarithm_;
  std::vector<Residue> series_, scales_;  // by character; a real one's is in t^2
  std::vector<Residue> sum_, moved_, bases_, powers_;
  std::vector<Products> lazy_;
};

}  // namespace toric
