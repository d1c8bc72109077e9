#include "fft/split/split.hpp"

#include <algorithm>
#include <string>

#include "fft/classic/frame/classic_set.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/limits.hpp"
#include "fft/split/splits.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
SplitPtr<T> make_own_split(std::size_t size, Domain domain, const PlanOptions& options,
                           std::size_t wanted_parts, std::size_t vector_bytes) {
  const std::size_t wanted = std::clamp<std::size_t>(wanted_parts, 1, size);
  switch (entry_of(options.algorithm).splitting) {
    case Splitting::ranges:
      return make_range_split<T>(size, domain, options.form, wanted);
    case Splitting::folded:
      return make_folded_split<T>(size, options, wanted);
    case Splitting::decimated:
      return make_decimated_split<T>(size, options, wanted);
    case Splitting::chirp:
      return make_chirp_split<T>(size, options.form, wanted);
    default:
      return make_tree_split<T>(size, domain, options, wanted, vector_bytes);
  }
}

}  // namespace

std::size_t widest_vector_bytes() {
  return widest_classic_set<float>(Form::vector, kAnyVectorBytes).lanes * sizeof(float);
}

template <typename T>
SplitPtr<T> make_split(std::size_t size, Domain domain, const PlanOptions& options,
                       std::size_t wanted_parts, std::size_t vector_bytes) {
  const AlgorithmEntry& entry = entry_for(options.algorithm, size);
  // The root holds the input, the output and both buffers.
  require_memory(static_cast<double>(size) * (domain == Domain::real ? 4 : 8) * sizeof(T),
                 "splitting " + transform_text(size));
  const PlanOptions resolved = {.algorithm = entry.algorithm, .form = options.form};
  if (domain == Domain::complex || entry.has_real_form) {
    return make_own_split<T>(size, domain, resolved, wanted_parts, vector_bytes);
  }
  const std::size_t points = size % 2 == 0 ? size / 2 : size;
  return make_real_split<T>(
      make_own_split<T>(points, Domain::complex, resolved, wanted_parts, vector_bytes), size,
      points);
}

template SplitPtr<float> make_split(std::size_t, Domain, const PlanOptions&, std::size_t,
                                    std::size_t);
template SplitPtr<double> make_split(std::size_t, Domain, const PlanOptions&, std::size_t,
                                     std::size_t);

}  // namespace prismfft::detail
