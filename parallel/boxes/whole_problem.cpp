#include "parallel/boxes/whole_problem.hpp"

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

namespace prismfft::parallel::boxes {

WholeProblem::WholeProblem(const Problem& given)
    : problem(given), spectrum_shape(prismfft::spectrum_shape(given)) {
  if (!problem.signal_strides.empty() || !problem.spectrum_strides.empty()) {
    throw std::invalid_argument("a problem over ranks has no strides; give them in each Box");
  }
  if (problem.axes.empty()) {
    problem.axes.resize(problem.shape.size());
    std::iota(problem.axes.begin(), problem.axes.end(), 0);
  }
  if (problem.kinds.empty()) problem.kinds.assign(problem.axes.size(), problem.kind);
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    int& axis = problem.axes[i];
    if (axis < 0) axis += static_cast<int>(problem.shape.size());
    axes.set(axis);
    if (problem.kinds[i] != Kind::fourier) continue;
    fourier_axes.set(axis);
    if (has_real_signal()) halved = axis;
  }
}

std::string WholeProblem::text() const {
  std::string text = fmt::format("{} {}", fmt::join(problem.shape, "x"), name_of(problem.type));
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    text += fmt::format(", {} on axis {}", name_of(problem.kinds[i]), problem.axes[i]);
  }
  return fmt::format("{}, norm {}", text, name_of(problem.norm));
}

// Every norm is a product over the axes, so each part takes its own share of it.
Problem WholeProblem::local(AxisSet along, const Lengths& shape, bool real) const {
  const DataType complex = is_single() ? DataType::complex64 : DataType::complex128;
  Problem part{.shape = shape, .type = real ? problem.type : complex, .norm = problem.norm};
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    if (!along[problem.axes[i]]) continue;
    part.axes.push_back(problem.axes[i]);
    part.kinds.push_back(problem.kinds[i]);
  }
  return part;
}

bool WholeProblem::is_single() const {
  return problem.type == DataType::float32 || problem.type == DataType::complex64;
}

bool WholeProblem::has_real_signal() const {
  return problem.type == DataType::float32 || problem.type == DataType::float64;
}

}  // namespace prismfft::parallel::boxes
