// A plan's memory before it is made, so that a size past a cap is refused without touching any.
#pragma once

#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

/// A lower bound on the bytes of tables and scratch.
template <typename T>
double least_plan_bytes(const Shape& shape, Domain domain, const PlanOptions& options);

}  // namespace prismfft::detail
