// Every solver. solver_table.cpp lists them for the planner.
#pragma once

#include "fft/plan/solver.hpp"

namespace prismfft::detail {

// Arrays, by way of smaller arrays or of lines.
Solver loop_solver();
Solver faces_solver();
Solver axes_solver();
Solver rows_solver();
Solver tiles_solver();
Solver short_rows_solver();

// Complex Fourier lines.
Solver mixed_radix_solver();
Solver butterfly_solver();
Solver two_butterflies_solver();
Solver passes_solver();
Solver cooley_tukey_solver();
Solver rader_solver();
Solver bluestein_solver();
Solver classic_solver(Algorithm algorithm);

// Real Fourier and Hartley lines.
Solver halves_solver();
Solver widened_solver();
Solver by_hartley_solver();
Solver by_fourier_solver();
Solver paired_columns_solver();

// Cosine and sine transforms, and short real ones of any kind.
Solver mirrored_solver();
Solver unzipped_solver();
Solver folded_solver();
Solver permuted_solver();
Solver matrix_solver();
Solver blocks_solver();

}  // namespace prismfft::detail
