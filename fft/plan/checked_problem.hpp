// A Problem that is known to be sound, with its defaults filled in.
#pragma once

#include "fft/plan/layout.hpp"
#include "fft/plan/planned_options.hpp"
#include "fft/plan/task.hpp"
#include "prismfft/problem.hpp"

namespace prismfft::detail {

struct CheckedProblem {
  /// Throws std::invalid_argument or std::length_error, naming the value.
  explicit CheckedProblem(const Problem& given);

  Problem problem;
  std::size_t points;
  ArrayLayout signal;
  ArrayLayout spectrum;

  /// A line if that is all there is to it, and otherwise an array. `options` has no recipe.
  Task task(Direction direction, const PlanOptions& options) const;
  /// Whether each line's results overwrite that line alone, when both arrays start at one address.
  bool runs_in_place() const;
};

}  // namespace prismfft::detail
