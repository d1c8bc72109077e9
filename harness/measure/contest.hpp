// Measures cases that are to be compared with each other.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "harness/measure/dispatcher.hpp"

namespace prismfft::harness {

/// A result for each trial, in order. `between_steps` is called when nothing is being timed.
std::vector<Result> run_contest(Dispatcher& dispatcher, std::span<const Trial> trials,
                                const std::function<void()>& between_steps);

}  // namespace prismfft::harness
