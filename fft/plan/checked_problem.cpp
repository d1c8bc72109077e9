#include "fft/plan/checked_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/kinds.hpp"
#include "fft/plan/limits.hpp"
#include "fft/solvers/array/lines.hpp"

namespace prismfft {
namespace detail {
namespace {

constexpr std::size_t kMostDimensions = 64;

void complete_axes(Problem& problem) {
  const auto rank = static_cast<int>(problem.shape.size());
  const std::string listed = "the axes " + list_text(problem.axes);
  if (problem.axes.empty()) {
    problem.axes.resize(problem.shape.size());
    std::iota(problem.axes.begin(), problem.axes.end(), 0);
  }
  std::vector<bool> seen(problem.shape.size());
  for (int& axis : problem.axes) {
    if (axis < -rank || axis >= rank) {
      throw std::invalid_argument("the shape " + list_text(problem.shape) + " has no axis " +
                                  std::to_string(axis) + "; its axes are 0 to " +
                                  std::to_string(rank - 1));
    }
    if (axis < 0) axis += rank;
    if (seen[axis]) throw std::invalid_argument(listed + " repeat axis " + std::to_string(axis));
    seen[axis] = true;
  }
}

void complete_kinds(Problem& problem) {
  if (problem.kinds.empty()) problem.kinds.assign(problem.axes.size(), problem.kind);
  if (problem.kinds.size() != problem.axes.size()) {
    throw std::invalid_argument("the axes " + list_text(problem.axes) + " need " +
                                std::to_string(problem.axes.size()) + " kinds, not " +
                                std::to_string(problem.kinds.size()));
  }
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    name_of(problem.kinds[i]);
    if (problem.kinds[i] == Kind::dct1 && problem.shape[problem.axes[i]] == 1) {
      throw std::invalid_argument("a dct1 needs at least 2 points, and axis " +
                                  std::to_string(problem.axes[i]) + " has 1");
    }
  }
}

Problem with_axes_and_kinds(Problem problem) {
  if (problem.shape.empty() || problem.shape.size() > kMostDimensions) {
    throw std::invalid_argument("a problem has 1 to 64 dimensions, not " +
                                std::to_string(problem.shape.size()));
  }
  checked_points(problem.shape);
  // These throw for a number that is no member of its enumeration.
  name_of(problem.type);
  name_of(problem.norm);
  complete_axes(problem);
  complete_kinds(problem);
  return problem;
}

std::optional<std::size_t> halved_axis(const Problem& problem) {
  if (domain_of(problem.type) == Domain::complex) return std::nullopt;
  for (std::size_t i = problem.axes.size(); i-- > 0;) {
    if (problem.kinds[i] == Kind::fourier) return problem.axes[i];
  }
  return std::nullopt;
}

std::size_t scalar_bytes_of(DataType type) { return is_single_precision(type) ? 4 : 8; }

Scales scales_of(const Problem& problem) {
  double period = 1;
  for (std::size_t i = 0; i < problem.axes.size(); ++i) {
    period *= static_cast<double>(period_of(problem.kinds[i], problem.shape[problem.axes[i]]));
  }
  if (problem.norm == Norm::ortho) return {1 / std::sqrt(period), 1 / std::sqrt(period)};
  return {problem.norm == Norm::forward ? 1 / period : 1,
          problem.norm == Norm::backward ? 1 / period : 1};
}

void require_size(Algorithm algorithm, Kind kind, std::size_t size) {
  const std::size_t period = period_of(kind, size);
  if (type_of(kind) != 1) {
    entry_for(algorithm, size);
  } else if (!accepts(algorithm, period)) {
    const AlgorithmEntry& entry = entry_of(algorithm);
    throw std::invalid_argument("a " + std::string(name_of(kind)) + " of " + std::to_string(size) +
                                " points is a Fourier transform of " + std::to_string(period) +
                                ", and " + std::string(entry.name) + " takes " +
                                std::string(entry.sizes));
  }
}

}  // namespace

CheckedProblem::CheckedProblem(const Problem& given)
    : problem(with_axes_and_kinds(given)),
      points(checked_points(problem.shape)),
      signal("signal", problem.shape, problem.signal_strides,
             domain_of(problem.type) == Domain::complex, scalar_bytes_of(problem.type)),
      spectrum("spectrum", spectrum_shape(problem), problem.spectrum_strides,
               signal.parts == 2 || halved_axis(problem), scalar_bytes_of(problem.type)) {
  // A signal may overlap itself, as frames of a sound do, until an inverse would write it.
  if (!spectrum.overlap.empty()) throw std::invalid_argument(spectrum.overlap);
  problem.signal_strides = signal.strides;
  problem.spectrum_strides = spectrum.strides;
}

Task CheckedProblem::task(Direction direction, const PlanOptions& options) const {
  const bool forward = direction == Direction::forward;
  const ArrayLayout& in = forward ? signal : spectrum;
  const ArrayLayout& out = forward ? spectrum : signal;
  const std::optional<std::size_t> halved = halved_axis(problem);
  Task array{
      .setting = {options.algorithm, options.form, options.threads,
                  is_single_precision(problem.type), problem.norm == Norm::ortho,
                  points * static_cast<std::size_t>(signal.parts) * scalar_bytes_of(problem.type)},
      .scales = scales_of(problem),
      .direction = halved ? direction : Direction::forward};
  for (std::size_t dimension = 0; dimension < problem.shape.size(); ++dimension) {
    const Dimension along{problem.shape[dimension], in.scalar_stride(dimension),
                          out.scalar_stride(dimension)};
    const auto listed = std::ranges::find(problem.axes, static_cast<int>(dimension));
    if (listed == problem.axes.end()) {
      array.loops.push_back(along);
      continue;
    }
    const bool last = listed + 1 == problem.axes.end();
    const Domain domain =
        spectrum.parts == 1 || halved == dimension ? Domain::real : Domain::complex;
    const Axis axis{
        problem.kinds[listed - problem.axes.begin()], domain, along.size, along.in, along.out,
        last ? options.radices : std::vector<int>()};
    require_size(options.algorithm, axis.kind, axis.size);
    if (last || axis.size > 1 || !axis.is_complex_fourier()) array.axes.push_back(axis);
  }
  array.loops = simplified(array.loops);
  // Both directions go by the spectrum's strides, so that one recipe fits them.
  std::ranges::stable_sort(array.axes, {}, [&](const Axis& axis) {
    return axis.is_halved() ? -1 : std::abs(forward ? axis.out : axis.in);
  });
  if (array.axes.size() > 1) return array;
  const Lines lines(array);
  return lines.loops.empty() && lines.in.is_consecutive() && lines.out.is_consecutive() ? lines.line
                                                                                        : array;
}

bool CheckedProblem::runs_in_place() const {
  const std::optional<std::size_t> halved = halved_axis(problem);
  for (std::size_t i = 0; i < problem.shape.size(); ++i) {
    const bool agree =
        halved == i ? signal.shape[i] == 1 || (signal.strides[i] == 1 && spectrum.strides[i] == 1)
                    : signal.scalar_stride(i) == spectrum.scalar_stride(i);
    if (!agree) return false;
  }
  return true;
}

Problem problem_of(const Shape& shape, Domain domain, bool single_precision) {
  checked_points(shape);
  Problem problem{.shape = {shape.batch}};
  for (const std::size_t size : shape.dimensions) {
    problem.axes.push_back(static_cast<int>(problem.shape.size()));
    problem.shape.push_back(size);
  }
  const bool real = domain == Domain::real;
  problem.type = single_precision ? (real ? DataType::float32 : DataType::complex64)
                                  : (real ? DataType::float64 : DataType::complex128);
  return problem;
}

}  // namespace detail

std::vector<std::size_t> spectrum_shape(const Problem& problem) {
  Problem complete = detail::with_axes_and_kinds(problem);
  if (const auto axis = detail::halved_axis(complete)) {
    complete.shape[*axis] = complete.shape[*axis] / 2 + 1;
  }
  return complete.shape;
}

}  // namespace prismfft
