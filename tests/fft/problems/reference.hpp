// What a Problem means, in long double, from SciPy's definitions and FFTW's one-dimensional sums.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "prismfft/problem.hpp"

namespace prismfft::problem_test {

/// Row-major, whatever the problem's strides.
using Values = std::vector<std::complex<long double>>;

// Each takes a problem whose axes and kinds are filled in.
std::optional<int> halved_axis(const Problem& problem);
Values exact_forward(const Problem& problem, Values signal);
Values exact_inverse(const Problem& problem, Values spectrum);

}  // namespace prismfft::problem_test
