#include "parametric/chamber_formulas.h"

#include <cmath>
#include <numeric>

#include "support/task_pool.h"

namespace toric {
namespace {

// Rounding each vertex's coefficients this far below their sum's denominator leaves that sum exact.
constexpr int kGuardBits = 26;
// So few terms cost nothing, so both forms are tried.
constexpr double kFewTerms = 300;
// Before like terms merge. So many take about a second to find, and megabytes to write.
constexpr double kMostPreferredTerms = 1e6;
constexpr size_t kChambersPerTask = 32;

enum Form { kRounded, kSteps, kProducts };

// The sum of rounded vertices, which the next chamber changes by a few of them.
struct RunningSum {
  Corners corners;
  Vector polynomial;
};

class Summation {
 public:
  Summation(const Family& family, const WeightTerms& weight, const Corners& corners, bool keeps_vertices,
            bool few_floors)
      : family_(family),
        expander_(family, weight, corners),
        monomials_(std::make_shared<Monomials>(expander_.caps(), expander_.degree())),
        keeps_vertices_(keeps_vertices),
        few_floors_(few_floors) {
    for (int n = 2; n <= expander_.degree(); ++n) factorial_ *= n;
  }

  std::optional<Formula> formula(const ChamberTask& chamber, RunningSum& running, int threads) {
    const Corners& corners = chamber.corners;
    bool is_periodic = std::any_of(corners.begin(), corners.end(), std::mem_fn(&DecomposedVertex::is_periodic));
    if (is_periodic || corners.size() >> (kGuardBits - 1)) return quasi_polynomial(chamber, threads);
    return polynomial(corners, running, threads);
  }

 private:
  std::shared_ptr<const Formula> of_vertex(const DecomposedVertex* corner, Form form) {
    std::unique_lock lock(mutex_);
    if (auto known = known_[form].find(corner); known != known_[form].end()) return known->second;
    lock.unlock();
    auto result = std::make_shared<Formula>(form == kProducts ? expander_.as_products(*corner, monomials_)
                                                              : expander_.as_steps(*corner, monomials_));
    if (form == kRounded) {
      Rational scale(factorial_ * power_of_two(kGuardBits), result->denominator);
      for (Integer& entry : result->terms[{}]) {
        if (entry) entry = floor_divide(entry * scale.numerator, scale.denominator);
      }
    } else {
      result->reduce();
    }
    lock.lock();
    if (keeps_vertices_) known_[form][corner] = result;
    return result;
  }

  // A polynomial of degree n with integer values has the denominator n!, though its summands have long ones.
  Formula polynomial(const Corners& corners, RunningSum& running, int threads) {
    Corners changed;
    std::set_symmetric_difference(corners.begin(), corners.end(), running.corners.begin(), running.corners.end(),
                                  std::back_inserter(changed));
    if (changed.size() >= corners.size()) changed = corners, running.polynomial.clear();
    std::vector<Vector> sums(threads);
    sums[0] = std::move(running.polynomial);
    for_each_number(changed.size(), threads, [&](int thread, size_t i) {
      int sign = std::binary_search(corners.begin(), corners.end(), changed[i]) ? 1 : -1;
      add_polynomial(sums[thread], sign, of_vertex(changed[i], kRounded)->terms.at({}));
    });
    for (int thread = 1; thread < threads; ++thread) add_polynomial(sums[0], 1, sums[thread]);
    running = {corners, std::move(sums[0])};
    Formula result(monomials_);
    result.denominator = factorial_;
    Integer guard = power_of_two(kGuardBits);
    for (Integer& entry : result.terms[{}] = running.polynomial) {
      if (entry) entry = ceil_divide(entry, guard);
    }
    result.reduce();
    return result;
  }

  Formula sum(const ChamberTask& chamber, Form form, int threads) {
    std::vector<std::shared_ptr<const Formula>> parts(chamber.corners.size());
    for_each_number(parts.size(), threads, [&](int, size_t i) { parts[i] = of_vertex(chamber.corners[i], form); });
    std::vector<std::pair<Rational, const Formula*>> summands;
    for (const auto& part : parts) summands.emplace_back(1, part.get());
    Formula result = combination(summands);
    shorten_steps(result);
    return without_constant_floors(std::move(result), chamber.domain);
  }

  std::optional<Formula> quasi_polynomial(const ChamberTask& chamber, int threads) {
    const std::vector<int>& caps = monomials_->caps();
    int degree = expander_.degree(), rank = family_.rank - int(std::count(caps.begin(), caps.end(), 0));
    double steps = 0, products = 0, plain = monomial_count(rank, degree);
    for (const DecomposedVertex* corner : chamber.corners) {
      if (corner->is_periodic()) steps += corner->periods ? corner->periods->order() : HUGE_VAL;
      for (const Leaf& leaf : corner->leaves) {
        products += monomial_count(rank + int(leaf.steps.size()), degree) - plain;
      }
    }
    steps *= monomial_count(rank, degree - family_.dimension);
    if (few_floors_ && products > kMostPreferredTerms) return std::nullopt;
    if (few_floors_ || steps > std::max(kFewTerms, 2 * products)) return sum(chamber, kProducts, threads);
    Formula result = sum(chamber, kSteps, threads);
    if (!result.has_floors() || products > std::max(kFewTerms, 2.0 * result.size())) return result;
    return simpler(std::move(result), sum(chamber, kProducts, threads));
  }

  const Family& family_;
  Expander expander_;
  std::shared_ptr<const Monomials> monomials_;
  bool keeps_vertices_, few_floors_;
  Integer factorial_ = 1;
  std::mutex mutex_;
  std::map<const DecomposedVertex*, std::shared_ptr<const Formula>> known_[3];
};

}  // namespace

void for_each_number(size_t count, int threads, const std::function<void(int, size_t)>& work) {
  if (threads == 1 || count < 2) {
    for (size_t i = 0; i < count; ++i) work(0, i);
    return;
  }
  std::vector<size_t> numbers(count);
  std::iota(numbers.rbegin(), numbers.rend(), 0);
  TaskPool<size_t>::run(std::move(numbers), threads, Clock::time_point::max(),
                        [&](int thread, size_t i, const ShouldYield& should_yield) {
                          work(thread, i);
                          should_yield();  // lets the pool see that the work is worth its threads
                          return std::vector<size_t>();
                        });
}

std::vector<std::optional<Formula>> chamber_formulas(const Family& family, const WeightTerms& weight,
                                                     const std::vector<ChamberTask>& chambers, bool few_floors,
                                                     int threads) {
  Corners corners;
  for (const ChamberTask& chamber : chambers)
    corners.insert(corners.end(), chamber.corners.begin(), chamber.corners.end());
  std::sort(corners.begin(), corners.end());
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  Summation summation(family, weight, corners, chambers.size() > 1, few_floors);
  std::vector<std::optional<Formula>> formulas(chambers.size());
  bool is_few = chambers.size() < kChambersPerTask * threads;
  size_t tasks = (chambers.size() + kChambersPerTask - 1) / kChambersPerTask;
  for_each_number(tasks, is_few ? 1 : threads, [&](int, size_t task) {
    RunningSum running;
    for (size_t i = task * kChambersPerTask; i < std::min(chambers.size(), (task + 1) * kChambersPerTask); ++i) {
      formulas[i] = summation.formula(chambers[i], running, is_few ? threads : 1);
    }
  });
  return formulas;
}

}  // namespace toric
