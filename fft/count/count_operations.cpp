#include <new>
#include <stdexcept>
#include <string>

#include "fft/classic/dft_kernel.hpp"
#include "fft/classic/tree_kernel.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/inspect.hpp"
#include "fft/plan/outline.hpp"
#include "fft/solvers/real/untangler.hpp"

namespace prismfft::detail {
namespace {

/// The DFT's count, about 8 N^2, still fits 63 bits.
constexpr std::size_t kMostCountedPoints = std::size_t{1} << 30;

OperationCount count_classic(const AlgorithmEntry& entry, std::size_t size, Domain domain) {
  if (entry.algorithm == Algorithm::dft) return count_dft(size, domain);
  if (domain == Domain::complex || entry.has_real_form)
    return count_tree(entry.algorithm, size, domain);
  if (size == 1) return {};
  const Untangler<Counted> untangler(size / 2, Form::scalar);
  std::vector<Counted> bins(size + 2);
  OperationCount count =
      Counted::tally([&] { untangler.run(Direction::forward, bins.data(), bins.data(), nullptr); });
  return count += count_tree(entry.algorithm, size / 2, Domain::complex);
}

OperationCount count_plan(const Outline& outline) {
  const Task& line = outline.tasks[0];
  const KernelPtr<Counted> kernel = KernelBuilder<Counted>().build(line, outline.estimate.recipe);
  std::vector<Counted> data(2 * line.axis().bins());
  AlignedVector<std::byte> scratch(kernel->scratch_bytes(1));
  return Counted::tally(
      [&] { kernel->run(Direction::forward, data.data(), data.data(), scratch.data(), nullptr); });
}

}  // namespace

OperationCount count_operations(Algorithm algorithm, std::size_t size, Domain domain) {
  const AlgorithmEntry& entry = entry_for(algorithm, size);
  if (size > kMostCountedPoints) {
    throw std::length_error("operations are counted for up to 2^30 points, not " +
                            std::to_string(size));
  }
  const Outline outline(CheckedProblem(problem_of({{size}}, domain, false)),
                        {.algorithm = algorithm, .form = Form::scalar});
  const std::string what = "counting " + transform_text(size);
  require_memory(16 * static_cast<double>(size) + 2 * outline.estimate.bytes, what);
  try {
    return entry.is_default ? count_plan(outline) : count_classic(entry, size, domain);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(what);
  }
}

}  // namespace prismfft::detail
