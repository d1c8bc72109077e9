#include "parallel/runtime/executor.hpp"

#include <fmt/core.h>

#include "fft/plan/limits.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::parallel {

std::size_t PlanRequest::points() const { return detail::checked_points(shape); }

std::size_t PlanRequest::bins() const { return detail::bins_of(shape, domain); }

void PlanRequest::require_same_on(MPI_Comm comm, bool single_precision) const {
  std::string sizes;
  for (const std::size_t size : shape.dimensions) {
    sizes += fmt::format("{}{}", sizes.empty() ? "" : "x", size);
  }
  if (shape.batch != 1) sizes += fmt::format(" in a batch of {}", shape.batch);
  const DataType real = single_precision ? DataType::float32 : DataType::float64;
  const DataType complex = single_precision ? DataType::complex64 : DataType::complex128;
  std::string method;
  agree(comm,
        [&] { method = fmt::format("{} {}", name_of(options.form), name_of(options.algorithm)); });
  for (const int radix : options.radices) method += fmt::format(" {}", radix);
  if (!options.recipe.empty()) method = fmt::format("{} {}", name_of(options.form), options.recipe);
  require_same(comm, "the type", std::string(name_of(domain == Domain::real ? real : complex)));
  require_same(comm, "the shape", sizes);
  require_same(comm, "the algorithm", method);
}

void PlanRequest::plan_with(const std::function<void()>& planning) const {
  try {
    planning();
  } catch (const OutOfMemory& error) {
    throw std::length_error(fmt::format("{} for {}; {}", error.what(),
                                        detail::transform_text(points()), detail::kUseLessMemory));
  }
}

}  // namespace prismfft::parallel
