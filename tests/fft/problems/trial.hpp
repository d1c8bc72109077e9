// Runs a transform on strided arrays among guard values, and compares it with the reference.
#pragma once

#include <string>

#include "prismfft/transform.hpp"

namespace prismfft::problem_test {

enum class Placing { apart, in_place };

/// Checks both directions on random data, that the input and every guard are untouched, and that
/// the transform's options make the same plan again.
void expect_right(const Problem& problem, const PlanOptions& options = {},
                  Placing placing = Placing::apart);

std::string text_of(const Problem& problem);

}  // namespace prismfft::problem_test
