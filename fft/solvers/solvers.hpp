// Every solver. Where two cost the same, the planner takes the earlier.
#pragma once

#include "fft/plan/solver.hpp"

namespace prismfft::detail {

// Arrays, by way of smaller arrays or of lines.
Solver loop_solver();
Solver faces_solver();
Solver axes_solver();
Solver rows_solver();
Solver tiles_solver();

// Complex Fourier lines.
Solver mixed_radix_solver();
Solver butterfly_solver();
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

// Cosine and sine lines.
Solver mirrored_solver();
Solver unzipped_solver();
Solver folded_solver();
Solver permuted_solver();
Solver matrix_solver();

}  // namespace prismfft::detail
