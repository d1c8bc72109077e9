// A line by one of the classic algorithms, which is the solver's name.
#include <cmath>

#include "fft/classic/dft_kernel.hpp"
#include "fft/classic/tree_kernel.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
KernelPtr<T> build_classic(const Blueprint<T>& blueprint) {
  const Task& task = blueprint.task;
  const auto algorithm = from_name<Algorithm>(blueprint.recipe.solver);
  const Domain domain = task.axis().domain;
  const double scale = task.scales.inverse;
  KernelPtr<T> kernel =
      algorithm == Algorithm::dft
          ? KernelPtr<T>(new DftKernel<T>(task.size(), domain, task.setting.form, scale))
          : KernelPtr<T>(
                new TreeKernel<T>(algorithm, task.size(), domain, task.setting.form, scale));
  return rescaled(std::move(kernel), task, {1, scale});
}

std::optional<Breakdown> fit_classic(const Task& task, const Recipe& step) {
  const AlgorithmEntry& entry = entry_of(from_name<Algorithm>(step.solver));
  const std::size_t size = task.size();
  // The complex form also runs on half of a size that it takes, for real input's sake.
  const bool takes_size = task.axis().is_halved() ? entry.has_real_form && entry.accepts(size)
                                                  : entry.accepts(size) || entry.accepts(2 * size);
  if (task.lanes != 1 || task.axis().kind != Kind::fourier || !takes_size) return std::nullopt;
  const auto points = static_cast<double>(size);
  const double stages = entry.algorithm == Algorithm::dft ? points : std::log2(points) + 1;
  return Breakdown{.cycles = points * stages,
                   .scalars = 1.5 * static_cast<double>(signal_scalars(task.axis()))};
}

}  // namespace

Solver classic_solver(Algorithm algorithm) {
  return {entry_of(algorithm).name,
          algorithm,
          fit_classic,
          {build_classic<float>, build_classic<double>, nullptr}};
}

}  // namespace prismfft::detail
