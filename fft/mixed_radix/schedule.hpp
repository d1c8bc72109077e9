// Choosing the radices of a transform from a cost model, without measuring.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "fft/passes/pass_set.hpp"

namespace prismfft::detail {

/// N points as a rows x columns matrix: transforms down the columns, a turn, and transforms along
/// the rows. As PlanOptions::radices it is `down`, then a 1 for the turn, then `across`.
template <typename T>
struct Schedule {
  const PassSet<T>* passes = nullptr;
  std::vector<int> down;
  std::vector<int> across;
  double cycles = 0;  ///< by the model

  std::size_t rows() const;
  std::size_t columns() const;
  std::vector<int> radices() const;
  /// The straight-line kernel that does all of it, where there is one.
  const typename PassSet<T>::Whole* whole() const;
  /// Whether one pass does the columns and the turn.
  bool turns_directly() const;
};

std::size_t product_of(std::span<const int> radices);
/// Whether radix passes can make up the size: it has no prime factor above kMaxRadix.
bool is_smooth(std::size_t size);
/// In rising order.
std::vector<std::size_t> smooth_divisors(std::size_t size);

/// The `most` cheapest schedules of a smooth size, cheapest first.
template <typename T>
std::vector<Schedule<T>> best_schedules(std::size_t size, const PlanOptions& options,
                                        std::size_t most);

/// The schedule that `options` asks for. Throws std::invalid_argument if its radices cannot run.
template <typename T>
Schedule<T> schedule_for(std::size_t size, const PlanOptions& options);

/// The cheapest radices for a LaneTransform that gathers its input.
template <typename T>
std::vector<int> lane_radices(const PassSet<T>& passes, std::size_t size);

}  // namespace prismfft::detail
