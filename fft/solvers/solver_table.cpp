#include "fft/plan/algorithm_table.hpp"
#include "fft/solvers/solvers.hpp"

namespace prismfft::detail {

std::span<const Solver> solver_table() {
  static const std::vector<Solver> table = [] {
    std::vector<Solver> solvers{
        loop_solver(),        faces_solver(),        axes_solver(),
        rows_solver(),        tiles_solver(),        short_rows_solver(),
        mixed_radix_solver(), butterfly_solver(),    two_butterflies_solver(),
        passes_solver(),      cooley_tukey_solver(), rader_solver(),
        bluestein_solver(),   halves_solver(),       widened_solver(),
        by_hartley_solver(),  by_fourier_solver(),   paired_columns_solver(),
        mirrored_solver(),    unzipped_solver(),     folded_solver(),
        permuted_solver(),    matrix_solver(),       blocks_solver()};
    for (const AlgorithmEntry& entry : algorithm_table()) {
      if (!entry.is_default) solvers.push_back(classic_solver(entry.algorithm));
    }
    return solvers;
  }();
  return table;
}

}  // namespace prismfft::detail
